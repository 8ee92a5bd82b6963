/* Wrong usage and files that cannot be read or written are found before the program starts, so
 * that a long run is not lost to them. */
#include "lib/simulator/session.h"

#include "lib/base/number.h"
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/simulator/load.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/run.h"
#include "lib/simulator/view/displays.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool require(bool holds, const char *message)
{
    if (!holds)
        report_error("%s", message);
    return holds;
}

static bool read_scripts(Session *session)
{
    const SimulatorSettings *settings = session->settings;
    bool sound = true;
    for (size_t i = 0; sound && i < settings->label_files.count; i++)
        sound = labels_read(&session->labels, settings->label_files.items[i]);
    return sound && (!settings->key_file || key_script_read(&session->keys, settings->key_file));
}

static bool parse_keys(Session *session)
{
    const char *keys = session->settings->keys;
    Buffer text = {0};
    buffer_printf(&text, "%s", keys ? keys : "");
    bool sound = !keys || key_script_parse(&session->keys, "--keys", &text);
    buffer_free(&text);
    return sound;
}

static bool find_range(const Session *session, const char *option, const char *text, Range *range)
{
    char *first = alloc_string(text), *last = split_at(first, '-');
    uint16_t start = 0, end = 0;
    bool sound = labels_find(&session->labels, option, first, &start) &&
                 labels_find(&session->labels, option, last ? last : first, &end);
    free(first);
    if (sound && end < start)
        report_error("%s %s ends before it starts", option, text);
    *range = (Range){start, end + 1U - start};
    return sound && end >= start;
}

static bool patch(Session *session, const char *text)
{
    char *place = alloc_string(text), *bytes = split_at(place, '=');
    uint16_t address = 0;
    bool sound = require(bytes, "--set takes PLACE=BYTE, as in 17FA=00,1C") &&
                 labels_find(&session->labels, "--set", place, &address);
    while (sound && bytes) {
        char *rest = split_at(bytes, ',');
        uint32_t value;
        sound = require(number_parse_hex(bytes, 0xFF, &value), "--set takes bytes from 00 to FF") &&
                require(session->computer->fitted[address] == FITTED_RAM,
                        "--set names an address where there is no RAM");
        if (sound)
            bus_give(session->computer, address++, value);
        bytes = rest;
    }
    free(place);
    return sound;
}

static bool mark_places(Session *session)
{
    const SimulatorSettings *settings = session->settings;
    for (size_t i = 0; i < settings->patches.count; i++)
        if (!patch(session, settings->patches.items[i]))
            return false;
    for (size_t i = 0; i < settings->breakpoints.count; i++) {
        uint16_t address;
        if (!labels_find(&session->labels, "--break", settings->breakpoints.items[i], &address))
            return false;
        bus_mark(session->computer, address, MARK_BREAKPOINT, 0);
    }
    for (size_t i = 0; i < settings->watchpoints.count; i++) {
        Range range;
        if (!find_range(session, "--watch", settings->watchpoints.items[i], &range))
            return false;
        for (uint32_t address = range.start; address < range_end(range); address++)
            bus_mark(session->computer, address, MARK_WATCHPOINT, 0);
    }
    return true;
}

static bool holds_memory(const Computer *computer, Range range)
{
    return !memchr(computer->fitted + range.start, FITTED_NOTHING, range.size) &&
           !memchr(computer->fitted + range.start, FITTED_IO, range.size);
}

static bool can_be_saved(const Session *session)
{
    const char *path = session->settings->save;
    Image *ram = ram_image(session->computer, session->saved);
    bool has_bytes = image_extent(ram).size > 0, has_gaps = image_fill_gaps(ram, 0) > 0;
    free(ram);
    return require(has_bytes, "there is no RAM to save in that --range") &&
           require(!has_gaps || !image_format_is_cassette(image_format_of_output(path)),
                   "a cassette's record cannot skip what is not RAM; give a --range without gaps, "
                   "or save as .ptp or .hex");
}

