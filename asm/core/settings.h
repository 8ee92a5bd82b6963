/* What the command line asks of an assembly. The defaults, when zeroed. */
#ifndef ASM_CORE_SETTINGS_H
#define ASM_CORE_SETTINGS_H

#include "asm/diagnostics/messages.h"
#include "asm/dialects/dialect.h"

/* Each list of choices is in the order of its enum, less the first. */
#define ADE_DATA_CHOICES "high|low"
#define TRUST_CHOICES "source|bytes"
#define READ_AS_CHOICES "source|listing"

/* From -D. */
typedef struct {
    Word word;
    uint16_t number;
} Predefinition;

typedef struct {
    const Dialect *dialect; /* NULL: tell it from the content */
    Cpu cpu;
    enum { ADE_DATA_UNSTATED, ADE_DATA_HIGH, ADE_DATA_LOW } ade_data;
    enum { TRUST_NEITHER, TRUST_SOURCE, TRUST_BYTES } trust;
    enum { READ_AS_FOUND, READ_AS_SOURCE, READ_AS_LISTING } read_as;
    LIST_OF(Predefinition) predefinitions;
    WarningChoices warnings;
    bool wants_no_addresses;      /* the output is bare bytes */
    bool wants_lines, wants_uses; /* for a listing and its cross reference */
} AsmSettings;

#endif
