/* Where a listing may be. A stack is short words of one size, each below the last and each as far
 * from the word to its right, as addresses are. Most stacks are something else. */
#ifndef ASM_LISTING_PAGE_STACKS_H
#define ASM_LISTING_PAGE_STACKS_H

#include "asm/listing/page/ink.h"

/* The middle of a word's left edge. */
typedef struct {
    float x, y;
} WordStart;

typedef struct {
    LIST_OF(WordStart) starts; /* from the top */
    float height, width;       /* of a word */
    float stride;              /* from its start to that of the next on its line */
    float skew;                /* how far a line falls for each dot to the right */
    float shear;               /* how far the words go right for each dot down */
    float rise, run;           /* the sums that give the skew */
} WordStack;

typedef LIST_OF(WordStack) WordStacks;

/* The tallest come first. */
WordStacks stacks_find(const Ink *ink);
void stacks_free(WordStacks *stacks);

bool stacks_are_alike(const WordStack *one, const WordStack *other);

#endif
