/* The listings that a whole manual holds. */
#ifndef ASM_LISTING_SCAN_CONTENTS_H
#define ASM_LISTING_SCAN_CONTENTS_H

#include "asm/listing/scan/take.h"
#include "lib/base/report.h"
#include "lib/formats/image.h"

typedef struct {
    uint32_t first_line, last_line;
    Range extent;
    int row_count;
    int instruction_count; /* of those, the ones with a mnemonic */
} FoundListing;

typedef LIST_OF(FoundListing) ManualContents;

/* The take must have been placed. Release the result with free(contents.items). */
ManualContents contents_find(const Take *take);

/* Whether two of them claim the same addresses, and so cannot be parts of one program. */
bool contents_clash(const Take *take, const ManualContents *contents);

/* "lines 284-751: 6502 code for 0200-03A4, 150 rows" */
ShortText contents_describe(const Take *take, const FoundListing *listing);

/* Names them all in messages, and says how to pick one. */
void contents_report(const Take *take, const ManualContents *contents, Severity severity);

#endif
