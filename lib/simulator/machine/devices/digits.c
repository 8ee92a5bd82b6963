/* Port B selects a digit, and port A carries its segments. Only one is lit at a time, so each keeps
 * its last pattern for as long as the eye would. */
#include "lib/simulator/machine/computer.h"

#include <string.h>

enum { KIM_FIRST_DIGIT = 4 };

/* Programs change the digit and the segments a few instructions apart, which shows no ghost. */
enum { LEAST_VISIBLE_CYCLES = 30, AFTERGLOW_CYCLES = 50000 };

const uint8_t hex_segments[16] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07,
                                  0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71};

/* Its inputs float high. */
unsigned decoder_output(const Chip *chip, Monitor monitor)
{
    const Port *port = &chip->ports[PORT_B];
    return (port->output | (uint8_t)~port->direction) >> (monitor == MONITOR_KIM) & 0x0F;
}

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    (void)fitting;
    const Keypad *keypad = keypad_of(computer);
    device->digits.chip = keypad && keypad->matrix.monitor != MONITOR_AIM ? keypad->chip : NULL;
    return device->digits.chip;
}

static void glow(const Digits *display, uint64_t now, Digit digits[DIGITS])
{
    if (display->place < DIGITS && display->segments &&
        now - display->since >= LEAST_VISIBLE_CYCLES)
        digits[display->place] = (Digit){display->segments, now + AFTERGLOW_CYCLES};
}

/* The KIM-1 has no points. */
static void follow_ports(Device *device, Computer *computer, Access access)
{
    Digits *digits = &device->digits;
    if (access.chip != digits->chip)
        return;
    Monitor monitor = keypad_of(computer)->matrix.monitor;
    const Port *port = &digits->chip->ports[PORT_A];
    bool is_kim = monitor == MONITOR_KIM;
    unsigned place = decoder_output(digits->chip, monitor) - (is_kim ? KIM_FIRST_DIGIT : 0);
    uint8_t segments = port_driven(port) & ~(is_kim ? SEGMENT_POINT : 0);
    if (place == digits->place && segments == digits->segments)
        return;
    glow(digits, computer->cpu.cycles, digits->digits);
    digits->place = place;
    digits->segments = segments;
    digits->since = computer->cpu.cycles;
}

const DeviceKind device_digits = {fit, .after_write = follow_ports};

bool digits_look(const Digits *digits, uint64_t now, uint8_t segments[DIGITS])
{
    Digit seen[DIGITS] = {0};
    if (digits) {
        memcpy(seen, digits->digits, sizeof seen);
        glow(digits, now, seen);
    }
    bool lit = false;
    for (int i = 0; i < DIGITS; i++) {
        segments[i] = now < seen[i].fades_at ? seen[i].segments : 0;
        lit |= segments[i] != 0;
    }
    return lit;
}
