/* Every tool runs as a library, twice in one process, and after a failure too. Nothing of one run
 * may show in the next, so the two rounds must say and give the very same. */
#include "lib/base/output.h"
#include "lib/simulator/simulator.h"
#include "link/link.h"
#include "tests/tape/serial/wire.h"
#include "tests/unit.h"

#include <string.h>
#include <unistd.h>

static const char GAME[] =
    " .IMPORT MON_CHAR_OUT\n .CODE\n LDA #'A'\nLOOP: PHA\n JSR MON_CHAR_OUT\n"
    " PLA\n CLC\n ADC #1\n CMP #'Z'+1\n BNE LOOP\nDONE: JMP DONE\n";

static FILE *transcript;
static Run run;

static void take_message(void *context, const Message *message)
{
    fprintf(context, "[%d %s:%u:%u %s|%.*s]\n", message->severity,
            message->file ? message->file : "", message->line, message->column, message->text,
            message->mark.length, message->mark.text ? message->mark.text : "");
}

static void begin(void)
{
    run = (Run){transcript, take_message, .results = transcript, .asides = transcript};
    run_use(&run);
}

static void end(bool is_done, bool should_be)
{
    assert_int_equal(is_done && output_commit_all(), should_be);
    run_end();
}

static InputFile file_of(const char *name, const void *bytes, size_t size)
{
    InputFile file = {alloc_string(name), .name = name};
    buffer_append(&file.content, bytes, size);
    return file;
}

static void assemble(const char *text, bool is_sound, Buffer *object)
{
    begin();
    AsmSettings settings = {.wants_lines = true};
    InputFile file = file_of("game.asm", text, strlen(text));
    AsmJob *job = asm_assemble(&settings, &file, (LineRange){0});
    bool is_fit = asm_is_fit(job);
    if (is_fit) {
        asm_object(job, false, object);
        asm_write_listing(job, (ListingOptions){0}, transcript);
    }
    asm_free(job);
    input_file_free(&file);
    end(is_fit, is_sound);
}

static void recover(const char *text, bool has_rows)
{
    static Recovery got;
    begin();
    ScannedText scan = {.file = file_of("scan.txt", text, strlen(text))};
    bool is_done = asm_recover(&(AsmSettings){0},
                               &(Scans){.texts = &scan, .text_count = 1, .tells_all = true}, &got);
    buffer_write(&got.source, transcript);
    buffer_free(&got.source);
    buffer_free(&got.flaws);
    input_file_free(&scan.file);
    end(is_done, has_rows);
}

static void link_for(const char *machine, const Buffer *object, bool is_sound, Buffer *tape)
{
    begin();
    System system = {0};
    assert_true(system_build(&system, &(SystemChoice){.machine = machine}));
    LinkSettings settings = {.hints = {IMAGE_UNKNOWN, NO_ADDRESS}, .needs_local_symbols = true};
    InputFile file = file_of("game.o", object->bytes, object->size);
    Program *program = link_new(&system.hardware, &settings);
    bool is_linked = link_add(program, &file) && link_program(program);
    if (is_linked) {
        image_serialise(link_image(program, "game.ptp", IMAGE_PAPER_TAPE, NO_FILL),
                        IMAGE_PAPER_TAPE, tape);
        link_print_map(program, transcript);
    }
    link_free(program);
    input_file_free(&file);
    system_free(&system);
    end(is_linked, is_sound);
}

static int take_no_key(void *context, bool is_needed)
{
    (void)context, (void)is_needed;
    return NO_KEY_YET;
}

static void print(void *context, uint8_t character)
{
    buffer_append_byte(context, character);
}

static void make_way(void *context, bool is_result)
{
    (void)context, (void)is_result;
}

