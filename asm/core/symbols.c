/* A use takes the value that a name has at that moment. Only an undefined name is referred to as
 * such, which is why variables need no history. */
#include "asm/core/symbols.h"

#include "asm/core/expr.h"
#include "asm/core/scopes.h"
#include "asm/source/limits.h"

#include <string.h>

static const uint64_t is_hashed = UINT64_C(1) << 63; /* names are ASCII */

/* A short global name is its own key, so that finding it touches neither the symbol nor its text.
 */
static uint64_t key_of(const Context *context, Word word, uint32_t scope)
{
    bool is_short = word.length <= (int)sizeof(uint64_t) && scope == SCOPE_GLOBAL;
    uint64_t key = scope, multiplier = is_short ? 256 : HASH_SCATTER;
    for (int i = 0; i < word.length; i++)
        key = key * multiplier +
              (uint8_t)(context->dialect->keeps_case ? word.text[i] : upper_case(word.text[i]));
    return is_short ? key : key | is_hashed;
}

static bool is_spelt(const Context *context, const Symbol *symbol, Word word)
{
    return word_equals(symbol->word, word) &&
           (!context->dialect->keeps_case ||
            memcmp(symbol->word.text, word.text, word.length) == 0);
}

static bool has_local_mark(const Dialect *dialect, Word word)
{
    return !is_letter(word.text[0]) && dialect->local_marks &&
           strchr(dialect->local_marks, word.text[0]);
}

uint32_t symbol_scope(const Symbols *symbols, Word word)
{
    /* A second @ marks a label that an expansion has made unique. */
    if (!has_local_mark(symbols->context->dialect, word) ||
        memchr(word.text + 1, '@', word.length - 1))
        return symbols->block.scope;
    return FIRST_LOCAL_SCOPE + symbols->block.locals;
}

static Symbol *find_by_key(const Symbols *symbols, Word word, uint32_t scope, uint64_t key)
{
    Symbol *symbol;
    for (size_t probe = 0; (symbol = hash_next(&symbols->by_spelling, key, &probe));)
        if (!(key & is_hashed) ||
            (symbol->scope == scope && is_spelt(symbols->context, symbol, word)))
            break;
    return symbol;
}

Symbol *symbol_find(const Symbols *symbols, Word word, uint32_t scope)
{
    return find_by_key(symbols, word, scope, key_of(symbols->context, word, scope));
}

Symbol *symbol_intern(Symbols *symbols, Word word, uint32_t scope)
{
    uint64_t key = key_of(symbols->context, word, scope);
    Symbol *symbol = find_by_key(symbols, word, scope, key);
    if (symbol)
        return symbol;

    if (symbols->list.count == MOST_NAMES)
        exceed_limit(symbols->context, MOST_NAMES, "names");
    symbol = arena_take(&symbols->context->arena, sizeof *symbol);
    symbol->forward = (Term){.kind = TERM_FORWARD, .is_pending = true, .weight = 1};
    symbol->word = word;
    symbol->scope = scope;
    symbol->is_local = word.text[0] == '.' || has_local_mark(symbols->context->dialect, word);
    LIST_ADD(symbols->list, symbol);
    hash_add(&symbols->by_spelling, key, symbol);
    return symbol;
}

static bool are_alike(const Symbol *one, const Symbol *other)
{
    return word_equals(one->word, other->word) && one->scope == other->scope &&
           one->kind == other->kind && !one->use_count == !other->use_count &&
           !one->value.term == !other->value.term &&
           value_whole(one->value) == value_whole(other->value) &&
           one->value.bits == other->value.bits;
}

bool symbols_are_settled(const Symbols *symbols)
{
    bool is_settled = symbols->list.count == symbols->earlier->list.count;
    for (size_t i = 0; i < symbols->list.count && is_settled; i++)
        is_settled = are_alike(symbols->list.items[i], symbols->earlier->list.items[i]);
    return is_settled;
}

void symbols_free(Symbols *symbols)
{
    free(symbols->outer.items);
    free(symbols->list.items);
    hash_free(&symbols->by_spelling);
    free(symbols->imports.items);
    free(symbols->uses.items);
}

static Symbol *name_at(Symbols *symbols, Span span)
{
    return scope_name_to_define(symbols, line_word(symbols->context, span));
}

static Symbol *label_at(Symbols *symbols, Span span)
{
    Symbol *symbol = symbols->context->line.label_symbol = name_at(symbols, span);
    if (name_is_malformed(line_word(symbols->context, span)))
        line_error(symbols->context, span,
                   "'%.*s' cannot be a label, which never holds a $ or starts with a digit",
                   WORD_TEXT(symbol->word));
    return symbol;
}

static void assign(Context *context, Symbol *symbol, SymbolKind kind, Span span, Value value)
{
    symbol->kind = kind;
    symbol->value = value;
    symbol->location = line_location(context, span);
    symbol->basis = kind == SYMBOL_LABEL ? NULL : context->line.first_symbol;
}

