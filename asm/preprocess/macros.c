/* An expansion is a copy of the body in which parameters are replaced, and local labels get the
 * expansion's number after an @. Arguments are not looked into, so a caller's local label can be
 * passed to a macro that has one of the same name.
 *
 * A label that a body defines is local to each expansion if it starts with @, or in RAE with three
 * dots, or in ca65 if .LOCAL names it. Any other name in the body is the caller's, except in
 * 64tass, where an expansion is a block. */
#include "asm/preprocess/macros.h"

#include "asm/core/scopes.h"
#include "asm/core/undefined.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const Dialect *dialect;
    const Body *body;
    const Word *arguments;
    int argument_count;
    unsigned serial;
    Buffer *text;
} Expansion;

static int position_among(const Dialect *dialect, Word word, const Word *words, int count)
{
    for (int i = 0; i < count; i++)
        if (word_equals(word, words[i]) &&
            (!dialect->keeps_case || memcmp(word.text, words[i].text, word.length) == 0))
            return i;
    return -1;
}

static bool is_operator(char character)
{
    return character && strchr("+-*/%&|^~!<>", character);
}

static bool holds_operator(Word text)
{
    for (int i = 0; i < text.length; i++)
        if (is_operator(text.text[i]))
            return true;
    return false;
}

/* Expressions run from left to right, so >TABLE+1 for >PARAMETER would be the wrong byte. The
 * modern assemblers leave that to the writer. */
static void append_argument(const Expansion *expansion, int index)
{
    Buffer *text = expansion->text;
    Word argument = index < expansion->argument_count ? expansion->arguments[index] : word_of("");
    size_t before = text->size;
    while (before > 0 && is_blank(text->bytes[before - 1]))
        before--;
    bool needs_group = expansion->dialect->syntax != SYNTAX_MODERN && before > 0 &&
                       is_operator(text->bytes[before - 1]) && holds_operator(argument);
    buffer_printf(text, needs_group ? "[%.*s]" : "%.*s", WORD_TEXT(argument));
}

static void append_name(const Expansion *expansion, Word word)
{
    const Body *body = expansion->body;
    const Dialect *dialect = expansion->dialect;
    int parameter = dialect->passes_values || dialect->marks_parameters
                        ? -1
                        : position_among(dialect, word, body->parameters, body->parameter_count);
    if (parameter >= 0) {
        append_argument(expansion, parameter);
        return;
    }
    buffer_append(expansion->text, word.text, word.length);
    if (position_among(dialect, word, body->local_labels, body->local_label_count) >= 0)
        buffer_printf(expansion->text, "@%u", expansion->serial);
}

/* As on Commodore's assembler, one that the call leaves out becomes a fresh label. */
static void append_numbered(const Expansion *expansion, int number)
{
    if (number <= expansion->argument_count && expansion->arguments[number - 1].length > 0)
        buffer_printf(expansion->text, "%.*s", WORD_TEXT(expansion->arguments[number - 1]));
    else
        buffer_printf(expansion->text, "@P%d@%u", number, expansion->serial);
}

/* 64tass's \1 and \NAME, and its @1, which gives the text within an argument's quotes. Returns the
 * length of the reference, or 0 if there is none. */
static int append_marked(const Expansion *expansion, const char *at, bool is_quoted)
{
    const Body *body = expansion->body;
    bool is_numbered = at[1] >= '1' && at[1] <= '9';
    Word name = {at + 1, is_numbered};
    while (!is_numbered && is_name_character(name.text[name.length]))
        name.length++;
    int index = is_numbered ? at[1] - '1'
                            : position_among(expansion->dialect, name, body->parameters,
                                             body->parameter_count);
    if (*at == '@' && is_numbered && index < expansion->argument_count) {
        Word text = expansion->arguments[index];
        int quotes = text.length > 1 && text.text[0] == '"';
        buffer_append(expansion->text, text.text + quotes, text.length - 2 * quotes);
    } else if (*at == '\\' && index >= 0 && !is_quoted) {
        append_argument(expansion, index);
    } else {
        return 0;
    }
    return 1 + name.length;
}

