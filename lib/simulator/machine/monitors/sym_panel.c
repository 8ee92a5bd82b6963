/* SUPERMON's calls for the keypad, the digits and the beeper. They work the 6532's ports, and those
 * by which programs keep time take about the cycles that the ROM's do. */
#include "lib/simulator/machine/monitors/services.h"

#include <string.h>

/* What CONFIG takes. */
enum { FOR_ROWS = 1, FOR_COLUMNS = 5, FOR_DIGITS = 9, FOR_BEEPER = 13, CONFIG_STEP = 4 };

enum { COLUMN_PINS = 0x7F, LAST_COLUMN = 0x40, ROW_PINS = 0x07, TOP_ROW = 0x80 };
enum { BEEPER_OFF = 8, BEEPER_ON = 6, BEEP_HALVES = 0xE0, BELL = 7, SCOPE_BYTES = 32 };
enum { KEYS = 25, SHIFT_CODE = 0xFF, ASCII_CODE = 0xFE };
enum { CONFIG_CYCLES = 184, DIGIT_CYCLES = 103, BEEP_HALF_CYCLES = 149, TEXT_CYCLES = 470 };

/* By columns, and then the same keys after SHIFT. Those from 10 to 1E stand for two letters. */
static const uint8_t key_codes[2][KEYS] = {
    {'0', '1', '2', '3',  '4', '5', '6',        '7', '8', '9', 'A',  'B', 'C',
     'D', 'E', 'F', '\r', '-', '>', SHIFT_CODE, 'G', 'R', 'M', 0x13, 0x1E},
    {0x14, 0x15, 0x16, 0x17, 0x18, 0x19, 0x1A, 0x1B, 'J',  'V', ASCII_CODE, 'B', 'C',
     'D',  'E',  'F',  0x10, '+',  '<',  0x00, 0x11, 0x1C, 'W', 0x12,       0x1D}};

/* The codes that have a shape, beside the hex digits. */
static const uint8_t shapes[][2] = {
    {'9', 0x67},  {'-', 0x40},  {'>', 0x70},  {'G', 0x6F},  {'R', 0x50},  {'M', 0x54},
    {'J', 0x1E},  {'V', 0x72},  {'+', 0x76},  {'<', 0x46},  {'W', 0x1C},  {'.', 0x80},
    {' ', 0x00},  {'?', 0x53},  {'P', 0x73},  {'S', 0x6D},  {'X', 0x64},  {'Y', 0x6E},
    {0x00, 0x00}, {0x10, 0x6D}, {0x11, 0x38}, {0x12, 0x38}, {0x13, 0x38}, {0x14, 0x01},
    {0x15, 0x08}, {0x16, 0x09}, {0x17, 0x30}, {0x18, 0x36}, {0x19, 0x5C}, {0x1A, 0x63},
    {0x1B, 0x03}, {0x1C, 0x6D}, {0x1D, 0x6D}, {0x1E, 0x6D}};

/* Negative for a code that has none. */
static int segments_of(uint8_t code)
{
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        if (shapes[i][0] == code)
            return shapes[i][1];
    const uint8_t *digit = memchr(key_codes[0], code, COUNT_OF(hex_segments));
    return digit ? hex_segments[digit - key_codes[0]] : -1;
}

void sym_show_text(Computer *computer, const char *text)
{
    for (unsigned i = 0; i < DIGITS; i++)
        cells_fill(computer, "DISBUF", i, &(uint8_t){segments_of(text[i])}, 1);
}

void sym_set_up_digits(Computer *computer)
{
    for (unsigned digit = 0; digit < COUNT_OF(hex_segments); digit++)
        cells_fill(computer, "SEGS", digit, &(uint8_t){segments_of(key_codes[0][digit])}, 1);
    sym_show_text(computer, "  SY11");
    computer->cpu.memory[(uint16_t)(computer_cell(computer, "DISBUF") + DIGITS - 2)] |=
        SEGMENT_POINT;
}

/* ---- The ports ---- */

