/* From sound to soft bits, for one format, once the search has proposed how to listen. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_DEMODULATOR_H
#define LIB_CASSETTE_RECEIVER_BITS_DEMODULATOR_H

#include "lib/cassette/receiver/bits/tracker.h"

/* The seconds of sound that an audition may use, and that a demodulator may look back over. */
#define DEMODULATOR_SPAN 0.4

/* How well a tuning reads a short stretch. */
typedef struct {
    double fit, strength;
    bool is_plausible; /* it is no steady note, and spells SYN if it is meant to */
} Audition;

/* Tries a tuning from `position` on, and improves it with what it hears, if that is plausible. */
Audition demodulator_audition(Tuning *tuning, const Sound *sound, double position, bool is_leader);

typedef struct {
    Pass *pass;  /* NULL while it is not running */
    double step; /* at present */
    int unread;  /* the first node whose bit has not been given out */
    int batches, lessons;
    bool is_hasty; /* it seeks no second opinions */

    Tracker tracker;  /* at the end of the last batch */
    bool may_track;   /* the signal is strong, and the equaliser trained */
    bool is_tracking; /* it gave that batch, and has left the pass behind */
} Demodulator;

/* It works on the caller's tuning, which must outlive it. */
Demodulator demodulator_start(Tuning *tuning, double position);
void demodulator_stop(Demodulator *demodulator);

/* How far it has read. */
double demodulator_position(const Demodulator *demodulator);

/* Reads on until it has the next batch of bits, which replace those in the list. False if it needs
 * more sound first. */
bool demodulator_read(Demodulator *demodulator, const Sound *sound, DetectedBits *bits);

#endif
