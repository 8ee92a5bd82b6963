/* Versions of a program share nearly every bit, so agreement proves little. What proves a copy is
 * that the reading rules the other versions out. A version with one byte changed has another sum
 * too, so each is weighed on that byte and the sum together. Either can rule it out alone: a hole
 * in the data is forgiven where the sum was heard, and a lost sum where all the data was.
 *
 * Changes that cancel in the sum cannot be ruled out inside a hole. They count only where the
 * reading speaks for both of them. */
#include "lib/cassette/receiver/takes/pairing.h"

#include "lib/cassette/receiver/records/soft_byte.h"

#include <math.h>

/* Odds against the sound record's own bytes: of all versions with one byte changed, under which a
 * reading is a copy; and of any one version, over which it is in doubt, and is no copy. A policy.
 */
static const double most_rivals = 0.2;
static const double suspect_odds = 1e3;
static const double convincing_odds = 1e9;

enum { MOST_CHANGE = 255, CHANGES = 2 * MOST_CHANGE + 1 };

/* For each change of one byte's value: the odds of all the bytes with it, and of the likeliest. */
typedef struct {
    double total[CHANGES], best[CHANGES];
    const SummedByte *likeliest[CHANGES];
} Changes;

typedef struct {
    double rivals, best;
    bool has_other_byte; /* heard surely, which a misheard sum must not outweigh */
} KinshipVerdict;

static void weigh_values(const Evidence *heard, const SummedByte *known, double odds[256])
{
    SoftByte byte = format_kim_speed(heard->format)
                        ? soft_byte_from_hex(heard, known->at, known->at + 8)
                        : soft_byte_from_bits(heard, known->at);
    double nibbles[2][16];
    for (int nibble = 0; nibble < 2; nibble++)
        for (int value = 0; value < 16; value++)
            nibbles[nibble][value] =
                exp((double)byte.against[nibble][known->value >> 4 * nibble & 15] -
                    byte.against[nibble][value]);
    for (int value = 0; value < 256; value++)
        odds[value] = nibbles[LOW_NIBBLE][value & 15] * nibbles[HIGH_NIBBLE][value >> 4];
}

static void add_byte(Changes *changes, const Evidence *heard, const SummedByte *known)
{
    double odds[256];
    weigh_values(heard, known, odds);
    for (int value = 0; value < 256; value++) {
        int change = MOST_CHANGE + value - known->value;
        changes->total[change] += odds[value];
        if (odds[value] > changes->best[change]) {
            changes->best[change] = odds[value];
            changes->likeliest[change] = known;
        }
    }
}

static void weigh_sum(const Changes *changes, const Evidence *heard, const SummedByte sum[2],
                      KinshipVerdict *verdict)
{
    double low[256], high[256];
    weigh_values(heard, &sum[0], low);
    weigh_values(heard, &sum[1], high);
    for (int change = 0; change < CHANGES; change++) {
        if (change == MOST_CHANGE)
            continue;
        unsigned other = (unsigned)(sum[0].value + (sum[1].value << 8) + change - MOST_CHANGE);
        double sum_odds = low[other & 0xFF] * high[other >> 8 & 0xFF];
        verdict->rivals += changes->total[change] * sum_odds;
        verdict->best = fmax(verdict->best, changes->best[change] * sum_odds);
        verdict->has_other_byte |= changes->best[change] > expf(SURE_LOG_ODDS);
        int opposite = CHANGES - 1 - change;
        double weaker = fmin(changes->best[change], changes->best[opposite]);
        if (changes->likeliest[change] != changes->likeliest[opposite])
            verdict->best = fmax(verdict->best, weaker * weaker);
    }
}

Kinship kinship_of(const Record *sound, const Evidence *heard)
{
    KinshipVerdict verdict = {0};
    Changes changes = {0};
    for (const SummedByte *byte = sound->summed.items; byte < LIST_END(sound->summed); byte++) {
        if (!byte->is_sum) {
            add_byte(&changes, heard, byte);
            continue;
        }
        weigh_sum(&changes, heard, byte++, &verdict);
        changes = (Changes){0};
    }
    if (verdict.best > convincing_odds)
        return KIN_OTHER;
    bool is_proven =
        verdict.rivals < most_rivals && verdict.best < suspect_odds && !verdict.has_other_byte;
    return is_proven ? KIN_COPY : KIN_UNPROVEN;
}
