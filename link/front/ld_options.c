/* The options of ksa-ld, and the checks that need no file to be read. */
#include "link/settings.h"

#include "lib/base/number.h"
#include "lib/base/text.h"
#include "lib/front/options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define OUTPUT_FORMAT_CHOICES IMAGE_FORMAT_CHOICES "|png"

enum { CHOICE_PNG = IMAGE_FORMAT_COUNT };

enum {
    KEY_ADDRESS = OPTION_LONG_ONLY,
    KEY_BOARD,
    KEY_BOARD_FILE,
    KEY_DESCRIBE,
    KEY_DITHER,
    KEY_DUMP,
    KEY_EPROM,
    KEY_FILL,
    KEY_FIT,
    KEY_INPUT_FORMAT,
    KEY_INVERT,
    KEY_LABELS,
    KEY_LIBRARY,
    KEY_LIST_BOARDS,
    KEY_MACHINE,
    KEY_MAP,
    KEY_OUTPUT_FORMAT,
    KEY_PLACE,
    KEY_THRESHOLD,
};

static const Option options[] = {
    {'o', "output", "FILE", "write the image: .ptp, .hex, .s19, .bin, .prg, .dump, .png..."},
    {KEY_OUTPUT_FORMAT, "output-format", OUTPUT_FORMAT_CHOICES, "whatever the extension of -o"},
    {KEY_FILL, "fill", "BYTE", "the value of the gaps in an EPROM, or a format that keeps none"},
    {KEY_EPROM, "eprom", "FILE", "write the whole chip that holds the bytes sent to EPROM"},
    {KEY_MAP, "map", "FILE", "write the memory map, the symbols and the boards' settings"},
    {KEY_LABELS, "labels", "FILE", "write the labels for an emulator"},
    {KEY_MACHINE, "machine", "NAME[,OPTION=VALUE]...",
     "kim1, sym1, aim65, pal1 or pal2; without it, 64K of RAM"},
    {KEY_BOARD, "board", "NAME@ADDRESS[,OPTION=VALUE]...", "add a k1008, videoplus, 8kra or ram"},
    {KEY_BOARD_FILE, "board-file", "FILE", "read descriptions of further machines and boards"},
    {KEY_PLACE, "place", "SECTION[,SECTION]...=REGION|ADDRESS", "send relocatable sections there"},
    {'D', "define", "NAME=VALUE", "define a symbol for programs to import"},
    {'l', NULL, "NAME", "link what is needed from the library NAME.lib"},
    {'L', NULL, "FOLDER", "look there first for libraries"},
    {KEY_ADDRESS, "address", "ADDRESS", "where a binary or bare hex loads; or write FILE@ADDRESS"},
    {KEY_INPUT_FORMAT, "input-format", IMAGE_FORMAT_CHOICES, "of the images, whatever they hold"},
    {KEY_THRESHOLD, "threshold", "PERCENT", "the brightness at which a PNG lights a dot (50)"},
    {KEY_DITHER, "dither", NULL, "show a PNG's greys as scattered dots"},
    {KEY_INVERT, "invert", NULL, "light the dots where a PNG is dark"},
    {KEY_FIT, "fit", FIT_CHOICES, "what to do with a PNG of another size than the screen"},
    {KEY_LIBRARY, "library", NULL, "gather object files into the library that -o names"},
    {KEY_DUMP, "dump", NULL, "print what the inputs hold"},
    {KEY_LIST_BOARDS, "list-boards", NULL, "list the machines and boards, with bases and options"},
    {KEY_DESCRIBE, "describe", "NAME", "print the description of a machine or board"},
};

static const CommandLine command_line = {
    .synopsis = "Usage: ksa-ld [OPTION]... -o OUTPUT INPUT...\n"
                "Places 6502 programs in the memory of a machine and its boards. An input is an\n"
                "object file, a library, a memory image or a PNG picture. Addresses are hex.",
    .options = options,
    .option_count = COUNT_OF(options),
    .examples = "  ksa-ld --machine kim1 --board k1008@4000 --map - -o vmtst.ptp vmtst.o\n"
                "  ksa-ld --machine sym1,ram=4k -o hello.ptp hello.o -lconsole\n"
                "  ksa-ld --board videoplus@4000 --place code=videoplus.eprom --eprom rom.bin a.o\n"
                "  ksa-ld --board k1008@2000 --fit scale --dither -o slide.ptp photo.png\n"
                "  ksa-ld -o both.hex game.ptp font.bin@3000",
};

