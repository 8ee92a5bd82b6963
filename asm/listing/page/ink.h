/* A page as the ink on it, whatever the paper, the light and the ribbon were like. */
#ifndef ASM_LISTING_PAGE_INK_H
#define ASM_LISTING_PAGE_INK_H

#include "lib/pictures/picture.h"

/* 0 is bare paper, and 255 as dark as the print round about. */
enum { INK_LEAST = 96, INK_FULL = 255 };

/* Release it with free(ink.dots). */
typedef struct {
    int width, height;
    uint8_t *dots; /* row by row from the top */
    int turns;     /* from how it came, in quarters clockwise */
} Ink;

/* It leaves out rules and borders. */
Ink ink_from_picture(const Picture *picture);

enum { QUARTERS = 4 };

/* Until it has so many turns. */
void ink_turn(Ink *ink, int turns);

static inline int ink_at(const Ink *ink, int x, int y)
{
    bool is_inside = (unsigned)x < (unsigned)ink->width && (unsigned)y < (unsigned)ink->height;
    return is_inside ? ink->dots[y * ink->width + x] : 0;
}

/* The middle one of these, which it sorts; or 0 if there are none. */
float median_of(float *values, size_t count);

#endif
