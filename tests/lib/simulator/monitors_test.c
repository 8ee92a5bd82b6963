/* The keys, digits and calls of each monitor without its ROM, by what they must do. */

#include "tests/lib/simulator/testbed.h"
#include "tests/unit.h"

#include <string.h>

enum { CHKHI = 0xF6, INH = 0xF9, NO_KEY_CODE = 0x15 };

static uint64_t call(Testbed *testbed, const char *name)
{
    return testbed_call(testbed, computer_cell(testbed->computer, name));
}

/* By the name of the key for which GETKEY gives that code. */
static void press(Computer *computer, unsigned code)
{
    static const char *const names[NO_KEY_CODE] = {"0", "1", "2",  "3",  "4", "5",  "6",
                                                   "7", "8", "9",  "A",  "B", "C",  "D",
                                                   "E", "F", "AD", "DA", "+", "GO", "PC"};
    keypad_press(computer, code == NO_KEY_CODE
                               ? KEY_NONE
                               : key_named(&keypad_of(computer)->matrix, word_of(names[code])));
}

static void getkey_knows_every_key(void **state)
{
    (void)state;
    Testbed *kim = testbed_new("kim1", NULL, (Setup){0}, false);
    Processor *cpu = &kim->computer->cpu;
    for (int key = 0; key <= NO_KEY_CODE; key++) {
        press(kim->computer, key);
        call(kim, "KEYIN");
        assert_int_equal(cpu->p & FLAG_ZERO, key == NO_KEY_CODE ? FLAG_ZERO : 0);
        call(kim, "GETKEY");
        assert_int_equal(cpu->a, key);
    }
    keypad_press(kim->computer, 0x0C);
    cpu->p |= FLAG_DECIMAL;
    call(kim, "GETKEY");
    assert_int_equal(cpu->a, 0x12);
    testbed_free(kim);
}

static void scands_lights_six_digits_which_then_fade(void **state)
{
    (void)state;
    Testbed *kim = testbed_new("kim1", NULL, (Setup){0}, false);
    Computer *computer = kim->computer;
    memcpy(computer->cpu.memory + INH, (uint8_t[]){0x8F, 0xA4, 0x01}, 3);
    assert_int_equal(call(kim, "SCANDS"), 4237);
    uint8_t segments[DIGITS];
    assert_true(digits_look(digits_of(computer), computer->cpu.cycles, segments));
    assert_memory_equal(segments, ((uint8_t[]){0x3F, 0x06, 0x77, 0x66, 0x7F, 0x71}), DIGITS);
    assert_false(digits_look(digits_of(computer), computer->cpu.cycles + 100000, segments));
    testbed_free(kim);
}

static void chk_adds_to_a_sum_of_16_bits(void **state)
{
    (void)state;
    Testbed *kim = testbed_new("kim1", NULL, (Setup){0}, false);
    Processor *cpu = &kim->computer->cpu;
    memcpy(cpu->memory + CHKHI, (uint8_t[]){0x12, 0xF0}, 2);
    cpu->a = 0x0F;
    call(kim, "CHK");
    assert_memory_equal(cpu->memory + CHKHI, ((uint8_t[]){0x12, 0xFF}), 2);
    cpu->a = 0x03;
    call(kim, "CHK");
    assert_memory_equal(cpu->memory + CHKHI, ((uint8_t[]){0x13, 0x02}), 2);
    testbed_free(kim);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(getkey_knows_every_key),
        cmocka_unit_test(scands_lights_six_digits_which_then_fade),
        cmocka_unit_test(chk_adds_to_a_sum_of_16_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
