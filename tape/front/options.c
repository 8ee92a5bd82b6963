/* Checks each option's value alone. What depends on other options is left to usage.c. */
#include "tape/front/front.h"

#include "lib/cassette/audio/sound_output.h"
#include "lib/cassette/model/clock.h"

#include <math.h>
#include <string.h>

enum {
    KEY_FORMAT = OPTION_LONG_ONLY,
    KEY_MACHINE,
    KEY_ID,
    KEY_NAME,
    KEY_ADDRESS,
    KEY_ENTRY,
    KEY_INPUT_FORMAT,
    KEY_OUTPUT_FORMAT,
    KEY_TEXT,
    KEY_FILL,
    KEY_TAPET1,
    KEY_TAPET2,
    KEY_TAPDEL,
    KEY_LEADER,
    KEY_TONE,
    KEY_DURATION,
    KEY_RATE,
    KEY_WAVE,
    KEY_LEVEL,
    KEY_INVERT,
    KEY_SILENCE,
    KEY_SOUND_FORMAT,
    KEY_HSBDRY,
    KEY_BEST_GUESS,
    KEY_JSON,
    KEY_PLOT,
    KEY_START,
    KEY_END,
    KEY_PORT,
    KEY_BAUD,
    KEY_GAP,
    KEY_TIMEOUT,
    KEY_RANGE,
    KEY_RUN,
    KEY_TERMINAL,
    KEY_NO_VERIFY,
    KEY_SKIP_RESERVED,
};

enum {
    WRITERS = COMMAND_ENCODE | COMMAND_CALIBRATE,
    READERS = COMMAND_LIST | COMMAND_DECODE | COMMAND_VERIFY | COMMAND_ANALYZE,
    CHOOSERS = COMMAND_DECODE | COMMAND_VERIFY,
    TEXT_READERS = COMMAND_ENCODE | COMMAND_VERIFY,
    SERIAL = COMMAND_SEND | COMMAND_RECEIVE,
};

enum { SHORTEST_LEADER = 16, LONGEST_LEADER = 65535 };

