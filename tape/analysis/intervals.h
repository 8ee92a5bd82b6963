/* Times between changes of level, as a board's input circuit sees them. All are microseconds. */
#ifndef TAPE_ANALYSIS_INTERVALS_H
#define TAPE_ANALYSIS_INTERVALS_H

#include "lib/cassette/model/format.h"

#include <stddef.h>
#include <stdint.h>

/* An AC-coupled comparator. Zero it, then set the first three fields. */
typedef struct {
    int rate;
    double coupling;  /* hertz */
    double threshold; /* either side of zero, as a fraction of full scale */
    double bias, previous;
    int level;
} Comparator;

/* Stores the time of each edge, at most one a sample, and returns their count. The first sample is
 * at `time`. */
size_t comparator_run(Comparator *comparator, const float *samples, size_t count, double time,
                      double *edges);

enum { HISTOGRAM_BINS = 256, HISTOGRAM_STEP = 8 };

/* Zero it, then for a SYM record set `bit`. */
typedef struct {
    double bit;
    uint32_t histogram[HISTOGRAM_BINS];

    double last_edge, unpaired;
    double first_halves, second_halves; /* sums over the 1 bits */
    size_t ones, zeros, strays;
} Intervals;

void intervals_take(Intervals *intervals, double edge);

/* Where a machine's loader parts short from long, with its usual settings. */
double intervals_boundary(TapeFormat format);

/* The fraction of a KIM or AIM record's intervals that belong to neither tone. */
double intervals_stray_share(const Intervals *intervals, TapeFormat format, double speed);

typedef struct {
    double first, second; /* NaN where the edges are too ragged to tell */
    double tapet1, tapet2;
} SymHalves;

SymHalves intervals_sym_halves(const Intervals *intervals);

#endif