/* Two machines take turns, a step at a time. */
static void simulate(const Buffer *tape, const char *entry, bool is_sound)
{
    begin();
    System system = {0};
    assert_true(system_build(&system, &(SystemChoice){.machine = "kim1"}));
    SimulatorSettings settings = {.hints = {IMAGE_UNKNOWN, NO_ADDRESS},
                                  .entry = entry,
                                  .cycles = NEVER,
                                  .save_format = IMAGE_UNKNOWN};
    LIST_ADD(settings.images, file_of("game.ptp", tape->bytes, tape->size));
    Simulation *pair = alloc_zeroed(2, sizeof *pair);
    Buffer printed[2] = {{0}};
    bool is_ready = true;
    for (int i = 0; i < 2; i++) {
        pair[i].settings = &settings;
        pair[i].user = (Operator){&printed[i], take_no_key, print, make_way, NULL};
        is_ready &= simulation_prepare(&pair[i], &system.hardware);
    }
    int steps = 0;
    for (bool goes_on = is_ready; goes_on; steps++) {
        goes_on = !simulation_step(&pair[0]);
        assert_int_equal(goes_on, !simulation_step(&pair[1]));
    }
    assert_int_equal(steps, is_sound ? 4 : 0);
    for (int i = 0; i < 2; i++) {
        if (is_ready) {
            assert_string_equal((char *)printed[i].bytes, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
            simulation_report_end(&pair[i], "");
        }
        simulation_free(&pair[i]);
        buffer_free(&printed[i]);
    }
    free(pair);
    input_files_free(&settings.images);
    system_free(&system);
    assert_int_equal(run.is_misused, !is_sound);
    end(is_ready, is_sound);
}

static void use_cassette(bool command(const TapeSettings *), const Buffer *tape, const char *output,
                         bool is_sound)
{
    begin();
    TapeSettings settings = tape_defaults();
    settings.output = output;
    settings.format = FORMAT_SYM;
    settings.sound_format = 0;
    LIST_ADD(settings.programs, file_of("game.ptp", tape->bytes, tape->size));
    LIST_ADD(settings.recordings, "game.wav");
    bool is_done = command(&settings);
    input_files_free(&settings.programs);
    free(settings.recordings.items);
    end(is_done, is_sound);
}

static void use_cable(int cut_at, bool is_sound)
{
    static Image program, found;
    begin();
    image_store(&program, 0x200, (const uint8_t *)GAME, sizeof GAME);
    wire_reset(MODEL_KIM);
    wire.model.faults.cut = cut_at;
    bool is_done = wire_work(1200, wire_load_and_dump, &program, &found);
    fprintf(transcript, "%.3f seconds\n", wire.now);
    assert_int_equal(memcmp(&found, &program, sizeof found) == 0, is_sound);
    end(is_done, is_sound);
}

/* In the second round, game.wav is written although the first has read it. */
static char *use_every_tool(void)
{
    char *text = NULL;
    size_t size = 0;
    transcript = open_memstream(&text, &size);
    Buffer object = {0}, tape = {0}, other = {0};
    buffer_printf(&other, ";010200600063\n;0000010001\n");
    assemble(" *=$200\n LDA TYPO\n", false, NULL);
    assemble(GAME, true, &object);
    recover("Nothing but prose.\n", false);
    recover("0200 A9 01  LDA #$01\n02O2 85 10  STA $10\n0204 60     RTS\n", true);
    link_for("none", &object, false, NULL);
    link_for("kim1", &object, true, &tape);
    simulate(&tape, "NOWHERE", false);
    simulate(&tape, NULL, true);
    use_cassette(tape_encode, &object, "game.wav", false);
    use_cassette(tape_encode, &tape, "game.wav", true);
    use_cassette(tape_verify, &other, NULL, false);
    use_cassette(tape_verify, &tape, NULL, true);
    use_cassette(tape_list, &tape, NULL, true);
    use_cassette(tape_analyze, &tape, NULL, true);
    use_cassette(tape_decode, &tape, "game.wav", false);
    use_cassette(tape_decode, &tape, "-", true);
    use_cable(40, false);
    use_cable(0, true);
    fclose(transcript);
    buffer_free(&object);
    buffer_free(&tape);
    buffer_free(&other);
    return text;
}

static void every_tool_runs_twice(void **state)
{
    (void)state;
    char *first = use_every_tool(), *second = use_every_tool();
    assert_string_equal(first, second);
    assert_non_null(strstr(first, "game.asm:2:6 'TYPO' is not defined|TYPO]"));
    assert_non_null(strstr(first, "a jump to itself at 020E"));
    assert_non_null(strstr(first, "The tape matches: 17 bytes"));
    assert_non_null(strstr(first, "stopped answering"));
    free(first);
    free(second);
    assert_int_equal(remove("game.wav"), 0);
}

static void a_run_that_ends_leaves_no_output_pending(void **state)
{
    (void)state;
    transcript = stderr;
    begin();
    assert_true(output_stage("dropped.ptp", KIND_IMAGE, ";00", 3));
    run_end();
    begin();
    end(true, true);
    assert_false(file_exists("dropped.ptp"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_tool_runs_twice),
        cmocka_unit_test(a_run_that_ends_leaves_no_output_pending),
    };
    const char *temporary = getenv("TMPDIR");
    char folder[4096];
    snprintf(folder, sizeof folder, "%s/ksa-run-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return EXIT_FAILURE;
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    return failures + (rmdir(folder) != 0);
}
