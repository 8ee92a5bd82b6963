/* ksa-as: the command line, and the files that it asks for. */
#include "asm/core/to_object.h"
#include "asm/image_output.h"
#include "asm/job.h"
#include "asm/listing/best_guess.h"
#include "asm/listing/write.h"
#include "asm/source/depends.h"
#include "lib/base/escape.h"
#include "lib/base/number.h"
#include "lib/base/output.h"
#include "lib/base/text.h"
#include "lib/front/options.h"
#include "lib/platform/terminal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    OPTION_DIALECT = OPTION_LONG_ONLY,
    OPTION_CPU,
    OPTION_ADE_DATA,
    OPTION_CYCLES,
    OPTION_SYMBOLS,
    OPTION_CROSS_REFERENCE,
    OPTION_TRUST,
    OPTION_WRITE_SOURCE,
    OPTION_READ_AS,
    OPTION_OUTPUT_FORMAT,
    OPTION_BEST_GUESS,
    OPTION_LINES,
    OPTION_FIND_LISTINGS,
};

#define OUTPUT_FORMAT_CHOICES "object|" IMAGE_FORMAT_CHOICES

static const Option options[] = {
    {'o', "output", "FILE", "write an image (.ptp, .hex, .bin and so on) or an object file"},
    {OPTION_OUTPUT_FORMAT, "output-format", OUTPUT_FORMAT_CHOICES, "whatever the extension of -o"},
    {OPTION_DIALECT, "dialect", DIALECT_CHOICES,
     "read this dialect (default: tell it from the content)"},
    {OPTION_CPU, "cpu", CPU_CHOICES, "allow this processor's opcodes (default: 6502)"},
    {'I', "include-dir", "FOLDER", "also look here for included files"},
    {'D', "define", "NAME[=VALUE]", "define a name, as 10, $0A, 0x0A or %1010 (default: 1)"},
    {'W', NULL, "WARNING", "NAME, no-NAME, error=NAME, no-error=NAME, error, all or no-all"},
    {'l', "listing", "FILE", "write a listing"},
    {OPTION_CYCLES, "cycles", NULL, "show cycle counts in it"},
    {OPTION_SYMBOLS, "symbols", NULL, "end it with the symbols"},
    {OPTION_CROSS_REFERENCE, "xref", NULL, "end it with the symbols and the lines that use them"},
    {'M', "depend", "FILE", "write the output's dependencies for make"},
    {OPTION_TRUST, "trust", TRUST_CHOICES, "where a listing's columns disagree, take this one"},
    {OPTION_WRITE_SOURCE, "write-source", "FILE",
     "write out a listing's source column, or the guess's"},
    {OPTION_BEST_GUESS, "best-guess", "IMAGE",
     "write what can be recovered from scans, and its flaws"},
    {OPTION_FIND_LISTINGS, "find-listings", NULL, "say which listings a manual holds"},
    {OPTION_LINES, "lines", "FIRST-LAST", "read only these; FILE:FIRST-LAST does so for one file"},
    {OPTION_READ_AS, "read-as", READ_AS_CHOICES,
     "say what the input is (default: tell it from the content)"},
    {OPTION_ADE_DATA, "ade-data", ADE_DATA_CHOICES,
     "the byte that Micro-ADE's = NAME emits (default: high)"},
};

static const CommandLine command_line = {
    "Usage: ksa-as [OPTION]... -o OUT SOURCE\n"
    "       ksa-as [OPTION]... --best-guess IMAGE SCAN...\n"
    "       ksa-as --find-listings MANUAL...\n"
    "Assembles 6502 source in the MTU, MOS, Micro-ADE, RAE, ca65, 64tass or TASM\n"
    "dialect, or a printed listing of it. ksa65-source(5) describes the language.",
    options,
    COUNT_OF(options),
    "  ksa-as -o game.ptp game.asm\n"
    "  ksa-as -o vmtst.o vmtst.asm\n"
    "  ksa-as -l game.lst --cycles --xref -D SPEED=3 -o game.o game.asm\n"
    "  ksa-as --write-source clean.asm -o scan.o scan.lst\n"
    "  ksa-as --trust bytes -o scan.o scan.lst\n"
    "  ksa-as --best-guess game.ptp --write-source game.asm manual.txt:284-751",
};

typedef struct {
    AsmSettings settings;
    Sources sources;
    ListingOptions listing;
    const char *object_path, *listing_path, *depend_path, *source_path;
    ImageFormat format; /* of the output; IMAGE_UNKNOWN for an object file */
    bool has_format;
    GuessRequest guess;
    bool finds_listings, is_in_doubt;
} Request;

