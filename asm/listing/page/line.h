/* One line of a column. Its glyphs are numbered through the address and then the bytes. */
#ifndef ASM_LISTING_PAGE_LINE_H
#define ASM_LISTING_PAGE_LINE_H

#include "asm/listing/page/column.h"

enum {
    COST_SLIGHT = 12, /* by which odds begin to mean something */
    COST_DATA = 25,   /* of a short row that is no instruction */
};

ColumnLine line_cut(const Ink *ink, const PictureColumn *column, GridLine start,
                    const PlainShapes *shapes);
void line_free_print(ColumnLine *line);

/* Fills in what counting needs, from the last reading of its glyphs. */
void line_price(const PictureColumn *column, ColumnLine *line);

/* Whether there is a glyph in the blank after this byte. */
bool line_has_filled_gap(const CellPlan *plan, const ColumnLine *line, int byte);
bool line_has_byte_shape(const CellPlan *plan, const ColumnLine *line, int byte);

/* Whether it prints an address and no bytes, as an origin or a comment may. */
static inline bool line_is_bare_address(const ColumnLine *line)
{
    return line->count.size_costs[0] < 0;
}

DigitOdds line_odds(const ColumnLine *line, int glyph);

/* From 1 for a glyph that is as like a digit as most, to 0 for a blank or what is like none. */
float line_goodness(const ColumnLine *line, int index);

/* Whether two lines are no further apart than so many lines of single spacing may be. */
bool lines_are_near(const PictureColumn *column, const ColumnLine *one, const ColumnLine *other,
                    int lines);

/* The likeliest opcode that has so many bytes, and what it costs. */
int likeliest_opcode(const Repertoire *repertoire, const DigitOdds pair[2], int size, Cost *cost);

/* The same, by its first two digits. */
int line_opcode(const PictureColumn *column, const ColumnLine *line, int size, Cost *cost);

/* Whether the rows that it joins up with are both instructions. */
bool line_is_amid_code(const PictureColumn *column, const ColumnLine *line);

#endif
