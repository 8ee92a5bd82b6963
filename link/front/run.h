/* What the command line of ksa-run asks for. */
#ifndef LINK_FRONT_RUN_H
#define LINK_FRONT_RUN_H

#include "asm/front/source_options.h"
#include "lib/front/options.h"
#include "lib/simulator/simulator.h"

typedef struct {
    SystemChoice system;
    AsmSettings assembly;
    SimulatorSettings simulator; /* whose files are not read yet */
    Words roms, programs, label_files;
    const char *key_file, *trace, *profile, *screen, *save, *command_file;
    bool batch, debug;
    double speed;
} RunRequest;

/* Exits on wrong usage. */
void run_request_parse(RunRequest *request, int argc, char **argv);
void run_request_free(RunRequest *request);

#endif
