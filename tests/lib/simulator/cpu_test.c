/* The simulated 6502, on the points where a wrong one would mislead the other tests. */
#include "lib/simulator/chips/cpu.h"
#include "tests/unit.h"

#include <string.h>

enum { ORIGIN = 0x02F0 };

typedef struct {
    uint8_t a, x, y, s, p;
    uint16_t pc;
    unsigned cycles;
} Registers;

static Processor cpu;
static uint8_t *const memory = cpu.memory;

static void ignore_wrap(void *context, bool pushing)
{
    (void)context, (void)pushing;
}

static int as_6502(void **state)
{
    (void)state;
    cpu_init(&cpu, CPU_6502, (Bus){.stack_wrapped = ignore_wrap});
    return 0;
}

static int as_65c02(void **state)
{
    (void)state;
    cpu_init(&cpu, CPU_65C02, (Bus){.stack_wrapped = ignore_wrap});
    return 0;
}

static Registers after(Registers before, uint8_t opcode, uint16_t operand)
{
    memcpy(memory + ORIGIN, (uint8_t[]){opcode, operand, operand >> 8}, 3);
    cpu.a = before.a, cpu.x = before.x, cpu.y = before.y, cpu.s = before.s, cpu.p = before.p;
    cpu.pc = ORIGIN;
    cpu.cycles = 0;
    if (cpu_run(&cpu, 0) == PAUSE_BRK)
        cpu_begin_interrupt(&cpu, INTERRUPT_BRK);
    return (Registers){cpu.a, cpu.x, cpu.y, cpu.s, cpu.p, cpu.pc, cpu.cycles};
}

/* One row for each high digit, with no page crossed and every flag clear. 0 is undocumented. */
static void every_opcode_takes_its_cycles(void **state)
{
    (void)state;
    static const char *const CYCLES[] = {
        "7600035032200460", "3500046024000470", "6600335042204460", "2500046024000470",
        "6600035032203460", "3500046024000470", "6600035042205460", "2500046024000470",
        "0600333020204440", "3600444025200500", "2620333022204440", "2500444024204440",
        "2600335022204460", "3500046024000470", "2600335022204460", "2500046024000470",
    };
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        unsigned cycles = after((Registers){.s = 0x80}, opcode, 0x0402).cycles;
        if (cycles != (unsigned)(CYCLES[opcode / 16][opcode % 16] - '0'))
            fail_msg("opcode %02X took %u cycles", opcode, cycles);
    }
}

static void crossing_a_page_costs_a_cycle(void **state)
{
    (void)state;
    assert_int_equal(after((Registers){.x = 1}, 0xBD, 0x04FF).cycles, 5);
    assert_int_equal(after((Registers){.x = 1}, 0x9D, 0x04FF).cycles, 5);
    assert_int_equal(after((Registers){0}, 0xD0, 0x20).cycles, 4);
    assert_int_equal(after((Registers){0}, 0xD0, 0xFE).pc, ORIGIN);
}

static void addresses_wrap_as_on_the_chip(void **state)
{
    (void)state;
    memset(memory, 0, sizeof cpu.memory);
    memory[0x04FF] = 0x34;
    memory[0x0400] = 0x12;
    assert_int_equal(after((Registers){0}, 0x6C, 0x04FF).pc, 0x1234);
    memory[0x0000] = 0x04;
    assert_int_equal(after((Registers){.x = 1}, 0xB5, 0xFF).a, 0x04);
    assert_int_equal(after((Registers){0}, 0xB1, 0xFF).a, 0x12);
}

static uint8_t packed(int number)
{
    return number / 10 << 4 | number % 10;
}

static void decimal_arithmetic_is_right_for_every_pair(void **state)
{
    (void)state;
    for (int i = 0; i < 100 * 100 * 2; i++) {
        int left = i / 200, right = i / 2 % 100, carry = i % 2;
        Registers before = {.a = packed(left), .p = FLAG_DECIMAL | carry};
        Registers sum = after(before, 0x69, packed(right));
        assert_int_equal(sum.a, packed((left + right + carry) % 100));
        assert_int_equal(sum.p & FLAG_CARRY, left + right + carry > 99);
        Registers difference = after(before, 0xE9, packed(right));
        assert_int_equal(difference.a, packed((left - right + carry + 99) % 100));
        assert_int_equal(difference.p & FLAG_CARRY, left + carry > right);
    }
}

static void binary_overflow_follows_the_signs(void **state)
{
    (void)state;
    assert_int_equal(after((Registers){.a = 0x7F}, 0x69, 1).p, FLAG_OVERFLOW | FLAG_NEGATIVE);
    assert_int_equal(after((Registers){.a = 0xFF}, 0x69, 1).p, FLAG_CARRY | FLAG_ZERO);
    assert_int_equal(after((Registers){.a = 0x80, .p = FLAG_CARRY}, 0xE9, 1).p,
                     FLAG_OVERFLOW | FLAG_CARRY);
}

static void a_65c02_mends_the_faults_at_a_cycle_each(void **state)
{
    (void)state;
    memcpy(memory + 0x04FF, (uint8_t[]){0x34, 0x56}, 2);
    Registers jump = after((Registers){0}, 0x6C, 0x04FF);
    assert_true(jump.pc == 0x5634 && jump.cycles == 6);
    Registers sum = after((Registers){.a = 0x99, .p = FLAG_DECIMAL}, 0x69, 1);
    assert_true(sum.p == (FLAG_DECIMAL | FLAG_ZERO | FLAG_CARRY) && sum.cycles == 3);
    assert_int_equal(after((Registers){.p = FLAG_DECIMAL}, 0x00, 0).p, FLAG_INTERRUPT);
}

static void a_65c02_has_more_instructions(void **state)
{
    (void)state;
    memory[0x10] = 0x0F;
    assert_int_equal(after((Registers){.a = 0x30}, 0x04, 0x10).p, FLAG_ZERO); /* TSB */
    after((Registers){.a = 0x03}, 0x14, 0x10);                                /* TRB */
    after((Registers){0}, 0xF7, 0x10);                                        /* SMB7 */
    after((Registers){0}, 0x27, 0x10);                                        /* RMB2 */
    assert_int_equal(memory[0x10], 0xB8);
    Registers taken = after((Registers){0}, 0xBF, 0x0410); /* BBS3 */
    assert_true(taken.pc == ORIGIN + 7 && taken.cycles == 6);
    assert_int_equal(after((Registers){0}, 0x3F, 0x0410).pc, ORIGIN + 3); /* BBR3 */
    assert_int_equal(after((Registers){0}, 0x80, 0x02).cycles, 3);        /* BRA */
    assert_int_equal(after((Registers){.a = 1}, 0x89, 0xC1).p, 0);        /* BIT # */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(every_opcode_takes_its_cycles, as_6502),
        cmocka_unit_test_setup(crossing_a_page_costs_a_cycle, as_6502),
        cmocka_unit_test_setup(addresses_wrap_as_on_the_chip, as_6502),
        cmocka_unit_test_setup(decimal_arithmetic_is_right_for_every_pair, as_6502),
        cmocka_unit_test_setup(binary_overflow_follows_the_signs, as_6502),
        cmocka_unit_test_setup(decimal_arithmetic_is_right_for_every_pair, as_65c02),
        cmocka_unit_test_setup(a_65c02_mends_the_faults_at_a_cycle_each, as_65c02),
        cmocka_unit_test_setup(a_65c02_has_more_instructions, as_65c02),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
