/* Finds which bit of one reading is which bit of another. */
#ifndef LIB_CASSETTE_RECEIVER_TAKES_PAIRING_H
#define LIB_CASSETTE_RECEIVER_TAKES_PAIRING_H

#include "lib/cassette/model/evidence.h"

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

#endif
