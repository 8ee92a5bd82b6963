/* Finds out whether a stretch of sound is a tape signal, and how to listen to it. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_SEARCH_H
#define LIB_CASSETTE_RECEIVER_BITS_SEARCH_H

#include "lib/cassette/receiver/bits/demodulator.h"

/* The costlier ways of searching take turns, and come round more seldom the longer they have been
 * busy with a sound to no end. Zeroed, it starts with all of them. */
typedef struct {
    int searches, rounds; /* in all, and of the costlier ways */
    int waited, setbacks; /* searches since the last round, and rounds that were busy */
} Effort;

/* Whether there is still hope that this sound is ours. */
bool effort_is_full(const Effort *effort);

/* Forgets the setbacks, and keeps the turns. */
void effort_renew(Effort *effort);

typedef struct {
    bool is_found;
    bool is_sighted; /* it looks like this format, whether or not it can be read */
    TapeFormat format;
} SearchOutcome;

/* Looks at the DEMODULATOR_SPAN seconds from `position`. `earlier` is a tuning that has worked on
 * this tape, or NULL. */
SearchOutcome search_for_signal(const Sound *sound, int64_t position, const Tuning *earlier,
                                Effort *effort, Tuning *found);

#endif
