/* A printed listing as input: its source column, and the address and bytes beside each line. */
#ifndef ASM_LISTING_PRINTED_READ_H
#define ASM_LISTING_PRINTED_READ_H

#include "asm/core/assembly.h"
#include "asm/diagnostics/messages.h"
#include "asm/dialects/dialect.h"
#include "asm/source/source.h"

/* Its source has a line for every line of the listing, so that their numbers agree. */
typedef struct {
    Source source;
    const Source *file;
    const Dialect *dialect; /* NULL unless the layout shows it */
    LIST_OF(PrintedLine) lines;
    LIST_OF(int16_t) bytes;
    LIST_OF(bool) has_bytes;  /* by line: some were taken from it */
    LIST_OF(uint32_t) tables; /* the lines that have bytes with no source, and get a .BYTE */
    bool is_source_ours;      /* disassembled from the bytes, and so no check on them */
    bool may_omit_equates;
    LIST_OF(Predefinition) supplied; /* in their place */
} Printed;

/* Returns NULL if the file is no listing. If it is known to be one, less evidence will do. */
Printed *printed_read(const Source *file, bool is_known);

/* Whether the line has the address of the first bytes, should the source give no origin before. */
static inline bool printed_may_be_first_origin(const Source *source, const PrintedLine *line)
{
    return line->address >= 0 &&
           (line->count > 0 ||
            (line->next_code && source->printed[line->next_code - 1].address == line->address) ||
            line->starts_run);
}

void printed_free(Printed *printed);

/* Appends a listing's source column as a source of its own, with the origins and equates that
 * the listing only implies. `assembly` is the reading that checked it. Headings become empty lines
 * if `keeps_lines`, and go otherwise. */
void source_column_write(const Printed *printed, const Assembly *assembly, bool keeps_lines,
                         Buffer *text);

/* What comes before the address in a line that sets the origin. */
const char *source_column_origin(const Dialect *dialect);

#endif
