/* The KIM-1's six digits and its keys. Port B selects a digit or a row of keys, and port A carries
 * the segments out or the keys in. Times are cycles. */
#ifndef LIB_SIMULATOR_MACHINE_KEYPAD_H
#define LIB_SIMULATOR_MACHINE_KEYPAD_H

#include "lib/simulator/chips/chip.h"

enum { DIGITS = 6 };

/* 0 to F come first. ST and RS are wired to the processor, and the rest have GETKEY's codes. */
enum { KEY_AD = 0x10, KEY_DA, KEY_PLUS, KEY_GO, KEY_PC, KEY_NONE, KEY_ST, KEY_RS };

/* For 0 to F. The top segment is bit 0, the next go clockwise, and the middle one is bit 6. */
extern const uint8_t hex_segments[16];

typedef struct {
    uint8_t segments;
    uint64_t fades_at;
} Digit;

typedef struct {
    Chip *chip; /* NULL if the machine has no keypad */
    int key;    /* that is held down */
    bool terminal_jumper;
    uint64_t scans; /* how often the keys have been read */
    Digit digits[DIGITS];
    unsigned selected; /* what the ports have been driving, and since when */
    uint8_t segments;
    uint64_t since;
} Keypad;

/* To be called after each write to the chip. */
void keypad_follow_ports(Keypad *keypad, uint64_t now);

bool keypad_selects_keys(const Keypad *keypad);

/* The levels that the keys and the jumper give port A. */
uint8_t keypad_levels(const Keypad *keypad);

/* The segments that the eye would see. Returns whether there are any. */
bool keypad_look(const Keypad *keypad, uint64_t now, uint8_t segments[DIGITS]);

#endif
