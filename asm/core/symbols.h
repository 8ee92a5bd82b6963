/* The symbol table: the statements that give names their values, and their use in expressions. */
#ifndef ASM_CORE_SYMBOLS_H
#define ASM_CORE_SYMBOLS_H

#include "asm/core/context.h"
#include "lib/base/hash_table.h"

#include <string.h>

/* A local scope is a stretch between ordinary labels. */
enum {
    SCOPE_GLOBAL,
    SCOPE_GLOBAL_BLOCKS,
    SCOPE_MACROS,
    SCOPE_DEFINES,
    FIRST_LOCAL_SCOPE,
    FIRST_BLOCK_SCOPE = 1 << 24,
};

/* The whole source is the outermost. */
typedef struct {
    uint32_t scope;
    uint32_t locals; /* the stretch that it has reached */
    int unnamed_counts[2];
    Location location;
} Block;

typedef struct {
    const Symbol *name;
    uint32_t order;
} Use;

typedef struct Symbols {
    Context *context;
    const struct Symbols *earlier; /* those of the pass before, if any */
    LIST_OF(Symbol *) list;        /* in the order of first mention */
    HashTable by_spelling;
    Block block;
    LIST_OF(Block) outer;
    uint32_t block_count, stretch_count;
    LIST_OF(Symbol *) imports;
    LIST_OF(Use) uses;       /* only for a cross reference */
    size_t comparison_count; /* spent on hints */
} Symbols;

/* The scope in which this line would define a name. */
uint32_t symbol_scope(const Symbols *symbols, Word word);

Symbol *symbol_find(const Symbols *symbols, Word word, uint32_t scope);
NEVER_NULL Symbol *symbol_intern(Symbols *symbols, Word word, uint32_t scope);

/* The scanner lets these through, since they are mostly misread letters. */
static inline bool name_is_malformed(Word word)
{
    return is_digit(word.text[0]) || word_has(word, '$');
}

static inline bool name_is_unnamed(Word word)
{
    return word.text[0] == '+' || word.text[0] == '-' ||
           (word.text[0] == ':' && (word.length == 1 || word.text[1] != ':'));
}

/* Whether a pass ended with the names and values of the one before. */
bool symbols_are_settled(const Symbols *symbols);

void symbols_free(Symbols *symbols);

void symbol_predefine(Symbols *symbols, Predefinition predefinition);

const Symbol *symbol_define_label(Symbols *symbols, Span label, Value address);
void symbol_define_equate(Symbols *symbols, Span label, Value value);
void symbol_define_variable(Symbols *symbols, Span label, Value value);

/* RAE's SET, which changes any name that exists. */
void symbol_redefine(Symbols *symbols, Span label, Value value);

/* RAE's parameters are variables, whose names stand on another line. */
void symbol_define_parameter(Symbols *symbols, Word word, Value value);

/* For a name whose line had an error, so that its uses raise no more. */
void symbol_define_as_fault(Symbols *symbols, Word word, Span span);

void symbol_import(Symbols *symbols, Span span, bool is_zero_page);
void symbol_export(Symbols *symbols, Span span);

/* ca65's .GLOBAL. Once the source is read, the second imports those that it never defined. */
void symbol_share(Symbols *symbols, Span span, bool is_zero_page);
void symbols_import_shared(Symbols *symbols);

/* Whether this pass or the one before has used it. */
bool symbol_is_used(const Symbols *symbols, const Symbol *symbol);

Value symbol_use(Symbols *symbols, Span span);
bool symbol_is_defined(const Symbols *symbols, Span span);

#endif
