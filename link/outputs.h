/* Writes what a finished link was asked for. The files are pending until the caller commits. */
#ifndef LINK_OUTPUTS_H
#define LINK_OUTPUTS_H

#include "link/settings.h"

/* Takes the bytes for --eprom out of the program's image. */
bool outputs_stage(Program *program, const LinkSettings *settings);

#endif
