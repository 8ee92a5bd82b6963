/* Turns a grey picture into dots that are lit or dark. */
#ifndef LIB_PICTURES_DOTS_H
#define LIB_PICTURES_DOTS_H

#include "lib/pictures/picture.h"

/* In the order of Fit, for option_choice. */
#define FIT_CHOICES "exact|scale|crop"

typedef enum { FIT_EXACT, FIT_SCALE, FIT_CROP } Fit;

typedef struct {
    double threshold; /* the brightness, from 0 to 1, at which a dot is lit */
    bool dither, invert;
    Fit fit;
} DotStyle;

/* Returns rows of `width` / 8 bytes, with bit 7 leftmost, for the caller to free. A picture of
 * another size is centred, after scaling if the style is FIT_SCALE. */
uint8_t *dots_from_picture(const Picture *picture, DotStyle style, uint32_t width, uint32_t height);

#endif