static bool parse_value(const char *text, uint16_t *value)
{
    bool is_negative = *text == '-';
    text += is_negative;
    int prefix = 0, radix = 10;
    if (*text == '$' || *text == '%' || *text == '@') {
        prefix = 1;
        radix = *text == '$' ? 16 : *text == '%' ? 2 : 8;
    } else if (*text && ((*text == '0' && upper_case(text[1]) == 'X') ||
                         (upper_case(*text) == 'X' && text[1] == '\''))) {
        prefix = 2;
        radix = 16;
    }
    uint32_t number = 0;
    for (const char *at = text + prefix; *at; at++) {
        int digit = number_hex_digit(*at);
        number = number * radix + digit;
        if (digit < 0 || digit >= radix || number > UINT16_MAX)
            return false;
    }
    *value = (uint16_t)(is_negative ? -number : number);
    return text[prefix] != '\0';
}

static void add_predefinition(Request *request, const char *text)
{
    Predefinition predefinition = {{text, (int)strcspn(text, "=")}, 1};
    const char *equals = word_end(predefinition.word);
    if (*text < '@' || text + strcspn(text, " \t+-*,'\"#$") < equals)
        report_usage("-D takes NAME or NAME=VALUE, not '%s'", text);
    if (*equals && !parse_value(equals + 1, &predefinition.number))
        report_usage("-D takes a 16-bit value such as 10, $0A, 0x0A or %%1010, not '%s'",
                     equals + 1);
    /* Everywhere else on these tools' command lines, such a number is a hex address. */
    if (*equals && strlen(equals + 1) == 4 && strspn(equals + 1, "0123456789") == 4 &&
        predefinition.number > 9) {
        report_error("-D %s could be hex or decimal; write 0x%s for the address, or 0x%04X for "
                     "the decimal number",
                     text, equals + 1, predefinition.number);
        request->is_in_doubt = true;
    }
    LIST_ADD(request->settings.predefinitions, predefinition);
}

static void take_option(void *context, int key, const char *value)
{
    Request *request = context;
    AsmSettings *settings = &request->settings;
    switch (key) {
    case 'o': request->object_path = value; break;
    case 'l': request->listing_path = value; break;
    case 'M': request->depend_path = value; break;
    case 'I': LIST_ADD(request->sources.folders, value); break;
    case 'D': add_predefinition(request, value); break;
    case 'W': warnings_choose(&settings->warnings, value); break;
    case OPTION_WRITE_SOURCE: request->source_path = value; break;
    case OPTION_BEST_GUESS: request->guess.image_path = value; break;
    case OPTION_FIND_LISTINGS: request->finds_listings = true; break;
    case OPTION_LINES:
        if (!line_range_parse(value, &request->guess.lines))
            report_usage("--lines takes FIRST-LAST, such as 284-751, not '%s'", value);
        break;
    case OPTION_CYCLES: request->listing.has_cycles = true; break;
    case OPTION_SYMBOLS: request->listing.has_symbols = true; break;
    case OPTION_CROSS_REFERENCE: request->listing.has_cross_reference = true; break;
    case OPTION_CPU: settings->cpu = option_choice("--cpu", value, CPU_CHOICES); break;
    case OPTION_TRUST: settings->trust = 1 + option_choice("--trust", value, TRUST_CHOICES); break;
    case OPTION_OUTPUT_FORMAT:
        request->format = option_choice("--output-format", value, OUTPUT_FORMAT_CHOICES) - 1;
        request->has_format = true;
        break;
    case OPTION_DIALECT:
        settings->dialect = dialects[option_choice("--dialect", value, DIALECT_CHOICES)];
        break;
    case OPTION_READ_AS:
        settings->read_as = 1 + option_choice("--read-as", value, READ_AS_CHOICES);
        break;
    default: settings->ade_data = 1 + option_choice("--ade-data", value, ADE_DATA_CHOICES); break;
    }
}

static void refuse_binary_on_terminal(const char *path, ImageFormat format)
{
    if (path && strcmp(path, "-") == 0 && stream_is_terminal(stdout) &&
        (format == IMAGE_UNKNOWN || !image_format_keeps_gaps(format)))
        report_usage("%s is not for the terminal",
                     format == IMAGE_UNKNOWN ? "an object file" : "a binary");
}

static void check_request(const Request *request, int operands)
{
    const ListingOptions *listing = &request->listing;
    if (operands != 1)
        report_usage("%s", operands == 0 ? "no source is named" : "only one source can be named");
    if (!request->object_path && !request->listing_path && !request->source_path)
        report_usage("no output is named: give -o FILE");
    if (request->depend_path && !request->object_path)
        report_usage("-M needs -o, which names the target");
    if ((listing->has_cycles || listing->has_symbols || listing->has_cross_reference) &&
        !request->listing_path)
        report_usage("--cycles, --symbols and --xref need -l FILE");
    if (request->object_path && !request->has_format &&
        (text_has_extension(request->object_path, ".wav") ||
         text_has_extension(request->object_path, ".flac")))
        report_usage("ksa-as writes no sound: give -o a .ptp, and that to ksa-tape encode");
    refuse_binary_on_terminal(request->object_path, request->format);
}

