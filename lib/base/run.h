/* A run is one use of the tools by a front: a command line, a test or a page. It says where
 * messages and results go, and owns all that the engine keeps between calls.
 *
 * Nearly every function may report or open a file, so the run is not a parameter of each. The
 * front makes one current, and may change between several whenever the engine has returned. */
#ifndef LIB_BASE_RUN_H
#define LIB_BASE_RUN_H

#include "lib/base/alloc.h"
#include "lib/base/word.h"
#include "lib/platform/files.h"

/* A remark, such as how a simulation ended, is neither a fault nor a note on one. */
typedef enum { SEVERITY_REMARK, SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;

/* Its texts may hold anything that a file did, and last only for the call. */
typedef struct {
    Severity severity;
    const char *file;      /* or NULL */
    unsigned line, column; /* from 1, or 0 */
    const char *text;
    Word quote, mark; /* the line itself, if it is known, and the part of it that is meant */
    bool is_misuse;   /* the request makes no sense, whatever its files hold */
} Message;

typedef struct Output Output;

/* The front fills in the first five members, and zeroes the rest. run_end in output.h ends it. */
typedef struct {
    void *context;
    void (*take_message)(void *context, const Message *message);
    /* Times are seconds, and `end` may be infinite. No activity wipes it. This may be NULL. */
    void (*show_progress)(void *context, const char *activity, double time, double end);
    FILE *results; /* for reports, and for an output named "-" */
    FILE *asides;  /* for reports, while `results` carries such an output */

    const char *path; /* of the script being obeyed, for the messages that name no file; or NULL */
    unsigned line;
    bool is_misused;
    LIST_OF(FileIdentity) inputs;
    Output *pending;
} Run;

void run_use(Run *run);
Run *run_current(void);

#endif
