/* The AIM 65's calls for its display, printer and keyboard. The keys are read through the ports,
 * and the other two get their text directly. */
#include "lib/simulator/machine/monitors/aim.h"

enum { LONGEST_LINE = 60, MODULE_PLACES = 4 };
enum { PUT_CYCLES = 70, DEBOUNCE_CYCLES = 5000, SCAN_CYCLES = 700 };

/* ---- The display ---- */

void aim_set_up_display(Computer *computer)
{
    Chip *chip = display_of(computer)->chip;
    for (int port = PORT_A; chip && chip->kind == &chip_6520 && port <= PORT_B; port++) {
        chip->ports[port] = (Port){0xFF, 0xFF, 0xFF};
        chip->pia.controls[port] = PIA_SELECTS_DATA;
    }
}

static void put_at(Computer *computer, unsigned column, uint8_t value)
{
    display_put(display_of(computer), column, value);
    computer->cpu.cycles += PUT_CYCLES;
}

/* X is the column, and comes back as the value that port A had for it. */
static bool put_at_x(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    unsigned module = cpu->x / MODULE_PLACES;
    put_at(computer, cpu->x, cpu->a);
    set_carry(cpu, module == 0);
    cpu->x = ~(cpu->x % MODULE_PLACES | (module < 8 ? MODULE_PLACES << module : 0));
    return load_a(cpu, cpu->a);
}

static bool clear_pointers(Computer *computer)
{
    cell_store(computer, "CURPO2", 0);
    cell_store(computer, "CURPOS", 0);
    return load_a(&computer->cpu, 0);
}

/* The last 20 characters of the line, up to that one. */
static void show_tail(Computer *computer, unsigned last)
{
    uint16_t first = computer_cell(computer, "DIBUFF") + last + 1 - LINE_COLUMNS;
    for (unsigned column = 0; column < LINE_COLUMNS; column++)
        put_at(computer, column, cpu_load(&computer->cpu, first + column) | IS_CHARACTER);
}

/* A character wipes the rest of the display, unless its bit 7 is set. */
static bool show_character(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    unsigned column = cell_load(computer, "CURPO2"), wiped = LINE_COLUMNS;
    if (cpu->a == '\r') {
        cell_store(computer, "CURPO2", wiped = 0);
    } else if (cpu->a == QUIET_RETURN) {
        put_at(computer, column, IS_CHARACTER | ' ');
        clear_pointers(computer);
    } else if (column < LONGEST_LINE) {
        cpu_store(cpu, computer_cell(computer, "DIBUFF") + column, cpu->a);
        cell_store(computer, "CURPO2", column + 1);
        put_at(computer, column, cpu->a | IS_CHARACTER);
        if (column >= LINE_COLUMNS)
            show_tail(computer, column);
        wiped = cpu->a & IS_CHARACTER ? wiped : column + 1;
    }
    for (; wiped < LINE_COLUMNS; wiped++)
        display_put(display_of(computer), wiped, IS_CHARACTER | ' ');
    return service_restore(computer) && aim_end_output(cpu);
}

static bool show_by_vector(Computer *computer)
{
    return service_jump(computer, cell_load_word(computer, "DILINK"));
}

/* ---- The printer ---- */

static void pad_line(Computer *computer, unsigned column)
{
    for (; column < LINE_COLUMNS; column++)
        cpu_store(&computer->cpu, computer_cell(computer, "IBUFM") + column, ' ');
}

static void print_buffer(Computer *computer)
{
    uint8_t codes[LINE_COLUMNS];
    for (unsigned column = 0; column < LINE_COLUMNS; column++)
        codes[column] = cpu_load(&computer->cpu, computer_cell(computer, "IBUFM") + column);
    if (printer_of(computer))
        printer_put_line(computer, codes);
}

