/* ksa-as: the command line, and the files that it asks for. */
#include "asm/front/source_options.h"
#include "lib/base/escape.h"
#include "lib/base/output.h"
#include "lib/base/text.h"
#include "lib/formats/image_file.h"
#include "lib/platform/paths.h"
#include "lib/platform/terminal.h"

#include <stdio.h>
#include <stdlib.h>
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
    {'o', "output", "FILE", "write an image (.ptp, .hex, .bin and so on) or an object file"},
    {OPTION_OUTPUT_FORMAT, "output-format", OUTPUT_FORMAT_CHOICES, "whatever the extension of -o"},
    {'g', "debug-lines", NULL, "put the lines' addresses in the object file, for ksa-run"},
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
    {OPTION_PATCH, "patch", "FILE", "lines of hex that you have checked, to lay over the guess"},
    {OPTION_FIND_LISTINGS, "find-listings", NULL, "say which listings a manual holds"},
    {OPTION_LINES, "lines", "FIRST-LAST", "read only these; FILE:FIRST-LAST does so for one file"},
    {OPTION_READ_AS, "read-as", READ_AS_CHOICES,
     "say what the input is (default: tell it from the content)"},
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

typedef struct {
    AsmSettings settings;
    ListingOptions listing;
    const char *object_path, *listing_path, *depend_path, *source_path, *guess_path, *patch_path;
    ImageFormat format; /* of the output; IMAGE_UNKNOWN for an object file */
    bool has_format, finds_listings, marks_lines;
    LineRange lines;
} Request;

static const char *take_number(const char *text, uint32_t *number)
{
    enum { MOST_DIGITS = 9 };
    size_t length = strspn(text, "0123456789");
    *number = length <= MOST_DIGITS && length > 0 ? (uint32_t)strtoul(text, NULL, 10) : 0;
    return text + length;
}

/* Reads the whole of "FIRST-LAST" or of one number, or gives an empty range. */
static LineRange parse_lines(const char *text)
{
    LineRange found = {0};
    text = take_number(text, &found.first);
    found.last = found.first;
    text = *text == '-' ? take_number(text + 1, &found.last) : text;
    return !*text && found.first <= found.last ? found : (LineRange){0};
}

static bool is_page_range(const char *text)
{
    return parse_lines(text).first > 0;
}

static bool is_line_range(const char *text)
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

