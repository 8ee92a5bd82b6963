/* Every format must survive each kind of wear, and say exactly what a dropout took. */
#include "tests/lib/cassette/receiver/trial.h"
#include "tests/unit.h"

#include <stdlib.h>

static size_t size_for(const Subject *subject)
{
    return subject->format == FORMAT_KIM ? 24 : 64;
}

static void expect_read(const Subject *subject, const Wear *wear, uint64_t seed)
{
    Random random = {seed};
    Trial trial = trial_of_random_bytes(subject, size_for(subject), &random);
    trial_play(&trial, wear, &random);
    if (trial_outcome(&trial) > OUTCOME_REPAIRED)
        fail_msg("%s was not read", subject->name);
    assert_int_equal(trial.heard.count, 1);
    assert_int_equal(trial.heard.items[0].format, subject->format);
    trial_free(&trial);
}

static void survives_wear(void **state)
{
    Wear wear = *(const Wear *)*state;
    if (wear.noise == 0)
        wear.noise = cassette_noise(25);
    for (int i = 0; i < SUBJECT_COUNT; i++)
        expect_read(&subjects[i], &wear, 100 + i);
}

static void survives_hiss_near_its_threshold(void **state)
{
    (void)state;
    for (int i = 0; i < SUBJECT_COUNT; i++)
        expect_read(&subjects[i], &(Wear){.noise = cassette_noise(subjects[i].threshold + 2)}, i);
}

static void reads_the_fastest_and_slowest_sym(void **state)
{
    (void)state;
    expect_read(&(Subject){"fast sym", FORMAT_SYM, 0x10, 0x10, 0}, &(Wear){.noise = 0.01}, 1);
    expect_read(&(Subject){"slow sym", FORMAT_SYM, 0xFF, 0xFF, 0}, &(Wear){.noise = 0.01}, 2);
}

static void measures_speed_and_wow(void **state)
{
    (void)state;
    for (int i = 0; i < SUBJECT_COUNT; i++) {
        if (subjects[i].tapet1)
            continue;
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], 2 * size_for(&subjects[i]), &random);
        trial_play(&trial, &(Wear){.speed_error = -0.1, .wow = 0.027, .wow_frequency = 2}, &random);
        assert_int_equal(trial.heard.count, 1);
        assert_float_equal(trial.heard.items[0].speed, 0.9, 0.01);
        assert_float_equal(trial.heard.items[0].wow, 0.03, 0.006);
        trial_free(&trial);
    }
}

static void bytes_after_a_dropout_keep_their_addresses(void **state)
{
    (void)state;
    for (int i = 0; i < 2 * SUBJECT_COUNT; i++) {
        const Subject *subject = &subjects[i / 2];
        size_t size = 3 * size_for(subject), wrong = 0;
        Random random = {200 + i};
        Trial trial = trial_of_random_bytes(subject, size, &random);
        Wear wear = {.wow = 0.005, .wow_frequency = 1.1, .noise = cassette_noise(25)};
        Samples samples = cassette_play(&trial.halves, &wear, 0, &random);
        double start = trial_time_in_data(&trial, 0.45);
        cassette_erase(&samples, start, i % 2 ? 0.25 : 0.13);
        trial_receive(&trial, &samples, 1);

        assert_int_equal(trial_outcome(&trial), OUTCOME_REFUSED);
        assert_int_equal(trial.heard.count, 1);
        const Record *record = &trial.heard.items[0];
        assert_int_equal(record_extent(record).start, TRIAL_ADDRESS);
        assert_int_equal(record_extent(record).size, size);
        assert_in_range(trial_unflagged(&trial, record, &wrong), size / 2, size - 1);
        assert_int_equal(wrong, 0);
        assert_float_equal(record->flaws.items[0].time, start, 0.25);
        free(samples.items);
        trial_free(&trial);
    }
}

