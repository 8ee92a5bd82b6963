/* Tells a newcomer which keys to press to load a tape. */
#ifndef TAPE_COMMANDS_LOAD_INSTRUCTIONS_H
#define TAPE_COMMANDS_LOAD_INSTRUCTIONS_H

#include "tape/commands/machine.h"

typedef struct {
    FILE *stream;
    const Description *machine;
    const RecordList *records;
    int32_t entry; /* where the program starts; negative if that is not known */
    int hsbdry;    /* the value to set on a SYM-1 first, or SYM_DEFAULT_HSBDRY */
} KeySheet;

void load_instructions_print(const KeySheet *sheet);

#endif
