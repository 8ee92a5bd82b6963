/* The machine runs in slices of its own time, which are the same whether or not anyone watches. */
#include "lib/simulator/simulator.h"

#include "lib/base/report.h"
#include "lib/formats/image_file.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/run.h"
#include "lib/simulator/machine/wiring.h"
#include "lib/simulator/view/displays.h"

enum { SLICE_CYCLES = CYCLES_PER_SECOND / 100, BYTES_IN_ROW = 16 };

uint64_t simulation_time(const Simulation *simulation)
{
    return simulation->computer->cpu.cycles - simulation->observer.start;
}

static void show_display(Simulation *simulation)
{
    const Computer *computer = simulation->computer;
    Buffer lines = {0};
    uint8_t segments[DIGITS];
    if (keypad_look(keypad_of(computer), computer->cpu.cycles, segments) || !video_of(computer))
        buffer_printf(&lines, "[%s]\n", digits_label(segments).text);
    if (video_of(computer))
        list_text(computer, &lines);
    simulation->user.make_way(simulation->user.context, true);
    if (lines.size)
        fputs((char *)lines.bytes, results());
    buffer_free(&lines);
}

static void show_bytes(Simulation *simulation, Range range)
{
    simulation->user.make_way(simulation->user.context, true);
    for (uint32_t i = 0; i < range.size; i++) {
        if (i % BYTES_IN_ROW == 0)
            print_result("%s%04X:", i ? "\n" : "", (unsigned)(range.start + i));
        print_result(" %02X", bus_peek(simulation->computer, range.start + i));
    }
    print_result("\n");
}

/* Returns when the next is due. */
static uint64_t press_keys(Simulation *simulation)
{
    KeyScript *keys = &simulation->keys;
    for (; keys->next < keys->events.count; keys->next++) {
        KeyEvent event = keys->events.items[keys->next];
        if (event.time > simulation_time(simulation))
            return event.time;
        if (event.key == SHOW_DISPLAY)
            show_display(simulation);
        else
            computer_press(simulation->computer, event.key);
    }
    return NEVER;
}

const char *simulation_step(Simulation *simulation)
{
    uint64_t limit = simulation->settings->cycles;
    Computer *computer = simulation->computer;
    Observer *observer = &simulation->observer;
    bool ends_with_keys = limit == NEVER && simulation->keys.end && !simulation->is_live;
    uint64_t end = ends_with_keys ? simulation->keys.end : limit;
    uint64_t time = simulation_time(simulation), until = press_keys(simulation);
    if (computer->state != RUNNING || time >= end)
        return ends_with_keys ? "the end of the keys" : "the limit of cycles";
    if (observer->trace && ferror(observer->trace))
        return "the trace could not be written";
    until = sooner(sooner(until, end), time - time % SLICE_CYCLES + SLICE_CYCLES);
    if (observer->trace || observer->usage)
        observer_run(observer, computer, observer->start + until);
    else
        computer_run(computer, observer->start + until);
    wiring_catch_up(computer, false);
    return NULL;
}

void simulation_show(Simulation *simulation)
{
    for (const Range *range = simulation->shown.items; range < LIST_END(simulation->shown); range++)
        if (range->size)
            show_bytes(simulation, *range);
        else
            show_display(simulation);
}

void simulation_save(const Simulation *simulation, FILE *stream)
{
    Image *image = ram_image(simulation->computer, simulation->saved);
    image_print(image, simulation->settings->save_format, simulation->computer->machine->monitor,
                stream);
    free(image);
}
