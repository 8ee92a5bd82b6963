/* Loading, and the search for included files. Period sources name them in capitals, whatever
 * they are called on today's disks, so an exact match anywhere comes first and then any case. */
#include "asm/source/source.h"

#include "lib/base/input.h"
#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/formats/editor_image.h"
#include "lib/platform/paths.h"

#include <string.h>
#include <strings.h>

static Source *add_source(Sources *sources, const char *path, bool is_text)
{
    Source *source = alloc_zeroed(1, sizeof *source);
    *source = (Source){.path = alloc_string(path), .is_text = is_text};
    LIST_ADD(sources->files, source);
    return source;
}

static const Source *take_content(Sources *sources, Source *source, Buffer content)
{
    const char *name = input_name(source->path);
    source->content = content;
    buffer_append(&source->content, "", 0);
    sources->size += content.size;
    if (sources->size > MOST_SOURCE_BYTES) {
        report_error_in(name, 0, "the files together pass the limit of %d MiB",
                        MOST_SOURCE_BYTES >> 20);
        return NULL;
    }
    if (source->is_text)
        editor_image_to_text(&source->content);
    source->is_readable = !source->is_text || text_normalise(&source->content, name);
    return source->is_readable ? source : NULL;
}

/* The other lines are emptied, so that messages keep the file's numbers. */
static const Source *cut(Sources *sources, const Source *whole, LineRange lines)
{
    Buffer content = {0};
    uint32_t count = 0;
    const char *line = (const char *)whole->content.bytes;
    for (; *line && count < lines.last; line = next_line(line)) {
        buffer_append(&content, line, ++count < lines.first ? 0 : word_to_line_end(line).length);
        buffer_append_byte(&content, '\n');
    }
    if (count >= lines.first)
        return take_content(sources, add_source(sources, whole->path, true), content);
    report_error_in(input_name(whole->path), 0, "this file has %u lines, so there is no line %u",
                    (unsigned)count, (unsigned)lines.first);
    buffer_free(&content);
    return NULL;
}

const Source *sources_adopt(Sources *sources, InputFile *file, LineRange lines)
{
    const Source *whole =
        take_content(sources, add_source(sources, file->path, true), file->content);
    file->content = (Buffer){0};
    return whole && lines.first > 0 ? cut(sources, whole, lines) : whole;
}

const Source *sources_load(Sources *sources, const char *path, bool is_text)
{
    for (size_t i = 0; i < sources->files.count; i++) {
        const Source *known = sources->files.items[i];
        if (known->is_text == is_text && strcmp(known->path, path) == 0)
            return known->is_readable ? known : NULL;
    }
    Source *source = add_source(sources, path, is_text);
    Buffer content = {0};
    if (!input_read(path, MOST_SOURCE_BYTES, &content))
        return NULL;
    return take_content(sources, source, content);
}

/* A device or a pipe could keep us waiting for ever. */
static bool is_plain_file(const Buffer *path)
{
    FileStatus status;
    return file_status((const char *)path->bytes, &status) && status.kind == FILE_IS_REGULAR;
}

/* Appends the one entry of the folder `path` that is `part` in some case. */
static SearchResult append_in_any_case(Buffer *path, const char *part, size_t length)
{
    Folder *folder = folder_open(path->size ? (const char *)path->bytes : ".");
    if (!folder)
        return SEARCH_MISSING;
    size_t start = path->size, matches = 0;
    bool is_exact = false;
    for (const char *entry; !is_exact && (entry = folder_next(folder));) {
        if (strlen(entry) != length || strncasecmp(entry, part, length) != 0)
            continue;
        is_exact = memcmp(entry, part, length) == 0;
        path->size = start;
        buffer_append(path, entry, length);
        matches++;
    }
    folder_close(folder);
    return is_exact || matches == 1 ? SEARCH_FOUND : matches ? SEARCH_AMBIGUOUS : SEARCH_MISSING;
}

static SearchResult append_name(Buffer *path, const char *name, bool in_any_case)
{
    SearchResult result = SEARCH_FOUND;
    while (*name && result == SEARCH_FOUND) {
        size_t length = *name == '/' ? 1 : strcspn(name, "/");
        if (in_any_case && *name != '/')
            result = append_in_any_case(path, name, length);
        else
            buffer_append(path, name, length);
        name += length;
    }
    return result == SEARCH_FOUND && !is_plain_file(path) ? SEARCH_MISSING : result;
}

/* Folder 0 is the includer's. */
static void start_path(Buffer *path, const Sources *sources, const Source *includer, size_t folder)
{
    if (folder > 0)
        buffer_printf(path, "%s/", sources->folders.items[folder - 1]);
    else
        buffer_append(path, includer->path, path_folder_length(includer->path));
}

SearchResult sources_search(const Sources *sources, const Source *includer, const char *name,
                            char **path)
{
    Buffer candidate = {0};
    SearchResult result = SEARCH_MISSING;
    for (int in_any_case = 0; in_any_case < 2; in_any_case++)
        for (size_t i = 0; i <= sources->folders.count && result == SEARCH_MISSING; i++) {
            candidate.size = 0;
            buffer_append(&candidate, "./", strcmp(name, "-") == 0 ? 2 : 0);
            if (!path_is_absolute(name))
                start_path(&candidate, sources, includer, i);
            result = append_name(&candidate, name, in_any_case);
        }
    *path = (char *)candidate.bytes;
    return result;
}

void sources_free(Sources *sources)
{
    for (size_t i = 0; i < sources->files.count; i++) {
        free(sources->files.items[i]->path);
        buffer_free(&sources->files.items[i]->content);
        free(sources->files.items[i]);
    }
    free(sources->files.items);
}
