/* Every served call, in seeded scenes: against digests of what the real monitors did, and where
 * KSA_ROMS names those, against the monitors themselves. With KSA_PRINT_DIGESTS set, the ROMs'
 * digests are printed in the form of served_digests.h. */
#include "lib/base/escape.h"
#include "lib/cassette/receiver/receiver.h"
#include "lib/cassette/writer/synthesiser.h"
#include "lib/simulator/debug/key_script.h"
#include "lib/simulator/debug/observer.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/monitors/services.h"
#include "lib/simulator/machine/run.h"
#include "lib/simulator/view/displays.h"
#include "tests/lib/simulator/testbed.h"
#include "tests/unit.h"

#include <string.h>

enum { SCENES = 60, TAPE_SCENES = 2, STUB = 0x0200, DRIVER = 0x0280, LOG = 0x02C0, DATA = 0x0300 };
enum { DATA_SIZE = 0x70, JSR = 0x20, JMP = 0x4C, RTS = 0x60, PLA = 0x68, RATE = 22050 };
enum { ARITHMETIC_FLAGS = FLAG_CARRY | FLAG_ZERO | FLAG_OVERFLOW | FLAG_NEGATIVE };

static const struct {
    const char *machine, *call;
    uint32_t digest;
} digests[] = {
#include "tests/lib/simulator/served_digests.h"
};

static bool is_among(const char *name, const char *names)
{
    return strstr(short_text(" %.120s ", names).text, short_text(" %s ", name).text);
}

/* Of these only the data, the text and the verdict are promised. */
static bool moves_tape(const char *name)
{
    return is_among(
        name, "tape_load tape_dump tape_done WHEREI WHEREO FNAM ADDNE LOADTA TIBYTE DUMPTA TOBYTE "
              "DU11 DU13");
}

/* The ROMs' own working cells, which no manual offers to programs. */
static bool is_private(Monitor monitor, uint32_t address)
{
    return monitor == MONITOR_AIM &&
           ((address >= 0xA427 && address <= 0xA42D) || (address >= 0xA474 && address <= 0xA47E));
}

typedef struct {
    Testbed *testbed;
    Computer *computer;
    const char *name;
    Random random;
    KeyScript script;
    Cassette cassette;
    char typed[32];
    uint16_t entry;
} Scene;

static uint8_t any(Scene *scene, uint32_t limit)
{
    return random_below(&scene->random, limit);
}

static uint8_t any_of(Scene *scene, const char *characters)
{
    return characters[any(scene, strlen(characters))];
}

static void put(Scene *scene, const char *name, const void *bytes, size_t count)
{
    cells_fill(scene->computer, name, 0, bytes, count);
}

static void put_word(Scene *scene, const char *name, unsigned offset, uint16_t word)
{
    cells_fill(scene->computer, name, offset, (uint8_t[]){word, word >> 8}, 2);
}

static void put_random(Scene *scene, const char *name, size_t count, unsigned first, unsigned span)
{
    for (size_t i = 0; i < count; i++)
        cells_fill(scene->computer, name, i, &(uint8_t){first + any(scene, span)}, 1);
}

static void put_code(Scene *scene, uint16_t address, const uint8_t *code, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bus_fill(scene->computer, address + i, code[i]);
}

/* Calls each in turn, with every register changed between them. */
static void put_stub(Scene *scene, const char *names, bool ends_with_jump)
{
    Buffer code = {0};
    ShortText line = short_text("%s\n", names);
    for (Word word = word_at(line.text); word.length; word = word_after(word)) {
        uint16_t address = computer_cell(scene->computer, short_text("%.*s", WORD_TEXT(word)).text);
        bool jumps = ends_with_jump && !word_after(word).length;
        if (code.size)
            buffer_append(&code,
                          (uint8_t[]){0xE8, 0x88, moves_tape(scene->name) ? 0xA9 : 0x69, code.size},
                          4);
        buffer_append(&code, (uint8_t[]){jumps ? JMP : JSR, address, address >> 8}, 3);
        if (word_is(word, "INALL"))
            buffer_append(&code, (uint8_t[]){0x8D, code.size, DATA >> 8}, 3);
    }
    buffer_append_byte(&code, RTS);
    put_code(scene, scene->entry = STUB, code.bytes, code.size);
    buffer_free(&code);
}

