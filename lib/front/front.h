/* What the command lines share: a run whose messages and progress go to standard error. */
#ifndef LIB_FRONT_FRONT_H
#define LIB_FRONT_FRONT_H

#include "lib/base/report.h"

void front_begin(const char *program);
const char *front_program(void);

/* These two are in standard_error.c, and the web page has its own. The second is for a command
 * whose work can be long, and shows only on a terminal. */
void front_show_message(void *program, const Message *message);
void front_show_progress(void);

/* Commits the outputs if the work is done, ends the run, and returns the exit status. */
int front_end(bool is_done);

/* Reports wrong usage, and exits. */
#define report_usage(...) front_exit(report_misuse(__VA_ARGS__))
_Noreturn void front_exit(bool is_done);

#endif
