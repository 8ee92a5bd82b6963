/* A remark is doubted for what it says: a statement, or more of the operand. Real comments say such
 * things too, as "*4" or "1 SECOND" do, so one that is set off as the file's others are is spared.
 */
#include "asm/parse/remarks.h"

#include "asm/parse/grammar.h"
#include "lib/base/number.h"

#include <stdio.h>
#include <string.h>

enum { COLUMNS = 128, LONGEST_GLUED = 64 };

/* So many remarks of one sort make a habit. */
enum { HABIT = 2 };

/* What a remark may be, from the least suspect. */
typedef enum {
    SEEMS_PROSE,
    SEEMS_VALUE,
    SEEMS_OPERAND,
    SEEMS_ITEM,
    SEEMS_STATEMENT,
    SEEMS_PROSE_AND_STATEMENT,
} Semblance;

struct Remark {
    Location location;
    Word before; /* the last token that was read */
    int last, operation;
    OperandStyle style;
    Instruction instruction;
    int column, operation_column;
    Semblance semblance;
};

typedef struct {
    size_t prose, close, with_semicolon; /* `close` ones follow a single blank */
    size_t in_column[COLUMNS];
    int usual_column;
} Habits;

/* Up to a comment, and without the blanks around it. */
static Word statement_text(const char *at)
{
    Word text = {skip_blanks(at), 0};
    while (!ends_statement(*word_end(text)))
        text.length++;
    return word_trimmed(text);
}

static const char *after_title(const char *at)
{
    at = skip_blanks(at);
    if (*at != '\'' && *at != '"')
        return at;
    const char *end = at + 1 + strcspn(at + 1, *at == '"' ? "\"\n" : "'\n");
    return end + (*end != '\n');
}

void remarks_watch(Remarks *remarks, const Scan *scan)
{
    const Context *context = remarks->context;
    Word before = line_word(context, scan->previous_token);
    int operation = scan->operation;
    if (operation == 0 || operation == T_MARKED_COMMENT || operation == T_COMMENT ||
        operation == T_IF_BLANK || operation == T_IF_NOT_BLANK || operation == T_LOCAL ||
        operation == T_DEFINE_TEXT)
        return;
    Word text = statement_text(scan->style == OPERAND_TEXT ? after_title(word_end(before))
                                                           : word_end(before));
    if (text.length == 0)
        return;
    Location location = context->line.location;
    LIST_ADD(remarks->list,
             (Remark){location_narrowed(location, span_of(location, text)), before, scan->previous,
                      operation, scan->style, context->line.instruction,
                      column_at(location.text, text.text),
                      column_at(location.text, location.text + context->line.operation.offset),
                      SEEMS_PROSE});
}

static bool is_defined(const Remarks *remarks, Word name)
{
    const Symbol *symbol = name.length ? symbol_find(remarks->symbols, name, SCOPE_GLOBAL) : NULL;
    return symbol && symbol->kind != SYMBOL_UNDEFINED;
}

static Word term_at(const char *text)
{
    return (Word){text, (int)strcspn(text, " \t;\n+-*/&|,()'")};
}

static bool is_number(Word digits, int radix)
{
    for (int i = 0; i < digits.length; i++)
        if (number_hex_digit(digits.text[i]) < 0 || number_hex_digit(digits.text[i]) >= radix)
            return false;
    return digits.length > 0;
}

/* A number that has its prefix, which prose seldom holds. */
static bool starts_with_literal(const char *text)
{
    return (*text == '$' && is_number(term_at(text + 1), 16)) ||
           (*text == '%' && is_number(term_at(text + 1), 2));
}

static bool starts_with_value(const Remarks *remarks, const char *text)
{
    text += *text == '#';
    text += *text == '<' || *text == '>';
    return starts_with_literal(text) || *text == '\'' ||
           is_number(term_at(text + (*text == '@')), 10) || is_defined(remarks, term_at(text));
}

static bool follows_one_blank(const char *text)
{
    return text[-1] == ' ' && !is_blank(text[-2]);
}

static bool is_one_word(const Remark *remark)
{
    return word_at(location_word(remark->location).text).length == remark->location.span.length;
}

/* Whether words follow its first, as in a sentence. */
static bool says_more(const Remark *remark)
{
    Word second = word_after(word_at(location_word(remark->location).text));
    return is_letter(second.text[0]) && follows_one_blank(second.text);
}

