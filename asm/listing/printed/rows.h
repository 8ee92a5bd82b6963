/* Splits one printed line into its columns. */
#ifndef ASM_LISTING_PRINTED_ROWS_H
#define ASM_LISTING_PRINTED_ROWS_H

#include "asm/diagnostics/ocr_confusions.h"

#include <stdint.h>

typedef enum {
    FORM_PACKED,       /* MTU: number, address, bytes with no blanks between them, source */
    FORM_SPACED,       /* MOS and TASM: the same, with blanks */
    FORM_NUMBER_COLON, /* Micro-ADE: the same, with no mark on its comments */
    FORM_ADDRESS_DASH, /* RAE: address, bytes, number, source */
    FORM_UNNUMBERED,   /* as books reprint any of them */
    FORM_AIM_DISASSEMBLER,
    FORM_AIM_ASSEMBLER,
    FORM_CA65,
    FORM_64TASS,
    FORM_COUNT,
} Form;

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

/* For the forms up to FORM_UNNUMBERED. */
Row row_parse(const char *line, Form form);

/* Whether it is beyond doubt a line of code in that form. */
bool row_is_plainly_code(const Row *row, Form form);

#endif
