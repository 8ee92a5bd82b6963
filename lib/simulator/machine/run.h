/* Sets a computer going. */
#ifndef LIB_SIMULATOR_MACHINE_RUN_H
#define LIB_SIMULATOR_MACHINE_RUN_H

#include "lib/simulator/machine/computer.h"

typedef enum { STRIDE_INSTRUCTIONS, STRIDE_CALL, STRIDE_INTERRUPT, STRIDE_NOTHING } Stride;

/* Runs the monitor's ROM from reset, wakes it as an owner would, and returns when it waits for a
 * command; or reports that it never does. */
bool computer_boot(Computer *computer, bool shows_greeting);

/* As the monitor's GO command. From then on a return to the monitor ends the run. */
void computer_start(Computer *computer, uint16_t entry);

/* Does one thing. Instructions go on for no longer than `until`, so 0 gives just one. */
Stride computer_step(Computer *computer, uint64_t until);

/* Until that time, or a change of state. */
void computer_run(Computer *computer, uint64_t until);

/* Holds a key of the keypad down, or with KEY_NONE lets go. */
void computer_press(Computer *computer, int key);

/* The call that is served at that address, or NULL. */
const Service *computer_service_at(const Computer *computer, uint16_t address);

#endif
