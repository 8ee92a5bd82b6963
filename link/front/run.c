/* ksa-run: reads the files, builds any sources, and steps the simulation beside a console. */
#include "link/front/run.h"

#include "lib/base/number.h"
#include "lib/base/output.h"
#include "lib/simulator/view/displays.h"
#include "link/front/console.h"
#include "link/link.h"

static bool is_address(const char *text)
{
    return number_parse_hex(text, UINT16_MAX, &(uint32_t){0});
}

static bool read_files(RunRequest *request, InputFiles *sources)
{
    SimulatorSettings *settings = &request->simulator;
    bool sound = !request->key_file || input_files_add(&settings->key_files, request->key_file, 0,
                                                       NULL, KEY_SCRIPT_LIMIT);
    for (size_t i = 0; sound && i < request->label_files.count; i++)
        sound = input_files_add(&settings->label_files, request->label_files.items[i], 0, NULL,
                                LABEL_FILE_LIMIT);
    for (size_t i = 0; sound && i < request->roms.count; i++)
        sound = input_files_add(&settings->roms, request->roms.items[i], '@', is_address,
                                IMAGE_FILE_LIMIT);
    for (size_t i = 0; sound && i < request->programs.count; i++) {
        sound = input_files_add(&settings->images, request->programs.items[i], '@', is_address,
                                IMAGE_FILE_LIMIT);
        InputFile *file = LIST_END(settings->images) - 1;
        if (sound && settings->hints.format == IMAGE_UNKNOWN && !file->place &&
            file_is_source(file->path, &file->content))
            LIST_ADD(*sources, settings->images.items[--settings->images.count]);
    }
    return sound;
}

/* The outputs are opened first, so that a long run is not lost to them. They are written even after
 * a crash, which they may explain, but then the RAM and the screen go beside any earlier ones. */
static bool simulate(const RunRequest *request, Simulation *simulation, Console *console)
{
    const Computer *computer = simulation->computer;
    FILE *profile = NULL, *screen = NULL, *save = NULL;
    if (!output_open_if_named(request->trace, KIND_REPORT, &simulation->observer.trace) ||
        !output_open_if_named(request->profile, KIND_REPORT, &profile) ||
        !output_open_if_named(request->screen, KIND_PICTURE, &screen) ||
        !output_open_if_named(request->save, KIND_IMAGE, &save))
        return false;
    if (!request->batch && simulation->observer.trace != stdout)
        console_go_live(console, request->speed);
    simulation->is_live = console->is_live;
    const char *reason = NULL;
    while (!(reason = console->has_quit ? "quit" : simulation_step(simulation)))
        console_keep_up(console, simulation);
    console_close(console, computer);
    console_make_way(console, false);

    simulation_show(simulation);
    if (profile) {
        console_make_way(console, profile == stdout);
        observer_print_profile(&simulation->observer, computer, profile);
    }
    if (save)
        simulation_save(simulation, save);
    if (state_is_crash(computer->state)) {
        output_keep_old_file(request->save);
        output_keep_old_file(request->screen);
    }
    Buffer picture = {0};
    bool is_drawn = !screen || screen_picture(computer, &picture);
    buffer_write(&picture, screen);
    buffer_free(&picture);
    bool is_written = is_drawn && output_commit_all();
    simulation_report_end(simulation, reason);
    return is_written && !state_is_crash(computer->state);
}

int main(int argc, char **argv)
{
    /* Static, so that what they hold is still reachable when wrong usage exits. */
    static RunRequest request;
    static Simulation simulation;
    front_begin("ksa-run");
    run_request_parse(&request, argc, argv);
    SimulatorSettings *settings = &request.simulator;
    System system = {0};
    InputFiles sources = {0};
    Console console;
    simulation.settings = settings;
    simulation.user = console_open(&console);
    bool is_done = system_build(&system, &request.system) && read_files(&request, &sources);
    if (is_done && sources.count > 0) {
        is_done = link_sources(&system.hardware, &request.assembly, argv[0], sources.items,
                               sources.count, &simulation.labels);
        LIST_ADD(settings->images, sources.items[0]);
        sources.items[0] = (InputFile){0};
    }
    is_done = is_done && simulation_prepare(&simulation, &system.hardware) &&
              simulate(&request, &simulation, &console);
    simulation_free(&simulation);
    InputFiles *lists[] = {&sources, &settings->roms, &settings->images, &settings->label_files,
                           &settings->key_files};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        input_files_free(lists[i]);
    system_free(&system);
    run_request_free(&request);
    return front_end(is_done);
}
