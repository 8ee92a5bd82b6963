/* The calls that are served without a ROM: by what they must do, against digests of what the
 * real monitors did, and where KSA_ROMS names those, against the monitors themselves. */
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/run.h"
#include "lib/simulator/machine/monitors/services.h"

#include "lib/hardware/monitor.h"
#include "tests/lib/simulator/testbed.h"
#include "tests/unit.h"

#include <string.h>

enum {
    CHKHI = 0xF6,
    INH = 0xF9,
    POINTL = 0xFA,
    POINTH = 0xFB,
    SEGMENT_DIRECTION = 0x1741,
    NO_KEY_CODE = 0x15
};
enum { ARITHMETIC_FLAGS = FLAG_CARRY | FLAG_ZERO | FLAG_NEGATIVE };

static uint64_t call(Testbed *testbed, const char *name)
{
    return testbed_call(testbed, computer_cell(testbed->computer, name));
}

/* By the name of the key for which GETKEY gives that code. */
static void press(Computer *computer, unsigned code)
{
    static const char *const names[NO_KEY_CODE] = {"0", "1", "2",  "3",  "4", "5",  "6",
                                                   "7", "8", "9",  "A",  "B", "C",  "D",
                                                   "E", "F", "AD", "DA", "+", "GO", "PC"};
    computer_press(computer, code == NO_KEY_CODE
                                 ? KEY_NONE
                                 : key_named(&keypad_of(computer)->matrix, word_of(names[code])));
}

static void getkey_knows_every_key(void **state)
{
    (void)state;
    Testbed *kim = testbed_new("kim1", NULL, (Setup){0}, false);
    Processor *cpu = &kim->computer->cpu;
    for (int key = 0; key <= NO_KEY_CODE; key++) {
        press(kim->computer, key);
        call(kim, "KEYIN");
        assert_int_equal(cpu->p & FLAG_ZERO, key == NO_KEY_CODE ? FLAG_ZERO : 0);
        call(kim, "GETKEY");
        assert_int_equal(cpu->a, key);
    }
    computer_press(kim->computer, 0x0C);
    cpu->p |= FLAG_DECIMAL;
    call(kim, "GETKEY");
    assert_int_equal(cpu->a, 0x12);
    testbed_free(kim);
}

static void scands_lights_six_digits_which_then_fade(void **state)
{
    (void)state;
    Testbed *kim = testbed_new("kim1", NULL, (Setup){0}, false);
    Computer *computer = kim->computer;
    memcpy(computer->cpu.memory + INH, (uint8_t[]){0x8F, 0xA4, 0x01}, 3);
    assert_int_equal(call(kim, "SCANDS"), 4237);
    uint8_t segments[DIGITS];
    assert_true(keypad_look(keypad_of(computer), computer->cpu.cycles, segments));
    assert_memory_equal(segments, ((uint8_t[]){0x3F, 0x06, 0x77, 0x66, 0x7F, 0x71}), DIGITS);
    assert_false(keypad_look(keypad_of(computer), computer->cpu.cycles + 100000, segments));
    testbed_free(kim);
}

static void chk_adds_to_a_sum_of_16_bits(void **state)
{
    (void)state;
    Testbed *kim = testbed_new("kim1", NULL, (Setup){0}, false);
    Processor *cpu = &kim->computer->cpu;
    memcpy(cpu->memory + CHKHI, (uint8_t[]){0x12, 0xF0}, 2);
    cpu->a = 0x0F;
    call(kim, "CHK");
    assert_memory_equal(cpu->memory + CHKHI, ((uint8_t[]){0x12, 0xFF}), 2);
    cpu->a = 0x03;
    call(kim, "CHK");
    assert_memory_equal(cpu->memory + CHKHI, ((uint8_t[]){0x13, 0x02}), 2);
    testbed_free(kim);
}