/* The hole ends at each 40th of a bit in turn. */
static void a_bit_cut_short_by_a_dropout_is_no_step(void **state)
{
    (void)state;
    enum { PLACES = 40 };
    for (int place = 0; place < PLACES; place++) {
        Random random = {300 + place};
        Trial trial = trial_of_random_bytes(&subjects[0], 16, &random);
        Samples samples =
            cassette_play(&trial.halves, &(Wear){.noise = cassette_noise(25)}, 0, &random);
        cassette_erase(&samples, trial_time_in_data(&trial, 0.45),
                       0.13 + trial.syn_time / 8 * place / PLACES);
        trial_receive(&trial, &samples, 1);
        assert_int_equal(trial.heard.count, 1);
        const Evidence *evidence = trial.heard.items[0].evidence;
        for (long at = 0; at < evidence_length(evidence); at++)
            assert_false(evidence_steps_at(evidence, at));
        free(samples.items);
        trial_free(&trial);
    }
}

static void expect_no_wrong_byte(const Subject *subject, size_t size, const Wear *wear,
                                 uint64_t data_seed, uint64_t wear_seed)
{
    Trial trial = trial_of_random_bytes(subject, size, &(Random){data_seed});
    trial_play(&trial, wear, &(Random){wear_seed});
    assert_true(trial_outcome(&trial) <= OUTCOME_REFUSED);
    assert_int_equal(trial.heard.count, 1);
    trial_free(&trial);
}

/* With these seeds, one hit mimics two other bits through a short filter, and a second hit leaves
 * doubtful bits that can make up the sum. */
static void a_second_opinion_does_not_license_a_repair(void **state)
{
    (void)state;
    Wear clicks = {.speed_error = 0.05082343,
                   .wow = 0.00676416,
                   .wow_frequency = 0.6286039,
                   .flutter = 0.0003454035,
                   .low_pass = 6892.742,
                   .high_pass = 213.8641,
                   .phase_shift = 4429.557,
                   .noise = 0.03016941,
                   .clicks_per_second = 3.196828,
                   .click = 8.503603};
    expect_no_wrong_byte(&subjects[5], 115, &clicks, 0x9E377A1E7F4A7D9E, 0xDF4DE9B1A6A913DF);
    Wear dropouts = {.speed_error = -0.07600021,
                     .wow = 0.009326229,
                     .wow_frequency = 0.8433096,
                     .flutter = 0.0007880048,
                     .low_pass = 8753.767,
                     .high_pass = 205.7402,
                     .phase_shift = 1150.556,
                     .dropouts = 2,
                     .dropout_time = 0.001990351,
                     .dropout_depth = 0.9748369,
                     .noise = 0.03328717};
    expect_no_wrong_byte(&subjects[4], 101, &dropouts, 0x9E377A1E7F4A7F85, 0xD67CBB462FE0C8B5);
}

#define WEAR(title, ...)                                                                           \
    {                                                                                              \
        .name = "survives " title, .test_func = survives_wear,                                     \
        .initial_state = &(Wear){__VA_ARGS__},                                                     \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        WEAR("a slow deck", .speed_error = -0.25, .phase_shift = 1000),
        WEAR("a fast deck", .speed_error = 0.25, .low_pass = 3000),
        WEAR("wow", .wow = 0.05, .wow_frequency = 2, .flutter = 0.004),
        WEAR("flutter", .flutter = 0.02),
        WEAR("a dull head", .low_pass = 1400),
        WEAR("no bass", .high_pass = 1000),
        WEAR("phase shift", .phase_shift = 500),
        WEAR("overload", .low_pass = 2500, .overdrive = 6, .bias = 0.3, .high_pass = 100),
        WEAR("an echo", .echo = 0.6, .echo_delay = 3e-4),
        WEAR("print-through", .echo = 0.2, .echo_delay = 0.2),
        WEAR("hum", .hum = 2),
        WEAR("a whistle", .whistle = 1, .whistle_frequency = 1130),
        WEAR("rumble", .rumble = 0.7),
        WEAR("music underneath", .music = 0.12),
        WEAR("a wavering level", .tremolo = 0.7),
        WEAR("shallow dropouts", .dropouts = 3, .dropout_time = 0.03, .dropout_depth = 0.9,
             .noise = 0.01),
        cmocka_unit_test(survives_hiss_near_its_threshold),
        cmocka_unit_test(reads_the_fastest_and_slowest_sym),
        cmocka_unit_test(measures_speed_and_wow),
        cmocka_unit_test(bytes_after_a_dropout_keep_their_addresses),
        cmocka_unit_test(a_bit_cut_short_by_a_dropout_is_no_step),
        cmocka_unit_test(a_second_opinion_does_not_license_a_repair),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
