/* A listing's source column as a source of its own. */
#ifndef ASM_LISTING_PRINTED_SOURCE_COLUMN_H
#define ASM_LISTING_PRINTED_SOURCE_COLUMN_H

#include "asm/core/assembly.h"
#include "asm/listing/printed/read.h"

/* Appends it, with the origins and equates that the listing only implies. `assembly` is the reading
 * that checked it. Headings become empty lines if `keeps_lines`, and go otherwise. */
void source_column_write(const Printed *printed, const Assembly *assembly, bool keeps_lines,
                         Buffer *text);

/* What comes before the address in a line that sets the origin. */
const char *source_column_origin(const Dialect *dialect);

#endif
