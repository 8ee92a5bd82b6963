/* What is to happen on the board's own keys, and when. */
#ifndef LIB_SIMULATOR_DEBUG_KEY_SCRIPT_H
#define LIB_SIMULATOR_DEBUG_KEY_SCRIPT_H

#include "lib/base/buffer.h"
#include "lib/simulator/machine/devices/devices.h"

enum { KEY_SCRIPT_LIMIT = 1 << 20 };

/* Adds to a script, or reports the first fault. It rewrites the content. */
bool key_script_parse(KeyScript *script, const KeyMatrix *matrix, const char *path,
                      Buffer *content);

/* Adds CUE_SHOW or CUE_END. */
void key_script_cue(KeyScript *script, const KeyMatrix *matrix, int cue);

/* Whether that key is the last of the script, and has not been let go yet. */
bool key_script_holds(const KeyScript *script, const Keypad *keypad, int key);

/* Adds a press at that time, or after those that the keypad still has to come. A key that `repeats`
 * while it is still down stays down instead. */
void key_script_strike(KeyScript *script, const Keypad *keypad, uint64_t time, int key,
                       bool repeats);

#endif
