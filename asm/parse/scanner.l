/* The scanner of all the dialects, one line at a time.
 *
 * Each dialect has a start condition for the label and opcode fields, one where a value is due and
 * one after a value, since the same character often means one thing in each. MTU and MOS share
 * theirs: they differ in whether a blank ends the operand, and in X'. So do the three modern
 * dialects. A comment is never scanned; the line ends where it begins. */

%option reentrant bison-bridge extra-type="Scan *"
%option 8bit batch fast never-interactive
%option nodefault noinput nounput nounistd noyywrap warn

%top{
#include "asm/parse/fields.h"
#include "asm/parse/grammar.h"
#include "asm/parse/modern.h"
#include "asm/core/literals.h"
}

%{
#define YY_DECL int flex_token(YYSTYPE *yylval_param, yyscan_t yyscanner)
#define YY_INPUT(buffer, result, room) (result) = 0
#define YY_USER_ACTION note_match(scan, yylval, yyleng);

/* The commonest words take the blanks after them along, which saves a match. */
#define DROP_BLANKS() scan->token = without_blanks(scan->token, yytext)
#define KEEP(count) \
    do { scan->token.length = count; yyless(scan->token.length); \
         scan->offset = scan->token.offset + yyleng; } while (0)

#define GIVE(token, state) do { BEGIN(state); return token; } while (0)
#define GIVE_VALUE(result, state) do { yylval->value = result; GIVE(T_NUMBER, state); } while (0)
#define GIVE_NUMBER(prefix, radix, state) \
    GIVE_VALUE(literal_number(scan->context, scan->token, prefix, radix), state)
#define GIVE_CHARACTER(state) \
    do { yylval->value = literal_character(scan->context, scan->token); \
         GIVE(T_CHARACTER, state); } while (0)
#define GIVE_OPERATOR(kind) \
    do { yylval->step = kind; GIVE(modern_operator(scan, kind), MODERN_VALUE); } while (0)
#define BORROW() scan->context->clues.borrowed_count++
#define GIVE_FIELD(token) return after_field(token, yylval, yyscanner)
#define GIVE_COMMENT(follows_operand) \
    do { scan_note_comment(scan, follows_operand); return T_LINE_END; } while (0)

static int after_field(int token, YYSTYPE *value, yyscan_t yyscanner);
static inline void note_match(Scan *scan, YYSTYPE *value, int length);
static Span without_blanks(Span token, const char *text);
static bool blank_ends_operand(const Scan *scan);
static bool has_mode(const Scan *scan, Mode mode);

/* The start conditions of one syntax. */
typedef struct {
    int fields, first_value, after_value;
    int operand[OPERAND_ARGUMENTS + 1];
} States;

static const States *states_of(const Scan *scan);
%}

%x FIELD FIRST_VALUE VALUE LIST_VALUE OPERATOR
%x ADE_FIELD ADE_VALUE ADE_MODIFIER ADE_OFFSET
%x RAE_FIELD RAE_FIRST_VALUE RAE_IMMEDIATE RAE_VALUE RAE_OPERATOR
%x RAE_ARGUMENTS RAE_NEXT_ITEM RAE_IGNORED
%x MODERN_FIELD MODERN_FIRST_VALUE MODERN_VALUE MODERN_OPERATOR
%x NO_OPERAND FILE_NAME ARGUMENT IN_ARGUMENT REST

blank     [ \t]
end       [;\n]
field_end [ \t;\n]
letter    [A-Za-z]
hex       [0-9A-Fa-f]
alnum     [A-Za-z0-9_]
plain     [A-Za-z_]{alnum}*
name      {plain}|@{plain}(@[0-9]+)*|\?[1-9]
label     {name}|[0-9$]{alnum}*|{alnum}+\$[G-Zg-z]{alnum}*
rae_tail  [.-<>-~]
rae_name  [@-~]{rae_tail}*|"..."{rae_tail}+
single    '([^'\n]|'')*'
double    \"([^"\\\n]|\\.)*\"
group     \([^)\n]*\)|\[[^\]\n]*\]|\{[^}\n]*\}
piece     [^ \t,;\n]|[Xx]'|#'.'?|{single}|{double}|{group}
dotted    [.@]?{plain}(\.{alnum}+)*(@[0-9]+)*|@[0-9]{alnum}*
qualified (::)?{plain}(::{plain})*
foreign   [\xC0-\xFF][\x80-\xBF]*

