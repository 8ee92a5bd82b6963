/* A picture of a display that shows text. */
#ifndef LIB_PICTURES_TEXT_SCREEN_H
#define LIB_PICTURES_TEXT_SCREEN_H

#include "lib/base/buffer.h"

enum { GLYPH_WIDTH = 8, GLYPH_HEIGHT = 16 };

typedef struct {
    uint32_t columns, rows, row_lines;
    uint8_t *codes;        /* row by row */
    const uint8_t *glyphs; /* the character RAM, for the codes from 80 up */
    uint32_t glyph_bytes;
    uint32_t cursor; /* its cell, which may be off the screen */
    uint32_t cursor_top, cursor_bottom;
} TextScreen;

/* Made from lib/6502/k1008/font.asm by font.awk: codes 20 to 7F, 8 rows of 5 dots each. */
extern const uint8_t text_font[96][8];

/* Appends a PNG, or reports why it cannot. */
bool text_screen_show(const TextScreen *screen, Buffer *content);

#endif
