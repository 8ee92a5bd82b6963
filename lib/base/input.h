/* Reads input files, and remembers them so that no output replaces one. "-" is standard input. */
#ifndef LIB_BASE_INPUT_H
#define LIB_BASE_INPUT_H

#include "lib/base/buffer.h"
#include "lib/platform/files.h"

/* Returns a stream for the caller to close, or reports the cause and returns NULL. */
FILE *input_open(const char *path);

/* Fills an empty buffer with a whole file of at most `limit` bytes, or reports the cause and
 * returns false with the buffer still empty. */
bool input_read(const char *path, size_t limit, Buffer *content);

/* Appends the rest of a stream, but stops once past the limit. Returns 0 or an errno value. */
int input_read_stream(FILE *stream, size_t expected, size_t limit, Buffer *content);

/* A file that a front has read for one of the tools. It is empty when zeroed. */
typedef struct {
    char *path;
    const char *name;  /* as messages should show it */
    const char *place; /* what followed the path in its operand, such as an address; or NULL */
    Buffer content;
} InputFile;

typedef LIST_OF(InputFile) InputFiles;

/* Reads the operand PATH, or PATH, the mark and a place. A file that really has the mark in its
 * name is taken as it is, and so is any that `is_place` refuses. Either way it must be freed. */
bool input_file_read(InputFile *file, const char *operand, char mark, bool is_place(const char *),
                     size_t limit);
void input_file_free(InputFile *file);

/* The same, with its content left unread. */
InputFile input_file_named(const char *operand, char mark, bool is_place(const char *));

/* Reads one at the end of a list. */
bool input_files_add(InputFiles *files, const char *operand, char mark, bool is_place(const char *),
                     size_t limit);
void input_files_free(InputFiles *files);

/* The path as messages should show it. */
const char *input_name(const char *path);

bool input_was_opened(const FileStatus *file);

#endif
