/* The ports of a 6520. Nothing is wired to its control lines, so it never interrupts. */
#include "lib/simulator/chips/chip.h"

enum { CONTROL = 0x01, WRITABLE_CONTROLS = 0x3F };

static int port_at(unsigned offset)
{
    return offset & CONTROL ? NO_PORT : (int)(offset >> 1 & 1);
}

static uint8_t read_pia(Chip *chip, uint64_t now, unsigned offset)
{
    (void)now;
    const Port *port = &chip->ports[offset >> 1 & 1];
    uint8_t control = chip->pia.controls[offset >> 1 & 1];
    return offset & CONTROL             ? control
           : control & PIA_SELECTS_DATA ? port_levels(port)
                                        : port->direction;
}

static void write_pia(Chip *chip, uint64_t now, unsigned offset, uint8_t value)
{
    (void)now;
    Port *port = &chip->ports[offset >> 1 & 1];
    uint8_t *control = &chip->pia.controls[offset >> 1 & 1];
    if (offset & CONTROL)
        *control = value & WRITABLE_CONTROLS;
    else if (*control & PIA_SELECTS_DATA)
        port->output = value;
    else
        port->direction = value;
}

const ChipKind chip_6520 = {"6520", read_pia, write_pia, port_at, chip_never_interrupts, NULL};
