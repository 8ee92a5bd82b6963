/* Allocation that cannot fail: out of memory, these say so and exit with status 1.
 *
 * The project's rule of ownership: a struct owns what its non-const pointers point to, and its
 * _free function releases that. A const pointer is borrowed. What these give is released with
 * free, which comes with this header. */
#ifndef LIB_BASE_ALLOC_H
#define LIB_BASE_ALLOC_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>

/* To mingw, plain printf means Microsoft's, which lacks %zu. Its own is the one linked. */
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_STYLE gnu_printf
#else
#define PRINTF_STYLE printf
#endif

#ifdef __GNUC__
#define PRINTF_LIKE(string, first) __attribute__((format(PRINTF_STYLE, string, first)))
#define NEVER_NULL __attribute__((returns_nonnull))
#else
#define PRINTF_LIKE(string, first)
#define NEVER_NULL
#endif

/* Runs a statement in which `arguments` are those that follow the parameter `format`. */
#define WITH_ARGUMENTS(...)                                                                        \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        __VA_ARGS__;                                                                               \
        va_end(arguments);                                                                         \
    } while (0)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

NEVER_NULL void *alloc_zeroed(size_t count, size_t item_size);
NEVER_NULL void *alloc_resize(void *block, size_t count, size_t item_size);
NEVER_NULL void *alloc_copy(const void *block, size_t size);
NEVER_NULL char *alloc_string(const char *text);
NEVER_NULL char *alloc_substring(const char *text, size_t length);
NEVER_NULL char *alloc_format(const char *format, ...) PRINTF_LIKE(1, 2);
NEVER_NULL char *alloc_vformat(const char *format, va_list arguments) PRINTF_LIKE(1, 0);

/* A growable array, empty when zeroed. Release it with free(list.items). */
#define LIST_OF(Type)                                                                              \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type cannot be bracketed */          \
        size_t count, capacity;                                                                    \
    }

typedef LIST_OF(const char *) Words;

/* Just past the last item. C forbids adding even 0 to the NULL of an empty list. */
#define LIST_END(list) ((list).count ? (list).items + (list).count : (list).items)

/* Appends an item, which may be a compound literal. `list` is evaluated several times. */
#define LIST_ADD(list, ...)                                                                        \
    do {                                                                                           \
        if ((list).count == (list).capacity) /* NOLINTNEXTLINE(bugprone-sizeof-expression) */      \
            (list).items = alloc_grow((list).items, &(list).capacity, sizeof *(list).items);       \
        (list).items[(list).count] = __VA_ARGS__;                                                  \
        (list).count++;                                                                            \
    } while (0)

/* qsort may not be given the NULL of an empty list. */
#define LIST_SORT(list, compare) /* NOLINTNEXTLINE(bugprone-sizeof-expression) */                  \
    ((list).count ? qsort((list).items, (list).count, sizeof *(list).items, compare) : (void)0)

NEVER_NULL void *alloc_grow(void *items, size_t *capacity, size_t item_size);

#endif
