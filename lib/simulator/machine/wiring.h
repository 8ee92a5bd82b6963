/* The chips of a system, the devices on their pins, and the interrupt lines. */
#ifndef LIB_SIMULATOR_MACHINE_WIRING_H
#define LIB_SIMULATOR_MACHINE_WIRING_H

#include "lib/simulator/machine/computer.h"

/* Fits what the descriptions name, or reports why it cannot. */
bool wiring_fit(Computer *computer);

/* What the reset line does to the chips. */
void wiring_reset(Computer *computer);

/* For an address that is FITTED_IO. */
uint8_t wiring_read(Computer *computer, uint16_t address);
void wiring_write(Computer *computer, uint16_t address, uint8_t value);

/* Lets the devices do what has fallen due. Returns when the next thing will. */
uint64_t wiring_act(Computer *computer);

/* When a chip pulls, or pulled, the IRQ or NMI line; or NEVER. */
uint64_t wiring_interrupt_due(const Computer *computer, Interrupt line);

#endif
