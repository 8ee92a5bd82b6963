/* The simulator as a library: images in, and a machine that runs a step at a time. It reads no
 * clock, and never waits unless its Operator does. Whatever fails has been reported. */
#ifndef LIB_SIMULATOR_SIMULATOR_H
#define LIB_SIMULATOR_SIMULATOR_H

#include "lib/base/input.h"
#include "lib/formats/image_file.h"
#include "lib/simulator/debug/key_script.h"
#include "lib/simulator/debug/observer.h"

/* Places are kept as text, since they may be labels. The files of text are rewritten. */
typedef struct {
    Setup setup;
    InputFiles roms, images, label_files, key_files;
    ImageHints hints;
    const char *entry, *fault, *keys, *range;
    Words patches, breakpoints, watchpoints, shown;
    uint64_t cycles;         /* NEVER for no limit */
    ImageFormat save_format; /* IMAGE_UNKNOWN if the RAM will not be saved */
    bool quiet, wants_screen, wants_profile;
} SimulatorSettings;

/* Whoever is at the machine's terminal. The first two calls are as a Host's. */
typedef struct {
    void *context;
    int (*take_key)(void *context);
    void (*print)(void *context, uint8_t character);
    /* Before a line that is not the machine's: among the run's results, or else a message. */
    void (*make_way)(void *context, bool is_result);
} Operator;

/* The caller fills in the first two and any labels, and zeroes the rest. */
typedef struct {
    const SimulatorSettings *settings;
    Operator user;
    Labels labels;
    bool is_live; /* more keys may be struck, so their end is not the run's */

    Computer *computer;
    KeyScript keys;
    Observer observer;
    uint16_t
        mistakes_at[ADDRESS_SPACE]; /* a bit for each MistakeKind that the instruction has made */
    unsigned mistake_count;
    Range saved;
    LIST_OF(Range) shown; /* an empty one stands for the displays */
} Simulation;

/* Does all that can fail before the run. Either way, it must be freed. */
bool simulation_prepare(Simulation *simulation, const Hardware *hardware);
void simulation_free(Simulation *simulation);

/* The part of that which brings the files into the computer, and starts it at `entry` if given. */
bool simulation_load(Simulation *simulation, uint16_t entry);

/* Runs for at most a hundredth of the machine's second. Returns NULL if there is more to do, or
 * else the reason for simulation_report_end. */
const char *simulation_step(Simulation *simulation);

/* In cycles since the program started. */
uint64_t simulation_time(const Simulation *simulation);

/* Prints what the settings want shown, among the run's results. */
void simulation_show(Simulation *simulation);

/* Writes the file of the RAM that they want saved. */
void simulation_save(const Simulation *simulation, FILE *stream);

/* Puts a mistake into words, once for each instruction and kind. It takes a Simulation. */
void simulation_notice(void *context, Mistake mistake);

/* `reason` is for a computer that is still running. */
void simulation_report_end(const Simulation *simulation, const char *reason);

#endif
