/* Bytes as odds, and the one place where a checksum is allowed to vouch for them. */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_SOFT_BYTE_H
#define LIB_CASSETTE_RECEIVER_RECORDS_SOFT_BYTE_H

#include "lib/cassette/model/evidence.h"
#include "lib/cassette/model/record.h"

enum { LOW_NIBBLE, HIGH_NIBBLE };

typedef struct {
    float against[2][16]; /* nats against each value of each nibble; the likeliest has 0 */
    double time;
    int32_t at; /* the index of its first bit, or NOWHERE */
    bool repaired;
} SoftByte;

typedef LIST_OF(SoftByte) SoftBytes;

/* An index of NOWHERE stands for bits that were lost. */
enum { NOWHERE = -1000 };

SoftByte soft_byte_from_bits(const Evidence *evidence, long at);

/* From two characters of upper-case hex. */
SoftByte soft_byte_from_hex(const Evidence *evidence, long high_at, long low_at);

/* The nats against the character at `at` being any hex digit. */
float against_hex_digit(const Evidence *evidence, long at);

uint8_t soft_byte_value(const SoftByte *byte);

/* The odds of all its values together: from 1 if it is certain to 16 if it is unknown. */
double soft_nibble_choices(const float against[16]);

/* The odds of all other values together, against 1 for the likeliest. */
double soft_byte_doubt(const SoftByte *byte);

bool soft_byte_is_sure(const SoftByte *byte);

typedef enum { SUM_CONFIRMS, SUM_DISAGREES, SUM_LEAVES_DOUBT } SumVerdict;

/* Weighs every reading whose 16-bit sum agrees. If one far outweighs the rest, it makes all the
 * bytes certain, and marks as repaired those that it had to settle. */
SumVerdict settle_by_sum(SoftByte *bytes, size_t count, SoftByte *sum_low, SoftByte *sum_high);

/* Notes in a record where these bytes and their sum lie, so that copies can be held against them.
 */
void record_note_sum(Record *record, const SoftByte *bytes, size_t count, const SoftByte *sum_low,
                     const SoftByte *sum_high);

#endif
