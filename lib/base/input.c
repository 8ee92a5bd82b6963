#include "lib/base/input.h"

#include "lib/base/report.h"

#include <errno.h>
#include <string.h>

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

bool input_was_opened(const FileStatus *file)
{
    const Run *run = run_current();
    for (size_t i = 0; i < run->inputs.count; i++)
        if (file_is_same(run->inputs.items[i], file->identity))
            return true;
    return false;
}

static void report_unreadable(const char *path, int cause)
{
    report_error("cannot read %s: %s", input_name(path), strerror(cause));
}

static FILE *open_and_remember(const char *path, FileStatus *file)
{
    FILE *stream = strcmp(path, "-") == 0 ? file_open_standard_input() : file_open_to_read(path);
    if (!stream) {
        report_unreadable(path, errno);
        return NULL;
    }
    bool known = stream_status(stream, file);
    if (!known || file->kind == FILE_IS_FOLDER) {
        report_unreadable(path, known ? EISDIR : errno);
        fclose(stream);
        return NULL;
    }
    if (file->kind == FILE_IS_REGULAR && !input_was_opened(file))
        LIST_ADD(run_current()->inputs, file->identity);
    return stream;
}

FILE *input_open(const char *path)
{
    FileStatus file;
    return open_and_remember(path, &file);
}

int input_read_stream(FILE *stream, size_t expected, size_t limit, Buffer *content)
{
    buffer_reserve(content, expected + 1);
    while (content->size <= limit && !feof(stream) && !ferror(stream)) {
        buffer_reserve(content, 1);
        content->size +=
            fread(content->bytes + content->size, 1, content->capacity - content->size - 1, stream);
    }
    content->bytes[content->size] = 0;
    return ferror(stream) ? errno : 0;
}

bool input_read(const char *path, size_t limit, Buffer *content)
{
    FileStatus file;
    FILE *stream = open_and_remember(path, &file);
    if (!stream)
        return false;
    uint64_t expected = file.kind == FILE_IS_REGULAR ? file.size : 0;
    int cause = expected > limit ? 0 : input_read_stream(stream, (size_t)expected, limit, content);
    fclose(stream);
    if (cause)
        report_unreadable(path, cause);
    else if (expected > limit || content->size > limit)
        report_error("%s is larger than the limit of %zu bytes", input_name(path), limit);
    else
        return true;
    buffer_free(content);
    return false;
}

InputFile input_file_named(const char *operand, char mark, bool is_place(const char *))
{
    const char *end = strrchr(operand, mark);
    bool has_place = mark && end && end > operand && is_place(end + 1) && !file_exists(operand);
    char *path = alloc_substring(operand, has_place ? (size_t)(end - operand) : strlen(operand));
    return (InputFile){path, input_name(path), .place = has_place ? end + 1 : NULL};
}

bool input_file_read(InputFile *file, const char *operand, char mark, bool is_place(const char *),
                     size_t limit)
{
    *file = input_file_named(operand, mark, is_place);
    return input_read(file->path, limit, &file->content);
}

void input_file_free(InputFile *file)
{
    free(file->path);
    buffer_free(&file->content);
}

bool input_files_add(InputFiles *files, const char *operand, char mark, bool is_place(const char *),
                     size_t limit)
{
    LIST_ADD(*files, (InputFile){0});
    return input_file_read(LIST_END(*files) - 1, operand, mark, is_place, limit);
}

void input_files_free(InputFiles *files)
{
    for (size_t i = 0; i < files->count; i++)
        input_file_free(&files->items[i]);
    free(files->items);
}
