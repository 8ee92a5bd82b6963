/* Finds the data among the moments that no record accounts for. */
#ifndef LIB_CASSETTE_RECEIVER_LEFTOVERS_H
#define LIB_CASSETTE_RECEIVER_LEFTOVERS_H

#include "lib/cassette/model/stretch.h"
#include "lib/cassette/receiver/moments.h"

/* Moments that may make a stretch. There is none while `members` is 0. */
typedef struct {
    TimeSpan span; /* from the first member to the last */
    long members, others;
    double total_level; /* of the members, in dB */
    TapeFormat format;
    bool is_vague;
    int sightings, votes[FORMAT_COUNT];
    double last_sighting;
} Streak;

/* Zeroed, it is ready. */
typedef struct {
    Streak ours, any_data, murk;
    StretchList found;
} Leftovers;

/* Goes through the moments before a time, whose records must all have made their claims, and
 * forgets them. */
void leftovers_take(Leftovers *leftovers, Moments *moments, double until);

/* After the last moment. */
void leftovers_finish(Leftovers *leftovers);

#endif
