/* What each machine can load, and what a load must not touch. */
#ifndef TAPE_COMMANDS_MACHINE_H
#define TAPE_COMMANDS_MACHINE_H

#include "lib/cassette/model/record.h"
#include "lib/hardware/monitor.h"

TapeFormat machine_own_format(const Description *machine);

/* The machine that a format was made for. */
const Description *machine_of_format(TapeFormat format);

bool machine_loads(const Description *machine, TapeFormat format);

/* Whether the machine can load a record at its addresses. Reports why not. */
bool machine_check_record(const Description *machine, const Record *record);

/* The SYN characters that cover what a machine does between the record's blocks; or 0. */
uint32_t machine_least_leader(const Record *record);

#endif
