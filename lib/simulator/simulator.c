/* The machine runs in slices of its own time, and all that it does to the world passes here. */
#include "lib/simulator/parts.h"

#include "lib/base/report.h"
#include "lib/simulator/debugger/debugger.h"
#include "lib/simulator/view/displays.h"

enum { SLICE_CYCLES = CYCLES_PER_SECOND / 100 };

uint64_t simulation_time(const Simulation *simulation)
{
    return simulation->computer->cpu.cycles - simulation->observer.start;
}

uint64_t simulation_latest_cycle(const Simulation *simulation)
{
    return simulation->debugger ? simulation->debugger->history.frontier
                                : simulation->computer->cpu.cycles;
}

void simulation_show(Simulation *simulation, Showing showing)
{
    Buffer lines = {0};
    if (showing.kind == SHOW_DISPLAY)
        list_displays(simulation->computer, &lines);
    else if (showing.kind == SHOW_PRINTER)
        list_paper(simulation->computer, SIZE_MAX, &lines);
    else
        list_bytes(simulation->computer, showing.range, &lines);
    simulation->user.make_way(simulation->user.context, true);
    buffer_write(&lines, results());
    buffer_free(&lines);
}

/* ---- The machine's Host ---- */

static int take_key(void *context, Attention attention)
{
    Simulation *simulation = context;
    History *history = simulation->debugger ? &simulation->debugger->history : NULL;
    uint64_t now = simulation->computer->cpu.cycles;
    if (history && simulation->is_replaying)
        return history_recall_key(history, now, attention);
    int key = typist_take(&simulation->typist, &simulation->user, attention,
                          simulation->settings->is_live);
    if (history && key != NO_KEY_YET)
        history_note_key(history, (TakenKey){now, attention, key});
    return key;
}

static void print(void *context, uint8_t character)
{
    const Simulation *simulation = context;
    if (!simulation->is_replaying)
        simulation->user.print(simulation->user.context, character);
}

static void touch(void *context, uint16_t address, bool is_write)
{
    Simulation *simulation = context;
    if (simulation->observer.footprint && !is_write)
        footprint_note_read(simulation->observer.footprint, simulation->computer, address);
    if (simulation->debugger)
        debugger_touch(simulation->debugger, address, is_write);
    else if (is_write)
        computer_stop(simulation->computer, AT_WATCHPOINT, address);
}

static void show(void *context)
{
    Simulation *simulation = context;
    if (!simulation->is_replaying)
        simulation_show(simulation, (Showing){.kind = SHOW_DISPLAY});
}

static void record(void *context, int32_t half_cycle)
{
    Simulation *simulation = context;
    if (!simulation->is_replaying)
        recorder_put_half_cycle(&simulation->tape, half_cycle);
}

static void sound(void *context, uint64_t time, double level)
{
    Simulation *simulation = context;
    if (!simulation->is_replaying)
        recorder_put_level(&simulation->sound, time, level);
}

Host simulation_host(Simulation *simulation)
{
    return (Host){simulation, take_key, print, simulation_notice, touch, show, record, sound};
}

/* ---- Running ---- */

const char *simulation_step(Simulation *simulation)
{
    Computer *computer = simulation->computer;
    Observer *observer = &simulation->observer;
    uint64_t time = simulation_time(simulation), limit = simulation->settings->cycles;
    uint64_t until = observer->start + sooner(limit, time - time % SLICE_CYCLES + SLICE_CYCLES);
    bool has_stopped = computer->state != RUNNING || time >= limit;
    if (observer->trace && ferror(observer->trace))
        return "the trace could not be written";
    if (recorder_is_full(&simulation->tape) || recorder_is_full(&simulation->sound))
        return "the limit of a recording";
    if (debugger_is_open(simulation) && simulation->debugger->has_quit)
        return "quit";
    if (has_stopped && !debugger_is_open(simulation))
        return "the limit of cycles";
    if (simulation->debugger)
        debugger_run(simulation, until);
    else if (observer->trace || observer->usage || observer->footprint)
        while (computer->state == RUNNING && computer->cpu.cycles < until)
            observer_step(observer, computer);
    else
        computer_run(computer, until);
    /* A listener should not have to wait for the next sound to hear the end of this one. */
    uint64_t patience = simulation->sound.output ? CYCLES_PER_SECOND : SLICE_CYCLES;
    if (computer->cpu.cycles > simulation->sound.time + patience)
        sound(simulation, computer->cpu.cycles, simulation->sound.level);
    return NULL;
}

void simulation_save(const Simulation *simulation, FILE *stream)
{
    Image *image = ram_image(simulation->computer, simulation->saved);
    image_print(image, simulation->settings->save_format, simulation->computer->machine->monitor,
                stream);
    free(image);
}
