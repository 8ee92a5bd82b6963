/* Only one digit is lit at a time, so each keeps its last pattern for as long as the eye would. */
#include "lib/simulator/machine/keypad.h"

/* The outputs of the decoder on PB1-PB4. */
enum { JUMPER_ROW = 3, FIRST_DIGIT = 4 };

enum { KEYS_IN_ROW = 7, FIRST_KEY_PIN = 0x40, JUMPER_PIN = 0x01, SEGMENT_PINS = 0x7F };

/* Programs change the digit and the segments a few instructions apart, which shows no ghost. */
enum { LEAST_VISIBLE_CYCLES = 30, AFTERGLOW_CYCLES = 50000 };

const uint8_t hex_segments[16] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
                                  0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71};

static void glow(const Keypad *keypad, uint64_t now, Digit digits[DIGITS])
{
    unsigned place = keypad->selected - FIRST_DIGIT;
    if (place < DIGITS && keypad->segments && now - keypad->since >= LEAST_VISIBLE_CYCLES)
        digits[place] = (Digit){keypad->segments, now + AFTERGLOW_CYCLES};
}

void keypad_follow_ports(Keypad *keypad, uint64_t now)
{
    const Port *ports = keypad->chip->ports;
    unsigned selected = port_levels(&ports[PORT_B]) >> 1 & 0x0F;
    uint8_t segments = ports[PORT_A].output & ports[PORT_A].direction & SEGMENT_PINS;
    if (selected == keypad->selected && segments == keypad->segments)
        return;
    glow(keypad, now, keypad->digits);
    keypad->selected = selected;
    keypad->segments = segments;
    keypad->since = now;
}

bool keypad_selects_keys(const Keypad *keypad)
{
    return keypad->selected < JUMPER_ROW;
}

uint8_t keypad_levels(const Keypad *keypad)
{
    if (keypad->selected == JUMPER_ROW)
        return keypad->terminal_jumper ? 0xFF & ~JUMPER_PIN : 0xFF;
    bool in_row = keypad->key < KEY_NONE && (unsigned)keypad->key / KEYS_IN_ROW == keypad->selected;
    return in_row ? ~(FIRST_KEY_PIN >> keypad->key % KEYS_IN_ROW) : 0xFF;
}

bool keypad_look(const Keypad *keypad, uint64_t now, uint8_t segments[DIGITS])
{
    Keypad seen = *keypad;
    glow(keypad, now, seen.digits);
    bool lit = false;
    for (int i = 0; i < DIGITS; i++) {
        segments[i] = now < seen.digits[i].fades_at ? seen.digits[i].segments : 0;
        lit |= segments[i] != 0;
    }
    return lit;
}