static void add_definition(LinkSettings *settings, const char *text)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text)
        report_usage("-D takes NAME=VALUE, not '%s'", text);
    uint16_t value = (uint16_t)option_hex("-D", equals + 1, 0, ADDRESS_SPACE - 1);
    LIST_ADD(settings->definitions,
             (Definition){alloc_substring(text, (size_t)(equals - text)), value});
}

static void add_rules(LinkSettings *settings, const char *text)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        report_usage("--place takes SECTION=REGION or SECTION=ADDRESS, not '%s'", text);
    PlaceRule rule = {.region = equals + 1};
    if (number_parse_hex(rule.region, UINT32_MAX, &rule.address))
        rule = (PlaceRule){.address = option_hex("--place", rule.region, 0, ADDRESS_SPACE - 1)};
    for (const char *name = text; name < equals; name += strlen(rule.section) + 1) {
        rule.section = alloc_substring(name, strcspn(name, ",="));
        LIST_ADD(settings->rules, rule);
    }
}

static void set_job(LinkSettings *settings, Action action)
{
    if (settings->action != ACTION_LINK && settings->action != action)
        report_usage("--library, --dump, --list-boards and --describe exclude each other");
    settings->action = action;
}

static void set_once(const char **setting, const char *option, const char *value)
{
    if (*setting && strcmp(*setting, value) != 0)
        report_usage("%s is given twice, as '%s' and '%s'", option, *setting, value);
    *setting = value;
}

static void set_output_format(LinkSettings *settings, const char *value)
{
    int choice = option_choice("--output-format", value, OUTPUT_FORMAT_CHOICES);
    settings->output_is_png = choice == CHOICE_PNG;
    settings->output_format = settings->output_is_png ? IMAGE_UNKNOWN : (ImageFormat)choice;
}

static void handle_option(void *context, int key, const char *value)
{
    LinkSettings *settings = context;
    switch (key) {
    case 'o': set_once(&settings->output, "-o", value); break;
    case KEY_OUTPUT_FORMAT: set_output_format(settings, value); break;
    case KEY_FILL: settings->fill = (int)option_hex("--fill", value, 0, 0xFF); break;
    case KEY_EPROM: set_once(&settings->eprom, "--eprom", value); break;
    case KEY_MAP: set_once(&settings->map, "--map", value); break;
    case KEY_LABELS: set_once(&settings->labels, "--labels", value); break;
    case KEY_MACHINE: set_once(&settings->machine, "--machine", value); break;
    case KEY_BOARD: LIST_ADD(settings->boards, value); break;
    case KEY_BOARD_FILE: LIST_ADD(settings->board_files, value); break;
    case KEY_PLACE: add_rules(settings, value); break;
    case 'D': add_definition(settings, value); break;
    case 'l': LIST_ADD(settings->libraries, value); break;
    case 'L': LIST_ADD(settings->library_folders, value); break;
    case KEY_ADDRESS:
        if (settings->hints.address != NO_ADDRESS)
            report_usage("--address is given twice; write FILE@ADDRESS for each raw binary");
        settings->hints.address = (int32_t)option_hex("--address", value, 0, ADDRESS_SPACE - 1);
        break;
    case KEY_INPUT_FORMAT:
        settings->hints.format = option_choice("--input-format", value, IMAGE_FORMAT_CHOICES);
        break;
    case KEY_THRESHOLD:
        settings->dot_style.threshold = option_decimal("--threshold", value, 0, 100) / 100;
        break;
    case KEY_DITHER: settings->dot_style.dither = true; break;
    case KEY_INVERT: settings->dot_style.invert = true; break;
    case KEY_FIT: settings->dot_style.fit = option_choice("--fit", value, FIT_CHOICES); break;
    case KEY_LIBRARY: set_job(settings, ACTION_LIBRARY); break;
    case KEY_DUMP: set_job(settings, ACTION_DUMP); break;
    case KEY_LIST_BOARDS: set_job(settings, ACTION_LIST_BOARDS); break;
    case KEY_DESCRIBE:
        set_job(settings, ACTION_DESCRIBE);
        settings->described = value;
        break;
    }
}

