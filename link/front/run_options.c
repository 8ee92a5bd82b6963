/* The options of ksa-run, and the checks that need no file to be read. */
#include "lib/simulator/settings.h"

#include "lib/base/report.h"
#include "lib/front/options.h"

#include <stdlib.h>

enum {
    OPT_ADDRESS = OPTION_LONG_ONLY,
    OPT_BATCH,
    OPT_BOARD,
    OPT_BOARD_FILE,
    OPT_BREAK,
    OPT_CPU,
    OPT_CYCLES,
    OPT_ENTRY,
    OPT_FAULT,
    OPT_INPUT_FORMAT,
    OPT_KEYPAD,
    OPT_KEYS,
    OPT_KEY_FILE,
    OPT_LABELS,
    OPT_LEAKING,
    OPT_MACHINE,
    OPT_PROFILE,
    OPT_RANDOM,
    OPT_RANGE,
    OPT_ROM,
    OPT_SAVE,
    OPT_SCREEN,
    OPT_SET,
    OPT_SHORTED,
    OPT_SHORTED_DATA,
    OPT_SHOW,
    OPT_SPEED,
    OPT_STRICT,
    OPT_STUCK_HIGH,
    OPT_STUCK_LOW,
    OPT_TIMER_LINE,
    OPT_TRACE,
    OPT_TV,
    OPT_WATCH,
};

#define LINE_CHOICES "nmi|irq"

static const Option options[] = {
    {OPT_MACHINE, "machine", "NAME[,OPTION=VALUE]...", "as for ksa-ld; without it, 64K of RAM"},
    {OPT_BOARD, "board", "NAME@ADDRESS[,OPTION=VALUE]...", "add a k1008, videoplus, 8kra or ram"},
    {OPT_BOARD_FILE, "board-file", "FILE", "read descriptions of further machines and boards"},
    {OPT_ROM, "rom", "FILE[@ADDRESS]", "run the real monitor, or fit another ROM"},
    {OPT_CPU, "cpu", CPU_CHOICES, "the processor (6502)"},
    {OPT_KEYPAD, "keypad", NULL, "open a KIM-1's jumper for the terminal"},
    {OPT_TIMER_LINE, "timer-line", LINE_CHOICES, "what a 6530's timer is wired to (irq)"},
    {OPT_TV, "tv", NULL, "set a Video Plus's jumper for a TV"},
    {OPT_ADDRESS, "address", "ADDRESS", "where a raw binary loads; or write FILE@ADDRESS"},
    {OPT_INPUT_FORMAT, "input-format", IMAGE_FORMAT_CHOICES, "of the images, whatever they hold"},
    {OPT_SET, "set", "PLACE=BYTE[,BYTE]...", "put bytes there after loading"},
    {OPT_ENTRY, "entry", "PLACE", "where to start (the image's entry, or 0200)"},
    {OPT_CYCLES, "cycles", "COUNT", "stop after so many, a million to the second"},
    {OPT_KEYS, "keys", "SCRIPT", "press a KIM-1's keys, as in 'AD 0200 GO 2s 5 show'"},
    {OPT_KEY_FILE, "key-file", "FILE", "the same, from a file"},
    {OPT_BATCH, "batch", NULL, "run as in a script, even on a terminal"},
    {OPT_SPEED, "speed", "FACTOR", "on a terminal, times the board's speed (1)"},
    {OPT_SCREEN, "screen", "PNG", "afterwards, save what a K-1008 or a Video Plus shows"},
    {OPT_SAVE, "save", "IMAGE", "afterwards, save the RAM"},
    {OPT_RANGE, "range", "FIRST-LAST", "the part of it to save"},
    {OPT_SHOW, "show", "FIRST[-LAST]",
     "afterwards, print bytes; or 'display', the digits and text"},
    {OPT_LABELS, "labels", "FILE", "name places as in this file from ksa-ld --labels"},
    {OPT_BREAK, "break", "PLACE", "stop before the instruction there"},
    {OPT_WATCH, "watch", "FIRST[-LAST]", "stop after a store there"},
    {OPT_TRACE, "trace", "FILE", "write each instruction, with the registers before it"},
    {OPT_PROFILE, "profile", "FILE", "write the cycles spent under each label"},
    {OPT_STRICT, "strict", NULL, "stop at the first mistake, with status 1"},
    {'q', "quiet", NULL, "do not warn of mistakes"},
    {OPT_RANDOM, "random", "SEED", "make random all that the manuals leave open"},
    {OPT_FAULT, "fault", "PLACE", "the byte of RAM that the next three spoil"},
    {OPT_STUCK_HIGH, "stuck-high", "BITS", "bits that always read 1"},
    {OPT_STUCK_LOW, "stuck-low", "BITS", "bits that always read 0"},
    {OPT_LEAKING, "leaking", "BITS", "bits that flip if left alone for 4 seconds"},
    {OPT_SHORTED, "shorted", "BITS", "boards' address lines shorted together, or one to ground"},
    {OPT_SHORTED_DATA, "shorted-data", "BITS", "boards' data lines shorted together"},
};

static const CommandLine command_line = {
    .synopsis = "Usage: ksa-run [OPTION]... IMAGE...\n"
                "Runs 6502 programs on a simulated machine, whose terminal is standard input and\n"
                "output. Addresses are hex, and a PLACE is an address or a label. Ctrl-C quits.",
    .options = options,
    .option_count = COUNT_OF(options),
    .examples = "  ksa-run --machine kim1 game.ptp\n"
                "  ksa-run --machine kim1 --board k1008@2000 --screen lines.png lines.ptp\n"
                "  ksa-run --machine sym1 --labels hello.lbl --break DONE --trace - hello.ptp\n"
                "  ksa-run --machine kim1 --keys '50 GO 1s show' game.ptp\n"
                "  ksa-run --machine aim65,ram=4k --rom aim65.bin",
};

