/* A block's own names hide those around it, even from the lines before their definition. So a
 * source with blocks is read again, and the reading before says which names each block has. */
#include "asm/core/scopes.h"

#include "asm/source/limits.h"

#include <stdio.h>

/* The names of a block's inner blocks are in the scope after its own. */
enum { NAMES = 0, INNER_BLOCKS = 1 };

_Static_assert(FIRST_LOCAL_SCOPE + 2 * MOST_LINES < FIRST_BLOCK_SCOPE, "scopes must not collide");
_Static_assert(MOST_BLOCKS <= UINT16_MAX, "a block's number is kept as a value");

static const Symbol *find_defined(const Symbols *symbols, Word word, uint32_t scope)
{
    for (; symbols; symbols = symbols->earlier) {
        const Symbol *symbol = symbol_find(symbols, word, scope);
        if (symbol && symbol->kind != SYMBOL_UNDEFINED)
            return symbol;
    }
    return NULL;
}

/* From 0, the outermost. */
static const Block *open_block(const Symbols *symbols, size_t depth)
{
    return depth == symbols->outer.count ? &symbols->block : &symbols->outer.items[depth];
}

/* Of the open blocks, the innermost that has the name, or else the outermost. */
static uint32_t scope_having(const Symbols *symbols, Word word, uint32_t table)
{
    size_t depth = symbols->outer.count;
    while (depth > 0 && !find_defined(symbols, word, open_block(symbols, depth)->scope + table))
        depth--;
    return open_block(symbols, depth)->scope;
}

/* ca65 takes a block that it has met already before a nearer one that is still to come. */
static uint32_t scope_having_block(const Symbols *symbols, Word word)
{
    for (size_t depth = symbols->outer.count + 1;
         !symbols->context->dialect->looks_ahead && depth--;)
        if (symbol_find(symbols, word, open_block(symbols, depth)->scope + INNER_BLOCKS))
            return open_block(symbols, depth)->scope;
    return scope_having(symbols, word, INNER_BLOCKS);
}

static uint32_t scope_of_block(uint32_t number)
{
    return FIRST_BLOCK_SCOPE + 2 * number;
}

/* The length of what stands before a qualifier, or -1. */
static int find_qualifier(Word word, const char *qualifier)
{
    for (int i = qualifier && word.text[0] == '.'; qualifier && i < word.length; i++)
        if (word.text[i] == qualifier[0])
            return i;
    return -1;
}

/* Drops the blocks that lead to the name from `word`, unless one is unknown. Their labels count as
 * used in `users`, if that is not NULL. */
static uint32_t scope_of_use(const Symbols *symbols, Word *word, Symbols *users)
{
    const char *qualifier = symbols->context->dialect->qualifier;
    if (symbol_scope(symbols, *word) != symbols->block.scope)
        return symbol_scope(symbols, *word);
    int length = find_qualifier(*word, qualifier);
    if (length < 0)
        return scope_having(symbols, *word, NAMES);

    Word rest = *word;
    uint32_t scope = scope_having_block(symbols, (Word){rest.text, length});
    for (; length >= 0; length = find_qualifier(rest, qualifier)) {
        const Symbol *block =
            find_defined(symbols, (Word){rest.text, length}, scope + INNER_BLOCKS);
        if (!block && length > 0)
            return SCOPE_GLOBAL;
        if (block && users && symbols->context->dialect->looks_ahead)
            symbol_intern(users, block->word, scope)->use_count++;
        scope = block ? scope_of_block(block->value.number) : SCOPE_GLOBAL;
        length += (int)strlen(qualifier);
        rest = (Word){rest.text + length, rest.length - length};
    }
    *word = rest;
    return scope;
}

/* An unnamed label is filed under its mark and its number. 64tass numbers each kind in each block;
 * ca65 has one kind, and minds no blocks. */
static Symbol *unnamed_label(Symbols *symbols, char mark, int steps_ahead, bool is_definition)
{
    size_t innermost = mark == ':' ? 0 : symbols->outer.count, depth = innermost;
    const Block *block = open_block(symbols, depth);
    char name[16];
    Word word = {name, 0};
    /* A use looks outwards, and stays in its own block if none has the label. */
    for (size_t tries = is_definition ? 1 : innermost + 2; tries-- > 0;) {
        depth = tries > 0 ? tries - 1 : innermost;
        block = open_block(symbols, depth);
        word.length = snprintf(name, sizeof name, "%c%d", mark,
                               block->unnamed_counts[mark == '-'] + steps_ahead);
        if (find_defined(symbols, word, block->scope))
            break;
    }
    Block *own = depth == symbols->outer.count ? &symbols->block : &symbols->outer.items[depth];
    own->unnamed_counts[mark == '-'] += is_definition;
    word.text = arena_string(&symbols->context->arena, name, word.length);
    Symbol *symbol = symbol_intern(symbols, word, block->scope);
    symbol->is_local = true;
    return symbol;
}

Symbol *scope_name_to_define(Symbols *symbols, Word word)
{
    if (name_is_unnamed(word))
        return unnamed_label(symbols, word.text[0], 0, true);
    return symbol_intern(symbols, word, symbol_scope(symbols, word));
}

Symbol *scope_name_to_use(Symbols *symbols, Word word)
{
    if (is_letter(word.text[0]) && symbols->block_count == 0 && !symbols->earlier)
        return symbol_intern(symbols, word, SCOPE_GLOBAL);
    if (name_is_unnamed(word)) {
        int steps = word.length - (word.text[0] == ':');
        return unnamed_label(symbols, word.text[0], word_end(word)[-1] == '+' ? steps - 1 : -steps,
                             false);
    }
    uint32_t scope = scope_of_use(symbols, &word, symbols);
    return symbol_intern(symbols, word, scope);
}

const Symbol *scope_find(const Symbols *symbols, Word word)
{
    uint32_t scope = scope_of_use(symbols, &word, NULL);
    return symbol_find(symbols, word, scope);
}

void scope_open_block(Symbols *symbols, Span name)
{
    Context *context = symbols->context;
    if (symbols->outer.count == DEEPEST_NESTING)
        exceed_limit(context, DEEPEST_NESTING, "nested blocks");
    if (symbols->block_count == MOST_BLOCKS)
        exceed_limit(context, MOST_BLOCKS, "blocks");
    if (name.length > 0) {
        Symbol *symbol =
            symbol_intern(symbols, line_word(context, name), symbols->block.scope + INNER_BLOCKS);
        if (symbol->kind != SYMBOL_UNDEFINED && !context->line.has_failed)
            line_error(context, name, "there is already a block of this name");
        symbol->kind = SYMBOL_MACRO;
        symbol->value.number = (uint16_t)symbols->block_count;
    }
    LIST_ADD(symbols->outer, symbols->block);
    symbols->block = (Block){.scope = scope_of_block(symbols->block_count++),
                             .location = line_location(context, context->line.operation)};
    scope_end_locals(symbols);
    context->wants_another_pass = true;
}

void scope_close_block(Symbols *symbols)
{
    if (symbols->outer.count == 0)
        line_error(symbols->context, symbols->context->line.operation, "no block is open here");
    else
        symbols->block = symbols->outer.items[--symbols->outer.count];
}

void scopes_finish(Symbols *symbols)
{
    for (; symbols->outer.count > 0; scope_close_block(symbols))
        error_at(&symbols->context->messages, symbols->block.location,
                 "this block is never closed");
}
