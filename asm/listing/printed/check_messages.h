/* Words a disagreement between the columns of a listing: both readings, and the likely slip. */
#ifndef ASM_LISTING_PRINTED_CHECK_MESSAGES_H
#define ASM_LISTING_PRINTED_CHECK_MESSAGES_H

#include "asm/listing/printed/check.h"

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
