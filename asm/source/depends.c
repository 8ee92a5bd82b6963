/* Each included file also gets an empty rule, so that make carries on when one is deleted. */
#include "asm/source/source.h"

#include "lib/base/escape.h"

#include <stdio.h>
#include <string.h>

static void put_path(const char *path, FILE *stream)
{
    Buffer quoted = {0};
    for (; *path; path++) {
        if (strchr(" \t#:$", *path))
            buffer_append_byte(&quoted, *path == '$' ? '$' : '\\');
        buffer_append_byte(&quoted, *path);
    }
    escape_for_terminal(stream, (const char *)quoted.bytes, quoted.size);
    buffer_free(&quoted);
}

void depends_write(const Sources *sources, const char *target, FILE *stream)
{
    put_path(target, stream);
    fputc(':', stream);
    for (size_t i = 0; i < sources->files.count; i++) {
        if (strcmp(sources->files.items[i]->path, "-") == 0)
            continue;
        fputc(' ', stream);
        put_path(sources->files.items[i]->path, stream);
    }
    fputc('\n', stream);
    for (size_t i = 1; i < sources->files.count; i++) {
        put_path(sources->files.items[i]->path, stream);
        fputs(":\n", stream);
    }
}