/* A device of the program's own, which logs A and gives a key. */
static void put_driver(Scene *scene, bool pulls)
{
    put_code(scene, DRIVER,
             (uint8_t[]){pulls ? PLA : 0xEA, 0x4D, LOG & 0xFF, LOG >> 8, 0x0A, 0x8D, LOG & 0xFF,
                         LOG >> 8, 0xA9, 'q', 0x18, RTS},
             12);
}

static void press(Scene *scene, const char *keys)
{
    Buffer text = {0};
    buffer_printf(&text, "%s", keys);
    assert_true(
        key_script_parse(&scene->script, &keypad_of(scene->computer)->matrix, "keys", &text));
    buffer_free(&text);
}

static ShortText any_key(Scene *scene)
{
    const KeyMatrix *matrix = &keypad_of(scene->computer)->matrix;
    const MatrixKey *key = &matrix->keys[any(scene, matrix->count)];
    bool is_aim = matrix->monitor == MONITOR_AIM, shifts = any(scene, 3) == 0;
    ShortText name = short_text("%.*s", WORD_TEXT(key->name));
    if (is_aim && is_among(name.text, "SHIFT RSHIFT CTRL ESC"))
        return short_text("[A]");
    if (is_aim && shifts && !is_among(name.text, "; F1 DEL PRINT"))
        return short_text("[%s+%s]", any(scene, 2) ? "SHIFT" : "CTRL", name.text);
    return short_text("%s[%s]", shifts && matrix->monitor == MONITOR_SYM ? "SHIFT " : "",
                      name.text);
}

static void hold_any_key(Scene *scene)
{
    const KeyMatrix *matrix = &keypad_of(scene->computer)->matrix;
    int key = any(scene, matrix->count);
    bool is_escape = word_is(matrix->keys[key].name, "ESC");
    keypad_press(scene->computer, any(scene, 3) && !is_escape ? key : KEY_NONE);
}

static void set_kim_scene(Scene *scene)
{
    Processor *cpu = &scene->computer->cpu;
    const char *name = scene->name;
    cpu->a = strcmp(name, "CONVD") == 0 ? any(scene, 16) : ' ' + any(scene, 64);
    cpu->x = 1 + 2 * any(scene, 10);
    cpu->y = 1 + any(scene, 3);
    cpu->p |= strcmp(name, "GETKEY") == 0 ? any(scene, 2) * FLAG_DECIMAL : 0;
    hold_any_key(scene);
    for (uint16_t cell = 0xF6; cell <= 0xFC; cell++)
        cpu->memory[cell] = cell == 0xFB ? DATA >> 8 : any(scene, 4) ? any(scene, 256) : 0xFF;
    put_random(scene, "CHKL", 2, 0, 256);
    put_random(scene, "tape_start", 2, 0, 256);
    put_random(scene, "tape_pointer", 2, 0xFC, 4);
    panel_store(scene->computer, DIRECTION_A, strncmp(name, "CONVD", 5) == 0 ? 0x7F : 0);
}

