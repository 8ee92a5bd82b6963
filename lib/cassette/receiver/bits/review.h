/* Second opinions on doubtful bits. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_REVIEW_H
#define LIB_CASSETTE_RECEIVER_BITS_REVIEW_H

#include "lib/cassette/receiver/bits/pass.h"

/* Improves the bits that a pass gave, if any need it. */
void review_bits(const Pass *pass, const Sound *sound, DetectedBits *bits);

#endif
