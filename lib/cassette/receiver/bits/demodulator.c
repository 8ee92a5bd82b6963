/* Runs a pass without end, and feeds two things back from its best chain. The slips correct the
 * grid's speed after every block, and the waveform trains the equaliser. Both listen only where
 * there is signal, so through a dropout they coast.
 *
 * Bits are given out in batches from the middle of the lattice, where the chain has settled. On a
 * strong signal the tracker tries each batch first, and the lattice gets those that it gives up. */
#include "lib/cassette/receiver/bits/demodulator.h"

#include "lib/cassette/receiver/bits/pass.h"

/* Shares: of a block's timing error that corrects the speed, and of the mean speed by which it may
 * differ. Tuned. */
static const double speed_gain = 0.75;
static const double speed_range = 0.15;

/* Nats that a bit can expect: what noise alone reaches, enough to learn from, and so much that
 * learning is a waste of time. The last two are tuned. */
static const double hopeless = 4;
static const double promising = 6;
static const double ample_strength = 150.0;

/* Standard deviations of the fit that a chain finds in noise, by choosing among timings. Tuned. */
static const double noise_deviations = 3.0;

/* Blocks over which the mean speed is taken, and in which a dropout returns to it. Tuned. */
enum { MEAN_SPEED_BLOCKS = 64, COASTING_BLOCKS = 8 };

/* A pattern is common at one in so many links: under half the rate of random bits. */
enum { LINKS_PER_COMMON_PATTERN = 40 };

/* Of the patterns of four bits, how many are common in a leader or in data; and the share of the
 * better KIM tone's fit that the other must have. Tuned. */
enum { LEAST_VARIETY = 5 };
static const double least_tone_balance = 0.6;

/* Share of a leader's characters that come through even in deep noise. Chance gives under 0.04. A
 * SYM's bit of under so many seconds is read only on a clear tape, and noise or a tone can pass for
 * a few of them, so it needs most. */
static const double least_syn_share = 0.25;
static const double short_bit_time = 360e-6;
static const double least_short_syn_share = 0.75;

/* To save time. */
enum { BATCHES_PER_LESSON = 4 };

/* Of a batch's links, for anything to be learnt from it. Tuned. */
static const double least_heard_share = 0.95;

enum {
    UNSETTLED_BLOCKS = 2,
    SPENT_BLOCKS = LATTICE_BLOCKS - 2 * UNSETTLED_BLOCKS,
    SETTLED_NODES = LATTICE_NODES - UNSETTLED_BLOCKS * BLOCK_NODES,
    GLANCE_BLOCKS = 2,
    AUDITION_BLOCKS = 6,
    EARLY_LESSONS = 6,
};

Demodulator demodulator_start(Tuning *tuning, double position)
{
    return (Demodulator){.pass = pass_new(tuning, position), .step = tuning->step};
}

void demodulator_stop(Demodulator *demodulator)
{
    if (demodulator->pass)
        pass_free(demodulator->pass);
    demodulator->pass = NULL;
}

double demodulator_position(const Demodulator *demodulator)
{
    return demodulator->is_tracking ? demodulator->tracker.position
                                    : pass_position(demodulator->pass);
}

static bool fits_better_than_noise(const Tuning *tuning, const Chain *chain)
{
    double fit = 0,
           fit_of_noise = noise_deviations / sqrt(line_code_shortest_stroke(&tuning->code));
    for (int i = 0; i < chain->count; i++)
        fit += chain->links[i].fit;
    return fit > (tuning->usual.fit + fit_of_noise) / 2 * chain->count;
}

static void follow_speed(Demodulator *demodulator)
{
    Pass *pass = demodulator->pass;
    Tuning *tuning = pass->tuning;
    int first = lattice_length(pass->lattice) - BLOCK_NODES - LONGEST_ARC;
    if (first < 0)
        return;
    lattice_trace(pass->lattice, first, &pass->chain);
    double error = 0, step = demodulator->step;
    for (const Link *link = pass->chain.links; link < pass->chain.links + pass->chain.count; link++)
        error += link->slip + (tuning->code.pauses_routinely ? 0 : link->arc->pause);
    error /= BLOCK_NODES;
    if (fits_better_than_noise(tuning, &pass->chain)) {
        step *= 1 + speed_gain * error;
        tuning->step += (step - tuning->step) / MEAN_SPEED_BLOCKS;
    } else {
        step += (tuning->step - step) / COASTING_BLOCKS;
    }
    demodulator->step =
        clamp(step, tuning->step * (1 - speed_range), tuning->step * (1 + speed_range));
}

