/* What a picture of a page says of a row: not text, but odds for each digit. */
#ifndef ASM_LISTING_SCAN_ODDS_H
#define ASM_LISTING_SCAN_ODDS_H

#include "asm/listing/scan/channel.h"
#include "lib/base/buffer.h"

/* By which a reading must beat every other. */
enum { COST_SURE = 50 };

/* Of each value, beyond the likeliest. All are 0 for a digit that says nothing. */
typedef struct {
    uint8_t costs[HEX_DIGITS];
} DigitOdds;

/* A row as a PNG, in a scratch file. Any row may come into doubt, and memory would not hold all. */
typedef struct {
    FILE *file; /* NULL if there is none */
    int64_t offset;
    size_t size;
} Cutting;

typedef struct {
    const char *name; /* of its file */
    uint32_t page;    /* or 0 if that has only one */
    DigitOdds *digits;
    Cutting cutting;
    const char *fault; /* why it stands for a page that is not read; or NULL */
} PicturedRow;

static inline int odds_best(const DigitOdds *odds)
{
    int best = 0;
    for (int digit = 1; digit < HEX_DIGITS; digit++)
        best = odds->costs[digit] < odds->costs[best] ? digit : best;
    return best;
}

/* By how much this digit beats every other. It is negative if it does not. */
static inline Cost odds_lead(const DigitOdds *odds, int digit)
{
    Cost least = COST_NEVER;
    for (int other = 0; other < HEX_DIGITS; other++)
        least = other == digit ? least : cheaper(least, odds->costs[other]);
    return least - odds->costs[digit];
}

static inline Cost odds_byte_cost(const DigitOdds pair[2], int byte)
{
    return pair[0].costs[byte >> 4] + pair[1].costs[byte & 0xF];
}

/* Any of them may be negative, for whichever value fits best. */
static inline Cost odds_bytes_cost(const DigitOdds *digits, const int16_t *bytes, int size)
{
    Cost cost = 0;
    for (int i = 0; i < size; i++)
        cost += bytes[i] < 0 ? 0 : odds_byte_cost(digits + 2 * i, bytes[i]);
    return cost;
}

static inline int odds_best_byte(const DigitOdds pair[2])
{
    return odds_best(&pair[0]) << 4 | odds_best(&pair[1]);
}

#endif
