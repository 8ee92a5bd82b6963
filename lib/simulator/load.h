/* Brings a simulation's files into its computer. Failures are reported. */
#ifndef LIB_SIMULATOR_LOAD_H
#define LIB_SIMULATOR_LOAD_H

#include "lib/simulator/simulator.h"

bool load_roms(Computer *computer, const SimulatorSettings *settings);

/* Also finds where the program starts, unless `entry` is NULL. */
bool load_images(Computer *computer, const SimulatorSettings *settings, uint16_t *entry);

#endif
