/* A search may succeed some way into a signal, so the demodulator starts further back. When the
 * signal fails the search resumes from where it was last heard, while the record stays open: to
 * the splitter, a long dropout is only a gap between two bits.
 *
 * Each format has its own splitter, so that a mistaken lock inside a dropout cuts nothing short.
 *
 * The strongest signal wins: when the level jumps, what was being followed may be a ghost, and the
 * search starts afresh. */
#include "lib/cassette/receiver/listener.h"

#include "lib/cassette/receiver/bits/search.h"
#include "lib/cassette/receiver/records/splitter.h"

/* Seconds: between searches, back from a find to where reading starts, and read again after a gap.
 * Tuned. */
static const double hop_time = 0.05;
static const double rewind_time = 0.6;
static const double overlap_time = 0.03;

/* Seconds of poor hearing, and of bits in no leader or record, before the search resumes. Tuned. */
static const double patience_time = 0.15;
static const double adrift_time = 0.3;

/* Power ratios: over all that a signal has reached, at which another may have begun; and between
 * two searches, at which the sound is a new one. Tuned. */
static const double jump_ratio = 16;
static const double change_ratio = 10;

enum { HOLE_CLOSES = 6 }; /* heard bits in a row */

struct Listener {
    Sound sound;
    Moments *moments;
    Splitter splitters[FORMAT_COUNT];
    int64_t search_position;
    Effort effort;
    double searched_power; /* when the effort was last renewed */

    Demodulator demodulator; /* stopped while searching */
    Tuning tuning, proven;   /* the second has read a leader, unless its step is 0 */
    DetectedBits bits;
    double heard_until, settled_until; /* times: well heard, and in a leader or record */
    double peak_power;                 /* that this signal has reached */

    bool in_hole;
    DetectedBit held[HOLE_CLOSES]; /* a run that may yet open or close a hole */
    int held_count;
};

static int64_t samples_in(const Listener *listener, double seconds)
{
    return (int64_t)(seconds * listener->sound.rate);
}

static int64_t position_at(const Listener *listener, double time)
{
    return samples_in(listener, time - listener->sound.origin);
}

Listener *listener_new(int rate, double start_time, RecordList *finished, Moments *moments)
{
    Listener *listener = alloc_zeroed(1, sizeof *listener);
    sound_init(&listener->sound, rate, start_time, DEMODULATOR_SPAN);
    listener->moments = moments;
    moments_init(moments, &listener->sound, start_time);
    for (int format = 0; format < FORMAT_COUNT; format++)
        listener->splitters[format] = (Splitter){
            .format = format, .finished = finished, .jump_time = -INFINITY, .end_time = INFINITY};
    listener->search_position = position_at(listener, start_time);
    listener->heard_until = listener->settled_until = start_time;
    return listener;
}

static Splitter *splitter_in_use(Listener *listener)
{
    return &listener->splitters[listener->tuning.code.format];
}

/* A few poor bits among good ones keep their odds, and a few good ones in noise are chance. */
static void pass_on(Listener *listener, DetectedBit bit)
{
    bool may_change = bit.heard == listener->in_hole;
    if (listener->in_hole && !may_change) {
        listener->held_count = 0;
        return;
    }
    listener->held[listener->held_count++] = bit;
    if (may_change && listener->held_count < (listener->in_hole ? HOLE_CLOSES : HOLE_OPENS))
        return;
    listener->in_hole ^= may_change;
    for (int i = 0; !listener->in_hole && i < listener->held_count; i++)
        splitter_add(splitter_in_use(listener), listener->held[i].time, listener->held[i].log_odds);
    listener->held_count = 0;
}

static void wait_until(Listener *listener, double time)
{
    for (int format = 0; format < FORMAT_COUNT; format++)
        splitter_wait(&listener->splitters[format], time);
}

static void take_batch(Listener *listener)
{
    Splitter *splitter = splitter_in_use(listener);
    size_t heard = 0;
    bool has_leader = false, is_settled = false;
    for (size_t i = 0; i < listener->bits.count; i++) {
        pass_on(listener, listener->bits.items[i]);
        heard += listener->bits.items[i].heard;
        has_leader |= splitter_is_in_leader(splitter);
        is_settled = splitter_is_in_leader(splitter) || splitter_is_in_record(splitter);
        if (is_settled)
            listener->settled_until = fmax(listener->settled_until, splitter->last_time);
    }
    if (heard > listener->bits.count / 2) {
        listener->heard_until = fmax(listener->heard_until, splitter->last_time);
        moments_note_heard(listener->moments,
                           (TimeSpan){listener->bits.items[0].time, splitter->last_time},
                           is_settled);
    }
    if (is_settled)
        listener->effort = (Effort){0};
    listener->heard_until = fmax(listener->heard_until, listener->settled_until);
    if (is_settled && heard > 0 && heard == listener->bits.count)
        listener->proven = listener->tuning;
    for (int format = 0; has_leader && format < FORMAT_COUNT; format++)
        if (format != (int)splitter->format)
            splitter_close(&listener->splitters[format]);
}

static void resume_search(Listener *listener)
{
    demodulator_stop(&listener->demodulator);
    if (splitter_is_in_fragment(splitter_in_use(listener)))
        listener->effort = (Effort){0};
    /* Bits that led nowhere may be a misreading, and the next tuning gets its turn at them. */
    if (splitter_drop_if_empty(splitter_in_use(listener)))
        listener->heard_until = fmax(listener->settled_until, listener->heard_until - rewind_time);
    int64_t next = listener->search_position + samples_in(listener, hop_time);
    int64_t heard = position_at(listener, listener->heard_until);
    listener->search_position = heard > next ? heard : next;
}

