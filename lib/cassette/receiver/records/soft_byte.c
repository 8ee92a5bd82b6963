#include "lib/cassette/receiver/records/soft_byte.h"

#include <math.h>

/* Nats past which a character is more likely spoilt in some way that the odds do not cover. It is
 * one and a half bits at MOST_LOG_ODDS. */
static const float spoilt_character = 45;

/* Odds of all other values under which a byte is unflagged: about e^-SURE_LOG_ODDS, for a few bits.
 */
static const double sure_doubt = 1e-3;

/* Nats. Nibbles are weighed apart, so an error across the two is paid for in each: at half its
 * odds, but never more than this much under them. An error is almost never twice this sure. Tuned.
 */
static const float split_discount = 2.5F;

/* Loaders ignore bit 7, and some writers set it. */
enum { CHARACTER_BITS = 7 };

static float least_of(const float *against)
{
    float least = against[0];
    for (int value = 1; value < 16; value++)
        least = against[value] < least ? against[value] : least;
    return least;
}

static void weigh_nibble(const Evidence *evidence, long at, float *against)
{
    against[0] = evidence_against(evidence, at, 0, 4);
    for (int bit = 0; bit < 4; bit++)
        for (int value = 0; value < 1 << bit; value++)
            against[value | 1 << bit] = against[value] - evidence_at(evidence, at + bit);
}

static void weigh_hex_digit(const Evidence *evidence, long at, float *against)
{
    float low[16];
    weigh_nibble(evidence, at, low);
    float digit = evidence_against(evidence, at + 4, '0' >> 4, CHARACTER_BITS - 4);
    float letter = evidence_against(evidence, at + 4, 'A' >> 4, CHARACTER_BITS - 4);
    for (int value = 0; value < 16; value++)
        against[value] = value < 10 ? digit + low[value] : letter + low[value - 9];
}

float against_hex_digit(const Evidence *evidence, long at)
{
    float against[16];
    weigh_hex_digit(evidence, at, against);
    return least_of(against);
}

static void count_from_likeliest(SoftByte *byte)
{
    for (int nibble = 0; nibble < 2; nibble++) {
        float *against = byte->against[nibble];
        for (int value = 0; value < 16; value++)
            against[value] = against[value] < spoilt_character ? against[value] : spoilt_character;
        float least = least_of(against);
        for (int value = 0; value < 16; value++)
            against[value] -= least;
    }
}

/* `costs` are the nats against each bit's being wrong. Two neighbours can be wrong by one error. */
static void weigh_nibble_in_pairs(const float *costs, unsigned heard, float *against)
{
    float by_errors[16] = {0};
    for (unsigned bit = 0; bit < 4; bit++)
        for (unsigned lower = 0; lower < 1U << bit; lower++) {
            unsigned neighbour = 1U << bit >> 1;
            float cost = by_errors[lower] + costs[bit];
            if (lower & neighbour)
                cost =
                    fminf(cost, by_errors[lower ^ neighbour] + fmaxf(costs[bit], costs[bit - 1]));
            by_errors[lower | 1U << bit] = cost;
        }
    for (unsigned errors = 0; errors < 16; errors++)
        against[heard ^ errors] = by_errors[errors];
}

/* A SYM's errors take two bits in a row. */
static void weigh_sym_byte(const Evidence *evidence, long at, SoftByte *byte)
{
    float costs[8], weakest = 0;
    unsigned heard = evidence_value(evidence, at, 8, &weakest);
    for (int bit = 0; bit < 8; bit++)
        costs[bit] = fabsf(evidence_at(evidence, at + bit));
    /* A start bit that was heard as a 1 has a wrong neighbour. */
    costs[0] = fmaxf(costs[0] - fmaxf(evidence_at(evidence, at - 1), 0), 0);
    costs[7] = fmaxf(costs[7] - fmaxf(evidence_at(evidence, at + 8), 0), 0);
    float across = fmaxf(costs[3], costs[4]), share = fmaxf(across / 2, across - split_discount);
    costs[3] = fminf(costs[3], share);
    costs[4] = fminf(costs[4], share);
    weigh_nibble_in_pairs(costs, heard & 15, byte->against[LOW_NIBBLE]);
    weigh_nibble_in_pairs(costs + 4, heard >> 4, byte->against[HIGH_NIBBLE]);
}

SoftByte soft_byte_from_bits(const Evidence *evidence, long at)
{
    SoftByte byte = {.time = evidence_time(evidence, at), .at = (int32_t)at};
    if (evidence->format == FORMAT_SYM) {
        weigh_sym_byte(evidence, at, &byte);
    } else {
        weigh_nibble(evidence, at, byte.against[LOW_NIBBLE]);
        weigh_nibble(evidence, at + 4, byte.against[HIGH_NIBBLE]);
    }
    count_from_likeliest(&byte);
    return byte;
}

SoftByte soft_byte_from_hex(const Evidence *evidence, long high_at, long low_at)
{
    SoftByte byte = {.time = evidence_time(evidence, high_at), .at = (int32_t)high_at};
    weigh_hex_digit(evidence, high_at, byte.against[HIGH_NIBBLE]);
    weigh_hex_digit(evidence, low_at, byte.against[LOW_NIBBLE]);
    count_from_likeliest(&byte);
    return byte;
}

static int likeliest(const float *against)
{
    int best = 0;
    for (int value = 1; value < 16; value++)
        best = against[value] < against[best] ? value : best;
    return best;
}

uint8_t soft_byte_value(const SoftByte *byte)
{
    return likeliest(byte->against[HIGH_NIBBLE]) << 4 | likeliest(byte->against[LOW_NIBBLE]);
}

double soft_nibble_choices(const float against[16])
{
    double odds = 0;
    for (int value = 0; value < 16; value++)
        if (against[value] < MOST_LOG_ODDS)
            odds += expf(-against[value]);
    return odds;
}

double soft_byte_doubt(const SoftByte *byte)
{
    return soft_nibble_choices(byte->against[LOW_NIBBLE]) *
               soft_nibble_choices(byte->against[HIGH_NIBBLE]) -
           1;
}

bool soft_byte_is_sure(const SoftByte *byte)
{
    return soft_byte_doubt(byte) < sure_doubt;
}

void record_note_sum(Record *record, const SoftByte *bytes, size_t count, const SoftByte *sum_low,
                     const SoftByte *sum_high)
{
    for (size_t i = 0; i < count + 2; i++) {
        const SoftByte *byte = i < count ? &bytes[i] : i == count ? sum_low : sum_high;
        LIST_ADD(record->summed, (SummedByte){byte->at, soft_byte_value(byte), i >= count});
    }
}