static void set_once(const char **setting, const char *option, const char *value)
{
    if (*setting)
        report_usage("%s is given twice", option);
    *setting = value;
}

static void handle_setup(Setup *setup, int key, const char *value)
{
    Faults *faults = &setup->faults;
    switch (key) {
    case OPT_CPU: setup->cpu = option_choice("--cpu", value, CPU_CHOICES); break;
    case OPT_KEYPAD: setup->without_terminal = true; break;
    case OPT_TIMER_LINE:
        setup->timer_on_nmi = option_choice("--timer-line", value, LINE_CHOICES) == INTERRUPT_NMI;
        break;
    case OPT_TV: setup->tv = true; break;
    case OPT_STRICT: setup->strict = true; break;
    case OPT_RANDOM: setup->seed = option_decimal("--random", value, 1, 1e9); break;
    case OPT_STUCK_HIGH: faults->stuck_high |= option_hex("--stuck-high", value, 1, 0xFF); break;
    case OPT_STUCK_LOW: faults->stuck_low |= option_hex("--stuck-low", value, 1, 0xFF); break;
    case OPT_LEAKING: faults->leaking |= option_hex("--leaking", value, 1, 0xFF); break;
    case OPT_SHORTED: faults->shorted_lines |= option_hex("--shorted", value, 1, 0x1FFF); break;
    default: faults->shorted_data |= option_hex("--shorted-data", value, 3, 0xFF);
    }
}

static void handle_option(void *context, int key, const char *value)
{
    SimulatorSettings *settings = context;
    switch (key) {
    case OPT_MACHINE: set_once(&settings->machine, "--machine", value); break;
    case OPT_BOARD: LIST_ADD(settings->boards, value); break;
    case OPT_BOARD_FILE: LIST_ADD(settings->board_files, value); break;
    case OPT_ROM: LIST_ADD(settings->roms, value); break;
    case OPT_ADDRESS:
        if (settings->hints.address != NO_ADDRESS)
            report_usage("--address is given twice; write FILE@ADDRESS for each raw binary");
        settings->hints.address = (int32_t)option_hex("--address", value, 0, ADDRESS_SPACE - 1);
        break;
    case OPT_INPUT_FORMAT:
        settings->hints.format = option_choice("--input-format", value, IMAGE_FORMAT_CHOICES);
        break;
    case OPT_SET: LIST_ADD(settings->patches, value); break;
    case OPT_ENTRY: set_once(&settings->entry, "--entry", value); break;
    case OPT_CYCLES: settings->cycles = option_decimal("--cycles", value, 0, 1e15); break;
    case OPT_KEYS: set_once(&settings->keys, "--keys", value); break;
    case OPT_KEY_FILE: set_once(&settings->key_file, "--key-file", value); break;
    case OPT_BATCH: settings->batch = true; break;
    case 'q': settings->quiet = true; break;
    case OPT_SPEED: settings->speed = option_decimal("--speed", value, 0.01, 1000); break;
    case OPT_SCREEN: set_once(&settings->screen, "--screen", value); break;
    case OPT_SAVE: set_once(&settings->save, "--save", value); break;
    case OPT_RANGE: set_once(&settings->range, "--range", value); break;
    case OPT_SHOW: LIST_ADD(settings->shown, value); break;
    case OPT_LABELS: LIST_ADD(settings->label_files, value); break;
    case OPT_BREAK: LIST_ADD(settings->breakpoints, value); break;
    case OPT_WATCH: LIST_ADD(settings->watchpoints, value); break;
    case OPT_TRACE: set_once(&settings->trace, "--trace", value); break;
    case OPT_PROFILE: set_once(&settings->profile, "--profile", value); break;
    case OPT_FAULT: set_once(&settings->fault, "--fault", value); break;
    default: handle_setup(&settings->setup, key, value);
    }
}

static void check(const SimulatorSettings *settings)
{
    const Faults *faults = &settings->setup.faults;
    if (settings->images.count + settings->roms.count == 0)
        report_usage("no image to run");
    if (!settings->fault != !(faults->stuck_high || faults->stuck_low || faults->leaking))
        report_usage(
            "--fault names the byte for --stuck-high, --stuck-low or --leaking: give both");
    if (settings->quiet && settings->setup.strict)
        report_usage("--quiet and --strict exclude each other");
    if (settings->range && !settings->save)
        report_usage("--range is for --save");
    if (settings->save && image_format_of_output(settings->save) == IMAGE_UNKNOWN)
        report_usage("cannot tell a format from the name '%s': end it in .ptp, .hex, .s19, .bin or "
                     ".prg",
                     settings->save);
}

void settings_parse(SimulatorSettings *settings, int argc, char **argv)
{
    *settings =
        (SimulatorSettings){.hints = {IMAGE_UNKNOWN, NO_ADDRESS}, .cycles = NEVER, .speed = 1};
    int count = options_parse(&command_line, argc, argv, handle_option, settings);
    for (int i = 1; i <= count; i++)
        LIST_ADD(settings->images, argv[i]);
    if (!settings->machine)
        settings->machine = "none";
    check(settings);
}

void settings_free(SimulatorSettings *settings)
{
    Words *lists[] = {&settings->boards,      &settings->board_files, &settings->roms,
                      &settings->images,      &settings->label_files, &settings->breakpoints,
                      &settings->watchpoints, &settings->shown,       &settings->patches};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]->items);
}
