/* Measures level, clipping, offset, hum and dropouts, from summaries of short slices of sound.
 * Levels are decibels against full scale, and not finite where there is nothing to measure. */
#ifndef TAPE_ANALYSIS_METER_H
#define TAPE_ANALYSIS_METER_H

#include "lib/cassette/model/record.h"

typedef struct {
    double time, length;        /* seconds */
    double mean, peak, clipped; /* the last is a fraction of the samples */
    double low;                 /* what is left at the end after a steep low-pass */
    double power;               /* of what is above the hum */
} Slice;

typedef struct {
    int rate, size, filled; /* the last two in samples */
    double radians;         /* a sample, for each hertz */
    double high_poles[2], low_poles[4];
    double high; /* the last sample, above the hum */
    Slice sums;
} Slicer;

Slicer slicer_new(int rate);

/* Takes the sample at `time`. True when it completes a slice, which is then stored. */
bool slicer_take(Slicer *slicer, float sample, double time, Slice *slice);

typedef struct {
    double time, length, depth; /* seconds, and decibels below the signal around it */
} Dropout;

enum { DROPOUTS_KEPT = 500 };

typedef struct {
    double level, peak;
    double clipped, offset; /* fractions of the samples, and of full scale */
    double hum;             /* decibels against the level */
    int hum_hertz;
    size_t dropout_count;
    LIST_OF(Dropout) dropouts; /* the first of them */
} Levels;

typedef struct Meter Meter;

Meter *meter_new(void);

/* Quiet that begins while `may_pause` is no dropout. */
void meter_take(Meter *meter, const Slice *slice, bool may_pause);

/* Releases the meter. */
Levels meter_finish(Meter *meter);

double decibels(double power_ratio);

#endif
