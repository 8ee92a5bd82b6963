/* What the timers read, and when they interrupt, cycle by cycle. */
#include "lib/simulator/chips/chip.h"
#include "tests/unit.h"

enum { START = 1000 };
enum { T1_LOW = 4, T1_HIGH, T2_LOW = 8, T2_HIGH, AUXILIARY = 11, FLAGS = 13, ENABLED };

/* Without the effects of reading. */
static unsigned peek(Chip chip, uint64_t later, unsigned offset)
{
    return chip.kind->read(&chip, START + later, offset);
}

static void put(Chip *chip, uint64_t later, unsigned offset, uint8_t value)
{
    chip->kind->write(chip, START + later, offset, value);
}

static void a_6530_counts_by_its_divider_and_then_by_cycles(void **state)
{
    (void)state;
    Chip chip = {.kind = &chip_6530};
    put(&chip, 0, 0x05, 52);
    assert_int_equal(peek(chip, 1, 0x06), 51);
    assert_int_equal(peek(chip, 213, 0x06), 25);
    assert_int_equal(peek(chip, 415, 0x06), 0);
    assert_int_equal(peek(chip, 416, 0x07), 0);
    assert_int_equal(peek(chip, 417, 0x07), 0x80);
    assert_int_equal(peek(chip, 444, 0x06), 0xE4);
    assert_int_equal(peek(chip, 500, 0x06), 0xAC);
    assert_true(chip_6530.interrupt_due(&chip) == NEVER);
    chip_6530.read(&chip, START + 500, 0x06);
    assert_int_equal(peek(chip, 501, 0x07), 0);
    assert_int_equal(peek(chip, 580, 0x06), 0xAC - 10);
}

static void a_6530_interrupts_through_pb7(void **state)
{
    (void)state;
    static const unsigned dividers[] = {1, 8, 64, 1024};
    for (unsigned i = 0; i < 4; i++) {
        Chip chip = {.kind = &chip_6530, .ports[PORT_B].outside = 0xFF};
        put(&chip, 0, 0x0C + i, 200);
        assert_int_equal(chip_6530.interrupt_due(&chip), START + 200 * dividers[i] + 1);
        assert_int_equal(peek(chip, 200 * dividers[i], 0x02), 0xFF);
        assert_int_equal(peek(chip, 200 * dividers[i] + 1, 0x02), 0x7F);
    }
}

static void a_6532_takes_its_count_only_with_a4(void **state)
{
    (void)state;
    Chip chip = {.kind = &chip_6532};
    put(&chip, 0, 0x1E, 3);
    put(&chip, 5, 0x06, 99);
    assert_int_equal(chip_6532.interrupt_due(&chip), START + 3 * 64 + 1);
}

static void timer_1_fires_once_or_every_n_plus_2(void **state)
{
    (void)state;
    for (int repeats = 0; repeats < 2; repeats++) {
        Chip chip = {.kind = &chip_6522};
        put(&chip, 0, AUXILIARY, repeats ? 0xC0 : 0x80);
        put(&chip, 0, ENABLED, 0xC0);
        put(&chip, 0, T1_LOW, 0x10);
        put(&chip, 0, T1_HIGH, 0x01);
        assert_int_equal(peek(chip, 1, T1_LOW), 0x10);
        assert_int_equal(peek(chip, 0x111, FLAGS) | peek(chip, 0x111, 0), 0);
        assert_int_equal(peek(chip, 0x112, FLAGS), 0xC0);
        assert_int_equal(peek(chip, 0x112, T1_HIGH), 0xFF);
        assert_int_equal(peek(chip, 0x113, T1_LOW), 0x10);
        assert_int_equal(peek(chip, 0x113, 0), 0x80);
        assert_int_equal(peek(chip, 2 * 0x112, 0), repeats ? 0 : 0x80);
        chip_6522.read(&chip, START + 5 * 0x112, T1_LOW);
        assert_true(chip_6522.interrupt_due(&chip) == (repeats ? START + 6 * 0x112 : NEVER));
    }
}

static void timer_2_fires_once_and_counts_on(void **state)
{
    (void)state;
    Chip chip = {.kind = &chip_6522};
    put(&chip, 0, T2_LOW, 100);
    put(&chip, 0, T2_HIGH, 0);
    assert_int_equal(peek(chip, 101, FLAGS), 0);
    assert_int_equal(peek(chip, 102, FLAGS), 0x20);
    assert_int_equal(peek(chip, 104, T2_LOW), 0xFD);
    assert_true(chip_6522.interrupt_due(&chip) == NEVER);
    put(&chip, 200, FLAGS, 0x20);
    assert_int_equal(peek(chip, 200000, FLAGS), 0);
}

static void reading_timer_2s_low_byte_clears_its_flag(void **state)
{
    (void)state;
    Chip chip = {.kind = &chip_6522};
    put(&chip, 0, ENABLED, 0xA0);
    put(&chip, 0, T2_LOW, 100);
    put(&chip, 0, T2_HIGH, 0);
    chip_6522.read(&chip, START + 200, T2_HIGH);
    assert_int_equal(peek(chip, 201, FLAGS), 0xA0);
    chip_6522.read(&chip, START + 202, T2_LOW);
    assert_int_equal(peek(chip, 203, FLAGS), 0);
    assert_true(chip_6522.interrupt_due(&chip) == NEVER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_6530_counts_by_its_divider_and_then_by_cycles),
        cmocka_unit_test(a_6530_interrupts_through_pb7),
        cmocka_unit_test(a_6532_takes_its_count_only_with_a4),
        cmocka_unit_test(timer_1_fires_once_or_every_n_plus_2),
        cmocka_unit_test(timer_2_fires_once_and_counts_on),
        cmocka_unit_test(reading_timer_2s_low_byte_clears_its_flag),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
