/* The options of ksa-run, and the checks that need no file to be read. */
#include "lib/base/text.h"
#include "link/front/run.h"

enum {
    OPT_BATCH = OPTION_LONG_ONLY,
    OPT_BREAK,
    OPT_COMMANDS,
    OPT_CYCLES,
    OPT_DEBUG,
    OPT_ENTRY,
    OPT_FAULT,
    OPT_KEYPAD,
    OPT_KEYS,
    OPT_KEY_FILE,
    OPT_LABELS,
    OPT_LEAKING,
    OPT_MONITOR,
    OPT_PROFILE,
    OPT_RANDOM,
    OPT_RANGE,
    OPT_RECORD,
    OPT_ROM,
    OPT_SAVE,
    OPT_SCREEN,
    OPT_SET,
    OPT_SHORTED,
    OPT_SHORTED_DATA,
    OPT_SHOW,
    OPT_SOUND,
    OPT_SPEAKER,
    OPT_SPEED,
    OPT_STRICT,
    OPT_STUCK_HIGH,
    OPT_STUCK_LOW,
    OPT_TAPE_IN,
    OPT_TAPE_OUT,
    OPT_TAPE_PINS,
    OPT_TERMINAL,
    OPT_TIMER_LINE,
    OPT_TRACE,
    OPT_TV,
    OPT_WATCH,
};

#define LINE_CHOICES "nmi|irq"

static const Option options[] = {
    OPTION_HEADING(MACHINE_HEADING),
    {OPT_ROM, "rom", "FILE[@ADDRESS]", "fit your own ROM: the real monitor, or BASIC"},
    OPTION_HEADING("Running"),
    {OPT_ENTRY, "entry", "PLACE", "where to start (default: the program's own start)"},
    {OPT_SET, "set", "PLACE=BYTE[,BYTE]...", "put bytes there after loading"},
    {OPT_KEYS, "keys", "SCRIPT", "press the board's keys, as in \"AD 0200 GO 2s 5 show\""},
    {OPT_KEY_FILE, "key-file", "FILE", "the same, from a file"},
    {OPT_CYCLES, "cycles", "COUNT", "stop after this many; a million is a second"},
    {OPT_SPEED, "speed", "FACTOR", "run this many times as fast as the board"},
    {OPT_BATCH, "batch", NULL, "run flat out, and draw no displays"},
    OPTION_HEADING("When it ends"),
    {OPT_SHOW, "show", "FIRST[-LAST]", "print those bytes, the 'display' or the 'printer'"},
    {OPT_SCREEN, "screen", "PNG", "save what a K-1008 or a Video Plus shows"},
    {OPT_SAVE, "save", "IMAGE", "save the RAM"},
    {OPT_RANGE, "range", "FIRST-LAST", "the part of it to save"},
    OPTION_HEADING("Finding a bug"),
    {OPT_DEBUG, "debug", NULL, "start at the debugger's prompt, as Ctrl-] does later"},
    {OPT_BREAK, "break", "PLACE", "stop before the instruction there"},
    {OPT_WATCH, "watch", "FIRST[-LAST]", "stop after a store there"},
    {OPT_LABELS, "labels", "FILE", "name places as in this file from ksa-ld --labels"},
    {OPT_COMMANDS, "commands", "FILE", "give the debugger its commands from a file"},
    {OPT_TRACE, "trace", "FILE", "write each instruction, with the registers before it"},
    {OPT_PROFILE, "profile", "FILE", "write the cycles spent under each label"},
    {OPT_RECORD, "record", "FILE", "write which bytes were run or read, for ksa-dis"},
    {OPT_STRICT, "strict", NULL,
     "fail at the first likely mistake, such as a read of memory that was never written"},
    {'q', "quiet", NULL, "say nothing of such mistakes"},
    {OPT_RANDOM, "random", "SEED", "start with random RAM and registers, as a real board may"},
    OPTION_HEADING("Tapes and sound"),
    {OPT_TAPE_IN, "tape-in", "SOUND", "play a recording when the machine listens"},
    {OPT_TAPE_OUT, "tape-out", "SOUND", "record what it writes to tape"},
    {OPT_SOUND, "sound", "SOUND", "record its beeper, and a speaker on its port"},
    {OPT_SPEAKER, "speaker", "PORT[.BIT]", "where that speaker or a K-1002 is, as in 1700.0"},
    {OPT_TAPE_PINS, "tape-pins", "IN.BIT,OUT.BIT", "where a tape interface of your own is wired"},
    OPTION_HEADING("Switches and jumpers"),
    {OPT_KEYPAD, "keypad", NULL, "have the monitor use the board's own keys and display"},
    {OPT_TERMINAL, "terminal", NULL, "have it use the terminal, even with --keys"},
    {OPT_MONITOR, "monitor", NULL,
     "load the program, but start in the ROM's monitor or at BASIC's prompt"},
    {OPT_TIMER_LINE, "timer-line", LINE_CHOICES, "what a 6530's timer is wired to (default: irq)"},
    {OPT_TV, "tv", NULL, "set a Video Plus's jumper for a TV"},
    OPTION_HEADING("Faulty RAM, to try a memory test on"),
    {OPT_FAULT, "fault", "PLACE", "the byte of RAM that the next three spoil"},
    {OPT_STUCK_HIGH, "stuck-high", "BITS", "bits that always read 1"},
    {OPT_STUCK_LOW, "stuck-low", "BITS", "bits that always read 0"},
    {OPT_LEAKING, "leaking", "BITS", "bits that flip if left alone for 4 seconds"},
    {OPT_SHORTED, "shorted", "BITS", "boards' address lines shorted together, or one to ground"},
    {OPT_SHORTED_DATA, "shorted-data", "BITS", "boards' data lines shorted together"},
};

