/* The AIM 65's calls, with the switch set for a terminal. Only some of them echo. */
#include "lib/simulator/machine/monitors/services.h"

enum { ESCAPE = 0x1B };

static bool read_key(Computer *computer)
{
    int key = service_take_key(computer);
    if (key < 0)
        return false;
    if (key == ESCAPE)
        computer_stop(computer, IN_MONITOR, computer_cell(computer, "MON_EXIT"));
    computer->cpu.a = key;
    cpu_compare(&computer->cpu, key, ESCAPE);
    return true;
}

static bool read_and_echo(Computer *computer)
{
    if (!read_key(computer))
        return false;
    if (computer->cpu.a != '\r' && computer->cpu.a != ESCAPE)
        computer_print(computer, computer->cpu.a);
    cpu_compare(&computer->cpu, computer->cpu.a, '\r');
    return true;
}

static bool put_a_and_x(Computer *computer)
{
    service_put_hex(computer, computer->cpu.a << 8 | computer->cpu.x, 4);
    return true;
}

enum { PRINTS = USES_TERMINAL | LOSES_FLAGS };

static const Service services[] = {
    {"MON_CHAR_IN", read_key, USES_TERMINAL | LOSES_FLAGS},
    {"REDOUT", read_and_echo, PRINTS},
    {"INALL", read_and_echo, PRINTS},
    {"MON_CHAR_OUT", serve_character, PRINTS},
    {"OUTALL", serve_character, PRINTS},
    {"MON_HEX_OUT", serve_hex_byte, PRINTS | LOSES_A},
    {"NOUT", serve_hex_digit, PRINTS | LOSES_A},
    {"WRAX", put_a_and_x, PRINTS | LOSES_A},
    {"MON_NEW_LINE", serve_new_line, PRINTS},
    {"CRLF", serve_new_line, PRINTS | LOSES_A},
    {"BLANK", serve_space, PRINTS | LOSES_A},
    {"BLANK2", serve_two_spaces, PRINTS | LOSES_A},
    {"QM", serve_question_mark, PRINTS | LOSES_A},
    {0},
};

const MonitorModel aim_monitor = {
    .services = services,
    .vectors = {[INTERRUPT_NMI] = {{"nmi_vector", 5}},
                [INTERRUPT_IRQ] = {{"irq_vector", 5}, {"user_vector", 29}},
                [INTERRUPT_BRK] = {{"irq_vector", 5}}},
    .calls_program = true,
    .catches_brk = true,
    .wake_key = 0x7F,
};
