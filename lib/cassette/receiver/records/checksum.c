/* A plain sum is a weak check. Two errors cancel easily, and among enough doubtful bits some choice
 * always fits. So a fit proves nothing, even with no repair: what counts is the odds of all the
 * other readings that fit as well.
 *
 * Those odds are totalled exactly over the weak nibbles, by the distance that they move the sum.
 * The strong nibbles, and faults that no odds foresee, are added as single errors. That last term
 * also limits how far a repair may go against the evidence. */
#include "lib/cassette/receiver/records/soft_byte.h"

#include <math.h>
#include <string.h>

/* Odds of all other readings against the accepted one. A policy: see ksa65-recovery(7). */
static const double most_doubt = 1e-4;

/* Readings that the weak nibbles may allow. Well under the 256 of a byte that is wholly unknown,
 * with which the sum would fit anything and check nothing. */
static const double most_choices = 40;

/* Odds of a fault that the bits' odds do not foresee, for each record and each byte. Tuned. */
static const double unforeseen_per_record = 2e-5;
static const double unforeseen_per_byte = 3e-8;

/* Nats. A nibble with a rival nearer than the first is searched exactly, and a rival beyond the
 * second is dropped: e^-14 is a hundredth of most_doubt, and e^-40 is lost in a double. */
static const float weak_log_odds = 14;
static const float negligible_log_odds = 40;

/* Odds of a shift of the sum that is too unlikely to count, being under e^-negligible_log_odds. */
static const double negligible_odds = 1e-20;

/* Odds of the best fit under which the sum is called wrong, not doubtful. It words a refusal only.
 */
static const double hopeless_odds = 1e-5;

/* Nats by which a value must have led, or else the sum is said to have repaired it. Tuned. */
static const float settled_log_odds = 2;

enum { REACH = 1023, SHIFTS = 2 * REACH + 1, SINGLE_REACH = 255, MOST_WEAK = 500 };

typedef struct {
    SoftByte *byte;
    int nibble, likeliest;
    uint8_t choices[SHIFTS]; /* its value in the best reading that has each shift */
} WeakNibble;

/* Odds are relative to the likeliest reading, and indexed by REACH + the shift of the sum. */
typedef struct {
    double total[SHIFTS], best[SHIFTS];
    double singles[2 * SINGLE_REACH + 1], single_total;
    unsigned sum;
    LIST_OF(WeakNibble) weak;
} Readings;

static int shift_of(int nibble, int value, int likeliest)
{
    return (value - likeliest) * (nibble == HIGH_NIBBLE ? 16 : 1);
}

static void add_weak_nibble(Readings *readings, SoftByte *byte, int nibble, int likeliest)
{
    LIST_ADD(readings->weak, (WeakNibble){.byte = byte, .nibble = nibble, .likeliest = likeliest});
    uint8_t *choices = readings->weak.items[readings->weak.count - 1].choices;
    double total[SHIFTS] = {0}, best[SHIFTS] = {0};
    for (int value = 0; value < 16; value++) {
        if (byte->against[nibble][value] >= negligible_log_odds)
            continue;
        double odds = exp(-(double)byte->against[nibble][value]);
        int shift = shift_of(nibble, value, likeliest);
        for (int to = shift > 0 ? shift : 0; to < SHIFTS && to - shift < SHIFTS; to++) {
            total[to] += odds * readings->total[to - shift];
            if (odds * readings->best[to - shift] > best[to]) {
                best[to] = odds * readings->best[to - shift];
                choices[to] = value;
            }
        }
    }
    memcpy(readings->total, total, sizeof total);
    memcpy(readings->best, best, sizeof best);
}

static void add_strong_nibble(Readings *readings, const float *against, int nibble, int likeliest)
{
    for (int value = 0; value < 16; value++)
        if (value != likeliest && against[value] < negligible_log_odds) {
            double odds = expf(-against[value]);
            readings->singles[SINGLE_REACH + shift_of(nibble, value, likeliest)] += odds;
            readings->single_total += odds;
        }
}

