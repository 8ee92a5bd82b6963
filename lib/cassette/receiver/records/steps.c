/* A slip of about one byte leaves every character whole, and often the sum too. But it is seldom
 * exactly one byte long, and the rest shows as a step in the times of the bits.
 *
 * The writer's habits come off first: the time that it takes at each place in a byte, and for each
 * pair of values. Wow and flutter bend the clock smoothly, so the pace on both sides of a place
 * foretells the time across it. What remains is judged against this record's own jitter.
 *
 * The other formats state their lengths, which a slip contradicts. */
#include "lib/cassette/receiver/records/reader.h"

#include "lib/cassette/receiver/bits/line_code.h"
#include "lib/cassette/receiver/signal/dsp.h"

/* Nodes of the detector's grid: the least that counts as a step. Rounding to the grid makes steps
 * of up to 1.6 on a perfect tape, and the monitors' own loops vary by less. */
static const double least_step_nodes = 3;

/* Nine in ten places are under some size. Times that, a step: six deviations of Gaussian jitter. */
static const double usual_share = 0.9;
static const double step_over_usual = 3.6;

/* Seconds, as step_at measures them: the AIM 65's pause after its start mark gives up to 0.25 ms.
 */
static const double longest_pause = 320e-6;

/* Bits: those whose times are averaged, a hole longer than a slip leaves, and a byte's. */
enum { GROUP = 3, LONG_HOLE = 7, BYTE_BITS = 16 };

typedef struct {
    int guard;    /* intervals that are left out at the step itself */
    double least; /* seconds, where that is more than least_step_nodes */
} Scale;

/* Most steps are sharp. But the detector can take up a large one a little at each stroke. A
 * writer's pause counts nearly double at that scale, so its floor is higher. */
static const Scale scales[] = {{1, 0}, {7, 600e-6}};

enum { HEADER_BYTES = 3 };

typedef int Classifier(const Evidence *evidence, long at);

static int place_in_byte(const Evidence *evidence, long at)
{
    (void)evidence;
    return (int)(at % BYTE_BITS);
}

static int pair_of_values(const Evidence *evidence, long at)
{
    return 2 * (evidence_at(evidence, at) > 0) + (evidence_at(evidence, at + 1) > 0);
}

/* The means are those from `first` on, since a leader has habits of its own. */
static void remove_habit(float *intervals, long first, long count, const Evidence *evidence,
                         Classifier *class_of)
{
    double sums[BYTE_BITS] = {0}, counts[BYTE_BITS] = {0};
    for (long at = first; at < count; at++) {
        sums[class_of(evidence, at)] += intervals[at];
        counts[class_of(evidence, at)]++;
    }
    for (long at = 0; at < count; at++)
        if (counts[class_of(evidence, at)] > 0)
            intervals[at] -= sums[class_of(evidence, at)] / counts[class_of(evidence, at)];
}

/* A bit that a hole cuts short is mistimed, so the clock is drawn across from the bits beyond it.
 * Not so at a hole as short as a slip may leave, whose step that would blur. */
static void bridge_holes(float *intervals, long count, const Evidence *evidence)
{
    for (long at = 0, hole = 0; at < count; at++) {
        if (evidence_at(evidence, at) == 0) {
            hole++;
            continue;
        }
        long first = at - hole - 2;
        if (hole >= LONG_HOLE && first >= 0) {
            double time = evidence_time(evidence, at + 1) - evidence_time(evidence, first);
            for (long i = first; i <= at; i++)
                intervals[i] = time / (at + 1 - first);
        }
        hole = 0;
    }
}

/* From the mean time of one group of bits to that of the group `distance` later. */
static float time_between_groups(const float *intervals, int distance)
{
    float sum = 0;
    for (int bit = 0; bit < GROUP; bit++)
        for (int i = 0; i < distance; i++)
            sum += intervals[bit + i];
    return sum / GROUP;
}

/* Above 0 where the clock falls behind. */
static float step_at(const float *intervals, long at, int guard)
{
    const float *before = intervals + at - 2 * GROUP;
    float pace = (time_between_groups(before, GROUP) +
                  time_between_groups(before + 2 * GROUP + guard, GROUP)) /
                 (2 * GROUP);
    return time_between_groups(before + GROUP, GROUP + guard) - pace * (GROUP + guard);
}

