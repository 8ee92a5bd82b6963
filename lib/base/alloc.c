#include "lib/base/alloc.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *or_exit(void *block)
{
    if (!block) {
        fputs("ksa65: error: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return block;
}

void *alloc_zeroed(size_t count, size_t item_size)
{
    return or_exit(calloc(count ? count : 1, item_size ? item_size : 1));
}

void *alloc_resize(void *block, size_t count, size_t item_size)
{
    if (item_size && count > SIZE_MAX / item_size)
        return or_exit(NULL);
    size_t size = count * item_size;
    return or_exit(realloc(block, size ? size : 1));
}

void *alloc_grow(void *items, size_t *capacity, size_t item_size)
{
    *capacity = *capacity ? *capacity * 2 : 8;
    return alloc_resize(items, *capacity, item_size);
}

void *alloc_copy(const void *block, size_t size)
{
    void *copy = alloc_resize(NULL, size, 1);
    return size ? memcpy(copy, block, size) : copy;
}

char *alloc_string(const char *text)
{
    return alloc_copy(text, strlen(text) + 1);
}

char *alloc_substring(const char *text, size_t length)
{
    char *copy = alloc_resize(NULL, length + 1, 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *alloc_vformat(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = or_exit(length < 0 ? NULL : malloc((size_t)length + 1));
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

char *alloc_format(const char *format, ...)
{
    char *text;
    WITH_ARGUMENTS(text = alloc_vformat(format, arguments));
    return text;
}
