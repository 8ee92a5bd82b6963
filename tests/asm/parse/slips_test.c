/* One typing slip in a seeded source never gives other bytes, unless what is left is a valid text
 * with that meaning. A number on the command line is the count of trials. */
#include "asm/parse/assemble.h"
#include "lib/base/random.h"
#include "tests/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long trial_count = 6000;

typedef enum { AS_MOS, AS_MTU, AS_ADE, AS_RAE, SPELLING_COUNT } Spelling;

/* A tab parts operation and operand, and ~ stands for a label. The first three open a program. */
enum { ORIGIN, FIRST_EQUATE, LAST_EQUATE, FIRST_PLAIN };
static const char *const STATEMENTS[][SPELLING_COUNT] = {
    {"*=$0200", ".=\tX'0200", "ORG\t$0200", ".BA\t$0200"},
    {"=\t$40", "=\tX'40", "*\t$0040", ".DE\t$40"},
    {"=\t$1EA0", "=\tX'1EA0", "*\t$1EA0", ".DE\t$1EA0"},
    {"LDA\t#$2F", "LDA\t#X'2F", "LDAIM\t$2F", "LDA\t#$2F"},
    {"LDX\t#12", "LDX\t#12", "LDXIM\t$0C", "LDX\t#12"},
    {"CMP\t#'Q'", "CMP\t#'Q'", "CMPIM\t'Q", "CMP\t#'Q"},
    {"LDA\t#>~", "LDA\t#~/256", "LDAIM\t~ /", "LDA\t#H,~"},
    {"STA\tCELL", "STA\tCELL", "STA\tCELL", "STA\t*CELL"},
    {"ADC\tCELL+1", "ADC\tCELL+1", "ADC\tCELL +01", "ADC\t*CELL+1"},
    {"LDA\t~,X", "LDA\t~,X", "LDAAX\t~", "LDA\t~,X"},
    {"STA\t(CELL),Y", "STA\t(CELL),Y", "STAIY\tCELL", "STA\t(CELL),Y"},
    {"STA\t$1740", "STA\tX'1740", "STA\t$1740", "STA\t$1740"},
    {"JMP\tOUTCH", "JMP\tOUTCH", "JMP\tOUTCH", "JMP\tOUTCH"},
    {"JSR\t~", "JSR\t~", "JSR\t~", "JSR\t~"},
    {"BNE\t~", "BNE\t~", "BNE\t~", "BNE\t~"},
    {"ASL\tA", "ASLA", "ASLA", "ASL\tA"},
    {"INX", "INX", "INX", "INX"},
    {"RTS", "RTS", "RTS", "RTS"},
    {".BYTE\t$0D,10,0", ".BYTE\tX'0D,10,0", "=\t$0D", ".BY\t$0D 10 0"},
    {".WORD\t~", ".WORD\t~", "=\t$FF", ".SI\t~"},
};

static const char *const LABELS[] = {"START", "LOOP", "TABLE"};
static const char *const COMMENTS[] = {"GET THE NEXT ONE", "SAVE IT", "DONE", "WAIT FOR A KEY",
                                       "BACK TO THE TOP"};

typedef struct {
    Spelling spelling;
    int columns[3]; /* of operation, operand and comment; 0 for one blank */
    const char *colon, *comment_mark, *number, *end;
    bool is_lower_case;
} Style;

static const Style STYLES[] = {
    {AS_MOS, {7, 11, 24}, "", "", "", ".END", false},
    {AS_MOS, {0}, "", "", "", ".END", false},
    {AS_MOS, {8, 16, 32}, "", "; ", "", "", false},
    {AS_MOS, {8, 12, 32}, ":", "; ", "", "", true},
    {AS_MTU, {9, 16, 28}, ":", "; ", "", ".END", false},
    {AS_ADE, {13, 19, 26}, "", "", "%04d: ", "", false},
    {AS_RAE, {0}, "", ";", "%04d", ".EN", false},
    {AS_RAE, {12, 16, 28}, "", ";", "%04d", ".EN", false},
};

/* The text, and for each of its characters what it is part of. */
typedef enum { IN_FRAME, IN_OPERAND, IN_MARKED_COMMENT } Part;
typedef struct {
    const Style *style;
    Buffer text, parts;
    size_t line_start;
    int line_count;
} Typed;

