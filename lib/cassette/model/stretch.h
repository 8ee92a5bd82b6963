/* A part of a recording that holds data but gave no record. Silence, noise, steady tones, speech
 * and music are not stretches. */
#ifndef LIB_CASSETTE_MODEL_STRETCH_H
#define LIB_CASSETTE_MODEL_STRETCH_H

#include "lib/cassette/model/record.h"

typedef enum {
    STRETCH_UNREAD,  /* it looks like one of our formats, so a record is lost */
    STRETCH_FOREIGN, /* another machine's data, or ours past recognition */
    STRETCH_GHOST,   /* far fainter than a record beside it: print-through, or a poor erasure */
} StretchKind;

typedef struct {
    StretchKind kind;
    TimeSpan span;
    int channel;       /* the first that carried it, from 0 */
    TapeFormat format; /* that an unread one looks like */
    double level;      /* dB from full scale, in the tapes' band */
    double depth;      /* dB by which a ghost is under the record beside it */
    bool is_cut_off;   /* an unread one is a leader in which the recording stops */
    bool is_vague;     /* only its level speaks for its being data */
} Stretch;

typedef LIST_OF(Stretch) StretchList;

/* Says on standard error what it is and when, in the recording called `name`. An unread one is an
 * error if it `may_fail`, and then the result is false. */
bool stretch_report(const Stretch *stretch, const char *name, bool may_fail);

/* Reports each. False if any is unread. */
bool stretches_report(const StretchList *stretches, const char *name);

/* `, "stretches": [...]`, for the top level of a JSON object. */
void stretches_as_json(FILE *stream, const StretchList *stretches);

#endif
