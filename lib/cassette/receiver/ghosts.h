/* The last stage: it hands on the records, but for fragments that are far fainter than their
 * neighbours, and puts the channels' stretches in order. */
#ifndef LIB_CASSETTE_RECEIVER_GHOSTS_H
#define LIB_CASSETTE_RECEIVER_GHOSTS_H

#include "lib/cassette/receiver/receiver.h"

typedef struct {
    double time, level;
} Landmark;

/* Zeroed but for the handler, it is ready. */
typedef struct {
    RecordHandler *handler;
    void *context;
    RecordList held;             /* faint fragments, which wait for the next record */
    LIST_OF(Landmark) landmarks; /* the records that were handed on */
    StretchList stretches;
} GhostFilter;

/* Takes each record, in tape order. */
void ghosts_take_record(GhostFilter *filter, Record record);

/* Hands on what is held, and returns the ghosts together with the filter's other `stretches`. */
StretchList ghosts_finish(GhostFilter *filter);

#endif