static void set_sym_scene(Scene *scene)
{
    Processor *cpu = &scene->computer->cpu;
    const char *name = scene->name;
    pin_drive(scene->computer->pins[PIN_PROTECT], false);
    put_random(scene, "SCPBUF", 32, 0, 256);
    put_random(scene, "DISBUF", DIGITS, 0, 256);
    put(scene, "TECHO", &(uint8_t){any_of(scene, "\x80\x80\x80\x01\xC0")}, 1);
    put(scene, "TV", &(uint8_t){1 + any(scene, 3)}, 1);
    if (any(scene, 5) == 0)
        put_word(
            scene,
            (const char *[]){"INVEC", "OUTVEC",
                             "SCNVEC"}[any(scene, 2 + is_among(name, "HDOUT IJSCNV DELAY DL1"))],
            1, DRIVER);
    if (is_among(name, "KEYQ KYSTAT SCAND IJSCNV LRNKEY HDOUT"))
        hold_any_key(scene);
    else if (is_among(name, "INSTAT DELAY DL1") && any(scene, 2))
        press(scene, "5");
    else if (is_among(name, "MON_CHAR_IN INBYTE MON_GET_KEY GK HKEY"))
        for (int i = 0; i < 9; i++)
            press(scene, any_key(scene).text);
    if (scene->script.events.count)
        scene->script.events.items->delay = 0;
    cpu->a = is_among(name, "CONFIG") ? 1 + 4 * any(scene, 4) : cpu->a;
    cpu->x = is_among(name, "DL1") ? 1 + any(scene, 4) : cpu->x;
    if (is_among(name, "LRNKEY"))
        put_stub(scene, "KEYQ", false), put_code(scene, STUB + 3, (uint8_t[]){JMP, 0x2C, 0x89}, 3);
    if (is_among(name, "SAVER RESALL RESXF RESXAF"))
        put_stub(scene, short_text("SAVER %s", is_among(name, "SAVER") ? "RESALL" : name).text,
                 true);
}

static void set_aim_scene(Scene *scene)
{
    Processor *cpu = &scene->computer->cpu;
    const char *name = scene->name;
    uint8_t length = any(scene, 3) ? any(scene, 40) : LINE_COLUMNS;
    put_random(scene, "DIBUFF", 60, ' ', 64);
    put(scene, "CURPO2", (uint8_t[]){length, length ? (length - 1) % LINE_COLUMNS + 1 : 0}, 2);
    put(scene, "PRIFLG", &(uint8_t){any(scene, 2) * 0x80}, 1);
    put(scene, "INFLG",
        &(uint8_t){any_of(scene, scene->computer->setup.without_terminal ? "\r\r\rU" : "\r\rLU")},
        1);
    put(scene, "OUTFLG", &(uint8_t){any_of(scene, "\r\r\r\rPUX")}, 1);
    put_word(scene, "UIN", 0, DRIVER + 1);
    put_word(scene, "UOUT", 0, DRIVER);
    put_driver(scene, true);
    if (any(scene, 6) == 0 && !is_among(name, "PSLKEY RDRUB INALL"))
        put_word(scene, "DILINK", 0, DRIVER + 1);
    cpu->a = is_among(name, "NOUT") ? any(scene, 16)
             : any(scene, 4)        ? cpu->a
                                    : any_of(scene, "\r\n\x8D");
    cpu->x = is_among(name, "MON_DISPLAY_AT") ? any(scene, LINE_COLUMNS) : cpu->x;
    cpu->y = is_among(name, "RDRUB INALL") ? any(scene, 2) * (length > 0) : cpu->y;
    if (is_among(name, "ONEKEY ROONEK RCHEK RCHKEY")) {
        hold_any_key(scene);
        press(scene, "5");
    } else if (is_among(name, "MON_CHAR_IN CUREAD REDOUT RDRUB INALL MON_GET_KEY")) {
        const char *first = any(scene, 4) ? "" : "DEL";
        press(scene, short_text("%s %s X", first, any_key(scene).text).text);
    }
    if (is_among(name, "PHXY PLXY"))
        put_stub(scene, "PHXY PLXY", false);
    if (is_among(name, "PSLKEY")) {
        put(scene, "CURPO2", &(uint8_t){length + 1}, 1);
        cpu->a = ' ';
    }
}

/* ---- Tapes ---- */

static void put_on_cassette(Scene *scene, Record record)
{
    Segment segment = {DATA, {0}};
    for (int i = 0; i < DATA_SIZE; i++)
        buffer_append_byte(&segment.data, any(scene, 256));
    LIST_ADD(record.segments, segment);
    record.speed = 1;
    HalfCycles lengths = {0};
    modulate_record(&record, timing_default(record.format), half_cycles_collector(&lengths));
    for (size_t i = 0; i < lengths.count; i++)
        LIST_ADD(scene->cassette.spans, abs(lengths.items[i]));
    for (int i = 0; i < 4; i++)
        LIST_ADD(scene->cassette.spans, 50000);
    LIST_ADD(scene->cassette.records, record);
    free(lengths.items);
}

