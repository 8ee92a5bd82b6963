/* Wrong usage and files that cannot be read or written are found before the program starts, so
 * that a long run is not lost to them. */
#include "lib/simulator/parts.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/simulator/debugger/debugger.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/view/displays.h"

#include <string.h>

static bool read_labels(Simulation *simulation)
{
    const InputFiles *files = &simulation->settings->label_files;
    for (InputFile *file = files->items; file < LIST_END(*files); file++)
        if (!labels_parse(&simulation->labels, file->name, &file->content))
            return false;
    return true;
}

static bool has_keys(const SimulatorSettings *settings)
{
    return settings->keys || settings->key_files.count;
}

static bool parse_keys(Simulation *simulation, const Keypad *keypad)
{
    const SimulatorSettings *settings = simulation->settings;
    for (InputFile *file = settings->key_files.items; file < LIST_END(settings->key_files);
         file++) {
        if (!key_script_parse(&simulation->keys, &keypad->matrix, file->name, &file->content))
            return false;
        if (simulation->keys.events.count == 0)
            report_at(SEVERITY_WARNING, file->name, 0, 0, "holds no keys");
    }
    Buffer text = {0};
    buffer_printf(&text, "%s", settings->keys ? settings->keys : "");
    bool sound =
        !settings->keys || key_script_parse(&simulation->keys, &keypad->matrix, "--keys", &text);
    buffer_free(&text);
    /* The last key may start a tape, which the end then waits for. */
    simulation->keys.rest += settings->tape_in || settings->tape_out ? CYCLES_PER_SECOND : 0;
    if (sound && has_keys(settings) && settings->cycles == NEVER && !settings->is_live)
        key_script_cue(&simulation->keys, &keypad->matrix, CUE_END);
    return sound || blame_request();
}

static bool patch(Simulation *simulation)
{
    const Words *patches = &simulation->settings->patches;
    for (size_t i = 0; i < patches->count; i++)
        if (!places_patch(simulation, "--set", patches->items[i]))
            return false;
    return true;
}

/* With no debugger to stop at, they end the run. */
static bool mark_places(Simulation *simulation, const Words *places, PointKind kind)
{
    for (size_t i = 0; i < places->count; i++) {
        Range range = {0, 1};
        uint16_t address = 0;
        if (kind == POINT_BREAK
                ? !labels_find(&simulation->labels, "--break", places->items[i], &address)
                : !places_find_range(simulation, "--watch", places->items[i], &range))
            return false;
        range.start += address;
        if (simulation->debugger)
            debugger_add_point(simulation, (Point){.kind = kind, .range = range});
        for (uint32_t at = range.start; !simulation->debugger && at < range_end(range); at++)
            bus_mark(simulation->computer, at,
                     kind == POINT_BREAK ? MARK_BREAKPOINT : MARK_WATCHPOINT, 0);
    }
    return true;
}

static bool holds_memory(const Computer *computer, Range range)
{
    return !memchr(computer->fitted + range.start, FITTED_NOTHING, range.size) &&
           !memchr(computer->fitted + range.start, FITTED_IO, range.size);
}

static bool can_be_saved(const Simulation *simulation)
{
    Image *ram = ram_image(simulation->computer, simulation->saved);
    bool has_bytes = image_extent(ram).size > 0, has_gaps = image_fill_gaps(ram, 0) > 0;
    free(ram);
    return (has_bytes || report_error("there is no RAM to save in that --range")) &&
           (!has_gaps || !image_format_is_cassette(simulation->settings->save_format) ||
            report_error(
                "a cassette's record cannot skip what is not RAM; give a --range without gaps, "
                "or save as .ptp or .hex"));
}

