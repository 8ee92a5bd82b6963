/* What lies around a record on a real cassette: ghosts, drowned records, slips, other speeds. */
#include "lib/cassette/receiver/moments.h"
#include "lib/cassette/receiver/records/reader.h"
#include "tests/lib/cassette/receiver/trial.h"
#include "tests/unit.h"

#include <stdlib.h>

enum { KIM3 = 2, KIM6 = 3, SYM = 4, AIM = 6, SIZE = 64 };

static const Wear fair_deck = {.low_pass = 7000, .high_pass = 60, .noise = 0.03};

static void receive_and_free(Trial *trial, Samples samples)
{
    trial_receive(trial, &samples, 1);
    free(samples.items);
}

static void mix_in(Samples *samples, const Trial *trial, const Wear *wear, double time,
                   double decibels)
{
    Samples part = cassette_play(&trial->halves, wear, 0, &(Random){samples->count});
    cassette_mix(samples, &part, time, decibels);
    free(part.items);
}

/* The older record is of each format in turn, and the new one begins in its data. */
static void a_record_is_read_over_a_half_erased_one(void **state)
{
    (void)state;
    for (int i = KIM3; i < SUBJECT_COUNT; i++)
        for (int old = KIM3; old < SUBJECT_COUNT; old += 2) {
            Random random = {i};
            Trial trial = trial_of_random_bytes(&subjects[i], SIZE, &random);
            Trial older = trial_of_random_bytes(&subjects[old], 2 * SIZE, &random);
            Samples samples = {0};
            mix_in(&samples, &older, &fair_deck, 0, 40);
            mix_in(&samples, &trial, &(Wear){0},
                   trial_time_in_data(&older, 0.3) - CASSETTE_BLANK_TIME, 0);
            receive_and_free(&trial, samples);
            if (trial_outcome(&trial) != OUTCOME_READ || trial.heard.count != 1)
                fail_msg("%s over %s was not read alone", subjects[i].name, subjects[old].name);
            assert_true(trial.stretches.count > 0);
            assert_int_equal(trial.stretches.items[0].kind, STRETCH_GHOST);
            assert_float_equal(trial.stretches.items[0].depth, 40, 4);
            trial_free(&trial);
            trial_free(&older);
        }
}

/* A fragment at -50 dB follows a loud record, whose tail takes three moments to die. */
static void a_louder_tail_is_no_part_of_a_level(void **state)
{
    (void)state;
    Moment items[20];
    for (size_t i = 0; i < COUNT_OF(items); i++)
        items[i] = (Moment){.power = i < 3 ? 1e-3F : 1e-5F, .is_heard = true};
    Moments moments = {.list = {items, COUNT_OF(items), 0}};
    TimeSpan span = {0, (double)moments.list.count * MOMENT_TIME};
    assert_float_equal(moments_level(&moments, span), -50, 0.1);
    /* The same sound inside the span is its own. */
    items[9].power = items[10].power = items[11].power = 1e-3F;
    assert_float_equal(moments_level(&moments, span), -30, 0.1);
}

static void a_fragment_only_20_db_down_is_damaged(void **state)
{
    (void)state;
    Random random = {1};
    Trial trial = trial_of_random_bytes(&subjects[KIM6], SIZE, &random);
    Trial older = trial_of_random_bytes(&subjects[KIM6], SIZE, &random);
    Samples samples = {0};
    mix_in(&samples, &older, &fair_deck, 0, 20);
    mix_in(&samples, &trial, &(Wear){0}, 0.8, 0);
    receive_and_free(&trial, samples);
    assert_int_equal(trial.heard.count, 2);
    assert_int_equal(trial.heard.items[0].state, RECORD_DAMAGED);
    assert_int_equal(trial.heard.items[1].state, RECORD_GOOD);
    trial_free(&trial);
    trial_free(&older);
}

static void turning_the_volume_up_loses_nothing(void **state)
{
    (void)state;
    for (int i = 1; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], SIZE, &random);
        Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &random);
        size_t turned = (size_t)(trial_time_in_data(&trial, 0.3) * CASSETTE_RATE);
        /* 20 dB, in a fiftieth of a second. */
        float gain = 1;
        for (size_t at = turned; at-- > 0;)
            samples.items[at] *= gain = gain > 0.1F ? gain * 0.9974F : gain;
        receive_and_free(&trial, samples);
        if (trial_outcome(&trial) > OUTCOME_REPAIRED)
            fail_msg("%s was not read", subjects[i].name);
        trial_free(&trial);
    }
}

