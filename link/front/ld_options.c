/* The options of ksa-ld, and the checks that need no file to be read. */
#include "link/front/ld.h"

#include "lib/base/number.h"
#include "lib/base/text.h"

#include <string.h>

#define OUTPUT_FORMAT_CHOICES IMAGE_FORMAT_CHOICES "|png"

enum { CHOICE_PNG = IMAGE_FORMAT_COUNT };

enum {
    KEY_DESCRIBE = OPTION_LONG_ONLY,
    KEY_DITHER,
    KEY_DUMP,
    KEY_ENTRY,
    KEY_EPROM,
    KEY_FILL,
    KEY_FIT,
    KEY_INVERT,
    KEY_LABELS,
    KEY_LIBRARY,
    KEY_LIST_BOARDS,
    KEY_LISTING,
    KEY_MAP,
    KEY_OUTPUT_FORMAT,
    KEY_PATCH,
    KEY_PLACE,
    KEY_RANGE,
    KEY_THRESHOLD,
};

static const Option options[] = {
    OPTION_HEADING(MACHINE_HEADING),
    {KEY_LIST_BOARDS, "list-boards", NULL, "list the machines and boards, with bases and options"},
    {KEY_DESCRIBE, "describe", "NAME", "print the description of a machine or board"},
    OPTION_HEADING("What to write"),
    {'o', "output", "FILE",
     "write the program as .ptp, .hex, .s19, .bin, .prg, .dump and so on, or its screen as .png"},
    {KEY_MAP, "map", "FILE", "write the memory map, the symbols and the boards' settings"},
    {KEY_LISTING, "listing", "FILE", "write the final addresses and bytes, to key in from"},
    {KEY_LABELS, "labels", "FILE", "write the labels, for ksa-run or an emulator"},
    {KEY_EPROM, "eprom", "FILE", "write the whole chip that holds the bytes sent to EPROM"},
    {KEY_FILL, "fill", "BYTE", "the value of the gaps in an EPROM, or a format that keeps none"},
    {KEY_OUTPUT_FORMAT, "output-format", OUTPUT_FORMAT_CHOICES,
     "write this format, whatever the extension of -o"},
    OPTION_HEADING("Linking"),
    {'l', NULL, "NAME", "link what is needed from the library NAME.lib"},
    {'L', NULL, "FOLDER", "look there first for libraries"},
    {KEY_ENTRY, "entry", "LABEL|ADDRESS", "where the program starts, whatever the inputs say"},
    {KEY_PLACE, "place", "SECTION[,SECTION]...=REGION|ADDRESS", "send relocatable sections there"},
    {'C', "config", "FILE", "place ca65's segments as this file for ld65 says"},
    {'D', "define", "NAME=VALUE", "define a symbol for programs to import"},
    {KEY_LIBRARY, "library", NULL, "gather object files into the library that -o names"},
    {KEY_DUMP, "dump", NULL, "print what object files and libraries hold"},
    OPTION_HEADING("Changing a finished program"),
    {KEY_PATCH, "patch", "IMAGE", "lay this over the result, and say what it changes"},
    {KEY_RANGE, "range", "FIRST-LAST", "keep only this part of the result"},
    OPTION_HEADING("Pictures for a screen"),
    {KEY_FIT, "fit", FIT_CHOICES, "what to do with a PNG of another size than the screen"},
    {KEY_DITHER, "dither", NULL, "show a PNG's greys as scattered dots"},
    {KEY_INVERT, "invert", NULL, "light the dots where a PNG is dark"},
    {KEY_THRESHOLD, "threshold", "PERCENT", "the brightness at which a PNG lights a dot (50)"},
};

static const CommandLine command_line = {
    .synopsis = "Usage: ksa-ld [OPTION]... -o OUTPUT INPUT...\n"
                "Places 6502 programs in the memory of a machine and its boards. An input is an\n"
                "object file, a library, a memory image or a PNG picture. Addresses are hex.\n"
                "Without --machine there is 64K of RAM.",
    .examples = "  ksa-ld --machine kim1 --board k1008@4000 --map - -o vmtst.ptp vmtst.o\n"
                "  ksa-ld --machine sym1,ram=4k -o hello.ptp hello.o -lconsole\n"
                "  ksa-ld --board videoplus@4000 --place code=videoplus.eprom --eprom rom.bin a.o\n"
                "  ksa-ld --board k1008@2000 --fit scale --dither -o slide.ptp photo.png\n"
                "  ksa-ld -o both.hex game.ptp font.bin@3000\n"
                "  ksa-ld --patch fix.ptp --entry 0200 --listing game.lst -o mended.hex game.ptp\n"
                "  ksa-ld --machine kim1 -C music.cfg -o music.ptp music.o",
};

