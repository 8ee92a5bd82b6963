/* Takes and channels: what is combined, and what must not be. */
#include "lib/cassette/receiver/receiver.h"
#include "lib/cassette/receiver/takes/combine.h"
#include "lib/cassette/receiver/takes/pairing.h"
#include "tests/lib/cassette/receiver/trial.h"
#include "tests/unit.h"

#include <math.h>
#include <stdlib.h>

enum { SIZE = 120, QUICK_SUBJECT = 2, FIRST_SYM_SUBJECT = 4 };

/* A play of `source` with a hole at a share of its data. */
static Samples play_with_hole(const Trial *source, double share, double seconds, Random *random)
{
    Wear wear = {.wow = 0.005, .wow_frequency = 1, .noise = cassette_noise(22)};
    Samples samples = cassette_play(&source->halves, &wear, 0, random);
    cassette_erase(&samples, trial_time_in_data(source, share), seconds);
    return samples;
}

static void add_take(Trial *trial, const Trial *source, double share, double seconds,
                     Random *random)
{
    Samples samples = play_with_hole(source, share, seconds, random);
    trial_receive(trial, &samples, 1);
    free(samples.items);
}

static void takes_fill_each_others_holes(void **state)
{
    (void)state;
    for (int i = 1; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], SIZE, &random);
        add_take(&trial, &trial, 0.2, 0.12, &random);
        add_take(&trial, &trial, 0.55, 0.12, &random);
        assert_int_equal(trial.heard.items[0].state, RECORD_DAMAGED);
        assert_int_equal(trial.heard.items[1].state, RECORD_DAMAGED);
        assert_int_equal(trial_outcome(&trial), OUTCOME_REPAIRED);
        assert_int_equal(trial.heard.count, 1);
        const Record *record = &trial.heard.items[0];
        assert_int_equal(record->copies, 2);
        assert_int_equal(record->flaws.items[0].kind, FLAW_REPAIRED);
        assert_in_range(record->flaws.items[0].range.start, TRIAL_ADDRESS + 1,
                        TRIAL_ADDRESS + SIZE / 2);
        trial_free(&trial);
    }
}

/* The holes move on by a fraction of a bit each time, so their edges cut bits at every phase. */
static void a_third_take_is_known_for_a_copy(void **state)
{
    (void)state;
    for (int i = 0; i < 96; i++) {
        Random random = {i};
        const Subject *subject = &subjects[FIRST_SYM_SUBJECT + i % 2];
        Trial trial = trial_of_random_bytes(subject, SIZE, &random);
        for (int take = 0; take < 3; take++)
            add_take(&trial, &trial, 0.1 + 0.25 * take + i * 1.3e-4, 0.06, &random);
        if (trial_outcome(&trial) != OUTCOME_REPAIRED || trial.heard.count != 1)
            fail_msg("%s, round %d: %zu records", subject->name, i, trial.heard.count);
        trial_free(&trial);
    }
}

/* The second take mends the first, is left over in doubt, and then merges with the third. */
static void cut_takes_beside_a_mended_record_fail_nothing(void **state)
{
    (void)state;
    for (int i = QUICK_SUBJECT; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], SIZE, &random);
        add_take(&trial, &trial, 0.2, 0.06, &random);
        add_take(&trial, &trial, 0.5, INFINITY, &random);
        add_take(&trial, &trial, 0.6, INFINITY, &random);
        if (trial_outcome(&trial) != OUTCOME_REPAIRED)
            fail_msg("%s was not repaired", subjects[i].name);
        assert_int_equal(trial.heard.count, 2);
        assert_true(trial.heard.items[1].may_be_copy);
        trial_free(&trial);
    }
}

/* One byte, 00, and its sum, which is heard as it was recorded. */
static void a_sum_does_not_outweigh_a_byte_that_surely_differs(void **state)
{
    (void)state;
    SummedByte summed[] = {{.at = 0}, {.at = 8, .is_sum = true}, {.at = 16, .is_sum = true}};
    Record sound = {.summed = {summed, COUNT_OF(summed), 0}};
    SoftBit bits[24] = {{0}};
    for (size_t i = 0; i < COUNT_OF(bits); i++)
        bits[i].log_odds = -20;
    Evidence heard = {.format = FORMAT_AIM, .bits = {bits, COUNT_OF(bits), 0}};
    bits[2].log_odds = 5;
    assert_int_equal(kinship_of(&sound, &heard), KIN_COPY);
    bits[2].log_odds = 10;
    assert_int_equal(kinship_of(&sound, &heard), KIN_UNPROVEN);
}

static void holes_may_nearly_meet(void **state)
{
    (void)state;
    for (int i = 0; i < 96; i++) {
        Random random = {i};
        const Subject *subject = &subjects[FIRST_SYM_SUBJECT + i % 2];
        Trial trial = trial_of_random_bytes(subject, SIZE, &random);
        double share = random_between(&random, 0.1, 0.5);
        double next = share + (0.06 + random_between(&random, 0, 0.006)) / trial.data_time;
        add_take(&trial, &trial, share, 0.06, &random);
        add_take(&trial, &trial, next, 0.06, &random);
        add_take(&trial, &trial, 0.75, 0.06, &random);
        if (trial_outcome(&trial) != OUTCOME_REPAIRED || trial.heard.count != 1)
            fail_msg("%s, round %d: %zu records", subject->name, i, trial.heard.count);
        trial_free(&trial);
    }
}

static void a_lost_start_comes_from_another_take(void **state)
{
    (void)state;
    for (int i = 1; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], SIZE, &random);
        add_take(&trial, &trial, -0.03, 0.25, &random);
        add_take(&trial, &trial, 0.5, 0.1, &random);
        if (trial_outcome(&trial) != OUTCOME_REPAIRED)
            fail_msg("%s was not repaired", subjects[i].name);
        trial_free(&trial);
    }
}

