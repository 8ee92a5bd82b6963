/* Where one reading has a hole, the other decides how long it was and what it held.
 *
 * Log-odds add only if the noise is independent. Two channels, or two plays of one tape, share
 * theirs, so the sum is cut back by how far the two rise and fall together. */
#include "lib/cassette/receiver/takes/pairing.h"

#include "lib/cassette/receiver/signal/dsp.h"

/* The share of noise that two readings have in common is the first plus the second times their
 * correlation: both err towards counting less. Tuned. */
static const double least_shared = 0.1;
static const double shared_per_correlation = 1.2;

/* Bits, for a correlation good to about 0.1. */
enum { FEWEST_TO_CORRELATE = 100 };

/* Bits of hole after which a pairing may be a whole KIM byte out. Tuned. */
enum { LONG_HOLE = 200 };

/* From 0 for independent noise to 1 for the same. */
static float shared_noise(const Pair *pair, const Moves *moves)
{
    double count = 0, sums[2] = {0}, squares[2] = {0}, products = 0;
    long first_at = pair->first_at, second_at = pair->second_at;
    for (size_t i = moves->count; i-- > 0;) {
        Move move = moves->items[i];
        float a = move == MOVE_SECOND ? 0 : fabsf(evidence_at(pair->first, first_at++));
        float b = move == MOVE_FIRST ? 0 : fabsf(evidence_at(pair->second, second_at++));
        if (a == 0 || b == 0)
            continue;
        count++;
        sums[0] += a;
        sums[1] += b;
        squares[0] += a * a;
        squares[1] += b * b;
        products += a * b;
    }
    double spread =
        (count * squares[0] - sums[0] * sums[0]) * (count * squares[1] - sums[1] * sums[1]);
    if (count < FEWEST_TO_CORRELATE || !(spread > count * count * count * count))
        return 1;
    return clamp(least_shared +
                     shared_per_correlation * (count * products - sums[0] * sums[1]) / sqrt(spread),
                 0, 1);
}

static float add_log_odds(float a, float b, float shared, Alignment *alignment)
{
    float weaker = smaller(fabsf(a), fabsf(b));
    if (a * b < 0 && weaker >= FIRM_LOG_ODDS) {
        alignment->contradictions++;
        return LEAST_LOG_ODDS;
    }
    alignment->agreements += a * b > 0 && weaker >= SURE_LOG_ODDS / 2;
    float sum = a * b > 0 ? a + b - copysignf(shared * weaker, a) : a + b;
    return sum == 0 && a != 0 ? LEAST_LOG_ODDS : clamp(sum, -MOST_LOG_ODDS, MOST_LOG_ODDS);
}

/* After a long hole, a run of zero bytes pairs off as well one byte along, and a KIM's sum cannot
 * tell. The count is safe if varied bits confirm the pairing before the other's next hole. */
typedef struct {
    long holes[2];
    bool adrift[2];
} Drift;

static void watch_drift(Drift *drift, Evidence *merged, const float heard[2], Move move)
{
    long last = evidence_length(merged) - 1;
    bool varies = evidence_at(merged, last) * evidence_at(merged, last - 16) < -SURE_LOG_ODDS;
    for (int side = 0; side < 2 && move == MOVE_BOTH; side++) {
        drift->holes[side] = heard[side] == 0 ? drift->holes[side] + 1 : 0;
        drift->adrift[side] |= drift->holes[side] > LONG_HOLE;
        drift->adrift[side] &= !(varies && heard[0] != 0 && heard[1] != 0);
        merged->count_is_unsure |= drift->adrift[side] && heard[side] != 0 && heard[!side] == 0;
    }
}

static void copy_bits(Evidence *merged, const Evidence *from, long at, long end, double time_shift)
{
    for (; at < end; at++) {
        evidence_add(merged, evidence_time(from, at) + time_shift, evidence_at(from, at));
        LIST_END(merged->bits)[-1].is_at_step = evidence_steps_at(from, at);
    }
}

/* One reading's step is cleared by another that was heard steadily for a byte on each side. */
static bool keeps_step(const Evidence *own, long at, const Evidence *other, long other_at)
{
    enum { BYTE_BITS = 16 };
    for (long i = other_at - BYTE_BITS; evidence_steps_at(own, at) && i <= other_at + BYTE_BITS;
         i++)
        if (evidence_at(other, i) == 0 || evidence_steps_at(other, i))
            return true;
    return false;
}

static long sure_bits_from(const Evidence *evidence, long at)
{
    long count = 0;
    for (; at < evidence_length(evidence); at++)
        count += fabsf(evidence_at(evidence, at)) >= SURE_LOG_ODDS;
    return count;
}

static bool starts_before(const Evidence *evidence, long limit)
{
    long start = evidence_find_start(evidence, 0);
    return start >= 0 && start <= limit + PROBE_BITS;
}

