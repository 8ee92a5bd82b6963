/* The KIM-1's calls. Games lean on more than the manual promises: they enter in the middle, use
 * what is left in the registers, and keep time by the display. So the calls for the digits and
 * keys work the 6530's ports, and leave the registers and take the cycles that the ROM's do. The
 * counts of cycles leave out the closing RTS. */
#include "lib/simulator/machine/monitors/services.h"

#include "lib/simulator/machine/bus.h"

/* From the cell `keypad`. */
enum { SEGMENTS, SEGMENT_DIRECTION, SELECT, SELECT_DIRECTION };

/* Values for SELECT, whose bit 0 keeps the terminal's line at a mark. */
enum { FIRST_ROW = 0x01, IDLE = 0x07, FIRST_DIGIT = 0x09, SELECT_STEP = 2, UNUSED_PB5 = 0x20 };

enum { ROWS = 3, KEYS_IN_ROW = 7, ALL_SEGMENTS = 0x7F, SELECT_PINS = 0x3F, UNDRIVEN_PA7 = 0x80 };

/* From the cell INL. */
enum { INL, INH, POINTL, POINTH };

enum { DIGIT_LIT_CYCLES = 636 };

static void put_port(Computer *computer, unsigned port, uint8_t value)
{
    cpu_store(&computer->cpu, keypad_of(computer)->chip->range.start + port, value);
}

static uint8_t *buffer_of(Computer *computer)
{
    return computer->cpu.memory + computer_cell(computer, "INL");
}

static void set_carry(Processor *cpu, bool carry)
{
    cpu->p = (cpu->p & ~FLAG_CARRY) | carry;
}

/* ---- The digits and keys ---- */

static bool set_up_from_x(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    put_port(computer, SEGMENT_DIRECTION, cpu->x);
    put_port(computer, SELECT_DIRECTION, SELECT_PINS);
    put_port(computer, SELECT, cpu->x = cpu_with_flags(cpu, IDLE));
    cpu->p = (cpu->p & ~FLAG_DECIMAL) | FLAG_INTERRUPT;
    cpu->cycles += 20;
    return true;
}

static bool set_up_ports(Computer *computer)
{
    computer->cpu.x = 0;
    computer->cpu.cycles += 2;
    return set_up_from_x(computer);
}

static bool set_up_all(Computer *computer)
{
    cpu_store(&computer->cpu, computer_cell(computer, "MODE"), 1);
    computer->cpu.cycles += 5;
    return set_up_ports(computer);
}

/* Y rows from the one that X selects. A gets a bit for each column with a key down. */
static bool read_rows(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t levels = 0xFF;
    do {
        put_port(computer, SELECT, cpu->x);
        levels &= cpu_load(cpu, keypad_of(computer)->chip->range.start + SEGMENTS);
        cpu->x += SELECT_STEP;
        cpu->cycles += 17;
    } while (--cpu->y);
    put_port(computer, SELECT, cpu->y = IDLE);
    cpu->a = cpu_with_flags(cpu, ~(levels | UNDRIVEN_PA7));
    cpu->cycles += 11;
    return true;
}

static bool read_all_rows(Computer *computer)
{
    computer->cpu.y = ROWS;
    computer->cpu.x = FIRST_ROW;
    computer->cpu.cycles += 4;
    return read_rows(computer);
}

static bool look_for_key(Computer *computer)
{
    put_port(computer, SEGMENT_DIRECTION, 0);
    computer->cpu.cycles += 9;
    return read_all_rows(computer);
}

static bool select_and_look(Computer *computer)
{
    put_port(computer, SELECT, computer->cpu.x);
    computer->cpu.cycles += 4;
    return look_for_key(computer);
}

/* The rows are added in the caller's mode, so in decimal mode the key A is 10. */
static void work_out_key(Processor *cpu, int row)
{
    uint8_t column = 0;
    while (!(cpu->a << column & 0x40))
        column++;
    cpu->a = cpu->y = column;
    set_carry(cpu, true);
    for (int i = 0; i < row; i++) {
        set_carry(cpu, false);
        cpu_add(cpu, KEYS_IN_ROW);
    }
    cpu->x = cpu_with_flags(cpu, 0);
    cpu->cycles += 36 + 9 * column + 9 * row;
}