static bool read_blocks(Demodulator *demodulator, const Sound *sound, int count)
{
    while (pass_block_count(demodulator->pass) < count) {
        if (!pass_read_block(demodulator->pass, sound, demodulator->step))
            return false;
        follow_speed(demodulator);
    }
    return true;
}

static void train_equaliser(const Pass *pass, const Sound *sound, int first, int end)
{
    enum { MOST_EDGES = LATTICE_NODES / 4 };
    double edges[MOST_EDGES];
    float levels[MOST_EDGES];
    int halves = 0;
    for (const Link *link = pass->chain.links + first; link < pass->chain.links + end; link++) {
        const Stroke *stroke = &pass->tuning->code.strokes[link->arc->stroke];
        for (int i = 0; i < stroke->halves && halves < MOST_EDGES; i++, halves++) {
            edges[halves] = pass_position_of(pass, link->start + stroke->edges[i]);
            levels[halves] = i & 1 ? -link->sign : link->sign;
        }
    }
    if (halves > 1)
        equaliser_learn(&pass->tuning->equaliser, sound, edges, levels, halves - 1);
}

static int variety_of(const Chain *chain)
{
    int counts[16] = {0}, variety = 0;
    unsigned pattern = 0;
    for (const Link *link = chain->links; link < chain->links + chain->count; link++)
        if (link->arc->bit != NO_BIT) {
            pattern = (pattern << 1 | link->arc->bit) % COUNT_OF(counts);
            variety += counts[pattern]++ == chain->count / LINKS_PER_COMMON_PATTERN;
        }
    return variety;
}

static bool has_both_tones(const Chain *chain)
{
    double fits[STROKE_KINDS] = {0}, counts[STROKE_KINDS] = {0};
    for (const Link *link = chain->links; link < chain->links + chain->count; link++) {
        fits[link->arc->stroke] += link->fit;
        counts[link->arc->stroke]++;
    }
    double first = fits[0] * counts[1], second = fits[1] * counts[0];
    return fmin(first, second) > least_tone_balance * fmax(first, second);
}

static bool spells_leader(const Chain *chain, const LineCode *code)
{
    TapeFormat format = code->format;
    int frame = frame_length(format), bits = 0, found = 0;
    unsigned pattern = 0;
    for (const Link *link = chain->links; link < chain->links + chain->count; link++)
        if (link->arc->bit != NO_BIT) {
            pattern = pattern >> 1 | (unsigned)link->arc->bit << (frame - 1);
            found += ++bits >= frame && pattern == frame_of(format, MARK_SYN);
        }
    bool is_short =
        format == FORMAT_SYM && stroke_length(&code->strokes[0]) * code->node_time < short_bit_time;
    return found * frame > (is_short ? least_short_syn_share : least_syn_share) * bits;
}

/* A steady note can pass for a short pattern of bits, or for one of the KIM's tones. */
static bool is_plausible(const Chain *chain, const LineCode *code, bool is_leader)
{
    if (is_leader && !spells_leader(chain, code))
        return false;
    return format_kim_speed(code->format) ? has_both_tones(chain)
                                          : variety_of(chain) >= LEAST_VARIETY;
}

static Usual listen_on(Demodulator *demodulator, const Sound *sound, int blocks)
{
    Pass *pass = demodulator->pass;
    read_blocks(demodulator, sound, blocks);
    lattice_trace(pass->lattice, 0, &pass->chain);
    Usual usual = {0};
    usual_add(&usual, pass->chain.links, pass->chain.count);
    return usual;
}

static Audition listen(Tuning *tuning, const Sound *sound, double position, bool is_leader,
                       double least_to_learn)
{
    tuning->usual = (Usual){0};
    Demodulator demodulator = demodulator_start(tuning, position);
    Pass *pass = demodulator.pass;
    Usual usual = listen_on(&demodulator, sound, GLANCE_BLOCKS);
    if (is_leader || usual_strength(&usual, &tuning->code) > hopeless)
        usual = listen_on(&demodulator, sound, AUDITION_BLOCKS);
    tuning->usual = usual;
    Audition audition = {usual.fit, usual_strength(&usual, &tuning->code),
                         is_plausible(&pass->chain, &tuning->code, is_leader)};
    if (audition.strength > least_to_learn && audition.is_plausible) {
        train_equaliser(pass, sound, 0, pass->chain.count);
        tuning->step = (pass_position(pass) - position) / lattice_length(pass->lattice);
    }
    demodulator_stop(&demodulator);
    return audition;
}

