/* The rows of all takes that stand for one instruction, or one row of data. */
#ifndef ASM_LISTING_RECOVERY_ITEM_H
#define ASM_LISTING_RECOVERY_ITEM_H

#include "asm/listing/scan/take.h"

enum { MOST_TAKES = 8, PAGE_COUNT = 256 };

typedef struct {
    const ScanRow *rows[MOST_TAKES]; /* the most trusted first */
    int count;
    int32_t address;
    int size;
    const Opcode *opcode; /* NULL for data */
    bool is_firm;
    bool is_opcode_confirmed;
    int16_t bytes[MOST_SCANNED_BYTES];
    const ScanRow *rival; /* one that claims its place for other bytes */

    /* If its first row is pictured. It may be only a part of that row. */
    const DigitOdds *digits;
    uint8_t runners_up[MOST_SCANNED_BYTES];
} Item;

typedef LIST_OF(Take *) Takes;

typedef struct {
    LIST_OF(Item) list; /* by address */
    const Item **starting_at;
    const ScanRow **echoes; /* by address, a second pictured row that prints it, as a dump may */
    Cost page_costs[PAGE_COUNT]; /* of an operand in a page, by how little the program uses it */
} Items;

/* Fills an empty one from takes that have been placed, and decides each opcode. */
void items_gather(Items *items, const Takes *takes);
void items_free(Items *items);

/* The most trusted of its rows that is from a text, if any is; or else the picture's. */
static inline const ScanRow *item_text_row(const Item *item)
{
    return item->rows[item->rows[0]->pictured && item->count > 1];
}

/* For an instruction whose first byte may have changed. It may then be data. */
void item_renew_opcode(Item *item);

/* Whether, with these bytes, the instruction would go into the middle of another. */
bool item_strays(const Item *item, const Items *items, const int16_t *bytes);

/* Of all its rows' digits, for these bytes. */
Cost item_bytes_cost(const Item *item, const int16_t *bytes);

/* What a row's digits look like, with the item's opcode. Some may be UNKNOWN. */
void item_read_row(const Item *item, const ScanRow *row, int16_t *bytes);

/* Whether a row prints this byte, if need be in characters that are no other digit. */
bool item_prints(const Item *item, int index, int byte);

/* Between an operand's value and the bytes after the opcode. Either may be UNKNOWN. */
int32_t item_operand(const Item *item, const int16_t *bytes);
bool item_encode(const Item *item, int32_t operand, int16_t *bytes);

#endif