static void type(Typed *typed, const char *text, size_t length, Part part)
{
    buffer_append(&typed->text, text, length);
    while (length--)
        buffer_append_byte(&typed->parts, (uint8_t)part);
}

static void type_all(Typed *typed, const char *text, Part part)
{
    type(typed, text, strlen(text), part);
}

static void go_to_column(Typed *typed, int column)
{
    do
        type_all(typed, " ", IN_FRAME);
    while ((int)(typed->text.size - typed->line_start) < column);
}

static void type_line(Typed *typed, Random *random, const Style *style, const char *label,
                      const char *statement)
{
    char number[16];
    typed->line_start = typed->text.size;
    snprintf(number, sizeof number, style->number, 10 * ++typed->line_count);
    type_all(typed, number, IN_FRAME);
    type_all(typed, label, IN_FRAME);
    type_all(typed, *label && *statement != '=' ? style->colon : "", IN_FRAME);
    go_to_column(typed, style->columns[0]);
    size_t length = strcspn(statement, "\t$");
    type(typed, statement, length, IN_FRAME);
    for (const char *at = statement + length; *at; at++) {
        if (*at == '\t')
            go_to_column(typed, style->columns[1]);
        else if (*at == '~')
            type_all(typed, LABELS[random_below(random, COUNT_OF(LABELS))], IN_OPERAND);
        else
            type(typed, at, 1, IN_OPERAND);
    }
    bool is_marked = *style->comment_mark && random_below(random, 3) > 0;
    if (is_marked || (!*style->comment_mark && random_below(random, 2))) {
        go_to_column(typed, style->columns[2]);
        type_all(typed, style->comment_mark, IN_FRAME);
        type_all(typed, COMMENTS[random_below(random, COUNT_OF(COMMENTS))], IN_FRAME);
    }
    type_all(typed, "\n", is_marked ? IN_MARKED_COMMENT : IN_FRAME);
}

static Typed type_program(Random *random, const Style *style)
{
    enum { LINES_A_LABEL = 5 };
    Typed typed = {.style = style};
    Spelling as = style->spelling;
    type_line(&typed, random, style, "", STATEMENTS[ORIGIN][as]);
    type_line(&typed, random, style, "CELL", STATEMENTS[FIRST_EQUATE][as]);
    type_line(&typed, random, style, "OUTCH", STATEMENTS[LAST_EQUATE][as]);
    for (size_t i = 0; i < LINES_A_LABEL * COUNT_OF(LABELS); i++) {
        size_t pick = FIRST_PLAIN + random_below(random, COUNT_OF(STATEMENTS) - FIRST_PLAIN);
        type_line(&typed, random, style, i % LINES_A_LABEL ? "" : LABELS[i / LINES_A_LABEL],
                  STATEMENTS[pick][as]);
    }
    if (*style->end)
        type_line(&typed, random, style, "", style->end);
    for (uint8_t *at = typed.text.bytes; style->is_lower_case && *at; at++)
        *at += *at >= 'A' && *at <= 'Z' ? 'a' - 'A' : 0;
    return typed;
}

typedef struct {
    bool is_accepted;
    Buffer bytes;
    uint32_t address;  /* of the first */
    size_t statements; /* that give bytes */
} Result;

static Result assemble_text(const Buffer *text)
{
    AsmSettings settings = {.wants_lines = true};
    Sources sources = {0};
    Buffer content = {0};
    buffer_append(&content, text->bytes, text->size);
    InputFile typed = {(char[]){"typed.asm"}, .content = content};
    const Source *file = sources_adopt(&sources, &typed, (LineRange){0});
    Assembly *assembly = assemble_any_dialect(&(Task){&settings, &sources, file, NULL});
    const Context *context = &assembly->context;
    Result result = {.is_accepted = !messages_have_errors(&context->messages)};
    buffer_append(&result.bytes, assembly->sections.bytes.bytes, assembly->sections.bytes.size);
    if (assembly->sections.fragments.count > 0)
        result.address = assembly->sections.fragments.items[0].address;
    for (const Line *line = context->lines.items; line < LIST_END(context->lines); line++)
        result.statements += line->size > 0;
    assembly_free(assembly);
    sources_free(&sources);
    return result;
}

