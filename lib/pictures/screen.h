/* Pictures to and from the memory of a display board. Failures are reported. */
#ifndef LIB_PICTURES_SCREEN_H
#define LIB_PICTURES_SCREEN_H

#include "lib/hardware/hardware.h"
#include "lib/pictures/dots.h"

/* Where a picture goes: the region named, or if that is NULL the next place after `earlier` other
 * pictures, counting the bitmaps first and then the character RAMs. NULL if there is none. */
const Region *screen_choose(const Hardware *hardware, const char *path, const char *name,
                            size_t earlier);

/* Puts a picture into an image: a whole bitmap less any blanked part, or a sheet of glyphs. */
bool screen_load(const Hardware *hardware, const Region *region, const char *path,
                 const Picture *picture, DotStyle style, Image *image);

/* The first board with a bitmap, or NULL. */
const Fitting *screen_first_bitmap(const Hardware *hardware);

/* What its bitmap shows of 64K of memory, for the caller to free. */
uint8_t *screen_dots(const Hardware *hardware, const Fitting *board, const uint8_t *memory);

/* Appends a PNG of what the first bitmap would show. */
bool screen_show(const Hardware *hardware, const Image *image, Buffer *content);

#endif
