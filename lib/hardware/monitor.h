/* What a machine's description says of its monitor. */
#ifndef LIB_HARDWARE_MONITOR_H
#define LIB_HARDWARE_MONITOR_H

#include "lib/formats/image.h"
#include "lib/hardware/description.h"

/* The built-in machines that have a monitor. */
#define MACHINE_NAMES "kim1|sym1|aim65|pal1|pal2"

typedef enum { MONITOR_KIM, MONITOR_SYM, MONITOR_AIM, MONITOR_NONE } Monitor;

Monitor monitor_of(const Description *machine);

/* The machine that the monitor was written for. Not for MONITOR_NONE. */
const Description *monitor_machine(Monitor monitor);

/* One of the built-in machines, which lasts as long as the program. The name must be known. */
const Description *machine_built_in(const char *name);

/* The first cells or region of that name, or a symbol as one byte. Empty if there is none. */
Range monitor_range(const Description *machine, const char *name);

static inline unsigned monitor_address(const Description *machine, const char *name)
{
    return monitor_range(machine, name).start;
}

/* Steps through the cells that it uses for either medium. The second may be NULL. */
bool monitor_next_hazard(const Description *machine, const char *medium, const char *variant,
                         const Fact **hazard, Range *cells);

/* Whether these ranges will load by that medium. Reports why not, and notes bytes that will not
 * stay. `variant` is a cassette's format, or NULL. */
bool monitor_check_load(const Description *machine, const char *medium, const char *variant,
                        const Range *ranges, size_t count);

/* Takes out of the image, with a note, the bytes that would stop a cassette's load. */
void monitor_skip_reserved(const Description *machine, const char *tape_format, Image *image);

#endif
