/* Splits a line of the layouts that have a shape of their own, as row_parse does the others. */
#ifndef ASM_LISTING_PRINTED_TOOL_ROWS_H
#define ASM_LISTING_PRINTED_TOOL_ROWS_H

#include "asm/listing/printed/rows.h"

/* A line that is not of the layout has no fields, and no source. */
Row row_of_ca65(const char *line);
Row row_of_64tass(const char *line);
Row row_of_aim_assembler(const char *line);
Row row_of_aim_disassembler(const char *line);

/* The value of an equate, if its name was long enough to push it on to this next line. */
Word aim_assembler_overflow(const char *next);

#endif