static void add_definition(LinkRequest *request, const char *text)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text)
        report_usage("-D takes NAME=VALUE, not '%s'", text);
    uint16_t value = (uint16_t)option_hex("-D", equals + 1, 0, ADDRESS_SPACE - 1);
    LIST_ADD(request->link.definitions,
             (Definition){alloc_substring(text, (size_t)(equals - text)), value});
}

static void add_rules(LinkRequest *request, const char *text)
{
    const char *equals = strchr(text, '=');
    if (!equals || equals == text || !equals[1])
        report_usage("--place takes SECTION=REGION or SECTION=ADDRESS, not '%s'", text);
    PlaceRule rule = {.region = equals + 1};
    if (number_parse_hex(rule.region, UINT32_MAX, &rule.address))
        rule = (PlaceRule){.address = option_hex("--place", rule.region, 0, ADDRESS_SPACE - 1)};
    for (const char *name = text; name < equals; name += strlen(rule.section) + 1) {
        rule.section = alloc_substring(name, strcspn(name, ",="));
        LIST_ADD(request->link.rules, rule);
    }
}

static void set_range(LinkRequest *request, const char *text)
{
    if (request->link.range.size > 0)
        report_usage("--range is given twice; cut each part in a run of its own");
    if (!range_parse(text, &request->link.range))
        report_usage("--range takes FIRST-LAST in hex, such as 0200-03FF, not '%s'", text);
}

static void set_action(LinkRequest *request, enum LinkAction action)
{
    if (request->action != ACTION_LINK && request->action != action)
        report_usage("--library, --dump, --list-boards and --describe exclude each other");
    request->action = action;
}

static void set_output_format(LinkRequest *request, const char *value)
{
    int choice = option_choice("--output-format", value, OUTPUT_FORMAT_CHOICES);
    request->output_is_png = choice == CHOICE_PNG;
    request->output_format = request->output_is_png ? IMAGE_UNKNOWN : (ImageFormat)choice;
}

static void handle_option(void *context, int key, const char *value)
{
    LinkRequest *request = context;
    switch (key) {
    case 'o': option_once(&request->output, "-o", value); break;
    case KEY_OUTPUT_FORMAT: set_output_format(request, value); break;
    case KEY_FILL: request->fill = (int)option_hex("--fill", value, 0, 0xFF); break;
    case KEY_EPROM: option_once(&request->eprom, "--eprom", value); break;
    case KEY_MAP: option_once(&request->map, "--map", value); break;
    case KEY_LABELS: option_once(&request->labels, "--labels", value); break;
    case KEY_LISTING: option_once(&request->listing, "--listing", value); break;
    case KEY_PATCH: LIST_ADD(request->patches, value); break;
    case KEY_RANGE: set_range(request, value); break;
    case KEY_ENTRY: option_once(&request->link.entry, "--entry", value); break;
    case KEY_PLACE: add_rules(request, value); break;
    case 'C': option_once(&request->ld65_file, "-C", value); break;
    case 'D': add_definition(request, value); break;
    case 'l': LIST_ADD(request->libraries, value); break;
    case 'L': LIST_ADD(request->link.library_folders, value); break;
    case KEY_THRESHOLD:
        request->link.dot_style.threshold = option_decimal("--threshold", value, 0, 100) / 100;
        break;
    case KEY_DITHER: request->link.dot_style.dither = true; break;
    case KEY_INVERT: request->link.dot_style.invert = true; break;
    case KEY_FIT: request->link.dot_style.fit = option_choice("--fit", value, FIT_CHOICES); break;
    case KEY_LIBRARY: set_action(request, ACTION_LIBRARY); break;
    case KEY_DUMP: set_action(request, ACTION_DUMP); break;
    case KEY_LIST_BOARDS: set_action(request, ACTION_LIST_BOARDS); break;
    case KEY_DESCRIBE:
        set_action(request, ACTION_DESCRIBE);
        request->described = value;
        break;
    }
}

