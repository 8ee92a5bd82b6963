/* The KIM-1's calls. Games lean on more than the manual promises: they enter in the middle, use
 * what is left in the registers, and keep time by the display. So the calls for the digits and
 * keys work the 6530's ports, and leave the registers and take the cycles that the ROM's do. The
 * counts of cycles leave out the closing RTS. */
#include "lib/simulator/machine/monitors/services.h"

#include "lib/simulator/machine/bus.h"

/* Values for port B, whose bit 0 keeps the terminal's line at a mark. */
enum { FIRST_ROW = 0x01, IDLE = 0x07, FIRST_DIGIT = 0x09, SELECT_STEP = 2, UNUSED_PB5 = 0x20 };

enum { ROWS = 3, KEYS_IN_ROW = 7, ALL_SEGMENTS = 0x7F, SELECT_PINS = 0x3F, UNDRIVEN_PA7 = 0x80 };

enum { DIGIT_LIT_CYCLES = 636, SHOWN_BYTES = 3 };

/* What the ROM measures of a terminal at 1200 baud, and the time of each count. */
enum { BIT_COUNT = 0x37, COUNT_CYCLES = 14 };

/* ---- The digits and keys ---- */

static bool set_up_from_x(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    panel_store(computer, DIRECTION_A, cpu->x);
    panel_store(computer, DIRECTION_B, SELECT_PINS);
    panel_store(computer, DATA_B, cpu->x = cpu_with_flags(cpu, IDLE));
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
    cell_store(computer, "MODE", 1);
    computer->cpu.cycles += 5;
    return set_up_ports(computer);
}

/* Y rows from the one that X selects. A gets a bit for each column with a key down. */
static bool read_rows(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t levels = 0xFF;
    do {
        panel_store(computer, DATA_B, cpu->x);
        levels &= panel_load(computer, DATA_A);
        cpu->x += SELECT_STEP;
        cpu->cycles += 17;
    } while (--cpu->y);
    panel_store(computer, DATA_B, cpu->y = IDLE);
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
    panel_store(computer, DIRECTION_A, 0);
    computer->cpu.cycles += 9;
    return read_all_rows(computer);
}

static bool select_and_look(Computer *computer)
{
    panel_store(computer, DATA_B, computer->cpu.x);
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
    panel_store(computer, DATA_A, 0);
    panel_store(computer, DATA_B, cpu->x);
    panel_store(computer, DATA_A, cpu->a);
    cpu->cycles += 21 + DIGIT_LIT_CYCLES;
    cpu->x += SELECT_STEP;
    cpu->y = cpu_with_flags(cpu, cell_load(computer, "TEMP"));
    return true;
}

static bool light_hex_digit(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cell_store(computer, "TEMP", cpu->y);
    cpu->a = cpu_load(cpu, computer_cell(computer, "TABLE") + cpu->a);
    cpu->cycles += 9;
    return light_segments(computer);
}

/* Y bytes downwards, from the digit that X selects. It takes one byte a time, so that an
 * interrupt need not wait for all, and the keys are read as they stand at its end. */
static bool light_bytes(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t byte = cpu_load(cpu, computer_cell(computer, "INL") + cpu->y);
    for (int shift = 4; shift >= 0; shift -= 4) {
        cpu->a = byte >> shift & 0x0F;
        light_hex_digit(computer);
    }
    set_carry(cpu, byte & 0x08);
    cpu->cycles += --cpu->y ? 47 : 46;
    cpu->pc = computer_cell(computer, cpu->y ? "SCAND1" : "SCAND2");
    return false;
}

static bool scan_display(Computer *computer)
{
    panel_store(computer, DIRECTION_A, ALL_SEGMENTS);
    computer->cpu.x = FIRST_DIGIT;
    computer->cpu.y = SHOWN_BYTES;
    computer->cpu.cycles += 10;
    return light_bytes(computer);
}

static bool scan_open_cell(Computer *computer)
{
    cell_store(computer, "INH", cpu_load(&computer->cpu, cell_load_word(computer, "POINTL")));
    computer->cpu.cycles += 10;
    return scan_display(computer);
}

/* ---- The pointer, the input buffer and the checksum ---- */

static bool step_pointer(Computer *computer)
{
    computer->cpu.cycles += cell_step(computer, "POINTL") ? 12 : 8;
    return true;
}

static bool open_cell(Computer *computer)
{
    uint16_t address = cell_load_word(computer, "INL");
    cell_store_word(computer, "POINTL", address);
    computer->cpu.cycles += 12;
    return load_a(&computer->cpu, address >> 8);
}

static bool add_to_checksum(Computer *computer)
{
    uint16_t high = computer_cell(computer, "CHKHI");
    cells_add(computer, high + 1, high);
    computer->cpu.cycles += 16;
    return true;
}

/* Shifts a hex digit into the buffer and returns 0, or returns any other character as it is. */
static bool pack_digit(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (cpu->a < '0' || cpu->a > 'F') {
        cpu_compare(cpu, cpu->a, cpu->a < '0' ? '0' : 'F' + 1);
        cpu->cycles += cpu->a < '0' ? 5 : 9;
        return true;
    }
    bool is_letter = cpu->a >= '@';
    uint16_t buffer = cell_load_word(computer, "INL");
    if (is_letter) {
        set_carry(cpu, false);
        cpu_add(cpu, 9);
    }
    cell_store_word(computer, "INL", buffer << 4 | (cpu->a & 0x0F));
    set_carry(cpu, buffer & 0x1000);
    cpu->y = 0;
    cpu->cycles += is_letter ? 95 : 92;
    return load_a(cpu, 0);
}

/* ---- The terminal ---- */