/* Takes in a number's prefix too, so that its digits are not taken for a parameter. */
static int word_length(const Expansion *expansion, const char *text)
{
    int length = 1;
    if (expansion->dialect->passes_values) {
        while (*text == '.' && text[length] >= '.' && text[length] != '=' && text[length] <= '~')
            length++;
        return length;
    }
    if (upper_case(text[0]) == 'X' && text[1] == '\'')
        length = 2;
    else if (!is_name_character(*text) && !strchr("@.$", *text))
        return 1;
    while (is_name_character(text[length]) || text[length] == '@')
        length++;
    return length;
}

/* Where quoted text that starts at `text` ends: after one character if it is never closed. */
static const char *quote_end(const char *text, bool has_escapes)
{
    const char *end = text + 1;
    for (; *end != '\n'; end++) {
        if (*end == *text && (end > text + 1 || end[1] != *text))
            return end + 1;
        end += has_escapes && *text == '"' && *end == '\\' && end[1] != '\n';
    }
    return text + 1 + (text[1] != '\n');
}

/* Returns the start of the next line. */
static const char *expand_line(const Expansion *expansion, const char *at)
{
    const char *quoted_until = at;
    while (*at != '\n' && (*at != ';' || at < quoted_until)) {
        Word word = {at, 1};
        if (at >= quoted_until && (*at == '\'' || *at == '"'))
            quoted_until = quote_end(at, expansion->dialect->has_escapes);
        int marked = expansion->dialect->marks_parameters && (*at == '\\' || *at == '@')
                         ? append_marked(expansion, at, at < quoted_until)
                         : 0;
        if (marked > 0) {
            word.length = marked;
        } else if (expansion->body->has_numbered_parameters && *at == '?' && at[1] >= '1' &&
                   at[1] <= '9') {
            word.length = 2;
            append_numbered(expansion, at[1] - '0');
        } else if (at < quoted_until) {
            buffer_append_byte(expansion->text, *at);
        } else {
            word.length = word_length(expansion, at);
            append_name(expansion, word);
        }
        at = word_end(word);
        if (expansion->text->size > MOST_EXPANDED_BYTES)
            break;
    }
    Word comment = word_to_line_end(at);
    buffer_append(expansion->text, comment.text, comment.length + 1);
    return word_end(comment) + 1;
}

void macro_replace_in_line(const Dialect *dialect, const char *line, const Word *names,
                           const Word *texts, int count, Buffer *result)
{
    Body body = {.parameters = names, .parameter_count = count};
    expand_line(&(Expansion){dialect, &body, texts, count, 0, result}, line);
}

static void expand(Macros *macros, Cursor *cursor, const Body *body, const Word *arguments,
                   int count)
{
    Buffer *text = &macros->scratch;
    Expansion expansion = {macros->context->dialect,  body, arguments, count,
                           ++macros->expansion_count, text};
    text->size = 0;
    for (const char *line = body->text.text; line < word_end(body->text);) {
        line = expand_line(&expansion, line);
        if (macros->expanded_size + text->size > MOST_EXPANDED_BYTES) {
            macros->context->line.location = cursor->frame->from;
            macros->context->line.operation = cursor->frame->from.span;
            exceed_limit(macros->context, MOST_EXPANDED_BYTES,
                         "characters of expanded macros and repeats");
            return;
        }
    }
    macros->expanded_size += text->size;
    if (macros->expansion_count > MOST_EXPANSIONS)
        exceed_limit(macros->context, MOST_EXPANSIONS, "expansions of macros and repeats");
    cursor->next = arena_string(&macros->context->arena, (const char *)text->bytes, text->size);
    cursor->end = cursor->next + text->size;
    cursor->line = body->location.line;
}

static Cursor *push(Macros *macros, FrameKind kind, const Body *body)
{
    const SourceFrame *home = body->location.frame;
    Location from = kind == FRAME_REPEAT ? body->location : (Location){0};
    return reader_push(macros->reader, (SourceFrame){kind, home->source, home->indentation,
                                                     body->name, .from = from});
}

static void expansion_start_macro(Macros *macros, const Body *body, const Word *arguments,
                                  int count)
{
    Cursor *cursor = push(macros, FRAME_MACRO, body);
    if (cursor && macros->context->dialect->marks_parameters)
        scope_open_block(macros->symbols, macros->context->line.label);
    if (cursor)
        expand(macros, cursor, body, arguments, count);
}