static void set_aim_tape_scene(Scene *scene)
{
    const char *name = scene->name;
    bool reads = is_among(name, "tape_load WHEREI LOADTA TIBYTE");
    Buffer calls = {0};
    buffer_printf(&calls, "%s", reads ? "WHEREI" : "WHEREO");
    for (int i = 0; i < 8; i++)
        buffer_printf(&calls, reads ? " INALL" : " OUTALL");
    put_on_cassette(scene, (Record){FORMAT_AIM, .name = "AB"});
    snprintf(scene->typed, sizeof scene->typed, "%sTAB\r1\rN",
             is_among(name, "tape_dump ADDNE") ? "300\r36F\r" : "");
    if (is_among(name, "tape_dump ADDNE"))
        scene->entry = computer_cell(scene->computer, "tape_dump");
    else if (!is_among(name, "tape_load"))
        put_stub(scene, short_text("%s%s", (char *)calls.bytes, reads ? "" : " DU11").text, false);
    buffer_free(&calls);
}

static void set_tape_scene(Scene *scene, bool is_second)
{
    Computer *computer = scene->computer;
    bool is_kim = computer->monitor_kind == MONITOR_KIM, loads = is_among(scene->name, "tape_load");
    computer->setup.cassette = &scene->cassette;
    computer->setup.records_tape = true;
    if (computer->monitor_kind == MONITOR_AIM) {
        set_aim_tape_scene(scene);
        return;
    }
    put_on_cassette(scene, (Record){is_kim || is_second ? FORMAT_KIM : FORMAT_SYM, .id = 0x2A});
    put(scene, "tape_id", &(uint8_t){loads && is_second ? 0xFF : 0x2A}, 1);
    put_word(scene, "tape_start", 0, DATA + 8);
    put_word(scene, is_kim ? "dump" : "tape_end", 0, DATA + 24);
    computer->cpu.y = is_second ? 0 : 0x80;
    computer->ends_in_monitor = false;
    bus_mark(computer, computer_cell(computer, "MON_EXIT"), MARK_BREAKPOINT, 0);
}

static void describe_record(void *context, Record record)
{
    buffer_printf(context, "\ntape %d %02X %s %d %X", record.format, record.id, record.name,
                  record.state, (unsigned)record_digest(&record));
    record_free(&record);
}

static void hear(void *context, const float *samples, size_t count)
{
    receiver_feed(context, samples, count);
}

static void describe_recording(HalfCycles *recorded, Buffer *seen)
{
    if (recorded->count == 0)
        return;
    Receiver *receiver = receiver_new(RATE, 1, 0, describe_record, seen);
    Synthesiser *synthesiser = synthesiser_new((Voice){RATE, .peak = 0.5}, hear, receiver);
    HalfCycleSink sink = synthesiser_sink(synthesiser);
    LIST_ADD(*recorded, -CYCLES_PER_SECOND);
    sink.take(sink.context, recorded->items, recorded->count);
    synthesiser_finish(synthesiser);
    free(receiver_finish(receiver).items);
}

/* ---- Playing a scene ---- */

static void describe_memory(const Computer *computer, const uint8_t *before, bool is_tape,
                            Buffer *seen)
{
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        bool is_free_stack = address - (STACK_PAGE + 0x80) <= computer->cpu.s - 0x80U;
        bool is_promised = is_tape ? address >= STUB && address < DATA + 0x100
                                   : !is_free_stack && !is_private(computer->monitor_kind, address);
        if (computer->fitted[address] == FITTED_RAM && is_promised &&
            computer->cpu.memory[address] != before[address])
            buffer_printf(seen, " %04X=%02X", (unsigned)address, computer->cpu.memory[address]);
    }
}