typedef enum { ADDED_BLANK, LOST_BLANK, LOST_LINE, JOINED, JOINED_BY_BLANK, LOST_BYTE } Slip;

static bool can_slip_at(Slip slip, char character)
{
    if (slip == ADDED_BLANK)
        return true;
    if (slip == LOST_BLANK || slip == LOST_BYTE)
        return character != '\n' && (character == ' ') == (slip == LOST_BLANK);
    return character == '\n';
}

static bool has_close_comments(const Style *style)
{
    return style->columns[0] == 0 && !*style->comment_mark;
}

/* Where single blanks part all fields, "SAVE IT RTS" is as good a comment as any. */
static bool reads_as_prose(const Style *style, const char *line)
{
    const char *operation = strchr(line, ' ') + 1;
    return has_close_comments(style) &&
           (!strncmp(operation, "INX", 3) || !strncmp(operation, "RTS", 3) ||
            !strncmp(operation, "ASL A", 5));
}

/* A slip may turn one operand into another, and a comment takes whatever is joined to it. */
static bool is_valid_meaning(Slip slip, const Typed *typed, size_t at, Result clean, Result slipped)
{
    const char *text = (const char *)typed->text.bytes + at;
    Part part = typed->parts.bytes[at];
    bool keeps_statements = slipped.statements == clean.statements;
    switch (slip) {
    case LOST_LINE: return slipped.statements + 1 == clean.statements && slipped.address == 0x200;
    case JOINED:
    case JOINED_BY_BLANK:
        return part == IN_MARKED_COMMENT || reads_as_prose(typed->style, text + 1);
    case LOST_BYTE: return part == IN_OPERAND && keeps_statements;
    default:
        /* A blank in quotes is a character. With single blanks, one may part two bytes of RAE's,
         * or a number from a comment such as "2 BYTES". */
        return keeps_statements && part == IN_OPERAND &&
               ((text[-1] == '\'' && text[-2] != 'X') ||
                (is_digit(text[-1]) &&
                 (typed->style->spelling == AS_RAE || has_close_comments(typed->style))));
    }
}

static bool try_slip(Random *random, const Style *style, Slip slip)
{
    Typed typed = type_program(random, style);
    const char *text = (const char *)typed.text.bytes;
    size_t at;
    do
        at = 2 + random_below(random, (uint32_t)typed.text.size - 3);
    while (!can_slip_at(slip, text[at]));
    size_t lost = slip == LOST_LINE ? 1 + strcspn(text + at + 1, "\n") : slip != ADDED_BLANK;
    Buffer slipped_text = {0};
    buffer_printf(&slipped_text, "%.*s%s%s", (int)at, text,
                  slip == ADDED_BLANK || slip == JOINED_BY_BLANK ? " " : "", text + at + lost);

    Result clean = assemble_text(&typed.text), slipped = assemble_text(&slipped_text);
    if (!clean.is_accepted)
        fail_msg("refused:\n%s", text);
    bool is_same = slipped.address == clean.address && slipped.bytes.size == clean.bytes.size &&
                   memcmp(slipped.bytes.bytes, clean.bytes.bytes, clean.bytes.size) == 0;
    if (slipped.is_accepted && !is_same && !is_valid_meaning(slip, &typed, at, clean, slipped))
        fail_msg("accepted, with a slip at %zu:\n%s", at, (char *)slipped_text.bytes);
    buffer_free(&clean.bytes);
    buffer_free(&slipped.bytes);
    buffer_free(&slipped_text);
    buffer_free(&typed.text);
    buffer_free(&typed.parts);
    return slipped.is_accepted;
}

static void one_slip_never_drops_or_moves_bytes(void **state)
{
    (void)state;
    unsigned long accepted = 0;
    for (unsigned long seed = 0; seed < trial_count; seed++)
        accepted += try_slip(&(Random){seed}, &STYLES[seed % COUNT_OF(STYLES)],
                             seed / COUNT_OF(STYLES) % (LOST_BYTE + 1));
    /* Many slips are harmless, and to refuse those too would be no success. */
    assert_true(accepted > trial_count / 3);
}

int main(int argc, char **argv)
{
    if (argc > 1)
        trial_count = strtoul(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {cmocka_unit_test(one_slip_never_drops_or_moves_bytes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
