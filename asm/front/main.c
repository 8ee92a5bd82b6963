/* ksa-as on a source or a clean listing: the files that it asks for. */
#include "asm/front/request.h"
#include "lib/base/escape.h"
#include "lib/base/output.h"
#include "lib/base/text.h"

/* A range in the operand replaces that of --lines. */
static bool read_operand(const Request *request, const char *operand, ScannedText *text)
{
    bool is_read = input_file_read(&text->file, operand, ':', is_line_range, MOST_SOURCE_BYTES);
    text->lines = text->file.place ? parse_lines(text->file.place) : request->lines;
    if (is_read && document_has_signature(&text->file.content))
        return report_error_in(text->file.name, 0,
                               "this is not text; to read a listing from its picture, give "
                               "--best-guess in place of -o");
    return is_read;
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

int main(int argc, char **argv)
{
    /* Static, so that what it holds is still reachable when wrong usage exits. */
    static Request request;
    front_begin("ksa-as");
    int count = request_parse(&request, argc, argv);
    bool is_done = request.guess_path || request.finds_listings
                       ? work_on_scans(&request, argv + 1, count)
                       : assemble_file(&request, argv + 1, count);
    source_options_free(&request.settings);
    return front_end(is_done);
}
