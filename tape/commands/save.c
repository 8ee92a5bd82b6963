/* A file's name starts with the record's number on the tape, which makes it unique on that tape,
 * and never the name of a device. Of an AIM name only letters and digits get into it, so that a
 * tape cannot choose where a file goes. Where another tape has used the name, all of a record's
 * files take the same new one. */
#include "tape/commands/save.h"

#include "lib/base/escape.h"
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "lib/platform/files.h"
#include "lib/platform/paths.h"
#include "tape/content/aim_text.h"
#include "tape/content/content.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

/* One of the files for a record. */
typedef struct {
    char extension[sizeof ".guess.flaws"];
    OutputKind kind;
    Buffer content;
} SavedFile;

typedef LIST_OF(SavedFile) SavedFiles;

static void warn_of_gaps(const char *path, const Image *image, ImageFormat format)
{
    Range first = {0}, second = {0};
    if (image_next_run(image, &first))
        second = first;
    if (!image_format_keeps_gaps(format) && image_next_run(image, &second)) {
        Range gap = {first.start + first.size, second.start - first.start - first.size};
        report_warning("%s has zeros where the tape gave no bytes, first at %s", path,
                       range_label(gap).text);
    }
}

void save_image(FILE *stream, const char *path, const Image *image, ImageFormat format)
{
    warn_of_gaps(path, image, format);
    image_print(image, format, NULL, stream);
}

/* An AIM file that is all lines of BASIC is given as a program, and any other as it is. Returns
 * whether it was a program. */
static bool serialise_text(const Record *record, const Listing *listing, Buffer *content)
{
    bool is_program = listing->lines.count && listing->strays == 0;
    if (is_program)
        content_print(listing, content);
    else
        aim_text_serialise(&record->text, content);
    return is_program;
}

void save_text(FILE *stream, const Record *record)
{
    Buffer content = {0};
    Listing listing = content_find(record);
    if (serialise_text(record, &listing, &content))
        content_check_text(&listing, "the text");
    escape_if_on_terminal(stream, &content);
    listing_free(&listing);
    buffer_free(&content);
}

bool save_wants_listing(const TapeSettings *settings, const RecordList *records)
{
    if (settings->output_format != IMAGE_UNKNOWN ||
        image_format_of_output(settings->output) != IMAGE_UNKNOWN)
        return false;
    bool has_listing = false, has_memory = false;
    for (const Record *record = records->items; record < LIST_END(*records); record++) {
        if (!record_is_sound(record))
            continue;
        Listing listing = content_find(record);
        has_listing |= listing.lines.count > 0 && !(record->is_text && listing.strays);
        has_memory |= !record->is_text;
        listing_free(&listing);
    }
    return has_listing || (has_memory && content_extension(settings->output));
}

/* False if the text is less than the record, and is all that is saved of it. */
static bool check_strays(const char *path, const Record *record, const Listing *listing,
                         bool is_alone)
{
    if (listing->strays == 0)
        return true;
    report_at(is_alone ? SEVERITY_ERROR : SEVERITY_WARNING, NULL, 0, 0,
              "%s is not all of %s, which has %zu more byte%s outside its lines; %s", path,
              record_label(record).text, listing->strays, plural(listing->strays),
              is_alone ? "-d FOLDER in place of -o saves the whole beside the text"
                       : "the file beside it is whole");
    return !is_alone;
}

bool save_listing(FILE *stream, const char *path, const RecordList *records, bool *is_short)
{
    Listing listing = {0};
    const Record *record = content_find_only(records, &listing);
    if (!record)
        return false;
    const Language *language = language_of(listing.kind);
    const char *extension = content_extension(path);
    bool suits = !extension || strcmp(extension, language->extension) == 0;
    if (suits) {
        Buffer content = {0};
        content_print(&listing, &content);
        content_check_text(&listing, path);
        *is_short |= !check_strays(path, record, &listing, true);
        escape_if_on_terminal(stream, &content);
        buffer_free(&content);
    } else {
        report_error("%s is %s; give -o a name that ends in %s", record_label(record).text,
                     language->title, language->extension);
    }
    listing_free(&listing);
    return suits;
}

bool save_prepare_folder(const char *folder)
{
    return folder_make(folder) ||
           report_error("cannot write to the folder %s: %s", folder, strerror(errno));
}

static char *path_stem(const char *folder, const Record *record, int number)
{
    Buffer stem = {0};
    buffer_printf(&stem, "%s%s%02d-", folder, *path_file_name(folder) ? "/" : "", number);
    for (const char *letter = record->name; *letter; letter++)
        buffer_append_byte(&stem, isalnum((unsigned char)*letter) ? *letter : '_');
    if (record->id != NO_ID)
        buffer_printf(&stem, "%02X", (unsigned)record->id);
    else if (!*record->name)
        buffer_printf(&stem, "unknown");
    if (record->segments.count)
        buffer_printf(&stem, "-%04X", (unsigned)record_extent(record).start);
    return (char *)stem.bytes;
}