/* In whole microseconds, counted in a histogram. */
static double usual_size(const float *sizes, long count)
{
    enum { MOST_MICROSECONDS = 2000 };
    long tally[MOST_MICROSECONDS + 1] = {0}, below = 0;
    for (long at = 0; at < count; at++)
        tally[(int)smaller(1e6F * sizes[at], MOST_MICROSECONDS)]++;
    int size = 0;
    while (size < MOST_MICROSECONDS && (below += tally[size]) < usual_share * count)
        size++;
    return 1e-6 * (size + 1);
}

static bool is_peak(const float *sizes, long at, long count, int reach)
{
    for (long other = at < reach ? 0 : at - reach; other <= at + reach && other < count; other++)
        if (sizes[other] > sizes[at])
            return false;
    return true;
}

/* Writers break their habits between the bytes of the header and before the end mark. But they only
 * add time there, so time that is lost is still a step. So is a long pause in the header, where a
 * slip can take a 00 from the address. */
static bool may_pause_at(const Evidence *evidence, long at, int guard, long start, bool is_short)
{
    for (long edge = at - 1; edge <= at + guard + 1; edge++) {
        bool is_between_bytes = start < 0 || (edge - start) % BYTE_BITS == 0;
        bool is_in_header = start >= 0 && edge <= start + HEADER_BYTES * BYTE_BITS;
        if (is_between_bytes &&
            ((is_in_header && is_short) || evidence_shows(evidence, edge, MARK_END)))
            return true;
    }
    return false;
}

static void mark(Evidence *evidence, long at, int guard)
{
    static const float most = SURE_LOG_ODDS - 1;
    for (SoftBit *bit = evidence->bits.items + at - 1; bit <= evidence->bits.items + at + guard;
         bit++) {
        bit->is_at_step = true;
        bit->log_odds = clamp(bit->log_odds, -most, most);
    }
}

static double slowness_of(const Evidence *evidence)
{
    long count = evidence_length(evidence) - 1;
    double bit_time = (evidence_time(evidence, count) - evidence_time(evidence, 0)) / count;
    return fmax(bit_time / nominal_bit_time(evidence->format, 0), 1);
}

static bool has_mark(const Evidence *evidence, long from, long to)
{
    while (from <= to && !evidence_steps_at(evidence, from))
        from++;
    return from <= to;
}

typedef struct {
    float *intervals;   /* from each bit to the next, less the writer's habits */
    float *with_pauses; /* the same, but with the time taken at each place in a byte */
    long count, start, first;
} Clock;

static void mark_at_scale(Evidence *evidence, const Clock *clock, const Scale *scale)
{
    int guard = scale->guard, reach = 2 * GROUP + guard;
    long first = clock->first, end = clock->count - reach;
    float *sizes = alloc_zeroed(clock->count, sizeof *sizes);
    for (long at = 2 * GROUP; at < end; at++)
        sizes[at] = fabsf(step_at(clock->intervals, at, guard));
    double slowness = slowness_of(evidence);
    double grid = least_step_nodes * line_code_nominal(evidence->format).node_time;
    double least = fmax(fmax(grid, scale->least) * slowness,
                        step_over_usual * usual_size(sizes + first, end - first));
    /* A step that reaches into the first byte may peak before it. */
    for (long at = first - guard; at < end; at++)
        if (at >= 0 && sizes[at] > least && is_peak(sizes, at, end, reach) &&
            !has_mark(evidence, at - 2 * GROUP, at + reach) &&
            !(step_at(clock->with_pauses, at, guard) > -least &&
              may_pause_at(evidence, at, guard, clock->start,
                           sizes[at] < longest_pause * slowness)))
            mark(evidence, at, guard);
    free(sizes);
}

void steps_mark(Evidence *evidence)
{
    long count = evidence_length(evidence) - 1, start = evidence_find_start(evidence, 0);
    long first = start > 2 * GROUP ? start : 2 * GROUP;
    if (!format_kim_speed(evidence->format) || count - first < 2 * (BYTE_BITS + GROUP))
        return;
    float *intervals = alloc_zeroed(count, sizeof *intervals);
    for (long at = 0; at < count; at++)
        intervals[at] = evidence_time(evidence, at + 1) - evidence_time(evidence, at);
    bridge_holes(intervals, count, evidence);
    remove_habit(intervals, first, count, evidence, pair_of_values);
    Clock clock = {intervals, alloc_copy(intervals, count * sizeof *intervals), count, start,
                   first};
    remove_habit(intervals, first, count, evidence, place_in_byte);
    remove_habit(intervals, first, count, evidence, pair_of_values);
    for (size_t i = 0; i < COUNT_OF(scales); i++)
        mark_at_scale(evidence, &clock, &scales[i]);
    free(clock.intervals);
    free(clock.with_pauses);
}