static void configure(Computer *computer, unsigned use)
{
    static const uint8_t ports[][3] = {
        {0x80, 0x37, 8}, {0x7F, 0x30, 0}, {0xFF, 0x3F, 0}, {0x00, 0x3F, 7}};
    panel_store(computer, DIRECTION_B, ports[use / CONFIG_STEP][1]);
    panel_store(computer, DIRECTION_A, ports[use / CONFIG_STEP][0]);
    panel_store(computer, DATA_B, ports[use / CONFIG_STEP][2]);
    panel_store(computer, DATA_A, 0);
    computer->cpu.cycles += CONFIG_CYCLES;
}

static bool configure_by_a(Computer *computer)
{
    if (computer->cpu.a > FOR_BEEPER || computer->cpu.a % CONFIG_STEP != 1)
        return service_lacks(computer);
    configure(computer, computer->cpu.a);
    return true;
}

static bool configure_for_keys(Computer *computer)
{
    return load_a(&computer->cpu, FOR_ROWS) && configure_by_a(computer);
}

/* Without the beeper's configuration it only lets a key's contacts settle. */
static bool swing(Computer *computer, unsigned use)
{
    unsigned step = computer->frame.step;
    if (step == 0 || step == BEEP_HALVES)
        configure(computer, step ? FOR_ROWS : use);
    if (step == BEEP_HALVES) {
        computer->cpu.cycles += use == FOR_BEEPER ? 145 : 148;
        return service_restore(computer);
    }
    panel_store(computer, DATA_B, step % 2 ? BEEPER_ON : BEEPER_OFF);
    return service_pause(computer, BEEP_HALF_CYCLES + step % 2 * 5, step + 1);
}

static bool beep(Computer *computer)
{
    return swing(computer, FOR_BEEPER);
}

static bool beep_silently(Computer *computer)
{
    return swing(computer, FOR_ROWS);
}

/* ---- The keys ---- */

/* A gets a bit for each column with a key down. */
static bool read_columns(Computer *computer)
{
    configure(computer, FOR_ROWS);
    computer->cpu.cycles += 15;
    return load_a(&computer->cpu, panel_load(computer, DATA_A) ^ COLUMN_PINS);
}

static bool test_keys(Computer *computer)
{
    read_columns(computer);
    set_carry(&computer->cpu, computer->cpu.a);
    computer->cpu.cycles += computer->cpu.a ? 18 : 17;
    return true;
}

/* From the columns in A to the key's code in A and its number in X. Z is set for none. */
static bool learn_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cell_store(computer, "SCRF", cpu->a & (LAST_COLUMN - 1));
    configure(computer, FOR_COLUMNS);
    unsigned rows = ~panel_load(computer, DATA_B) & ROW_PINS, row = rows < 3 ? rows : 3;
    unsigned columns = cell_load(computer, "SCRF"), key = columns ? row : KEYS - 2 + row;
    uint8_t top = panel_load(computer, DATA_A);
    for (; columns > 1 && columns % 2 == 0; columns /= 2)
        key += 4;
    if (!rows && top & TOP_ROW) {
        cpu_test_bits(cpu, MODE_ABSOLUTE, top);
        cpu->a = 0;
        cpu->x = cpu_with_flags(cpu, cpu->x + 1);
        return true;
    }
    bool is_known = columns == 1 ? key < KEYS - 2 : columns == 0 && key < KEYS;
    cpu->x = is_known ? key + cell_load(computer, "KSHFL") : 0;
    set_flags(cpu, FLAG_CARRY | FLAG_OVERFLOW, 0);
    return load_a(cpu, is_known ? key_codes[cpu->x / KEYS % 2][cpu->x % KEYS] : 0);
}

static bool scan_by_vector(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    return service_jump(computer, cpu_load_word(cpu, computer_cell(computer, "SCNVEC") + 1));
}

