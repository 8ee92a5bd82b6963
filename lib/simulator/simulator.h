/* The simulator as a library: images in, and a machine that runs a step at a time. It reads no
 * clock, and never waits unless its Operator does. Whatever fails has been reported. */
#ifndef LIB_SIMULATOR_SIMULATOR_H
#define LIB_SIMULATOR_SIMULATOR_H

#include "lib/base/input.h"
#include "lib/basic/basic_program.h"
#include "lib/formats/image_file.h"
#include "lib/simulator/audio.h"
#include "lib/simulator/debug/key_script.h"
#include "lib/simulator/debug/observer.h"
#include "lib/simulator/typist.h"

/* Places are kept as text, since they may be labels. The files of text are rewritten. */
typedef struct {
    Setup setup;
    InputFiles roms, images, label_files, key_files;
    BasicProgram basic;
    ImageHints hints;
    const char *entry, *fault, *keys, *range, *speaker, *tape_pins;
    const char *tape_in, *tape_out, *sound; /* the names of files */
    Words patches, breakpoints, watchpoints, shown;
    uint64_t cycles;         /* NEVER for no limit */
    ImageFormat save_format; /* IMAGE_UNKNOWN if the RAM will not be saved */
    bool quiet, strict, wants_screen, wants_profile, wants_footprint;
    bool wants_terminal;    /* even if the board's own keys are pressed */
    bool starts_in_monitor; /* even if there is a program; or at BASIC's prompt */
    bool is_live;           /* more keys may be struck, and the debugger may be called */
    bool debugs;            /* from the start */
} SimulatorSettings;

typedef enum { SHOW_BYTES, SHOW_DISPLAY, SHOW_PRINTER } ShowingKind;

typedef struct {
    ShowingKind kind;
    Range range;
} Showing;

typedef struct Debugger Debugger;

/* The caller fills in the first two and any labels, and zeroes the rest. */
typedef struct {
    const SimulatorSettings *settings;
    Operator user;
    Labels labels;

    Computer *computer;
    KeyScript keys;
    Typist typist;
    Cassette cassette;
    Recorder tape, sound;
    Observer observer;
    Debugger *debugger; /* NULL in a script that has no use for one */
    bool is_replaying;  /* so the world has seen all this before */
    uint16_t
        mistakes_at[ADDRESS_SPACE]; /* a bit for each MistakeKind that the instruction has made */
    unsigned mistake_count;
    struct {
        Mistake first;
        unsigned count;
    } held[MISTAKE_KIND_COUNT]; /* until the run ends */
    Range saved;
    LIST_OF(Showing) shown;
} Simulation;

/* Does all that can fail before the run. Either way, it must be freed. */
bool simulation_prepare(Simulation *simulation, const Hardware *hardware);
void simulation_free(Simulation *simulation);

/* Runs for at most a hundredth of the machine's second. Returns NULL if there is more to do, or
 * else the reason for simulation_report_end. Once the debugger is open, only quitting ends it. */
const char *simulation_step(Simulation *simulation);

/* In cycles since the program started. */
uint64_t simulation_time(const Simulation *simulation);

/* The latest that the machine has been at, which the debugger may have gone back from. */
uint64_t simulation_latest_cycle(const Simulation *simulation);

/* Prints it among the run's results. */
void simulation_show(Simulation *simulation, Showing showing);

/* Writes the file of the RAM that the settings want saved. */
void simulation_save(const Simulation *simulation, FILE *stream);

/* Finishes the sound files, which after a failure go beside any old ones. Returns false if they
 * cannot be committed. */
bool simulation_close_audio(Simulation *simulation, bool has_failed);

/* By a crash, or by a tape that was not loaded or recorded whole. */
bool simulation_has_failed(const Simulation *simulation);

/* `reason` is for a computer that is still running. */
void simulation_report_end(const Simulation *simulation, const char *reason);

/* ---- The debugger, for a simulation that has one ---- */

enum { COMMAND_FILE_LIMIT = 1 << 20 };

/* Stops the machine at the prompt. */
void debugger_open(Simulation *simulation);
bool debugger_is_open(const Simulation *simulation);

/* Whether it waits for a command, and not for simulation_step. */
bool debugger_waits(const Simulation *simulation);

/* Answers among the run's results, or sets the machine going. Returns false for a bad command,
 * which is reported at that line of that file. The path may be NULL. */
bool debugger_obey(Simulation *simulation, Word line, const char *path, unsigned number);

#endif
