/* The monitors' loads and dumps. A load takes the records that the receiver found, and only those
 * that needed no repair. A dump goes to the recorder whole. Neither takes the tape's time. */
#include "lib/simulator/machine/monitors/aim.h"

#include "lib/base/number.h"
#include "lib/cassette/writer/modulator.h"
#include "lib/simulator/machine/bus.h"

#include <string.h>

enum { ANY_ID = 0x00, ANY_ID_ELSEWHERE = 0xFF, PAUSE_BEFORE_RECORD = CYCLES_PER_SECOND };

/* ---- What all three do ---- */

typedef bool Wanted(Computer *computer, const Record *record);

/* Returns NULL if the tape has none, and the machine is still listening. */
static const Record *find_record(Computer *computer, Wanted *is_wanted)
{
    const Record *record = deck_next_record(computer, true);
    while (record && (record->state == RECORD_LEADER || !is_wanted(computer, record)))
        record = deck_next_record(computer, false);
    if (record)
        return record;
    deck_give_up(computer);
    computer->cpu.cycles += computer->state == RUNNING ? CYCLES_PER_SECOND / 10 : 0;
    return NULL;
}

static bool has_id(Computer *computer, const Record *record)
{
    uint8_t id = cell_load(computer, "tape_id");
    return id == ANY_ID || id == ANY_ID_ELSEWHERE || id == record->id;
}

static bool note_refusal(Computer *computer)
{
    computer->refusals++;
    return true;
}

/* Returns the address after the last. A board would not get as far as that over its loader. */
static uint16_t store_segment(Computer *computer, const Record *record, const Segment *segment,
                              uint16_t start)
{
    Range cells, range = {start, segment->data.size};
    for (const Fact *hazard = NULL; monitor_next_hazard(
             computer->machine, "tape", format_name(record->format), &hazard, &cells);)
        if (hazard->breaks_load && range_common(cells, range).size)
            computer_stop(computer, LOADER_SPOILT, range_common(cells, range).start);
    for (uint32_t i = 0; i < range.size && computer->state != LOADER_SPOILT; i++)
        if (computer->fitted[(uint16_t)(start + i)] == FITTED_RAM)
            cpu_store(&computer->cpu, start + i, segment->data.bytes[i]);
        else
            computer_stop(computer, LOAD_LOST, start + i);
    return range_end(range);
}

/* For a KIM or SYM record. Its `end` is kept in those cells. */
static bool load_record(Computer *computer, const Record *record, const char *end)
{
    if (record->state != RECORD_GOOD)
        return !note_refusal(computer);
    const Segment *segment = record->segments.count ? record->segments.items : &(Segment){0};
    bool moves = cell_load(computer, "tape_id") == ANY_ID_ELSEWHERE;
    uint16_t start = moves ? cell_load_word(computer, "tape_start") : segment->address;
    cell_store_word(computer, end, store_segment(computer, record, segment, start));
    return true;
}

static void pass_half_cycles(void *context, const int32_t *lengths, size_t count)
{
    const Computer *computer = context;
    for (size_t i = 0; i < count && computer->setup.records_tape; i++)
        computer->host.record(computer->host.context, lengths[i]);
}

/* Whoever is at the keys may still have a program in memory, which ending the run would lose. */
static bool note_dump(Computer *computer)
{
    if (!computer->setup.records_tape && computer->setup.is_attended)
        computer->host.notice(computer->host.context,
                              (Mistake){DUMP_TO_NOWHERE, computer->cpu.instruction, 0});
    else if (!computer->setup.records_tape)
        computer_stop(computer, NO_RECORDER, computer->cpu.pc);
    return computer->state == RUNNING;
}

static HalfCycleSink start_recorder(Computer *computer, int32_t pause)
{
    pass_half_cycles(computer, &(int32_t){-pause}, 1);
    return (HalfCycleSink){pass_half_cycles, computer};
}

static void dump_record(Computer *computer, Record record, Range range, Timing timing)
{
    Segment segment = {range.start, {0}};
    for (uint32_t i = 0; i < range.size; i++)
        buffer_append_byte(&segment.data, cpu_load(&computer->cpu, range.start + i));
    LIST_ADD(record.segments, segment);
    modulate_record(&record, timing, start_recorder(computer, PAUSE_BEFORE_RECORD));
    record_free(&record);
}

