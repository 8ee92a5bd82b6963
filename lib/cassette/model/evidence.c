#include "lib/cassette/model/evidence.h"

#include <math.h>

/* Frames' worth of sure, agreeing bits: for a start mark alone, for it and three SYN together, and
 * more for each SYN that is spoilt. Tuned. */
static const float least_mark_support = 0.5F;
static const float least_start_support = 1.8F;
static const float support_per_spoilt = 0.7F;

enum { PACKED_SURE = 2, PACKED_ONE = 1 };

void evidence_free(Evidence *evidence)
{
    if (evidence) {
        free(evidence->bits.items);
        free(evidence->packed);
    }
    free(evidence);
}

size_t evidence_size(const Evidence *evidence)
{
    return evidence->packed ? evidence->bits.count / 4 : evidence->bits.count * sizeof(SoftBit);
}

void evidence_add(Evidence *evidence, double time, float log_odds)
{
    enum { MOST_TICKS = (1 << 30) - 1 };
    double ticks = (time - evidence->origin) / TICK_TIME + 0.5;
    ticks = ticks > MOST_TICKS ? MOST_TICKS : ticks < -MOST_TICKS ? -MOST_TICKS : ticks;
    LIST_ADD(evidence->bits, (SoftBit){.ticks = (int)ticks, .log_odds = log_odds});
}

void evidence_pack(Evidence *evidence)
{
    evidence->packed = alloc_zeroed(evidence->bits.count / 4 + 1, 1);
    for (size_t i = 0; i < evidence->bits.count; i++) {
        float log_odds = evidence->bits.items[i].log_odds;
        if (fabsf(log_odds) >= SURE_LOG_ODDS)
            evidence->packed[i / 4] |= (PACKED_SURE | (log_odds > 0)) << i % 4 * 2;
    }
    free(evidence->bits.items);
    evidence->bits.items = NULL;
    evidence->bits.capacity = 0;
}

void evidence_unpack(Evidence *evidence)
{
    evidence->bits.items = alloc_zeroed(evidence->bits.count, sizeof(SoftBit));
    evidence->bits.capacity = evidence->bits.count;
    for (size_t i = 0; i < evidence->bits.count; i++) {
        unsigned code = evidence->packed[i / 4] >> i % 4 * 2;
        if (code & PACKED_SURE)
            evidence->bits.items[i].log_odds = code & PACKED_ONE ? MOST_LOG_ODDS : -MOST_LOG_ODDS;
    }
    free(evidence->packed);
    evidence->packed = NULL;
}

static float limited(float log_odds, float most)
{
    return log_odds < -most ? -most : log_odds > most ? most : log_odds;
}

/* A dropout may be too short to open a hole, and leave only a run of bits that say little. */
static bool is_in_weak_run(const SoftBit *bits, size_t count, size_t at)
{
    enum { RUN = 3 };
    static const float weak = 5; /* nats. Tuned */
    size_t first = at, end = at;
    while (end < count && end - at < RUN && fabsf(bits[end].log_odds) < weak)
        end++;
    while (end > at && first > 0 && at - first < RUN && fabsf(bits[first - 1].log_odds) < weak)
        first--;
    return end - first >= RUN;
}

void evidence_doubt_hole_edges(Evidence *evidence)
{
    /* Nats, from the nearest bit outwards: two are never sure, and the rest never firm. Tuned. */
    static const float most_by_distance[] = {4, 7.5F, 11, 11, 11};
    SoftBit *bits = evidence->bits.items;
    bool *is_lost = alloc_zeroed(evidence->bits.count, sizeof *is_lost);
    for (size_t at = 0; at < evidence->bits.count; at++)
        is_lost[at] = bits[at].log_odds == 0 || is_in_weak_run(bits, evidence->bits.count, at);
    for (size_t hole = 0; hole < evidence->bits.count; hole++)
        for (size_t i = 0; is_lost[hole] && i < COUNT_OF(most_by_distance); i++) {
            float most = most_by_distance[i];
            if (hole > i)
                bits[hole - i - 1].log_odds = limited(bits[hole - i - 1].log_odds, most);
            if (hole + i + 1 < evidence->bits.count)
                bits[hole + i + 1].log_odds = limited(bits[hole + i + 1].log_odds, most);
        }
    free(is_lost);
}

