/* What needs an exact clock, or thousands of runs: the pace, and a fault at every character. */
#include "tests/tape/serial/wire.h"
#include "tests/unit.h"

#include <string.h>

enum { KIM_BIT_TIME = 0x17F2 };

static const struct {
    ModelKind kind;
    int baud;
} LINES[] = {{MODEL_KIM, 300},  {MODEL_KIM, 1200}, {MODEL_KIM, 4800}, {MODEL_SYM, 300},
             {MODEL_SYM, 1200}, {MODEL_SYM, 4800}, {MODEL_AIM, 300},  {MODEL_AIM, 1200}};

static Image program, found;

static void make_program(uint32_t start, uint32_t size)
{
    memset(&program, 0, sizeof program);
    for (uint32_t address = start; address < start + size; address++)
        image_store(&program, address, &(uint8_t){(uint8_t)(address * 167 + 13) | 1}, 1);
}

static bool holds_program(const uint8_t *memory)
{
    Range extent = image_extent(&program);
    return memcmp(memory + extent.start, program.bytes + extent.start, extent.size) == 0;
}

static void reset(size_t line)
{
    wire_reset(LINES[line].kind);
    /* The less lucky of the two counts at 4800 baud. */
    wire.model.memory[KIM_BIT_TIME] = 0x0B;
}

static bool sends(int baud)
{
    return wire_work(baud, wire_load_and_dump, &program, &found) && holds_program(found.bytes);
}

static bool receives(int baud)
{
    Range extent = image_extent(&program);
    memcpy(wire.model.memory + extent.start, program.bytes + extent.start, extent.size);
    return wire_work(baud, board_dump, &program, &found);
}

static void assert_sent_cleanly(int baud)
{
    assert_true(sends(baud));
    assert_true(holds_program(wire.model.memory));
    assert_int_equal(wire.overrun, 0);
}

/* In hundredths, of the time that the characters take with one stop bit. */
static int time_taken(int baud)
{
    return (int)(100 * wire.now / (wire.crossed * 10.0 / baud));
}

static void keeps_the_line_busy_and_never_overruns(void **state)
{
    (void)state;
    make_program(0x0200, 1000);
    for (size_t line = 0; line < COUNT_OF(LINES); line++) {
        reset(line);
        assert_sent_cleanly(LINES[line].baud);
        assert_in_range(time_taken(LINES[line].baud), 100, 135);
    }
}

static void survives_an_adapter_that_bunches(void **state)
{
    (void)state;
    make_program(0x0200, 1000);
    for (size_t line = 0; line < COUNT_OF(LINES); line++)
        for (int milliseconds = 1; milliseconds <= 256; milliseconds *= 4) {
            reset(line);
            wire.bunch_seconds = milliseconds / 1000.0;
            assert_sent_cleanly(LINES[line].baud);
            bool needs_gaps = LINES[line].kind == MODEL_SYM && LINES[line].baud == 4800;
            if (milliseconds <= 16 && !needs_gaps)
                assert_in_range(time_taken(LINES[line].baud), 100, 150);
        }
}

static void paces_by_time_a_kim_without_echo(void **state)
{
    (void)state;
    make_program(0x0200, 300);
    for (int baud = 1200; baud <= 9600; baud *= 2) {
        reset(0);
        wire.model.lacks_echo = true;
        assert_sent_cleanly(baud);
    }
}

static void sends_nothing_after_a_complaint(void **state)
{
    (void)state;
    make_program(0x0200, 100);
    for (size_t line = 0; line < COUNT_OF(LINES); line++) {
        if (LINES[line].kind == MODEL_SYM)
            continue;
        int complaints = 0;
        for (int at = 30; at < 200; at++) {
            reset(line);
            wire.bunch_seconds = 0.016;
            wire.model.faults.garbled_in = at;
            (void)sends(LINES[line].baud);
            complaints += wire.model.has_complained;
            assert_int_equal(wire.model.strays, 0);
        }
        assert_true(complaints > 0);
    }
}

static void notices_a_cut_cable_within_seconds(void **state)
{
    (void)state;
    make_program(0x0200, 3000);
    for (size_t line = 0; line < COUNT_OF(LINES); line++) {
        reset(line);
        wire.model.faults.cut = 40;
        assert_false(sends(LINES[line].baud));
        assert_in_range((int)wire.now, 3, 13);
    }
}

/* Returns how many of the trials succeeded, in hundredths. */
static int try_each_character(size_t line, int *fault, const int *count, bool (*act)(int))
{
    reset(line);
    assert_true(act(LINES[line].baud));
    int trials = *count, successes = 0;
    for (int at = 1; at <= trials; at++) {
        reset(line);
        *fault = at;
        if (!act(LINES[line].baud))
            continue;
        successes++;
        if (!holds_program(wire.model.memory) || !holds_program(found.bytes))
            fail_msg("wrong bytes on line %d after a fault at character %d", (int)line, at);
    }
    return 100 * successes / trials;
}

static void no_single_fault_gives_wrong_bytes(void **state)
{
    (void)state;
    /* Across the cells that the dumps of the KIM-1 and the AIM 65 borrow. */
    static const uint32_t starts[] = {[MODEL_KIM] = 0x17F5, 0x0200, 0x0100};
    ModelFaults *faults = &wire.model.faults;
    for (size_t line = 0; line < COUNT_OF(LINES); line++) {
        if (LINES[line].baud == 300)
            continue;
        make_program(starts[LINES[line].kind], LINES[line].kind == MODEL_KIM ? 11 : 30);
        try_each_character(line, &faults->garbled_in, &wire.model.taken, sends);
        try_each_character(line, &faults->lost_in, &wire.model.taken, sends);
        try_each_character(line, &faults->garbled_in, &wire.model.taken, receives);
        try_each_character(line, &faults->lost_in, &wire.model.taken, receives);
        /* Most faults in a reply are mended by asking again. */
        assert_in_range(try_each_character(line, &faults->garbled_out, &wire.model.given, receives),
                        75, 100);
        assert_in_range(try_each_character(line, &faults->lost_out, &wire.model.given, receives),
                        75, 100);
    }
}

static void reads_up_to_the_last_address(void **state)
{
    (void)state;
    make_program(0xFFC1, 0x3F);
    for (size_t line = 0; line < COUNT_OF(LINES); line++) {
        reset(line);
        assert_true(receives(LINES[line].baud));
        assert_true(holds_program(found.bytes));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_the_line_busy_and_never_overruns),
        cmocka_unit_test(survives_an_adapter_that_bunches),
        cmocka_unit_test(paces_by_time_a_kim_without_echo),
        cmocka_unit_test(sends_nothing_after_a_complaint),
        cmocka_unit_test(notices_a_cut_cable_within_seconds),
        cmocka_unit_test(no_single_fault_gives_wrong_bytes),
        cmocka_unit_test(reads_up_to_the_last_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
