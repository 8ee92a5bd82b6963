/* Each reading's count of bits is right except in its holes. The two are pinned together at one
 * place, and from there dynamic programming in a moving band finds the best pairing. Passing over
 * a bit costs little at a hole, and much anywhere else. */
#include "lib/cassette/receiver/takes/pairing.h"

#include "lib/cassette/receiver/records/frames.h"
#include "lib/cassette/receiver/signal/dsp.h"

#include <stdlib.h>

/* Nats: for a pair that agrees, and for passing over a bit in a hole of vague or known length.
 * Tuned. */
static const float agreement_reward = 0.3F;
static const float skip_in_vague_hole = 0.2F;
static const float skip_in_known_hole = 3;

/* Less than in any hole, so that in a run of zeros the bytes that a slip took are found there. */
static const float skip_at_step = 0.1F;

/* Firm bits' worth of cost, past the best so far, at which two readings are nothing alike. Tuned.
 */
enum { HOPELESS_CONTRADICTIONS = 20 };

/* A hole's count of bits may be out by one in so many: by more in an AIM's, whose bits are unequal.
 */
enum { AIM_HOLE_ERROR = 3, HOLE_ERROR = 12 };

enum { MOST_CELLS = 24 << 20, LEAST_REACH = 32 };

typedef struct {
    uint64_t bits;
    long end;
} Probe;

typedef LIST_OF(Probe) Probes;

static int compare_probes(const void *a, const void *b)
{
    uint64_t first = ((const Probe *)a)->bits, second = ((const Probe *)b)->bits;
    return (first > second) - (first < second);
}

/* The stretches of PROBE_BITS heard bits that occur only once, sorted by their bits. */
static Probes unique_probes(const Evidence *evidence)
{
    Probes probes = {0};
    uint64_t bits = 0;
    for (long at = 0, run = 0; at < evidence_length(evidence); at++) {
        bits = (bits << 1 | (evidence_at(evidence, at) > 0)) % (UINT64_C(1) << PROBE_BITS);
        run = fabsf(evidence_at(evidence, at)) > 1 ? run + 1 : 0;
        if (run >= PROBE_BITS)
            LIST_ADD(probes, (Probe){bits, at + 1});
    }
    if (probes.count == 0)
        return probes;
    qsort(probes.items, probes.count, sizeof(Probe), compare_probes);
    size_t kept = 0;
    for (size_t at = 0, next = 0; at < probes.count; at = next) {
        while (next < probes.count && probes.items[next].bits == probes.items[at].bits)
            next++;
        if (next == at + 1)
            probes.items[kept++] = probes.items[at];
    }
    probes.count = kept;
    return probes;
}

bool pin_by_content(Pair *pair)
{
    Probes first = unique_probes(pair->first), second = unique_probes(pair->second);
    bool found = false;
    for (size_t i = 0; first.count && i < second.count; i++) {
        const Probe *own = &second.items[i];
        const Probe *other = bsearch(own, first.items, first.count, sizeof(Probe), compare_probes);
        if (!other || (found && own->end - PROBE_BITS >= pair->second_at))
            continue;
        long agreeing = 0, differing = 0;
        for (long k = 0; k < 2 * PROBE_BITS; k++) {
            float product =
                evidence_at(pair->first, other->end + k) * evidence_at(pair->second, own->end + k);
            agreeing += product > 1;
            differing += product < -FIRM_LOG_ODDS * FIRM_LOG_ODDS;
        }
        if (agreeing >= PROBE_BITS / 2 && differing == 0) {
            *pair =
                (Pair){pair->first, pair->second, other->end - PROBE_BITS, own->end - PROBE_BITS};
            found = true;
        }
    }
    free(first.items);
    free(second.items);
    return found;
}