static void refuse_again(Context *context, const Symbol *symbol, Span span)
{
    line_error(context, span, "'%.*s' is already %s", WORD_TEXT(symbol->word),
               symbol->kind == SYMBOL_IMPORT ? "imported" : "defined");
    note_at(&context->messages, symbol->location, "%s",
            symbol->location.frame ? "the first definition is here"
                                   : "the first definition is by -D");
}

/* Saying the same thing twice is allowed. */
static void define_once(Context *context, Symbol *symbol, SymbolKind kind, Span span, Value value)
{
    if (symbol->kind == SYMBOL_UNDEFINED) {
        assign(context, symbol, kind, span, value);
        return;
    }
    Value known = value_resolve(context, symbol->value, &symbol->location);
    if (!value_is_fault(known) && !value_is_fault(value) &&
        (known.term != value.term || value_whole(known) != value_whole(value)))
        refuse_again(context, symbol, span);
}

void symbol_predefine(Symbols *symbols, Predefinition predefinition)
{
    Symbol *symbol = symbol_intern(symbols, predefinition.word, SCOPE_GLOBAL);
    symbol->kind = SYMBOL_EQUATE;
    symbol->value = value_constant(predefinition.number, (Span){0});
}

const Symbol *symbol_define_label(Symbols *symbols, Span label, Value address)
{
    Symbol *symbol = label_at(symbols, label);
    const Context *context = symbols->context;
    if (context->dialect->syntax == SYNTAX_MODERN
            ? !symbol->is_local
            : symbol->scope == SCOPE_GLOBAL && !context->line.location.frame->is_generated)
        scope_end_locals(symbols);
    define_once(symbols->context, symbol, SYMBOL_LABEL, label, address);
    return symbol;
}

static Symbol *name_to_set(Symbols *symbols, Span label)
{
    Symbol *symbol = label_at(symbols, label);
    if (symbols->context->dialect->ends_locals_at_equates && !symbol->is_local)
        scope_end_locals(symbols);
    return symbol;
}

void symbol_define_equate(Symbols *symbols, Span label, Value value)
{
    symbols->context->line.shown = value;
    symbols->context->line.kind = LINE_EQUATE;
    define_once(symbols->context, name_to_set(symbols, label), SYMBOL_EQUATE, label, value);
}

static void vary(Context *context, Symbol *symbol, Span span, Value value)
{
    if (symbol->kind == SYMBOL_UNDEFINED || symbol->kind == SYMBOL_VARIABLE)
        assign(context, symbol, SYMBOL_VARIABLE, span, value);
    else
        refuse_again(context, symbol, span);
}

void symbol_define_variable(Symbols *symbols, Span label, Value value)
{
    Symbol *symbol = name_to_set(symbols, label);
    symbols->context->line.shown = value;
    symbols->context->line.kind = LINE_EQUATE;
    if (symbol->kind == SYMBOL_UNDEFINED && symbol->use_count > 0)
        error_at(&symbols->context->messages, symbol->location,
                 "'%.*s' is used before its first .SET", WORD_TEXT(symbol->word));
    vary(symbols->context, symbol, label, value);
}

void symbol_redefine(Symbols *symbols, Span label, Value value)
{
    Symbol *symbol = name_at(symbols, label);
    if (symbol->kind == SYMBOL_UNDEFINED)
        line_error(symbols->context, label, "SET changes a name, but '%.*s' is not yet defined",
                   WORD_TEXT(symbol->word));
    assign(symbols->context, symbol, SYMBOL_VARIABLE, label, value);
}

void symbol_define_parameter(Symbols *symbols, Word word, Value value)
{
    Symbol *symbol = symbol_intern(symbols, word, SCOPE_GLOBAL);
    /* A program may declare its parameters with .DE. */
    if (symbol->kind == SYMBOL_EQUATE)
        symbol->kind = SYMBOL_VARIABLE;
    vary(symbols->context, symbol, span_in(value), value);
}

void symbol_define_as_fault(Symbols *symbols, Word word, Span span)
{
    Symbol *symbol = symbol_intern(symbols, word, symbol_scope(symbols, word));
    if (symbol->kind == SYMBOL_UNDEFINED)
        assign(symbols->context, symbol, SYMBOL_EQUATE, span, value_fault(span));
}

static Symbol *linkable_name_at(Symbols *symbols, Span span)
{
    Symbol *symbol = name_at(symbols, span);
    if (symbol->is_local)
        line_error(symbols->context, span, "a local label cannot be imported or exported");
    return symbol;
}

static Value add_import(Symbols *symbols, Symbol *symbol, bool is_zero_page)
{
    if (symbols->imports.count == MOST_IMPORTS)
        exceed_limit(symbols->context, MOST_IMPORTS, "imports");
    Term *term = arena_take(&symbols->context->arena, sizeof *term);
    *term = (Term){TERM_IMPORT, false, is_zero_page, 1, (uint16_t)symbols->imports.count};
    LIST_ADD(symbols->imports, symbol);
    return value_of_term(term, symbol->location.span);
}

