/* Takes one of a listing's columns where they disagree. */
#ifndef ASM_LISTING_PRINTED_TRUST_H
#define ASM_LISTING_PRINTED_TRUST_H

#include "asm/core/assembly.h"

/* Reports each line whose bytes the listing does not hold. */
void trust_printed_bytes(Assembly *assembly);

/* Reports each row whose bytes would be lost if its source were taken. */
void trust_check_source(Assembly *assembly);

#endif