static bool find_results(Session *session)
{
    const SimulatorSettings *settings = session->settings;
    const Computer *computer = session->computer;
    for (size_t i = 0; i < settings->shown.count; i++) {
        Range range = {0};
        bool sound = strcasecmp(settings->shown.items[i], "display") == 0
                         ? require(computer->keypad.chip || computer->video.crtc,
                                   "--show display needs a KIM-1's digits or a Video Plus")
                         : find_range(session, "--show", settings->shown.items[i], &range) &&
                               require(holds_memory(computer, range),
                                       "--show names addresses that are neither RAM nor ROM");
        if (!sound)
            return false;
        LIST_ADD(session->shown, range);
    }
    session->saved = (Range){0, ADDRESS_SPACE};
    return (!settings->range || find_range(session, "--range", settings->range, &session->saved)) &&
           (!settings->save || can_be_saved(session));
}

/* An option for hardware that is not there would do nothing, unnoticed. */
static bool check_hardware(const Session *session)
{
    const SimulatorSettings *settings = session->settings;
    const Computer *computer = session->computer;
    const Setup *setup = &computer->setup;
    bool wants_keypad = settings->keys || settings->key_file || setup->without_terminal;
    bool shorts = setup->faults.shorted_lines || setup->faults.shorted_data;
    return require(!wants_keypad || computer->keypad.chip,
                   "--keys, --key-file and --keypad need a KIM-1's keypad, as --machine kim1 has; "
                   "the terminal's keys come from standard input") &&
           require(!setup->timer_on_nmi || computer->keypad.chip, "--timer-line needs a 6530") &&
           require(!setup->tv || computer->video.crtc, "--tv needs a --board videoplus") &&
           require(!settings->screen || has_screen(computer),
                   "--screen needs a --board with a screen: k1008 or videoplus") &&
           require(!shorts || computer->hardware->fittings.count > 1,
                   "--shorted and --shorted-data need a --board") &&
           require(!settings->fault || computer->fitted[setup->faults.address] == FITTED_RAM,
                   "--fault names an address where there is no RAM");
}

static int build(Session *session, const Hardware *hardware, uint16_t *entry)
{
    const SimulatorSettings *settings = session->settings;
    Setup setup = settings->setup;
    if ((settings->entry && !labels_find(&session->labels, "--entry", settings->entry, entry)) ||
        (settings->fault &&
         !labels_find(&session->labels, "--fault", settings->fault, &setup.faults.address)))
        return STATUS_USAGE;
    session->computer = computer_new(hardware, setup, session_host(session));
    if (!session->computer)
        return STATUS_FAILED;
    bool sound = check_hardware(session) && parse_keys(session) && find_results(session);
    return sound ? STATUS_DONE : STATUS_USAGE;
}

static bool open_output(const char *path, OutputKind kind, FILE **stream)
{
    Output *output = path ? output_open(path, kind) : NULL;
    *stream = output ? output_stream(output) : NULL;
    return output || !path;
}

/* The monitor starts first, since it would spoil a program's part of the zero page. */
static bool load(Session *session, uint16_t entry)
{
    const SimulatorSettings *settings = session->settings;
    Computer *computer = session->computer;
    if (!load_roms(computer, settings))
        return false;
    bool has_program = settings->images.count || settings->entry || !computer->has_rom;
    if ((computer->has_rom && !computer_boot(computer, !has_program)) ||
        !load_images(computer, settings, has_program && !settings->entry ? &entry : NULL))
        return false;
    if (has_program)
        computer_start(computer, entry);
    return true;
}

int session_prepare(Session *session, const Hardware *hardware)
{
    const SimulatorSettings *settings = session->settings;
    uint16_t entry = 0;
    console_open(&session->console);
    int status = read_scripts(session) ? build(session, hardware, &entry) : STATUS_FAILED;
    if (status != STATUS_DONE)
        return status;
    if (!load(session, entry))
        return STATUS_FAILED;
    if (!mark_places(session))
        return STATUS_USAGE;
    session->observer =
        (Observer){.labels = &session->labels, .start = session->computer->cpu.cycles};
    if (settings->profile)
        session->observer.usage = alloc_zeroed(ADDRESS_SPACE, sizeof(Usage));
    bool sound = open_output(settings->trace, KIND_REPORT, &session->observer.trace) &&
                 open_output(settings->profile, KIND_REPORT, &session->profile) &&
                 open_output(settings->screen, KIND_PICTURE, &session->screen) &&
                 open_output(settings->save, KIND_IMAGE, &session->save);
    return sound ? STATUS_DONE : STATUS_FAILED;
}

void session_free(Session *session)
{
    if (session->computer)
        computer_free(session->computer);
    labels_free(&session->labels);
    free(session->keys.events.items);
    free(session->observer.usage);
    free(session->shown.items);
}
