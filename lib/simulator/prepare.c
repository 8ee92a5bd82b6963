/* Wrong usage and files that cannot be read or written are found before the program starts, so
 * that a long run is not lost to them. */
#include "lib/simulator/simulator.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/view/displays.h"

#include <string.h>
#include <strings.h>

static int take_key(void *context)
{
    const Operator *user = &((Simulation *)context)->user;
    return user->take_key(user->context);
}

static void print(void *context, uint8_t character)
{
    const Operator *user = &((Simulation *)context)->user;
    user->print(user->context, character);
}

static bool read_labels(Simulation *simulation)
{
    const InputFiles *files = &simulation->settings->label_files;
    for (InputFile *file = files->items; file < LIST_END(*files); file++)
        if (!labels_parse(&simulation->labels, file->name, &file->content))
            return false;
    return true;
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
    return sound || blame_request();
}

static bool find_range(const Simulation *simulation, const char *option, const char *text,
                       Range *range)
{
    char *first = alloc_string(text), *last = split_at(first, '-');
    uint16_t start = 0, end = 0;
    bool sound = labels_find(&simulation->labels, option, first, &start) &&
                 labels_find(&simulation->labels, option, last ? last : first, &end);
    free(first);
    if (sound && end < start)
        report_error("%s %s ends before it starts", option, text);
    *range = (Range){start, end + 1U - start};
    return sound && end >= start;
}

static bool patch(Simulation *simulation, const char *text)
{
    char *place = alloc_string(text), *bytes = split_at(place, '=');
    uint16_t address = 0;
    bool sound = (bytes || report_error("--set takes PLACE=BYTE, as in 17FA=00,1C")) &&
                 labels_find(&simulation->labels, "--set", place, &address);
    while (sound && bytes) {
        char *rest = split_at(bytes, ',');
        uint32_t value;
        sound = (number_parse_hex(bytes, 0xFF, &value) ||
                 report_error("--set takes bytes from 00 to FF")) &&
                (simulation->computer->fitted[address] == FITTED_RAM ||
                 report_error("--set names an address where there is no RAM"));
        if (sound)
            bus_give(simulation->computer, address++, value);
        bytes = rest;
    }
    free(place);
    return sound;
}

static bool mark_places(Simulation *simulation)
{
    const SimulatorSettings *settings = simulation->settings;
    for (size_t i = 0; i < settings->patches.count; i++)
        if (!patch(simulation, settings->patches.items[i]))
            return false;
    for (size_t i = 0; i < settings->breakpoints.count; i++) {
        uint16_t address;
        if (!labels_find(&simulation->labels, "--break", settings->breakpoints.items[i], &address))
            return false;
        bus_mark(simulation->computer, address, MARK_BREAKPOINT, 0);
    }
    for (size_t i = 0; i < settings->watchpoints.count; i++) {
        Range range;
        if (!find_range(simulation, "--watch", settings->watchpoints.items[i], &range))
            return false;
        for (uint32_t address = range.start; address < range_end(range); address++)
            bus_mark(simulation->computer, address, MARK_WATCHPOINT, 0);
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
        Range range = {0};
        bool sound =
            strcasecmp(settings->shown.items[i], "display") == 0
                ? (keypad_of(computer) || video_of(computer) ||
                   report_error("--show display needs a KIM-1's digits or a Video Plus"))
                : find_range(simulation, "--show", settings->shown.items[i], &range) &&
                      (holds_memory(computer, range) ||
                       report_error("--show names addresses that are neither RAM nor ROM"));
        if (!sound)
            return false;
        LIST_ADD(simulation->shown, range);
    }
    simulation->saved = (Range){0, ADDRESS_SPACE};
    return (!settings->range ||
            find_range(simulation, "--range", settings->range, &simulation->saved)) &&
           (settings->save_format == IMAGE_UNKNOWN || can_be_saved(simulation));
}

/* An option for hardware that is not there would do nothing, unnoticed. */
static bool check_hardware(const Simulation *simulation)
{
    const SimulatorSettings *settings = simulation->settings;
    const Computer *computer = simulation->computer;
    const Setup *setup = &computer->setup;
    bool wants_keypad = settings->keys || settings->key_files.count || setup->without_terminal;
    bool shorts = setup->faults.shorted_lines || setup->faults.shorted_data;
    return (!wants_keypad || keypad_of(computer) ||
            report_error(
                "--keys, --key-file and --keypad need a KIM-1's keypad, as --machine kim1 has; "
                "the terminal's keys come from standard input")) &&
           (!setup->timer_on_nmi || keypad_of(computer) ||
            report_error("--timer-line needs a 6530")) &&
           (!setup->tv || video_of(computer) || report_error("--tv needs a --board videoplus")) &&
           (!settings->wants_screen || has_screen(computer) ||
            report_error("--screen needs a --board with a screen: k1008 or videoplus")) &&
           (!shorts || computer->hardware->fittings.count > 1 ||
            report_error("--shorted and --shorted-data need a --board")) &&
           (!settings->fault || computer->fitted[setup->faults.address] == FITTED_RAM ||
            report_error("--fault names an address where there is no RAM"));
}

static bool build(Simulation *simulation, const Hardware *hardware, uint16_t *entry)
{
    const SimulatorSettings *settings = simulation->settings;
    Setup setup = settings->setup;
    if ((settings->entry && !labels_find(&simulation->labels, "--entry", settings->entry, entry)) ||
        (settings->fault &&
         !labels_find(&simulation->labels, "--fault", settings->fault, &setup.faults.address)))
        return blame_request();
    simulation->computer =
        computer_new(hardware, setup, (Host){simulation, take_key, print, simulation_notice});
    return simulation->computer && (check_hardware(simulation) || blame_request()) &&
           parse_keys(simulation, keypad_of(simulation->computer)) &&
           (find_results(simulation) || blame_request());
}

bool simulation_prepare(Simulation *simulation, const Hardware *hardware)
{
    uint16_t entry = 0;
    if (!read_labels(simulation) || !build(simulation, hardware, &entry) ||
        !simulation_load(simulation, entry))
        return false;
    simulation->observer =
        (Observer){.labels = &simulation->labels, .start = simulation->computer->cpu.cycles};
    if (simulation->settings->wants_profile)
        simulation->observer.usage = alloc_zeroed(ADDRESS_SPACE, sizeof(Usage));
    return mark_places(simulation) || blame_request();
}

void simulation_free(Simulation *simulation)
{
    if (simulation->computer)
        computer_free(simulation->computer);
    labels_free(&simulation->labels);
    free(simulation->keys.events.items);
    free(simulation->observer.usage);
    free(simulation->shown.items);
}
