/* When the sum may vouch for bytes, on odds set by hand. */
#include "lib/cassette/receiver/bits/confidence.h"
#include "lib/cassette/receiver/records/soft_byte.h"
#include "tests/unit.h"

enum { COUNT = 40, SUM_LOW = COUNT, SUM_HIGH, ALL };

/* Byte n holds n, and every bit is sure until a case says otherwise. */
typedef struct {
    SoftBit bits[8 * ALL];
    SoftByte bytes[ALL];
} Case;

static Case sure_case(void)
{
    Case made = {0};
    unsigned sum = COUNT * (COUNT - 1) / 2;
    for (unsigned at = 0; at < 8 * ALL; at++) {
        unsigned value = at / 8 < COUNT ? at / 8 : at / 8 == SUM_LOW ? sum : sum >> 8;
        made.bits[at].log_odds = value >> at % 8 & 1 ? MOST_LOG_ODDS : -MOST_LOG_ODDS;
    }
    return made;
}

/* Odds above 0 are for the right value, and below 0 for the wrong one. */
static void hear(Case *made, int byte, int bit, float log_odds)
{
    made->bits[8 * byte + bit].log_odds *= log_odds / MOST_LOG_ODDS;
}

static SumVerdict settle(Case *made)
{
    Evidence evidence = {.bits = {made->bits, COUNT_OF(made->bits), 0}};
    for (long i = 0; i < ALL; i++)
        made->bytes[i] = soft_byte_from_bits(&evidence, 8 * i);
    return settle_by_sum(made->bytes, COUNT, &made->bytes[SUM_LOW], &made->bytes[SUM_HIGH]);
}

static void a_false_start_bit_puts_its_neighbours_in_doubt(void **state)
{
    (void)state;
    /* The byte 81 between two start bits. */
    static const float heard[] = {-20, 13, -20, -20, -20, -20, -20, -20, 13, -20};
    for (int start = 0; start <= 9; start += 9) {
        SoftBit bits[COUNT_OF(heard)] = {{0}};
        for (size_t i = 0; i < COUNT_OF(heard); i++)
            bits[i].log_odds = heard[i];
        Evidence evidence = {.format = FORMAT_SYM, .bits = {bits, COUNT_OF(bits), 0}};
        SoftByte byte = soft_byte_from_bits(&evidence, 1);
        assert_true(soft_byte_is_sure(&byte));
        bits[start].log_odds = 10;
        byte = soft_byte_from_bits(&evidence, 1);
        assert_int_equal(soft_byte_value(&byte), 0x81);
        assert_float_equal(byte.against[LOW_NIBBLE][0], start == 0 ? 3 : 13, 1e-3);
        assert_float_equal(byte.against[HIGH_NIBBLE][0], start == 0 ? 13 : 3, 1e-3);
    }
}

/* The byte 00, with each two neighbours in turn heard at 6 nats. */
static void two_sym_bits_in_a_row_are_one_error(void **state)
{
    (void)state;
    for (int first = 0; first < 7; first++) {
        SoftBit bits[10] = {{0}};
        for (int i = 0; i < 10; i++)
            bits[i].log_odds = i == first + 1 || i == first + 2 ? -6 : -20;
        Evidence evidence = {.format = FORMAT_SYM, .bits = {bits, COUNT_OF(bits), 0}};
        SoftByte byte = soft_byte_from_bits(&evidence, 1);
        unsigned rival = 3U << first;
        float against =
            byte.against[LOW_NIBBLE][rival & 15] + byte.against[HIGH_NIBBLE][rival >> 4];
        assert_float_equal(against, first == 3 ? 7 : 6, 1e-3);
        evidence.format = FORMAT_AIM;
        byte = soft_byte_from_bits(&evidence, 1);
        against = byte.against[LOW_NIBBLE][rival & 15] + byte.against[HIGH_NIBBLE][rival >> 4];
        assert_float_equal(against, 12, 1e-3);
    }
}

static void three_weak_bits_in_a_row_are_doubted_as_a_hole_is(void **state)
{
    (void)state;
    for (int run = 2; run <= 3; run++) {
        SoftBit bits[16] = {{0}};
        for (int i = 0; i < 16; i++)
            bits[i].log_odds = i >= 6 && i < 6 + run ? 2 : -20;
        Evidence evidence = {.format = FORMAT_SYM, .bits = {bits, COUNT_OF(bits), 0}};
        evidence_doubt_hole_edges(&evidence);
        assert_float_equal(bits[5].log_odds, run == 3 ? -4 : -20, 1e-3);
        assert_float_equal(bits[6 + run].log_odds, run == 3 ? -4 : -20, 1e-3);
        assert_float_equal(bits[0].log_odds, -20, 1e-3);
    }
}