/* The time at which the level jumps, or INFINITY if it does not before the batch ends. */
static double find_jump(Listener *listener, double found_at)
{
    double start = fmax(listener->bits.items[0].time, found_at);
    for (int i = 0; start + (i - 1) * MOMENT_TIME < LIST_END(listener->bits)[-1].time; i++) {
        double time = start + i * MOMENT_TIME;
        double power = moments_lasting_power(listener->moments, time);
        if (power > jump_ratio * listener->peak_power)
            return time;
        listener->peak_power = fmax(listener->peak_power, power);
    }
    return INFINITY;
}

/* The old tuning's bits are taken up to a little before it, since a moment is not exact. */
static void leave_at_jump(Listener *listener, double time)
{
    while (listener->bits.count > 0 && LIST_END(listener->bits)[-1].time > time - 2 * MOMENT_TIME)
        listener->bits.count--;
    take_batch(listener);
    resume_search(listener);
    splitter_note_jump(splitter_in_use(listener), time + MOMENT_TIME);
    listener->effort = (Effort){0};
    if (listener->search_position < position_at(listener, time))
        listener->search_position = position_at(listener, time);
}

static bool follow(Listener *listener)
{
    listener->demodulator.is_hasty = !effort_is_full(&listener->effort);
    /* A jump is known only once it has lasted. */
    if (demodulator_position(&listener->demodulator) + samples_in(listener, 2 * DEMODULATOR_SPAN) >
            sound_end(&listener->sound) ||
        !demodulator_read(&listener->demodulator, &listener->sound, &listener->bits))
        return false;
    double found_at = sound_time(&listener->sound, listener->search_position);
    double now = LIST_END(listener->bits)[-1].time, jump = find_jump(listener, found_at);
    if (isfinite(jump)) {
        leave_at_jump(listener, jump);
        return true;
    }
    take_batch(listener);
    if (now > fmax(listener->heard_until, found_at) + patience_time ||
        now > fmax(listener->settled_until, found_at) + adrift_time)
        resume_search(listener);
    return true;
}

/* A new sound gets the search's full effort, and so does a dropout in a record. */
static void renew_effort(Listener *listener, double power)
{
    bool is_due = power > change_ratio * listener->searched_power;
    for (int format = 0; format < FORMAT_COUNT; format++)
        is_due |= splitter_is_in_record(&listener->splitters[format]);
    if (is_due)
        effort_renew(&listener->effort);
    if (is_due || power < listener->searched_power)
        listener->searched_power = power;
}

static bool search(Listener *listener)
{
    const Sound *sound = &listener->sound;
    int64_t position = listener->search_position;
    if (position + samples_in(listener, DEMODULATOR_SPAN) > sound_end(sound))
        return false;
    double time = sound_time(sound, position);
    double power = moments_lasting_power(listener->moments, time + MOMENT_TIME);
    renew_effort(listener, power);
    const Tuning *proven = listener->proven.step > 0 ? &listener->proven : NULL;
    SearchOutcome finding =
        search_for_signal(sound, position, proven, &listener->effort, &listener->tuning);
    if (finding.is_sighted)
        moments_note_sighting(listener->moments, time, finding.format);
    if (!finding.is_found) {
        listener->search_position += samples_in(listener, hop_time);
        return true;
    }
    /* The end of a dropout is no jump. */
    bool goes_on = splitter_is_in_record(splitter_in_use(listener));
    listener->peak_power = goes_on ? fmax(listener->peak_power, power) : power;
    double from = fmax(time - rewind_time, listener->heard_until - overlap_time);
    listener->demodulator = demodulator_start(&listener->tuning, position_at(listener, from));
    listener->in_hole = true;
    listener->held_count = 0;
    return true;
}

/* Every bit before this time has been passed on. */
static double time_done(const Listener *listener)
{
    double searched = sound_time(&listener->sound, listener->search_position);
    return fmax(listener->settled_until, fmax(listener->heard_until, searched) - rewind_time);
}

static void catch_up(Listener *listener)
{
    moments_extend(listener->moments, &listener->sound);
    while (listener->demodulator.pass ? follow(listener) : search(listener))
        wait_until(listener, time_done(listener));
    moments_study(listener->moments, &listener->sound, time_done(listener));
    sound_forget_before(&listener->sound,
                        position_at(listener, time_done(listener) - DEMODULATOR_SPAN));
}

void listener_feed(Listener *listener, const float *input, size_t count, int stride)
{
    sound_append(&listener->sound, input, count, stride);
    catch_up(listener);
}

double listener_horizon(const Listener *listener)
{
    double horizon = time_done(listener);
    for (int format = 0; format < FORMAT_COUNT; format++)
        if (listener->splitters[format].passage.evidence)
            horizon = fmin(horizon, listener->splitters[format].passage.evidence->origin);
    return horizon;
}

void listener_finish(Listener *listener)
{
    for (int format = 0; format < FORMAT_COUNT; format++)
        listener->splitters[format].end_time =
            sound_time(&listener->sound, sound_end(&listener->sound));
    sound_append_silence(&listener->sound, 4 * DEMODULATOR_SPAN);
    catch_up(listener);
    for (int format = 0; format < FORMAT_COUNT; format++)
        splitter_close(&listener->splitters[format]);
    moments_study(listener->moments, &listener->sound, INFINITY);
    demodulator_stop(&listener->demodulator);
    sound_free(&listener->sound);
    free(listener->bits.items);
    free(listener);
}
