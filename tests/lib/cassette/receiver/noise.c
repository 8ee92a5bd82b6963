/* Measures how much hiss each format can bear, and how often three recordings with dropouts
 * together give the record. It fails if any wrong bytes are accepted. */
#include "tests/lib/cassette/receiver/trial.h"

#include <stdio.h>

enum { RECORD_BYTES = 256, TRIALS = 20, ENOUGH = 18, CLEAR_DECIBELS = 4, LEAST_DECIBELS = -20 };

static int wrong;

/* Of TRIALS random records, each played so many times. */
static int count_read(const Subject *subject, const Wear *wear, int plays)
{
    int read = 0;
    for (uint64_t seed = 1; seed <= TRIALS; seed++) {
        Random random = {seed};
        Trial trial = trial_of_random_bytes(subject, RECORD_BYTES, &random);
        for (int play = 0; play < plays; play++)
            trial_play(&trial, wear, &random);
        Outcome outcome = trial_outcome(&trial);
        read += outcome <= OUTCOME_REPAIRED;
        wrong += outcome == OUTCOME_WRONG;
        trial_free(&trial);
    }
    return read;
}

/* The hiss rises a decibel at a time, until too few records are read. */
static int lowest_ratio(const Subject *subject)
{
    int decibels = CLEAR_DECIBELS;
    while (decibels > LEAST_DECIBELS &&
           count_read(subject, &(Wear){.noise = cassette_noise(decibels)}, 1) >= ENOUGH)
        decibels--;
    return decibels + 1;
}

int main(void)
{
    const Wear worn = {.wow = 0.005,
                       .wow_frequency = 1,
                       .dropouts = 2,
                       .dropout_time = 0.06,
                       .dropout_depth = 1,
                       .noise = cassette_noise(25)};
    for (const Subject *subject = subjects; subject < subjects + SUBJECT_COUNT; subject++) {
        printf("%-10s %d of %d read at %2d dB; with dropouts, %2d from one recording, %2d from "
               "three\n",
               subject->name, ENOUGH, TRIALS, lowest_ratio(subject), count_read(subject, &worn, 1),
               count_read(subject, &worn, 3));
        fflush(stdout);
    }
    printf("%d wrong\n", wrong);
    return wrong > 0;
}