/* ---- The KIM-1, which shows how it went and stays in the monitor ---- */

static bool end_kim(Computer *computer, bool is_sound)
{
    cell_store_word(computer, "POINTL", is_sound ? 0 : 0xFFFF);
    return load_a(&computer->cpu, is_sound ? 0 : 0xFF) && jump_named(computer, "MON_EXIT");
}

static bool show_done(Computer *computer)
{
    return end_kim(computer, true);
}

static bool is_for_kim(Computer *computer, const Record *record)
{
    return format_kim_speed(record->format) && has_id(computer, record);
}

static bool load_kim(Computer *computer)
{
    const Record *record = find_record(computer, is_for_kim);
    return record && end_kim(computer, load_record(computer, record, "tape_pointer"));
}

static bool dump_kim(Computer *computer)
{
    if (!note_dump(computer))
        return false;
    uint16_t start = cell_load_word(computer, "tape_start"), end = cell_load_word(computer, "dump");
    dump_record(computer, (Record){FORMAT_KIM, .id = cell_load(computer, "tape_id")},
                (Range){start, end > start ? end - start : 0}, timing_default(FORMAT_KIM));
    cell_store_word(computer, "tape_pointer", end > start ? end : start);
    return end_kim(computer, true);
}

/* Hypertape and its like use the next three. VEB is a routine in RAM that holds the pointer. */
static bool start_pointer(Computer *computer)
{
    uint16_t pointer = computer_cell(computer, "tape_pointer");
    cell_store_word(computer, "tape_pointer", cell_load_word(computer, "tape_start"));
    cpu_store(&computer->cpu, pointer + 2, OPCODE_RTS);
    cell_store_word(computer, "CHKL", 0);
    computer->cpu.cycles += 32;
    return load_a(&computer->cpu, 0);
}

static bool step_pointer(Computer *computer)
{
    computer->cpu.cycles += cell_step(computer, "tape_pointer") ? 14 : 9;
    return true;
}

static bool add_to_sum(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    uint16_t low = computer_cell(computer, "CHKL");
    cpu->y = cpu->a;
    cells_add(computer, low, low + 1);
    cpu->cycles += 24;
    return load_a(cpu, cpu->y);
}

const Service kim_tape_services[] = {
    {"tape_load", load_kim, USES_TEXT},
    {"tape_done", show_done, 0},
    {"INTVEB", start_pointer, 0},
    {"INCVEB", step_pointer, 0},
    {"CHKT", add_to_sum, 0},
    {"tape_dump", dump_kim, USES_TEXT},
    {"tape_dump", note_dump, IS_LANDMARK},
    {"tape_error", note_refusal, IS_LANDMARK},
    {0},
};

/* ---- The SYM-1, which has the format in Y and sets the carry for an error ---- */

enum { SYM_HIGH_SPEED = 0x80, SYM_BAD_SUM = 0xCC, SYM_MOTOR_OFF = 0xCC, SYM_TIMER_CYCLES = 8 };

/* HSBDRY must part a bit from its halves, or the loader never hears the leader. */
static bool is_for_sym(Computer *computer, const Record *record)
{
    Timing usual = timing_default(FORMAT_SYM);
    double bit = (sym_first_half(usual) + sym_second_half(usual)) / record->speed;
    double boundary = SYM_TIMER_CYCLES * cell_load(computer, "hsbdry");
    return has_id(computer, record) &&
           (computer->cpu.y & SYM_HIGH_SPEED
                ? record->format == FORMAT_SYM && bit / 2 < boundary && boundary < bit
                : record->format == FORMAT_KIM);
}

static bool end_sym(Computer *computer, bool is_sound)
{
    Processor *cpu = &computer->cpu;
    cpu->a = is_sound ? cpu->a : SYM_BAD_SUM;
    cpu->x = cpu_with_flags(cpu, SYM_MOTOR_OFF);
    set_carry(cpu, !is_sound);
    return true;
}

