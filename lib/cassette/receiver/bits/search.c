/* Cheap clues propose tunings, and each gets an audition with the real demodulator. The clues are
 * a repeating leader, the KIM's pair of tones, and what worked before. The last two need no
 * leader, so they also find a record again after a long dropout.
 *
 * A dubbing deck may halve or double the speed. The same clues find that, with the sound taken to
 * have twice or half its rate: that is a gear. */
#include "lib/cassette/receiver/bits/search.h"

#include "lib/cassette/receiver/bits/leader.h"
#include "lib/cassette/receiver/signal/dsp.h"

/* Seconds: several bits at KIM 1x hold both tones, and these lags resolve about 300 Hz. */
static const double tone_window_time = 0.05;
static const double tone_lag_time = 3e-3;

/* Power of a pair of tones over the band's geometric mean. Tuned. */
static const double least_tone_prominence = 1.7;

/* Nats that a bit must expect: over twice what noise reaches. Tuned. */
static const double least_strength = 9;

/* Fit given to a tuning that has worked before, and taken from one with more joints. Tuned. */
static const double proven_bonus = 0.02;
static const double supple_penalty = 0.03;

/* The first of those where there is no leader. A record may be going on, and a new equaliser would
 * move its bit clock. Tuned. */
static const double continuing_bonus = 0.08;

/* The KIM's tones are 1.5 to 1; other writers' and wow's are allowed 0.2 each way. */
static const double lowest_tone_ratio = 1.3;
static const double highest_tone_ratio = 1.7;

/* Share by which measured tones may miss 1.5 to 1 and be taken for it: about one TONE_SPACING. */
static const double nominal_ratio_error = 0.012;

/* A second pair of tones is tried if it is within 10 dB. */
enum { RIVAL_POWER_RATIO = 10 };

/* Of full scale: 120 dB down, under any recording's noise. */
static const double silent_power = 1e-12;

/* A guard against the logarithm of 0. */
static const double least_power = 1e-30;

/* Nats that a bit can expect: well over what noise reaches; and so many that a signal of ours would
 * be read, and need not be sighted. Tuned. */
static const double busy_strength = 6;
static const double readable_strength = 14;

static const double gears[] = {1, 0.5, 2};

enum {
    SEARCHES_PER_ROUND = 4,
    MOST_SETBACKS = 4, /* each doubles the wait for the next round */
    LOWEST_TONE = 1600,
    TONE_SPACING = 25,
    TONE_COUNT = 140,
    MOST_TONE_LAGS = 2 * HIGHEST_WORKING_RATE / 300,
};

typedef struct {
    const Sound *sound;
    int64_t position;
    Tuning *best;
    double best_fit, sighted_fit;
    SearchOutcome finding;
    bool has_leader;
    bool was_busy; /* some audition took more than a glance */
} Contest;

/* What proposed a tuning. */
typedef enum { CLUE_LEADER, CLUE_TONES, CLUE_PROVEN, CLUE_NONE } Clue;

static void note_sighting(Contest *contest, TapeFormat format, Clue clue, Audition result)
{
    bool is_sighted =
        clue == CLUE_LEADER || (clue == CLUE_TONES && result.strength > busy_strength);
    if (is_sighted && result.is_plausible && result.strength < readable_strength &&
        result.fit > contest->sighted_fit) {
        contest->sighted_fit = result.fit;
        contest->finding = (SearchOutcome){.is_sighted = true, .format = format};
    }
}

static void audition(Contest *contest, Tuning *tuning, Clue clue)
{
    bool is_proven = clue == CLUE_PROVEN;
    Audition result =
        demodulator_audition(tuning, contest->sound, contest->position, clue == CLUE_LEADER);
    note_sighting(contest, tuning->code.format, clue, result);
    /* A fresh tuning flatters itself, having been fitted to this very stretch. */
    double fit = result.fit + (!is_proven            ? 0
                               : contest->has_leader ? proven_bonus
                                                     : continuing_bonus);
    /* So does one with more joints, which bends to the noise. */
    fit -= tuning->code.state_count == MOST_STATES ? supple_penalty : 0;
    if (result.strength > least_strength && (result.is_plausible || is_proven) &&
        fit > contest->best_fit) {
        contest->best_fit = fit;
        *contest->best = *tuning;
    }
    contest->was_busy |= result.strength > busy_strength;
}

