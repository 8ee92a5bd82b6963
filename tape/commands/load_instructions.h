/* Tells a newcomer which keys to press to load a tape. */
#ifndef TAPE_COMMANDS_LOAD_INSTRUCTIONS_H
#define TAPE_COMMANDS_LOAD_INSTRUCTIONS_H

#include "tape/commands/machine.h"
#include "tape/tape.h"

typedef struct {
    FILE *stream;
    const Description *machine;
    const RecordList *records;
    const AddressList *entries; /* where the programs start, as far as that is known */
    int hsbdry;                 /* the value to set on a SYM-1 first, or SYM_DEFAULT_HSBDRY */
    bool is_one_load;           /* worked out by load_instructions_print */
} KeySheet;

void load_instructions_print(const KeySheet *sheet);

/* What starts a program at that address, from the monitor's prompt. */
ShortText terminal_run_keys(const Description *machine, const char *address);

#endif
