/* What the AIM 65's calls share. */
#ifndef LIB_SIMULATOR_MACHINE_MONITORS_AIM_H
#define LIB_SIMULATOR_MACHINE_MONITORS_AIM_H

#include "lib/simulator/machine/monitors/services.h"

enum { ESCAPE = 0x1B, CURSOR = '^', QUIET_RETURN = 0x8D, PRINTER_IS_ON = 0x80, SWITCH_PIN = 0x08 };

static inline bool aim_has_terminal(const Computer *computer)
{
    return !computer->setup.without_terminal;
}

/* The flags of every call that has kept X and Y on the stack. Returns true. */
static inline bool aim_end_output(Processor *cpu)
{
    set_flags(cpu, FLAG_CARRY | FLAG_OVERFLOW, FLAG_CARRY);
    return load_a(cpu, cpu->a);
}

/* Readies the 6520, for programs that write to it themselves. */
void aim_set_up_display(Computer *computer);

#endif