/* All of these end in the loop that times a bit. */
static bool end_delay(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cell_store(computer, "TIMH", cpu->a = cpu->y = 0xFF);
    set_flags(cpu, FLAG_CARRY | FLAG_OVERFLOW, 0);
    cpu_with_flags(cpu, cpu->y);
    return true;
}

static bool wait_bit(Computer *computer)
{
    computer->cpu.cycles += (cell_load_word(computer, "bit_time") + 1ULL) * COUNT_CYCLES + 16;
    return end_delay(computer);
}

static bool wait_half_bit(Computer *computer)
{
    computer->cpu.cycles += (cell_load_word(computer, "bit_time") / 2 + 1ULL) * COUNT_CYCLES + 27;
    return end_delay(computer);
}

/* It returns at once unless it sees the jumper, which port B must be selecting. */
static bool read_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t port = panel_load(computer, DATA_A);
    cell_store(computer, "TMPX", cpu->x);
    if (port & 1) {
        cpu->x = 8;
        cpu->a = 1;
        cpu_test_bits(cpu, MODE_ABSOLUTE, port);
        return true;
    }
    int key = teletype_receive(computer);
    if (key < 0)
        return false;
    cell_store(computer, "CHAR", key);
    return end_delay(computer) && load_a(cpu, key & 0x7F);
}

static bool read_byte(Computer *computer)
{
    if (computer->frame.step > 0)
        pack_digit(computer);
    return computer->frame.step < 2 ? call_named(computer, "MON_CHAR_IN")
                                    : load_a(&computer->cpu, cell_load(computer, "INL"));
}

static bool put_character(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    service_put(computer, cpu->a);
    cell_store(computer, "CHAR", 0);
    cell_store(computer, "TMPX", cpu->x);
    panel_store(computer, DATA_B, panel_load(computer, DATA_B) | 1);
    end_delay(computer);
    cpu_with_flags(cpu, cpu->x);
    return true;
}

static bool put_space(Computer *computer)
{
    return load_a(&computer->cpu, ' ') && put_character(computer);
}

static bool put_hex_digit(Computer *computer)
{
    return load_a(&computer->cpu, "0123456789ABCDEF"[computer->cpu.a & 0x0F]) &&
           put_character(computer);
}

static bool put_new_line(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    service_put(computer, '\r');
    cpu->a = '\n';
    cpu->x = 0;
    put_character(computer);
    cpu->x = cpu_with_flags(cpu, 0xFF);
    return true;
}

static bool put_hex_byte(Computer *computer)
{
    uint8_t byte = computer->cpu.a;
    cell_store(computer, "TEMP", byte);
    for (int shift = 4; shift >= 0; shift -= 4) {
        computer->cpu.a = byte >> shift;
        put_hex_digit(computer);
    }
    return load_a(&computer->cpu, byte);
}

static bool put_pointer(Computer *computer)
{
    for (int shift = 8; shift >= 0; shift -= 8) {
        computer->cpu.a = cell_load_word(computer, "POINTL") >> shift;
        put_hex_byte(computer);
        add_to_checksum(computer);
    }
    return true;
}

/* ---- Starting ---- */

static void set_up(Computer *computer)
{
    for (unsigned digit = 0; digit < COUNT_OF(hex_segments); digit++)
        cells_fill(computer, "TABLE", digit, &(uint8_t){hex_segments[digit] | UNDRIVEN_PA7}, 1);
    cells_fill(computer, "bit_time", 0, (uint8_t[]){BIT_COUNT, 0}, 2);
    cells_fill(computer, "MODE", 0, &(uint8_t){1}, 1);
    panel_store(computer, DATA_B, IDLE);
    panel_store(computer, DIRECTION_B, SELECT_PINS);
}

/* The display still holds the address and the byte at which GO was pressed. */
static void prepare(Computer *computer, uint16_t entry)
{
    uint16_t flags = computer_cell(computer, "flags"), shown = computer_cell(computer, "INH");
    uint8_t bytes[SHOWN_BYTES] = {bus_peek(computer, entry), entry, entry >> 8};
    if (computer->marks[flags] & MARK_GIVEN)
        computer->cpu.p = bus_peek(computer, flags) & ~FLAGS_ONLY_PUSHED;
    for (int i = 0; i < SHOWN_BYTES; i++)
        if (!(computer->marks[(uint16_t)(shown + i)] & MARK_SET))
            bus_fill(computer, shown + i, bytes[i]);
}

/* Only three of the address lines decide. */
static bool is_spared_step(uint16_t address)
{
    return (address & 0x1C00) == 0x1C00;
}

static const Service services[] = {
    {"MON_CHAR_IN", read_key, USES_TEXT},
    {"GETBYT", read_byte, USES_TEXT},
    {"MON_CHAR_OUT", put_character, USES_TEXT},
    {"OUTSP", put_space, USES_TEXT},
    {"HEXTA", put_hex_digit, USES_TEXT},
    {"MON_HEX_OUT", put_hex_byte, USES_TEXT},
    {"MON_NEW_LINE", put_new_line, USES_TEXT},
    {"PRTPNT", put_pointer, USES_TEXT},
    {"DELAY", wait_bit, 0},
    {"DEHALF", wait_half_bit, 0},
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
    {"key_wait", service_note_wait, IS_LANDMARK},
    {0},
};

const MonitorModel kim_monitor = {
    .services = {services, kim_tape_services},
    .vectors = {[INTERRUPT_NMI] = {{"nmi_vector", 5}},
                [INTERRUPT_IRQ] = {{"irq_vector", 5}},
                [INTERRUPT_BRK] = {{"irq_vector", 5}}},
    .wake_key = 0x7F,
    .keypad_boot_cycles = CYCLES_PER_SECOND / 50,
    .stack_bytes = 4,
    .set_up = set_up,
    .prepare = prepare,
    .is_spared_step = is_spared_step,
};