double evidence_time(const Evidence *evidence, long index)
{
    long last = evidence_length(evidence) - 1;
    if (last < 0)
        return evidence->origin;
    index = index < 0 ? 0 : index > last ? last : index;
    return evidence->origin + TICK_TIME * evidence->bits.items[index].ticks;
}

float evidence_against(const Evidence *evidence, long at, unsigned pattern, int count)
{
    float total = 0;
    for (int i = 0; i < count; i++) {
        float against = evidence_at(evidence, at + i) * (pattern >> i & 1 ? -1.0F : 1.0F);
        total += against > 0 ? against : 0;
    }
    return total;
}

unsigned evidence_value(const Evidence *evidence, long at, int count, float *weakest)
{
    unsigned value = 0;
    *weakest = INFINITY;
    for (int i = 0; i < count; i++) {
        float log_odds = evidence_at(evidence, at + i);
        value |= (unsigned)(log_odds > 0) << i;
        if (fabsf(log_odds) < *weakest)
            *weakest = fabsf(log_odds);
    }
    return value;
}

static bool allows(const Evidence *evidence, long at, unsigned character)
{
    TapeFormat format = evidence->format;
    return evidence_against(evidence, at, frame_of(format, character), frame_length(format)) <
           SURE_LOG_ODDS;
}

bool evidence_shows(const Evidence *evidence, long at, unsigned character)
{
    if (!allows(evidence, at, character))
        return false;
    unsigned pattern = frame_of(evidence->format, character);
    int length = frame_length(evidence->format), agreeing = 0;
    for (int i = 0; i < length; i++)
        agreeing += evidence_at(evidence, at + i) * (pattern >> i & 1 ? 1.0F : -1.0F) > 1;
    return agreeing >= length - 1;
}

/* Up to 1, for a frame all of whose bits are sure and agree. */
static float support_for(const Evidence *evidence, long at, unsigned character)
{
    unsigned pattern = frame_of(evidence->format, character);
    int length = frame_length(evidence->format);
    float support = 0;
    for (int i = 0; i < length; i++)
        support +=
            fminf(evidence_at(evidence, at + i) * (pattern >> i & 1 ? 1.0F : -1.0F), SURE_LOG_ODDS);
    return support / (SURE_LOG_ODDS * length);
}

bool evidence_starts_at(const Evidence *evidence, long at)
{
    int frame = frame_length(evidence->format);
    unsigned mark = evidence->format == FORMAT_AIM ? MARK_BLOCK : MARK_START;
    if (!allows(evidence, at - frame, mark) || allows(evidence, at - frame, MARK_SYN))
        return false;
    float support = support_for(evidence, at - frame, mark);
    /* A SYM's ID can be the same byte as the mark that it follows. */
    if (support < least_mark_support || support_for(evidence, at - 2 * frame, mark) >
                                            support_for(evidence, at - 2 * frame, MARK_SYN))
        return false;
    /* One of the last three SYN may be spoilt, or two of them lost. */
    int spoilt = 0;
    for (int back = 2; back <= 4; back++)
        if (allows(evidence, at - back * frame, MARK_SYN))
            support += support_for(evidence, at - back * frame, MARK_SYN);
        else
            spoilt++;
    return support > least_start_support + spoilt * support_per_spoilt;
}

long evidence_find_start(const Evidence *evidence, long from)
{
    for (long at = from; at <= evidence_length(evidence); at++)
        if (evidence_starts_at(evidence, at))
            return at;
    return -1;
}

bool evidence_has_content(const Evidence *evidence, long count)
{
    enum { WINDOW = 12, ENOUGH_VARIETY = 64 };
    bool seen[1 << WINDOW] = {false};
    unsigned window = 0;
    int sure_run = 0, variety = 0;
    for (long at = 0; at < count && variety < ENOUGH_VARIETY; at++) {
        float log_odds = evidence_at(evidence, at);
        window = (window << 1 | (log_odds > 0)) % (1U << WINDOW);
        sure_run = fabsf(log_odds) >= SURE_LOG_ODDS ? sure_run + 1 : 0;
        if (sure_run >= WINDOW) {
            variety += !seen[window];
            seen[window] = true;
        }
    }
    return variety >= ENOUGH_VARIETY;
}
