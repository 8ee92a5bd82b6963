#include "asm/dialects/layouts.h"

const Layout layouts[FORM_COUNT] = {
    [FORM_UNNUMBERED] = {.omits_equates = true},
    [FORM_SPACED] = {.has_first_number = true},
    [FORM_ADDRESS_DASH] = {.has_last_number = true},
    [FORM_PACKED_UNNUMBERED] = {.is_packed = true, .is_only_recovered = true},
    [FORM_PACKED] = {.is_packed = true, .has_first_number = true},
    [FORM_PACKED_NUMBER_LAST] = {.is_packed = true,
                                 .has_last_number = true,
                                 .is_only_recovered = true},
    [FORM_PACKED_TWO_NUMBERS] = {true, true, .is_packed = true, .is_only_recovered = true},
    [FORM_AIM_ASSEMBLER] = {.is_packed = true,
                            .lacks_address = true,
                            .has_own_marks = true,
                            .dialect = &mos_dialect},
    [FORM_NUMBER_COLON] = {.has_first_number = true},
    [FORM_AIM_DISASSEMBLER] = {.dialect = &mos_dialect},
    [FORM_CA65] = {.has_own_marks = true, .dialect = &ca65_dialect},
    [FORM_64TASS] = {.has_own_marks = true, .omits_origins = true, .dialect = &tass_dialect},
};
