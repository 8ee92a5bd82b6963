/* Holds an assembly against the addresses and bytes that its listing printed. */
#ifndef ASM_LISTING_PRINTED_CHECK_H
#define ASM_LISTING_PRINTED_CHECK_H

#include "asm/parse/assemble.h"

/* Checks each line's address, and keeps the counter in step with the listing; then checks the
 * bytes, once all are known. */
extern const LineChecker listing_checker;

/* A line of the listing itself, with all that its expansions made. */
typedef struct {
    const Line *line;
    const PrintedLine *printed;
    const uint8_t *bytes;
    uint32_t size;
    bool has_failed;
} Pairing;

/* Steps through them: for (size_t at = 0; compare_next_pairing(assembly, &at, &pairing);) */
bool pairing_next(const Assembly *assembly, size_t *position, Pairing *pairing);

/* Whether the listing may have left out the last of the line's bytes. */
bool pairing_is_abridged(const Pairing *pairing);

#endif
