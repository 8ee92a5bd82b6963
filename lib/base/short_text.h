/* A short string that can be returned by value, and lasts to the end of the caller's statement. */
#ifndef LIB_BASE_SHORT_TEXT_H
#define LIB_BASE_SHORT_TEXT_H

#include "lib/base/alloc.h"

typedef struct {
    char text[128];
} ShortText;

/* As printf would give it, cut to fit. */
ShortText short_text(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