/* What lies before the pin comes from the reading that has more of it. */
static void copy_opening(const Pair *pair, Evidence *merged)
{
    int first = starts_before(pair->first, pair->first_at);
    int second = starts_before(pair->second, pair->second_at);
    if (first != second ? first : pair->first_at >= pair->second_at)
        copy_bits(merged, pair->first, 0, pair->first_at, 0);
    else
        copy_bits(merged, pair->second, 0, pair->second_at,
                  evidence_time(pair->first, pair->first_at) -
                      evidence_time(pair->second, pair->second_at));
}

static Alignment merge(const Pair *pair, const Moves *moves)
{
    const Evidence *first = pair->first, *second = pair->second;
    Evidence *merged = alloc_zeroed(1, sizeof *merged);
    *merged = (Evidence){.format = first->format,
                         .origin = first->origin,
                         .leader_time = first->leader_time,

                         .count_is_unsure = first->count_is_unsure || second->count_is_unsure};
    Alignment alignment = {.merged = merged};
    copy_opening(pair, merged);
    float shared = shared_noise(pair, moves);
    long first_at = pair->first_at, second_at = pair->second_at;
    Drift drift = {0};
    for (size_t i = moves->count; i-- > 0;) {
        Move move = moves->items[i];
        float heard[2] = {evidence_at(first, first_at), evidence_at(second, second_at)};
        double time = evidence_time(first, first_at);
        if (move == MOVE_BOTH) {
            evidence_add(merged, time, add_log_odds(heard[0], heard[1], shared, &alignment));
        } else {
            float own = heard[move == MOVE_SECOND];
            float joint = move == MOVE_FIRST ? joint_strength(second, second_at)
                                             : joint_strength(first, first_at);
            alignment.contradictions += smaller(fabsf(own), joint) >= FIRM_LOG_ODDS;
            if (fabsf(own) > joint || (move == MOVE_FIRST && joint == 0))
                evidence_add(merged, time, own);
        }
        if (merged->bits.count > 0 && (keeps_step(first, first_at, second, second_at) ||
                                       keeps_step(second, second_at, first, first_at)))
            LIST_END(merged->bits)[-1].is_at_step = true;
        watch_drift(&drift, merged, heard, move);
        first_at += move != MOVE_SECOND;
        second_at += move != MOVE_FIRST;
    }
    alignment.overhangs[0] = sure_bits_from(first, first_at);
    alignment.overhangs[1] = sure_bits_from(second, second_at);
    copy_bits(merged, first, first_at, evidence_length(first), 0);
    copy_bits(merged, second, second_at, evidence_length(second),
              evidence_time(first, first_at) - evidence_time(second, second_at));
    return alignment;
}

static Evidence *project(const Pair *pair, const Moves *moves)
{
    Evidence *projected = alloc_zeroed(1, sizeof *projected);
    projected->format = pair->first->format;
    /* Before the pin they are taken to be in step, as far back as they agree. */
    long first_at = pair->first_at, second_at = pair->second_at, unbroken = 0;
    for (; evidence_at(pair->second, second_at - unbroken - 1) != 0; unbroken++)
        if (evidence_at(pair->first, first_at - unbroken - 1) *
                evidence_at(pair->second, second_at - unbroken - 1) <
            0)
            break;
    for (long back = first_at; back > 0; back--)
        evidence_add(projected, 0,
                     back > unbroken ? 0 : evidence_at(pair->second, second_at - back));
    for (size_t i = moves->count; i-- > 0;) {
        Move move = moves->items[i];
        if (move != MOVE_SECOND)
            evidence_add(projected, 0,
                         move == MOVE_BOTH ? evidence_at(pair->second, second_at) : 0);
        second_at += move != MOVE_FIRST;
    }
    return projected;
}

void alignment_free(Alignment *alignment)
{
    evidence_free(alignment->merged);
    evidence_free(alignment->projected);
}

static Alignment align_from(const Pair *pair)
{
    Moves moves = {0};
    Alignment alignment = find_moves(pair, &moves) ? merge(pair, &moves) : (Alignment){0};
    if (alignment.merged)
        alignment.projected = project(pair, &moves);
    free(moves.items);
    return alignment;
}

Alignment align_evidence(const Evidence *first, const Evidence *second)
{
    Pair pair = {first, second, evidence_find_start(first, 0), evidence_find_start(second, 0)};
    bool has_starts = pair.first_at >= 0 && pair.second_at >= 0;
    Alignment by_start = has_starts ? align_from(&pair) : (Alignment){0};
    /* Two AIM files' first surviving marks need not be those of the same block. */
    if ((by_start.merged && !by_start.contradictions) ||
        (has_starts && first->format != FORMAT_AIM) || !pin_by_content(&pair))
        return by_start;
    alignment_free(&by_start);
    return align_from(&pair);
}