static bool is_operand(const Remarks *remarks, Word word)
{
    const char *text = word.text + (word.length > 1 && strchr("(*", word.text[0]));
    return word.length > 0 && (starts_with_value(remarks, text) || word_is(word, "A") ||
                               (*text == '#' && word.length > 1) || strchr("*=", *text));
}

/* Where a word stands in a remark. A field is what a line that was joined on would begin. */
typedef enum { IN_PROSE, IN_FIELD, IN_CLOSE_FIELD } Place;

static bool is_english(Word word)
{
    return word_is(word, "AND") || word_is(word, "BIT");
}

/* `is_close`: the source parts its fields with single blanks, so a joined line leaves no gap. */
static bool is_instruction(const Remarks *remarks, Instruction instruction, Word word, Place place,
                           bool is_close)
{
    if (instruction.mode != MODE_COUNT && instruction.mode != MODE_ACCUMULATOR)
        return true;
    Word next = word_after(word), after = word_after(next);
    bool is_spaced = next.length == 0 || !follows_one_blank(next.text);
    if (instruction_needs_no_operand(instruction))
        return place == IN_CLOSE_FIELD || (place == IN_FIELD && is_spaced);
    if (next.length == 0 || word_is(next, "A"))
        return place != IN_PROSE && mnemonic_has(instruction.mnemonic, MODE_ACCUMULATOR, CPU_6502);
    /* Prose says "CLEAR DEC MODE" and "SET BIT #7". */
    bool is_numeric = is_digit(next.text[next.text[0] == '#']);
    if (is_numeric && !is_spaced && is_english(word))
        return place != IN_PROSE && after.length == 0;
    bool is_code_word = !is_english(word) && !word_is(word, "DEC") && !word_is(word, "INC");
    return is_operand(remarks, next) &&
           (place != IN_PROSE || (is_close && is_code_word) || is_spaced ||
            strchr("#$", next.text[0]) || (after.length > 0 && !follows_one_blank(after.text)));
}

static bool is_statement(const Remarks *remarks, Word word, Place place, bool is_close)
{
    const Dialect *dialect = remarks->context->dialect;
    Word next = word_after(word);
    const Keyword *keyword = dialect_keyword(dialect, word);
    if ((keyword && word.text[0] == '.') || strncmp(word.text, "*=", 2) == 0 ||
        (word_is(word, "*") && next.text[0] == '='))
        return place != IN_PROSE || next.length > 0;
    if (keyword || macro_find(remarks->macros, word))
        return place != IN_PROSE && (is_letter(word.text[0]) || next.length > 0) &&
               (next.length == 0 || is_operand(remarks, next));
    Instruction instruction = dialect_instruction(dialect, word, remarks->context->cpu);
    bool is_capitalised = word.length > 1 && (word.text[0] < 'a') != (word.text[1] < 'a');
    return instruction.mnemonic && !is_capitalised &&
           is_instruction(remarks, instruction, word, place, is_close);
}

/* "BNE ON JMP ON" says that the branch is always taken. */
static bool explains_branch(const Remark *remark, Word word)
{
    return remark->instruction.mode == MODE_RELATIVE && word_is(word, "JMP") &&
           word_equals(word_after(word), remark->before);
}

/* As in "WAIT BPL WAIT", whose label no other line need use. It may touch the word before it. */
static bool names_itself(const Remarks *remarks, Word label)
{
    Word operation = word_after(label), operand = term_at(word_after(operation).text);
    label.length -= word_end(label)[-1] == ':';
    return dialect_instruction(remarks->context->dialect, operation, CPU_6502).mnemonic &&
           !is_english(operation) && operand.length > 1 && operand.length <= label.length &&
           word_equals(operand, (Word){word_end(label) - operand.length, operand.length});
}

/* Returns where it begins, or NULL. */
static const char *find_statement(const Remarks *remarks, const Remark *remark)
{
    const char *text = location_word(remark->location).text;
    bool is_numbered = remark->location.frame->indentation.is_numbered;
    bool is_close = remark->style != OPERAND_TEXT && text - word_end(remark->before) <= 2 &&
                    text[-1] != '\t' && (follows_one_blank(text) || remark->operation_column <= 8);
    Place field = is_close ? IN_CLOSE_FIELD : IN_FIELD;
    Place place = remark->operation == T_PROSE || remark->operation == T_PAGE ? IN_PROSE : field;
    for (Word word = word_at(text); word.length > 0; word = word_after(word)) {
        if (word.text > text && !follows_one_blank(word.text))
            place = field;
        /* A line that was joined on may begin with a number, a label or a separator. */
        int head = (int)strspn(word.text, is_numbered ? "0123456789:\\|!" : ":\\|!");
        Word rest = {word.text + head, word.length - head};
        if (names_itself(remarks, word))
            return word_after(word).text;
        if (rest.length > 0 && !explains_branch(remark, rest) &&
            is_statement(remarks, rest, head > 0 ? field : place, is_close))
            return word.text;
        bool may_be_label = place != IN_PROSE && word_after(word_after(word)).length == 0;
        place = head > 1 || rest.length == 0 || word_end(word)[-1] == ':' || may_be_label
                    ? field
                    : IN_PROSE;
    }
    return NULL;
}

