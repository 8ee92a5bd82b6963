/* ksa-run: the linker's descriptions make the hardware, and a session runs the images on it. */
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/simulator/session.h"

#include <stdlib.h>

static int run_on(const Hardware *hardware, const SimulatorSettings *settings)
{
    Session *session = alloc_zeroed(1, sizeof *session);
    session->settings = settings;
    int status = session_prepare(session, hardware);
    if (status == STATUS_DONE)
        status = session_run(session);
    output_discard_all();
    session_free(session);
    free(session);
    return status;
}

static int run(const SimulatorSettings *settings, Catalogue *catalogue)
{
    if (!catalogue_load(catalogue, settings->board_files.items, settings->board_files.count))
        return STATUS_FAILED;
    Hardware hardware = {0};
    bool sound = hardware_build(&hardware, catalogue, settings->machine, settings->boards.items,
                                settings->boards.count);
    int status = sound ? run_on(&hardware, settings) : STATUS_USAGE;
    hardware_free(&hardware);
    return status;
}

int main(int argc, char **argv)
{
    report_set_program("ksa-run");
    /* Static, so that what it holds is still reachable when wrong usage exits. */
    static SimulatorSettings settings;
    settings_parse(&settings, argc, argv);
    Catalogue catalogue = {0};
    int status = run(&settings, &catalogue);
    catalogue_free(&catalogue);
    settings_free(&settings);
    return status;
}
