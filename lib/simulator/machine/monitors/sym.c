/* SUPERMON's calls for a terminal. They keep nearly every register. */
#include "lib/simulator/machine/monitors/services.h"

#include "lib/base/word.h"

enum { BEEP_CYCLES = 34000, PROTECTION_CYCLES = 150 };

static bool read_key(Computer *computer)
{
    int key = service_take_key(computer);
    if (key < 0)
        return false;
    computer_print(computer, key);
    computer->cpu.a = upper_case(key);
    cpu_compare(&computer->cpu, computer->cpu.a, '\r');
    return true;
}

static bool put_x_and_a(Computer *computer)
{
    service_put_hex(computer, computer->cpu.x << 8 | computer->cpu.a, 4);
    return true;
}

static bool put_hex_line(Computer *computer)
{
    return serve_hex_byte(computer) && serve_new_line(computer);
}

static bool put_comma(Computer *computer)
{
    service_print(computer, ",");
    return true;
}

static bool beep(Computer *computer)
{
    computer->cpu.cycles += BEEP_CYCLES;
    return true;
}

static bool set_protection(Computer *computer, bool protected)
{
    pin_drive(computer->pins[PIN_PROTECT], protected);
    computer->cpu.cycles += PROTECTION_CYCLES;
    return true;
}

static bool unprotect(Computer *computer)
{
    return set_protection(computer, false);
}

static bool protect(Computer *computer)
{
    return set_protection(computer, true);
}

static void prepare(Computer *computer, uint16_t entry)
{
    (void)entry;
    pin_drive(computer->pins[PIN_PROTECT], true);
}

static const Service services[] = {
    {"MON_CHAR_IN", read_key, USES_TERMINAL},
    {"MON_CHAR_OUT", serve_character, USES_TERMINAL},
    {"MON_HEX_OUT", serve_hex_byte, USES_TERMINAL | LOSES_FLAGS},
    {"MON_NEW_LINE", serve_new_line, USES_TERMINAL | LOSES_FLAGS},
    {"NBASOC", serve_hex_digit, USES_TERMINAL | LOSES_A | LOSES_FLAGS},
    {"OUTXAH", put_x_and_a, USES_TERMINAL | LOSES_FLAGS},
    {"OBCRLF", put_hex_line, USES_TERMINAL | LOSES_FLAGS},
    {"SPACE", serve_space, USES_TERMINAL | LOSES_FLAGS},
    {"SPC2", serve_two_spaces, USES_TERMINAL | LOSES_FLAGS},
    {"COMMA", put_comma, USES_TERMINAL | LOSES_FLAGS},
    {"OUTQM", serve_question_mark, USES_TERMINAL | LOSES_A | LOSES_FLAGS},
    {"BEEP", beep, 0},
    {"MON_ACCESS", unprotect, 0},
    {"NACCES", protect, 0},
    {0},
};

const MonitorModel sym_monitor = {
    .services = services,
    .vectors = {[INTERRUPT_NMI] = {{"nmi_vector", 0}},
                [INTERRUPT_IRQ] = {{"irq_vector", 0}, {"user_vector", 41}},
                [INTERRUPT_BRK] = {{"irq_vector", 0}, {"brk_vector", 40}}},
    .calls_program = true,
    .catches_brk = true,
    .wake_key = 'Q',
    .prepare = prepare,
};