static bool get_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu->x = UNUSED_PB5 | FIRST_ROW;
    cpu->cycles += 2;
    for (int row = 0; row < ROWS; row++) {
        cpu->y = 1;
        cpu->cycles += 14;
        read_rows(computer);
        if (cpu->a) {
            work_out_key(cpu, row);
            return true;
        }
        cpu->cycles += 7;
    }
    cpu->a = cpu_with_flags(cpu, ROWS * KEYS_IN_ROW);
    set_carry(cpu, true);
    cpu->cycles++;
    return true;
}

/* The digit that X selects stays lit on return. */
static bool light_segments(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    put_port(computer, SEGMENTS, 0);
    put_port(computer, SELECT, cpu->x);
    put_port(computer, SEGMENTS, cpu->a);
    cpu->cycles += 21 + DIGIT_LIT_CYCLES;
    cpu->x += SELECT_STEP;
    cpu->y = cpu_with_flags(cpu, cpu_load(cpu, computer_cell(computer, "TEMP")));
    return true;
}

static bool light_hex_digit(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu_store(cpu, computer_cell(computer, "TEMP"), cpu->y);
    cpu->a = cpu_load(cpu, computer_cell(computer, "TABLE") + cpu->a);
    cpu->cycles += 9;
    return light_segments(computer);
}

/* Y bytes downwards, from the digit that X selects. It takes one byte a time, so that an
 * interrupt need not wait for all. */
static bool light_bytes(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t byte = cpu_load(cpu, computer_cell(computer, "INL") + cpu->y);
    for (int shift = 4; shift >= 0; shift -= 4) {
        cpu->a = byte >> shift & 0x0F;
        light_hex_digit(computer);
    }
    set_carry(cpu, byte & 0x08);
    cpu->cycles += 47;
    if (--cpu->y) {
        cpu->pc = computer_cell(computer, "SCAND1");
        return false;
    }
    cpu->cycles--;
    return select_and_look(computer);
}

static bool scan_display(Computer *computer)
{
    put_port(computer, SEGMENT_DIRECTION, ALL_SEGMENTS);
    computer->cpu.x = FIRST_DIGIT;
    computer->cpu.y = POINTH;
    computer->cpu.cycles += 10;
    return light_bytes(computer);
}

static bool scan_open_cell(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint16_t buffer = computer_cell(computer, "INL");
    cpu_store(cpu, buffer + INH, cpu_load(cpu, cpu_load_word(cpu, buffer + POINTL)));
    cpu->cycles += 10;
    return scan_display(computer);
}

/* ---- The pointer, the input buffer and the checksum ---- */

static bool step_pointer(Computer *computer)
{
    uint8_t *buffer = buffer_of(computer);
    bool carries = cpu_with_flags(&computer->cpu, ++buffer[POINTL]) == 0;
    if (carries)
        cpu_with_flags(&computer->cpu, ++buffer[POINTH]);
    computer->cpu.cycles += carries ? 12 : 8;
    return true;
}

static bool open_cell(Computer *computer)
{
    uint8_t *buffer = buffer_of(computer);
    buffer[POINTL] = buffer[INL];
    computer->cpu.a = cpu_with_flags(&computer->cpu, buffer[POINTH] = buffer[INH]);
    computer->cpu.cycles += 12;
    return true;
}

static bool add_to_checksum(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t *high_then_low = cpu->memory + computer_cell(computer, "CHKHI");
    set_carry(cpu, false);
    for (int i = 1; i >= 0; i--) {
        cpu_add(cpu, high_then_low[i]);
        high_then_low[i] = cpu->a;
        cpu->a = i ? 0 : cpu->a;
    }
    cpu->cycles += 16;
    return true;
}

/* Shifts a hex digit into the buffer and returns 0, or returns any other character as it is. */
static bool pack_digit(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t *buffer = buffer_of(computer);
    if (cpu->a < '0' || cpu->a > 'F') {
        cpu_compare(cpu, cpu->a, cpu->a < '0' ? '0' : 'F' + 1);
        cpu->cycles += cpu->a < '0' ? 5 : 9;
        return true;
    }
    bool is_letter = cpu->a >= '@';
    set_carry(cpu, buffer[INH] & 0x10);
    buffer[INH] = buffer[INH] << 4 | buffer[INL] >> 4;
    buffer[INL] = buffer[INL] << 4 | ((cpu->a + (is_letter ? 9 : 0)) & 0x0F);
    cpu->a = cpu->y = cpu_with_flags(cpu, 0);
    cpu->cycles += is_letter ? 95 : 92;
    return true;
}

/* ---- The terminal ---- */