static Buffer *add_file(SavedFiles *files, OutputKind kind, const char *infix,
                        const char *extension)
{
    SavedFile file = {.kind = kind};
    snprintf(file.extension, sizeof file.extension, "%s%s", infix, extension);
    LIST_ADD(*files, file);
    return &files->items[files->count - 1].content;
}

static void serialise_flaws(const Record *record, const Listing *listing, Buffer *content)
{
    buffer_printf(content, "# %s is damaged: %s\n", record_label(record).text, record->fault);
    for (const Flaw *flaw = record->flaws.items; flaw < LIST_END(record->flaws); flaw++)
        buffer_printf(content, "%s\n", flaw_label(record, flaw).text);
    content_describe_flaws(record, listing, content);
}

static bool holds_other_bytes(const char *path, const Buffer *content)
{
    FileStatus status;
    if (!file_status(path, &status))
        return false;
    bool is_same = status.kind == FILE_IS_REGULAR && status.size == content->size;
    FILE *stream = is_same ? file_open_to_read(path) : NULL;
    if (!stream)
        return true;
    for (size_t i = 0; is_same && i < content->size; i++)
        is_same = fgetc(stream) == content->bytes[i];
    fclose(stream);
    return !is_same;
}

static bool stem_is_taken(const char *stem, const SavedFiles *files)
{
    bool is_taken = false;
    for (const SavedFile *file = files->items; file < LIST_END(*files) && !is_taken; file++) {
        char *path = alloc_format("%s%s", stem, file->extension);
        is_taken = holds_other_bytes(path, &file->content);
        free(path);
    }
    return is_taken;
}

static char *choose_stem(const char *folder, const Record *record, int number,
                         const SavedFiles *files)
{
    char *usual = path_stem(folder, record, number), *stem = alloc_string(usual);
    for (unsigned version = 2; stem_is_taken(stem, files); version++) {
        free(stem);
        stem = alloc_format("%s-v%u", usual, version);
    }
    if (strcmp(stem, usual) != 0)
        report_note("the name %s is taken by a file with other bytes, which is kept", usual);
    free(usual);
    return stem;
}

static bool commit_files(const char *stem, const SavedFiles *files)
{
    bool staged = true;
    for (const SavedFile *file = files->items; file < LIST_END(*files) && staged; file++) {
        char *path = alloc_format("%s%s", stem, file->extension);
        staged = output_stage(path, file->kind, file->content.bytes, file->content.size);
        free(path);
    }
    bool saved = staged && output_commit_all();
    output_discard_all();
    return saved;
}

/* The record's own file comes first, and its listing second. */
static SavedFiles gather_files(const Record *record, const Image *image, ImageFormat format,
                               const Listing *listing)
{
    SavedFiles files = {0};
    const char *infix = record->state == RECORD_DAMAGED ? ".guess" : "";
    /* Bytes that lost their address can only be saved raw, under a name that is no image's. */
    if (record->unplaced.size)
        buffer_append(add_file(&files, KIND_IMAGE, infix, ".raw"), record->unplaced.bytes,
                      record->unplaced.size);
    else if (record->is_text)
        serialise_text(record, listing, add_file(&files, KIND_SOURCE, infix, ".txt"));
    else
        image_serialise(image, format,
                        add_file(&files, KIND_IMAGE, infix, image_format_extension(format)));
    if (listing->lines.count)
        content_print(listing,
                      add_file(&files, KIND_SOURCE, infix, language_of(listing->kind)->extension));
    if (record->state == RECORD_DAMAGED)
        serialise_flaws(record, listing, add_file(&files, KIND_REPORT, "", ".flaws"));
    return files;
}

bool save_record(const char *folder, const Record *record, int number, ImageFormat format,
                 FILE *log)
{
    bool is_guess = record->state == RECORD_DAMAGED;
    Image *image = image_new();
    record_to_image(record, image);
    Listing listing = content_find(record);
    SavedFiles files = gather_files(record, image, format, &listing);
    char *stem = choose_stem(folder, record, number, &files);
    bool saved = commit_files(stem, &files);
    if (saved) {
        char *path = alloc_format("%s%s", stem, files.items[0].extension);
        warn_of_gaps(path, image, format);
        print_line(log, "%s%s",
                   is_guess ? "A best guess, with a .flaws file beside it, is in "
                            : ROW_INDENT "written to ",
                   path);
        free(path);
    }
    if (saved && listing.lines.count) {
        char *path = alloc_format("%s%s", stem, files.items[1].extension);
        print_line(log, "%s%s",
                   is_guess ? "The lines that survive are in " : ROW_INDENT "and as text to ",
                   path);
        if (!is_guess) {
            content_check_text(&listing, path);
            check_strays(path, record, &listing, false);
        }
        free(path);
    }
    for (size_t i = 0; i < files.count; i++)
        buffer_free(&files.items[i].content);
    free(files.items);
    free(stem);
    listing_free(&listing);
    free(image);
    return saved;
}
