/* Reports one message: its place, its line, and the includes and macros behind it. */
#ifndef ASM_DIAGNOSTICS_EXCERPT_H
#define ASM_DIAGNOSTICS_EXCERPT_H

#include "asm/diagnostics/location.h"
#include "lib/base/report.h"

void excerpt_report(Severity severity, Location location, const char *text);

#endif