static const CommandLine command_line = {
    .synopsis = "Usage: ksa-run [OPTION]... IMAGE|SOURCE...\n"
                "Runs a program on a simulated board. Ctrl-] opens the debugger; Ctrl-C quits.\n"
                "It needs no ROM, unless the program is in BASIC (.bas). Addresses are hex, and\n"
                "a PLACE is an address, a label or a source's FILE:LINE.",
    .examples = "  ksa-run --machine kim1 game.ptp\n"
                "  ksa-run --machine kim1 --break game.asm:40 --show COUNT game.asm\n"
                "  ksa-run --machine kim1 --board k1008@2000 --screen lines.png lines.ptp\n"
                "  ksa-run --machine sym1 --labels hello.lbl --break DONE --trace - hello.ptp\n"
                "  ksa-run --machine kim1 --keys \"50 GO 1s show\" game.ptp\n"
                "  ksa-run --machine kim1 --debug game.asm\n"
                "  ksa-run --machine sym1 --rom sym11.bin --tape-in game.wav --keys \"LD2 01 CR\"\n"
                "  ksa-run --machine aim65,ram=4k --rom aim65.bin\n"
                "  ksa-run --machine sym1,ram=4k --rom basic.bin@C000 game.bas",
};

static void handle_setup(Setup *setup, int key, const char *value)
{
    Faults *faults = &setup->faults;
    switch (key) {
    case OPT_KEYPAD: setup->without_terminal = true; break;
    case OPT_TIMER_LINE:
        setup->timer_on_nmi = option_choice("--timer-line", value, LINE_CHOICES) == INTERRUPT_NMI;
        break;
    case OPT_TV: setup->tv = true; break;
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
    RunRequest *request = context;
    SimulatorSettings *settings = &request->simulator;
    switch (key) {
    case OPT_ROM: LIST_ADD(request->roms, value); break;
    case OPT_SET: LIST_ADD(settings->patches, value); break;
    case OPT_ENTRY: option_once(&settings->entry, "--entry", value); break;
    case OPT_CYCLES: settings->cycles = option_decimal("--cycles", value, 0, 1e15); break;
    case OPT_KEYS: option_once(&settings->keys, "--keys", value); break;
    case OPT_KEY_FILE: option_once(&request->key_file, "--key-file", value); break;
    case OPT_STRICT: settings->strict = true; break;
    case OPT_TERMINAL: settings->wants_terminal = true; break;
    case OPT_MONITOR: settings->starts_in_monitor = true; break;
    case OPT_TAPE_IN: option_once(&settings->tape_in, "--tape-in", value); break;
    case OPT_TAPE_OUT: option_once(&settings->tape_out, "--tape-out", value); break;
    case OPT_TAPE_PINS: option_once(&settings->tape_pins, "--tape-pins", value); break;
    case OPT_SOUND: option_once(&settings->sound, "--sound", value); break;
    case OPT_SPEAKER: option_once(&settings->speaker, "--speaker", value); break;
    case OPT_DEBUG: request->debug = true; break;
    case OPT_COMMANDS: option_once(&request->command_file, "--commands", value); break;
    case OPT_BATCH: request->batch = true; break;
    case 'q': settings->quiet = true; break;
    case OPT_SPEED: request->speed = option_decimal("--speed", value, 0.01, 1000); break;
    case OPT_SCREEN: option_once(&request->screen, "--screen", value); break;
    case OPT_SAVE: option_once(&request->save, "--save", value); break;
    case OPT_RANGE: option_once(&settings->range, "--range", value); break;
    case OPT_SHOW: LIST_ADD(settings->shown, value); break;
    case OPT_LABELS: LIST_ADD(request->label_files, value); break;
    case OPT_BREAK: LIST_ADD(settings->breakpoints, value); break;
    case OPT_WATCH: LIST_ADD(settings->watchpoints, value); break;
    case OPT_TRACE: option_once(&request->trace, "--trace", value); break;
    case OPT_PROFILE: option_once(&request->profile, "--profile", value); break;
    case OPT_RECORD: option_once(&request->record, "--record", value); break;
    case OPT_FAULT: option_once(&settings->fault, "--fault", value); break;
    default: handle_setup(&settings->setup, key, value);
    }
}

static void check_sound_name(const char *path)
{
    if (path && !text_has_extension(path, ".wav") && !text_has_extension(path, ".flac"))
        report_usage("cannot tell a format from the name '%s': end it in .wav or .flac", path);
}

static void check(const RunRequest *request)
{
    const SimulatorSettings *settings = &request->simulator;
    const Faults *faults = &settings->setup.faults;
    if (request->programs.count + request->roms.count == 0 && !settings->entry)
        report_usage("no image to run");
    check_sound_name(settings->tape_out);
    check_sound_name(settings->sound);
    if (settings->tape_pins && !settings->tape_in && !settings->tape_out)
        report_usage("--tape-pins is for --tape-in and --tape-out");
    if (settings->speaker && !settings->sound)
        report_usage("--speaker is for --sound");
    if (settings->wants_terminal && settings->setup.without_terminal)
        report_usage("--terminal and --keypad exclude each other");
    if (settings->starts_in_monitor && settings->entry)
        report_usage("--monitor and --entry exclude each other");
    if (!settings->fault != !(faults->stuck_high || faults->stuck_low || faults->leaking))
        report_usage(
            "--fault names the byte for --stuck-high, --stuck-low or --leaking: give both");
    if (settings->quiet && settings->strict)
        report_usage("--quiet and --strict exclude each other");
    if (settings->range && !request->save)
        report_usage("--range is for --save");
    if (request->save && settings->save_format == IMAGE_UNKNOWN)
        report_usage("cannot tell a format from the name '%s': end it in .ptp, .hex, .s19, .bin or "
                     ".prg",
                     request->save);
}

void run_request_parse(RunRequest *request, int argc, char **argv)
{
    *request = (RunRequest){.simulator = {.hints = {IMAGE_UNKNOWN, NO_ADDRESS}, .cycles = NEVER},
                            .speed = 1};
    SimulatorSettings *settings = &request->simulator;
    const OptionGroup own = {options, COUNT_OF(options), handle_option};
    OptionUse uses[] = {{&system_options, &request->system},
                        {&own, request},
                        {&image_options, &settings->hints},
                        {&source_options, &request->assembly},
                        {0}};
    int count = options_parse(&command_line, uses, argc, argv);
    for (int i = 1; i <= count; i++)
        LIST_ADD(request->programs, argv[i]);
    settings->setup.cpu = request->assembly.cpu;
    settings->save_format = request->save ? image_format_of_output(request->save) : IMAGE_UNKNOWN;
    settings->wants_screen = request->screen;
    settings->debugs = request->debug || request->command_file;
    settings->wants_profile = request->profile;
    settings->wants_footprint = request->record;
    check(request);
}

void run_request_free(RunRequest *request)
{
    SimulatorSettings *settings = &request->simulator;
    Words *lists[] = {&request->roms,         &request->programs,     &request->label_files,
                      &settings->breakpoints, &settings->watchpoints, &settings->shown,
                      &settings->patches};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        free(lists[i]->items);
    system_options_free(&request->system);
    source_options_free(&request->assembly);
}