static bool find_results(Simulation *simulation)
{
    const SimulatorSettings *settings = simulation->settings;
    const Computer *computer = simulation->computer;
    for (size_t i = 0; i < settings->shown.count; i++) {
        Showing showing;
        if (!places_find_showing(simulation, "--show", settings->shown.items[i], &showing))
            return false;
        if (!holds_memory(computer, showing.range))
            return report_error("--show names addresses that are neither RAM nor ROM");
        LIST_ADD(simulation->shown, showing);
    }
    simulation->saved = (Range){0, ADDRESS_SPACE};
    return (!settings->range ||
            places_find_range(simulation, "--range", settings->range, &simulation->saved)) &&
           (settings->save_format == IMAGE_UNKNOWN || can_be_saved(simulation));
}

/* An option for hardware that is not there would do nothing, unnoticed. */
static bool check_hardware(const Simulation *simulation)
{
    const SimulatorSettings *settings = simulation->settings;
    const Computer *computer = simulation->computer;
    const Setup *setup = &computer->setup;
    const Deck *deck = deck_of(computer);
    bool shorts = setup->faults.shorted_lines || setup->faults.shorted_data;
    return (!(has_keys(settings) || setup->without_terminal) || keypad_of(computer) ||
            report_error("--keys, --key-file and --keypad need the keys of a --machine; the "
                         "terminal's come from standard input")) &&
           (!setup->timer_on_nmi || computer->monitor_kind == MONITOR_KIM ||
            report_error("--timer-line needs a 6530")) &&
           (!(settings->tape_in || settings->tape_out) || (deck->in.chip && deck->out.chip) ||
            report_error(settings->tape_pins ? "--tape-pins names no port of a chip"
                                             : "--tape-in and --tape-out need a --machine")) &&
           (!settings->sound || speaker_of(computer) ||
            report_error(settings->speaker
                             ? "--speaker names no port of a chip"
                             : "--sound needs a --machine with a port for it, or --speaker")) &&
           (!setup->tv || video_of(computer) || report_error("--tv needs a --board videoplus")) &&
           (!settings->wants_screen || has_screen(computer) ||
            report_error("--screen needs a --board with a screen: k1008 or videoplus")) &&
           (!shorts || computer->hardware->fittings.count > 1 ||
            report_error("--shorted and --shorted-data need a --board")) &&
           (!settings->fault || computer->fitted[setup->faults.address] == FITTED_RAM ||
            report_error("--fault names an address where there is no RAM"));
}

/* PORT for a converter, or PORT.BIT for one pin. */
static bool find_pins(const Simulation *simulation, const char *option, const char *text,
                      PortPins *pins)
{
    char *port = alloc_string(text), *bit = split_at(port, '.');
    uint32_t number = 0;
    bool sound = labels_find(&simulation->labels, option, port, &pins->port) &&
                 (!bit || number_parse_hex(bit, 7, &number) ||
                  report_error("%s takes a bit from 0 to 7, as in 1700.0", option));
    pins->mask = bit ? 1 << number : 0xFF;
    free(port);
    return sound;
}

static bool find_tape_pins(const Simulation *simulation, const char *text, Setup *setup)
{
    char *in = alloc_string(text), *out = split_at(in, ',');
    bool sound =
        ((out && strchr(in, '.') && strchr(out, '.')) ||
         report_error("--tape-pins takes the input and the output, as in 1702.2,1702.3")) &&
        find_pins(simulation, "--tape-pins", in, &setup->tape_in) &&
        find_pins(simulation, "--tape-pins", out, &setup->tape_out);
    free(in);
    return sound;
}

/* Loading, saving and single steps all pass through the monitor on their way. */
static bool needs_monitor(const Simulation *simulation)
{
    const KeyScript *keys = &simulation->keys;
    bool needs = simulation->settings->tape_in || simulation->settings->tape_out;
    for (const KeyEvent *event = keys->events.items; event < LIST_END(keys->events); event++)
        needs |= event->key == KEY_STEP;
    return needs;
}

/* Whoever presses a board's keys uses no terminal. A KIM-1's program can have both, unless the keys
 * are for its monitor. */
static bool goes_without_terminal(const SimulatorSettings *settings, const Hardware *hardware)
{
    bool has_both = monitor_of(machine_of(hardware)) == MONITOR_KIM &&
                    !settings->starts_in_monitor && (settings->images.count || settings->entry);
    return settings->setup.without_terminal ||
           (has_keys(settings) && !settings->wants_terminal && !has_both);
}