/* A range in the operand replaces that of --lines. */
static bool read_operand(const Request *request, const char *operand, ScannedText *text)
{
    bool is_read = input_file_read(&text->file, operand, ':', is_line_range, MOST_SOURCE_BYTES);
    text->lines = text->file.place ? parse_lines(text->file.place) : request->lines;
    return is_read;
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
    if (request->patch_path)
        report_usage("--patch goes with --best-guess; ksa-ld patches other programs");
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

static bool stage_source(const char *path, const Buffer *text)
{
    Output *output = output_open(path, KIND_SOURCE);
    if (output)
        escape_if_on_terminal(output_stream(output), text);
    return output;
}

static bool stage_results(const Request *request, const AsmJob *job)
{
    const char *path = request->object_path;
    FILE *listing = NULL, *depend = NULL;
    if (!output_open_if_named(request->listing_path, KIND_REPORT, &listing) ||
        !output_open_if_named(request->depend_path, KIND_REPORT, &depend))
        return false;
    if (listing)
        asm_write_listing(job, request->listing, listing);
    if (depend)
        asm_write_depends(job, path, depend);
    if (!path)
        return true;
    Buffer object = {0};
    Image *image = image_new();
    if (request->format == IMAGE_UNKNOWN)
        asm_object(job, request->marks_lines, &object);
    bool is_staged = object.size ? output_stage(path, KIND_OBJECT, object.bytes, object.size)
                                 : asm_image(job, path, image) &&
                                       image_write(path, image, request->format, NULL);
    buffer_free(&object);
    free(image);
    return is_staged;
}

/* A listing's source is written even if it has errors, since it is the thing to mend. */
static bool assemble_file(Request *request, char **operands, int count)
{
    if (request->object_path && !request->has_format)
        request->format = image_format_of_path(request->object_path);
    check_request(request, count);
    request->settings.wants_no_addresses =
        request->format != IMAGE_UNKNOWN && image_format_needs_address(request->format);
    request->settings.wants_lines = request->listing_path || request->marks_lines;
    request->settings.wants_uses = request->listing.has_cross_reference;
    ScannedText text;
    AsmJob *job = read_operand(request, operands[0], &text)
                      ? asm_assemble(&request->settings, &text.file, text.lines)
                      : NULL;
    bool is_fit = job && asm_is_fit(job);
    bool is_staged =
        job && (!request->source_path || stage_source(request->source_path, asm_source(job))) &&
        (!is_fit || stage_results(request, job));
    asm_free(job);
    input_file_free(&text.file);
    if (!is_fit)
        output_keep_old_file(request->source_path);
    return is_staged && output_commit_all() && is_fit;
}

/* A file beside the image; or NULL if that goes to no file. */
static char *path_beside(const char *image_path, const char *extension)
{
    if (strcmp(image_path, "-") == 0 || path_names_device(image_path))
        return NULL;
    const char *dot = strrchr(path_file_name(image_path), '.');
    return alloc_format("%.*s%s", (int)(dot ? (size_t)(dot - image_path) : strlen(image_path)),
                        image_path, extension);
}

static bool add_page(void *album, const DocumentPage *page)
{
    return asm_album_add(album, page);
}

/* Each is a text, with any range of lines; or pictures, with any range of pages. */
static bool read_scans(const Request *request, char **operands, int count, Scans *scans)
{
    *scans = (Scans){.album_lines = request->lines, alloc_zeroed(count, sizeof(ScannedText))};
    bool is_read = true;
    for (int i = 0; i < count && is_read; i++) {
        InputFile file = input_file_named(operands[i], ':', is_page_range);
        LineRange range = file.place ? parse_lines(file.place) : (LineRange){0};
        is_read = document_load(&file);
        if (!document_has_signature(&file.content)) {
            scans->texts[scans->text_count++] =
                (ScannedText){file, file.place ? range : request->lines};
            continue;
        }
        scans->album = scans->album ? scans->album : asm_album_new(&request->settings);
        is_read = document_read(&file, range.first, range.last, add_page, scans->album);
        input_file_free(&file);
    }
    return is_read;
}

static void free_scans(Scans *scans)
{
    for (size_t i = 0; i < scans->text_count; i++)
        input_file_free(&scans->texts[i].file);
    free(scans->texts);
    if (scans->album)
        asm_album_free(scans->album);
}

static bool read_patch(const char *path, Image *patch)
{
    Buffer content = {0};
    bool is_read = input_read(path, IMAGE_FILE_LIMIT, &content) &&
                   image_parse(path, &content, (ImageHints){IMAGE_UNKNOWN, NO_ADDRESS}, patch);
    buffer_free(&content);
    return is_read;
}

static bool write_recovery(const Request *request, const Recovery *got, const char *flaws_path,
                           const char *sheet_path)
{
    const char *source_path = request->source_path;
    if (!image_write(request->guess_path, &got->image, request->format, NULL) ||
        (flaws_path && !output_stage(flaws_path, KIND_REPORT, got->flaws.bytes, got->flaws.size)) ||
        (source_path &&
         !output_stage(source_path, KIND_SOURCE, got->source.bytes, got->source.size)))
        return false;
    /* The old files may come of a better scan, or have been mended by hand. */
    const char *paths[] = {request->guess_path, flaws_path, sheet_path, source_path};
    for (size_t i = 0; !got->is_confirmed && i < COUNT_OF(paths); i++)
        output_keep_old_file(paths[i]);
    if (!output_commit_all())
        return false;
    if (got->is_confirmed)
        report_note("%s", got->summary.text);
    else
        report_error("this is only a best guess: %s%s", got->summary.text,
                     sheet_path   ? "; proofread it with its .flaws.html file"
                     : flaws_path ? "; see its .flaws file"
                                  : "");
    return got->is_confirmed;
}

static bool recover(Request *request, char **operands, int count)
{
    if (!request->has_format)
        request->format = image_format_of_output(request->guess_path);
    if (request->format == IMAGE_UNKNOWN)
        report_usage("--best-guess writes an image, such as a .ptp; for another name than that, "
                     "give --output-format");
    refuse_binary_on_terminal(request->guess_path, request->format);
    Recovery *got = alloc_zeroed(1, sizeof *got);
    Image *patch = request->patch_path ? image_new() : NULL;
    Scans scans = {0};
    bool is_done = (!patch || read_patch(request->patch_path, patch)) &&
                   read_scans(request, operands, count, &scans);
    char *flaws_path = path_beside(request->guess_path, ".flaws");
    char *sheet_path = scans.album ? path_beside(request->guess_path, ".flaws.html") : NULL;
    scans.patch = patch;
    scans.tells_all = !flaws_path;
    is_done = is_done && output_open_if_named(sheet_path, KIND_REPORT, &scans.sheet) &&
              asm_recover(&request->settings, &scans, got) &&
              write_recovery(request, got, flaws_path, sheet_path);
    free_scans(&scans);
    buffer_free(&got->source);
    buffer_free(&got->flaws);
    free(got);
    free(patch);
    free(flaws_path);
    free(sheet_path);
    return is_done;
}

static bool work_on_scans(Request *request, char **operands, int count)
{
    const char *option = request->finds_listings ? "--find-listings" : "--best-guess";
    if (count == 0)
        report_usage("%s needs a scan: a PDF, pictures of pages, or their text", option);
    if (request->object_path || request->listing_path || request->depend_path ||
        request->settings.trust != TRUST_NEITHER)
        report_usage("%s does not go with -o, -l, -M or --trust", option);
    if (!request->finds_listings)
        return recover(request, operands, count);
    if (request->guess_path || request->source_path || request->patch_path)
        report_usage("--find-listings writes no files");
    bool is_done = true;
    for (int i = 0; i < count; i++) {
        Scans scans;
        is_done &= read_scans(request, operands + i, 1, &scans) &&
                   asm_find_listings(&request->settings, &scans, stdout);
        free_scans(&scans);
    }
    return is_done;
}

int main(int argc, char **argv)
{
    /* Static, so that what it holds is still reachable when wrong usage exits. */
    static Request request;
    front_begin("ksa-as");
    const OptionGroup own = {options, COUNT_OF(options), take_option};
    OptionUse uses[] = {{&own, &request}, {&source_options, &request.settings}, {0}};
    int count = options_parse(&command_line, uses, argc, argv);
    bool is_done = request.guess_path || request.finds_listings
                       ? work_on_scans(&request, argv + 1, count)
                       : assemble_file(&request, argv + 1, count);
    source_options_free(&request.settings);
    return front_end(is_done);
}