static bool load_sym(Computer *computer)
{
    pin_drive(computer->pins[PIN_PROTECT], false);
    const Record *record = find_record(computer, is_for_sym);
    if (!record)
        return false;
    bool is_sound = load_record(computer, record, "tape_pointer");
    if (is_sound && record->format == FORMAT_SYM)
        cell_store_word(computer, "tape_end", cell_load_word(computer, "tape_pointer"));
    return end_sym(computer, is_sound);
}

static bool dump_sym(Computer *computer)
{
    enum { LEADER_UNIT = 256 };
    if (!note_dump(computer))
        return false;
    bool is_fast = computer->cpu.y & SYM_HIGH_SPEED;
    uint16_t start = cell_load_word(computer, "tape_start");
    uint16_t end = cell_load_word(computer, "tape_end");
    uint8_t more_units = cell_load(computer, "TAPDEL") - 1;
    Timing timing = {cell_load(computer, "TAPET1"), cell_load(computer, "TAPET2"),
                     is_fast ? LEADER_UNIT / 2 + LEADER_UNIT * more_units : LEADER_UNIT};
    pin_drive(computer->pins[PIN_PROTECT], false);
    dump_record(computer,
                (Record){is_fast ? FORMAT_SYM : FORMAT_KIM, .id = cell_load(computer, "tape_id")},
                (Range){start, (uint16_t)(end - start)}, timing);
    cell_store_word(computer, "tape_pointer", end);
    return end_sym(computer, true);
}

static bool note_carry(Computer *computer)
{
    return computer->cpu.p & FLAG_CARRY && note_refusal(computer);
}

const Service sym_tape_services[] = {
    {"tape_load", load_sym, 0},
    {"tape_dump", dump_sym, 0},
    {"tape_dump", note_dump, IS_LANDMARK},
    {"tape_error", note_carry, IS_LANDMARK},
    {0},
};

/* ---- The AIM 65, whose files go by the byte through a buffer of one block ---- */

static bool has_name(Computer *computer, const Record *record)
{
    ShortText name = short_text("%-*s", AIM_NAME_LENGTH, record->name);
    for (int i = 0; i < AIM_NAME_LENGTH; i++)
        if (cpu_load(&computer->cpu, computer_cell(computer, "NAME") + i) != (uint8_t)name.text[i])
            return false;
    return record->format == FORMAT_AIM;
}

/* A file that is damaged, or has no more, is an error that goes back to the monitor. */
static bool read_block(Computer *computer, unsigned number)
{
    const Record *record = deck_of(computer)->record;
    Buffer frames = {0};
    if (record && record->state == RECORD_GOOD && record->format == FORMAT_AIM)
        frame_record(record, &frames);
    size_t start = (size_t)number * AIM_FRAME_SIZE;
    deck_of(computer)->block = number;
    bool is_there = start < frames.size;
    for (size_t i = 0; is_there && i < AIM_FRAME_SIZE - 2; i++)
        cpu_store(&computer->cpu, computer_cell(computer, "TABUFF") + i,
                  frames.bytes[start + 1 + i]);
    buffer_free(&frames);
    cell_store(computer, "TAPTR", 1);
    return is_there || (note_refusal(computer) && jump_named(computer, "MON_EXIT"));
}

static bool open_file(Computer *computer)
{
    if (!find_record(computer, has_name) || !read_block(computer, 0))
        return false;
    cell_store(computer, "TAPTR", 1 + AIM_NAME_LENGTH);
    return true;
}

static bool read_byte(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (cell_load(computer, "TAPTR") >= AIM_BLOCK_SIZE &&
        !read_block(computer, deck_of(computer)->block + 1))
        return false;
    uint8_t place = cell_load(computer, "TAPTR");
    cell_store(computer, "TAPTR", place + 1);
    cpu->a = cpu_load(cpu, computer_cell(computer, "TABUFF") + place);
    return aim_end_output(cpu);
}

/* A block that is read and one that is written are kept apart only when both are under way. */
static uint16_t output_buffer(Computer *computer)
{
    return computer_cell(computer, cell_load(computer, "INFLG") == 'T' ? "TABUF2" : "TABUFF");
}

