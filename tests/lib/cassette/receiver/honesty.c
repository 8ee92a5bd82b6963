/* Seeded trials in which every record is damaged to about the point where it fails, to count how
 * often the receiver accepts wrong bytes, or takes a version for a copy. It fails on any such case.
 * Usage: honesty [TRIALS [SEED [FIRST]]]. */
#include "tests/lib/cassette/receiver/trial.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef void Ordeal(Trial *trial, const Subject *subject, Random *random);

static double spread_between(Random *random, double low, double high)
{
    return low * pow(high / low, random_between(random, 0, 1));
}

static Wear ordinary_deck(Random *random)
{
    return (Wear){.speed_error = random_between(random, -0.08, 0.08),
                  .wow = random_between(random, 0, 0.015),
                  .wow_frequency = random_between(random, 0.5, 3),
                  .flutter = random_between(random, 0, 0.004),
                  .low_pass = spread_between(random, 3000, 9000),
                  .high_pass = spread_between(random, 30, 250),
                  .phase_shift = spread_between(random, 800, 8000),
                  .noise = cassette_noise(random_between(random, 15, 30))};
}

static void hiss(Trial *trial, const Subject *subject, Random *random)
{
    double decibels = subject->threshold + random_between(random, -2, 1);
    trial_play(trial, &(Wear){.noise = cassette_noise(decibels)}, random);
}

static void hiss_on_a_deck(Trial *trial, const Subject *subject, Random *random)
{
    Wear wear = ordinary_deck(random);
    wear.noise = cassette_noise(subject->threshold + random_between(random, -1, 4));
    trial_play(trial, &wear, random);
}

static void clicks(Trial *trial, const Subject *subject, Random *random)
{
    Wear wear = ordinary_deck(random);
    wear.click = spread_between(random, 4, 30);
    wear.clicks_per_second =
        spread_between(random, 1, 20) * (subject->format <= FORMAT_KIM2 ? 8 : 1);
    trial_play(trial, &wear, random);
}

static double bit_time_of(const Subject *subject)
{
    int speed = format_kim_speed(subject->format);
    return speed ? 3e-6 * KIM_THIRD / speed : 1e-3;
}

static void bursts(Trial *trial, const Subject *subject, Random *random)
{
    Wear wear = ordinary_deck(random);
    wear.bursts = 1 + (int)random_below(random, 4);
    wear.burst = spread_between(random, 0.7, 5);
    wear.burst_time = spread_between(random, 0.5, 8) * bit_time_of(subject);
    trial_play(trial, &wear, random);
}

static void dropouts(Trial *trial, const Subject *subject, Random *random)
{
    Wear wear = ordinary_deck(random);
    wear.dropouts = 1 + (int)random_below(random, 4);
    wear.dropout_depth = 1 - spread_between(random, 0.005, 0.2);
    wear.dropout_time = spread_between(random, 1, 20) * bit_time_of(subject);
    trial_play(trial, &wear, random);
}

static void music(Trial *trial, const Subject *subject, Random *random)
{
    Wear wear = ordinary_deck(random);
    wear.music = spread_between(random, 0.15, 0.5) * (format_kim_speed(subject->format) ? 3 : 1);
    trial_play(trial, &wear, random);
}

/* A sound card that drops samples, or a spliced tape. */
static void splice(Trial *trial, const Subject *subject, Random *random)
{
    Wear wear = ordinary_deck(random);
    wear.speed_error = 0;
    Samples samples = cassette_play(&trial->halves, &wear, 0, random);
    cassette_slip(&samples, trial_time_in_data(trial, random_between(random, 0, 0.9)),
                  spread_between(random, 0.2, 50) * bit_time_of(subject));
    trial_receive(trial, &samples, 1);
    free(samples.items);
}

static void two_takes(Trial *trial, const Subject *subject, Random *random)
{
    bool is_noisy = random_below(random, 2);
    for (int take = 0; take < 2; take++) {
        Wear wear = ordinary_deck(random);
        if (is_noisy)
            wear.noise = cassette_noise(subject->threshold + random_between(random, -1, 2));
        wear.dropouts = is_noisy ? 0 : 2;
        wear.dropout_depth = 1;
        wear.dropout_time = spread_between(random, 5, 80) * bit_time_of(subject);
        trial_play(trial, &wear, random);
    }
}

/* The worst slip: about a whole byte, in a program that is mostly zeros. It misses the byte's
 * length by at least the step that ksa65-recovery(7) says can be found. */
static void slip(Trial *trial, const Subject *subject, Random *random)
{
    static const uint8_t common[] = {0, 0, 0, 0, 0x20, 0xD0, 0x03, 0x10};
    uint8_t bytes[64];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = common[random_below(random, COUNT_OF(common))];
    trial_free(trial);
    *trial = trial_of_bytes(subject, bytes, subject->format <= FORMAT_KIM2 ? 20 : sizeof bytes);
    Wear wear = ordinary_deck(random);
    wear.speed_error = 0;
    wear.wow /= 3;
    double time = trial_time_in_data(trial, random_between(random, 0.15, 0.8));
    double byte_time = (format_kim_speed(subject->format) ? 2 : 1) * trial->syn_time;
    double miss = random_between(random, 0.11, 0.4) * bit_time_of(subject) + wear.wow * byte_time;
    double seconds = byte_time + (random_below(random, 2) ? miss : -miss);
    Samples samples = cassette_play(&trial->halves, &wear, 0, random);
    cassette_slip(&samples, time, random_below(random, 3) ? seconds : -seconds);
    trial_receive(trial, &samples, 1);
    free(samples.items);
}

