/* A definition is a macro's parameter that holds for the rest of the source, so the macros' code
 * does the replacing. One that has parameters of its own is left to its assembler. */
#include "asm/preprocess/defines.h"

#include "asm/preprocess/macros.h"

#include <string.h>

/* One definition may use another. */
enum { MOST_ROUNDS = 16 };

/* Up to a comment, and without the blanks around it. */
static Word text_at(const char *at)
{
    Word text = {skip_blanks(at), 0};
    char quote = 0;
    for (at = text.text; *at != '\n' && (quote || *at != ';'); at++) {
        if (*at == '\'' || *at == '"')
            quote = !quote ? *at : quote == *at ? 0 : quote;
        if (!is_blank(*at))
            text.length = (int)(at + 1 - text.text);
    }
    return text;
}

void define_text(Defines *defines)
{
    Context *context = defines->context;
    Word name = {skip_blanks(word_end(line_word(context, context->line.operation))), 0};
    while (is_name_character(name.text[name.length]))
        name.length++;
    Word text = text_at(word_end(name));
    /* ca65 takes a parenthesis for its parameters even after a blank. */
    bool has_parameters =
        text.text[0] == '(' && (text.text == word_end(name) || context->dialect->has_segments);
    if (name.length == 0 || is_digit(name.text[0]) || has_parameters) {
        line_lacks(context, context->line.operation, "this use of", NULL);
        return;
    }
    Symbol *symbol = symbol_intern(defines->symbols, name, SCOPE_DEFINES);
    if (symbol->kind == SYMBOL_MACRO) {
        line_error(context, span_of(context->line.location, name), "'%.*s' is already defined",
                   WORD_TEXT(name));
        return;
    }
    if (defines->names.count == MOST_DEFINES)
        exceed_limit(context, MOST_DEFINES, "names for text");
    symbol->kind = SYMBOL_MACRO;
    LIST_ADD(defines->names, name);
    LIST_ADD(defines->texts, text);
}

/* Returns whether it changed the line. */
static bool replace_once(Defines *defines)
{
    Context *context = defines->context;
    Line *line = &context->line;
    Buffer *text = &defines->scratch;
    text->size = 0;
    macro_replace_in_line(context->dialect, line->location.text, defines->names.items,
                          defines->texts.items, (int)defines->names.count, text);
    if (strncmp((const char *)text->bytes, line->location.text, text->size) == 0)
        return false;
    defines->replaced_size += text->size;
    if (text->size > LONGEST_LINE)
        exceed_limit(context, LONGEST_LINE, "characters in a line");
    if (defines->replaced_size > MOST_EXPANDED_BYTES)
        exceed_limit(context, MOST_EXPANDED_BYTES, "characters of lines with names for text");
    if (context->is_stopped)
        return false;
    line->location.text = arena_string(&context->arena, (const char *)text->bytes, text->size);
    line->statement.length = (uint16_t)(text->size - 1 - line->statement.offset);
    line->label = line->operation = (Span){0};
    line->instruction = (Instruction){0};
    return true;
}

void defines_replace(Defines *defines, Directive directive)
{
    if (directive == DO_DEFINE_TEXT || directive == DO_IF_DEFINED || directive == DO_IF_UNDEFINED)
        return;
    int rounds = 0;
    while (replace_once(defines))
        if (++rounds == MOST_ROUNDS)
            exceed_limit(defines->context, MOST_ROUNDS, "names for text within each other");
}

void defines_free(Defines *defines)
{
    free(defines->names.items);
    free(defines->texts.items);
    buffer_free(&defines->scratch);
}