static void audition_untrained(Contest *contest, LineCode code, double speed, Clue clue)
{
    double rate = contest->sound->rate;
    Tuning tuning = {.code = code, .step = code.node_time * rate / speed};
    equaliser_init(&tuning.equaliser, code.format, rate, speed);
    audition(contest, &tuning, clue);
}

static void measure_spectrum(const Sound *sound, int64_t position, double rate, double *spectrum)
{
    int count = (int)(tone_window_time * rate), lags = (int)(tone_lag_time * rate);
    const float *samples = sound_at(sound, position, count + 1);
    /* Differences, so that hum does not leak into the band. */
    float *changes = alloc_zeroed(count, sizeof *changes);
    for (int i = 0; i < count; i++)
        changes[i] = samples[i + 1] - samples[i];
    double correlation[MOST_TONE_LAGS] = {0};
    dsp_correlate(correlation, lags, changes, changes, count);
    free(changes);
    for (int lag = 0; lag < lags; lag++)
        correlation[lag] *= (lag ? 1 : 0.5) * (1 + cos(M_PI * lag / lags));
    for (int i = 0; i < TONE_COUNT; i++) {
        double cosine = cos(2 * M_PI * (LOWEST_TONE + i * TONE_SPACING) / rate);
        double next = 0, after_next = 0; /* Clenshaw's sum of a cosine series */
        for (int lag = lags - 1; lag > 0; lag--) {
            double term = correlation[lag] + 2 * cosine * next - after_next;
            after_next = next;
            next = term;
        }
        spectrum[i] = fmax(correlation[0] + cosine * next - after_next, 0) / (1 - cosine);
    }
}

static bool is_peak(const double *spectrum, int index)
{
    return spectrum[index] > spectrum[index - 1] && spectrum[index] >= spectrum[index + 1];
}

static double frequency_of(const double *spectrum, int index)
{
    double offset = dsp_peak_offset(spectrum[index - 1], spectrum[index], spectrum[index + 1]);
    return LOWEST_TONE + (index + offset) * TONE_SPACING;
}

typedef struct {
    double low, high, power;
} TonePair;

/* The two strongest, since a whistle may pair up with either tone. */
static void find_tone_pairs(const Sound *sound, int64_t position, double gear, TonePair pairs[2])
{
    double spectrum[TONE_COUNT], log_mean = 0;
    measure_spectrum(sound, position, sound->rate / gear, spectrum);
    for (int i = 0; i < TONE_COUNT; i++)
        log_mean += log(spectrum[i] + least_power) / TONE_COUNT;
    for (int i = 1; i < TONE_COUNT - 1; i++)
        for (int j = i + 1; is_peak(spectrum, i) && j < TONE_COUNT - 1; j++) {
            if (!is_peak(spectrum, j))
                continue;
            TonePair pair = {gear * frequency_of(spectrum, i), gear * frequency_of(spectrum, j),
                             sqrt(spectrum[i] * spectrum[j])};
            if (pair.high < lowest_tone_ratio * pair.low ||
                pair.high > highest_tone_ratio * pair.low ||
                pair.power < least_tone_prominence * exp(log_mean) || pair.power <= pairs[1].power)
                continue;
            pairs[1] = pair.power > pairs[0].power ? pairs[0] : pair;
            pairs[0] = pair.power > pairs[0].power ? pair : pairs[0];
        }
}

static void audition_tone_pair(Contest *contest, double low, double high)
{
    double high_speed = high * 2e-6 * KIM_HIGH_HALF, low_speed = low * 2e-6 * KIM_LOW_HALF;
    /* Only at 1x is a tone long enough to be measured well, or for its exact pitch to matter. */
    bool is_nominal = fabs(high_speed / low_speed - 1) < nominal_ratio_error;
    double ratio = is_nominal ? (double)KIM_LOW_HALF / KIM_HIGH_HALF : high / low;
    audition_untrained(contest, line_code_kim(FORMAT_KIM, ratio), high_speed, CLUE_TONES);
    double speed = (high_speed + low_speed) / 2;
    audition_untrained(contest, line_code_supple_kim(), speed, CLUE_TONES);
    for (TapeFormat format = FORMAT_KIM2; format <= FORMAT_KIM6; format++)
        audition_untrained(contest, line_code_nominal(format), speed, CLUE_TONES);
}