static bool build(Simulation *simulation, const Hardware *hardware, uint16_t *entry)
{
    const SimulatorSettings *settings = simulation->settings;
    Setup setup = settings->setup;
    setup.without_terminal = goes_without_terminal(settings, hardware);
    setup.is_attended = settings->is_live;
    setup.has_limit = settings->cycles != NEVER;
    setup.cassette = settings->tape_in ? &simulation->cassette : NULL;
    setup.records_tape = settings->tape_out;
    setup.has_speaker = settings->sound || simulation->user.hear;
    if ((settings->entry && !labels_find(&simulation->labels, "--entry", settings->entry, entry)) ||
        (settings->speaker &&
         !find_pins(simulation, "--speaker", settings->speaker, &setup.speaker)) ||
        (settings->tape_pins && !find_tape_pins(simulation, settings->tape_pins, &setup)) ||
        (settings->fault &&
         !labels_find(&simulation->labels, "--fault", settings->fault, &setup.faults.address)))
        return blame_request();
    simulation->computer = computer_new(hardware, setup, simulation_host(simulation));
    Computer *computer = simulation->computer;
    if (!computer || !(check_hardware(simulation) || blame_request()) ||
        !parse_keys(simulation, keypad_of(computer)))
        return false;
    computer->setup.without_terminal |= has_keys(settings) && !settings->wants_terminal &&
                                        settings->roms.count && needs_monitor(simulation);
    return find_results(simulation) || blame_request();
}

static bool start(Simulation *simulation, uint16_t entry, bool has_program)
{
    const SimulatorSettings *settings = simulation->settings;
    Computer *computer = simulation->computer;
    if (has_program)
        computer_start(computer, entry);
    if (computer->has_own_monitor &&
        ((settings->is_live && !settings->debugs) || needs_monitor(simulation)))
        computer->ends_in_monitor = false;
    uint64_t now = computer->cpu.cycles;
    if (keypad_of(computer))
        keypad_follow(keypad_of(computer), &simulation->keys, now);
    simulation->observer.labels = &simulation->labels;
    simulation->observer.start = now;
    if (simulation->user.hear && !settings->sound)
        recorder_open_live(&simulation->sound, simulation->user.hear, simulation->user.context,
                           now);
    if (settings->wants_profile)
        simulation->observer.usage = alloc_zeroed(ADDRESS_SPACE, sizeof(Usage));
    if (settings->is_live || settings->debugs)
        simulation->debugger = debugger_new(simulation);
    return (mark_places(simulation, &settings->breakpoints, POINT_BREAK) &&
            mark_places(simulation, &settings->watchpoints, POINT_WRITE)) ||
           blame_request();
}

bool simulation_prepare(Simulation *simulation, const Hardware *hardware)
{
    const SimulatorSettings *settings = simulation->settings;
    uint16_t entry = 0;
    bool has_program = false;
    return read_labels(simulation) && build(simulation, hardware, &entry) &&
           (!settings->tape_in || cassette_read(&simulation->cassette, settings->tape_in)) &&
           simulation_load(simulation, &entry, &has_program) &&
           (patch(simulation) || blame_request()) && start(simulation, entry, has_program) &&
           (!settings->tape_out || recorder_open(&simulation->tape, settings->tape_out, 0)) &&
           (!settings->sound ||
            recorder_open(&simulation->sound, settings->sound, simulation->observer.start));
}

void simulation_free(Simulation *simulation)
{
    recorder_close(&simulation->tape);
    recorder_close(&simulation->sound);
    if (simulation->debugger)
        debugger_free(simulation->debugger);
    if (simulation->computer)
        computer_free(simulation->computer);
    labels_free(&simulation->labels);
    cassette_free(&simulation->cassette);
    buffer_free(&simulation->typist.keys);
    free(simulation->keys.events.items);
    free(simulation->observer.usage);
    free(simulation->observer.footprint);
    free(simulation->shown.items);
}
