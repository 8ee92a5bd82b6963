/* One trip of random bytes through the writer, a cassette and the receiver. */
#ifndef TESTS_LIB_CASSETTE_RECEIVER_TRIAL_H
#define TESTS_LIB_CASSETTE_RECEIVER_TRIAL_H

#include "lib/cassette/model/stretch.h"
#include "tests/lib/cassette/receiver/cassette.h"

typedef struct {
    const char *name;
    TapeFormat format;
    int tapet1, tapet2; /* 0 for the defaults */
    double threshold;   /* the ratio of signal to noise, in dB, at which it starts to fail */
} Subject;

enum { SUBJECT_COUNT = 7 };
extern const Subject subjects[SUBJECT_COUNT];

enum { TRIAL_ADDRESS = 0x0200 };

typedef struct {
    Record written;
    Buffer other_version; /* of its bytes, if the tape holds one too */
    HalfCycles halves;
    double syn_time, leader_time, data_time; /* in seconds */
    RecordList heard;
    StretchList stretches; /* of the last play */
} Trial;

Trial trial_of_bytes(const Subject *subject, const uint8_t *bytes, size_t size);
Trial trial_of_random_bytes(const Subject *subject, size_t size, Random *random);
void trial_free(Trial *trial);

/* When a share of the data has played, at the nominal speed. */
double trial_time_in_data(const Trial *trial, double share);

bool trial_matches(const Trial *trial, const Record *record);

/* Adds what the receiver makes of interleaved samples to `heard`. */
void trial_receive(Trial *trial, const Samples *samples, int channels);

void trial_play(Trial *trial, const Wear *wear, Random *random);

/* The same bytes with one of them changed, which the trial notes as its other version. */
Trial trial_of_version(Trial *trial, const Subject *subject, size_t changed, uint8_t flips);

typedef enum {
    OUTCOME_READ,
    OUTCOME_REPAIRED,
    OUTCOME_REFUSED,
    OUTCOME_UNHEARD, /* no record and no stretch */
    OUTCOME_WRONG,
    OUTCOME_COUNT
} Outcome;

/* Combines what was heard. It is wrong if any accepted record was not written, or if one of
 * two versions passes for a copy of the other. */
Outcome trial_outcome(Trial *trial);

/* The bytes of a record, damaged or not, that carry no flaw: in all, and those that are wrong. */
size_t trial_unflagged(const Trial *trial, const Record *record, size_t *wrong);

#endif
