/* The cells of fixed-pitch print round a stack. */
#ifndef ASM_LISTING_PAGE_GRID_H
#define ASM_LISTING_PAGE_GRID_H

#include "asm/listing/page/stacks.h"
#include "asm/listing/scan/split.h"
#include "lib/base/number.h"

/* Cells are counted from a few to the left of the stack. */
enum { STACK_CELL = 6, GRID_CELLS = STACK_CELL + 12 + 3 * MOST_SCANNED_BYTES + 8 };

/* Of the pitch, in heights of a glyph. */
#define NARROWEST_PITCH 0.5F
#define WIDEST_PITCH 1.5F

typedef struct {
    float x, y;        /* of a line's start, on the page */
    float skew, shear; /* as the stack's */
    float pitch, height;
    float middles[GRID_CELLS]; /* of the cells, from a line's start */
} CellGrid;

/* One line may differ a little from the grid, as on a page that was photographed. */
typedef struct {
    float x, y, skew, stretch;
} GridLine;

typedef LIST_OF(GridLine) GridLines;

/* Its pitch is at most `widest`, in heights of a glyph. */
CellGrid grid_measure(const Ink *ink, const WordStack *stack, float widest);

/* So many lines of the stack, or all: spread over it, or else those round its middle. */
GridLines grid_sample(const WordStack *stack, const CellGrid *grid, size_t most, bool is_spread);

/* Corrects the cells further to the right, by these lines. */
void grid_follow_pitch(const Ink *ink, CellGrid *grid, const GridLines *lines);

/* All the lines of the page that have ink in the cells from `first` to `middle`, each fitted to its
 * ink as far as the cell `last`. */
GridLines grid_find_lines(const Ink *ink, const WordStack *stack, const CellGrid *grid, int first,
                          int middle, int last);

/* The share of a glyph's height over which a cell has ink. */
float grid_tallness(const Ink *ink, const CellGrid *grid, GridLine line, int cell);

/* An upright piece of a line. Its middle is `along` from the line's start. */
typedef struct {
    float along;
    int width, height;
    float across, down; /* the size of its dots, in those of the page */
} LinePiece;

void grid_cut(const Ink *ink, const CellGrid *grid, GridLine line, LinePiece piece, uint8_t *dots);

#endif