static void a_drowned_record_is_reported_with_its_time(void **state)
{
    (void)state;
    for (int i = 0; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], i < KIM3 ? 8 : 2 * SIZE, &random);
        trial_play(&trial, &(Wear){.noise = cassette_noise(-8)}, &random);
        if (trial_outcome(&trial) == OUTCOME_UNHEARD)
            fail_msg("%s vanished", subjects[i].name);
        if (trial.heard.count == 0) {
            assert_int_equal(trial.stretches.items[0].kind, STRETCH_UNREAD);
            assert_in_range(1000 * trial.stretches.items[0].span.start, 400,
                            1000 * trial_time_in_data(&trial, 0.5));
        }
        trial_free(&trial);
    }
}

static void a_record_lost_in_echoes_is_reported(void **state)
{
    (void)state;
    for (int i = KIM3; i < SUBJECT_COUNT; i++) {
        Trial trial = trial_of_random_bytes(&subjects[i], 5 * SIZE, &(Random){i});
        Samples samples = {0};
        mix_in(&samples, &trial, &fair_deck, 0, 0);
        double end = (double)samples.count / CASSETTE_RATE;
        for (int path = 0; path < 8; path++)
            mix_in(&samples, &trial, &(Wear){0}, end + 0.0173 * path * path / 7, 9);
        receive_and_free(&trial, samples);
        if (trial.heard.count + trial.stretches.count < 2)
            fail_msg("%s vanished", subjects[i].name);
        trial_free(&trial);
    }
}

static void a_short_record_with_a_hole_on_its_start_is_damaged(void **state)
{
    (void)state;
    for (int i = KIM3; i < SUBJECT_COUNT; i++) {
        Trial trial = trial_of_bytes(&subjects[i], (uint8_t[]){0, 0x1C, 0, 0x1C, 0, 0x1C}, 6);
        Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &(Random){i});
        cassette_erase(&samples, trial_time_in_data(&trial, 0) - 0.005, 0.025);
        receive_and_free(&trial, samples);
        assert_int_equal(trial.heard.count, 1);
        assert_int_equal(trial.heard.items[0].state, RECORD_DAMAGED);
        trial_free(&trial);
    }
}

/* Whole bytes of 00 are dropped or repeated, give or take an eighth of a bit. */
static void a_slip_in_zeros_is_refused(void **state)
{
    (void)state;
    for (int i = 0; i < 4 * KIM6 + 4; i++) {
        Trial trial = trial_of_bytes(&subjects[i / 4], (uint8_t[12]){0}, 12);
        Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &(Random){i});
        double seconds = trial.syn_time * (2 + (i % 2 ? 1 : -1) / 64.0);
        cassette_slip(&samples, trial_time_in_data(&trial, 0.4), i & 2 ? seconds : -seconds);
        receive_and_free(&trial, samples);
        if (trial_outcome(&trial) != OUTCOME_REFUSED)
            fail_msg("%s, round %d: the slip was missed", subjects[i / 4].name, i);
        trial_free(&trial);
    }
}

/* The ID is in no sum, and the address begins with 00, so the sum can lose either. */
static void a_slip_in_the_header_is_no_pause(void **state)
{
    (void)state;
    for (int i = 0; i < 48; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[KIM3], 20, &random);
        Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &random);
        cassette_slip(&samples, trial_time_in_data(&trial, 0) + trial.syn_time * (1 + i / 24.0),
                      trial.syn_time * (2 - 0.3 / 8));
        receive_and_free(&trial, samples);
        if (trial_outcome(&trial) != OUTCOME_REFUSED)
            fail_msg("round %d: the slip was missed", i);
        trial_free(&trial);
    }
}

/* KIM 1x zeros with jitter, in which the ten bits from `place` share `step` seconds. */
static long first_step_in_zeros(long place, double step)
{
    enum { LEADER = 12, CHARACTERS = 60 };
    Evidence *evidence = alloc_zeroed(1, sizeof *evidence);
    evidence->format = FORMAT_KIM;
    Random random = {1};
    double time = 0;
    for (long at = 0; at < 8 * CHARACTERS; at++) {
        int character = at / 8 < LEADER ? MARK_SYN : at / 8 == LEADER ? '*' : '0';
        time += 3e-6 * KIM_THIRD + (at >= place && at < place + 10 ? step / 10 : 0);
        evidence_add(evidence, time + random_between(&random, -5e-5, 5e-5),
                     character >> at % 8 & 1 ? MOST_LOG_ODDS : -MOST_LOG_ODDS);
    }
    steps_mark(evidence);
    long found = -1;
    for (long at = evidence_length(evidence) - 1; at >= 0; at--)
        found = evidence_steps_at(evidence, at) ? at : found;
    evidence_free(evidence);
    return found;
}

static void a_step_that_the_detector_spreads_is_found(void **state)
{
    (void)state;
    assert_int_equal(first_step_in_zeros(300, 0), -1);
    assert_in_range(first_step_in_zeros(300, 1.2e-3), 296, 302);
    assert_in_range(first_step_in_zeros(300, -1.2e-3), 296, 302);
}