static long longest_hole(const Evidence *evidence)
{
    long longest = 0;
    for (long at = 0, run = 0; at < evidence_length(evidence); at++) {
        run = evidence_at(evidence, at) == 0 ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    return longest;
}

static float pairing_cost(float a, float b)
{
    float weaker = smaller(fabsf(a), fabsf(b));
    return a * b < 0 ? smaller(weaker, FIRM_LOG_ODDS) : -agreement_reward * smaller(weaker, 1);
}

float joint_strength(const Evidence *evidence, long at)
{
    if (evidence_steps_at(evidence, at))
        return 0;
    return smaller(fabsf(evidence_at(evidence, at - 1)), fabsf(evidence_at(evidence, at)));
}

static float skip_cost(const Evidence *own, long at, const Evidence *other, long other_at,
                       float in_hole)
{
    if (evidence_steps_at(other, other_at))
        return skip_at_step;
    float weakest = smaller(fabsf(evidence_at(own, at)), joint_strength(other, other_at));
    return weakest == 0 ? in_hole : FIRM_LOG_ODDS + weakest;
}

/* Row i holds the pairings that have used i bits of the first, and from lowest[i] of the second. */
typedef struct {
    long rows, columns, width;
    float skip_in_hole;
    long *lowest;
    uint8_t *moves;
    float *above, *costs;
} Band;

static void fill_row(const Pair *pair, Band *band, long row)
{
    long first_at = pair->first_at + row,
         moved = row ? band->lowest[row] - band->lowest[row - 1] : 0;
    for (long cell = 0; cell < band->width; cell++) {
        long column = band->lowest[row] + cell, second_at = pair->second_at + column;
        long up = cell + moved;
        float costs[3] = {row || column ? INFINITY : 0, INFINITY, INFINITY};
        if (column > band->columns) {
            band->costs[cell] = INFINITY;
            continue;
        }
        if (row && up >= 1 && up <= band->width)
            costs[MOVE_BOTH] =
                band->above[up - 1] + pairing_cost(evidence_at(pair->first, first_at - 1),
                                                   evidence_at(pair->second, second_at - 1));
        if (row && up < band->width)
            costs[MOVE_FIRST] = band->above[up] + skip_cost(pair->first, first_at - 1, pair->second,
                                                            second_at, band->skip_in_hole);
        if (cell > 0)
            costs[MOVE_SECOND] =
                band->costs[cell - 1] +
                skip_cost(pair->second, second_at - 1, pair->first, first_at, band->skip_in_hole);
        Move move = costs[MOVE_FIRST] < costs[MOVE_BOTH] ? MOVE_FIRST : MOVE_BOTH;
        move = costs[MOVE_SECOND] < costs[move] ? MOVE_SECOND : move;
        band->costs[cell] = costs[move];
        band->moves[row * band->width + cell] = move;
    }
}

/* Fills rows until one reading runs out. False if they prove to be nothing alike. */
static bool fill_band(const Pair *pair, Band *band, long *end_row, long *end_column)
{
    float best_end = INFINITY, best_ever = 0;
    for (long row = 0; row <= band->rows && band->lowest[row] <= band->columns; row++) {
        fill_row(pair, band, row);
        long best = 0;
        for (long cell = 0; cell < band->width; cell++) {
            best = band->costs[cell] < band->costs[best] ? cell : best;
            bool is_end = row == band->rows || band->lowest[row] + cell == band->columns;
            if (is_end && band->costs[cell] < best_end) {
                best_end = band->costs[cell];
                *end_row = row;
                *end_column = band->lowest[row] + cell;
            }
        }
        best_ever = smaller(best_ever, band->costs[best]);
        if (band->costs[best] > best_ever + HOPELESS_CONTRADICTIONS * FIRM_LOG_ODDS)
            break;
        long advance = best < band->width / 2 ? 0 : best == band->width / 2 ? 1 : 2;
        band->lowest[row + 1] = band->lowest[row] + advance;
        float *spent = band->above;
        band->above = band->costs;
        band->costs = spent;
    }
    return best_end < INFINITY;
}

bool find_moves(const Pair *pair, Moves *moves)
{
    Band band = {.rows = evidence_length(pair->first) - pair->first_at,
                 .columns = evidence_length(pair->second) - pair->second_at};
    long holes = longest_hole(pair->first) + longest_hole(pair->second);
    long reach =
        LEAST_REACH + holes / (pair->first->format == FORMAT_AIM ? AIM_HOLE_ERROR : HOLE_ERROR);
    /* Where two holes nearly meet, the few bits that are shared must not overrule their times. */
    bool are_known = pair->first->format != FORMAT_AIM && holes <= TRUSTED_HOLE_BITS;
    band.skip_in_hole = are_known ? skip_in_known_hole : skip_in_vague_hole;
    band.width = 2 * (long)fmin(reach, MOST_CELLS / 2.0 / (band.rows + 1)) + 1;
    band.lowest = alloc_zeroed(band.rows + 2, sizeof *band.lowest);
    band.moves = alloc_zeroed(band.rows + 1, band.width);
    band.above = alloc_zeroed(band.width, sizeof *band.above);
    band.costs = alloc_zeroed(band.width, sizeof *band.costs);
    long row = 0, column = 0;
    bool found = fill_band(pair, &band, &row, &column);
    while (found && (row || column)) {
        Move move = band.moves[row * band.width + column - band.lowest[row]];
        LIST_ADD(*moves, move);
        row -= move != MOVE_SECOND;
        column -= move != MOVE_FIRST;
    }
    free(band.lowest);
    free(band.moves);
    free(band.above);
    free(band.costs);
    return found;
}