/* A line is printed when it ends or overflows. The later steps take the time of that. */
static bool print_character(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    unsigned step = computer->frame.step, column = cell_load(computer, "CURPOS");
    bool ends_line = cpu->a == '\r' || column == LINE_COLUMNS;
    bool prints =
        step ? step < STROBES_IN_LINE : ends_line && cell_load(computer, "PRIFLG") & PRINTER_IS_ON;
    if (step == 0 && ends_line) {
        pad_line(computer, column);
        cell_store(computer, "CURPOS", column = 0);
    }
    if (step == 0 && prints)
        print_buffer(computer);
    if (step == 0 && cpu->a != '\r') {
        cpu_store(cpu, computer_cell(computer, "IBUFM") + column, cpu->a);
        cell_store(computer, "CURPOS", column + 1);
        pad_line(computer, cpu->a & IS_CHARACTER ? LINE_COLUMNS : column + 1);
    }
    return prints ? service_pause(computer, STROBE_CYCLES, step + 1) : aim_end_output(cpu);
}

static bool print_and_show(Computer *computer)
{
    return computer->frame.step ? show_by_vector(computer)
                                : call_named(computer, "MON_PRINTER_OUT");
}

/* The printer's line is made again from what the display has kept. */
static bool rub_out(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint16_t line = computer_cell(computer, "DIBUFF");
    uint8_t length = cell_load(computer, "CURPO2") - 1;
    unsigned first = length > LINE_COLUMNS ? (length - 1) / LINE_COLUMNS * LINE_COLUMNS : 0;
    cell_store(computer, "CURPO2", length);
    cell_store(computer, "CURPOS", length - first);
    if (length >= LINE_COLUMNS)
        show_tail(computer, length - 1);
    else
        cpu_store(cpu, line + length, ' ');
    for (unsigned column = length; column < LINE_COLUMNS; column++)
        put_at(computer, column, IS_CHARACTER | ' ');
    pad_line(computer, 0);
    for (unsigned i = 0; i == 0 || first + i < length; i++)
        cpu_store(cpu, computer_cell(computer, "IBUFM") + i, cpu_load(cpu, line + first + i));
    return true;
}

/* ---- The keyboard ---- */

enum { NO_COLUMN = 0xFF, ROWS = 8, MODIFIER_ROW = 0x01, CTRL_COLUMN = 0x10 };

/* Y gets the row of a key that is down, from 1, or 0. Port A is left at its column. */
static bool scan_keys(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t rows = 0xFF, column = 0;
    for (int place = ROWS - 1; rows == 0xFF && place >= -1; place--) {
        column = place < 0 ? NO_COLUMN : ~(1 << place);
        panel_store(computer, DATA_A, column);
        rows = panel_load(computer, DATA_B) | cell_load(computer, "KMASK");
    }
    cell_store(computer, "STBKEY", column);
    cell_store(computer, "ROLLFL", rows);
    for (cpu->y = ROWS; cpu->y > 0 && rows & 0x80; cpu->y--)
        rows <<= 1;
    cpu->cycles += SCAN_CYCLES;
    load_a(cpu, cpu->y ? rows << 1 : NO_COLUMN);
    cpu_with_flags(cpu, cpu->y ? cpu->a : 0);
    set_carry(cpu, cpu->y == 0);
    return true;
}

/* First waits for the last key to be let go. */
static bool scan_for_new_key(Computer *computer)
{
    uint8_t rows = panel_load(computer, DATA_B);
    if (computer->frame.step == 0 && rows != 0xFF) {
        bool is_held = (rows | cell_load(computer, "ROLLFL")) != 0xFF;
        computer->cpu.x = is_held ? computer->cpu.x : 0;
        return service_pause(computer, is_held ? SCAN_CYCLES : DEBOUNCE_CYCLES, !is_held);
    }
    cell_store(computer, "KMASK", 0);
    return scan_keys(computer);
}

/* The code of the key that the last scan found, with the keys in the columns of X held. */
static uint8_t code_of_key(Computer *computer)
{
    const KeyMatrix *matrix = &keypad_of(computer)->matrix;
    Processor *cpu = &computer->cpu;
    uint8_t mask = ~cell_load(computer, "STBKEY"), row = cpu->y - 1;
    int held = cpu->x & CTRL_COLUMN ? WITH_CTRL : cpu->x ? WITH_SHIFT : 0;
    for (cpu->y = row * ROWS; mask >> cpu->y % ROWS > 1;)
        cpu->y++;
    for (int key = 0; key < matrix->count; key++)
        if (matrix->keys[key].row == row && matrix->keys[key].mask == mask)
            return key_character(matrix, key | held);
    return 0;
}