static const struct {
    unsigned commands;
    Option option;
} OPTIONS[] = {
    {SERIAL, OPTION_HEADING("The serial line")},
    {COMMAND_RECEIVE, {KEY_MACHINE, "machine", MACHINE_NAMES, "the machine on the line"}},
    {SERIAL, {KEY_PORT, "port", "DEVICE", "the serial port; leave this out to see a list"}},
    {SERIAL, {KEY_BAUD, "baud", "RATE", "from 110 to 38400 (default: 1200)"}},
    {SERIAL, {KEY_GAP, "gap", "MS", "wait for each echo, and leave this between characters"}},
    {SERIAL, {KEY_TIMEOUT, "timeout", "SECONDS", "how long to wait for an answer (default: 3)"}},

    {COMMAND_SEND, OPTION_HEADING("Loading and running")},
    {COMMAND_SEND,
     {KEY_RUN, "run", "ADDRESS", "start the program there; 'start' is its own start"}},
    {COMMAND_SEND, {KEY_TERMINAL, "terminal", NULL, "stay connected as the board's terminal"}},
    {COMMAND_SEND, {KEY_NO_VERIFY, "no-verify", NULL, "do not read back and compare"}},
    {COMMAND_SEND,
     {KEY_SKIP_RESERVED, "skip-reserved", NULL,
      "succeed without the bytes where the monitor keeps its variables"}},

    {WRITERS, OPTION_HEADING("The tape")},
    {WRITERS, {'o', "output", "FILE", "the .wav or .flac to write; - is standard output"}},
    {COMMAND_CALIBRATE, {KEY_MACHINE, "machine", MACHINE_NAMES, "the machine that is to hear it"}},
    {WRITERS,
     {KEY_FORMAT, "format", TAPE_FORMAT_CHOICES,
      "default: the machine's own; kim2 to kim6 are Hypertape, which is faster"}},
    {COMMAND_CALIBRATE, {KEY_TONE, "tone", TONE_CHOICES, "a steady tone, for trimming a KIM-1"}},
    {COMMAND_CALIBRATE, {KEY_DURATION, "duration", "TIME", "how long, or endless (default: 1:00)"}},
    {COMMAND_ENCODE,
     {KEY_ID, "id", "ID", "the first record's ID (default: 01); repeat for later inputs"}},
    {COMMAND_ENCODE, {KEY_NAME, "name", "NAME", "the AIM file's name; repeat for later inputs"}},
    {COMMAND_ENCODE,
     {KEY_ENTRY, "entry", "ADDRESS", "where it starts, for the keys; repeat for later inputs"}},
    {COMMAND_ENCODE,
     {KEY_SKIP_RESERVED, "skip-reserved", NULL, "leave out bytes that would stop the load"}},

    {COMMAND_DECODE | COMMAND_RECEIVE | COMMAND_LIST | COMMAND_ANALYZE,
     OPTION_HEADING("What to write")},
    {COMMAND_DECODE, {'d', "folder", "FOLDER", "write a file for each record"}},
    {COMMAND_DECODE,
     {'o', "output", "FILE", "merge the records into one image, or a .bas or .rae"}},
    {COMMAND_DECODE,
     {KEY_BEST_GUESS, "best-guess", "FOLDER",
      "save damaged records there, each with a list of its doubtful bytes"}},
    {COMMAND_RECEIVE, {KEY_RANGE, "range", "FIRST-LAST", "the memory to read; may be repeated"}},
    {COMMAND_RECEIVE, {'o', "output", "FILE", "the image to write; - is standard output"}},
    {COMMAND_DECODE | COMMAND_RECEIVE,
     {KEY_OUTPUT_FORMAT, "output-format", IMAGE_FORMAT_CHOICES, "default: by extension, or ptp"}},
    {COMMAND_LIST | COMMAND_ANALYZE, {KEY_JSON, "json", NULL, "print JSON"}},
    {COMMAND_ANALYZE, {KEY_PLOT, "plot", "FILE", "draw the level and the intervals as SVG"}},

    {READERS, OPTION_HEADING("Reading a part of the tape")},
    {CHOOSERS, {KEY_ID, "id", "ID", "only records with this ID; may be repeated"}},
    {CHOOSERS, {KEY_NAME, "name", "NAME", "only AIM files of this name; may be repeated"}},
    {READERS, {KEY_START, "start", "TIME", "begin this far in, as 90 or 1:30"}},
    {READERS, {KEY_END, "end", "TIME", "stop this far in"}},

    {WRITERS, OPTION_HEADING("The sound")},
    {WRITERS, {KEY_LEVEL, "level", "DB", "the peak level, from -60 to 0 (default: -3)"}},
    {WRITERS, {KEY_WAVE, "wave", WAVE_CHOICES, "the shape of the wave (default: square)"}},
    {WRITERS, {KEY_INVERT, "invert", NULL, "reverse the polarity"}},
    {WRITERS, {KEY_RATE, "rate", "HZ", "samples a second, from 22050 (default: 44100)"}},
    {COMMAND_ENCODE,
     {KEY_LEADER, "leader", "COUNT", "the length of the lead-in, in SYN characters"}},
    {COMMAND_ENCODE,
     {KEY_SILENCE, "silence", "SECONDS", "before, between and after records (default: 1)"}},
    {WRITERS, {KEY_SOUND_FORMAT, "sound-format", SOUND_FORMAT_CHOICES, "default: by extension"}},

    {WRITERS | COMMAND_DECODE, OPTION_HEADING("The SYM-1's tape timing")},
    {WRITERS, {KEY_TAPET1, "tapet1", "HEX", "the first half of a 1 bit (default: 33)"}},
    {WRITERS, {KEY_TAPET2, "tapet2", "HEX", "the second half of a 1 bit (default: 5A)"}},
    {COMMAND_ENCODE, {KEY_TAPDEL, "tapdel", "HEX", "the length of the lead-in (default: 04)"}},
    {COMMAND_DECODE,
     {KEY_HSBDRY, "hsbdry", "HEX", "accept a record only if the monitor would, with this HSBDRY"}},

    {IMAGE_READERS, OPTION_HEADING(RAW_INPUT_HEADING)},
    {IMAGE_READERS, {KEY_ADDRESS, "address", "ADDRESS", "where a binary or bare hex loads"}},
    {IMAGE_READERS,
     {KEY_FILL, "fill", "BYTE", "fill the image's gaps, so that it loads in one go"}},
    {TEXT_READERS, {KEY_TEXT, "text", NULL, "the input is text for the AIM 65's editor"}},
    {IMAGE_READERS,
     {KEY_INPUT_FORMAT, "input-format", IMAGE_FORMAT_CHOICES, "default: told from the content"}},
};

static double option_time(const char *option, const char *value)
{
    double seconds = 0;
    if (!clock_parse(value, &seconds))
        report_usage("%s takes a time such as 90, 1:30 or 1:02:03.5, not '%s'", option, value);
    return seconds;
}

static int option_count(const char *option, const char *value, int minimum, int maximum)
{
    double number = option_decimal(option, value, minimum, maximum);
    if (number != floor(number))
        report_usage("%s takes a whole number, not '%s'", option, value);
    return (int)number;
}

static void take_sound_option(TapeSettings *settings, int key, const char *value)
{
    Voice *voice = &settings->voice;
    switch (key) {
    case KEY_RATE: voice->rate = option_count("--rate", value, 22050, 384000); break;
    case KEY_WAVE: voice->wave = option_choice("--wave", value, WAVE_CHOICES); break;
    case KEY_INVERT: voice->peak = -fabs(voice->peak); break;
    case KEY_LEVEL:
        voice->peak = copysign(pow(10, option_decimal("--level", value, -60, 0) / 20), voice->peak);
        break;
    case KEY_SILENCE: settings->silence = option_decimal("--silence", value, 0, 600); break;
    case KEY_SOUND_FORMAT:
        settings->sound_format = option_choice("--sound-format", value, SOUND_FORMAT_CHOICES);
        break;
    case KEY_TONE: settings->tone = option_choice("--tone", value, TONE_CHOICES); break;
    case KEY_DURATION:
        settings->duration =
            strcmp(value, "endless") == 0 ? INFINITY : option_time("--duration", value);
        break;
    case KEY_TAPET1: settings->tapet1 = option_hex("--tapet1", value, 1, 0xFF); break;
    case KEY_TAPET2: settings->tapet2 = option_hex("--tapet2", value, 1, 0xFF); break;
    case KEY_TAPDEL: settings->tapdel = option_hex("--tapdel", value, 1, 0xFF); break;
    default: settings->leader = option_count("--leader", value, SHORTEST_LEADER, LONGEST_LEADER);
    }
}

