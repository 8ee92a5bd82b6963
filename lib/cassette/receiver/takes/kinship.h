/* Weighs whether a damaged reading is a copy of a sound record, or another version of it. */
#ifndef LIB_CASSETTE_RECEIVER_TAKES_KINSHIP_H
#define LIB_CASSETTE_RECEIVER_TAKES_KINSHIP_H

#include "lib/cassette/model/record.h"

typedef enum { KIN_COPY, KIN_UNPROVEN, KIN_OTHER } Kinship;

/* `heard` has the damaged reading's odds for each bit of the sound record's evidence. */
Kinship kinship_of(const Record *sound, const Evidence *heard);

#endif
