/* The tracker must take most of a good KIM tape, agree with the lattice, and give up in time. */
#include "lib/cassette/receiver/bits/search.h"
#include "tests/lib/cassette/receiver/trial.h"
#include "tests/unit.h"

#include <stdlib.h>

enum { LEADER = 32, SIZE = 24 };

static const Subject *const kim = &subjects[0];
static const Wear fair_deck = {.wow = 0.004,
                               .wow_frequency = 1.3,
                               .low_pass = 6000,
                               .high_pass = 100,
                               .phase_shift = 2000,
                               .noise = 0.03};

typedef struct {
    DetectedBits all, tracked;
} Reading;

static Reading read_all(const Samples *samples, bool may_track)
{
    Sound sound;
    sound_init(&sound, CASSETTE_RATE, 0, DEMODULATOR_SPAN);
    sound_append(&sound, samples->items, samples->count, 1);
    int64_t position = (int64_t)((DEMODULATOR_SPAN + CASSETTE_BLANK_TIME + 0.1) * sound.rate);
    Tuning tuning;
    assert_true(search_for_signal(&sound, position, NULL, &(Effort){0}, &tuning).is_found);
    Demodulator demodulator = demodulator_start(&tuning, (double)position);
    Reading reading = {0};
    DetectedBits bits = {0};
    while (demodulator_read(&demodulator, &sound, &bits)) {
        for (size_t i = 0; i < bits.count; i++) {
            LIST_ADD(reading.all, bits.items[i]);
            if (demodulator.is_tracking)
                LIST_ADD(reading.tracked, bits.items[i]);
        }
        demodulator.may_track &= may_track;
    }
    free(bits.items);
    demodulator_stop(&demodulator);
    sound_free(&sound);
    return reading;
}

static void reading_free(Reading *reading)
{
    free(reading->all.items);
    free(reading->tracked.items);
}

static bool is_tracked(const Reading *reading, double time)
{
    for (size_t i = 0; i < reading->tracked.count; i++)
        if (fabs(reading->tracked.items[i].time - time) < nominal_bit_time(FORMAT_KIM, 0))
            return true;
    return false;
}

/* The clicks make it hand over and back, which must neither lose a bit nor move the clock. */
static void it_gives_the_bits_and_times_of_the_lattice(void **state)
{
    (void)state;
    for (int round = 0; round < 3; round++) {
        Random random = {round};
        Trial trial = trial_of_random_bytes(kim, SIZE, &random);
        Wear wear = fair_deck;
        wear.speed_error = 0.1 * (round - 1);
        wear.click = 12;
        wear.clicks_per_second = 1;
        Samples samples = cassette_play(&trial.halves, &wear, 0, &random);
        Reading both = read_all(&samples, true), lattice = read_all(&samples, false);
        assert_true(both.tracked.count > both.all.count / 2);
        assert_true(both.tracked.count < both.all.count);
        assert_int_equal(lattice.tracked.count, 0);
        size_t count = (size_t)8 * (LEADER + 2 * SIZE);
        assert_true(both.all.count > count && lattice.all.count > count);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(both.all.items[i].log_odds > 0, lattice.all.items[i].log_odds > 0);
            assert_true(fabs(both.all.items[i].time - lattice.all.items[i].time) < 60e-6);
        }
        reading_free(&both);
        reading_free(&lattice);
        free(samples.items);
        trial_free(&trial);
    }
}

/* These leave the high tone, the low tone, or both, in phase. */
static void it_gives_up_at_a_slip_of_whole_cycles(void **state)
{
    (void)state;
    static const int microseconds[] = {2 * KIM_HIGH_HALF, 2 * KIM_LOW_HALF, 4 * KIM_LOW_HALF};
    Trial trial = trial_of_bytes(kim, (uint8_t[12]){0}, 12);
    for (size_t i = 0; i < 4 * COUNT_OF(microseconds); i++) {
        Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &(Random){i});
        double time = trial_time_in_data(&trial, 0.4) + 0.0019 * i;
        int length = microseconds[i / 4];
        cassette_slip(&samples, time, (i % 2 ? 1e-6 : -1e-6) * length);
        Reading reading = read_all(&samples, true);
        assert_true(is_tracked(&reading, time - 0.3));
        assert_false(is_tracked(&reading, time));
        assert_true(is_tracked(&reading, time + 0.3));
        reading_free(&reading);
        free(samples.items);
    }
    trial_free(&trial);
}

/* In a dropout, another record's tones may be pure and in phase. Only their level tells. */
static void it_gives_up_at_a_fall_in_level(void **state)
{
    (void)state;
    Trial trial = trial_of_bytes(kim, (uint8_t[12]){0}, 12);
    Samples samples = cassette_play(&trial.halves, &(Wear){0}, 0, &(Random){1});
    double time = CASSETTE_BLANK_TIME + (LEADER + 8) * trial.syn_time;
    for (size_t i = (size_t)(time * CASSETTE_RATE); i < samples.count; i++)
        samples.items[i] /= 10;
    Reading reading = read_all(&samples, true);
    assert_true(is_tracked(&reading, time - 0.3));
    assert_false(is_tracked(&reading, time));
    reading_free(&reading);
    free(samples.items);
    trial_free(&trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_gives_the_bits_and_times_of_the_lattice),
        cmocka_unit_test(it_gives_up_at_a_slip_of_whole_cycles),
        cmocka_unit_test(it_gives_up_at_a_fall_in_level),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
