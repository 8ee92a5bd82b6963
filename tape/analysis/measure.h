/* A second pass over a recording, which measures the sound of each record found by the first. */
#ifndef TAPE_ANALYSIS_MEASURE_H
#define TAPE_ANALYSIS_MEASURE_H

#include "lib/cassette/audio/recording.h"
#include "tape/analysis/intervals.h"
#include "tape/analysis/pause.h"
#include "tape/analysis/sym_loader.h"

typedef struct {
    const Record *record; /* NULL for a recording as a whole */
    Levels levels;
    Intervals intervals;
    double first_channel_loss; /* decibels by which the record's channel is the louder */
    Background background;     /* in decibels against the signal; NaN with no pause beside it */
    double decay;              /* seconds, as ending_decay gives them */

    bool was_tried; /* on the SYM monitor's loader; if so, the rest holds */
    LoadResult load;
    HsbdryRange hsbdry;
} Examination;

enum { TRACE_POINTS = 840 };

typedef struct {
    TimeSpan span;
    int rate, channels;
    Examination whole; /* it has intervals only where there are no records */
    Examination *findings;
    size_t count;
    const StretchList *stretches; /* the recording's */

    /* The signal's power over time. A point with no slices has none. */
    struct {
        double sum, least;
        size_t slices;
    } trace[TRACE_POINTS];
} Measurements;

/* Call this after recording_scan. `measured` starts zeroed, and gets a finding for each record,
 * with `load` for this HSBDRY. Reports a failure. */
bool measure_recording(Measurements *measured, Recording *recording, const RecordList *records,
                       int hsbdry);

void measurements_free(Measurements *measured);

/* What the measurements of a recording mean to someone who wants it to load, as paragraphs in plain
 * ASCII. */
typedef LIST_OF(char *) Advice;

/* Always at least one paragraph. */
Advice advice_for(const Measurements *measured);

void advice_free(Advice *advice);

/* Draws the measurements as SVG. */
void plot_measurements(FILE *svg, const char *name, const Measurements *measured);

#endif
