/* ksa-as on scans: the files that it reads, and those that it writes beside the guess. */
#include "asm/front/request.h"

#include "lib/base/output.h"
#include "lib/platform/paths.h"

#include <string.h>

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

bool work_on_scans(Request *request, char **operands, int count)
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