/* A tone with a wide margin among good ones, on a tape whose fit varies by `spread`. */
static float odds_of_tone(float fit, double spread)
{
    static Chain chain = {.count = 3};
    LineCode code = line_code_nominal(FORMAT_KIM2);
    for (int i = 0; i < chain.count; i++)
        chain.links[i] = (Link){.arc = code.arcs, .fit = i == 1 ? fit : 0.82F, .margin = 20};
    Usual usual = {.fit = 0.82, .unexplained = 0.3, .unexplained_squared = 0.09 + spread * spread};
    return confidence_of(&chain, 1, &usual, &code).log_odds;
}

static void a_poor_tone_in_crackle_is_barely_sure(void **state)
{
    (void)state;
    assert_float_equal(odds_of_tone(0.6F, 0.18), SURE_LOG_ODDS, 1e-3);
    assert_true(odds_of_tone(0.82F, 0.18) > 2 * SURE_LOG_ODDS);
    assert_true(odds_of_tone(0.6F, 0.1) > 2 * SURE_LOG_ODDS);
}

static void weak_errors_are_repaired_and_marked(void **state)
{
    (void)state;
    Case made = sure_case();
    hear(&made, 5, 0, -2);
    hear(&made, 9, 6, -1);
    hear(&made, 20, 3, 6);
    assert_int_equal(settle(&made), SUM_CONFIRMS);
    for (int i = 0; i < COUNT; i++) {
        assert_int_equal(soft_byte_value(&made.bytes[i]), i);
        assert_int_equal(made.bytes[i].repaired, i == 5 || i == 9);
    }
}

static void a_fit_is_refused_when_weak_errors_could_cancel(void **state)
{
    (void)state;
    for (int log_odds = -3; log_odds <= 3; log_odds += 6) {
        Case made = sure_case();
        hear(&made, 4, 0, log_odds);
        hear(&made, 5, 0, log_odds);
        assert_int_equal(settle(&made), SUM_LEAVES_DOUBT);
    }
}

static void a_repair_is_refused_when_another_would_do(void **state)
{
    (void)state;
    Case made = sure_case();
    hear(&made, 4, 1, -1);
    hear(&made, 7, 1, 6);
    assert_int_equal(settle(&made), SUM_LEAVES_DOUBT);
    assert_int_equal(soft_byte_value(&made.bytes[4]), 6);
}

static void a_repair_may_not_go_against_good_evidence(void **state)
{
    (void)state;
    Case made = sure_case();
    hear(&made, 4, 1, -13);
    assert_int_equal(settle(&made), SUM_DISAGREES);
}

static void a_whole_lost_byte_is_not_guessed(void **state)
{
    (void)state;
    Case made = sure_case();
    for (int bit = 0; bit < 4; bit++)
        hear(&made, 7, bit, 0);
    assert_int_equal(settle(&made), SUM_CONFIRMS);
    for (int bit = 4; bit < 8; bit++)
        hear(&made, 7, bit, 0);
    assert_int_equal(settle(&made), SUM_LEAVES_DOUBT);
}

static void a_weak_bit_of_the_sum_is_a_rival_too(void **state)
{
    (void)state;
    Case made = sure_case();
    hear(&made, SUM_LOW, 0, -1);
    assert_int_equal(settle(&made), SUM_CONFIRMS);
    hear(&made, 4, 0, 3);
    assert_int_equal(settle(&made), SUM_LEAVES_DOUBT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_false_start_bit_puts_its_neighbours_in_doubt),
        cmocka_unit_test(two_sym_bits_in_a_row_are_one_error),
        cmocka_unit_test(three_weak_bits_in_a_row_are_doubted_as_a_hole_is),
        cmocka_unit_test(a_poor_tone_in_crackle_is_barely_sure),
        cmocka_unit_test(weak_errors_are_repaired_and_marked),
        cmocka_unit_test(a_fit_is_refused_when_weak_errors_could_cancel),
        cmocka_unit_test(a_repair_is_refused_when_another_would_do),
        cmocka_unit_test(a_repair_may_not_go_against_good_evidence),
        cmocka_unit_test(a_whole_lost_byte_is_not_guessed),
        cmocka_unit_test(a_weak_bit_of_the_sum_is_a_rival_too),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
