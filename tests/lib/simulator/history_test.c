/* Going back and forward again must give the very same machine, and so must a run with no debugger.
 * The programs keep every device busy: keys, a terminal, timers, displays and the printer. */
#include "lib/simulator/simulator.h"

#include "lib/simulator/machine/bus.h"
#include "lib/simulator/view/displays.h"
#include "tests/unit.h"

#include <string.h>

enum { LONG_RUN = 12000000, TRIALS = 12 };

typedef struct {
    const char *machine, *keys;
    uint8_t program[64];
} Case;

/* Each starts a timer whose handler at 0230 counts, and then mixes keys into a table for ever. */
static const Case cases[] = {
    {"kim1",
     "0123 1s ABC 5:3s GO 2s 77",
     {0xA9, 0x30, 0x8D, 0xFE, 0x17, 0xA9, 0x02,          0x8D, 0xFF, 0x17, 0x8D, 0x0F, 0x17, 0x20,
      0x1F, 0x1F, 0x20, 0x6A, 0x1F, 0x65, 0xF9,          0x85, 0xF9, 0x20, 0x5A, 0x1E, 0xA6, 0x00,
      0x9D, 0x00, 0x03, 0x4C, 0x0D, 0x02, [0x30] = 0xE6, 0x00, 0x8D, 0x0E, 0x17, 0x40}},
    {"sym1",
     "0123 1s ABC 5:3s GO 2s SHIFT 77 456789 456789",
     {0x20, 0x86, 0x8B, 0xA9, 0x30,          0x8D, 0x7E, 0xA6, 0xA9, 0x02, 0x8D, 0x7F,
      0xA6, 0xA9, 0xC0, 0x8D, 0x0E,          0xA0, 0x8D, 0x0B, 0xA0, 0x8D, 0x05, 0xA0,
      0x20, 0x06, 0x89, 0xF0, 0xFB,          0x20, 0x1B, 0x8A, 0xA6, 0x00, 0x9D, 0x00,
      0x03, 0x4C, 0x18, 0x02, [0x30] = 0xE6, 0x00, 0x2C, 0x04, 0xA0, 0x40}},
    {"aim65",
     "\"A LINE THAT IS LONGER THAN THE PAPER IS WIDE, AND ANOTHER\" RETURN",
     {0xA9, 0x30, 0x8D, 0x04, 0xA4, 0xA9,          0x02, 0x8D, 0x05, 0xA4, 0xA9,
      0xC0, 0x8D, 0x0E, 0xA0, 0x8D, 0x0B,          0xA0, 0x8D, 0x05, 0xA0, 0x20,
      0x05, 0xED, 0x88, 0x30, 0xFA, 0x20,          0x73, 0xE9, 0xA6, 0x00, 0x9D,
      0x00, 0x03, 0x4C, 0x15, 0x02, [0x30] = 0xE6, 0x00, 0x2C, 0x04, 0xA0, 0x40}},
};

typedef struct {
    SimulatorSettings settings;
    System system;
    Simulation simulation;
    Random typist;
    Buffer printed;
} Session;

static int read_key(void *context, bool is_needed)
{
    (void)is_needed;
    return ' ' + (int)random_below(&((Session *)context)->typist, 64);
}

static void print(void *context, uint8_t character)
{
    buffer_append_byte(&((Session *)context)->printed, character);
}

static void make_way(void *context, bool is_result)
{
    (void)context, (void)is_result;
}

static Session *session_new(const Case *each, bool debugs)
{
    Session *session = alloc_zeroed(1, sizeof *session);
    session->settings = (SimulatorSettings){.hints = {IMAGE_BINARY, 0x200},
                                            .keys = each->keys,
                                            .cycles = LONG_RUN,
                                            .quiet = true,
                                            .debugs = debugs};
    InputFile image = {.name = "test.bin"};
    buffer_append(&image.content, each->program, sizeof each->program);
    LIST_ADD(session->settings.images, image);
    session->simulation.settings = &session->settings;
    session->simulation.user = (Operator){session, read_key, print, make_way, NULL};
    assert_true(system_build(&session->system, &(SystemChoice){.machine = each->machine}));
    assert_true(simulation_prepare(&session->simulation, &session->system.hardware));
    return session;
}

static void session_free(Session *session)
{
    simulation_free(&session->simulation);
    input_files_free(&session->settings.images);
    system_free(&session->system);
    buffer_free(&session->printed);
    free(session);
}

static void obey(Simulation *simulation, const char *command, unsigned count)
{
    assert_true(debugger_obey(simulation, word_of(short_text(command, count).text), NULL, 0));
    while (!debugger_waits(simulation))
        assert_null(simulation_step(simulation));
}

/* All that a program or its owner could tell apart. */
static Buffer state_of(const Computer *computer)
{
    const Processor *cpu = &computer->cpu;
    Buffer state = {0};
    buffer_printf(&state, "%s %X %u %u", registers_label(cpu).text, cpu->pc, (unsigned)cpu->cycles,
                  (unsigned)keypad_of(computer)->next);
    buffer_append(&state, cpu->memory, sizeof cpu->memory);
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++)
        if (computer->fitted[address] == FITTED_IO)
            buffer_append_byte(&state, bus_inspect(computer, address));
    list_displays(computer, &state);
    list_paper(computer, SIZE_MAX, &state);
    return state;
}

static void assert_same(Buffer one, Buffer other)
{
    assert_int_equal(one.size, other.size);
    assert_true(one.size == 0 || memcmp(one.bytes, other.bytes, one.size) == 0);
}

static void assert_state(const Computer *computer, Buffer wanted)
{
    Buffer state = state_of(computer);
    assert_same(state, wanted);
    buffer_free(&state);
    buffer_free(&wanted);
}

static void back_and_forward_is_the_same(void **state)
{
    Session *plain = session_new(*state, false), *session = session_new(*state, true);
    Simulation *simulation = &session->simulation;
    const Computer *computer = simulation->computer;
    while (!simulation_step(&plain->simulation))
        continue;
    debugger_open(simulation);
    obey(simulation, "continue", 0);
    assert_state(computer, state_of(plain->simulation.computer));
    assert_true(simulation_time(simulation) >= LONG_RUN && keypad_of(computer)->next > 20);

    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        obey(simulation, "back %u", 1 + random_below(&random, 200));
        unsigned steps = 1 + random_below(&random, trial % 2 ? 10 : 1500);
        uint64_t time = simulation_time(simulation);
        Buffer before = state_of(computer);
        obey(simulation, "back %u", steps);
        assert_true(simulation_time(simulation) < time);
        obey(simulation, "step %u", steps);
        assert_state(computer, before);
    }
    obey(simulation, "back %u", UINT32_MAX);
    assert_int_equal(simulation_time(simulation), 0);
    obey(simulation, "continue", 0);
    assert_state(computer, state_of(plain->simulation.computer));
    assert_same(session->printed, plain->printed);
    session_free(plain);
    session_free(session);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        {"a KIM-1", back_and_forward_is_the_same, .initial_state = (void *)&cases[0]},
        {"a SYM-1", back_and_forward_is_the_same, .initial_state = (void *)&cases[1]},
        {"an AIM 65", back_and_forward_is_the_same, .initial_state = (void *)&cases[2]},
    };
    run_current()->results = file_open_scratch();
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    fclose(run_current()->results);
    return failures;
}