static bool stage_source(const Request *request, const Job *job, const Source *file)
{
    const Buffer *text = job->printed ? &job->source_column : &file->content;
    Output *output = output_open(request->source_path, KIND_SOURCE);
    FILE *stream = output ? output_stream(output) : NULL;
    for (const char *line = (const char *)text->bytes; stream && *line;) {
        Word word = word_to_line_end(line);
        if (stream_is_terminal(stream))
            escape_for_terminal(stream, word.text, word.length);
        else
            fwrite(word.text, 1, word.length, stream);
        fputc('\n', stream);
        line = word_end(word) + 1;
    }
    return output;
}

static bool stage_results(const Request *request, const Assembly *assembly)
{
    Output *listing =
        request->listing_path ? output_open(request->listing_path, KIND_REPORT) : NULL;
    Output *depend = request->depend_path ? output_open(request->depend_path, KIND_REPORT) : NULL;
    if ((request->listing_path && !listing) || (request->depend_path && !depend))
        return false;
    if (listing)
        listing_write(assembly, request->listing, output_stream(listing));
    if (depend)
        depends_write(&request->sources, request->object_path, output_stream(depend));
    if (!request->object_path)
        return true;
    if (request->format != IMAGE_UNKNOWN)
        return image_output_stage(assembly, request->object_path, request->format);
    Buffer object = {0};
    append_object_file(assembly, &object);
    bool is_staged = output_stage(request->object_path, KIND_OBJECT, object.bytes, object.size);
    buffer_free(&object);
    return is_staged;
}

/* A listing's source is written even if it has errors, since it is the thing to mend. */
static bool run_assembly(Request *request, char **operands, int count)
{
    if (request->object_path && !request->has_format)
        request->format = image_format_of_path(request->object_path);
    check_request(request, count);
    request->settings.wants_no_addresses =
        request->format != IMAGE_UNKNOWN && image_format_needs_address(request->format);
    request->settings.wants_lines = request->listing_path;
    request->settings.wants_uses = request->listing.has_cross_reference;
    const Source *file = excerpt_load(&request->sources, operands[0], &request->guess.lines);
    if (!file)
        return false;
    Job job = {0};
    bool is_fit = job_run(&job, &request->settings, &request->sources, file);
    bool is_staged = (!request->source_path || stage_source(request, &job, file)) &&
                     (!is_fit || stage_results(request, job.assembly));
    job_free(&job);
    if (!is_fit && request->source_path)
        output_keep_old_file(request->source_path);
    if (!is_staged)
        output_discard_all();
    return is_staged && output_commit_all() && is_fit;
}

static bool run_on_scans(Request *request, char **operands, int count)
{
    GuessRequest *guess = &request->guess;
    const char *option = request->finds_listings ? "--find-listings" : "--best-guess";
    if (count == 0)
        report_usage("%s needs the text of a scan", option);
    if (request->object_path || request->listing_path || request->depend_path ||
        request->settings.trust != TRUST_NEITHER)
        report_usage("%s does not go with -o, -l, -M or --trust", option);
    guess->settings = &request->settings;
    guess->source_path = request->source_path;
    if (request->finds_listings && (guess->image_path || guess->source_path))
        report_usage("--find-listings writes no files");
    if (request->finds_listings)
        return listings_find(guess, &request->sources, operands, count);
    guess->format =
        request->has_format ? request->format : image_format_of_output(guess->image_path);
    if (guess->format == IMAGE_UNKNOWN)
        report_usage("--best-guess writes an image, such as a .ptp; for another name than that, "
                     "give --output-format");
    refuse_binary_on_terminal(guess->image_path, guess->format);
    return best_guess_run(guess, &request->sources, operands, count);
}

int main(int argc, char **argv)
{
    static Request request;
    report_set_program("ksa-as");
    setvbuf(stderr, NULL, _IOLBF, 0);
    int operands = options_parse(&command_line, argc, argv, take_option, &request);
    bool is_done = !request.is_in_doubt && (request.guess.image_path || request.finds_listings
                                                ? run_on_scans(&request, argv + 1, operands)
                                                : run_assembly(&request, argv + 1, operands));
    sources_free(&request.sources);
    free(request.settings.predefinitions.items);
    return is_done ? STATUS_DONE : STATUS_FAILED;
}
