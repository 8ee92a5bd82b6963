/* A reel prints each layer faintly on the next, an erase head leaves a trace of what was there, and
 * the other side leaks through. The receiver reads all of those. One that passes its checksum is a
 * record like any other, but a fragment of one is no loss. */
#include "lib/cassette/receiver/ghosts.h"

#include <math.h>

/* dB under a neighbour: 30, less what noise and the formats' own spectra make of a level. */
static const double ghost_depth = 28;

/* dB under a neighbour, past which a vague stretch is taken for the noise between records. */
static const double vague_depth = 12;

/* Seconds between two stretches of a kind that are told as one. */
static const double joining_time = 2;

enum { MOST_HELD = 32 };

static void hand_on(GhostFilter *filter, Record record)
{
    LIST_ADD(filter->landmarks, (Landmark){record.start_time, record.level});
    filter->handler(filter->context, record);
}

static void release(GhostFilter *filter, double next_level)
{
    for (Record *record = filter->held.items; record < LIST_END(filter->held); record++) {
        double beside = next_level;
        if (filter->landmarks.count > 0)
            beside = fmax(beside, LIST_END(filter->landmarks)[-1].level);
        for (const Record *later = record + 1; later < LIST_END(filter->held); later++)
            beside = fmax(beside, later->level);
        if (beside - record->level < ghost_depth) {
            hand_on(filter, *record);
            continue;
        }
        LIST_ADD(filter->stretches, (Stretch){.kind = STRETCH_GHOST,
                                              .span = {record->start_time, record->end_time},
                                              .channel = record->channel,
                                              .level = record->level,
                                              .depth = beside - record->level});
        record_free(record);
    }
    filter->held.count = 0;
}

void ghosts_take_record(GhostFilter *filter, Record record)
{
    /* Nothing is louder than full scale, so a louder fragment need not wait. */
    if (record_is_sound(&record) || record.level > -ghost_depth) {
        release(filter, record.level);
        hand_on(filter, record);
        return;
    }
    if (filter->held.count == MOST_HELD)
        release(filter, -INFINITY);
    LIST_ADD(filter->held, record);
}

static int compare_starts(const void *a, const void *b)
{
    double first = ((const Stretch *)a)->span.start, second = ((const Stretch *)b)->span.start;
    return first != second ? (first > second) - (first < second)
                           : ((const Stretch *)a)->channel - ((const Stretch *)b)->channel;
}

/* `next` is the first landmark after the stretch. */
static void judge_depth(const GhostFilter *filter, size_t next, Stretch *stretch)
{
    for (size_t i = next ? next - 1 : 0; i <= next && i < filter->landmarks.count; i++)
        stretch->depth = fmax(stretch->depth, filter->landmarks.items[i].level - stretch->level);
    if (stretch->depth >= ghost_depth)
        stretch->kind = STRETCH_GHOST;
}

/* Two channels may make different things of one sound, and then the graver holds. */
static bool join(Stretch *earlier, const Stretch *later, bool is_record_between)
{
    bool overlaps = later->span.start < earlier->span.end && later->channel != earlier->channel;
    bool follows = later->kind == earlier->kind && later->kind != STRETCH_UNREAD &&
                   !is_record_between && later->span.start < earlier->span.end + joining_time;
    if (!overlaps && !follows)
        return false;
    TimeSpan span = {earlier->span.start, fmax(earlier->span.end, later->span.end)};
    if (later->kind < earlier->kind)
        *earlier = *later;
    earlier->span = span;
    return true;
}

StretchList ghosts_finish(GhostFilter *filter)
{
    release(filter, -INFINITY);
    StretchList *stretches = &filter->stretches;
    LIST_SORT(*stretches, compare_starts);
    size_t kept = 0, next = 0, next_of_kept = 0;
    for (Stretch *stretch = stretches->items; stretch < LIST_END(*stretches); stretch++) {
        while (next < filter->landmarks.count &&
               filter->landmarks.items[next].time < stretch->span.start)
            next++;
        judge_depth(filter, next, stretch);
        if (stretch->is_vague && (filter->landmarks.count == 0 || stretch->depth > vague_depth))
            continue;
        if (kept == 0 || !join(&stretches->items[kept - 1], stretch, next > next_of_kept))
            stretches->items[kept++] = *stretch;
        next_of_kept = next;
    }
    stretches->count = kept;
    free(filter->held.items);
    free(filter->landmarks.items);
    return *stretches;
}
