/* The sixteen digits of one printer, as its own pages show them. */
#ifndef ASM_LISTING_PAGE_TYPEFACE_H
#define ASM_LISTING_PAGE_TYPEFACE_H

#include "asm/listing/page/glyph.h"

typedef LIST_OF(Glyph *) Glyphs;

/* Release it with free. */
typedef struct Typeface Typeface;

/* A glyph that fits worse than the first is suspect, and one past the second is no digit. */
#define MISFIT_SUSPECT 2.5F
#define MISFIT_WHOLE 4.0F

/* From the glyphs that have labels. A thorough one also learns how its glyphs vary, which takes
 * several times as long to learn and to read with. */
Typeface *typeface_learn(const Glyphs *glyphs, bool is_thorough);

/* Sets the glyph's odds and misfit. If it has a label it must be one of those that were learnt
 * from, and is judged as though it had been left out. */
void typeface_read(const Typeface *face, Glyph *glyph);

#endif