static void write_block(Computer *computer)
{
    uint8_t block[AIM_BLOCK_SIZE];
    for (size_t i = 0; i < sizeof block; i++)
        block[i] = cpu_load(&computer->cpu, output_buffer(computer) + i);
    Buffer frame = {0};
    frame_aim_block(block, &frame);
    Timing timing = {.leader = 4 * cpu_load(&computer->cpu, computer_cell(computer, "tspeed") + 1)};
    modulate_frame(FORMAT_AIM, timing, frame.bytes, frame.size,
                   start_recorder(computer, *block ? AIM_PAUSE : PAUSE_BEFORE_RECORD));
    buffer_free(&frame);
    cpu_store(&computer->cpu, output_buffer(computer), *block + 1);
}

static void put_byte(Computer *computer, uint8_t byte)
{
    uint8_t place = cell_load(computer, "TAPTR2");
    cpu_store(&computer->cpu, output_buffer(computer) + place, byte);
    cell_store(computer, "TAPTR2", ++place >= AIM_BLOCK_SIZE ? 1 : place);
    if (place >= AIM_BLOCK_SIZE)
        write_block(computer);
}

static bool write_byte(Computer *computer)
{
    put_byte(computer, computer->cpu.a);
    return aim_end_output(&computer->cpu);
}

static bool create_file(Computer *computer)
{
    if (!note_dump(computer))
        return false;
    cell_store(computer, "TAPTR2", 0);
    put_byte(computer, 0);
    for (int i = 0; i < AIM_NAME_LENGTH; i++)
        put_byte(computer, cpu_load(&computer->cpu, computer_cell(computer, "NAME") + i));
    return true;
}

static bool end_transfer(Computer *computer)
{
    set_carry(&computer->cpu, false);
    return computer->frame.step ? jump_named(computer, "LL") : call_named(computer, "MON_NEW_LINE");
}

static bool close_file(Computer *computer)
{
    while (cell_load(computer, "OUTFLG") == 'T' && cell_load(computer, "TAPTR2") != 1)
        put_byte(computer, 0);
    return jump_named(computer, "DU13");
}

/* " F=" and up to five characters, then " T=", the number of a deck and one more key. */
static bool ask_name(Computer *computer)
{
    enum { ASKED = 3, TYPED, NAMED, ASKED_DECK = NAMED + 3, HAS_DECK, IS_READY };
    Processor *cpu = &computer->cpu;
    CallFrame *frame = &computer->frame;
    uint16_t name = computer_cell(computer, "NAME");
    if (!service_has_said(computer, "MON_CHAR_OUT", " F=", 0))
        return false;
    cpu->y = frame->step == ASKED ? 0 : cpu->y;
    if (frame->step == TYPED && cpu->a != '\r' && cpu->a != ' ') {
        cpu_store(cpu, name + cpu->y++, cpu->a);
        frame->step -= cpu->y < AIM_NAME_LENGTH;
    }
    if (frame->step == ASKED)
        return call_named(computer, "RDRUB");
    for (frame->step += frame->step == TYPED; frame->step == NAMED && cpu->y < AIM_NAME_LENGTH;)
        cpu_store(cpu, name + cpu->y++, ' ');
    if (!service_has_said(computer, "MON_CHAR_OUT", " T=", NAMED))
        return false;
    return frame->step > IS_READY ? service_restore_index(computer)
                                  : call_named(computer, frame->step == ASKED_DECK ? "REDOUT"
                                                         : frame->step == HAS_DECK ? "CUREAD"
                                                                                   : "CRCK");
}

/* Asks for a device's letter, and readies that one. */
static bool ask_device(Computer *computer, bool is_output)
{
    const char *question = is_output ? "OUT=" : "IN=";
    unsigned step = computer->frame.step - strlen(question);
    uint8_t device = computer->cpu.a;
    if (!service_has_said(computer, "MON_CHAR_OUT", question, 0))
        return false;
    if (step == 0)
        return call_named(computer, "REDOUT");
    if (step > 1)
        return jump_named(computer, is_output ? "DUMPTA" : "LOADTA");
    cell_store(computer, is_output ? "OUTFLG" : "INFLG", device);
    set_carry(&computer->cpu, false);
    switch (device) {
    case 'T': return call_named(computer, "FNAM");
    case 'K': return service_lacks(computer);
    case 'U': return service_jump(computer, cell_load_word(computer, is_output ? "UOUT" : "UIN"));
    default: return !is_output || jump_named(computer, device == 'P' ? "CRLF" : "MON_NEW_LINE");
    }
}

