#include "lib/simulator/chips/chip.h"

void pin_feed(Pin pin, bool active)
{
    Port *port = &pin.chip->ports[pin.port];
    port->outside = active != pin.inverted ? port->outside | pin.mask : port->outside & ~pin.mask;
}

void pin_drive(Pin pin, bool active)
{
    if (!pin.chip)
        return;
    Port *port = &pin.chip->ports[pin.port];
    port->direction |= pin.mask;
    port->output = active != pin.inverted ? port->output | pin.mask : port->output & ~pin.mask;
}

bool pin_is_driven_to(Pin pin, bool active)
{
    const Port *port = pin.chip ? &pin.chip->ports[pin.port] : NULL;
    return port && port->direction & pin.mask &&
           ((port->output & pin.mask) != 0) == (active != pin.inverted);
}

uint64_t chip_never_interrupts(const Chip *chip)
{
    (void)chip;
    return NEVER;
}
