/* Turns the lattice's margins into honest odds, by measuring the noise around each bit. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_CONFIDENCE_H
#define LIB_CASSETTE_RECEIVER_BITS_CONFIDENCE_H

#include "lib/cassette/receiver/bits/lattice.h"

#include <stdbool.h>

/* What is usual for this signal, as means over its recent links. Zeroed, it knows nothing. */
typedef struct {
    double links;
    double fit;
    double leak_squared, leaks[STROKE_KINDS];
    double unexplained, unexplained_squared; /* as shares of the power */
} Usual;

void usual_add(Usual *usual, const Link *links, int count);

/* The log-odds that a bit of the usual quality can expect. Noise alone reaches about 4. */
double usual_strength(const Usual *usual, const LineCode *code);

/* Whether it is so far above the noise that a doubtful bit has some other cause. */
bool usual_is_clear(const Usual *usual, const LineCode *code);

typedef struct {
    float log_odds; /* that the bit is as the chain has it */
    bool heard;     /* false where the link is likely to be noise */
    bool is_calm;   /* the noise around it is the usual, with no burst */
} Confidence;

Confidence confidence_of(const Chain *chain, int index, const Usual *usual, const LineCode *code);

#endif
