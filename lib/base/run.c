#include "lib/base/run.h"

static _Thread_local Run *current;

void run_use(Run *run)
{
    current = run;
}

Run *run_current(void)
{
    return current;
}
