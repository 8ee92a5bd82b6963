/* Only one digit is lit at a time, so each keeps its last pattern for as long as the eye would. */
#include "lib/simulator/machine/computer.h"

#include "lib/hardware/monitor.h"

#include <string.h>

/* The outputs of the decoder on PB1-PB4. */
enum { JUMPER_ROW = 3, FIRST_DIGIT = 4 };

enum { JUMPER_PIN = 0x01, SEGMENT_PINS = 0x7F };

/* Programs change the digit and the segments a few instructions apart, which shows no ghost. */
enum { LEAST_VISIBLE_CYCLES = 30, AFTERGLOW_CYCLES = 50000 };

const uint8_t hex_segments[16] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
                                  0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71};

/* A description of release 0.2 has no keys, and meant those of the KIM-1. */
void key_matrix_read(KeyMatrix *matrix, const Description *machine)
{
    Fitting fitting = fitting_default(machine, NULL);
    matrix->count = 0;
    for (const Fact *row = NULL; fitting_next_fact(&fitting, FACT_KEYS, &row);) {
        Word name = {row->text, 0};
        for (uint32_t bit = row->amount.number; bit-- > 0 && matrix->count < MOST_KEYS;
             matrix->count++) {
            name.text = skip_blanks(word_end(name));
            name.length = (int)strcspn(name.text, " \t");
            matrix->keys[matrix->count] = (MatrixKey){name, row->offset, 1 << bit};
        }
    }
    if (matrix->count == 0)
        key_matrix_read(matrix, monitor_machine(MONITOR_KIM));
}

int key_named(const KeyMatrix *matrix, Word name)
{
    for (int key = 0; key < matrix->count; key++)
        if (word_equals(name, matrix->keys[key].name))
            return key;
    return word_is(name, "ST") ? KEY_ST : word_is(name, "RS") ? KEY_RS : NO_SUCH_KEY;
}

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    uint16_t address = computer_cell(computer, "keypad");
    Keypad *keypad = &device->keypad;
    *keypad = (Keypad){address ? computer_chip_at(computer, address) : NULL, .key = KEY_NONE};
    if (keypad->chip)
        key_matrix_read(&keypad->matrix, fitting->description);
    return keypad->chip;
}

static void glow(const Keypad *keypad, uint64_t now, Digit digits[DIGITS])
{
    unsigned place = keypad->selected - FIRST_DIGIT;
    if (place < DIGITS && keypad->segments && now - keypad->since >= LEAST_VISIBLE_CYCLES)
        digits[place] = (Digit){keypad->segments, now + AFTERGLOW_CYCLES};
}

static void follow_ports(Device *device, Computer *computer, Access access)
{
    Keypad *keypad = &device->keypad;
    uint64_t now = computer->cpu.cycles;
    const Port *ports = keypad->chip->ports;
    unsigned selected = port_levels(&ports[PORT_B]) >> 1 & 0x0F;
    uint8_t segments = ports[PORT_A].output & ports[PORT_A].direction & SEGMENT_PINS;
    if (access.chip != keypad->chip ||
        (selected == keypad->selected && segments == keypad->segments))
        return;
    glow(keypad, now, keypad->digits);
    keypad->selected = selected;
    keypad->segments = segments;
    keypad->since = now;
}

bool keypad_is_read_at(const Keypad *keypad, const Chip *chip, int port)
{
    return keypad && chip == keypad->chip && port == PORT_A && keypad->selected < JUMPER_ROW;
}

static int drive_port(Device *device, Computer *computer, Access access)
{
    Keypad *keypad = &device->keypad;
    if (access.chip != keypad->chip || access.port != PORT_A)
        return NO_ANSWER;
    const MatrixKey *down =
        keypad->key < keypad->matrix.count ? &keypad->matrix.keys[keypad->key] : NULL;
    uint8_t low = down && down->row == keypad->selected ? down->mask : 0;
    if (keypad->selected == JUMPER_ROW && !computer->setup.without_terminal)
        low |= JUMPER_PIN;
    access.chip->ports[PORT_A].outside = ~low;
    keypad->scans += keypad_is_read_at(keypad, access.chip, access.port);
    return NO_ANSWER;
}

const DeviceKind device_keypad = {fit, drive_port, .after_write = follow_ports};

bool keypad_look(const Keypad *keypad, uint64_t now, uint8_t segments[DIGITS])
{
    Digit seen[DIGITS] = {0};
    if (keypad) {
        memcpy(seen, keypad->digits, sizeof seen);
        glow(keypad, now, seen);
    }
    bool lit = false;
    for (int i = 0; i < DIGITS; i++) {
        segments[i] = now < seen[i].fades_at ? seen[i].segments : 0;
        lit |= segments[i] != 0;
    }
    return lit;
}
