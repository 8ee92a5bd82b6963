/* One run, from its files to its results. */
#ifndef LIB_SIMULATOR_SESSION_H
#define LIB_SIMULATOR_SESSION_H

#include "lib/simulator/debug/observer.h"
#include "lib/simulator/findings.h"
#include "lib/simulator/settings.h"
#include "link/front/console.h"

/* Zeroed but for its settings, it is ready for session_prepare. */
typedef struct {
    const SimulatorSettings *settings;
    Computer *computer;
    Labels labels;
    KeyScript keys;
    Observer observer;
    Console console;
    Findings findings;
    Range saved;
    LIST_OF(Range) shown; /* an empty one stands for the displays */
    FILE *profile, *screen, *save;
} Session;

/* Does all that can fail before the run, and returns the exit status so far. */
int session_prepare(Session *session, const Hardware *hardware);

/* Writes the outputs even after a crash, since they may explain it, but then the RAM and the screen
 * go beside any earlier ones. Returns the exit status. */
int session_run(Session *session);

void session_free(Session *session);

/* For session_prepare. */
Host session_host(Session *session);

#endif