Audition demodulator_audition(Tuning *tuning, const Sound *sound, double position, bool is_leader)
{
    Audition first = listen(tuning, sound, position, is_leader, promising);
    bool has_learnt = first.strength > promising && first.is_plausible;
    return has_learnt ? listen(tuning, sound, position, is_leader, INFINITY) : first;
}

static bool is_strong(const Tuning *tuning)
{
    return usual_strength(&tuning->usual, &tuning->code) > ample_strength;
}

/* A lesson takes as long as reading does, and a recorder changes slowly. */
static bool is_lesson_due(const Demodulator *demodulator)
{
    return demodulator->lessons < EARLY_LESSONS || (!is_strong(demodulator->pass->tuning) &&
                                                    demodulator->batches % BATCHES_PER_LESSON == 0);
}

/* A change of level within a lesson would be taken for noise. */
static bool has_steady_level(const Sound *sound, double from, double to)
{
    enum { PARTS = 8 };
    int length = (int)(to - from) / PARTS;
    double lowest = INFINITY, highest = 0;
    for (int part = 0; part < PARTS; part++) {
        const float *samples = sound_at(sound, (int64_t)from + part * length, length);
        double energy = dsp_dot(samples, samples, length);
        lowest = fmin(lowest, energy);
        highest = fmax(highest, energy);
    }
    return highest < 2 * lowest;
}

static void learn_from(Demodulator *demodulator, const Sound *sound, int first, int end)
{
    const Pass *pass = demodulator->pass;
    Tuning *tuning = pass->tuning;
    const Link *links = pass->chain.links;
    int heard = 0;
    for (int i = first; i < end; i++)
        heard += confidence_of(&pass->chain, i, &tuning->usual, &tuning->code).heard;
    if (heard <= least_heard_share * (end - first))
        return;
    usual_add(&tuning->usual, links + first, end - first);
    if (is_lesson_due(demodulator) &&
        has_steady_level(sound, pass_position_of(pass, links[first].start),
                         pass_position_of(pass, links[end - 1].end))) {
        train_equaliser(pass, sound, first, end);
        demodulator->lessons++;
    }
}

static bool track_batch(Demodulator *demodulator, const Sound *sound, DetectedBits *bits)
{
    Tuning *tuning = demodulator->pass->tuning;
    if (!demodulator->may_track ||
        !tracker_read(&demodulator->tracker, tuning, sound, SPENT_BLOCKS * BLOCK_NODES, bits))
        return false;
    demodulator->is_tracking = true;
    demodulator->step = demodulator->tracker.step;
    tuning->step += (demodulator->step - tuning->step) * SPENT_BLOCKS / MEAN_SPEED_BLOCKS;
    return true;
}

/* The pass starts early, to have settled by the first bit that the tracker did not give. */
static void stop_tracking(Demodulator *demodulator)
{
    if (demodulator->is_tracking) {
        demodulator->unread = UNSETTLED_BLOCKS * BLOCK_NODES;
        pass_move(demodulator->pass,
                  demodulator->tracker.position - demodulator->unread * demodulator->step);
    }
    demodulator->may_track = demodulator->is_tracking = false;
}

bool demodulator_read(Demodulator *demodulator, const Sound *sound, DetectedBits *bits)
{
    bits->count = 0;
    if (track_batch(demodulator, sound, bits))
        return true;
    stop_tracking(demodulator);
    if (!read_blocks(demodulator, sound, LATTICE_BLOCKS))
        return false;
    Pass *pass = demodulator->pass;
    Chain *chain = &pass->chain;
    pass_weigh(pass, demodulator->unread);
    int end = chain_index_at(chain, SETTLED_NODES);
    learn_from(demodulator, sound, chain_index_at(chain, demodulator->unread), end);
    pass_give_bits(pass, sound, demodulator->unread, SETTLED_NODES, bits);
    if (!demodulator->is_hasty)
        review_bits(pass, sound, bits);

    demodulator->unread = chain->links[end - 1].end - SPENT_BLOCKS * BLOCK_NODES;
    demodulator->tracker = tracker_after(pass, &chain->links[end - 1], demodulator->step);
    demodulator->may_track = demodulator->lessons >= EARLY_LESSONS && is_strong(pass->tuning);
    demodulator->batches++;
    pass_forget(pass, SPENT_BLOCKS);
    return true;
}
