/* Follows the location counter down the lines of a picture. */
#ifndef ASM_LISTING_PAGE_COUNT_H
#define ASM_LISTING_PAGE_COUNT_H

#include "asm/listing/scan/odds.h"
#include "asm/listing/scan/take.h"
#include "lib/base/number.h"

typedef struct CountedLine CountedLine;

struct CountedLine {
    DigitOdds digits[ADDRESS_DIGITS]; /* of its address */
    bool has_address;                 /* or at least the last two digits of one */
    int most;                         /* bytes that it may have */
    Cost size_costs[MOST_SCANNED_BYTES + 1];
    Cost other_cost; /* of supposing that it is no row */

    /* From counting. A line with no bytes has no place. */
    int32_t address;
    int size;
    Cost lead;                   /* of that place and size, over every other */
    CountedLine *before, *after; /* the rows that it joins up with; or NULL */
};

typedef LIST_OF(CountedLine *) CountedLines;

void lines_count(const CountedLines *lines);

/* The first digit is 0. */
static inline int address_digit(int32_t address, int index)
{
    return address >> 4 * (ADDRESS_DIGITS - 1 - index) & 0xF;
}

#endif