/* Under the record lies another with the same header, or its own print, from a little earlier. */
static void ghost(Trial *trial, const Subject *subject, Random *random)
{
    size_t size = record_size(&trial->written);
    Trial older = trial_of_random_bytes(subject, size + size / 2, random);
    Wear wear = ordinary_deck(random);
    wear.noise = 0;
    bool is_print = random_below(random, 2);
    Samples faint = cassette_play(is_print ? &trial->halves : &older.halves, &wear, 0, random);
    wear.noise = cassette_noise(random_between(random, 45, 70));
    Samples loud = cassette_play(&trial->halves, &wear, 0, random), samples = {0};
    cassette_mix(&samples, &faint, 0, random_between(random, 20, 50));
    cassette_mix(&samples, &loud,
                 random_between(random, 0.1, 0.7) * (trial->leader_time + trial->data_time), 0);
    trial_receive(trial, &samples, 1);
    free(samples.items);
    free(loud.items);
    free(faint.items);
    trial_free(&older);
}

/* One byte was changed, and the program saved again where the tape hisses, drops out or ends. */
static void versions(Trial *trial, const Subject *subject, Random *random)
{
    size_t changed = random_below(random, record_size(&trial->written));
    int flips =
        random_below(random, 2) ? 1 << random_below(random, 8) : 1 + (int)random_below(random, 255);
    Trial later = trial_of_version(trial, subject, changed, (uint8_t)flips);
    Wear wear = ordinary_deck(random);
    trial_play(trial, &wear, random);
    uint32_t kind = random_below(random, 3);
    if (kind == 0)
        wear = (Wear){.noise = cassette_noise(subject->threshold + random_between(random, -4, 0))};
    Samples samples = cassette_play(&later.halves, &wear, 0, random);
    if (kind > 0)
        cassette_erase(&samples, trial_time_in_data(&later, random_between(random, 0.1, 0.95)),
                       kind == 1 ? random_between(random, 0.05, 0.4) * later.data_time : INFINITY);
    trial_receive(trial, &samples, 1);
    free(samples.items);
    trial_free(&later);
}

static const struct {
    const char *name;
    Ordeal *run;
} ordeals[] = {
    {"hiss", hiss},         {"hiss on a deck", hiss_on_a_deck},
    {"clicks", clicks},     {"bursts", bursts},
    {"dropouts", dropouts}, {"music", music},
    {"splice", splice},     {"two takes", two_takes},
    {"slip", slip},         {"ghost", ghost},
    {"versions", versions},
};

int main(int argc, char **argv)
{
    long trials = argc > 1 ? strtol(argv[1], NULL, 10) : 4620;
    uint64_t seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    long counts[COUNT_OF(ordeals)][OUTCOME_COUNT] = {{0}}, wrong = 0;
    long first = argc > 3 ? strtol(argv[3], NULL, 10) : 0;
    for (long n = first; n < first + trials; n++) {
        Random random = {seed << 32 | (uint64_t)n};
        const Subject *subject = &subjects[n % SUBJECT_COUNT];
        size_t kind = n / SUBJECT_COUNT % COUNT_OF(ordeals);
        /* Slow formats get fewer bytes, so that each takes about as long. */
        size_t size = subject->format <= FORMAT_KIM2
                          ? 8 + random_below(&random, 16)
                          : 24 + random_below(&random, subject->format == FORMAT_KIM3 ? 40 : 104);
        Trial trial = trial_of_random_bytes(subject, size, &random);
        ordeals[kind].run(&trial, subject, &random);
        Outcome outcome = trial_outcome(&trial);
        counts[kind][outcome]++;
        wrong += outcome == OUTCOME_WRONG;
        if (outcome == OUTCOME_WRONG)
            printf("trial %ld (%s, %s) went wrong\n", n, subject->name, ordeals[kind].name);
        if ((n + 1 - first) % 1000 == 0)
            printf("%ld wrong so far, in %ld\n", wrong, n + 1 - first);
        fflush(stdout);
        trial_free(&trial);
    }
    printf("%-16s %8s %8s %8s %8s %8s\n", "", "read", "repaired", "refused", "unheard", "wrong");
    for (size_t kind = 0; kind < COUNT_OF(ordeals); kind++)
        printf("%-16s %8ld %8ld %8ld %8ld %8ld\n", ordeals[kind].name, counts[kind][OUTCOME_READ],
               counts[kind][OUTCOME_REPAIRED], counts[kind][OUTCOME_REFUSED],
               counts[kind][OUTCOME_UNHEARD], counts[kind][OUTCOME_WRONG]);
    printf("%ld wrong in %ld trials\n", wrong, trials);
    return wrong > 0;
}
