/* The chips of a system, and what is wired to their pins: the terminal, the keypad, a video
 * board's keyboard and the interrupt lines. */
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

/* Prints what has come in on the serial line, and offers a key to a keyboard that interrupts. */
void wiring_catch_up(Computer *computer);

/* When a chip pulls, or pulled, the IRQ or NMI line; or NEVER. */
uint64_t wiring_interrupt_due(const Computer *computer, Interrupt line);

/* For a program that can only wait. Returns whether a key would interrupt it. */
bool wiring_await_key(Computer *computer);

void video_press(Video *video, uint8_t key);

/* Whether its chip drives it to its active level. */
bool pin_is_active(Pin pin);
void pin_drive(Pin pin, bool active);

#endif
