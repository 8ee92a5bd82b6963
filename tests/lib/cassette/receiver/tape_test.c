/* Whole tapes: finding each record once, and nothing where there is none. */
#include "tests/lib/cassette/receiver/trial.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <string.h>

#ifndef SEEDS
#define SEEDS 12
#endif

static const Wear fair_deck = {.low_pass = 6000, .high_pass = 60, .noise = 0.03};

static void append_halves(Trial *tape, const HalfCycles *halves, double silence)
{
    for (size_t i = 0; i < halves->count; i++)
        LIST_ADD(tape->halves, halves->items[i]);
    if (silence > 0)
        LIST_ADD(tape->halves, (int32_t)(-1e6 * silence));
}

static void records_follow_closely_in_any_format(void **state)
{
    (void)state;
    enum { RECORDS = 6 };
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        Trial tape = {0}, parts[RECORDS];
        for (int i = 0; i < RECORDS; i++) {
            parts[i] = trial_of_random_bytes(&subjects[random_below(&random, SUBJECT_COUNT)],
                                             1 + random_below(&random, 12), &random);
            append_halves(&tape, &parts[i].halves, 0.1 * random_below(&random, 5));
        }
        trial_play(&tape, seed % 2 ? &fair_deck : &(Wear){0}, &random);
        if (tape.heard.count != RECORDS)
            fail_msg("seed %d gave %d records", (int)seed, (int)tape.heard.count);
        for (int i = 0; i < RECORDS; i++) {
            assert_int_equal(tape.heard.items[i].state, RECORD_GOOD);
            assert_true(trial_matches(&parts[i], &tape.heard.items[i]));
            trial_free(&parts[i]);
        }
        trial_free(&tape);
    }
}

static void music_and_noise_are_no_record(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS / 2; seed++) {
        Random random = {seed};
        Trial tape = {0};
        append_halves(&tape, &(HalfCycles){0}, 4);
        Wear wear = {.music = seed % 3 ? 0.5 : 0, .noise = 0.02, .rumble = seed % 2, .hum = 0.1};
        trial_play(&tape, &wear, &random);
        assert_int_equal(tape.heard.count, 0);
        /* Chords of steady notes can pass for data, which is only a warning. */
        for (size_t i = 0; i < tape.stretches.count; i++)
            assert_true(wear.music > 0 && tape.stretches.items[i].kind == STRETCH_FOREIGN);
        trial_free(&tape);
    }
}

static void a_leader_alone_is_listed_as_such(void **state)
{
    (void)state;
    for (TapeFormat format = 0; format < FORMAT_COUNT; format++) {
        Trial tape = {0};
        Timing timing = timing_default(format);
        timing.leader = 60;
        modulate_leader(format, timing, half_cycles_collector(&tape.halves));
        trial_play(&tape, &fair_deck, &(Random){format});
        assert_int_equal(tape.heard.count, 1);
        assert_int_equal(tape.heard.items[0].state, RECORD_LEADER);
        assert_int_equal(tape.heard.items[0].format, format);
        trial_free(&tape);
    }
}

/* Plays a record, with the stretch between two shares of its data erased. */
static Trial play_with_loss(const Subject *subject, double from, double to, uint64_t seed)
{
    Random random = {seed};
    Trial trial = trial_of_random_bytes(subject, subject->format == FORMAT_KIM ? 40 : 150, &random);
    Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &random);
    double start = trial_time_in_data(&trial, from);
    cassette_erase(&samples, start, trial_time_in_data(&trial, to) - start);
    trial_receive(&trial, &samples, 1);
    free(samples.items);
    return trial;
}

static void three_syn_are_leader_enough(void **state)
{
    (void)state;
    for (int i = 0; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], 40, &random);
        Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &random);
        cassette_erase(&samples, 0, trial_time_in_data(&trial, 0) - 3.5 * trial.syn_time);
        trial_receive(&trial, &samples, 1);
        if (trial_outcome(&trial) != OUTCOME_READ)
            fail_msg("%s was not read", subjects[i].name);
        free(samples.items);
        trial_free(&trial);
    }
}

static void a_record_that_lost_an_end_is_damaged(void **state)
{
    (void)state;
    for (int i = 0; i < 2 * SUBJECT_COUNT; i++) {
        bool keeps_start = i % 2;
        Trial trial =
            play_with_loss(&subjects[i / 2], keeps_start ? 0.6 : -9, keeps_start ? 9 : 0.2, i);
        /* What is left of an AIM's block may be listed apart from the whole blocks after it. */
        assert_in_range(trial.heard.count, 1, subjects[i / 2].format == FORMAT_AIM ? 2 : 1);
        const Record *record = &trial.heard.items[trial.heard.count - 1];
        size_t wrong = 0, unflagged = trial_unflagged(&trial, record, &wrong);
        assert_int_equal(record->state, RECORD_DAMAGED);
        assert_non_null(strstr(record->fault, keeps_start ? "end" : "start"));
        assert_true(unflagged + record->unplaced.size > 15);
        assert_int_equal(wrong, 0);
        trial_free(&trial);
    }
}

