/* A phase-locked loop that reads the KIM's two tones where they leave no doubt, in a small part of
 * the lattice's time. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_TRACKER_H
#define LIB_CASSETTE_RECEIVER_BITS_TRACKER_H

#include "lib/cassette/receiver/bits/pass.h"

/* The place between two strokes that it has reached. */
typedef struct {
    double position, step;
    int state;                  /* of the line code */
    float sign;                 /* of the next half-cycle */
    float powers[STROKE_KINDS]; /* of the last stroke of each tone; 0 before the first */
} Tracker;

/* One that goes on from the end of this link of a pass's chain. */
Tracker tracker_after(const Pass *pass, const Link *link, double step);

/* Appends the bits of about so many nodes. It is all or nothing: false, with nothing changed, if
 * any stroke in them or just after them is not plain. */
bool tracker_read(Tracker *tracker, const Tuning *tuning, const Sound *sound, int nodes,
                  DetectedBits *bits);

#endif
