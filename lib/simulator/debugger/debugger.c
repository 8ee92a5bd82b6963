/* The machine goes one stride at a time, and the points are tried after each. They are kept outside
 * it, so that they hold in its past too. */
#include "lib/simulator/debugger/debugger.h"

#include "lib/simulator/machine/bus.h"

#include <inttypes.h>

Debugger *debugger_new(Simulation *simulation)
{
    Debugger *debugger = alloc_zeroed(1, sizeof *debugger);
    debugger->goal = GOAL_POINT;
    history_branch(&debugger->history, simulation);
    return debugger;
}

void debugger_free(Debugger *debugger)
{
    history_free(&debugger->history);
    input_files_free(&debugger->sources);
    free(debugger->points.items);
    free(debugger);
}

bool debugger_is_open(const Simulation *simulation)
{
    return simulation->debugger && simulation->debugger->is_open;
}

bool debugger_waits(const Simulation *simulation)
{
    return debugger_is_open(simulation) && simulation->debugger->goal == GOAL_NONE &&
           !simulation->debugger->has_quit;
}

/* ---- Points ---- */

/* A mark that outlasts its watch only costs time. */
static void mark_watches(Simulation *simulation)
{
    const Debugger *debugger = simulation->debugger;
    for (const Point *point = debugger->points.items; point < LIST_END(debugger->points); point++)
        for (uint32_t at = point->range.start;
             point->kind != POINT_BREAK && at < range_end(point->range); at++)
            bus_mark(simulation->computer, at, MARK_WATCHPOINT, 0);
}

void debugger_add_point(Simulation *simulation, Point point)
{
    point.number = ++simulation->debugger->last_number;
    LIST_ADD(simulation->debugger->points, point);
    mark_watches(simulation);
}

void debugger_touch(Debugger *debugger, uint16_t address, bool is_write)
{
    PointKind kind = is_write ? POINT_WRITE : POINT_READ;
    for (Point *point = debugger->points.items; point < LIST_END(debugger->points); point++)
        if (point->kind & kind && address - point->range.start < point->range.size) {
            point->touched = kind;
            point->touched_at = address;
        }
}

static bool is_met(const Point *point, const Computer *computer, bool has_arrived)
{
    return (point->kind == POINT_BREAK ? has_arrived && computer->cpu.pc == point->range.start
                                       : point->touched) &&
           criterion_holds(&point->criterion, computer);
}

static void restore(Simulation *simulation, size_t snapshot)
{
    history_restore(&simulation->debugger->history, simulation->computer, snapshot);
    mark_watches(simulation);
}

/* Returns whether the machine has come to a new instruction or call. */
static bool take_stride(Simulation *simulation)
{
    Debugger *debugger = simulation->debugger;
    History *history = &debugger->history;
    const Processor *cpu = &simulation->computer->cpu;
    uint16_t pc = cpu->pc;
    uint64_t time = cpu->cycles;
    for (Point *point = debugger->points.items; point < LIST_END(debugger->points); point++)
        point->touched = 0;
    Stride stride = history_stride(history, simulation);
    for (size_t i = 0; cpu->cycles >= history->edit_at && i < history->count; i++)
        if (history_time_of(history, i) == history->edit_at)
            restore(simulation, i);
    return cpu->cycles != time && stride != STRIDE_NOTHING &&
           (stride != STRIDE_CALL || cpu->pc != pc);
}

/* ---- Backwards ---- */

/* Whatever stopped the machine on the way the first time, it did go on from there. */
static void replay_to(Simulation *simulation, uint64_t time)
{
    const History *history = &simulation->debugger->history;
    Computer *computer = simulation->computer;
    size_t snapshot = history->count - 1;
    while (snapshot > 0 && history_time_of(history, snapshot) > time)
        snapshot--;
    restore(simulation, snapshot);
    for (; computer->cpu.cycles < time; computer->state = RUNNING)
        take_stride(simulation);
}

typedef struct {
    uint64_t time;
    const Point *point;
} Landing;

typedef LIST_OF(Landing) Landings;

/* Every step, or those at which one of the points stops. A watch stops before its instruction. */
static void gather(Simulation *simulation, uint64_t end, const Point *points, size_t count,
                   Landings *found)
{
    Computer *computer = simulation->computer;
    const Trail *trail = &simulation->debugger->history.trail;
    uint64_t step_start = computer->cpu.cycles;
    for (bool has_arrived = true; computer->cpu.cycles < end; computer->state = RUNNING) {
        if (has_arrived && !trail->is_within_step) {
            step_start = computer->cpu.cycles;
            if (!points)
                LIST_ADD(*found, (Landing){step_start, NULL});
        }
        for (size_t i = 0; i < count; i++)
            if (points[i].kind == POINT_BREAK && is_met(&points[i], computer, has_arrived))
                LIST_ADD(*found, (Landing){computer->cpu.cycles, &points[i]});
        has_arrived = take_stride(simulation);
        for (size_t i = 0; i < count; i++)
            if (points[i].kind != POINT_BREAK && is_met(&points[i], computer, false))
                LIST_ADD(*found, (Landing){step_start, &points[i]});
    }
}

/* The one that is `nth` from the last. Its time is NEVER if the history has too few. */
static Landing search_back(Simulation *simulation, uint64_t nth, const Point *points, size_t count)
{
    const History *history = &simulation->debugger->history;
    uint64_t end = simulation->computer->cpu.cycles;
    Landing landing = {NEVER, NULL};
    Landings found = {0};
    for (size_t snapshot = history->count; snapshot-- > 0 && landing.time == NEVER;) {
        if (history_time_of(history, snapshot) >= end)
            continue;
        found.count = 0;
        restore(simulation, snapshot);
        gather(simulation, end, points, count, &found);
        if (nth <= found.count)
            landing = found.items[found.count - nth];
        nth -= sooner(nth, found.count);
        end = history_time_of(history, snapshot);
    }
    free(found.items);
    return landing;
}

