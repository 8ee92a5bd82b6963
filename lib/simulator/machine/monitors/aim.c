/* The AIM 65's calls for text. They choose a device by the switch for the terminal and by the flags
 * in its system RAM. Only some of them echo. */
#include "lib/simulator/machine/monitors/aim.h"

enum { LINE_FEED = '\n', PADDING = 0xFF, RUBOUT = 0x08, DELETE = 0x7F, DISPLAY_ONLY = 0x01 };

/* ---- The terminal's own routines ---- */

/* Z is set for a terminal. */
static bool test_switch(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu->a = SWITCH_PIN;
    cpu_test_bits(cpu, MODE_ABSOLUTE, cell_load(computer, "printer"));
    cpu->cycles += 6;
    return true;
}

/* What a terminal prints is on the display too. */
static bool send_character(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    service_put(computer, cpu->a);
    if (cpu->a != LINE_FEED && cpu->a != PADDING)
        return jump_named(computer, "MON_DISPLAY_OUT");
    aim_end_output(cpu);
    cpu_compare(cpu, cpu->a, cpu->a);
    return true;
}

static bool receive_character(Computer *computer)
{
    int key = teletype_receive(computer);
    if (key < 0)
        return false;
    set_flags(&computer->cpu, FLAG_CARRY | FLAG_OVERFLOW, cell_load(computer, "CNTH30") % 2);
    return load_a(&computer->cpu, key & 0x7F);
}

/* ESC goes back to the monitor, and a space holds the program until another key. At a terminal
 * any key holds it, until one of those two. */
static bool check_for_stop(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (!aim_has_terminal(computer))
        return test_switch(computer) && jump_named(computer, "RCHKEY");
    if (computer->frame.step == 0) {
        teletype_glance(computer);
        test_switch(computer);
        if (cpu->p & FLAG_OVERFLOW)
            return true;
    } else if (computer->frame.step == 2 && (cpu->a == ESCAPE || cpu->a == ' ')) {
        cpu_compare(cpu, cpu->a, cpu->a);
        return cpu->a == ' ' || jump_named(computer, "MON_EXIT");
    }
    computer->frame.step = computer->frame.step > 0;
    return call_named(computer, "GETTTY");
}

/* ---- Input ---- */

static bool read_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 0)
        return call_named(computer, aim_has_terminal(computer) ? "GETTTY" : "MON_GET_KEY");
    set_flags(cpu, FLAG_OVERFLOW, 0);
    cpu_compare(cpu, cpu->a &= 0x7F, ESCAPE);
    service_restore_index(computer);
    return cpu->a != ESCAPE || jump_named(computer, "MON_EXIT");
}

static bool read_at_cursor(Computer *computer)
{
    display_put(display_of(computer), cell_load(computer, "CURPO2"), IS_CHARACTER | CURSOR);
    return jump_named(computer, "MON_CHAR_IN");
}

static bool echo(Computer *computer)
{
    cpu_compare(&computer->cpu, computer->cpu.a, '\r');
    return computer->cpu.a == '\r' || jump_named(computer, "MON_CHAR_OUT");
}

static bool read_and_echo(Computer *computer)
{
    return computer->frame.step ? echo(computer) : call_named(computer, "CUREAD");
}

/* Y counts the characters that may be rubbed out. A terminal shows a slash for each. */
static bool read_with_rubout(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 1 && cpu->a != RUBOUT && cpu->a != DELETE)
        return echo(computer);
    if (computer->frame.step == 1 && (int8_t)(cpu->y - 1) >= 0) {
        cpu->y--;
        return call_named(computer, aim_has_terminal(computer) ? "PSL1" : "PSLKEY");
    }
    computer->frame.step = 0;
    return call_named(computer, "CUREAD");
}

static bool read_from_device(Computer *computer)
{
    switch (computer->cpu.a = cell_load(computer, "INFLG")) {
    case 'T': return jump_named(computer, "TIBYTE");
    case 'K':
    case 'M': return service_lacks(computer);
    case 'U':
        cpu_compare(&computer->cpu, 'U', 'U');
        return service_jump(computer, cell_load_word(computer, "UIN"));
    case 'L': return jump_named(computer, "GETTTY");
    default: return jump_named(computer, "RDRUB");
    }
}

/* ---- Output ---- */

static bool put_character(Computer *computer)
{
    return jump_named(computer, cell_load(computer, "PRIFLG") & DISPLAY_ONLY ? "OUTDP1"
                                : aim_has_terminal(computer)                 ? "OUTTTY"
                                                                             : "OUTDP");
}

