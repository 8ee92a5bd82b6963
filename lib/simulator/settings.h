/* What the command line of ksa-run asks for. Places are kept as text, since they may be labels. */
#ifndef LIB_SIMULATOR_SETTINGS_H
#define LIB_SIMULATOR_SETTINGS_H

#include "lib/formats/image_file.h"
#include "lib/simulator/machine/computer.h"

typedef LIST_OF(const char *) Words;

typedef struct {
    const char *machine;
    Words boards, board_files, roms, images, label_files;
    ImageHints hints;
    Setup setup;
    const char *entry, *fault;
    uint64_t cycles; /* NEVER for no limit */
    const char *keys, *key_file;
    bool batch, quiet;
    double speed;
    Words patches, breakpoints, watchpoints, shown;
    const char *trace, *profile, *screen, *save, *range;
} SimulatorSettings;

/* Exits on wrong usage. */
void settings_parse(SimulatorSettings *settings, int argc, char **argv);
void settings_free(SimulatorSettings *settings);

#endif
