/* A character takes about as long as at 9600 baud. */
#include "lib/simulator/machine/monitors/services.h"

enum { CHARACTER_CYCLES = 1000 };

void service_put(Computer *computer, uint8_t character)
{
    computer_print(computer, character);
    computer->cpu.cycles += CHARACTER_CYCLES;
}

void service_print(Computer *computer, const char *text)
{
    for (; *text; text++)
        service_put(computer, *text);
}

void service_put_hex(Computer *computer, unsigned value, int digits)
{
    while (digits-- > 0)
        service_put(computer, "0123456789ABCDEF"[value >> 4 * digits & 0x0F]);
}

int service_take_key(Computer *computer)
{
    int key = computer->host.take_key(computer->host.context);
    if (key == NO_MORE_KEYS)
        computer_stop(computer, OUT_OF_INPUT, computer->cpu.pc);
    else
        computer->cpu.cycles += CHARACTER_CYCLES;
    return key < 0 ? key : key & 0x7F;
}

bool serve_character(Computer *computer)
{
    service_put(computer, computer->cpu.a);
    return true;
}

bool serve_hex_byte(Computer *computer)
{
    service_put_hex(computer, computer->cpu.a, 2);
    return true;
}

bool serve_hex_digit(Computer *computer)
{
    service_put_hex(computer, computer->cpu.a, 1);
    return true;
}

bool serve_new_line(Computer *computer)
{
    service_print(computer, "\r\n");
    return true;
}

bool serve_space(Computer *computer)
{
    service_print(computer, " ");
    return true;
}

bool serve_two_spaces(Computer *computer)
{
    service_print(computer, "  ");
    return true;
}

bool serve_question_mark(Computer *computer)
{
    service_print(computer, "?");
    return true;
}