%%

%{
    Scan *scan = yyextra;
%}

<FIELD>{
{label}:{blank}*        DROP_BLANKS(); GIVE_FIELD(field_label(scan, scan->token.length - 1, true));
{label}{blank}*         DROP_BLANKS(); GIVE_FIELD(field_word(scan));
\.{letter}+             GIVE_FIELD(field_directive(scan));
=                       GIVE_FIELD(field_operation(scan, T_EQUATE, OPERAND_VALUE));
>                       GIVE_FIELD(field_operation(scan, T_END_IF, OPERAND_NONE));
[*.]{blank}*=           {
                            scan_mark(scan, *yytext == '*' ? DIALECT_MOS : DIALECT_MTU);
                            GIVE_FIELD(field_operation(scan, T_ORIGIN, OPERAND_VALUE));
                        }
}

<FIRST_VALUE,RAE_FIRST_VALUE,MODERN_FIRST_VALUE>[Aa]/{field_end} {
                            GIVE(has_mode(scan, MODE_ACCUMULATOR) ? T_ACCUMULATOR : T_NAME,
                                 states_of(scan)->after_value);
                        }

<FIRST_VALUE,MODERN_FIRST_VALUE>[AaZz]: {
                            bool is_absolute = upper_case(*yytext) == 'A';
                            yylval->width = is_absolute ? WIDTH_ABSOLUTE : WIDTH_ZERO_PAGE;
                            GIVE(T_WIDTH, scan->value_state);
                        }

<FIRST_VALUE>[#(]       GIVE(*yytext, VALUE);

<FIRST_VALUE,VALUE>{
'''' |
'.'? |
'                       GIVE_CHARACTER(OPERATOR);
'{blank}/{letter}       GIVE_CHARACTER(blank_ends_operand(scan) ? REST : OPERATOR);
}

<FIRST_VALUE,VALUE,LIST_VALUE>{
[Xx]'{blank}*{alnum}+   {
                            if (scan->context->dialect->id != DIALECT_MTU)
                                return T_UNKNOWN_TEXT;
                            scan_mark(scan, DIALECT_MTU);
                            GIVE_NUMBER(2, 16, OPERATOR);
                        }
\${alnum}+              GIVE_NUMBER(1, 16, OPERATOR);
[0-9]{alnum}*           GIVE_NUMBER(0, 10, OPERATOR);
@[0-9]{alnum}*          GIVE_NUMBER(1, 8, OPERATOR);
"%"{alnum}+             GIVE_NUMBER(1, 2, OPERATOR);
[*.]                    GIVE_VALUE(scan_counter(scan), OPERATOR);
{name}                  GIVE(T_NAME, OPERATOR);
[-+~!<>]                GIVE(*yytext, scan->value_state);
\[                      scan->bracket_depth++; GIVE('[', scan->value_state);
\"[^"\\\t\n]\"          GIVE_CHARACTER(OPERATOR);
}

<LIST_VALUE>{
'''' |
'[^\t\n]'               GIVE_CHARACTER(OPERATOR);
{single}|{double}       GIVE(T_STRING, OPERATOR);
['"]                    return T_OPEN_STRING;
}

<OPERATOR>{
{blank}*"<"{blank}*/{end} {
                            /* Commodore's conditionals open their block with it. */
                            if (scan->operation == T_IF_NONZERO || scan->operation == T_IF_ZERO ||
                                (is_blank(*yytext) && blank_ends_operand(scan)))
                                return T_LINE_END;
                            return T_UNKNOWN_TEXT;
                        }
{blank}+/[^ \t;\n]      if (blank_ends_operand(scan)) GIVE_COMMENT(true);
[-+*/%&|^<>=,]          GIVE(*yytext, scan->value_state);
"=="                    GIVE('=', scan->value_state);
"<>"|"!="               GIVE(T_NOT_EQUAL, scan->value_state);
"<="                    GIVE(T_AT_MOST, scan->value_state);
">="                    GIVE(T_AT_LEAST, scan->value_state);
"<<"                    GIVE(T_SHIFT_LEFT, scan->value_state);
">>"                    GIVE(T_SHIFT_RIGHT, scan->value_state);
"&&"                    GIVE(T_BOTH, scan->value_state);
"||"                    GIVE(T_EITHER, scan->value_state);
\)                      return ')';
\]                      scan->bracket_depth--; return ']';
{name}                  return T_NAME;
}

