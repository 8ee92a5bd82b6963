/* The accesses that the processor does not make by itself: those to chips, to faulty memory, and
 * those that may be mistakes. */
#ifndef LIB_SIMULATOR_MACHINE_BUS_H
#define LIB_SIMULATOR_MACHINE_BUS_H

#include "lib/simulator/machine/computer.h"

enum { OPCODE_RTS = 0x60 };

Bus bus_of(Computer *computer);

/* Changes an address's marks, and its traps to suit. */
void bus_mark(Computer *computer, uint16_t address, uint16_t set, uint16_t cleared);

/* Fills RAM or ROM from outside. */
void bus_fill(Computer *computer, uint16_t address, uint8_t value);

/* The same, for a byte of the program. */
void bus_give(Computer *computer, uint16_t address, uint8_t value);

/* The byte in memory, without the effects of reading it. */
uint8_t bus_peek(const Computer *computer, uint16_t address);

/* The same for a chip's register too. Negative if nothing is known to be there. */
int bus_inspect(const Computer *computer, uint16_t address);

#endif
