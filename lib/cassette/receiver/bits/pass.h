/* One pass of the detector over a stretch of sound, through one equaliser. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_PASS_H
#define LIB_CASSETTE_RECEIVER_BITS_PASS_H

#include "lib/cassette/receiver/bits/confidence.h"
#include "lib/cassette/receiver/bits/level.h"
#include "lib/cassette/receiver/signal/equaliser.h"

enum { MOST_STEP = 3 };

/* Bits in a row that were not heard, and so are a hole and have no odds. */
enum { HOLE_OPENS = 4 };

/* All that is known about a signal. The demodulator refines it as it goes. */
typedef struct {
    LineCode code;
    Equaliser equaliser;
    Usual usual;
    double step; /* samples for each node, up to MOST_STEP: the tape's mean speed */
} Tuning;

typedef struct {
    double time;    /* of its middle */
    float log_odds; /* above 0 for a 1 */
    bool heard;
} DetectedBit;

typedef LIST_OF(DetectedBit) DetectedBits;

typedef struct {
    Tuning *tuning; /* borrowed */
    Lattice *lattice;
    Level level;
    Chain chain;
    double block_starts[LATTICE_BLOCKS + 1]; /* positions; the one after the last is the next */
} Pass;

Pass *pass_new(Tuning *tuning, double position);
void pass_free(Pass *pass);

/* Empties it, to go on from another place in the same signal. */
void pass_move(Pass *pass, double position);

int pass_block_count(const Pass *pass);

/* Where the next block starts. */
double pass_position(const Pass *pass);

/* The position of an edge that follows this node. */
double pass_position_of(const Pass *pass, int node);

/* False if the sound does not reach that far yet. */
bool pass_read_block(Pass *pass, const Sound *sound, double step);

/* Traces the chain, and makes its bits ready to give from node `first` on. */
void pass_weigh(Pass *pass, int first);

/* Appends the bits whose middles lie from node `first` to before `end`. */
void pass_give_bits(const Pass *pass, const Sound *sound, int first, int end, DetectedBits *bits);

void pass_forget(Pass *pass, int blocks);

/* Second opinions on doubtful bits. Improves the bits that a pass gave, if any need it. */
void review_bits(const Pass *pass, const Sound *sound, DetectedBits *bits);

#endif
