/* What to type to each monitor, and what it answers: one file each. Every exchange starts at
 * the prompt, and is only added to the line's acts. */
#ifndef TAPE_SERIAL_DIALOGUE_H
#define TAPE_SERIAL_DIALOGUE_H

#include "tape/serial/line.h"

typedef struct {
    const char *pattern, *meaning;
    bool follows_whole_tape; /* so that all else was loaded */
} Complaint;

typedef struct {
    /* As the ROM ran on a simulated 6502. Up to the second rate, two stop bits are gap enough.
     * Above it the loader needs a gap after every `burst` characters. */
    int fastest_baud, fastest_bunched_baud;
    size_t burst;
    Echo command_echo, load_echo;

    /* Struck in turn until the prompt comes. The first is the one that it times after a reset. */
    const char *wake_keys;
    const char *prompt;
    const char *wants_next_key;   /* an answer to one of them that is not the prompt, or NULL */
    void (*adjust)(Board *board); /* suits the line to this very board; may be NULL */

    void (*start_load)(SerialLine *line);
    /* Has a loader that reads on after a garbled record look for the next. NULL if it does not. */
    void (*abandon_record)(SerialLine *line);
    size_t unread_ending;    /* characters at the end of its paper tape that the loader leaves */
    Complaint complaints[4]; /* the first that matches counts; an empty one ends them */

    /* The records come between these two. */
    void (*start_dump)(SerialLine *line, Range range);
    void (*end_dump)(SerialLine *line);

    /* From this address up its dump goes wrong, and bytes are examined one by one. */
    uint32_t dump_limit;
    void (*examine)(SerialLine *line, unsigned address, uint8_t *byte);

    /* `program` is what was loaded. */
    void (*run)(SerialLine *line, unsigned address, const Image *program);
} Dialogue;

extern const Dialogue kim_dialogue, sym_dialogue, aim_dialogue;

#endif