/* As in "JSR $1E A0" and "LDA TAB LE". */
static bool completes_token(const Remarks *remarks, const Remark *remark)
{
    Word before = remark->before, term = term_at(location_word(remark->location).text);
    if (term.text != word_end(before) + 1 || before.length + term.length >= LONGEST_GLUED)
        return false;
    if (remarks->context->dialect->id == DIALECT_ADE && strchr("+-", word_end(before)[-2]))
        return term.length == 1 && is_number(term, 16);
    if (remark->last != T_NUMBER) {
        char glued[LONGEST_GLUED];
        snprintf(glued, sizeof glued, "%.*s%.*s", WORD_TEXT(before), WORD_TEXT(term));
        return term.length > 0 &&
               (is_defined(remarks, word_of(glued)) ||
                dialect_instruction(remarks->context->dialect, word_of(glued), CPU_6502).mnemonic);
    }
    if (before.text[0] != '$')
        return is_number(term, 10) && !says_more(remark);
    int digits = before.length - 1 + term.length;
    bool is_byte = remark->instruction.mode == MODE_IMMEDIATE || remark->operation == T_BYTE;
    return is_number(term, 16) && (digits == 2 || (digits == 4 && !is_byte));
}

/* As in "LDA TABLE X" and ".BYTE 1 2 3". */
static bool has_lost_a_comma(const Remarks *remarks, const Remark *remark)
{
    Word first = word_at(location_word(remark->location).text);
    if (remark->operation == T_MNEMONIC) {
        Mode mode = remark->instruction.mode;
        int step = word_is(first, "X") ? 1 : word_is(first, "Y") ? 2 : 0;
        return step > 0 && (mode == MODE_ABSOLUTE || mode == MODE_ZERO_PAGE) &&
               (mnemonic_has(remark->instruction.mnemonic, MODE_ABSOLUTE + step, CPU_6502) ||
                mnemonic_has(remark->instruction.mnemonic, MODE_ZERO_PAGE + step, CPU_6502));
    }
    bool is_list = remark->style == OPERAND_LIST || remark->style == OPERAND_ARGUMENTS ||
                   remark->operation == T_WORD;
    if (remark->last == T_STRING && first.text[0] == '"')
        return true;
    return is_list && starts_with_value(remarks, first.text) &&
           (!is_name_character(first.text[0]) || *word_end(term_at(first.text)) == ',' ||
            (term_at(first.text).length == first.length && !says_more(remark) &&
             (is_digit(first.text[0]) || is_one_word(remark))));
}

static bool continues_operand(const Remarks *remarks, const Remark *remark)
{
    const char *text = location_word(remark->location).text;
    if (completes_token(remarks, remark))
        return true;
    if (remark->style == OPERAND_NONE || remark->last == T_ACCUMULATOR)
        return false;
    if (remark->last == T_CHARACTER && text[1] == '\'')
        return true;
    /* Micro-ADE's slash or offset, which has run into the comment or lost a digit. */
    if (remarks->context->dialect->id == DIALECT_ADE && follows_one_blank(text) &&
        (*text == '/' || (strchr("+-", *text) && is_digit(text[1]))))
        return true;
    int sign = strchr("+-*/%&|^,", *text)                           ? 1
               : (*text == '<' || *text == '>') && text[1] == *text ? 2
                                                                    : 0;
    const char *next = skip_blanks(text + sign);
    return sign > 0 &&
           (*text == ',' || starts_with_value(remarks, next) || (*next == '*' && *text != '*'));
}

