/* A routine is called from an address with a breakpoint, which stops the run when it returns. */
#include "tests/lib/simulator/testbed.h"

#include "lib/base/input.h"
#include "lib/formats/image_file.h"
#include "lib/hardware/monitor.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/run.h"
#include "tests/unit.h"

#include <stdlib.h>

enum { CALLER = 0x1FFF, JSR_CYCLES = 6, PATIENCE = 50 * CYCLES_PER_SECOND };

const Setup unforgiving = {.seed = 1};

static int take_key(void *context, Attention attention)
{
    Testbed *testbed = context;
    if (attention != KEY_AWAITED && attention != KEY_WANTED)
        return NO_KEY_YET;
    return testbed->keys && *testbed->keys ? *testbed->keys++ : NO_MORE_KEYS;
}

static void print(void *context, uint8_t character)
{
    buffer_append_byte(&((Testbed *)context)->printed, character);
}

static void notice(void *context, Mistake mistake)
{
    (void)context;
    fail_msg("mistake %d by %04X at %04X", mistake.kind, mistake.instruction, mistake.address);
}

static void record(void *context, int32_t half_cycle)
{
    LIST_ADD(((Testbed *)context)->recorded, half_cycle);
}

bool testbed_has_roms(void)
{
    const char *folder = getenv("KSA_ROMS");
    return folder && *folder;
}

void testbed_read_image(const char *path, ImageHints hints, Image *image)
{
    Buffer content = {0};
    assert_true(input_read(path, IMAGE_FILE_LIMIT, &content) &&
                image_parse(path, &content, hints, image));
    buffer_free(&content);
}

static void fit_rom(Computer *computer)
{
    static const char *const files[] = {
        [MONITOR_KIM] = "kim1.bin", [MONITOR_SYM] = "sym11.bin", [MONITOR_AIM] = "aim65.bin"};
    char *path = alloc_format("%s/%s", getenv("KSA_ROMS"), files[monitor_of(computer->machine)]);
    Image *image = image_new();
    ImageHints hints = {IMAGE_BINARY, computer_rom_range(computer).start};
    testbed_read_image(path, hints, image);
    assert_true(computer_fit_rom(computer, path, image));
    assert_true(computer->has_own_monitor);
    free(image);
    free(path);
}

Testbed *testbed_new(const char *machine, const char *const *boards, Setup setup, bool with_rom)
{
    Testbed *testbed = alloc_zeroed(1, sizeof *testbed);
    size_t count = 0;
    while (boards && boards[count])
        count++;
    assert_true(catalogue_add_built_ins(&testbed->catalogue));
    assert_true(hardware_build(&testbed->hardware, &testbed->catalogue, machine, boards, count));
    testbed->computer = computer_new(&testbed->hardware, setup,
                                     (Host){testbed, take_key, print, notice, .record = record});
    assert_non_null(testbed->computer);
    if (with_rom)
        fit_rom(testbed->computer);
    assert_true(computer_boot(testbed->computer, false));
    computer_start(testbed->computer, 0);
    bus_mark(testbed->computer, CALLER, MARK_BREAKPOINT, 0);
    return testbed;
}

void testbed_free(Testbed *testbed)
{
    computer_free(testbed->computer);
    hardware_free(&testbed->hardware);
    catalogue_free(&testbed->catalogue);
    buffer_free(&testbed->printed);
    free(testbed->recorded.items);
    free(testbed);
}

uint64_t testbed_call(Testbed *testbed, uint16_t routine)
{
    Computer *computer = testbed->computer;
    Processor *cpu = &computer->cpu;
    uint64_t start = cpu->cycles;
    computer->state = RUNNING;
    cpu->pc = CALLER;
    cpu_call(cpu, routine);
    cpu->cycles += JSR_CYCLES;
    computer_run(computer, start + PATIENCE);
    if (computer->state != AT_BREAKPOINT)
        fail_msg("%04X did not return: state %d at %04X", routine, computer->state, cpu->pc);
    return cpu->cycles - start;
}

void testbed_assert_printed(Testbed *testbed, const char *text)
{
    buffer_append(&testbed->printed, "", 0);
    assert_string_equal((char *)testbed->printed.bytes, text);
    testbed->printed.size = 0;
}
