/* What is to happen on the keypad, and when. Times are cycles from the start of the run. */
#ifndef LIB_SIMULATOR_DEBUG_KEY_SCRIPT_H
#define LIB_SIMULATOR_DEBUG_KEY_SCRIPT_H

#include "lib/base/buffer.h"
#include "lib/simulator/machine/devices/devices.h"

enum { KEY_SCRIPT_LIMIT = 1 << 20, SHOW_DISPLAY = KEY_RS + 1 };

typedef struct {
    uint64_t time;
    int key; /* KEY_NONE lets go, and SHOW_DISPLAY is no key */
} KeyEvent;

/* Empty when zeroed. Release it with free(script.events.items). */
typedef struct {
    LIST_OF(KeyEvent) events;
    size_t next;
    uint64_t end; /* when another key could follow */
} KeyScript;

/* Adds to a script, or reports the first fault. It rewrites the content. */
bool key_script_parse(KeyScript *script, const KeyMatrix *matrix, const char *path,
                      Buffer *content);

/* Adds a press at that time, or after those that are waiting. A key that `repeats` while it is
 * still down stays down instead. */
void key_script_strike(KeyScript *script, uint64_t time, int key, bool repeats);

#endif
