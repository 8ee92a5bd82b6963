/* A hole's length in bits is estimated from its time, and can be a few bits out. A KIM character
 * is nearly always a hex digit and a SYM character begins with a 0, so the right division shows
 * in what follows. Dynamic programming finds the best one, with a correction costing little inside
 * a hole and much elsewhere. */
#include "lib/cassette/receiver/records/frames.h"

#include "lib/cassette/receiver/signal/dsp.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Nats: the most that one odd character counts against a division, and the cost of correcting the
 * count of bits in a hole and elsewhere. Tuned. */
static const float most_per_frame = 8;
static const float correction_in_hole = 4;
static const float correction_elsewhere = 50;

/* Nats against a set bit 7, which some writers do set. Tuned. */
static const float most_for_top_bit = 2.0F;

/* Share of a frame's weakness that comes off the cost of a correction there. Tuned. */
static const float weak_bit_discount = 0.5F;

/* Nats, so that the smallest correction wins a tie. */
static const float cost_per_corrected_bit = 0.25F;

/* Of correction_elsewhere: a division further behind the best is dropped, to save time. */
static const float pruning_share = 0.9F;

enum { MOST_CORRECTION = 4 };

static float against_frame(const Evidence *evidence, long at)
{
    if (evidence->format == FORMAT_SYM)
        return smaller(evidence_against(evidence, at, 0, 1), most_per_frame);
    float top_bit = smaller(evidence_against(evidence, at + 7, 0, 1), most_for_top_bit);
    float other = smaller(evidence_against(evidence, at, MARK_SYN, 7),
                          smaller(evidence_against(evidence, at, MARK_END, 7),
                                  evidence_against(evidence, at, MARK_EOT, 7)));
    return top_bit + smaller(smaller(against_hex_digit(evidence, at), other + 1), most_per_frame);
}

static int erased_in(const Evidence *evidence, long at, int count)
{
    int erased = 0;
    for (long i = at; i < at + count && i < evidence_length(evidence); i++)
        erased += evidence_at(evidence, i) == 0;
    return erased;
}

static float correction_cost(const Evidence *evidence, long at, int length)
{
    float weakest = 0;
    evidence_value(evidence, at, length, &weakest);
    if (weakest > 0)
        return correction_elsewhere - weak_bit_discount * (MOST_LOG_ODDS - weakest);
    /* Best in the middle of a hole, where it spoils nothing. */
    return correction_in_hole + (float)(length - erased_in(evidence, at, length));
}

/* For each bit from `start`, the length of the character that best ends there. Returns the best
 * place to stop. */
static long choose_lengths(const Evidence *evidence, long start, bool is_anchored, uint8_t *lengths)
{
    int frame = frame_length(evidence->format);
    long count = evidence_length(evidence) - start, size = count + frame + MOST_CORRECTION;
    float *costs = alloc_zeroed(size, sizeof *costs), best = 0;
    for (long at = is_anchored ? 1 : frame; at < size; at++)
        costs[at] = INFINITY;
    for (long at = 0; at < count; at++) {
        /* Far behind the best, and no hole will have made it matter. */
        best = at % frame == 0 ? costs[at] : best;
        for (int i = 0; at % frame == 0 && i < frame; i++)
            best = smaller(best, costs[at + i]);
        if (costs[at] >= best + pruning_share * correction_elsewhere)
            continue;
        float correction = correction_cost(evidence, start + at, frame);
        for (int change = -MOST_CORRECTION; change <= MOST_CORRECTION; change++) {
            float cost = costs[at] + (change ? correction + cost_per_corrected_bit * abs(change)
                                             : against_frame(evidence, start + at));
            if (cost < costs[at + frame + change]) {
                costs[at + frame + change] = cost;
                lengths[at + frame + change] = frame + change;
            }
        }
    }
    long stop = count;
    for (long at = count; at < size; at++)
        stop = costs[at] < costs[stop] ? at : stop;
    free(costs);
    return stop;
}