static void a_version_that_a_hole_hides_is_no_copy(void **state)
{
    (void)state;
    for (int i = 2 * KIM3; i < 2 * SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i / 2], SIZE, &random);
        Trial later = trial_of_version(&trial, &subjects[i / 2], SIZE - 3, 0x24);
        trial_play(&trial, &fair_deck, &random);
        Samples samples = cassette_play(&later.halves, &fair_deck, 0, &random);
        if (i % 2)
            cassette_erase(&samples, trial_time_in_data(&later, 0.4), 100);
        else
            mix_in(&samples, &later, &(Wear){.noise = cassette_noise(-10)}, 0, 0);
        receive_and_free(&trial, samples);
        assert_int_equal(trial_outcome(&trial), OUTCOME_REFUSED);
        assert_true(i % 2 == 0 || trial.heard.items[1].may_be_copy);
        trial_free(&trial);
        trial_free(&later);
    }
}

static void dubbing_may_halve_or_double_the_speed(void **state)
{
    (void)state;
    static const int kinds[] = {0, 1, KIM3, KIM6, AIM};
    for (size_t i = 0; i < 2 * COUNT_OF(kinds); i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[kinds[i / 2]], 12, &random);
        Wear wear = fair_deck;
        wear.speed_error = i % 2 ? 1 : -0.5;
        trial_play(&trial, &wear, &random);
        if (trial_outcome(&trial) != OUTCOME_READ)
            fail_msg("%s was not read, round %d", subjects[kinds[i / 2]].name, (int)i);
        assert_float_equal(trial.heard.items[0].speed, 1 + wear.speed_error, 0.03);
        trial_free(&trial);
    }
}

static void a_sym_is_read_through_a_reflection(void **state)
{
    (void)state;
    for (int i = 0; i < 6; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[SYM], 2 * SIZE, &random);
        Wear wear = fair_deck;
        wear.echo = 0.4;
        wear.echo_delay = 1.6e-3 + i * 0.16e-3;
        trial_play(&trial, &wear, &random);
        assert_int_equal(trial_outcome(&trial), OUTCOME_READ);
        trial_free(&trial);
    }
}

/* A pilot tone, then bits of one length or of one cycle each, as other machines write them. */
static Trial other_tape(int zero_half, int zero_halves, int one_half, int one_halves, int bits)
{
    Trial tape = {0};
    Random random = {(uint64_t)bits};
    for (int time = 0; time < 1000000; time += one_half)
        LIST_ADD(tape.halves, one_half);
    for (int bit = 0; bit < bits; bit++) {
        bool is_one = random_below(&random, 2);
        for (int half = 0; half < (is_one ? one_halves : zero_halves); half++)
            LIST_ADD(tape.halves, is_one ? one_half : zero_half);
    }
    trial_play(&tape, &fair_deck, &random);
    return tape;
}

static void other_machines_give_no_record(void **state)
{
    (void)state;
    Trial tapes[] = {other_tape(417, 8, 208, 16, 900), other_tape(417, 2, 208, 4, 3600),
                     other_tape(250, 2, 500, 2, 4000), other_tape(417, 2, 208, 2, 4800)};
    for (Trial *tape = tapes; tape < tapes + COUNT_OF(tapes); tape++) {
        assert_int_equal(tape->heard.count, 0);
        assert_int_equal(tape->stretches.count, 1);
        assert_int_equal(tape->stretches.items[0].kind, STRETCH_FOREIGN);
        assert_float_equal(tape->stretches.items[0].span.end, 4.5, 0.2);
        trial_free(tape);
    }
    Trial tone = other_tape(0, 0, 208, 0, 0);
    assert_int_equal(trial_outcome(&tone), OUTCOME_UNHEARD);
    trial_free(&tone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_is_read_over_a_half_erased_one),
        cmocka_unit_test(a_louder_tail_is_no_part_of_a_level),
        cmocka_unit_test(a_fragment_only_20_db_down_is_damaged),
        cmocka_unit_test(turning_the_volume_up_loses_nothing),
        cmocka_unit_test(a_drowned_record_is_reported_with_its_time),
        cmocka_unit_test(a_record_lost_in_echoes_is_reported),
        cmocka_unit_test(a_short_record_with_a_hole_on_its_start_is_damaged),
        cmocka_unit_test(a_slip_in_zeros_is_refused),
        cmocka_unit_test(a_slip_in_the_header_is_no_pause),
        cmocka_unit_test(a_step_that_the_detector_spreads_is_found),
        cmocka_unit_test(a_version_that_a_hole_hides_is_no_copy),
        cmocka_unit_test(dubbing_may_halve_or_double_the_speed),
        cmocka_unit_test(a_sym_is_read_through_a_reflection),
        cmocka_unit_test(other_machines_give_no_record),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