/* LF feeds the paper, PRINT prints the line, and with CTRL it switches the printer. */
static bool works_printer(Computer *computer, uint8_t code)
{
    enum { FEED = '`', PRINT = '\\', SWITCH = 0x1C };
    if (code == FEED && printer_of(computer))
        printer_put_line(computer, (const uint8_t *)"                    ");
    if (code == PRINT)
        print_buffer(computer);
    if (code == SWITCH)
        cell_store(computer, "PRIFLG", cell_load(computer, "PRIFLG") ? 0 : PRINTER_IS_ON);
    bool works = code == FEED || code == PRINT || code == SWITCH;
    set_flags(&computer->cpu, works ? FLAG_OVERFLOW : 0, 0);
    return works;
}

static bool get_key(Computer *computer)
{
    enum { FIRST_MODIFIER = 0x40 };
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 0 || !keypad_of(computer))
        return keypad_of(computer) ? call_named(computer, "ROONEK") : service_lacks(computer);
    for (cpu->x = FIRST_MODIFIER; cpu->x >= CTRL_COLUMN; cpu->x >>= 1) {
        panel_store(computer, DATA_A, ~cpu->x);
        if (!(panel_load(computer, DATA_B) & MODIFIER_ROW))
            break;
    }
    cpu->x = cpu->x < CTRL_COLUMN ? 0 : cpu->x;
    cell_store(computer, "KMASK", cpu->x ? MODIFIER_ROW : 0);
    scan_keys(computer);
    if (cpu->y == 0)
        return service_note_wait(computer) && service_pause(computer, DEBOUNCE_CYCLES, 1);
    cell_store(computer, "KMASK", 0);
    cpu->cycles += DEBOUNCE_CYCLES;
    cpu_compare(cpu, cpu->a = code_of_key(computer), '\\');
    return !works_printer(computer, cpu->a) || service_pause(computer, DEBOUNCE_CYCLES, 0);
}

/* RCHEK, for the keyboard. */
static bool check_keyboard(Computer *computer)
{
    enum { LOOKED = 1, HELD, TYPED };
    Processor *cpu = &computer->cpu;
    unsigned step = computer->frame.step;
    if (step == LOOKED && cpu->y > 0) {
        cpu->x = 0;
        computer->frame.step = TYPED - 1;
        if (works_printer(computer, cpu->a = code_of_key(computer)))
            return call_named(computer, "MON_GET_KEY");
        step = TYPED;
    }
    if (step == TYPED) {
        cpu_compare(cpu, cpu->a, ' ');
        if (cpu->a != ' ')
            return cpu->a != ESCAPE || jump_named(computer, "MON_EXIT");
    } else if (step == LOOKED || (step == HELD && cpu->y > 0)) {
        cpu->y = cpu_with_flags(cpu, cpu->y - 1);
        return true;
    }
    computer->frame.step = step > 0;
    return call_named(computer, "ROONEK");
}

const Service aim_panel_services[] = {
    {"MON_DISPLAY_OUT", show_character, USES_TEXT},
    {"MON_DISPLAY_AT", put_at_x, 0},
    {"OUTDP1", show_by_vector, 0},
    {"OUTDP", print_and_show, USES_TEXT},
    {"MON_PRINTER_OUT", print_character, USES_TEXT},
    {"CLR", clear_pointers, 0},
    {"PSLKEY", rub_out, 0},
    {"ONEKEY", scan_keys, 0},
    {"ROONEK", scan_for_new_key, 0},
    {"MON_GET_KEY", get_key, 0},
    {"RCHKEY", check_keyboard, 0},
    {"key_wait", service_note_wait, IS_LANDMARK},
    {0},
};
