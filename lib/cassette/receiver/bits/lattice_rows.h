/* The inside of a lattice, which its forward and backward passes share. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_LATTICE_ROWS_H
#define LIB_CASSETTE_RECEIVER_BITS_LATTICE_ROWS_H

#include "lib/cassette/receiver/bits/lattice.h"
#include "lib/cassette/receiver/signal/dsp.h"

#include <stdint.h>

enum { MOST_SLIP = 3, LANES = 2 * MOST_STATES, FRONT = 208, ROW = FRONT + LATTICE_NODES };

enum { ENDING_NODES = (LONGEST_ARC / CELL + 1) * CELL };

/* Nats for a slip of so many nodes; and the correlation that a chain is credited with where it has
 * yet to end. Tuned. */
static const float slip_costs[MOST_SLIP + 1] = {0, 2.5F, 5.5F, 8.5F};

static const float typical_fit = 0.75F;

/* A lane is a state and a polarity. Rows are ROW long, and indexed by FRONT + node. */
struct Lattice {
    const LineCode *code;
    int end;
    float overlap;                /* of the two strokes */
    float *sum, *energy;          /* of the values up to and including each node */
    float *match[STROKE_KINDS];   /* weighted correlation of a stroke that ends here */
    float *arrive[LANES];         /* the best score of a chain that ends here */
    float *depart[LANES];         /* the same after a slip, as the next stroke starts */
    float *after_arriving[LANES]; /* the backward pass's scores from here to the end */
    float *after_departing[LANES];
    uint16_t arrivals[ROW], departures[ROW]; /* the lanes in which those are set */
};

static inline int lane_count(const Lattice *lattice)
{
    return 2 * lattice->code->state_count;
}

static inline int arc_length(const LineCode *code, const Arc *arc)
{
    return stroke_length(&code->strokes[arc->stroke]) + arc->pause;
}

/* The lane from which an arc leads into `lane`. */
static inline int source_lane(const LineCode *code, const Arc *arc, int lane)
{
    return 2 * arc->from + ((lane ^ code->strokes[arc->stroke].halves) & 1);
}

static inline float sign_of(int lane)
{
    return lane & 1 ? -1.0F : 1.0F;
}

static inline float arc_score(const Lattice *lattice, const Arc *arc, int source, int at)
{
    return sign_of(source) * lattice->match[arc->stroke][at - arc->pause] - arc->cost;
}

/* A chain ends somewhere in the last stroke's length, and is credited for the rest. */
static inline int first_ending(const Lattice *lattice)
{
    const Stroke *strokes = lattice->code->strokes;
    return lattice->end - (int)larger(stroke_length(&strokes[0]), stroke_length(&strokes[1]));
}

static inline float ending_credit(const Lattice *lattice, int at)
{
    return typical_fit * lattice->code->weight * (lattice->end - at);
}

static inline float joint_cost(const Lattice *lattice, int slip, int reversed)
{
    return slip_costs[slip < 0 ? -slip : slip] + reversed * lattice->code->reversal_cost;
}

/* The best chain's score, and where it ends. */
float lattice_best_ending(const Lattice *lattice, int *best_lane, int *best_at);

#endif