static bool gather(Readings *readings, SoftByte *bytes, size_t count, const SoftByte *sum_low,
                   const SoftByte *sum_high)
{
    double choices = (1 + soft_byte_doubt(sum_low)) * (1 + soft_byte_doubt(sum_high));
    readings->total[REACH] = readings->best[REACH] = 1;
    for (SoftByte *byte = bytes; byte < bytes + count; byte++) {
        int value = soft_byte_value(byte);
        readings->sum += value;
        for (int nibble = 0; nibble < 2; nibble++) {
            int likeliest = value >> 4 * nibble & 15, rivals = 0;
            for (int other = 0; other < 16; other++)
                rivals += other != likeliest && byte->against[nibble][other] < weak_log_odds;
            choices *= rivals ? soft_nibble_choices(byte->against[nibble]) : 1;
            if (rivals == 0)
                add_strong_nibble(readings, byte->against[nibble], nibble, likeliest);
            else if (readings->weak.count < MOST_WEAK && choices < most_choices)
                add_weak_nibble(readings, byte, nibble, likeliest);
            else
                return false;
        }
    }
    double unforeseen = unforeseen_per_record + unforeseen_per_byte * count;
    for (int shift = -SINGLE_REACH; shift <= SINGLE_REACH; shift++)
        if (shift != 0)
            readings->singles[SINGLE_REACH + shift] += unforeseen / SINGLE_REACH;
    return choices < most_choices;
}

static double odds_of_sum(const SoftByte *low, const SoftByte *high, unsigned sum)
{
    return exp(-(double)(low->against[LOW_NIBBLE][sum & 15] +
                         low->against[HIGH_NIBBLE][sum >> 4 & 15] +
                         high->against[LOW_NIBBLE][sum >> 8 & 15] +
                         high->against[HIGH_NIBBLE][sum >> 12 & 15]));
}

static void make_certain(SoftByte *byte, int nibble, int value)
{
    const float *against = byte->against[nibble];
    for (int other = 0; other < 16; other++)
        byte->repaired |= other != value && against[other] < against[value] + settled_log_odds;
    for (int other = 0; other < 16; other++)
        byte->against[nibble][other] = other == value ? 0 : 2 * negligible_log_odds;
}

static void make_byte_certain(SoftByte *byte, unsigned value)
{
    make_certain(byte, LOW_NIBBLE, value & 15);
    make_certain(byte, HIGH_NIBBLE, value >> 4 & 15);
}

static SumVerdict judge(const Readings *readings, const SoftByte *low, const SoftByte *high,
                        int *chosen)
{
    double sum_odds[SHIFTS + 2 * SINGLE_REACH], *fitting = sum_odds + SINGLE_REACH;
    for (int at = -SINGLE_REACH; at < SHIFTS + SINGLE_REACH; at++)
        fitting[at] = odds_of_sum(low, high, readings->sum + at - REACH);
    double best = 0, all = 0, unchecked = 0;
    for (int at = 0; at < SHIFTS; at++) {
        if (readings->total[at] < negligible_odds)
            continue;
        double fit = fitting[at];
        for (int shift = -SINGLE_REACH; shift <= SINGLE_REACH; shift++)
            fit += readings->singles[SINGLE_REACH + shift] * fitting[at + shift];
        all += readings->total[at] * fit;
        unchecked += readings->total[at];
        if (readings->best[at] * fitting[at] > best) {
            best = readings->best[at] * fitting[at];
            *chosen = at;
        }
    }
    /* Two strong nibbles wrong at once, as if they always cancelled; and a sum wrong by far. */
    all += unchecked * (readings->single_total * readings->single_total / 2 +
                        unforeseen_per_record / SINGLE_REACH);
    if (all - best < most_doubt * best)
        return SUM_CONFIRMS;
    return best < hopeless_odds ? SUM_DISAGREES : SUM_LEAVES_DOUBT;
}

SumVerdict settle_by_sum(SoftByte *bytes, size_t count, SoftByte *sum_low, SoftByte *sum_high)
{
    Readings *readings = alloc_zeroed(1, sizeof *readings);
    int at = REACH;
    SumVerdict verdict = gather(readings, bytes, count, sum_low, sum_high)
                             ? judge(readings, sum_low, sum_high, &at)
                             : SUM_LEAVES_DOUBT;
    if (verdict == SUM_CONFIRMS) {
        make_byte_certain(sum_low, readings->sum + at - REACH);
        make_byte_certain(sum_high, (readings->sum + at - REACH) >> 8);
        for (size_t i = readings->weak.count; i-- > 0;) {
            const WeakNibble *weak = &readings->weak.items[i];
            make_certain(weak->byte, weak->nibble, weak->choices[at]);
            at -= shift_of(weak->nibble, weak->choices[at], weak->likeliest);
        }
        for (size_t i = 0; i < count; i++)
            make_byte_certain(&bytes[i], soft_byte_value(&bytes[i]));
    }
    free(readings->weak.items);
    free(readings);
    return verdict;
}
