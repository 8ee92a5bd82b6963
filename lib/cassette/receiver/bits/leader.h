/* Recognises a SYN leader whatever the recorder has done to its shape. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_LEADER_H
#define LIB_CASSETTE_RECEIVER_BITS_LEADER_H

#include "lib/cassette/receiver/bits/demodulator.h"

enum { MOST_LEADER_TUNINGS = 2 };

typedef struct {
    double gear;      /* 1, or else 0.5 or 2 for a KIM or AIM tape at that many times its speed */
    bool is_whitened; /* which is better under hum and whistles, and worse in hiss */
} Lens;

/* Looks at the next tenth of a second. If it may hold a leader in one of the fast formats, gives
 * tunings whose equalisers have been trained on it. Returns how many. */
int leader_find(const Sound *sound, int64_t position, Lens lens,
                Tuning tunings[MOST_LEADER_TUNINGS]);

#endif
