/* Whoever is at the machine's terminal, and the moment at which each of their keys is struck. */
#ifndef LIB_SIMULATOR_TYPIST_H
#define LIB_SIMULATOR_TYPIST_H

#include "lib/cassette/writer/synthesiser.h"
#include "lib/simulator/machine/computer.h"

typedef struct {
    void *context;
    /* A key, NO_KEY_YET or NO_MORE_KEYS. In a script it waits for one that `is_needed`. */
    int (*read_key)(void *context, bool is_needed);
    void (*print)(void *context, uint8_t character);
    /* Before a line that is not the machine's: among the run's results, or else a message. */
    void (*make_way)(void *context, bool is_result);
    SampleHandler *hear; /* takes the speaker's sound at LIVE_RATE as it is made; or NULL */
} Operator;

/* The keys that have been read and not yet struck. Empty when zeroed. */
typedef struct {
    Buffer keys;
    size_t next;
} Typist;

/* As a Host's take_key. */
int typist_take(Typist *typist, const Operator *user, Attention attention, bool is_live);

/* Puts keys before those that are waiting. */
void typist_put_back(Typist *typist, const Buffer *keys);

#endif