static Semblance semblance_of(const Remarks *remarks, const Remark *remark)
{
    const char *text = location_word(remark->location).text;
    const char *statement = find_statement(remarks, remark);
    if (statement)
        return statement == text ? SEEMS_STATEMENT : SEEMS_PROSE_AND_STATEMENT;
    if (remark->style == OPERAND_TEXT)
        return SEEMS_PROSE;
    if (continues_operand(remarks, remark))
        return SEEMS_OPERAND;
    if (has_lost_a_comma(remarks, remark))
        return SEEMS_ITEM;
    Word term = word_at(text + 1);
    bool is_term =
        strchr("+-*/&", *text) && is_letter(term.text[0]) && word_after(term).length == 0;
    return is_term || starts_with_value(remarks, text + (*text == '(')) ? SEEMS_VALUE : SEEMS_PROSE;
}

static bool has_comment_too(const Remark *remark)
{
    return *skip_blanks(word_end(location_word(remark->location))) == ';';
}

static void note_habit(Habits *habits, const Remark *remark)
{
    if (remark->semblance != SEEMS_PROSE || remark->style == OPERAND_TEXT ||
        has_comment_too(remark))
        return;
    habits->prose++;
    if (follows_one_blank(location_word(remark->location).text))
        habits->close++;
    else if (remark->column < COLUMNS &&
             ++habits->in_column[remark->column] > habits->in_column[habits->usual_column])
        habits->usual_column = remark->column;
}

static size_t count_trailing_comments(const Source *source)
{
    size_t count = 0;
    for (const char *line = (const char *)source->content.bytes; *line; line = next_line(line)) {
        Word text = statement_text(line + strspn(line, "0123456789"));
        count += text.length > 0 && *skip_blanks(word_end(text)) == ';';
    }
    return count;
}

/* NULL if it passes for a comment. */
static const char *fault_of(const Remark *remark, const Habits *habits)
{
    const char *text = location_word(remark->location).text;
    bool is_close = follows_one_blank(text) || !is_blank(text[-1]);
    bool is_in_column = !is_close && remark->column < COLUMNS && habits->in_column[remark->column];
    /* A line that was joined on brings its indentation, which may end in any column. */
    int gap = (int)(text - word_end(remark->before));
    bool may_be_joined = !is_in_column || text[-1] == '\t' || gap == remark->operation_column ||
                         gap == remark->operation_column + 1 ||
                         remark->location.frame->indentation.is_numbered;
    if (remark->semblance == SEEMS_PROSE_AND_STATEMENT ||
        (remark->semblance == SEEMS_STATEMENT && may_be_joined))
        return "this holds a second statement, which would be lost as a comment; give it a line of "
               "its own";
    if (is_in_column || remark->style == OPERAND_TEXT)
        return NULL;
    if (remark->semblance == SEEMS_OPERAND)
        return "the operand has ended, so this would be lost as a comment; join it on, with no "
               "blank";
    if (remark->semblance == SEEMS_ITEM && remark->operation == T_WORD &&
        remark->style != OPERAND_LIST)
        return "this directive takes one value, so this would be lost as a comment; give it a line "
               "of its own";
    if (remark->semblance == SEEMS_ITEM)
        return "the operand has ended, so this would be lost as a comment; join it on with a comma";
    bool is_usual = is_close ? habits->close >= HABIT ||
                                   (habits->usual_column && remark->column >= habits->usual_column)
                             : !is_one_word(remark);
    if (remark->semblance == SEEMS_VALUE && !is_usual)
        return "the statement has no use for this value, which would be lost as a comment; mend it";
    if (habits->with_semicolon > HABIT * habits->prose &&
        (has_comment_too(remark) || (is_close && is_one_word(remark))))
        return "this would be lost as a comment, though the others have semicolons; mend it";
    return NULL;
}

void remarks_report(Remarks *remarks)
{
    if (remarks->list.count == 0)
        return;
    Context *context = remarks->context;
    Habits habits = {.with_semicolon = count_trailing_comments(context->first_frame->source)};
    for (Remark *remark = remarks->list.items; remark < LIST_END(remarks->list); remark++) {
        remark->semblance = semblance_of(remarks, remark);
        note_habit(&habits, remark);
    }
    for (const Remark *remark = remarks->list.items; remark < LIST_END(remarks->list); remark++) {
        const char *fault = fault_of(remark, &habits);
        /* A listing's addresses and bytes show whether anything was lost. */
        if (fault && !remark->location.frame->source->printed)
            doubt_rule(context, WARNING_IGNORED_TEXT, remark->location,
                       "%s, or put a semicolon before it", fault);
    }
}

void remarks_free(Remarks *remarks)
{
    free(remarks->list.items);
}
