/* Makes a computer from the descriptions of its hardware, and fills its memory. */
#ifndef LIB_SIMULATOR_MACHINE_BUILD_H
#define LIB_SIMULATOR_MACHINE_BUILD_H

#include "lib/simulator/machine/computer.h"

/* Or reports why not, and returns NULL. The hardware must outlive it. */
Computer *computer_new(const Hardware *hardware, Setup setup, Host host);
void computer_free(Computer *computer);

/* Where the monitor's ROM belongs, or all of memory if the machine has none. */
Range computer_rom_range(const Computer *computer);
uint16_t computer_reset_address(const Computer *computer);

/* These report, against `name`, bytes that cannot go where they are addressed. */
bool computer_fit_rom(Computer *computer, const char *name, const Image *image);
bool computer_load(Computer *computer, const char *name, const Image *image);

#endif
