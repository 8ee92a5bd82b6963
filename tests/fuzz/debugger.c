/* Lines are the debugger's commands, for a program that calls, prints and is interrupted. Going
 * back from wherever they lead, and forward again, must give the same state. */
#include "lib/simulator/simulator.h"
#include "tests/fuzz/harness.h"

#include <string.h>

static int read_key(void *context, bool is_needed)
{
    (void)context, (void)is_needed;
    return 'K';
}

static void print(void *context, uint8_t character)
{
    (void)context, (void)character;
}

static void make_way(void *context, bool is_result)
{
    (void)context, (void)is_result;
}

static void obey(Simulation *simulation, Word line)
{
    if (debugger_waits(simulation))
        debugger_obey(simulation, line, NULL, 0);
    while (!debugger_waits(simulation) && !simulation_step(simulation))
        continue;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const uint8_t program[] = {0xA9, 0x17, 0x8D, 0xFE, 0x17, 0xA9, 0x02, 0x8D, 0xFF, 0x17,
                                      0x8D, 0x0F, 0x17, 0x20, 0x5A, 0x1E, 0x95, 0x10, 0xE8, 0xD0,
                                      0xF8, 0xF0, 0xF6, 0x8D, 0x0E, 0x17, 0xE6, 0x00, 0x40};
    static System system;
    static Simulation simulation;
    if (!system.hardware.catalogue)
        system_build(&system, &(SystemChoice){.machine = "kim1"});
    SimulatorSettings settings = {.hints = {IMAGE_BINARY, 0x200}, .cycles = 20000, .debugs = true};
    InputFile image = {.name = "fuzz.bin"};
    buffer_append(&image.content, program, sizeof program);
    LIST_ADD(settings.images, image);
    simulation = (Simulation){&settings, .user = {NULL, read_key, print, make_way, NULL}};
    labels_add(&simulation.labels.names, word_of("LOOP"), 0, 0x20D);
    if (!simulation_prepare(&simulation, &system.hardware))
        abort();
    debugger_open(&simulation);
    const char *text = (const char *)data, *end = text + size;
    for (int lines = 0; text < end && lines < 32; lines++) {
        const char *stop = memchr(text, '\n', end - text);
        obey(&simulation, (Word){text, (int)((stop ? stop : end) - text)});
        text = stop ? stop + 1 : end;
    }

    const Computer *computer = simulation.computer;
    obey(&simulation, word_of("delete"));
    obey(&simulation, word_of("back 1"));
    Processor *before = alloc_copy(&computer->cpu, sizeof *before);
    uint64_t time = simulation_time(&simulation);
    obey(&simulation, word_of("back 5"));
    for (int i = 0; i < 100 && simulation_time(&simulation) < time; i++)
        obey(&simulation, word_of("step"));
    if (before->cycles != computer->cpu.cycles || before->pc != computer->cpu.pc ||
        memcmp(before->memory, computer->cpu.memory, sizeof before->memory) != 0)
        abort();
    free(before);
    simulation_free(&simulation);
    input_files_free(&settings.images);
    return 0;
}