static void an_aim_may_hold_either_level_between_blocks(void **state)
{
    (void)state;
    Random random = {1};
    Trial trial = trial_of_random_bytes(&subjects[SUBJECT_COUNT - 1], 250, &random);
    for (size_t i = 0; i < trial.halves.count; i++)
        trial.halves.items[i] = abs(trial.halves.items[i]);
    for (int pass = 0; pass < 2; pass++) {
        trial_play(&trial, &fair_deck, &random);
        assert_int_equal(trial_outcome(&trial), OUTCOME_READ);
        /* As silence, a pause no longer turns the level over. */
        for (size_t i = 0; i < trial.halves.count; i++)
            trial.halves.items[i] *= trial.halves.items[i] > 10000 ? -1 : 1;
    }
    trial_free(&trial);
}

/* The block then ends early, and what follows the cut is out of step until the next block. */
static void an_aim_block_that_was_cut_short_is_damaged(void **state)
{
    (void)state;
    enum { HALVES_PER_BYTE = 32, BYTES_BEFORE_PAUSE = 8 };
    Random random = {1};
    Trial trial = trial_of_bytes(&subjects[SUBJECT_COUNT - 1], (uint8_t[100]){0}, 100);
    size_t pause = 0;
    while (abs(trial.halves.items[pause]) < 10000)
        pause++;
    /* Bytes of 00, which neither sum misses. */
    int32_t *cut = trial.halves.items + pause - BYTES_BEFORE_PAUSE * HALVES_PER_BYTE;
    trial.halves.count -= 2 * HALVES_PER_BYTE;
    memmove(cut, cut + 2 * HALVES_PER_BYTE,
            (trial.halves.items + trial.halves.count - cut) * sizeof *cut);
    trial_play(&trial, &fair_deck, &random);
    assert_int_equal(trial_outcome(&trial), OUTCOME_REFUSED);
    trial_free(&trial);
}

static void an_id_of_2a_is_not_taken_for_a_spoilt_mark(void **state)
{
    (void)state;
    enum { SYM = 4 };
    Random random = {1};
    Trial trial = trial_of_random_bytes(&subjects[SYM], 40, &random);
    Samples samples = cassette_play(&trial.halves, &fair_deck, 0, &random);
    cassette_erase(&samples, trial_time_in_data(&trial, 0) + 0.6 * trial.syn_time,
                   0.25 * trial.syn_time);
    trial_receive(&trial, &samples, 1);
    assert_int_equal(trial.heard.count, 1);
    assert_int_equal(record_extent(&trial.heard.items[0]).start, TRIAL_ADDRESS);
    free(samples.items);
    trial_free(&trial);
}

static void data_may_look_like_marks_and_leaders(void **state)
{
    (void)state;
    static const uint8_t endings[] = {'*',  '#', 1, '/', 0, 0, 4, 4,   '\r',
                                      '\r', ';', 0, 0,   1, 0, 1, '\r'};
    uint8_t bytes[100] = {0};
    memset(bytes, MARK_SYN, 40);
    memcpy(bytes + 40, endings, sizeof endings);
    for (int i = 1; i < SUBJECT_COUNT; i++) {
        Trial trial = trial_of_bytes(&subjects[i], bytes, sizeof bytes);
        trial_play(&trial, &fair_deck, &(Random){i});
        assert_int_equal(trial_outcome(&trial), OUTCOME_READ);
        assert_int_equal(trial.heard.count, 1);
        trial_free(&trial);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(records_follow_closely_in_any_format),
        cmocka_unit_test(music_and_noise_are_no_record),
        cmocka_unit_test(a_leader_alone_is_listed_as_such),
        cmocka_unit_test(three_syn_are_leader_enough),
        cmocka_unit_test(a_record_that_lost_an_end_is_damaged),
        cmocka_unit_test(an_aim_may_hold_either_level_between_blocks),
        cmocka_unit_test(an_aim_block_that_was_cut_short_is_damaged),
        cmocka_unit_test(an_id_of_2a_is_not_taken_for_a_spoilt_mark),
        cmocka_unit_test(data_may_look_like_marks_and_leaders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