/* Any registers and key that the call is meant for. */
static void set_scene(Testbed *testbed, const char *name, Random random)
{
    Computer *computer = testbed->computer;
    Processor *cpu = &computer->cpu;
    bool takes_digit = strcmp(name, "CONVD") == 0 || strcmp(name, "NOUT") == 0;
    cpu->a = takes_digit ? random_below(&random, 16) : ' ' + random_below(&random, 64);
    cpu->x = 1 + 2 * random_below(&random, 10);
    cpu->y = 1 + random_below(&random, 3);
    cpu->p = (random_next(&random) & ARITHMETIC_FLAGS) | FLAG_INTERRUPT;
    if (strcmp(name, "GETKEY") == 0)
        cpu->p |= random_next(&random) & FLAG_DECIMAL;
    testbed->keys = (const char *[]){"7C", "mz", "\r0"}[random_below(&random, 3)];
    if (!keypad_of(computer))
        return;
    press(computer, random_below(&random, NO_KEY_CODE + 1));
    for (uint16_t cell = 0xF6; cell <= 0xFC; cell++)
        cpu->memory[cell] = cell == POINTH             ? 0x02
                            : random_below(&random, 4) ? random_next(&random)
                                                       : 0xFF;
    bus_fill(computer, 0x0200 + cpu->memory[POINTL], random_next(&random));
    cpu_store(cpu, SEGMENT_DIRECTION, strncmp(name, "CONVD", 5) == 0 ? 0x7F : 0);
}

static void assert_same(const char *name, const char *what, uint64_t served, uint64_t real)
{
    if (served != real)
        fail_msg("%s: %s is %X, but the ROM's is %X", name, what, (unsigned)served, (unsigned)real);
}

static void assert_writes_only_what_it_may(const Computer *real, const char *name)
{
    Range cells = monitor_range(real->machine, "scratch");
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        bool allowed = address - cells.start < cells.size ||
                       STACK_PAGE + real->cpu.s - address < SERVICE_STACK_BYTES;
        if (real->marks[address] & MARK_WRITTEN && !allowed &&
            hardware_region_at(real->hardware, address)->kind != REGION_MONITOR)
            fail_msg("%s writes to %04X", name, (unsigned)address);
    }
}

/* The KIM-1's calls must leave even what they are allowed to lose. */
static void compare_call(Testbed *served, Testbed *real, const Service *service, Random random)
{
    const char *name = service->name;
    const Processor *ours = &served->computer->cpu, *theirs = &real->computer->cpu;
    bool is_kim = keypad_of(served->computer);
    unsigned loses = is_kim ? 0 : service->traits;
    set_scene(served, name, random);
    set_scene(real, name, random);
    uint64_t our_cycles = call(served, name), their_cycles = call(real, name);
    if (!(loses & LOSES_A))
        assert_same(name, "A", ours->a, theirs->a);
    assert_same(name, "X", ours->x, theirs->x);
    assert_same(name, "Y", ours->y, theirs->y);
    if (!(loses & LOSES_FLAGS))
        assert_same(name, "P", ours->p & ARITHMETIC_FLAGS, theirs->p & ARITHMETIC_FLAGS);
    if (is_kim && service->traits == 0)
        assert_same(name, "the time", our_cycles, their_cycles);
    for (uint16_t cell = 0xF6; is_kim && cell <= POINTH; cell++)
        assert_same(name, "a cell", ours->memory[cell], theirs->memory[cell]);
    buffer_append(&real->printed, "", 0);
    buffer_append(&served->printed, "", 0);
    if (strcmp((char *)served->printed.bytes, (char *)real->printed.bytes) != 0)
        fail_msg("%s prints '%s', but the ROM '%s'", name, served->printed.bytes,
                 real->printed.bytes);
    served->printed.size = real->printed.size = 0;
}

static void served_calls_do_what_the_roms_do(void **state)
{
    (void)state;
    for (Monitor monitor = 0; monitor < MONITOR_NONE; monitor++) {
        const char *machine = monitor_machine(monitor)->name;
        Testbed *served = testbed_new(machine, NULL, (Setup){0}, false);
        Testbed *real = testbed_new(machine, NULL, (Setup){0}, true);
        for (const Service *service = served->computer->monitor->services; service->name;
             service++) {
            for (uint64_t seed = 0; seed < (service->traits ? 12 : 200); seed++)
                compare_call(served, real, service, (Random){seed});
            assert_writes_only_what_it_may(real->computer, service->name);
        }
        testbed_free(served);
        testbed_free(real);
    }
}

