/* A model of SUPERMON 1.1's high-speed loader, run on one record for every HSBDRY at once. */
#ifndef TAPE_ANALYSIS_SYM_LOADER_H
#define TAPE_ANALYSIS_SYM_LOADER_H

#include "lib/cassette/writer/modulator.h"

enum { SYM_HSBDRY_UNIT = 8 /* microseconds */ };

typedef enum {
    LOAD_DONE,
    LOAD_OTHER_BYTES, /* the monitor is content, but has not got the record's bytes */
    LOAD_NO_SYNC,
    LOAD_UNFINISHED,
    LOAD_FRAMING_ERROR,
    LOAD_NO_END_MARK,
    LOAD_BAD_SUM,
} LoadResult;

/* The lowest and highest values that load, and the one with most room on both sides. */
typedef struct {
    bool exists;
    int minimum, maximum, best;
} HsbdryRange;

typedef struct SymTrial SymTrial;

/* Times are in microseconds. A loader that has found no start mark by `deadline` gives up. */
SymTrial *sym_trial_new(const Record *record, double deadline);

/* The times at which the tape input changes level, in order. */
void sym_trial_feed(SymTrial *trial, const double *edges, size_t count);

LoadResult sym_trial_result(const SymTrial *trial, int hsbdry);
HsbdryRange sym_trial_range(const SymTrial *trial);
void sym_trial_free(SymTrial *trial);

/* The range for a perfect tape with this timing. */
HsbdryRange sym_ideal_range(Timing timing);

/* "the monitor never gets in sync" */
const char *load_result_text(LoadResult result);

#endif
