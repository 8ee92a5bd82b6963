/* Any bytes run as a program, on a machine and a processor that the first of them picks, and the
 * displays are then drawn. */
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/run.h"
#include "lib/simulator/view/displays.h"
#include "tests/fuzz/harness.h"

enum { ORIGIN = 0x200, MOST_BYTES = 0x200, CYCLES = 50000 };

static int take_key(void *context, Attention attention)
{
    (void)attention;
    return ((Computer *)context)->cpu.a;
}

static void print(void *context, uint8_t character)
{
    (void)context, (void)character;
}

static void notice(void *context, Mistake mistake)
{
    (void)context, (void)mistake;
}

static void record(void *context, int32_t half_cycle)
{
    (void)context, (void)half_cycle;
}

static void sound(void *context, uint64_t time, double level)
{
    (void)context, (void)time, (void)level;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const machines[] = {"kim1", "sym1", "aim65", "none"};
    static const char *const boards[] = {"videoplus@4000,glyphs=1k", "k1008@2000,blank=first"};
    static Catalogue catalogue;
    if (size == 0 || (catalogue.descriptions.count == 0 && !catalogue_add_built_ins(&catalogue)))
        return 0;
    Hardware hardware = {0};
    hardware_build(&hardware, &catalogue, machines[data[0] % 4], boards, COUNT_OF(boards));
    Setup setup = {.cpu = data[0] >> 2 & 1,
                   .timer_on_nmi = data[0] & 8,
                   .seed = data[0] >> 6,
                   .without_terminal = data[0] & 16,
                   .has_speaker = true,
                   .records_tape = data[0] & 32 && data[0] % 4 != 3};
    Computer *computer = computer_new(
        &hardware, setup, (Host){NULL, take_key, print, notice, .record = record, .sound = sound});
    computer->host.context = computer;
    computer_boot(computer, false);
    for (size_t i = 1; i < size && i <= MOST_BYTES; i++)
        bus_fill(computer, ORIGIN + i - 1, data[i]);
    computer_start(computer, ORIGIN);
    computer_run(computer, CYCLES);
    Buffer drawn = {0};
    draw_text(computer, &drawn);
    draw_digits(computer, &drawn);
    list_displays(computer, &drawn);
    list_paper(computer, 2, &drawn);
    screen_picture(computer, &drawn);
    buffer_free(&drawn);
    computer_free(computer);
    hardware_free(&hardware);
    return 0;
}
