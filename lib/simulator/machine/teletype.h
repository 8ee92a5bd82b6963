/* A terminal's end of a serial line that a program drives one bit at a time. Times are cycles. */
#ifndef LIB_SIMULATOR_MACHINE_TELETYPE_H
#define LIB_SIMULATOR_MACHINE_TELETYPE_H

#include <stdbool.h>
#include <stdint.h>

enum { NOTHING_RECEIVED = -1 };

/* Idle when zeroed. */
typedef struct {
    uint8_t key;
    uint64_t key_start, key_end;
    bool space; /* the level that the machine is sending */
    unsigned bits_due;
    uint8_t received;
    uint64_t next_sample;
} Teletype;

void teletype_press(Teletype *teletype, uint64_t now, uint8_t key);
bool teletype_sends_mark(const Teletype *teletype, uint64_t now);

/* Follows the machine's line up to now, when it takes this level. Returns any character that has
 * come in since the last call. */
int teletype_listen(Teletype *teletype, uint64_t now, bool space);

#endif