void symbol_import(Symbols *symbols, Span span, bool is_zero_page)
{
    Symbol *symbol = linkable_name_at(symbols, span);
    if (symbol->kind == SYMBOL_IMPORT && symbol->value.term->is_zero_page == is_zero_page)
        return;
    if (symbol->kind != SYMBOL_UNDEFINED) {
        refuse_again(symbols->context, symbol, span);
        return;
    }
    assign(symbols->context, symbol, SYMBOL_IMPORT, span,
           add_import(symbols, symbol, is_zero_page));
}

void symbol_share(Symbols *symbols, Span span, bool is_zero_page)
{
    Symbol *symbol = linkable_name_at(symbols, span);
    symbol->is_global = true;
    symbol->forward.is_zero_page = is_zero_page;
}

void symbols_import_shared(Symbols *symbols)
{
    for (size_t i = 0; i < symbols->list.count; i++) {
        Symbol *symbol = symbols->list.items[i];
        if (!symbol->is_global)
            continue;
        if (symbol->kind == SYMBOL_UNDEFINED && symbol->use_count > 0) {
            symbol->kind = SYMBOL_IMPORT;
            symbol->value = add_import(symbols, symbol, symbol->forward.is_zero_page);
        }
        symbol->is_exported |= symbol->kind == SYMBOL_LABEL || symbol->kind == SYMBOL_EQUATE;
    }
}

static void count_use(Symbols *symbols, Symbol *symbol, Span span)
{
    if (symbol->use_count++ == 0 && symbol->kind == SYMBOL_UNDEFINED)
        symbol->location = line_location(symbols->context, span);
    symbol->is_used_in_full |= !line_is_branch(symbols->context);
    if (!symbols->context->settings->wants_uses)
        return;
    if (symbols->uses.count == MOST_USES)
        exceed_limit(symbols->context, MOST_USES, "entries in a cross reference");
    LIST_ADD(symbols->uses, (Use){symbol, symbols->context->line.location.order});
}

void symbol_export(Symbols *symbols, Span span)
{
    Symbol *symbol = linkable_name_at(symbols, span);
    count_use(symbols, symbol, span);
    symbol->is_exported = symbol->is_needed = !symbol->is_local;
}

static const Symbol *as_it_was(const Symbols *symbols, const Symbol *symbol)
{
    return symbols->earlier ? symbol_find(symbols->earlier, symbol->word, symbol->scope) : NULL;
}

bool symbol_is_used(const Symbols *symbols, const Symbol *symbol)
{
    const Symbol *earlier = as_it_was(symbols, symbol);
    return symbol->use_count > 0 || (earlier && earlier->use_count > 0);
}

/* Of a name that is not defined yet. */
static Value forecast(const Symbols *symbols, const Symbol *symbol, Span span)
{
    const Symbol *earlier =
        symbols->context->dialect->looks_ahead ? as_it_was(symbols, symbol) : NULL;
    if (earlier && earlier->kind != SYMBOL_UNDEFINED && !earlier->value.term)
        return value_spanning(earlier->value, span, span);
    return value_of_term(&symbol->forward, span);
}

/* Within a block, ca65 knows only the size of a name from outside it. */
static bool is_only_known_to_be_wide(const Symbols *symbols, const Symbol *symbol, Span span)
{
    const Context *context = symbols->context;
    return symbols->outer.count > 0 && context->dialect->sizes_by_terms &&
           context->line.instruction.mnemonic && symbol->kind != SYMBOL_VARIABLE &&
           symbol->scope != symbols->block.scope && symbol->word.length == span.length &&
           !symbol->is_local && !value_fits_zero_page(symbol->value);
}

Value symbol_use(Symbols *symbols, Span span)
{
    Symbol *symbol = scope_name_to_use(symbols, line_word(symbols->context, span));
    count_use(symbols, symbol, span);
    if (!symbols->context->line.first_symbol)
        symbols->context->line.first_symbol = symbol;
    if (symbol->kind == SYMBOL_UNDEFINED)
        return forecast(symbols, symbol, span);
    if (value_is_pending(symbol->value))
        symbol->value = value_resolve(symbols->context, symbol->value, &symbol->location);
    if (is_only_known_to_be_wide(symbols, symbol, span))
        return value_of_term(&symbol->forward, span);
    return value_spanning(symbol->value, span, span);
}

bool symbol_is_defined(const Symbols *symbols, Span span)
{
    Word word = line_word(symbols->context, span);
    if (symbol_find(symbols, word, SCOPE_DEFINES))
        return true;
    const Symbol *symbol = scope_find(symbols, word);
    return symbol && symbol->kind != SYMBOL_UNDEFINED &&
           !(symbol->kind == SYMBOL_IMPORT && symbols->context->dialect->has_segments);
}
