/* One cell of print at a standard size, and how well it matches a pattern. */
#ifndef ASM_LISTING_PAGE_GLYPH_H
#define ASM_LISTING_PAGE_GLYPH_H

#include "asm/listing/page/grid.h"
#include "asm/listing/scan/odds.h"

/* In dots. A window one pitch wide is slid about on a larger patch, since type wanders. */
enum {
    TYPE_HEIGHT = 16,
    WINDOW_WIDTH = 14,
    WINDOW_HEIGHT = 20,
    WINDOW_SIZE = WINDOW_WIDTH * WINDOW_HEIGHT,
    SHIFTS_ACROSS = 7,
    PATCH_WIDTH = WINDOW_WIDTH + SHIFTS_ACROSS - 1,
    PATCH_HEIGHT = WINDOW_HEIGHT + SHIFTS_ACROSS - 1,
};

enum { NO_LABEL = -1, SHIFT_PARTS = 4 };

/* Of a window on its patch, in parts of a dot. */
typedef struct {
    uint8_t x, y;
} WindowShift;

typedef struct {
    DigitOdds odds;
    float misfit;                   /* 1 if it is as like its digit as most glyphs are */
    WindowShift shifts[HEX_DIGITS]; /* at which it best matches each digit */
} GlyphReading;

typedef struct {
    int16_t dots[PATCH_WIDTH * (PATCH_HEIGHT + 1) + 1];
    float scales[SHIFTS_ACROSS * SHIFTS_ACROSS]; /* that give each window a length of 1 */
    GlyphReading plainly, seen;                  /* by the digits' plain shapes, and at the last */
    int label;                                   /* the digit that it teaches, or NO_LABEL */
    bool is_counted;                             /* that comes of counting, and not of its looks */
} Glyph;

/* A window's dots, with a mean of 0 and a length of 1. */
typedef struct {
    float dots[WINDOW_SIZE];
} GlyphVector;

/* The same in whole numbers, with its rows as long as a patch's, which is far quicker to slide. */
typedef struct {
    int16_t dots[PATCH_WIDTH * WINDOW_HEIGHT];
} GlyphPattern;

/* Release it with free. */
Glyph *glyph_cut(const Ink *ink, const CellGrid *grid, GridLine line, int cell);
void glyph_vector(const Glyph *glyph, WindowShift shift, GlyphVector *vector);

/* From dots of any mean and length. */
void pattern_make(GlyphPattern *pattern, const GlyphVector *vector);

/* For each pattern, the best correlation and the shift that gives it. */
void glyph_match(const Glyph *glyph, const GlyphPattern *patterns, int count, float *likenesses,
                 WindowShift *shifts);

#endif
