/* SUPERMON's calls for text. They go through the vectors in its system RAM, to a terminal or to the
 * keypad and digits, and keep nearly every register. */
#include "lib/simulator/machine/monitors/services.h"

#include "lib/simulator/machine/bus.h"

enum { ECHOES = 0x80, IS_MUTE = 0x40, MUTING_KEY = 0x0F, TERMINAL_OUTPUTS = 0x30 };
enum { OPCODE_JMP = 0x4C, PROTECTION_CYCLES = 190, SAVER_CYCLES = 86, RESTORE_CYCLES = 20 };

/* The vectors are JMP instructions. */
static uint16_t vector(Computer *computer, const char *name)
{
    return cpu_load_word(&computer->cpu, computer_cell(computer, name) + 1);
}

/* ---- Registers and protection ---- */

/* They go under the caller's own return address. */
static bool save_registers(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu_return(cpu);
    uint8_t saved[] = {cpu->p | FLAGS_ONLY_PUSHED, cpu->a, cpu->x, cpu->y};
    for (size_t i = 0; i < sizeof saved; i++)
        cpu_push(cpu, saved[i]);
    cpu->cycles += SAVER_CYCLES;
    return false;
}

static bool restore_all(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu->y = cpu_pull(cpu);
    cpu->x = cpu_pull(cpu);
    cpu->a = cpu_pull(cpu);
    cpu->p = cpu_pull(cpu) & ~FLAGS_ONLY_PUSHED;
    cpu->cycles += RESTORE_CYCLES;
    return true;
}

static bool restore_but_flags(Computer *computer)
{
    restore_all(computer);
    computer->cpu.p = computer->frame.p;
    return true;
}

static bool restore_but_a(Computer *computer)
{
    restore_but_flags(computer);
    computer->cpu.a = computer->frame.a;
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

/* ---- The terminal's own routines ---- */

static bool send_character(Computer *computer)
{
    cell_store(computer, "line_char", computer->cpu.a);
    panel_store(computer, DATA_B, 0);
    panel_store(computer, DIRECTION_B, TERMINAL_OUTPUTS);
    service_put(computer, cell_load(computer, "TOUTFL") & TERMINAL_OUTPUTS ? computer->cpu.a : 0);
    return true;
}

static bool receive_character(Computer *computer)
{
    int key = teletype_receive(computer);
    if (key < 0)
        return false;
    uint8_t echo = cell_load(computer, "TECHO");
    if (echo & ECHOES && cell_load(computer, "TOUTFL") & TERMINAL_OUTPUTS)
        computer_print(computer, key);
    cell_store(computer, "line_char", ~key);
    set_flags(&computer->cpu, FLAG_CARRY | FLAG_OVERFLOW, echo & FLAG_OVERFLOW);
    return load_a(&computer->cpu, key);
}

/* The carry is set while the line is at a space. */
static bool test_line(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 0)
        return call_named(computer, "KSCONF");
    teletype_glance(computer);
    cpu->a = panel_load(computer, DATA_B) & cell_load(computer, "TOUTFL");
    set_carry(cpu, true);
    cpu_add(cpu, (uint8_t)~0x40);
    return true;
}

/* ---- Through the vectors ---- */

static bool read_key(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu->a = computer->frame.step ? upper_case(cpu->a & 0x7F) : cpu->a;
    if (computer->frame.step && cpu->a != MUTING_KEY) {
        cpu_compare(cpu, cpu->a, '\r');
        return service_restore_index(computer);
    }
    if (computer->frame.step)
        cell_store(computer, "TECHO", cell_load(computer, "TECHO") ^ IS_MUTE);
    computer->frame.step = 0;
    return service_call(computer, vector(computer, "INVEC"));
}

static bool put_character(Computer *computer)
{
    if (computer->frame.step == 0 && !(cell_load(computer, "TECHO") & IS_MUTE))
        return service_call(computer, vector(computer, "OUTVEC"));
    return service_restore(computer);
}

/* With a key down it waits until that is up, and sets the carry. */
static bool test_for_key(Computer *computer)
{
    unsigned step = computer->frame.step;
    if (step > 0 && !(computer->cpu.p & FLAG_CARRY)) {
        set_carry(&computer->cpu, step > 1);
        return true;
    }
    computer->frame.step = step > 0;
    return service_call(computer, vector(computer, "INSVEC"));
}

