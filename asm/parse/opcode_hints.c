/* The candidates are the dialect's opcodes and keywords, and the macros defined so far. */
#include "asm/parse/scan.h"

#include "lib/base/lookalikes.h"

#include <stdio.h>

enum { LONGEST_OPERATION = 31, MOST_MACROS_OFFERED = 200 };

static char *hint_at(Word word, Word meant)
{
    return alloc_format("; did you mean %.*s?%s", WORD_TEXT(meant),
                        ocr_hint_between(word, meant).text);
}

/* Opcodes are so short that two slips lead from nearly any word to one of them. */
static bool is_one_slip(Word word, Word meant)
{
    int shorter = word.length < meant.length ? word.length : meant.length, head = 0, tail = 0;
    while (head < shorter && upper_case(word.text[head]) == meant.text[head])
        head++;
    while (head + tail < shorter &&
           upper_case(word_end(word)[-1 - tail]) == word_end(meant)[-1 - tail])
        tail++;
    int left = word.length - head - tail, wanted = meant.length - head - tail;
    return (left <= 1 && wanted <= 1) ||
           (left == 2 && wanted == 2 && upper_case(word.text[head]) == meant.text[head + 1] &&
            upper_case(word.text[head + 1]) == meant.text[head]);
}

static Word nearest_macro(const Macros *macros, Suggestion *suggestion)
{
    Word nearest = {0};
    for (size_t i = 0; i < macros->defined.count && i < MOST_MACROS_OFFERED; i++) {
        char candidate[LONGEST_OPERATION + 1];
        Word name = macros->defined.items[i]->name;
        Suggestion trial = {.word = suggestion->word};
        snprintf(candidate, sizeof candidate, "%.*s", WORD_TEXT(name));
        suggestion_consider(&trial, candidate);
        if (trial.best &&
            ((!suggestion->best && !nearest.text) || trial.distance < suggestion->distance)) {
            nearest = name;
            suggestion->distance = trial.distance;
        }
    }
    return nearest;
}

char *opcode_hint(const Macros *macros, Word word)
{
    if (word.length > LONGEST_OPERATION)
        return alloc_string("");
    if (macros->context->cpu == CPU_6502 && !mnemonic_find(word, CPU_6502) &&
        mnemonic_find(word, CPU_65C02))
        return alloc_string("; it is an opcode of the 65C02, which --cpu 65c02 allows");
    if (symbol_find(macros->symbols, word, SCOPE_MACROS))
        return alloc_string("; a macro must be defined before its use");

    char upper[LONGEST_OPERATION + 1] = "";
    for (int i = 0; i < word.length; i++)
        upper[i] = (char)upper_case(word.text[i]);
    Suggestion suggestion = {.word = upper};
    if (word.text[0] != '.')
        dialect_offer_opcodes(macros->context->dialect, macros->context->cpu, &suggestion);
    if (word.text[0] == '.' || macros->context->dialect->id == DIALECT_ADE)
        dialect_offer_keywords(macros->context->dialect, &suggestion);
    Word macro = nearest_macro(macros, &suggestion);
    if (macro.text)
        return hint_at(word, macro);
    if (suggestion.best && word_is(word, suggestion.best))
        return alloc_string("; it stands in the wrong column");
    if (suggestion.best && (word.text[0] == '.' || is_one_slip(word, word_of(suggestion.best))))
        return hint_at(word, word_of(suggestion.best));
    if (dialect_instruction(dialects[DIALECT_ADE], word, CPU_6502).mnemonic)
        return alloc_string("; it is an opcode of Micro-ADE");
    return alloc_string("");
}
