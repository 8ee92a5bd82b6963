/* Writes a paged listing in MTU's layout, which ksa-as reads back. */
#ifndef ASM_LISTING_WRITE_H
#define ASM_LISTING_WRITE_H

#include "asm/core/assembly.h"

/* The assembly must have kept its lines, and for a cross reference its uses. */
void listing_write(const Assembly *assembly, ListingOptions options, FILE *stream);

#endif