static void choose_output_format(LinkRequest *request)
{
    if (request->output_is_png || request->output_format != IMAGE_UNKNOWN)
        return;
    request->output_is_png = text_has_extension(request->output, ".png");
    if (request->output_is_png)
        return;
    request->output_format = image_format_of_output(request->output);
    if (request->output_format == IMAGE_UNKNOWN)
        report_usage("cannot tell a format from the name '%s': end it in .ptp, .hex, .s19, .bin, "
                     ".prg or .png, or give --output-format",
                     request->output);
}

static void check_link(LinkRequest *request)
{
    if (request->input_count == 0 && (request->output || request->eprom || !request->map))
        report_usage("no input files");
    if (!request->output && !request->eprom && !request->map && !request->labels &&
        !request->listing)
        report_usage("no output: name one with -o");
    if (request->ld65_file && request->link.rules.count)
        report_usage("-C and --place exclude each other: name the section in the file's SEGMENTS");
    if (request->output)
        choose_output_format(request);
    if (request->eprom) {
        request->eprom_format = image_format_of_path(request->eprom);
        /* Programmers take no hex dump, and a chip's bytes are often called a dump. */
        if (request->eprom_format == IMAGE_UNKNOWN || request->eprom_format > IMAGE_PRG)
            request->eprom_format = IMAGE_BINARY;
    }
    if (request->fill != NO_FILL && !request->eprom &&
        (request->output_format == IMAGE_UNKNOWN ||
         image_format_keeps_gaps(request->output_format)))
        report_usage("--fill is for a binary, a PRG or an EPROM; this output keeps its gaps");
    const char *outputs[] = {request->output, request->eprom, request->map, request->labels,
                             request->listing};
    int piped = 0;
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        piped += outputs[i] && strcmp(outputs[i], "-") == 0;
    if (piped > 1)
        report_usage("only one output can go to standard output");
}

static void check_other_action(const LinkRequest *request)
{
    bool takes_inputs = request->action == ACTION_LIBRARY || request->action == ACTION_DUMP;
    if (takes_inputs && request->input_count + request->libraries.count == 0)
        report_usage("no input files");
    if (!takes_inputs && request->input_count > 0)
        report_usage("--list-boards and --describe take no input files");
    if (request->action == ACTION_LIBRARY && !request->output)
        report_usage("no output: name the library with -o");
    if (request->action != ACTION_LIBRARY && request->output)
        report_usage(
            "--dump, --list-boards and --describe print to standard output, and take no -o");
    const LinkSettings *link = &request->link;
    if (request->eprom || request->map || request->labels || request->listing ||
        request->patches.count || request->ld65_file || link->range.size || link->entry ||
        link->rules.count || link->definitions.count)
        report_usage("--eprom, --map, --labels, --listing, --patch, --range, --entry, --place, -C "
                     "and -D are only for linking");
}

void link_request_parse(LinkRequest *request, int argc, char **argv)
{
    *request = (LinkRequest){
        .link = {argv[0], .hints = {IMAGE_UNKNOWN, NO_ADDRESS}, .dot_style = {.threshold = 0.5}},
        .output_format = IMAGE_UNKNOWN,
        .fill = NO_FILL};
    LinkSettings *link = &request->link;
    const OptionGroup own = {options, COUNT_OF(options), handle_option};
    OptionUse uses[] = {
        {&system_options, &request->system}, {&own, request}, {&image_options, &link->hints}, {0}};
    request->input_count = (size_t)options_parse(&command_line, uses, argc, argv);
    request->inputs = argv + 1;
    link->takes_only_objects = request->action == ACTION_LIBRARY;
    link->needs_local_symbols = request->action != ACTION_LINK || request->map || request->labels ||
                                link->entry || request->listing ||
                                request->input_count + request->libraries.count > 1;
    if (request->action == ACTION_LINK)
        check_link(request);
    else
        check_other_action(request);
}

void link_request_free(LinkRequest *request)
{
    for (size_t i = 0; i < request->link.definitions.count; i++)
        free(request->link.definitions.items[i].name);
    for (size_t i = 0; i < request->link.rules.count; i++)
        free(request->link.rules.items[i].section);
    free(request->link.definitions.items);
    free(request->link.rules.items);
    system_options_free(&request->system);
    free(request->libraries.items);
    free(request->patches.items);
    free(request->link.library_folders.items);
}
