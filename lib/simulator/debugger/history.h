/* The way back. The machine repeats itself, given the same keys, so any moment is reached from the
 * last copy of its state before it. */
#ifndef LIB_SIMULATOR_DEBUGGER_HISTORY_H
#define LIB_SIMULATOR_DEBUGGER_HISTORY_H

#include "lib/simulator/simulator.h"

/* About 32 MiB, for 24 million cycles. */
enum { MOST_SNAPSHOTS = 97, SNAPSHOT_CYCLES = 250000, DEEPEST_CALLS = 128 };

typedef struct {
    uint16_t site; /* of the JSR, or of the instruction that was interrupted */
    uint8_t s;     /* within the call */
    bool is_interrupt;
} Caller;

/* What is known of how the machine came to be where it is. */
typedef struct {
    Caller callers[DEEPEST_CALLS];
    unsigned depth;
    bool is_within_step; /* a served call is one step, however many it takes */
    size_t keys_taken;
} Trail;

typedef struct {
    uint64_t time;
    Attention attention;
    int key;
} TakenKey;

typedef struct Snapshot Snapshot;

typedef struct {
    Snapshot *snapshots[MOST_SNAPSHOTS]; /* the oldest first */
    size_t count;
    uint64_t frontier; /* the latest time that has been */
    uint64_t edit_at;  /* the next at which the user changed the machine, or NEVER */
    LIST_OF(TakenKey) keys;
    Trail trail;
} History;

/* Makes the present state, which the user may have changed, the start of a new future. */
void history_branch(History *history, Simulation *simulation);
void history_free(History *history);

/* As computer_step, for one instruction. */
Stride history_stride(History *history, Simulation *simulation);

uint64_t history_time_of(const History *history, size_t snapshot);
void history_restore(History *history, Computer *computer, size_t snapshot);

void history_note_key(History *history, TakenKey key);
int history_recall_key(History *history, uint64_t time, Attention attention);

#endif