static void describe(Scene *scene, const uint8_t *before, uint64_t cycles, Buffer *seen)
{
    Computer *computer = scene->computer;
    const Processor *cpu = &computer->cpu;
    bool is_tape = moves_tape(scene->name), is_aim = computer->monitor_kind == MONITOR_AIM;
    if (!is_tape && !is_among(scene->name, "PSLKEY"))
        buffer_printf(seen, "%s", registers_label(cpu).text);
    else if (is_tape && !is_aim)
        buffer_printf(seen, "%02X",
                      computer->monitor_kind == MONITOR_SYM ? cpu->p & FLAG_CARRY : cpu->a);
    if (is_tape && !is_aim)
        buffer_printf(seen, " to %04X", cell_load_word(computer, "tape_pointer"));
    describe_memory(computer, before, is_tape, seen);
    buffer_printf(seen, "\nprinted ");
    escape_append_for_terminal(seen, (char *)scene->testbed->printed.bytes,
                               scene->testbed->printed.size);
    if (computer->monitor_kind == MONITOR_KIM && !is_tape &&
        !(service_at(computer, scene->entry)->service->traits & USES_TEXT))
        buffer_printf(seen, "\ncycles %u", (unsigned)cycles);
    /* Programs keep time by these. */
    if (computer->monitor_kind == MONITOR_SYM &&
        is_among(scene->name, "SCAND MON_BEEP NOBEEP KEYQ KYSTAT"))
        buffer_printf(seen, "\ncycles %u", (unsigned)cycles);
    if (is_aim && !is_tape) {
        list_display(computer, seen);
        list_paper(computer, SIZE_MAX, seen);
    }
    describe_recording(&scene->testbed->recorded, seen);
}

/* The ROM is given the very RAM that there is without it. */
static void play(Testbed *testbed, const Computer *bare, const char *name, uint64_t seed,
                 Buffer *seen)
{
    Computer *computer = testbed->computer;
    Processor *cpu = &computer->cpu;
    Computer *saved = alloc_copy(computer, sizeof *computer);
    Chip *chips = alloc_copy(computer->chips.items, computer->chips.count * sizeof *chips);
    Scene scene = {testbed, computer, name, {seed}, .entry = computer_cell(computer, name)};
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++)
        if (computer->fitted[address] == FITTED_RAM)
            bus_fill(computer, address,
                     address - DATA < 0x100 ? any(&scene, 256) : bare->cpu.memory[address]);
    keypad_follow(keypad_of(computer), &scene.script, cpu->cycles);
    cpu->a = any(&scene, 4) ? ' ' + any(&scene, 64) : any(&scene, 128);
    cpu->x = any(&scene, 256);
    cpu->y = any(&scene, 256);
    cpu->p = (any(&scene, 256) & ARITHMETIC_FLAGS) | FLAG_INTERRUPT;
    for (int i = 0; i < 6; i++)
        scene.typed[i] = (char)any_of(&scene, i < 3 ? "07CFmz:\r \x7F\x0F" : "5Ax");
    testbed->keys = scene.typed;
    put_driver(&scene, false);
    if (moves_tape(name))
        set_tape_scene(&scene, seed % 2);
    else
        (void (*[])(Scene *)){set_kim_scene, set_sym_scene,
                              set_aim_scene}[computer->monitor_kind](&scene);

    uint8_t *before = alloc_copy(cpu->memory, ADDRESS_SPACE);
    describe(&scene, before, testbed_call(testbed, scene.entry), seen);
    *computer = *saved;
    memcpy(computer->chips.items, chips, computer->chips.count * sizeof *chips);
    computer->paper->size = testbed->printed.size = testbed->recorded.count = 0;
    free(before);
    free(chips);
    free(saved);
    free(scene.script.events.items);
    free(scene.cassette.spans.items);
    record_list_free(&scene.cassette.records);
}

static uint32_t digest_of(const Buffer *seen, uint32_t digest)
{
    for (size_t i = 0; i < seen->size; i++)
        digest = digest * 16777619 + seen->bytes[i];
    return digest;
}

