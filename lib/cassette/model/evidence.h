/* The soft bits of one record, before they are taken as characters. */
#ifndef LIB_CASSETTE_MODEL_EVIDENCE_H
#define LIB_CASSETTE_MODEL_EVIDENCE_H

#include "lib/base/alloc.h"
#include "lib/cassette/model/format.h"

#include <stdint.h>

/* Log-odds, in nats: the most that one bit may claim, and the least that counts as sure, which is
 * about 3000 to 1. Tuned. The third is for a bit that was heard but says nothing: 0 is a hole. */
#define MOST_LOG_ODDS 30.0F
#define SURE_LOG_ODDS 8.0F
#define LEAST_LOG_ODDS 1e-3F

/* Seconds. A float would lose the bit clock within minutes; these ticks reach 2 hours 23 minutes,
 * which is more than all of memory takes at KIM 1x. */
#define TICK_TIME 8e-6

typedef struct {
    signed ticks : 31;       /* after the evidence's origin */
    unsigned is_at_step : 1; /* the bit clock jumps here, so bits may be missing or too many */
    float log_odds; /* above 0 for a 1. Exactly 0 in a hole, whose length is only an estimate */
} SoftBit;

typedef struct {
    TapeFormat format;
    double origin;
    double leader_time;   /* after the origin, since stray bits may come first */
    bool count_is_unsure; /* a hole was bridged, and nothing confirms its length */
    LIST_OF(SoftBit) bits;
    uint8_t *packed; /* if set, it stands for bits.items, with 2 bits for each */
} Evidence;

void evidence_free(Evidence *evidence);
size_t evidence_size(const Evidence *evidence);

/* `time` is in the recording. */
void evidence_add(Evidence *evidence, double time, float log_odds);

/* Keeps only the sure bits' values, which is enough to recognise a copy. */
void evidence_pack(Evidence *evidence);
void evidence_unpack(Evidence *evidence);

/* A bit that a hole cuts short can pass for the other one, as half of a SYM's 1 does for a 0, and
 * can draw its neighbours out of step. So this limits the odds of the bits beside each hole. */
void evidence_doubt_hole_edges(Evidence *evidence);

/* 0 past either end. */
static inline float evidence_at(const Evidence *evidence, long index)
{
    return index >= 0 && (size_t)index < evidence->bits.count ? evidence->bits.items[index].log_odds
                                                              : 0;
}

static inline bool evidence_steps_at(const Evidence *evidence, long index)
{
    return index >= 0 && (size_t)index < evidence->bits.count &&
           evidence->bits.items[index].is_at_step;
}

static inline long evidence_length(const Evidence *evidence)
{
    return (long)evidence->bits.count;
}

/* In the recording. Past either end, that of the end. */
double evidence_time(const Evidence *evidence, long index);

/* The nats against `count` bits from `at` being those of `pattern`, the lowest first. */
float evidence_against(const Evidence *evidence, long at, unsigned pattern, int count);

/* The likeliest value of `count` bits, and the least log-odds among them. */
unsigned evidence_value(const Evidence *evidence, long at, int count, float *weakest);

/* Whether the frame at `at` is mostly heard and can be this character. */
bool evidence_shows(const Evidence *evidence, long at, unsigned character);

/* Whether a leader and its start mark end just before `at`. */
bool evidence_starts_at(const Evidence *evidence, long at);

/* The first such place from `from` on, or -1. */
long evidence_find_start(const Evidence *evidence, long from);

/* Whether the first `count` bits hold more than leader, noise or a steady note. */
bool evidence_has_content(const Evidence *evidence, long count);

#endif