static bool read_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    int key = service_take_key(computer);
    if (key < 0)
        return false;
    if (!computer->devices[DEVICE_TELETYPE]->teletype.space)
        computer_print(computer, key);
    cpu->a = cpu_with_flags(cpu, key);
    cpu->y = 0xFF;
    set_carry(cpu, false);
    return true;
}

static bool read_byte(Computer *computer)
{
    if (!read_key(computer) || !pack_digit(computer) || ++computer->call_progress < 2)
        return false;
    computer->cpu.a = cpu_with_flags(&computer->cpu, buffer_of(computer)[INL]);
    return true;
}

static bool end_printing(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu->a = cpu->y = 0xFF;
    cpu_with_flags(cpu, cpu->x);
    set_carry(cpu, false);
    return true;
}

static bool put_character(Computer *computer)
{
    return serve_character(computer) && end_printing(computer);
}

static bool put_space(Computer *computer)
{
    return serve_space(computer) && end_printing(computer);
}

static bool put_hex_digit(Computer *computer)
{
    return serve_hex_digit(computer) && end_printing(computer);
}

static bool put_new_line(Computer *computer)
{
    computer->cpu.x = 0xFF;
    return serve_new_line(computer) && end_printing(computer);
}

static bool put_hex_byte(Computer *computer)
{
    uint8_t byte = computer->cpu.a;
    serve_hex_byte(computer);
    end_printing(computer);
    computer->cpu.a = cpu_with_flags(&computer->cpu, byte);
    return true;
}

static bool put_pointer(Computer *computer)
{
    for (int cell = POINTH; cell >= POINTL; cell--) {
        computer->cpu.a = buffer_of(computer)[cell];
        put_hex_byte(computer);
        add_to_checksum(computer);
    }
    return true;
}

/* The display still holds the address and the byte at which GO was pressed. */
static void prepare(Computer *computer, uint16_t entry)
{
    uint16_t buffer = computer_cell(computer, "INL"), table = computer_cell(computer, "TABLE");
    bus_fill(computer, buffer + INH, bus_peek(computer, entry));
    bus_fill(computer, buffer + POINTL, entry);
    bus_fill(computer, buffer + POINTH, entry >> 8);
    if (computer->has_rom)
        return;
    for (unsigned digit = 0; digit < COUNT_OF(hex_segments); digit++)
        bus_fill(computer, table + digit, hex_segments[digit] | UNDRIVEN_PA7);
    put_port(computer, SELECT, IDLE);
    put_port(computer, SELECT_DIRECTION, SELECT_PINS);
}

enum { USES_Y = USES_TERMINAL | LOSES_Y | LOSES_FLAGS };

static const Service services[] = {
    /* It loses X only when no terminal is connected. */
    {"MON_CHAR_IN", read_key, USES_Y | LOSES_X},
    {"GETBYT", read_byte, LOSES_Y},
    {"MON_CHAR_OUT", put_character, USES_Y | LOSES_A},
    {"OUTSP", put_space, USES_Y | LOSES_A},
    {"HEXTA", put_hex_digit, USES_Y | LOSES_A},
    {"MON_HEX_OUT", put_hex_byte, USES_Y},
    {"MON_NEW_LINE", put_new_line, USES_Y | LOSES_A | LOSES_X},
    {"PRTPNT", put_pointer, LOSES_A | LOSES_Y},
    {"INITS", set_up_all, 0},
    {"INIT1", set_up_ports, 0},
    {"INIT2", set_up_from_x, 0},
    {"AK", read_all_rows, 0},
    {"ONEKEY", read_rows, 0},
    {"KEYIN", look_for_key, 0},
    {"GETKEY", get_key, 0},
    {"SCAND", scan_open_cell, 0},
    {"SCANDS", scan_display, 0},
    {"SCAND1", light_bytes, 0},
    {"SCAND2", select_and_look, 0},
    {"CONVD", light_hex_digit, 0},
    {"CONVD1", light_segments, 0},
    {"INCPT", step_pointer, 0},
    {"OPEN", open_cell, 0},
    {"CHK", add_to_checksum, 0},
    {"PACK", pack_digit, 0},
    {0},
};

const MonitorModel kim_monitor = {
    .services = services,
    .vectors = {[INTERRUPT_NMI] = {{"nmi_vector", 5}},
                [INTERRUPT_IRQ] = {{"irq_vector", 5}},
                [INTERRUPT_BRK] = {{"irq_vector", 5}}},
    .wake_key = 0x7F,
    .prepare = prepare,
};