/* Lights the digits 2 to the power of X times, or until a key is down. */
static bool delay_by_x(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (computer->frame.step == 0) {
        cell_store_word(computer, "SCR8", cpu->x - 1U < 16 ? 0xFFFFU << cpu->x : 0);
        cpu->a = 0xFF;
    }
    if (computer->frame.step == 1)
        return call_named(computer, "INSTAT");
    if (computer->frame.step == 2) {
        bool is_down = cpu->p & FLAG_CARRY;
        uint16_t count = cell_load_word(computer, "SCR8") + !is_down;
        cell_store_word(computer, "SCR8", count);
        if (!is_down)
            cpu_with_flags(cpu, count != 0);
        if (is_down || count == 0) {
            cpu->a = computer->frame.a;
            return service_restore_index(computer);
        }
    }
    computer->frame.step = 0;
    return service_call(computer, vector(computer, "SCNVEC"));
}

static bool delay(Computer *computer)
{
    computer->cpu.x = cell_load(computer, "TV");
    return jump_named(computer, "DL1");
}

/* ---- Hex digits and punctuation ---- */

static bool nibble_to_ascii(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    cpu_compare(cpu, cpu->a &= 0x0F, 10);
    cpu_add(cpu, cpu->a < 10 ? '0' : 'A' - 11);
    return true;
}

/* The carry is set for what is no digit. */
static bool ascii_to_nibble(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    bool is_letter = cpu->a >= 'A' && cpu->a <= 'F';
    if (is_letter || is_digit(cpu->a)) {
        set_flags(cpu, FLAG_CARRY | (is_letter ? FLAG_OVERFLOW : 0), 0);
        return load_a(cpu, (cpu->a + (is_letter ? 9 : 0)) & 0x0F);
    }
    cpu_compare(cpu, cpu->a, cpu->a == '\r' ? '\r' : '0');
    set_carry(cpu, true);
    return true;
}

/* Two hex digits, or a colon and any character. V tells a bad second digit from a bad first. */
static bool read_byte(Computer *computer)
{
    enum { FIRST = 1, SECOND, LITERAL };
    Processor *cpu = &computer->cpu;
    unsigned step = computer->frame.step;
    if (step == FIRST || step == SECOND)
        ascii_to_nibble(computer);
    bool is_bad = step == LITERAL ? cpu->p & FLAG_ZERO : cpu->p & FLAG_CARRY;
    if (step == FIRST && !is_bad)
        cell_store(computer, "SCR3", cpu->a << 4);
    computer->frame.step += step == FIRST && cpu->a == ':';
    if (step == 0 || (step == FIRST && (!is_bad || cpu->a == ':')))
        return call_named(computer, "MON_CHAR_IN");
    if (is_bad) {
        cpu_compare(cpu, cpu->a, '\r');
        set_flags(cpu, FLAG_OVERFLOW, step == SECOND ? FLAG_OVERFLOW : 0);
    } else if (step == SECOND) {
        load_a(cpu, cpu->a | cell_load(computer, "SCR3"));
    }
    set_carry(cpu, is_bad);
    return true;
}

static bool put_hex_digit(Computer *computer)
{
    return nibble_to_ascii(computer) && jump_named(computer, "MON_CHAR_OUT");
}

static bool put_hex_byte(Computer *computer)
{
    const CallFrame *frame = &computer->frame;
    load_a(&computer->cpu, frame->step ? frame->a : frame->a >> 4);
    return frame->step == 2 || call_named(computer, "NBASOC");
}

static bool put_x_and_a(Computer *computer)
{
    const CallFrame *frame = &computer->frame;
    computer->cpu.a = frame->step ? frame->a : frame->x;
    return (frame->step ? jump_named : call_named)(computer, "MON_HEX_OUT");
}

static bool put_hex_line(Computer *computer)
{
    return computer->frame.step ? jump_named(computer, "MON_NEW_LINE")
                                : call_named(computer, "MON_HEX_OUT");
}

static bool put_text(Computer *computer, const char *text)
{
    return service_has_said(computer, "MON_CHAR_OUT", text, 0) &&
           load_a(&computer->cpu, computer->frame.a);
}

static bool put_new_line(Computer *computer)
{
    return put_text(computer, "\r\n");
}

static bool put_space(Computer *computer)
{
    return put_text(computer, " ");
}

static bool put_two_spaces(Computer *computer)
{
    return put_text(computer, "  ");
}

static bool put_comma(Computer *computer)
{
    return put_text(computer, ",");
}

