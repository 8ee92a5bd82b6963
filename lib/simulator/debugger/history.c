/* A snapshot goes back into the same Computer, so the pointers within it stay good. */
#include "lib/simulator/debugger/history.h"

#include "lib/simulator/machine/bus.h"

#include <string.h>

struct Snapshot {
    Computer computer;
    Trail trail;
    bool is_edit; /* so the run does not lead to it from the one before */
    Chip chips[];
};

uint64_t history_time_of(const History *history, size_t snapshot)
{
    return history->snapshots[snapshot]->computer.cpu.cycles;
}

static size_t size_of_chips(const Computer *computer)
{
    return computer->chips.count * sizeof(Chip);
}

static void take_snapshot(History *history, const Computer *computer, bool is_edit)
{
    Snapshot *snapshot = history->snapshots[0];
    if (history->count < MOST_SNAPSHOTS)
        snapshot = alloc_zeroed(1, sizeof *snapshot + size_of_chips(computer));
    else
        memmove(history->snapshots, history->snapshots + 1, --history->count * sizeof(Snapshot *));
    history->snapshots[history->count++] = snapshot;
    snapshot->computer = *computer;
    snapshot->computer.state = RUNNING;
    snapshot->trail = history->trail;
    snapshot->is_edit = is_edit;
    if (computer->chips.count)
        memcpy(snapshot->chips, computer->chips.items, size_of_chips(computer));
}

void history_restore(History *history, Computer *computer, size_t snapshot)
{
    *computer = history->snapshots[snapshot]->computer;
    history->trail = history->snapshots[snapshot]->trail;
    if (computer->chips.count)
        memcpy(computer->chips.items, history->snapshots[snapshot]->chips, size_of_chips(computer));
    while (++snapshot < history->count && !history->snapshots[snapshot]->is_edit)
        continue;
    history->edit_at = snapshot < history->count ? history_time_of(history, snapshot) : NEVER;
}

/* The keys of the future that is given up are typed again when they are wanted. */
void history_branch(History *history, Simulation *simulation)
{
    Computer *computer = simulation->computer;
    Buffer keys = {0};
    for (size_t i = history->trail.keys_taken; i < history->keys.count; i++)
        if (history->keys.items[i].key >= 0)
            buffer_append_byte(&keys, history->keys.items[i].key);
    typist_put_back(&simulation->typist, &keys);
    buffer_free(&keys);
    history->keys.count = history->trail.keys_taken;
    computer->paper->size = printer_of(computer) ? printer_of(computer)->paper_size : 0;
    history->frontier = computer->cpu.cycles;
    history->edit_at = NEVER;
    while (history->count && history_time_of(history, history->count - 1) >= history->frontier)
        free(history->snapshots[--history->count]);
    take_snapshot(history, computer, true);
}

void history_free(History *history)
{
    while (history->count)
        free(history->snapshots[--history->count]);
    free(history->keys.items);
}

/* ---- Keys ---- */

void history_note_key(History *history, TakenKey key)
{
    LIST_ADD(history->keys, key);
    history->trail.keys_taken = history->keys.count;
}

int history_recall_key(History *history, uint64_t time, Attention attention)
{
    size_t *taken = &history->trail.keys_taken;
    while (*taken < history->keys.count && history->keys.items[*taken].time < time)
        ++*taken;
    const TakenKey *key = *taken < history->keys.count ? &history->keys.items[*taken] : NULL;
    if (!key || key->time > time || key->attention != attention)
        return NO_KEY_YET;
    ++*taken;
    return key->key;
}

/* ---- Calls ---- */

/* A routine that drops its return address in a loop would leave the same call again and again. */
static void enter(Trail *trail, Caller caller)
{
    for (unsigned i = 0; i < trail->depth; i++)
        if (trail->callers[i].site == caller.site && trail->callers[i].s == caller.s)
            trail->depth = i;
    if (trail->depth < DEEPEST_CALLS)
        trail->callers[trail->depth++] = caller;
}

/* Routines pull their return address to read the text behind it, so a call lasts until control
 * leaves it, and not only while its address is on the stack. */
static void leave(Trail *trail, const Processor *cpu)
{
    const Caller *last = trail->depth ? &trail->callers[trail->depth - 1] : NULL;
    if (last && cpu->pc == (uint16_t)(last->site + (last->is_interrupt ? 0 : LONGEST_INSTRUCTION)))
        trail->depth--;
    else
        while (trail->depth && cpu->s > trail->callers[trail->depth - 1].s)
            trail->depth--;
}

static void follow_calls(Trail *trail, const Computer *computer, Stride stride, Caller before,
                         Decoded decoded)
{
    const Processor *cpu = &computer->cpu;
    Operation operation = stride == STRIDE_INSTRUCTIONS ? decoded.operation : OP_NOP;
    bool has_pushed = cpu->s != before.s;
    if (has_pushed && (stride == STRIDE_INTERRUPT || operation == OP_JSR || operation == OP_BRK))
        enter(trail, (Caller){before.site, cpu->s, stride == STRIDE_INTERRUPT});
    else if (operation == OP_RTS || operation == OP_RTI || operation == OP_TXS ||
             (operation == OP_JMP && decoded.mode != MODE_ABSOLUTE) || stride == STRIDE_CALL)
        leave(trail, cpu);
    if (stride != STRIDE_NOTHING)
        trail->is_within_step = (stride == STRIDE_CALL || cpu->pc == computer->resume_address) &&
                                computer_call_at(computer, cpu->pc);
}

Stride history_stride(History *history, Simulation *simulation)
{
    Computer *computer = simulation->computer;
    const Processor *cpu = &computer->cpu;
    simulation->is_replaying = cpu->cycles < history->frontier;
    if (cpu->cycles >= history_time_of(history, history->count - 1) + SNAPSHOT_CYCLES)
        take_snapshot(history, computer, false);
    Caller before = {cpu->pc, cpu->s, false};
    Decoded decoded = cpu->decoded[bus_peek(computer, cpu->pc)];
    Stride stride = simulation->is_replaying ? computer_step(computer, 0)
                                             : observer_step(&simulation->observer, computer);
    follow_calls(&history->trail, computer, stride, before, decoded);
    history->frontier = later(history->frontier, cpu->cycles);
    return stride;
}
