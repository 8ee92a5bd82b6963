/* A name is missing only if a byte, an export or another name needs its value. */
#include "asm/core/undefined.h"

#include "asm/core/expr.h"
#include "lib/base/lookalikes.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_SUGGESTION = 48 };

static const Symbol *nearest_name(Symbols *symbols, Word word)
{
    char wanted[LONGEST_SUGGESTION + 1], candidate[LONGEST_SUGGESTION + 1];
    if (word.length > LONGEST_SUGGESTION || symbols->comparison_count > COMPARISON_BUDGET)
        return NULL;
    symbols->comparison_count += symbols->list.count;
    snprintf(wanted, sizeof wanted, "%.*s", WORD_TEXT(word));
    Suggestion suggestion = {.word = wanted};
    const Symbol *nearest = NULL;
    for (size_t i = 0; i < symbols->list.count; i++) {
        const Symbol *symbol = symbols->list.items[i];
        if (symbol->kind == SYMBOL_UNDEFINED || symbol->kind == SYMBOL_MACRO ||
            symbol->word.length > LONGEST_SUGGESTION)
            continue;
        memcpy(candidate, symbol->word.text, symbol->word.length);
        candidate[symbol->word.length] = '\0';
        int distance = suggestion.distance;
        suggestion_consider(&suggestion, candidate);
        if (suggestion.best && (!nearest || suggestion.distance < distance))
            nearest = symbol;
    }
    return nearest;
}

static char *hint_at_name(Word word, const Symbol *nearest)
{
    if (word_equals(word, nearest->word) && memcmp(word.text, nearest->word.text, word.length) == 0)
        return alloc_string(nearest->is_local
                                ? "; a local label reaches only as far as the next ordinary label"
                                : "; a block's names are its own");
    return alloc_format("; did you mean '%.*s'?%s", WORD_TEXT(nearest->word),
                        ocr_hint_between(word, nearest->word).text);
}

char *undefined_hint(Symbols *symbols, Word word, const Symbol **meant)
{
    if (symbols->context->is_trial)
        return alloc_string("");
    if (word_is(word, "A"))
        return alloc_string("; this instruction has no accumulator mode");
    const Symbol *nearest = nearest_name(symbols, word);
    if (meant)
        *meant = nearest;
    return nearest ? hint_at_name(word, nearest) : alloc_string(ocr_hint_in_number(word).text);
}

static void report_undefined(Symbols *symbols, const Symbol *symbol)
{
    if (name_is_unnamed(symbol->word)) {
        error_at(&symbols->context->messages, symbol->location, "there is no such unnamed label");
        return;
    }
    const Symbol *meant = NULL;
    char *hint = undefined_hint(symbols, symbol->word, &meant);
    /* A label misread into something that is no name has been reported where it stands. */
    if (meant && name_is_malformed(meant->word) && meant->word.length == symbol->word.length) {
        free(hint);
        return;
    }
    char uses[40] = "";
    if (symbol->use_count > 1)
        snprintf(uses, sizeof uses, " (used %u times)", (unsigned)symbol->use_count);
    error_at(&symbols->context->messages, symbol->location, "'%.*s' is not defined%s%s",
             WORD_TEXT(symbol->word), uses, hint);
    if (meant && meant->location.frame)
        note_at(&symbols->context->messages, meant->location, "'%.*s' is defined here%s",
                WORD_TEXT(meant->word), meant->use_count == 0 ? ", and never used" : "");
    free(hint);
}

void undefined_report_all(Symbols *symbols)
{
    for (size_t i = 0; i < symbols->list.count; i++) {
        Symbol *symbol = symbols->list.items[i];
        if (value_is_pending(symbol->value))
            symbol->value = value_resolve(symbols->context, (Value){.term = &symbol->forward},
                                          &symbol->location);
    }
    for (size_t i = 0; i < symbols->list.count; i++) {
        const Symbol *symbol = symbols->list.items[i];
        if (symbol->kind == SYMBOL_UNDEFINED && symbol->is_needed)
            report_undefined(symbols, symbol);
        if (symbol->is_exported && symbol->kind == SYMBOL_IMPORT)
            error_at(&symbols->context->messages, symbol->location,
                     "'%.*s' is both imported and exported", WORD_TEXT(symbol->word));
    }
}

static const Symbol *first_forward_name(Value value)
{
    while (value.term->kind == TERM_OPERATION) {
        const ExprNode *operation = (const ExprNode *)value.term;
        value = value_is_pending(operation->left) ? operation->left : operation->right;
    }
    return (const Symbol *)value.term;
}

bool value_require_defined(Symbols *symbols, Value value, const char *what)
{
    if (value_is_pending(value)) {
        const Symbol *symbol = first_forward_name(value);
        symbols->context->wants_another_pass |= symbols->context->dialect->looks_ahead;
        char *hint = undefined_hint(symbols, symbol->word, NULL);
        line_error(symbols->context, span_in(value),
                   "%s must be known here, but '%.*s' is not yet defined%s", what,
                   WORD_TEXT(symbol->word), hint);
        free(hint);
    }
    symbols->context->line.has_failed |= value_is_fault(value);
    return !value_is_pending(value) && !value_is_fault(value);
}

bool value_require(Symbols *symbols, Value value, const char *what)
{
    if (!value_require_defined(symbols, value, what))
        return false;
    if (value.term)
        line_error(symbols->context, span_in(value),
                   "%s must be known here, but only the linker will know it", what);
    return !value.term;
}

bool value_check_range(Context *context, Value value, const char *what)
{
    if (!value.term && value.upper != 0)
        line_error(context, span_in(value), "%s must be from 0 to 65535, not %ld", what,
                   (long)value_whole(value));
    return value.term || value.upper == 0;
}

bool value_require_count(Symbols *symbols, Value value, const char *what)
{
    return value_require(symbols, value, what) && value_check_range(symbols->context, value, what);
}