/* A terminal's routines are tried with one, and the keyboard's without. */
static bool suits(Monitor monitor, const char *name, bool by_keys)
{
    if (monitor == MONITOR_KIM || moves_tape(name) ||
        is_among(name, "INTCHR TOUT TSTAT GETTTY OUTTTY"))
        return !by_keys;
    return by_keys || !is_among(name, "PSLKEY RCHKEY");
}

static unsigned check_call(Testbed *served[2], Testbed *real[2], const Computer *bare[2],
                           const char *name)
{
    const Computer *computer = served[0]->computer;
    uint32_t ours = 0, theirs = 0;
    unsigned faults = 0;
    for (int by_keys = false; by_keys <= true; by_keys++)
        for (uint64_t seed = 0; suits(computer->monitor_kind, name, by_keys) &&
                                seed < (moves_tape(name) ? TAPE_SCENES : SCENES);
             seed++) {
            Buffer seen = {0}, truth = {0};
            play(served[by_keys], bare[by_keys], name, seed, &seen);
            if (real[by_keys])
                play(real[by_keys], bare[by_keys], name, seed, &truth);
            if (real[by_keys] && strcmp((char *)seen.bytes, (char *)truth.bytes) != 0 && !faults++)
                print_error("%s %s, %s, scene %u:\nserved %s\nROM    %s\n", computer->machine->name,
                            name, by_keys ? "keys" : "terminal", (unsigned)seed, seen.bytes,
                            truth.bytes);
            ours = digest_of(&seen, ours);
            theirs = digest_of(&truth, theirs);
            buffer_free(&seen);
            buffer_free(&truth);
        }
    if (real[0] && getenv("KSA_PRINT_DIGESTS"))
        printf("{\"%s\", \"%s\", 0x%08X},\n", computer->machine->name, name, (unsigned)theirs);
    for (size_t i = 0; i < COUNT_OF(digests); i++)
        if (strcmp(digests[i].machine, computer->machine->name) == 0 &&
            strcmp(digests[i].call, name) == 0 && digests[i].digest == ours)
            return faults;
    print_error("%s %s does not do what the ROM did\n", computer->machine->name, name);
    return 1;
}

static void served_calls_do_what_the_roms_do(void **state)
{
    const char *machine = *state;
    Testbed *served[2], *real[2] = {NULL, NULL};
    const Computer *bare[2];
    for (int by_keys = false; by_keys <= true; by_keys++) {
        Setup setup = {.without_terminal = by_keys, .has_limit = true};
        served[by_keys] = testbed_new(machine, NULL, setup, false);
        bare[by_keys] = alloc_copy(served[by_keys]->computer, sizeof(Computer));
        if (testbed_has_roms())
            real[by_keys] = testbed_new(machine, NULL, setup, true);
    }
    const Computer *computer = served[0]->computer;
    unsigned faults = 0;
    for (uint32_t address = 0; real[0] && address < ADDRESS_SPACE; address++)
        if (computer->fitted[address] == FITTED_RAM && computer->cpu.memory[address])
            assert_int_equal(computer->cpu.memory[address], real[0]->computer->cpu.memory[address]);
    for (size_t i = 0; i < computer->calls.count; i++)
        if (!(computer->calls.items[i].service->traits & IS_LANDMARK))
            faults += check_call(served, real, bare, computer->calls.items[i].service->name);
    for (int by_keys = false; by_keys <= true; by_keys++) {
        testbed_free(served[by_keys]);
        free((void *)bare[by_keys]);
        if (real[by_keys])
            testbed_free(real[by_keys]);
    }
    assert_int_equal(faults, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"the KIM-1's calls", served_calls_do_what_the_roms_do, .initial_state = "kim1"},
        {"the SYM-1's calls", served_calls_do_what_the_roms_do, .initial_state = "sym1"},
        {"the AIM 65's calls", served_calls_do_what_the_roms_do, .initial_state = "aim65"},
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