/* The printer prints for this even when it is switched off. */
static bool put_on_paper(Computer *computer)
{
    CallFrame *frame = &computer->frame;
    if (frame->step == 0) {
        frame->x = cell_load(computer, "PRIFLG");
        cell_store(computer, "PRIFLG", PRINTER_IS_ON | frame->x >> 1);
        return call_named(computer, "MON_PRINTER_OUT");
    }
    set_flags(&computer->cpu, FLAG_OVERFLOW, frame->p & FLAG_OVERFLOW);
    cell_store(computer, "PRIFLG", cpu_with_flags(&computer->cpu, frame->x));
    return true;
}

/* The user's routine finds the character on the stack. */
static bool put_on_device(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint8_t device = computer->frame.step ? 'P' : cell_load(computer, "OUTFLG");
    switch (device) {
    case 'T': return jump_named(computer, "TOBYTE");
    case 'K': return service_lacks(computer);
    case 'P': return put_on_paper(computer);
    case 'U':
        cpu_push(cpu, cpu->a);
        cpu_compare(cpu, cpu->a = device, device);
        return service_jump(computer, cell_load_word(computer, "UOUT"));
    case 'X': set_carry(cpu, true); return load_a(cpu, cpu->a);
    default: return put_character(computer);
    }
}

static bool put_new_line(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 1) {
        uint8_t device = cell_load(computer, "OUTFLG");
        test_switch(computer);
        if (!aim_has_terminal(computer))
            return true;
        cpu_compare(cpu, cpu->a = device, device);
        if (device == 'T' || device == 'K' || device == 'P')
            return true;
    }
    return service_has_said(computer, "OUTALL", "\r\n\xFF", 0);
}

/* The same for the usual device, whichever is chosen. */
static bool put_own_new_line(Computer *computer)
{
    if (computer->frame.step == 0) {
        computer->frame.p = cell_load(computer, "OUTFLG");
        cell_store(computer, "OUTFLG", '\r');
        return call_named(computer, "CRLF");
    }
    cell_store(computer, "OUTFLG", computer->frame.p);
    return load_a(&computer->cpu, computer->frame.a);
}

/* It leaves the display as it is, and prints a line only if there is one. */
static bool end_line(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 0) {
        cpu_compare(cpu, cpu->a = cell_load(computer, "INFLG"), 'L');
        if (cpu->a == 'L')
            return true;
        if (test_switch(computer) && aim_has_terminal(computer))
            return jump_named(computer, "MON_NEW_LINE");
        if (cell_load(computer, "CURPOS"))
            return service_has_said(computer, "MON_PRINTER_OUT", "\r", 0);
    }
    return load_a(cpu, QUIET_RETURN) && jump_named(computer, "OUTDP1");
}

static bool put_hex_digit(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    set_carry(cpu, false);
    cpu_add(cpu, '0');
    cpu_compare(cpu, cpu->a, '9' + 1);
    if (cpu->a > '9')
        cpu_add(cpu, 6);
    return jump_named(computer, "OUTALL");
}

static bool put_hex_byte(Computer *computer)
{
    const CallFrame *frame = &computer->frame;
    computer->cpu.a = frame->step ? frame->a & 0x0F : frame->a >> 4;
    return (frame->step ? jump_named : call_named)(computer, "NOUT");
}

static bool put_a_and_x(Computer *computer)
{
    if (computer->frame.step == 0)
        return call_named(computer, "MON_HEX_OUT");
    return load_a(&computer->cpu, computer->cpu.x) && jump_named(computer, "MON_HEX_OUT");
}

static bool put_space(Computer *computer)
{
    return service_has_said(computer, "MON_CHAR_OUT", " ", 0);
}

static bool put_two_spaces(Computer *computer)
{
    return service_has_said(computer, "MON_CHAR_OUT", "  ", 0);
}

static bool put_question_mark(Computer *computer)
{
    return service_has_said(computer, "MON_CHAR_OUT", "?", 0);
}

static bool put_equals(Computer *computer)
{
    return service_has_said(computer, "MON_CHAR_OUT", "=", 0);
}

static bool put_slash(Computer *computer)
{
    return service_has_said(computer, "MON_CHAR_OUT", "/", 0);
}

/* ---- Helpers ---- */

static bool choose_usual_devices(Computer *computer)
{
    cell_store(computer, "INFLG", '\r');
    cell_store(computer, "OUTFLG", '\r');
    return load_a(&computer->cpu, '\r');
}

/* They go under the caller's own return address. */
static bool push_index(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu_return(cpu);
    cpu_push(cpu, cpu->y);
    cpu_push(cpu, cpu->x);
    return aim_end_output(cpu) && service_jump(computer, cpu->pc);
}

