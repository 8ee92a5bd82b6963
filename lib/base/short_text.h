/* A short string that can be returned by value, and lasts to the end of the caller's statement. */
#ifndef LIB_BASE_SHORT_TEXT_H
#define LIB_BASE_SHORT_TEXT_H

typedef struct {
    char text[64];
} ShortText;

#endif
