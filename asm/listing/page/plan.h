/* Which cells of a column hold its addresses and its bytes. */
#ifndef ASM_LISTING_PAGE_PLAN_H
#define ASM_LISTING_PAGE_PLAN_H

#include "asm/listing/page/grid.h"

/* Of a glyph's height, the share that must have ink for a cell to hold more than a speck. */
#define TALL_ENOUGH 0.55F

/* The cells of the first digit of each byte: the address's two, and then the row's. */
typedef struct {
    int page, offset, bytes[MOST_SCANNED_BYTES];
    int count;
    int usual; /* how many bytes most lines have */
    bool has_checksums;
} CellPlan;

/* Finds the address and the first byte, if the stack's lines have the shape of rows. The address
 * may end in a mark, such as a colon, that is as tall as a digit; `has_mark` supposes so. */
bool plan_start(const Ink *ink, const WordStack *stack, const CellGrid *grid, bool has_mark,
                CellPlan *plan);

/* Finds the other bytes, and fits the grid to them. */
void plan_finish(const Ink *ink, const WordStack *stack, CellGrid *grid, CellPlan *plan);

static inline bool plan_is_packed(const CellPlan *plan)
{
    return plan->bytes[1] == plan->bytes[0] + 2;
}

#endif
