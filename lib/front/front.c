/* A command's run, from its name to its exit status. */
#include "lib/front/front.h"

#include "lib/base/output.h"
#include "lib/platform/terminal.h"

#include <stdlib.h>

enum { STATUS_DONE, STATUS_FAILED, STATUS_USAGE };

void front_begin(const char *program)
{
    static Run run;
    /* Messages are escaped piece by piece, and should still go out a line at a time. */
    stream_show_lines_at_once(stderr);
    run = (Run){(void *)program, front_show_message, .results = stdout, .asides = stderr};
    run_use(&run);
}

const char *front_program(void)
{
    return run_current()->context;
}

int front_end(bool is_done)
{
    is_done = is_done && output_commit_all();
    int status = run_current()->is_misused ? STATUS_USAGE : is_done ? STATUS_DONE : STATUS_FAILED;
    run_end();
    return status;
}

void front_exit(bool is_done)
{
    exit(front_end(is_done));
}