static bool pull_index(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu_return(cpu);
    cpu->x = cpu_pull(cpu);
    cpu->y = cpu_pull(cpu);
    return aim_end_output(cpu) && service_jump(computer, cpu->pc);
}

/* ---- Starting ---- */

static void set_up(Computer *computer)
{
    enum { PORT_B_AT_REST = 0x34, PORT_B_OUTPUTS = 0x37, MOTOR_OFF = 0xE1, PERIPHERAL = 12 };
    uint16_t via = computer_cell(computer, "printer");
    uint16_t bit = BIT_CYCLES - 39; /* less the ROM's own time */
    cells_fill_vectors(computer, "nmi_vector",
                       (const char *[]){"NMIV3", "IRQV3", "MON_DISPLAY_OUT", NULL});
    cells_fill(computer, "CNTH30", 0, (uint8_t[]){bit >> 8, bit}, 2);
    cells_fill(computer, "tspeed", 0, (uint8_t[]){0xC7, 8, 2, 0xCA, 3, 0x80}, 6);
    cells_fill(computer, "PRIFLG", 0, (uint8_t[]){PRINTER_IS_ON, '\r', '\r', 0, 0, 0}, 6);
    cells_fill(computer, "ROLLFL", 0, &(uint8_t){aim_has_terminal(computer) ? 0 : 0xFF}, 1);
    cpu_store(&computer->cpu, via, PORT_B_AT_REST);
    cpu_store(&computer->cpu, via + 2, PORT_B_OUTPUTS);
    cpu_store(&computer->cpu, via + 3, 0xFF);
    cpu_store(&computer->cpu, via + PERIPHERAL, MOTOR_OFF);
    panel_store(computer, DATA_A, 0xFF);
    panel_store(computer, DIRECTION_A, 0xFF);
    aim_set_up_display(computer);
}

/* G has just begun a new line. */
static void prepare(Computer *computer, uint16_t entry)
{
    (void)entry;
    cells_fill(computer, "CURPO2", 0, (uint8_t[]){0, 0}, 2);
    for (unsigned column = 0; column < LINE_COLUMNS; column++)
        display_put(display_of(computer), column, IS_CHARACTER | ' ');
}

static bool is_spared_step(uint16_t address)
{
    return address >= 0xA000;
}

static const Service services[] = {
    {"MON_CHAR_IN", read_key, USES_TEXT},
    {"CUREAD", read_at_cursor, USES_TEXT},
    {"REDOUT", read_and_echo, USES_TEXT},
    {"RDRUB", read_with_rubout, USES_TEXT},
    {"INALL", read_from_device, USES_TEXT},
    {"MON_CHAR_OUT", put_character, USES_TEXT},
    {"OUTALL", put_on_device, USES_TEXT},
    {"MON_HEX_OUT", put_hex_byte, USES_TEXT},
    {"NOUT", put_hex_digit, USES_TEXT},
    {"WRAX", put_a_and_x, USES_TEXT},
    {"MON_NEW_LINE", put_own_new_line, USES_TEXT},
    {"CRLF", put_new_line, USES_TEXT},
    {"CRCK", end_line, USES_TEXT},
    {"BLANK", put_space, USES_TEXT},
    {"BLANK2", put_two_spaces, USES_TEXT},
    {"QM", put_question_mark, USES_TEXT},
    {"EQUAL", put_equals, USES_TEXT},
    {"PSL1", put_slash, USES_TEXT},
    {"TTYTST", test_switch, 0},
    {"OUTTTY", send_character, 0},
    {"GETTTY", receive_character, 0},
    {"RCHEK", check_for_stop, 0},
    {"LL", choose_usual_devices, 0},
    {"PHXY", push_index, 0},
    {"PLXY", pull_index, 0},
    {"RCHEK", service_note_glance, IS_LANDMARK},
    {0},
};

const MonitorModel aim_monitor = {
    .services = {services, aim_panel_services, aim_tape_services},
    .vectors = {[INTERRUPT_NMI] = {{"nmi_vector", 5}},
                [INTERRUPT_IRQ] = {{"irq_vector", 5}, {"user_vector", 29}},
                [INTERRUPT_BRK] = {{"irq_vector", 5}}},
    .catches_brk = true,
    .wake_key = 0x7F,
    .keypad_boot_cycles = 2 * CYCLES_PER_SECOND,
    .stack_bytes = 12,
    .set_up = set_up,
    .prepare = prepare,
    .is_spared_step = is_spared_step,
};