static void noisy_takes_add_up_but_one_take_twice_does_not(void **state)
{
    (void)state;
    const Subject *subject = &subjects[QUICK_SUBJECT];
    Wear wear = {.noise = cassette_noise(subject->threshold - 1.5)};
    for (int is_repeated = 0; is_repeated < 2; is_repeated++) {
        Trial trial = trial_of_random_bytes(subject, 2 * SIZE, &(Random){1});
        for (uint64_t take = 0; take < 3; take++)
            trial_play(&trial, &wear, &(Random){is_repeated ? 0 : take});
        assert_int_equal(trial_outcome(&trial), is_repeated ? OUTCOME_REFUSED : OUTCOME_REPAIRED);
        assert_int_equal(trial.heard.count, 1);
        trial_free(&trial);
    }
}

static void another_version_is_no_copy(void **state)
{
    (void)state;
    for (int i = 2 * QUICK_SUBJECT; i < 2 * SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial first = trial_of_random_bytes(&subjects[i / 2], SIZE, &random);
        Buffer *bytes = &first.written.segments.items[0].data;
        bytes->bytes[SIZE - 5] ^= 1;
        Trial second = trial_of_bytes(&subjects[i / 2], bytes->bytes, SIZE);
        add_take(&first, &first, 0.2, i % 2 ? 0.1 : 0, &random);
        add_take(&first, &second, 0.45, 0.1, &random);
        combine_takes(&first.heard);
        assert_int_equal(first.heard.count, 2);
        assert_int_equal(first.heard.items[1].state, RECORD_DAMAGED);
        trial_free(&first);
        trial_free(&second);
    }
}

static void a_longer_version_is_no_copy(void **state)
{
    (void)state;
    Random random = {1};
    const Subject *subject = &subjects[QUICK_SUBJECT];
    Trial longer = trial_of_random_bytes(subject, SIZE, &random);
    Trial shorter = trial_of_bytes(subject, longer.written.segments.items[0].data.bytes, SIZE / 2);
    add_take(&shorter, &shorter, 0, 0, &random);
    add_take(&shorter, &longer, 0.46, 0.6, &random);
    combine_takes(&shorter.heard);
    assert_int_equal(shorter.heard.count, 2);
    trial_free(&longer);
    trial_free(&shorter);
}

static void a_good_copy_replaces_damaged_ones(void **state)
{
    (void)state;
    for (int i = QUICK_SUBJECT; i < SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i], SIZE, &random);
        add_take(&trial, &trial, 0.2, 0.2, &random);
        add_take(&trial, &trial, 0.6, 0.1, &random);
        add_take(&trial, &trial, 0, 0, &random);
        assert_int_equal(trial_outcome(&trial), OUTCOME_READ);
        /* The first hole takes the end of an AIM's block and its sum, which leaves that take in
         * doubt. */
        assert_int_equal(trial.heard.count, subjects[i].format == FORMAT_AIM ? 2 : 1);
        trial_free(&trial);
    }
}

static void receive_stereo(Trial *trial, Samples left, Samples right, float right_gain)
{
    Samples both = {0};
    for (size_t i = 0; i < left.count && i < right.count; i++) {
        LIST_ADD(both, left.items[i]);
        LIST_ADD(both, right_gain * right.items[i]);
    }
    trial_receive(trial, &both, 2);
    free(both.items);
    free(left.items);
    free(right.items);
}

static void two_channels_give_one_record(void **state)
{
    (void)state;
    for (int i = 2 * QUICK_SUBJECT; i < 2 * SUBJECT_COUNT; i++) {
        Random random = {i};
        Trial trial = trial_of_random_bytes(&subjects[i / 2], SIZE, &random);
        Samples left = play_with_hole(&trial, 0.2, i % 2 * 0.1, &random);
        receive_stereo(&trial, left, play_with_hole(&trial, 0.6, i % 2 * 0.1, &random), -0.5F);
        assert_int_equal(trial.heard.count, 1);
        assert_int_equal(trial_outcome(&trial), i % 2 ? OUTCOME_REPAIRED : OUTCOME_READ);
        trial_free(&trial);
    }
}

static void two_channels_may_hold_two_records(void **state)
{
    (void)state;
    Random random = {1};
    Trial left = trial_of_random_bytes(&subjects[QUICK_SUBJECT], SIZE, &random);
    Trial right = trial_of_random_bytes(&subjects[QUICK_SUBJECT], SIZE, &random);
    Samples samples = play_with_hole(&left, 0, 0, &random);
    receive_stereo(&left, samples, play_with_hole(&right, 0, 0, &random), 1);
    assert_int_equal(left.heard.count, 2);
    for (int i = 0; i < 2; i++)
        assert_true(
            trial_matches(left.heard.items[i].channel ? &right : &left, &left.heard.items[i]));
    trial_free(&left);
    trial_free(&right);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(takes_fill_each_others_holes),
        cmocka_unit_test(a_third_take_is_known_for_a_copy),
        cmocka_unit_test(cut_takes_beside_a_mended_record_fail_nothing),
        cmocka_unit_test(a_sum_does_not_outweigh_a_byte_that_surely_differs),
        cmocka_unit_test(holes_may_nearly_meet),
        cmocka_unit_test(a_lost_start_comes_from_another_take),
        cmocka_unit_test(noisy_takes_add_up_but_one_take_twice_does_not),
        cmocka_unit_test(another_version_is_no_copy),
        cmocka_unit_test(a_longer_version_is_no_copy),
        cmocka_unit_test(a_good_copy_replaces_damaged_ones),
        cmocka_unit_test(two_channels_give_one_record),
        cmocka_unit_test(two_channels_may_hold_two_records),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
