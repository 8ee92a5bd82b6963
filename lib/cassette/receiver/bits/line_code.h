/* How each format spells its bits, as a small graph that the lattice can follow.
 *
 * A stroke is a run of half-cycles that a writer keeps rigid; timing may give between strokes.
 * Lengths are in nodes, the steps of the lattice's time grid. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_LINE_CODE_H
#define LIB_CASSETTE_RECEIVER_BITS_LINE_CODE_H

#include "lib/cassette/model/format.h"

#include <stdbool.h>

enum { MOST_HALVES = 18, STROKE_KINDS = 2, MOST_STATES = 7, MOST_ARCS = 8, NO_BIT = -1 };
enum { SHORTEST_STROKE = 20, LONGEST_ARC = 140 };

typedef struct {
    int halves;
    int edges[MOST_HALVES + 1]; /* from 0 to its length */
} Stroke;

typedef struct {
    int from, to; /* states; every bit starts and ends in state 0 */
    int stroke;
    int bit;    /* the value that this arc decides, or NO_BIT */
    int pause;  /* nodes that the writer spends on other work afterwards */
    float cost; /* in nats, as are all costs */
} Arc;

typedef struct {
    TapeFormat format;
    double node_time; /* in seconds, at the nominal speed */
    Stroke strokes[STROKE_KINDS];
    Arc arcs[MOST_ARCS];
    int arc_count, state_count;
    bool has_bass;         /* so that a shift of the baseline can change a bit */
    bool pauses_routinely; /* otherwise a pause more likely means a slower tape */
    float weight;          /* nats for each node that agrees, at the weakest usable signal */
    float reversal_cost;   /* of an unexplained change of polarity */
    int bits_per_error;    /* where polarity carries over, the likeliest error changes two bits */
    bool is_weighed_in_pairs; /* soft_byte_from_bits counts those two as one error */
} LineCode;

/* `tone_ratio` is the high tone's frequency over the low one's, nominally 1.5. */
LineCode line_code_kim(TapeFormat format, double tone_ratio);

/* KIM 1x with each third in two strokes: on the same grid, but twice the work, and proof against
 * heavy flutter. */
LineCode line_code_supple_kim(void);

/* `first_share` is the part of a 1 before its inner edge. */
LineCode line_code_sym(double bit_time, double first_share);

LineCode line_code_nominal(TapeFormat format);

static inline int stroke_length(const Stroke *stroke)
{
    return stroke->edges[stroke->halves];
}

int line_code_shortest_stroke(const LineCode *code);

/* The arc that a writer takes from this state, while it writes this bit. */
const Arc *line_code_arc(const LineCode *code, int state, int bit);

enum { MOST_LEADER_EDGES = 8 * 3 * MOST_HALVES + 1 };

/* The edges of one SYN, from 0 to its length. Returns the number of half-cycles. */
int line_code_leader(const LineCode *code, double edges[MOST_LEADER_EDGES]);

/* The seconds that a bit of this value lasts in a record, at the nominal speed. */
double nominal_bit_time(TapeFormat format, int bit);

#endif