/* One key, which counts when it is up again. SHIFT changes the next. */
static bool take_key(Computer *computer)
{
    enum { SCANNED = 1, BEEPED, SETTLED };
    Processor *cpu = &computer->cpu;
    CallFrame *frame = &computer->frame;
    if (frame->step == 0)
        cell_store(computer, "KSHFL", 0);
    if (frame->step == SCANNED && !(cpu->p & FLAG_ZERO) && learn_key(computer) &&
        !(cpu->p & FLAG_ZERO)) {
        frame->a = cpu->a;
        frame->x = cpu->x;
        return call_named(computer, "MON_BEEP");
    }
    if (frame->step == SCANNED)
        service_note_wait(computer);
    if (frame->step >= BEEPED && read_columns(computer) && cpu->a)
        return service_pause(computer, 0, BEEPED);
    if (frame->step == BEEPED)
        return call_named(computer, "NOBEEP");
    if (frame->step == SETTLED && frame->a != SHIFT_CODE) {
        cpu->x = frame->x;
        cpu_compare(cpu, cpu->a = frame->a, SHIFT_CODE);
        return true;
    }
    if (frame->step == SETTLED)
        cell_store(computer, "KSHFL", KEYS);
    frame->step = 0;
    return call_named(computer, "IJSCNV");
}

/* After the key ASCII, two more spell a code. */
static bool get_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 1)
        cpu_compare(cpu, cpu->a, ASCII_CODE);
    if (computer->frame.step == 2)
        cell_store(computer, "SCRE", cpu->x << 4);
    if (computer->frame.step == 3) {
        cpu->a = cpu->x;
        set_carry(cpu, false);
        cpu_add(cpu, cell_load(computer, "SCRE"));
    }
    if (computer->frame.step == 3 || (computer->frame.step == 1 && cpu->a != ASCII_CODE))
        return service_restore_index(computer);
    return call_named(computer, "GK");
}

static bool get_and_show_key(Computer *computer)
{
    return computer->frame.step ? jump_named(computer, "MON_DISPLAY_OUT")
                                : call_named(computer, "MON_GET_KEY");
}

/* ---- The digits ---- */

static bool scan_digits(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    configure(computer, FOR_DIGITS);
    for (cpu->x = DIGITS - 1; cpu->x < DIGITS; cpu->x--) {
        panel_store(computer, DATA_A, cpu->y = 0);
        panel_store(computer, DATA_B, cpu->x);
        panel_store(computer, DATA_A, cpu_load(cpu, computer_cell(computer, "DISBUF") + cpu->x));
        cpu->cycles += DIGIT_CYCLES;
    }
    cpu->cycles += 13;
    return jump_named(computer, "KEYQ");
}

/* Moves `count` bytes by one place, and puts a new one at the end that they leave. */
static void scroll(Processor *cpu, uint16_t first, int direction, int count, uint8_t byte)
{
    for (int i = 0; i < count; i++)
        cpu_store(cpu, first + i * direction,
                  i + 1 < count ? cpu_load(cpu, first + (i + 1) * direction) : byte);
}

/* A comma lights the last point. The code also goes into the text for an oscilloscope. */
static bool show_character(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t code = cpu->a & 0x7F;
    uint16_t digits = computer_cell(computer, "DISBUF"), last = digits + DIGITS - 1;
    if (code == BELL)
        return jump_named(computer, "MON_BEEP");
    scroll(cpu, computer_cell(computer, "SCPBUF") + SCOPE_BYTES - 1, -1, SCOPE_BYTES, code);
    if (code == ',')
        cpu_store(cpu, last, cpu_load(cpu, last) | SEGMENT_POINT);
    else if (segments_of(code) >= 0)
        scroll(cpu, digits, 1, DIGITS, segments_of(code));
    cpu->cycles += TEXT_CYCLES;
    return true;
}

static bool show_and_scan(Computer *computer)
{
    return computer->frame.step ? scan_by_vector(computer)
                                : call_named(computer, "MON_DISPLAY_OUT");
}

const Service sym_panel_services[] = {
    {"MON_GET_KEY", get_key, 0},
    {"GK", take_key, 0},
    {"HKEY", get_and_show_key, 0},
    {"KEYQ", read_columns, 0},
    {"KYSTAT", test_keys, 0},
    {"LRNKEY", learn_key, 0},
    {"SCAND", scan_digits, 0},
    {"IJSCNV", scan_by_vector, 0},
    {"MON_DISPLAY_OUT", show_character, 0},
    {"HDOUT", show_and_scan, 0},
    {"MON_BEEP", beep, 0},
    {"NOBEEP", beep_silently, 0},
    {"CONFIG", configure_by_a, 0},
    {"KSCONF", configure_for_keys, 0},
    {"key_wait", service_note_wait, IS_LANDMARK},
    {0},
};
