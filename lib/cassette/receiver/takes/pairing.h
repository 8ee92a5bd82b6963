/* Finds which bit of one reading is which bit of another. */
#ifndef LIB_CASSETTE_RECEIVER_TAKES_PAIRING_H
#define LIB_CASSETTE_RECEIVER_TAKES_PAIRING_H

#include "lib/cassette/model/evidence.h"
#include "lib/cassette/model/record.h"

/* Nats. Two readings that are both this sure and differ contradict each other. Tuned. */
#define FIRM_LOG_ODDS 12.0F

enum { PROBE_BITS = 48 };

typedef struct {
    const Evidence *first, *second;
    long first_at, second_at; /* where they are pinned */
} Pair;

/* Pins them at the earliest PROBE_BITS that each holds once and that more of the same follows. */
bool pin_by_content(Pair *pair);

/* Which of the two each move takes on by a bit. */
typedef enum { MOVE_BOTH, MOVE_FIRST, MOVE_SECOND } Move;
typedef LIST_OF(uint8_t) Moves;

/* From the pin until one of them ends, last move first. False if they are nothing alike. */
bool find_moves(const Pair *pair, Moves *moves);

/* How sure a reading is that no bit is missing before `at`. */
float joint_strength(const Evidence *evidence, long at);

/* Weighs whether a damaged reading is a copy of a sound record, or another version of it. */
typedef enum { KIN_COPY, KIN_UNPROVEN, KIN_OTHER } Kinship;

/* `heard` has the damaged reading's odds for each bit of the sound record's evidence. */
Kinship kinship_of(const Record *sound, const Evidence *heard);

/* Lines up two readings of what may be one record, and adds their evidence bit by bit. */
typedef struct {
    Evidence *merged;    /* on the first one's clock; NULL if they could not be lined up */
    Evidence *projected; /* the second one's odds for each bit of the first */
    long agreements;     /* bits of content that both are sure of */
    long contradictions; /* bits of which they are sure and differ; erased in the merge */
    long overhangs[2];   /* sure bits that each has after the other has ended */
} Alignment;

Alignment align_evidence(const Evidence *first, const Evidence *second);
void alignment_free(Alignment *alignment);

#endif
