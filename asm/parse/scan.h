/* What the scanner (scanner.l) knows of the line that it is in, and how the rest drive it. The
 * scanner and the parser (grammar.y) take one line at a time, so an error never spreads. */
#ifndef ASM_PARSE_SCAN_H
#define ASM_PARSE_SCAN_H

#include "asm/core/assembly.h"
#include "asm/preprocess/macros.h"

/* A line, its line feed, one more to look ahead to, and the two NULs that flex wants. */
enum { SCAN_COPY_SIZE = LONGEST_LINE + 4 };

typedef struct {
    Context *context;
    Symbols *symbols;
    Sections *sections;
    const Macros *macros;
    void *flex;
    char *copy;         /* of the statement, since flex writes to what it scans */
    int offset;         /* in the line, of what it has yet to match */
    Span token;         /* the last one matched */
    int last, previous; /* the tokens last returned */
    Span previous_token;
    int operation; /* its token, once the opcode field is past */
    OperandStyle style;
    int value_state; /* the start condition for this operand's values */
    int bracket_depth;
    bool is_immediate;
    uint16_t first_counter; /* as the line began */
} Scan;

Scan *scan_new(Assembly *assembly, const Macros *macros);
void scan_free(Scan *scan);

/* Goes to the start of the current line. */
void scan_start_line(Scan *scan);

/* Only finds its label, and what its operation does. */
Directive scan_for_directive(Scan *scan);

/* For the parser. */
union YYSTYPE;
int scan_token(union YYSTYPE *value, Scan *scan);

/* For the scanner. The first notes what a comment with no semicolon shows of the dialect. */
void scan_note_comment(Scan *scan, bool follows_operand);
Value scan_counter(Scan *scan);

static inline void scan_mark(Scan *scan, DialectId dialect)
{
    scan->context->clues.has_marks |= scan->context->dialect->id == dialect;
}

/* Defined by the scanner. */
void *flex_new(Scan *scan);
void flex_start_line(void *flex);
int flex_token(union YYSTYPE *value, void *flex);
void flex_free(void *flex);

/* Says what is wrong with a line that the grammar refused, in words of our own, so that they do
 * not change with the version of bison. */
void syntax_error_report(Scan *scan);

/* What an unknown operation may have been meant as: text to end a message with, empty if nothing is
 * near, for the caller to free. */
char *opcode_hint(const Macros *macros, Word word);

#endif
