/* Sequence detection: the likeliest chain of strokes through a stretch of signal, and how much
 * less likely the best chain is that reads each bit the other way. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_LATTICE_H
#define LIB_CASSETTE_RECEIVER_BITS_LATTICE_H

#include "lib/cassette/receiver/bits/line_code.h"

enum { BLOCK_NODES = 512, LATTICE_BLOCKS = 12, LATTICE_NODES = BLOCK_NODES * LATTICE_BLOCKS };

typedef struct Lattice Lattice;

/* One stroke of the chain. */
typedef struct {
    const Arc *arc;
    int start, end; /* nodes, without the pause */
    int slip;       /* nodes by which it starts later than the stroke before would have it */
    float sign;     /* of its first half-cycle */
    float fit;      /* its correlation with the signal, from -1 to 1 */
    float leak;     /* what the other stroke finds in what is left, for a level and length of 1 */
    float surprise; /* set later, by level_surprise */
    float margin;   /* for a bit, after lattice_weigh: nats to the other reading */
} Link;

static inline int link_middle(const Link *link)
{
    return (link->start + link->end) / 2;
}

typedef struct {
    Link links[LATTICE_NODES / (SHORTEST_STROKE / 2)];
    int count;
} Chain;

/* The index of the first link whose middle is at this node or later. */
int chain_index_at(const Chain *chain, int node);

/* The code must outlive the lattice. */
Lattice *lattice_new(const LineCode *code);
void lattice_free(Lattice *lattice);

int lattice_length(const Lattice *lattice);

/* Adds BLOCK_NODES values, of a power near 1. There must be room. */
void lattice_extend(Lattice *lattice, const float *values);

/* The best chain, from the node `first` or a little later to the end. */
void lattice_trace(const Lattice *lattice, int first, Chain *chain);

/* Fills in the margins of a traced chain's bits, from the node `first` on. The time that it takes
 * grows quickly with the `widest` margin that it is to tell from a wider one. */
void lattice_weigh(Lattice *lattice, int first, float widest, Chain *chain);

/* Drops the oldest nodes, and numbers the rest from 0. */
void lattice_forget(Lattice *lattice, int nodes);

#endif
