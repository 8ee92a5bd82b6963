/* Characters that are mistaken for one another in print. The texts returned are for the end of a
 * message, and are empty where nothing fits. */
#ifndef LIB_BASE_LOOKALIKES_H
#define LIB_BASE_LOOKALIKES_H

#include "lib/base/buffer.h"
#include "lib/base/number.h"
#include "lib/base/word.h"

#define NO_HINT ((ShortText){""})

/* What a printed character is often read as (near), and sometimes (far). The counts are of the
 * first characters in those strings. */
typedef struct {
    char printed;
    int sure, taken; /* are read for no other digit; are taken for it wherever hex is due */
    int hinted;      /* of the far ones, are likely enough for a message to name */
    const char *near, *far;
} Lookalikes;

/* The digits come first, and an empty row last. */
extern const Lookalikes lookalikes[];

bool look_alike(char one, char other, bool is_far_enough);

/* The hex digit that a character is or looks like, or -1. */
int ocr_hex_digit(int character);

/* The same, but -1 for a character that is as often misread for another digit. */
int ocr_sure_hex_digit(int character);

/* Of up to seven such digits, or -1. */
int32_t ocr_hex_value(Word word);

/* For two words that differ only in characters that look alike. */
ShortText ocr_hint_between(Word one, Word other);

/* For a word that would be a number, but for such characters. */
ShortText ocr_hint_in_number(Word word);

#endif
