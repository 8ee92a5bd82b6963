/* Reads the files of the command line into modules. */
#ifndef LINK_INPUTS_H
#define LINK_INPUTS_H

#include "link/settings.h"

/* Reports every file that cannot be read. */
bool inputs_load(Program *program, const LinkSettings *settings);

#endif