static void audition_kim_tones(Contest *contest, double gear)
{
    TonePair pairs[2] = {{0}};
    find_tone_pairs(contest->sound, contest->position, gear, pairs);
    for (int i = 0; i < 2 && pairs[i].power > pairs[0].power / RIVAL_POWER_RATIO; i++)
        audition_tone_pair(contest, pairs[i].low, pairs[i].high);
}

/* For a record whose leader is gone. Each round tries half of the speeds. */
static void audition_unannounced(Contest *contest, int round)
{
    static const struct {
        TapeFormat format;
        double speed;
    } guesses[] = {
        {FORMAT_SYM, 1},    {FORMAT_SYM, 0.88}, {FORMAT_SYM, 1.3}, {FORMAT_SYM, 1.14},
        {FORMAT_SYM, 0.77}, {FORMAT_SYM, 1.48}, {FORMAT_AIM, 1},   {FORMAT_AIM, 0.92},
        {FORMAT_AIM, 1.17}, {FORMAT_AIM, 1.08}, {FORMAT_KIM6, 1},  {FORMAT_AIM, 0.84},
    };
    /* A near miss may pass, so once one does, the other half gets its turn too. */
    for (int half = round; half == round || (half == round + 1 && contest->best_fit > 0); half++)
        for (size_t i = half % 2; i < COUNT_OF(guesses); i += 2)
            audition_untrained(contest, line_code_nominal(guesses[i].format), guesses[i].speed,
                               CLUE_NONE);
}

static void audition_leaders(Contest *contest, Lens lens)
{
    Tuning tunings[MOST_LEADER_TUNINGS];
    int count = leader_find(contest->sound, contest->position, lens, tunings);
    for (int i = 0; i < count; i++) {
        audition(contest, &tunings[i], CLUE_LEADER);
    }
}

/* The first lens serves nearly every tape, so the others take turns. */
static void seek_leaders(Contest *contest, Effort *effort)
{
    static const Lens lenses[] = {{1, true}, {1, false}, {0.5, true}, {2, true}};
    /* Searches between two looks through each, at full effort and otherwise. */
    static const int intervals[2][COUNT_OF(lenses)] = {{1, 2, 4, 2}, {4, 16, 16, 8}};
    for (size_t i = 0; i < COUNT_OF(lenses); i++) {
        bool is_due = effort->searches % intervals[!effort_is_full(effort)][i] == 0;
        if (contest->best_fit > 0 ? lenses[i].is_whitened : is_due)
            audition_leaders(contest, lenses[i]);
    }
    effort->searches++;
}

static void run_round(Contest *contest, const Tuning *earlier, int round)
{
    for (size_t i = 0; i < COUNT_OF(gears); i++)
        audition_kim_tones(contest, gears[i]);
    if (earlier) {
        Tuning again = *earlier;
        audition(contest, &again, CLUE_PROVEN);
    }
    if (contest->best_fit == 0)
        audition_unannounced(contest, round);
}

bool effort_is_full(const Effort *effort)
{
    return effort->setbacks <= 1;
}

void effort_renew(Effort *effort)
{
    effort->setbacks = 0;
}

SearchOutcome search_for_signal(const Sound *sound, int64_t position, const Tuning *earlier,
                                Effort *effort, Tuning *found)
{
    int count = (int)(tone_window_time * sound->rate);
    const float *samples = sound_at(sound, position, count);
    if (dsp_dot(samples, samples, count) < silent_power * count)
        return (SearchOutcome){0};

    Contest contest = {.sound = sound, .position = position, .best = found};
    seek_leaders(&contest, effort);
    contest.has_leader = contest.best_fit > 0;
    if (effort->rounds == 0 || contest.best_fit > 0 ||
        ++effort->waited >= SEARCHES_PER_ROUND << effort->setbacks) {
        run_round(&contest, earlier, effort->rounds++);
        effort->waited = 0;
        int change = contest.was_busy && !contest.finding.is_sighted ? 1 : -1;
        effort->setbacks = (int)clamp(effort->setbacks + change, 0, MOST_SETBACKS);
    }
    contest.finding.is_found = contest.best_fit > 0;
    return contest.finding;
}