static void choose_output_format(LinkSettings *settings)
{
    if (settings->output_is_png || settings->output_format != IMAGE_UNKNOWN)
        return;
    settings->output_is_png = text_has_extension(settings->output, ".png");
    if (settings->output_is_png)
        return;
    settings->output_format = image_format_of_output(settings->output);
    if (settings->output_format == IMAGE_UNKNOWN)
        report_usage("cannot tell a format from the name '%s': end it in .ptp, .hex, .s19, .bin, "
                     ".prg or .png, or give --output-format",
                     settings->output);
}

static void check_link(LinkSettings *settings)
{
    if (settings->input_count == 0 && (settings->output || settings->eprom || !settings->map))
        report_usage("no input files");
    if (!settings->output && !settings->eprom && !settings->map && !settings->labels)
        report_usage("no output: name one with -o");
    if (settings->output)
        choose_output_format(settings);
    if (settings->eprom) {
        settings->eprom_format = image_format_of_path(settings->eprom);
        /* Programmers take no hex dump, and a chip's bytes are often called a dump. */
        if (settings->eprom_format == IMAGE_UNKNOWN || settings->eprom_format > IMAGE_PRG)
            settings->eprom_format = IMAGE_BINARY;
    }
    if (settings->fill != NO_FILL && !settings->eprom &&
        (settings->output_format == IMAGE_UNKNOWN ||
         image_format_keeps_gaps(settings->output_format)))
        report_usage("--fill is for a binary, a PRG or an EPROM; this output keeps its gaps");
    const char *outputs[] = {settings->output, settings->eprom, settings->map, settings->labels};
    int piped = 0;
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        piped += outputs[i] && strcmp(outputs[i], "-") == 0;
    if (piped > 1)
        report_usage("only one output can go to standard output");
}

static void check_other_job(const LinkSettings *settings)
{
    bool takes_inputs = settings->action == ACTION_LIBRARY || settings->action == ACTION_DUMP;
    if (takes_inputs && settings->input_count + settings->libraries.count == 0)
        report_usage("no input files");
    if (!takes_inputs && settings->input_count > 0)
        report_usage("--list-boards and --describe take no input files");
    if (settings->action == ACTION_LIBRARY && !settings->output)
        report_usage("no output: name the library with -o");
    if (settings->action != ACTION_LIBRARY && settings->output)
        report_usage(
            "--dump, --list-boards and --describe print to standard output, and take no -o");
    if (settings->eprom || settings->map || settings->labels || settings->rules.count ||
        settings->definitions.count)
        report_usage("--eprom, --map, --labels, --place and -D are only for linking");
}

void settings_parse(LinkSettings *settings, int argc, char **argv)
{
    *settings = (LinkSettings){.command = argv[0],
                               .hints = {IMAGE_UNKNOWN, NO_ADDRESS},
                               .dot_style = {.threshold = 0.5},
                               .output_format = IMAGE_UNKNOWN,
                               .fill = NO_FILL};
    settings->input_count =
        (size_t)options_parse(&command_line, argc, argv, handle_option, settings);
    settings->inputs = argv + 1;
    if (!settings->machine)
        settings->machine = "none";
    if (settings->action == ACTION_LINK)
        check_link(settings);
    else
        check_other_job(settings);
}

void settings_free(LinkSettings *settings)
{
    for (size_t i = 0; i < settings->definitions.count; i++)
        free(settings->definitions.items[i].name);
    for (size_t i = 0; i < settings->rules.count; i++)
        free(settings->rules.items[i].section);
    free(settings->definitions.items);
    free(settings->rules.items);
    free(settings->boards.items);
    free(settings->board_files.items);
    free(settings->libraries.items);
    free(settings->library_folders.items);
}
