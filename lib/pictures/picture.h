/* A grey picture, from whichever kind of file. */
#ifndef LIB_PICTURES_PICTURE_H
#define LIB_PICTURES_PICTURE_H

#include "lib/base/buffer.h"

/* Enough for a sheet of A4 or legal paper at 600 dots to the inch. */
enum { LONGEST_PICTURE_SIDE = 16384, MOST_PIXELS = 48 << 20 };

typedef struct {
    uint8_t grey, opacity;
} Pixel;

typedef struct {
    uint32_t width, height;
    Pixel *pixels; /* row by row from the top */
} Picture;

static inline bool picture_is_within_limits(const Picture *picture)
{
    return picture->width <= LONGEST_PICTURE_SIDE && picture->height <= LONGEST_PICTURE_SIDE &&
           picture->width * picture->height <= MOST_PIXELS;
}

static inline ShortText picture_excess(const Picture *picture)
{
    return short_text("%ux%u is past the limit of %d pixels a side and %d in all", picture->width,
                      picture->height, LONGEST_PICTURE_SIDE, MOST_PIXELS);
}

#endif
