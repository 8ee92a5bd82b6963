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

/* Steps through them: for (size_t at = 0; pairing_next(assembly, &at, &pairing);) */
bool pairing_next(const Assembly *assembly, size_t *position, Pairing *pairing);

/* Whether the listing may have left out the last of the line's bytes. */
bool pairing_is_abridged(const Pairing *pairing);

/* These two take one of a listing's columns where they disagree. The first reports each line whose
 * bytes the listing does not hold. */
void trust_printed_bytes(Assembly *assembly);

/* Reports each row whose bytes would be lost if its source were taken. */
void trust_check_source(Assembly *assembly);

/* The rest word a disagreement between the columns of a listing: both readings, and the likely
 * slip. */
enum { LINES_NAMED = 12 };

/* A shift is one that the following addresses share. */
void disagreement_of_address(Assembly *assembly, const Line *line, uint16_t address, bool is_shift);

void disagreement_of_bytes(Assembly *assembly, const Pairing *pairing);

/* The bytes agree, but only once a field is read as the hex that it looks like. */
void disagreement_of_smudge(Assembly *assembly, const Pairing *pairing);

/* `lines` holds no more than LINES_NAMED of them. */
void disagreement_note_others(Assembly *assembly, const uint32_t *lines, size_t count);

/* Whether both readings are the same operation on different values, and by how much. */
bool disagreement_is_in_operand(const Assembly *assembly, const Pairing *pairing,
                                uint16_t *difference);

#endif
