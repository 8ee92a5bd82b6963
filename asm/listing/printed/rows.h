/* Splits one printed line into its columns. */
#ifndef ASM_LISTING_PRINTED_ROWS_H
#define ASM_LISTING_PRINTED_ROWS_H

#include "asm/dialects/layouts.h"
#include "lib/base/lookalikes.h"

enum { MOST_ROW_BYTES = 32, LONGEST_FIELD = 2 * MOST_ROW_BYTES + 1, MTU_ROW_BYTES = 4 };
enum { BYTE_UNREADABLE = -1, BYTE_FOR_LINKER = -2, NO_PRINTED_ADDRESS = -1 };

typedef struct {
    Word number, address_text, bytes_text;
    Word smudge;        /* the first field that is not clean hex */
    const char *source; /* at the line feed if there is none */
    int32_t address;
    int count;
    int16_t bytes[MOST_ROW_BYTES];
    bool is_packed;    /* its bytes have no blanks between them */
    bool is_closed_up; /* one blank comes before its source, whose column may be lost */
    bool is_generated;
    bool has_cycles;
} Row;

static inline bool form_is_mos_or_mtu(Form form)
{
    return form == FORM_SPACED || form == FORM_PACKED;
}

/* For the forms that are no one tool's. */
Row row_parse(const char *line, Form form);

/* Whether it is beyond doubt a line of code in that form. */
bool row_is_plainly_code(const Row *row, Form form);

/* Splits a line of the layouts that have a shape of their own, as row_parse does the others. A line
 * that is not of the layout has no fields, and no source. */
Row row_of_ca65(const char *line);
Row row_of_64tass(const char *line);
Row row_of_aim_assembler(const char *line);
Row row_of_aim_disassembler(const char *line);

/* The value of an equate, if its name was long enough to push it on to this next line. */
Word aim_assembler_overflow(const char *next);

#endif