/* Of all that compare_call compares, over the same scenes. */
static uint32_t digest_of(Testbed *testbed, const Service *service)
{
    const Processor *cpu = &testbed->computer->cpu;
    bool is_kim = keypad_of(testbed->computer);
    unsigned loses = is_kim ? 0 : service->traits;
    Buffer seen = {0};
    for (uint64_t seed = 0; seed < (service->traits ? 12 : 200); seed++) {
        set_scene(testbed, service->name, (Random){seed});
        unsigned cycles = (unsigned)call(testbed, service->name);
        buffer_printf(&seen, "%X %X %X %X %X ", loses & LOSES_A ? 0 : cpu->a, cpu->x, cpu->y,
                      loses & LOSES_FLAGS ? 0 : cpu->p & ARITHMETIC_FLAGS,
                      is_kim && !service->traits ? cycles : 0);
        buffer_append(&seen, cpu->memory + CHKHI, is_kim ? POINTH + 1 - CHKHI : 0);
        buffer_append(&seen, testbed->printed.bytes, testbed->printed.size);
        testbed->printed.size = 0;
    }
    uint32_t digest = 0;
    for (size_t i = 0; i < seen.size; i++)
        digest = digest * 16777619 + seen.bytes[i];
    buffer_free(&seen);
    return digest;
}

/* As the ROMs give them, in the order of each monitor's services. */
static const uint32_t digests[MONITOR_NONE][32] = {
    [MONITOR_KIM] = {0x038491E1, 0xE6F68182, 0x1C780B48, 0x20405081, 0xAD91C4C3,
                     0x79F60927, 0x7E582FEA, 0xCF5E26F4, 0x93B43CBA, 0xEC3BFEA2,
                     0xDC724C32, 0x7B5ADC30, 0x032795BD, 0x41F7028E, 0x32E6750D,
                     0xEAFA5EC5, 0xCD75D2D3, 0x94073F9D, 0x08660990, 0xCAC3D733,
                     0xCC8CE2BC, 0x38A123A3, 0x7A8438B2, 0xFAF6D4A0, 0xAD98D82C},
    [MONITOR_SYM] = {0xE37574EB, 0xEE7748DA, 0x4B9BC2DF, 0xF6941999, 0xC3ED81B9, 0x82453F0A,
                     0x3E954855, 0xBB9F3B01, 0x0345FFFB, 0xC7937869, 0x896E2919, 0xF30A2F0A,
                     0xF30A2F0A, 0xF30A2F0A},
    [MONITOR_AIM] = {0xE9295EB9, 0x02179283, 0x02179283, 0xA1D5BA26, 0xA1D5BA26, 0x84920E99,
                     0xC3ED81B9, 0xEFFC1BC8, 0xF6941999, 0x9F58E8CF, 0xE3FD2BD7, 0x3AF367B1,
                     0x896E2919},
};

static void check_digests(bool with_rom)
{
    for (Monitor monitor = 0; monitor < MONITOR_NONE; monitor++) {
        Testbed *testbed = testbed_new(monitor_machine(monitor)->name, NULL, (Setup){0}, with_rom);
        const Service *services = testbed->computer->monitor->services;
        for (int i = 0; services[i].name; i++)
            assert_same(services[i].name, "the digest", digest_of(testbed, &services[i]),
                        digests[monitor][i]);
        testbed_free(testbed);
    }
}

static void served_calls_do_what_the_roms_did(void **state)
{
    (void)state;
    check_digests(false);
}

static void the_roms_give_those_digests(void **state)
{
    (void)state;
    check_digests(true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(getkey_knows_every_key),
        cmocka_unit_test(scands_lights_six_digits_which_then_fade),
        cmocka_unit_test(chk_adds_to_a_sum_of_16_bits),
        cmocka_unit_test(served_calls_do_what_the_roms_did),
        cmocka_unit_test(served_calls_do_what_the_roms_do),
        cmocka_unit_test(the_roms_give_those_digests),
    };
    /* Not skip(): cmocka 1.1.5 reports that to TAP as a failure. */
    const struct CMUnitTest without_roms[] = {tests[0], tests[1], tests[2], tests[3]};
    if (!testbed_has_roms())
        return cmocka_run_group_tests(without_roms, NULL, NULL);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
