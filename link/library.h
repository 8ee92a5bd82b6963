/* Libraries: object files, each with a name, in one file. ksa65-object(5) specifies it. */
#ifndef LINK_LIBRARY_H
#define LINK_LIBRARY_H

#include "link/program.h"

/* Adds the members to a program as modules named "path(member)", which wait until needed. */
bool library_parse(const char *path, const uint8_t *bytes, size_t size, Program *program);

/* As link_add_library, but it is no fault if there is none of that name. */
bool library_offer(Program *program, const char *name);

#endif
