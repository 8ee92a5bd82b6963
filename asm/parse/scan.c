/* Joins the scanner to the parser, and keeps what C they need out of their files. */
#include "asm/parse/scan.h"

#include "asm/parse/fields.h"
#include "asm/parse/grammar.h"

#include <string.h>

Scan *scan_new(Assembly *assembly, const Macros *macros)
{
    Scan *scan = alloc_zeroed(1, sizeof *scan);
    *scan = (Scan){&assembly->context, &assembly->symbols, &assembly->sections, .macros = macros};
    scan->copy = alloc_zeroed(SCAN_COPY_SIZE, 1);
    scan->flex = flex_new(scan);
    return scan;
}

void scan_free(Scan *scan)
{
    flex_free(scan->flex);
    free(scan->copy);
    free(scan);
}

void scan_start_line(Scan *scan)
{
    Line *line = &scan->context->line;
    Word statement = line_word(scan->context, line->statement);
    scan->offset = line->statement.offset;
    scan->first_counter = (uint16_t)scan->sections->counter;
    scan->token = (Span){0};
    scan->last = scan->operation = scan->bracket_depth = 0;
    scan->style = OPERAND_NONE;
    scan->is_immediate = false;
    memcpy(scan->copy, statement.text, statement.length);
    memset(scan->copy + statement.length, '\n', 2);
    line->label = line->operation = (Span){0};
    flex_start_line(scan->flex);
}

int scan_token(YYSTYPE *value, Scan *scan)
{
    scan->previous = scan->last;
    scan->previous_token = scan->token;
    /* A quarter of all tokens are these, and every start condition agrees on them. */
    const char *text = scan->context->line.location.text + scan->offset, *next = skip_blanks(text);
    if (*next == '\n' || (*next == ';' && next > text))
        return scan->last = T_LINE_END;
    return scan->last = flex_token(value, scan->flex);
}

Directive scan_for_directive(Scan *scan)
{
    YYSTYPE value;
    scan_start_line(scan);
    int token = scan_token(&value, scan);
    return directive_of_token(token == T_LABEL || token == T_MACRO_NAME ? scan_token(&value, scan)
                                                                        : token);
}

Value scan_counter(Scan *scan)
{
    bool is_branch = line_is_branch(scan->context);
    Value counter = sections_use_counter(scan->sections, scan->token);
    scan->context->clues.may_differ |= counter.number != scan->first_counter;
    if (scan->context->dialect->counts_whole_lines)
        counter.number = scan->first_counter;
    if (scan->context->dialect->counts_opcode && (scan->is_immediate || is_branch))
        counter.number++;
    scan->context->line.uses_counter = true;
    scan->context->uses_counter_in_full |= !is_branch;
    return counter;
}

/* Whether text starts with an operator and could be the rest of an operand: prose has words side
 * by side, or no words at all. */
static bool continues_operand(Word text)
{
    bool has_value = false, after_word = false, after_gap = false;
    if (!strchr("+-*/%&|^,<>", text.text[0]))
        return false;
    for (int i = 0; i < text.length; i++) {
        char character = text.text[i];
        if (is_name_character(character) && after_word && after_gap)
            return false;
        if (i == 1 && character == text.text[0] && !strchr("<>&|", character))
            return false;
        has_value |= is_name_character(character) || character == '\'' || (i && character == '*');
        after_gap = is_blank(character);
        after_word = after_gap ? after_word : is_name_character(character);
    }
    return has_value;
}

/* As in "LDA TABLE X" and ".BYTE 1 2 3". */
static bool has_lost_a_comma(const Scan *scan, Word text)
{
    if (scan->operation == T_MNEMONIC)
        return word_is(text, "X") || word_is(text, "Y");
    for (Word word = word_at(text.text); word.length > 0; word = word_after(word))
        if (!is_digit(word.text[0]) && !strchr("$%'\"", word.text[0]))
            return false;
    return scan->style == OPERAND_LIST;
}

void scan_note_comment(Scan *scan, bool follows_operand)
{
    Word text = {skip_blanks(line_word(scan->context, scan->token).text), 0};
    text.length = (int)strcspn(text.text, ";\n");
    text = word_trimmed(text);
    if (text.length == 0)
        return;
    Span span = span_of(scan->context->line.location, text);
    if (follows_operand && (continues_operand(text) || has_lost_a_comma(scan, text))) {
        /* "V +1" could be a remark, but "V + 1" and ", 2" are no more than they seem. */
        scan->context->clues.is_strained |=
            continues_operand(text) &&
            (text.text[0] == ',' || is_blank(text.text[strspn(text.text, "+-*/%&|^<>")]));
        line_reads_differently(scan->context, span,
                               "only MTU source goes on with an operand after a blank");
    } else {
        scan->context->clues.has_prose = true;
        scan_mark(scan, DIALECT_MOS);
    }
}
