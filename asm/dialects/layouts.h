/* How assemblers and books print the rows of a listing. Both readers of listings go by this table:
 * the one that checks a clean listing, and the one that recovers a scan. */
#ifndef ASM_DIALECTS_LAYOUTS_H
#define ASM_DIALECTS_LAYOUTS_H

#include "asm/dialects/dialect.h"

/* A scan is tried in those up to SCANNED_FORMS, and takes the others for one of these. */
typedef enum {
    FORM_UNNUMBERED,   /* as books reprint any of them */
    FORM_SPACED,       /* MOS and TASM: number, address, bytes, source */
    FORM_ADDRESS_DASH, /* RAE: address, bytes, number, source */
    FORM_PACKED_UNNUMBERED,
    FORM_PACKED, /* MTU: as MOS, with no blanks between the bytes */
    FORM_PACKED_NUMBER_LAST,
    FORM_PACKED_TWO_NUMBERS,
    FORM_AIM_ASSEMBLER,
    SCANNED_FORMS,
    FORM_NUMBER_COLON = SCANNED_FORMS, /* Micro-ADE: as MOS, with no mark on its comments */
    FORM_AIM_DISASSEMBLER,
    FORM_CA65,
    FORM_64TASS,
    FORM_COUNT,
} Form;

typedef struct {
    bool has_first_number, has_last_number; /* before the address, and after the bytes */
    bool is_packed;                         /* no blanks part the bytes */
    bool lacks_address;                     /* on most rows */
    bool is_only_recovered;                 /* the check cannot read it */
    bool has_own_marks;                     /* which no source has, such as == before an address */
    bool omits_equates, omits_origins;
    const Dialect *dialect; /* that the one tool which writes it reads; or NULL */
} Layout;

extern const Layout layouts[FORM_COUNT];

#endif