static void expansion_start_repeat(Macros *macros, const Body *body, uint32_t count)
{
    Cursor *cursor = push(macros, FRAME_REPEAT, body);
    if (!cursor)
        return;
    cursor->body = body;
    cursor->iteration_count = count;
}

void repeat_expand_next(Macros *macros, Cursor *cursor)
{
    char digits[12];
    snprintf(digits, sizeof digits, "%u", (unsigned)cursor->iteration++);
    Word counter = word_of(digits);
    expand(macros, cursor, cursor->body, &counter, 1);
}

static void open_body(Macros *macros, Directive closer)
{
    macros->closer = closer;
    macros->depth = 0;
    macros->repeat_count = 0;
    macros->body = (Body){
        .text = {reader_cursor(macros->reader)->next, 0},
        .location = line_location(macros->context, macros->context->line.operation),
    };
}

void macro_open(Macros *macros)
{
    open_body(macros, DO_END_MACRO);
    macros->body.has_numbered_parameters = macros->context->dialect->syntax == SYNTAX_MOS;
}

void repeat_open(Macros *macros)
{
    open_body(macros, DO_END_REPEAT);
}

void macro_set_name(Macros *macros, Span span)
{
    Word word = line_word(macros->context, span);
    const Body *known = macro_find(macros, word);
    if (known) {
        line_error(macros->context, span, "macro %.*s is already defined", WORD_TEXT(word));
        note_at(&macros->context->messages, known->location, "the first definition is here");
    } else if (dialect_instruction(macros->context->dialect, word, macros->context->cpu).mnemonic) {
        line_error(macros->context, span, "a macro cannot have the name of an opcode");
    } else {
        macros->body.name = word;
    }
}

void repeat_set_count(Macros *macros, Value count)
{
    if (value_require_count(macros->symbols, count, "the count"))
        macros->repeat_count = count.number;
}

void macro_add_parameter(Macros *macros, Span span)
{
    Word word = line_word(macros->context, span);
    bool is_taken = !macros->context->dialect->passes_values &&
                    !macros->context->dialect->marks_parameters &&
                    (word_is(word, "A") || word_is(word, "X") || word_is(word, "Y"));
    for (int i = 0; i < macros->body.parameter_count && !macros->context->dialect->keeps_case; i++)
        is_taken |= word_equals(word, macros->parameters[i]);
    if (is_taken)
        line_error(macros->context, span, "'%.*s' already names a register or a parameter",
                   WORD_TEXT(word));
    if (macros->body.parameter_count == MOST_PARAMETERS)
        exceed_limit(macros->context, MOST_PARAMETERS, "parameters");
    else
        macros->parameters[macros->body.parameter_count++] = word;
    macros->body.has_numbered_parameters = false;
}

void macro_close(Macros *macros)
{
    const Cursor *cursor = reader_cursor(macros->reader);
    if (cursor->frame->kind == FRAME_FILE || cursor->next != cursor->end)
        line_error(macros->context, macros->context->line.operation,
                   "there is nothing here for %.*s to close",
                   WORD_TEXT(line_word(macros->context, macros->context->line.operation)));
    else if (cursor->frame->kind == FRAME_MACRO && macros->context->dialect->marks_parameters)
        scope_close_block(macros->symbols);
}

static const Word *keep_words(Context *context, const Word *words, int count)
{
    return memcpy(arena_take(&context->arena, count * sizeof *words), words, count * sizeof *words);
}

static void close_body(Macros *macros)
{
    Body *body = arena_take(&macros->context->arena, sizeof *body);
    *body = macros->body;
    body->text.length = (int)(reader_cursor(macros->reader)->next - body->text.text);
    body->parameters = keep_words(macros->context, macros->parameters, body->parameter_count);
    body->local_labels = keep_words(macros->context, macros->local_labels, body->local_label_count);
    macros->closer = DO_NOTHING;
    if (macros->repeat_count > 0) {
        macros->context->line.kind = LINE_CALL;
        expansion_start_repeat(macros, body, macros->repeat_count);
    } else if (body->name.length > 0) {
        if (macros->defined.count == MOST_MACROS)
            exceed_limit(macros->context, MOST_MACROS, "macros");
        Symbol *name = symbol_intern(macros->symbols, body->name, SCOPE_MACROS);
        name->kind = SYMBOL_MACRO;
        name->value.number = (uint16_t)macros->defined.count;
        LIST_ADD(macros->defined, body);
    }
}

