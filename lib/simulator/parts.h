/* What the parts of the simulator and its debugger share. */
#ifndef LIB_SIMULATOR_PARTS_H
#define LIB_SIMULATOR_PARTS_H

#include "lib/simulator/simulator.h"

Host simulation_host(Simulation *simulation);

/* Brings the files into the computer. Returns in `entry` where the program starts, unless that is
 * given, and in `has_program` whether there is one to start. */
bool simulation_load(Simulation *simulation, uint16_t *entry, bool *has_program);

/* Starts the interpreter, gives it the settings' program and types RUN. The images are loaded. */
bool simulation_start_basic(Simulation *simulation, const Image *images);

/* Puts a mistake into words, once for each instruction and kind. It takes a Simulation. */
void simulation_notice(void *context, Mistake mistake);

/* Accounts for the mistakes that were not shown as they happened. */
void simulation_report_unshown(const Simulation *simulation);

/* Why and where the computer has stopped. `reason` is for one that is still running. */
void simulation_describe_end(const Simulation *simulation, const char *reason, Buffer *text);

/* These read an option's value or a command's, and report a fault against `what`. */
bool places_find_range(const Simulation *simulation, const char *what, const char *text,
                       Range *range);
bool places_find_showing(const Simulation *simulation, const char *what, const char *text,
                         Showing *showing);

/* PLACE=BYTE,BYTE. Nothing is changed unless all is sound. */
bool places_patch(Simulation *simulation, const char *what, const char *text);

#endif
