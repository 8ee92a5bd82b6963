/* A scan's text as plain ASCII words, each with its place on the page. */
#ifndef ASM_LISTING_SCAN_TOKENS_H
#define ASM_LISTING_SCAN_TOKENS_H

#include "lib/base/buffer.h"
#include "lib/base/word.h"

typedef struct {
    Word word;
    uint32_t line;
    int column;
    int cell; /* how many tabs or rules of a table come before it */
} Token;

/* Some that follow one another. */
typedef struct {
    const Token *items;
    int count;
} Tokens;

typedef struct {
    Buffer text;
    LIST_OF(Token) tokens;
    LIST_OF(Tokens) lines; /* those that are not empty */
} Transcript;

/* Fills an empty one. Each line of the text ends in a line feed. */
void transcript_read(Transcript *transcript, const Buffer *text);
void transcript_free(Transcript *transcript);

static inline Tokens tokens_from(Tokens tokens, int first)
{
    return (Tokens){tokens.items + first, tokens.count - first};
}

/* From the first to the last, with what lies between. There must be one. */
Word tokens_text(Tokens tokens);

/* Less the specks and the punctuation round it. It may be empty. */
Word word_core(Word word);

#endif