static bool put_question_mark(Computer *computer)
{
    return load_a(&computer->cpu, '?') && jump_named(computer, "MON_CHAR_OUT");
}

/* ---- Starting ---- */

static void fill_vector(Computer *computer, const char *name, const char *routine)
{
    uint16_t address = computer_cell(computer, routine);
    cells_fill(computer, name, 0, (uint8_t[]){OPCODE_JMP, address, address >> 8}, 3);
}

static void set_up(Computer *computer)
{
    static const struct {
        const char *name;
        uint8_t value;
    } cells[] = {{"TAPDEL", 4},
                 {"hsbdry", SYM_DEFAULT_HSBDRY},
                 {"TAPET1", SYM_DEFAULT_TAPET1},
                 {"SDBYT", 0x10},
                 {"TAPET2", SYM_DEFAULT_TAPET2},
                 {"TECHO", ECHOES},
                 {"KMBDRY", 0x2C},
                 {"PADBIT", 1},
                 {"TOUTFL", 0x80 | TERMINAL_OUTPUTS}};
    bool by_keypad = computer->setup.without_terminal;
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        cells_fill(computer, cells[i].name, 0, &cells[i].value, 1);
    fill_vector(computer, "INVEC", by_keypad ? "HKEY" : "INTCHR");
    fill_vector(computer, "OUTVEC", by_keypad ? "HDOUT" : "TOUT");
    fill_vector(computer, "INSVEC", by_keypad ? "KYSTAT" : "TSTAT");
    fill_vector(computer, "SCNVEC", "SCAND");
    cells_fill_vectors(computer, "brk_vector",
                       (const char *[]){"SVBRK", "SVIRQ", "SVNMI", "reset", "IRQBRK", NULL});
    sym_set_up_digits(computer);
}

/* GO leaves itself on the digits, and the way back to the monitor on the stack. */
static void prepare(Computer *computer, uint16_t entry)
{
    if (computer->setup.without_terminal)
        sym_show_text(computer, short_text("G %04X", entry).text);
    pin_drive(computer->pins[PIN_PROTECT], true);
    computer->cpu.pc = computer_cell(computer, "MON_EXIT");
    cpu_call(&computer->cpu, entry);
}

static const Service services[] = {
    {"MON_CHAR_IN", read_key, USES_TEXT},
    {"MON_CHAR_OUT", put_character, USES_TEXT},
    {"MON_HEX_OUT", put_hex_byte, USES_TEXT},
    {"MON_NEW_LINE", put_new_line, USES_TEXT},
    {"INBYTE", read_byte, USES_TEXT},
    {"NBASOC", put_hex_digit, USES_TEXT},
    {"OUTXAH", put_x_and_a, USES_TEXT},
    {"OBCRLF", put_hex_line, USES_TEXT},
    {"SPACE", put_space, USES_TEXT},
    {"SPC2", put_two_spaces, USES_TEXT},
    {"COMMA", put_comma, USES_TEXT},
    {"OUTQM", put_question_mark, USES_TEXT},
    {"NIBASC", nibble_to_ascii, 0},
    {"ASCNIB", ascii_to_nibble, 0},
    {"INTCHR", receive_character, 0},
    {"TOUT", send_character, 0},
    {"TSTAT", test_line, 0},
    {"INSTAT", test_for_key, 0},
    {"DELAY", delay, 0},
    {"DL1", delay_by_x, 0},
    {"MON_ACCESS", unprotect, 0},
    {"NACCES", protect, 0},
    {"SAVER", save_registers, 0},
    {"RESALL", restore_all, 0},
    {"RESXF", restore_but_flags, 0},
    {"RESXAF", restore_but_a, 0},
    {"key_glance", service_note_glance, IS_LANDMARK},
    {0},
};

const MonitorModel sym_monitor = {
    .services = {services, sym_panel_services, sym_tape_services},
    .vectors = {[INTERRUPT_NMI] = {{"nmi_vector", 0}},
                [INTERRUPT_IRQ] = {{"irq_vector", 0}, {"user_vector", 41}},
                [INTERRUPT_BRK] = {{"irq_vector", 0}, {"brk_vector", 40}}},
    .calls_program = true,
    .catches_brk = true,
    .wake_key = 'Q',
    .keypad_boot_cycles = CYCLES_PER_SECOND / 10,
    .stack_bytes = 16,
    .set_up = set_up,
    .prepare = prepare,
};