static Range option_range(const char *option, const char *value)
{
    Range range;
    if (!range_parse(value, &range))
        report_usage("%s takes a first and a last address, such as 0200-03FF, not '%s'", option,
                     value);
    return range;
}

static void take_serial_option(TapeSettings *settings, int key, const char *value)
{
    Connection *connection = &settings->connection;
    switch (key) {
    case KEY_PORT: connection->port = value; break;
    case KEY_BAUD:
        option_choice("--baud", value, SERIAL_RATE_CHOICES);
        connection->baud = (int)strtol(value, NULL, 10);
        break;
    case KEY_GAP: connection->gap = option_decimal("--gap", value, 0, 1000) / 1000; break;
    case KEY_TIMEOUT: connection->timeout = option_decimal("--timeout", value, 0.1, 600); break;
    case KEY_RANGE: LIST_ADD(settings->ranges, option_range("--range", value)); break;
    case KEY_RUN:
        settings->run =
            strcmp(value, "start") == 0 ? OWN_START : (int)option_hex("--run", value, 0, 0xFFFF);
        break;
    case KEY_TERMINAL: settings->terminal = true; break;
    case KEY_NO_VERIFY: settings->no_verify = true; break;
    case KEY_SKIP_RESERVED: settings->skip_reserved = true; break;
    default: take_sound_option(settings, key, value);
    }
}

static const Description *machine_named(const char *name)
{
    option_choice("--machine", name, MACHINE_NAMES);
    return machine_built_in(name);
}

static void take_option(void *context, int key, const char *value)
{
    TapeSettings *settings = context;
    switch (key) {
    case 'o': settings->output = value; break;
    case 'd': settings->folder = value; break;
    case KEY_BEST_GUESS: settings->guess_folder = value; break;
    case KEY_PLOT: settings->plot = value; break;
    case KEY_JSON: settings->json = true; break;
    case KEY_TEXT: settings->text = true; break;
    case KEY_NAME: LIST_ADD(settings->names, value); break;
    case KEY_ID: LIST_ADD(settings->ids, option_hex("--id", value, 0, 0xFF)); break;
    case KEY_ADDRESS:
        LIST_ADD(settings->addresses, option_hex("--address", value, 0, 0xFFFF));
        break;
    case KEY_ENTRY: LIST_ADD(settings->entries, option_hex("--entry", value, 0, 0xFFFF)); break;
    case KEY_FILL: settings->fill = option_hex("--fill", value, 0, 0xFF); break;
    case KEY_HSBDRY: settings->hsbdry = option_hex("--hsbdry", value, 0, 0xFF); break;
    case KEY_FORMAT:
        settings->format = option_choice("--format", value, TAPE_FORMAT_CHOICES);
        break;
    case KEY_MACHINE: settings->board = machine_named(value); break;
    case KEY_INPUT_FORMAT:
        settings->input_format = option_choice("--input-format", value, IMAGE_FORMAT_CHOICES);
        break;
    case KEY_OUTPUT_FORMAT:
        settings->output_format = option_choice("--output-format", value, IMAGE_FORMAT_CHOICES);
        break;
    case KEY_START: settings->excerpt.start = option_time("--start", value); break;
    case KEY_END: settings->excerpt.end = option_time("--end", value); break;
    default: take_serial_option(settings, key, value);
    }
}

int tape_request_parse(TapeRequest *request, CommandSet command, const CommandLine *line, int argc,
                       char **argv)
{
    Option options[COUNT_OF(OPTIONS)];
    OptionGroup own = {options, 0, take_option};
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (OPTIONS[i].commands & command)
            options[own.count++] = OPTIONS[i].option;
    OptionUse plain[] = {{&own, &request->tape}, {0}};
    OptionUse linking[] = {
        {&system_options, &request->system}, plain[0], {&source_options, &request->assembly}, {0}};
    request->tape = tape_defaults();
    int count = options_parse(line, command & IMAGE_READERS ? linking : plain, argc, argv);
    /* Its options, such as the size of its RAM, matter only to the linker. */
    const char *machine = request->system.machine;
    if (machine)
        request->tape.board =
            machine_named(short_text("%.*s", (int)strcspn(machine, ","), machine).text);
    return count;
}

void tape_request_free(TapeRequest *request)
{
    TapeSettings *settings = &request->tape;
    input_files_free(&settings->programs);
    free(settings->recordings.items);
    free(settings->ids.items);
    free(settings->addresses.items);
    free(settings->entries.items);
    free(settings->names.items);
    free(settings->ranges.items);
    system_options_free(&request->system);
    source_options_free(&request->assembly);
}
