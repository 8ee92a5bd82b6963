#include "lib/base/run.h"

#include "lib/base/output.h"

static _Thread_local Run *current;

void run_use(Run *run)
{
    current = run;
}

Run *run_current(void)
{
    return current;
}

void run_end(void)
{
    output_discard_all();
    free(current->inputs.items);
    current = NULL;
}