<FILE_NAME>{
{single}|{double}       GIVE(T_STRING, OPERATOR);
[^ \t;\n'"][^ \t;\n]*   GIVE(T_TEXT, OPERATOR);
}

<ARGUMENT,IN_ARGUMENT>{
,                       GIVE(',', ARGUMENT);
{piece}                 GIVE(T_TEXT, IN_ARGUMENT);
}

<IN_ARGUMENT>{blank}+/[^ \t;\n] if (blank_ends_operand(scan)) GIVE_COMMENT(true);

<ADE_FIELD>{
@/{field_end}           GIVE_FIELD(field_operation(scan, T_END, OPERAND_TEXT));
[^ \t;\n=*][^ \t;\n]* |
[=*][^ \t;\n$']*        GIVE_FIELD(field_ade_word(scan));
}

<ADE_VALUE>{
\${alnum}+              GIVE_NUMBER(1, 16, ADE_MODIFIER);
0*[0-9]                 GIVE_NUMBER(0, 10, ADE_MODIFIER);
[0-9]{alnum}+           return T_UNKNOWN_TEXT;
'.'? |
'                       GIVE_CHARACTER(ADE_MODIFIER);
'{blank}/{letter}       GIVE_CHARACTER(REST);
{plain}                 GIVE(T_NAME, ADE_MODIFIER);
}

<ADE_MODIFIER>{
{blank}*[-+](\$?{hex}{1,2}|\${hex}{3,4})/{field_end} {
                            KEEP(skip_blanks(yytext) + 1 - yytext);
                            GIVE(yytext[yyleng - 1], ADE_OFFSET);
                        }
{blank}*\/(256)?/{field_end} {
                            if (scan->operation == T_ONE_BYTE ||
                                scan->context->line.instruction.mode == MODE_IMMEDIATE)
                                GIVE(T_SLASH_MARK, REST);
                            return T_UNKNOWN_TEXT;
                        }
{blank}+/[^ \t;\n]      GIVE_COMMENT(true);
}

<ADE_OFFSET>\$?{alnum}+ GIVE_NUMBER(*yytext == '$', 16, ADE_MODIFIER);

<RAE_FIELD>{
"!!!"{rae_tail}+        {
                            yylval->span = (Span){scan->token.offset + 3, scan->token.length - 3};
                            return T_MACRO_NAME;
                        }
{rae_name}|[0-9$]{rae_tail}*|\.{letter}+|"***" GIVE_FIELD(field_rae_word(scan));
}

<RAE_ARGUMENTS>{
\({blank}*              scan->bracket_depth++; GIVE('(', RAE_VALUE);
[^ \t;\n(]              return T_LINE_END;
}

<RAE_FIRST_VALUE>{
\(                      GIVE('(', RAE_VALUE);
\*                      yylval->width = WIDTH_ZERO_PAGE; GIVE(T_WIDTH, RAE_VALUE);
#                       scan->is_immediate = true; GIVE('#', RAE_IMMEDIATE);
}

<RAE_IMMEDIATE>{
[LlHh],                 {
                            scan_mark(scan, DIALECT_RAE);
                            GIVE(upper_case(*yytext) == 'L' ? T_LOW_MARK : T_HIGH_MARK, RAE_VALUE);
                        }
'.'? |
'                       GIVE_CHARACTER(RAE_IGNORED);
}

<RAE_FIRST_VALUE,RAE_IMMEDIATE,RAE_VALUE>{
\${alnum}+              GIVE_NUMBER(1, 16, RAE_OPERATOR);
[0-9]{alnum}*           GIVE_NUMBER(0, 10, RAE_OPERATOR);
"%"{alnum}+             GIVE_NUMBER(1, 2, RAE_OPERATOR);
=                       GIVE_VALUE(scan_counter(scan), RAE_OPERATOR);
{rae_name}              GIVE(T_NAME, RAE_OPERATOR);
-                       GIVE(scan->style == OPERAND_VALUE ? '-' : T_UNKNOWN_TEXT, RAE_VALUE);
}

<RAE_VALUE>{
'[^'\n]*'               GIVE(T_STRING, RAE_NEXT_ITEM);
'                       return T_OPEN_STRING;
}

<RAE_NEXT_ITEM>[^ \t;\n] KEEP(0); GIVE(T_GAP, RAE_VALUE);

<RAE_OPERATOR,RAE_NEXT_ITEM>{
{blank}+{end}           return T_LINE_END;
{blank}+                {
                            if (scan->style == OPERAND_LIST || scan->bracket_depth > 0)
                                GIVE(T_GAP, RAE_VALUE);
                            GIVE_COMMENT(true);
                        }
}

<RAE_OPERATOR>{
[-+]                    GIVE(*yytext, RAE_VALUE);
=                       GIVE(scan->operation == T_SET ? '=' : T_UNKNOWN_TEXT, RAE_VALUE);
,                       {
                            if (scan->operation == T_WORD)
                                GIVE_COMMENT(true);
                            GIVE(scan->operation == T_MNEMONIC ? ',' : T_UNKNOWN_TEXT, RAE_VALUE);
                        }
\)                      scan->bracket_depth = 0; return ')';
{blank}+\)              {
                            if (scan->bracket_depth == 0)
                                return T_LINE_END;
                            GIVE(')', REST);
                        }
,/[XxYy];               return scan->operation == T_MNEMONIC ? ',' : T_UNKNOWN_TEXT;
[XxYy]                  return T_NAME;
;                       {
                            /* A name or a number would have taken the semicolon in. */
                            bool is_closed = scan->last == ')' || scan->last == T_NAME;
                            return is_closed ? T_LINE_END : T_UNKNOWN_TEXT;
                        }
}

<MODERN_FIELD>{
{dotted}(:[^=]|{blank}+:{field_end}) {
                            KEEP(strchr(yytext, ':') + 1 - yytext);
                            GIVE_FIELD(field_label(scan, strcspn(yytext, ": \t"), true));
                        }
{dotted}{blank}* |
[#!]{alnum}+{blank}* |
":="                    DROP_BLANKS(); GIVE_FIELD(modern_word(scan));
:                       GIVE_FIELD(modern_unnamed_label(scan));
[-+]:?/{field_end}      GIVE_FIELD(modern_unnamed_label(scan));
=                       GIVE_FIELD(field_operation(scan, T_EQUATE, OPERAND_LIST));
[*$]{blank}*=           GIVE_FIELD(modern_star_origin(scan));
\*                      {
                            BORROW();
                            return scan->token.offset == 0 ? T_LINE_END : T_UNKNOWN_TEXT;
                        }
}

<MODERN_FIRST_VALUE>{
#                       GIVE('#', MODERN_VALUE);
\(                      GIVE(modern_first_parenthesis(scan), MODERN_VALUE);
@[BbWw]/{blank}+[^ \t;\n] {
                            if (!scan->context->dialect->looks_ahead)
                                GIVE(T_NAME, MODERN_OPERATOR);
                            bool is_absolute = upper_case(yytext[1]) == 'W';
                            yylval->width = is_absolute ? WIDTH_ABSOLUTE : WIDTH_ZERO_PAGE;
                            GIVE(T_WIDTH, MODERN_VALUE);
                        }
}

<MODERN_FIRST_VALUE,MODERN_VALUE>{
\${alnum}+              GIVE_NUMBER(1, 16, MODERN_OPERATOR);
"%"{alnum}+             GIVE_NUMBER(1, 2, MODERN_OPERATOR);
[0-9]{alnum}*           {
                            yylval->value = literal_plain_number(scan->context, scan->token);
                            GIVE(T_NUMBER, MODERN_OPERATOR);
                        }
@[0-9]{alnum}*          {
                            if (scan->context->dialect->at_radix == 0)
                                GIVE(T_NAME, MODERN_OPERATOR);
                            BORROW();
                            scan->context->clues.may_differ = true;
                            GIVE_NUMBER(1, scan->context->dialect->at_radix, MODERN_OPERATOR);
                        }
\$                      BORROW(); GIVE_VALUE(scan_counter(scan), MODERN_OPERATOR);
\*                      GIVE_VALUE(scan_counter(scan), MODERN_OPERATOR);
{dotted} |
{qualified} |
:(\++|-+)               {
                            int token = modern_name(scan);
                            bool is_term = token == T_NAME && scan->last != T_DEFINE;
                            GIVE(token, is_term ? MODERN_OPERATOR : MODERN_VALUE);
                        }
(\++|-+){blank}*[,);\n] {
                            KEEP(strspn(yytext, "+-"));
                            yylval->span = scan->token;
                            GIVE(modern_name(scan), MODERN_OPERATOR);
                        }
['"].*                  {
                            int token = modern_quoted(scan, &yylval->value);
                            KEEP(scan->token.length);
                            if (token != T_CHARACTER)
                                yylval->span = scan->token;
                            GIVE(token, MODERN_OPERATOR);
                        }
[-+~]                   GIVE(*yytext, MODERN_VALUE);
[!<>]                   GIVE(modern_prefix(scan, *yytext), MODERN_VALUE);
"<>"|"><"               return T_UNKNOWN_TEXT;
\(                      GIVE(T_GROUP, MODERN_VALUE);
\[                      {
                            BORROW();
                            GIVE(scan->context->dialect->borrowed_keywords ? '[' : T_UNKNOWN_TEXT,
                                 MODERN_VALUE);
                        }
\?                      GIVE('?', MODERN_OPERATOR);
}

<MODERN_OPERATOR>{
\+                      GIVE_OPERATOR(STEP_ADD);
-                       GIVE_OPERATOR(STEP_SUBTRACT);
\*                      GIVE_OPERATOR(STEP_MULTIPLY);
\/                      GIVE_OPERATOR(STEP_DIVIDE);
"%"                     GIVE_OPERATOR(STEP_REMAINDER);
&                       GIVE_OPERATOR(STEP_AND);
\|                      GIVE_OPERATOR(STEP_OR);
\^                      GIVE_OPERATOR(STEP_XOR);
"<<"                    GIVE_OPERATOR(STEP_SHIFT_LEFT);
">>"                    GIVE_OPERATOR(STEP_SHIFT_RIGHT);
"=="                    GIVE_OPERATOR(STEP_EQUAL);
"<>"|"!="               GIVE_OPERATOR(STEP_NOT_EQUAL);
"<"                     GIVE_OPERATOR(STEP_LESS);
"<="                    GIVE_OPERATOR(STEP_LESS_OR_EQUAL);
">"                     GIVE_OPERATOR(STEP_GREATER);
">="                    GIVE_OPERATOR(STEP_GREATER_OR_EQUAL);
"&&"                    GIVE(T_BOTH, MODERN_VALUE);
"||"                    GIVE(T_EITHER, MODERN_VALUE);
"**"                    return T_UNKNOWN_TEXT;
:?=                     {
                            if (scan->operation == T_EXPORT)
                                GIVE('=', MODERN_VALUE);
                            GIVE_OPERATOR(STEP_EQUAL);
                        }
\.{letter}+             GIVE(modern_operator_word(scan, &yylval->step), MODERN_VALUE);
[,:]                    GIVE(*yytext, MODERN_VALUE);
[)\]]                   return *yytext;
{plain}                 return T_NAME;
}

<RAE_IGNORED>.          GIVE_COMMENT(true);

<NO_OPERAND>[^ \t;\n]    {
                            if (!scan->context->dialect->has_bare_comments ||
                                !is_blank(line_word(scan->context, scan->token).text[-1]))
                                return T_UNKNOWN_TEXT;
                            GIVE_COMMENT(false);
                        }

<REST>.*\n              {
                            scan->context->clues.has_prose |= scan->style != OPERAND_TEXT;
                            return T_LINE_END;
                        }

<*>{
{blank}+{end}|{end}     return T_LINE_END;
{blank}+                ;
{foreign}|.             return T_UNKNOWN_TEXT;
}

%%

static inline void note_match(Scan *scan, YYSTYPE *value, int length)
{
    Span match = {(uint16_t)scan->offset, (uint16_t)length};
    value->span = match;
    scan->token = match;
    scan->offset += length;
}

static Span without_blanks(Span token, const char *text)
{
    return (Span){token.offset, (uint16_t)word_trimmed((Word){text, token.length}).length};
}

static bool blank_ends_operand(const Scan *scan)
{
    return scan->context->dialect->has_bare_comments && scan->style != OPERAND_SPACED &&
           scan->bracket_depth == 0;
}

static bool has_mode(const Scan *scan, Mode mode)
{
    const Mnemonic *mnemonic = scan->context->line.instruction.mnemonic;
    return mnemonic && mnemonic_has(mnemonic, mode, scan->context->cpu);
}

static const States *states_of(const Scan *scan)
{
    static const States states[SYNTAX_COUNT] = {
        [SYNTAX_MOS] = {FIELD, FIRST_VALUE, OPERATOR,
                        {NO_OPERAND, VALUE, LIST_VALUE, LIST_VALUE, FILE_NAME, REST, ARGUMENT}},
        [SYNTAX_ADE] = {ADE_FIELD, ADE_VALUE, ADE_MODIFIER,
                        {NO_OPERAND, ADE_VALUE, REST, REST, REST, REST, REST}},
        [SYNTAX_RAE] = {RAE_FIELD, RAE_FIRST_VALUE, RAE_OPERATOR,
                        {NO_OPERAND, RAE_VALUE, RAE_VALUE, REST, REST, REST, RAE_ARGUMENTS}},
        [SYNTAX_MODERN] = {MODERN_FIELD, MODERN_FIRST_VALUE, MODERN_OPERATOR,
                           {NO_OPERAND, MODERN_VALUE, MODERN_VALUE, MODERN_VALUE, FILE_NAME, REST,
                            ARGUMENT}},
    };
    return &states[scan->context->dialect->syntax];
}

/* After a label the scanner stays in the fields; after an operation it goes on to the operand. */
static int after_field(int token, YYSTYPE *value, yyscan_t yyscanner)
{
    struct yyguts_t *yyg = yyscanner;
    Scan *scan = yyextra;
    if (token == T_LABEL) {
        value->span = scan->context->line.label;
        return token;
    }
    scan->value_state = states_of(scan)->operand[scan->style];
    GIVE(token, token == T_MNEMONIC ? states_of(scan)->first_value : scan->value_state);
}

void *flex_new(Scan *scan)
{
    yyscan_t yyscanner = NULL;
    if (yylex_init_extra(scan, &yyscanner) != 0)
        yy_fatal_error("out of memory", yyscanner);
    yy_scan_buffer(scan->copy, SCAN_COPY_SIZE, yyscanner);
    return yyscanner;
}

void flex_start_line(void *yyscanner)
{
    struct yyguts_t *yyg = yyscanner;
    /* Goes back to the start of the buffer, which holds the new line. */
    YY_CURRENT_BUFFER_LVALUE->yy_buf_pos = yyextra->copy;
    yy_load_buffer_state(yyscanner);
    BEGIN(states_of(yyextra)->fields);
}

void flex_free(void *yyscanner)
{
    yylex_destroy(yyscanner);
}
