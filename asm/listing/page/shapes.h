/* The hex digits as anyone would draw them. They are in no real font, and only give the reading of
 * a page its start. */
#ifndef ASM_LISTING_PAGE_SHAPES_H
#define ASM_LISTING_PAGE_SHAPES_H

#include "asm/listing/page/glyph.h"

typedef struct PlainShapes PlainShapes;

/* Release them with free. */
PlainShapes *shapes_draw(void);

/* Gives the glyph its plain reading. */
void shapes_read(const PlainShapes *shapes, Glyph *glyph);

#endif