static long end_of_leader(const Evidence *evidence)
{
    int frame = frame_length(evidence->format);
    for (long at = 0; at < 4 * frame; at++) {
        long end = at;
        while (evidence_shows(evidence, end, MARK_SYN))
            end += frame;
        if (end > at + frame)
            return end;
    }
    return 0;
}

static void note_gap(Frames *frames, size_t index)
{
    if (frames->first_gap == SIZE_MAX || index > frames->last_gap)
        frames->last_gap = index;
    if (index < frames->first_gap)
        frames->first_gap = index;
}

/* A gap is a long hole, or a correction that no hole explains. */
static void find_gaps(Frames *frames, const Evidence *evidence, int trusted_bits)
{
    int frame = frame_length(evidence->format), hole = 0;
    for (size_t index = 0, hole_start = 0; index < frames->list.count; index++) {
        const Frame *character = &frames->list.items[index];
        int erased = erased_in(evidence, character->at, frame);
        hole_start = hole ? hole_start : index;
        hole = erased ? hole + erased : 0;
        if (hole > trusted_bits || (character->lost && erased == 0))
            note_gap(frames, hole_start);
    }
}

Frames frames_find(const Evidence *evidence, long start)
{
    bool is_anchored = start >= 0;
    start = is_anchored ? start : end_of_leader(evidence);
    Frames frames = {.first_gap = SIZE_MAX, .last_gap = SIZE_MAX};
    if (start >= evidence_length(evidence))
        return frames;
    int frame = frame_length(evidence->format);
    uint8_t *lengths = alloc_zeroed(evidence_length(evidence) + frame + MOST_CORRECTION, 1);
    for (long at = choose_lengths(evidence, start, is_anchored, lengths); lengths[at];) {
        int change = lengths[at] - frame;
        at -= lengths[at];
        LIST_ADD(frames.list, (Frame){(int)(start + at), change != 0});
        frames.correction += change;
    }
    free(lengths);
    for (size_t low = 0, high = frames.list.count; low + 1 < high; low++, high--) {
        Frame held = frames.list.items[low];
        frames.list.items[low] = frames.list.items[high - 1];
        frames.list.items[high - 1] = held;
    }
    find_gaps(&frames, evidence, TRUSTED_HOLE_BITS);
    return frames;
}

long frames_bits(const Frames *frames, const Evidence *evidence, size_t index)
{
    if (index >= frames->list.count || frames->list.items[index].lost)
        return NOWHERE;
    return frames->list.items[index].at + frame_length(evidence->format) - 8;
}

double frames_time(const Frames *frames, const Evidence *evidence, size_t index)
{
    return evidence_time(evidence, index < frames->list.count ? frames->list.items[index].at
                                                              : evidence_length(evidence));
}

bool frames_resize_hole(Frames *frames, const Evidence *evidence, size_t before, long change)
{
    size_t longest = 0, place = 0, run = 0;
    for (size_t i = 0; i < before && i < frames->list.count; i++) {
        const Frame *character = &frames->list.items[i];
        run = character->lost || erased_in(evidence, character->at, 8) == 8 ? run + 1 : 0;
        if (run > longest) {
            longest = run;
            place = i + 1 - run;
        }
    }
    if (longest == 0 || (long)longest + change < 0)
        return false;
    Frame lost = {frames->list.items[place].at, true};
    size_t removed = change < 0 ? -change : 0, added = change > 0 ? change : 0;
    size_t rest = frames->list.count - place - removed;
    for (size_t i = 0; i < added; i++)
        LIST_ADD(frames->list, lost);
    Frame *hole = frames->list.items + place;
    memmove(hole + added, hole + removed, rest * sizeof *hole);
    for (size_t i = 0; i < added; i++)
        hole[i] = lost;
    frames->list.count -= removed;
    /* Unless a long hole takes the blame, any of the short ones may be the culprit. */
    bool was_long = longest * frame_length(evidence->format) > TRUSTED_HOLE_BITS;
    frames->first_gap = frames->last_gap = SIZE_MAX;
    find_gaps(frames, evidence, was_long ? TRUSTED_HOLE_BITS : 0);
    note_gap(frames, place);
    return true;
}