static void add_local_label(Macros *macros, Word label)
{
    if (macros->body.local_label_count == MOST_LOCAL_LABELS)
        exceed_limit(macros->context, MOST_LOCAL_LABELS, "local labels in a macro or repeat");
    else
        macros->local_labels[macros->body.local_label_count++] = label;
}

static void note_local_labels(Macros *macros, Directive directive)
{
    const Context *context = macros->context;
    Word label = line_word(context, context->line.label);
    if (context->dialect->syntax != SYNTAX_MODERN && label.length > 0 &&
        label.text[0] == (context->dialect->local_marks ? '@' : '.'))
        add_local_label(macros, label);
    if (directive != DO_LOCAL || macros->depth > 0)
        return;
    for (const char *at = word_end(line_word(context, context->line.operation));;) {
        at += strspn(at, ", \t");
        Word name = {at, (int)strcspn(at, ", \t;\n")};
        if (name.length == 0)
            return;
        add_local_label(macros, name);
        at = word_end(name);
    }
}

void macros_capture_line(Macros *macros, Directive directive)
{
    note_local_labels(macros, directive);
    if (directive == DO_LABELLED_MACRO)
        directive = DO_MACRO;
    if (directive == DO_VALUE_MACRO)
        line_error(macros->context, macros->context->line.operation,
                   "one macro cannot be defined inside another");
    if (directive == (macros->closer == DO_END_MACRO ? DO_MACRO : DO_REPEAT))
        macros->depth++;
    if (directive == macros->closer && macros->depth-- == 0)
        close_body(macros);
}

void macros_leave_frame(Macros *macros)
{
    if (macros->closer == DO_NOTHING)
        return;
    error_at(&macros->context->messages, macros->body.location, "this %s is never closed",
             macros->closer == DO_END_MACRO ? "macro" : "repeat");
    macros->context->is_stopped = true;
}

const Body *macro_find(const Macros *macros, Word word)
{
    const Symbol *name =
        macros->defined.count ? symbol_find(macros->symbols, word, SCOPE_MACROS) : NULL;
    return name ? macros->defined.items[name->value.number] : NULL;
}

void macro_begin_call(Macros *macros)
{
    macros->called =
        macro_find(macros, line_word(macros->context, macros->context->line.operation));
    macros->argument_count = 0;
    macros->context->clues.may_differ = true;
    macros->context->line.kind = LINE_CALL;
}

void macro_pass_text(Macros *macros, Span span)
{
    Word text = line_word(macros->context, span);
    if (text.length > 1 && text.text[0] == '{' && text.text[text.length - 1] == '}')
        text = (Word){text.text + 1, text.length - 2};
    if (macros->argument_count == MOST_PARAMETERS)
        exceed_limit(macros->context, MOST_PARAMETERS, "arguments");
    else
        macros->arguments[macros->argument_count++] = text;
}

void macro_pass_value(Macros *macros, Value value)
{
    if (macros->argument_count < macros->called->parameter_count)
        symbol_define_parameter(macros->symbols, macros->called->parameters[macros->argument_count],
                                value);
    macros->argument_count++;
}

void macro_end_call(Macros *macros)
{
    const Body *body = macros->called;
    const Dialect *dialect = macros->context->dialect;
    bool may_omit =
        dialect->syntax == SYNTAX_MODERN && macros->argument_count < body->parameter_count;
    if (macros->argument_count == body->parameter_count || may_omit ||
        body->has_numbered_parameters || dialect->marks_parameters) {
        expansion_start_macro(macros, body, macros->arguments, macros->argument_count);
        return;
    }
    line_error(macros->context, macros->context->line.operation,
               "macro %.*s takes %d argument%s, not %d", WORD_TEXT(body->name),
               body->parameter_count, plural(body->parameter_count), macros->argument_count);
    note_at(&macros->context->messages, body->location, "it is defined here");
}

void macros_free(Macros *macros)
{
    free(macros->defined.items);
    buffer_free(&macros->scratch);
}