static bool ask_input(Computer *computer)
{
    return ask_device(computer, false);
}

static bool ask_output(Computer *computer)
{
    return ask_device(computer, true);
}

/* The command L, for a tape. */
static bool load_aim(Computer *computer)
{
    const Record *record = deck_of(computer)->record;
    if (computer->frame.step == 0)
        return call_named(computer, "WHEREI");
    if (cell_load(computer, "INFLG") != 'T' || !record || record->is_text)
        return service_lacks(computer);
    for (const Segment *each = record->segments.items; each < LIST_END(record->segments); each++)
        store_segment(computer, record, each, each->address);
    return jump_named(computer, "DU13");
}

/* Hex digits up to a blank or a return, into the cells ADDR. */
static bool read_address(Computer *computer)
{
    int digit = computer->frame.step ? number_hex_digit(computer->cpu.a) : 0;
    uint16_t before = computer->frame.step ? cell_load_word(computer, "ADDR") : 0;
    set_carry(&computer->cpu, computer->cpu.a != '\r' && computer->cpu.a != ' ');
    if (digit < 0)
        return true;
    cell_store_word(computer, "ADDR", before << 4 | digit);
    computer->frame.step = 0;
    return call_named(computer, "REDOUT");
}

/* The command D, for one range on a tape. */
static bool dump_aim(Computer *computer)
{
    enum { ASKED_FROM = 6, HAS_FROM, ASKED_TO = HAS_FROM + 4, HAS_TO, HAS_LINE, HAS_DEVICE };
    enum { ASKED_MORE = HAS_DEVICE + 5 };
    unsigned step = computer->frame.step;
    if (step == 0)
        return call_named(computer, "CRCK");
    if ((step == HAS_FROM || step == HAS_TO) && computer->cpu.p & FLAG_CARRY)
        return service_lacks(computer);
    if (step == HAS_FROM)
        cell_store_word(computer, "S1", cell_load_word(computer, "ADDR"));
    if (!service_has_said(computer, "MON_CHAR_OUT", "FROM=", 1) ||
        !service_has_said(computer, "MON_CHAR_OUT", " TO=", HAS_FROM) ||
        !service_has_said(computer, "MON_CHAR_OUT", "MORE?", HAS_DEVICE))
        return false;
    if (step <= ASKED_MORE)
        return call_named(computer, step == HAS_TO       ? "MON_NEW_LINE"
                                    : step == HAS_LINE   ? "WHEREO"
                                    : step == ASKED_MORE ? "REDOUT"
                                                         : "ADDNE");
    uint16_t start = cell_load_word(computer, "S1"), last = cell_load_word(computer, "ADDR");
    if (cell_load(computer, "OUTFLG") != 'T' || computer->cpu.a == 'Y' || last < start)
        return service_lacks(computer);
    Record record = {.format = FORMAT_AIM};
    for (int i = 0; i < AIM_NAME_LENGTH; i++)
        record.name[i] = (char)cpu_load(&computer->cpu, computer_cell(computer, "NAME") + i);
    dump_record(computer, record, (Range){start, last + 1U - start}, timing_default(FORMAT_AIM));
    return jump_named(computer, "DU13");
}

const Service aim_tape_services[] = {
    {"tape_load", load_aim, 0},
    {"tape_dump", dump_aim, 0},
    {"WHEREI", ask_input, 0},
    {"WHEREO", ask_output, 0},
    {"FNAM", ask_name, 0},
    {"ADDNE", read_address, 0},
    {"LOADTA", open_file, 0},
    {"TIBYTE", read_byte, 0},
    {"DUMPTA", create_file, 0},
    {"TOBYTE", write_byte, 0},
    {"DU11", close_file, 0},
    {"DU13", end_transfer, 0},
    {"TAOSET", note_dump, IS_LANDMARK},
    {"tape_error", note_refusal, IS_LANDMARK},
    {0},
};