/* ---- Stopping ---- */

/* The reason may be NULL, for a step. */
static void stop(Simulation *simulation, const char *reason)
{
    simulation->debugger->is_open = true;
    simulation->debugger->goal = GOAL_NONE;
    if (reason) {
        Buffer text = {0};
        simulation_describe_end(simulation, reason, &text);
        answer(simulation, "%s", (char *)text.bytes);
        buffer_free(&text);
    }
    inspect_place(simulation);
}

void debugger_open(Simulation *simulation)
{
    stop(simulation, simulation_time(simulation) ? "stopped" : NULL);
}

static void stop_at_point(Simulation *simulation, const Point *point)
{
    const Computer *computer = simulation->computer;
    const Labels *labels = &simulation->labels;
    int value = bus_inspect(computer, point->touched_at);
    if (point->kind != POINT_BREAK)
        answer(simulation, "watch %u: %s %s %s, which holds %s", point->number,
               labels_describe(labels, computer->cpu.instruction).text,
               point->touched == POINT_WRITE ? "wrote" : "read",
               labels_describe(labels, point->touched_at).text,
               value < 0 ? "nothing" : short_text("%02X", value).text);
    stop(simulation,
         point->kind == POINT_BREAK ? short_text("breakpoint %u", point->number).text : "stopped");
}

static void land(Simulation *simulation, uint64_t time, const char *reason)
{
    replay_to(simulation, time == NEVER ? 0 : time);
    stop(simulation, time == NEVER ? "the start of the history" : reason);
}

void debugger_step_back(Simulation *simulation, uint64_t steps)
{
    land(simulation, search_back(simulation, steps, NULL, 0).time, NULL);
}

void debugger_reverse(Simulation *simulation)
{
    const Debugger *debugger = simulation->debugger;
    Landing found = debugger->points.count
                        ? search_back(simulation, 1, debugger->points.items, debugger->points.count)
                        : (Landing){NEVER, NULL};
    land(simulation, found.time,
         !found.point ? NULL
                      : short_text(found.point->kind == POINT_BREAK ? "breakpoint %u"
                                                                    : "about to meet watch %u",
                                   found.point->number)
                            .text);
}

void debugger_find_write(Simulation *simulation, Range range)
{
    Debugger *debugger = simulation->debugger;
    Computer *computer = simulation->computer;
    uint64_t now = computer->cpu.cycles;
    State state = computer->state;
    uint16_t where = computer->where;
    LIST_ADD(debugger->points, (Point){.kind = POINT_WRITE, .range = range});
    uint64_t time = search_back(simulation, 1, LIST_END(debugger->points) - 1, 1).time;
    debugger->points.count--;
    if (time != NEVER) {
        land(simulation, time, "about to make the last write");
        return;
    }
    replay_to(simulation, now);
    computer_stop(computer, state, where);
    answer(simulation, "nothing has written there in the last %" PRIu64 " cycles",
           now - history_time_of(&debugger->history, 0));
}

/* ---- Forwards ---- */

/* The first point that stops, though all count their hits. */
static const Point *try_points(Simulation *simulation, bool has_arrived)
{
    const Debugger *debugger = simulation->debugger;
    const Point *first = NULL;
    for (Point *point = debugger->points.items; point < LIST_END(debugger->points); point++)
        if (is_met(point, simulation->computer, has_arrived) && ++point->hits >= point->count &&
            !first)
            first = point;
    return first;
}

static bool has_reached_goal(Debugger *debugger)
{
    const Trail *trail = &debugger->history.trail;
    if (debugger->goal == GOAL_POINT || trail->is_within_step ||
        (debugger->goal == GOAL_DEPTH && trail->depth > debugger->depth))
        return false;
    debugger->depth = trail->depth;
    return --debugger->steps == 0;
}

/* An RTS with nowhere to go is shown before it has gone there. */
static void stop_at_end(Simulation *simulation, uint64_t before)
{
    Computer *computer = simulation->computer;
    State state = computer->state;
    uint16_t where = computer->where;
    if (where == computer->cpu.instruction && computer->cpu.cycles != before &&
        (state == NO_CALLER || state == RETURNED)) {
        replay_to(simulation, before);
        computer_stop(computer, state, where);
    }
    stop(simulation, "the limit of cycles");
}

void debugger_run(Simulation *simulation, uint64_t until)
{
    Debugger *debugger = simulation->debugger;
    Computer *computer = simulation->computer;
    const Point *point =
        debugger->has_begun || debugger->is_open ? NULL : try_points(simulation, true);
    debugger->has_begun = true;
    uint64_t before = computer->cpu.cycles;
    bool is_there = false;
    while (!point && !is_there && computer->state == RUNNING && computer->cpu.cycles < until) {
        before = computer->cpu.cycles;
        bool has_arrived = take_stride(simulation);
        /* Steps forward undo as many steps back, whatever points lie between. */
        if (debugger->goal != GOAL_STEP || !simulation->is_replaying)
            point = try_points(simulation, has_arrived);
        is_there = has_arrived && has_reached_goal(debugger);
    }
    if (point)
        stop_at_point(simulation, point);
    else if (is_there && computer->state == RUNNING)
        stop(simulation, NULL);
    else if (debugger->is_open && (computer->state != RUNNING ||
                                   simulation_time(simulation) >= simulation->settings->cycles))
        stop_at_end(simulation, before);
}
