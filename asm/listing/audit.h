/* Holds a listing, as it was read for checking, against the reader of scans. That one finds rows in
 * far worse shape, so what it finds and the other does not has been overlooked. */
#ifndef ASM_LISTING_AUDIT_H
#define ASM_LISTING_AUDIT_H

#include "asm/core/assembly.h"
#include "asm/listing/printed/read.h"

/* Reports each line that looks like a row, but whose bytes are not in the assembly, and rows
 * that may all be misplaced. No --trust forgives these. Returns whether there were none. */
bool audit_rows(const Printed *printed, const Assembly *assembly);

/* For a listing that defines none of the names that it takes from elsewhere: gives each the value
 * that the bytes show, with a warning. Returns whether there were any. */
bool audit_supply_names(Printed *printed, const Assembly *assembly);

/* Returns whether the file is a manual rather than a listing, having said what it holds. */
bool audit_is_manual(const Source *file, Cpu cpu);

#endif
