#include "asm/front/request.h"

#include "lib/platform/terminal.h"

#include <string.h>

enum {
    OPTION_CYCLES = OPTION_LONG_ONLY,
    OPTION_SYMBOLS,
    OPTION_CROSS_REFERENCE,
    OPTION_TRUST,
    OPTION_WRITE_SOURCE,
    OPTION_READ_AS,
    OPTION_OUTPUT_FORMAT,
    OPTION_BEST_GUESS,
    OPTION_PATCH,
    OPTION_LINES,
    OPTION_FIND_LISTINGS,
};

#define OUTPUT_FORMAT_CHOICES "object|" IMAGE_FORMAT_CHOICES

static const Option options[] = {
    OPTION_HEADING("Assembling"),
    {'o', "output", "FILE",
     "write the program as .ptp, .hex, .bin and so on, or as an object file for ksa-ld"},
    {'l', "listing", "FILE", "write a listing"},
    {OPTION_CYCLES, "cycles", NULL, "show cycle counts in it"},
    {OPTION_SYMBOLS, "symbols", NULL, "end it with the symbols"},
    {OPTION_CROSS_REFERENCE, "xref", NULL, "end it with the symbols and the lines that use them"},
    {'g', "debug-lines", NULL, "put the lines' addresses in the object file, for ksa-run"},
    {'M', "depend", "FILE", "write the output's dependencies for make"},
    {OPTION_OUTPUT_FORMAT, "output-format", OUTPUT_FORMAT_CHOICES,
     "write this format, whatever the extension of -o"},
    OPTION_HEADING("Rescuing a printed listing"),
    {OPTION_FIND_LISTINGS, "find-listings", NULL, "say which listings a manual holds"},
    {OPTION_BEST_GUESS, "best-guess", "IMAGE",
     "write what can be read from a scan, and a list of the bytes to proofread"},
    {OPTION_PATCH, "patch", "FILE", "take your corrections, as lines of hex"},
    {OPTION_WRITE_SOURCE, "write-source", "FILE", "write the listing as a source"},
    {OPTION_LINES, "lines", "FIRST-LAST",
     "read only these; FILE:FIRST-LAST does so for one file, and picks a PDF's pages"},
    {OPTION_TRUST, "trust", TRUST_CHOICES,
     "where a typed listing's columns disagree, take this one"},
    {OPTION_READ_AS, "read-as", READ_AS_CHOICES,
     "say what the input is (default: told from the content)"},
};

static const CommandLine command_line = {
    "Usage: ksa-as [OPTION]... -o OUT SOURCE\n"
    "       ksa-as [OPTION]... --best-guess IMAGE SCAN...\n"
    "       ksa-as --find-listings MANUAL...\n"
    "Assembles 6502 source in the MTU, MOS, Micro-ADE, RAE, ca65, 64tass or TASM\n"
    "dialect, or a printed listing of it. ksa65-source(5) describes the language.",
    "  ksa-as -o game.ptp game.asm\n"
    "  ksa-as -o vmtst.o vmtst.asm\n"
    "  ksa-as -l game.lst --cycles --xref -D SPEED=3 -o game.o game.asm\n"
    "  ksa-as --write-source clean.asm -o scan.o scan.lst\n"
    "  ksa-as --trust bytes -o scan.o scan.lst\n"
    "  ksa-as --best-guess game.ptp manual.pdf:8-9\n"
    "  ksa-as --best-guess game.ptp --write-source game.asm manual.txt:284-751",
};

static const char *take_number(const char *text, uint32_t *number)
{
    enum { MOST_DIGITS = 9 };
    size_t length = strspn(text, "0123456789");
    *number = length <= MOST_DIGITS && length > 0 ? (uint32_t)strtoul(text, NULL, 10) : 0;
    return text + length;
}

LineRange parse_lines(const char *text)
{
    LineRange found = {0};
    text = take_number(text, &found.first);
    found.last = found.first;
    text = *text == '-' ? take_number(text + 1, &found.last) : text;
    return !*text && found.first <= found.last ? found : (LineRange){0};
}

bool is_page_range(const char *text)
{
    return parse_lines(text).first > 0;
}

bool is_line_range(const char *text)
{
    return is_page_range(text) && strchr(text, '-');
}

static void take_option(void *context, int key, const char *value)
{
    Request *request = context;
    AsmSettings *settings = &request->settings;
    switch (key) {
    case 'o': request->object_path = value; break;
    case 'l': request->listing_path = value; break;
    case 'g': request->marks_lines = true; break;
    case 'M': request->depend_path = value; break;
    case OPTION_WRITE_SOURCE: request->source_path = value; break;
    case OPTION_BEST_GUESS: request->guess_path = value; break;
    case OPTION_PATCH:
        if (request->patch_path)
            report_usage("--patch is given twice; put all the lines in one file");
        request->patch_path = value;
        break;
    case OPTION_FIND_LISTINGS: request->finds_listings = true; break;
    case OPTION_LINES:
        if (!is_line_range(value))
            report_usage("--lines takes FIRST-LAST, such as 284-751, not '%s'", value);
        request->lines = parse_lines(value);
        break;
    case OPTION_CYCLES: request->listing.has_cycles = true; break;
    case OPTION_SYMBOLS: request->listing.has_symbols = true; break;
    case OPTION_CROSS_REFERENCE: request->listing.has_cross_reference = true; break;
    case OPTION_TRUST: settings->trust = 1 + option_choice("--trust", value, TRUST_CHOICES); break;
    case OPTION_OUTPUT_FORMAT:
        request->format = option_choice("--output-format", value, OUTPUT_FORMAT_CHOICES) - 1;
        request->has_format = true;
        break;
    default: settings->read_as = 1 + option_choice("--read-as", value, READ_AS_CHOICES);
    }
}

int request_parse(Request *request, int argc, char **argv)
{
    const OptionGroup own = {options, COUNT_OF(options), take_option};
    OptionUse uses[] = {{&own, request}, {&source_options, &request->settings}, {0}};
    return options_parse(&command_line, uses, argc, argv);
}

void refuse_binary_on_terminal(const char *path, ImageFormat format)
{
    if (path && strcmp(path, "-") == 0 && stream_is_terminal(stdout) &&
        (format == IMAGE_UNKNOWN || !image_format_keeps_gaps(format)))
        report_usage("%s is not for the terminal",
                     format == IMAGE_UNKNOWN ? "an object file" : "a binary");
}
