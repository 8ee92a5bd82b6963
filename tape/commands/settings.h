/* The options of every ksa-tape command. One table says which command takes which. */
#ifndef TAPE_COMMANDS_SETTINGS_H
#define TAPE_COMMANDS_SETTINGS_H

#include "lib/cassette/writer/synthesiser.h"
#include "lib/formats/image_file.h"
#include "lib/hardware/monitor.h"
#include "tape/serial/board.h"

typedef enum {
    COMMAND_ENCODE = 1 << 0,
    COMMAND_CALIBRATE = 1 << 1,
    COMMAND_LIST = 1 << 2,
    COMMAND_DECODE = 1 << 3,
    COMMAND_VERIFY = 1 << 4,
    COMMAND_ANALYZE = 1 << 5,
    COMMAND_SEND = 1 << 6,
    COMMAND_RECEIVE = 1 << 7,
} CommandSet;

enum { NOT_GIVEN = -1 };

typedef struct {
    char *const *operands;
    int operand_count;

    const char *output, *folder, *guess_folder, *plot;
    LIST_OF(int) ids;
    LIST_OF(int) addresses;
    LIST_OF(const char *) names;
    ImageFormat input_format, output_format;
    int fill;
    bool text, json;
    const Description *board; /* of --machine, or NULL */

    /* Each of these may be NOT_GIVEN. */
    int format, sound_format, tone;
    int tapet1, tapet2, tapdel, leader, hsbdry;

    Voice voice;
    double silence, duration; /* seconds; the duration may be infinite */
    TimeSpan excerpt;

    Connection connection;
    LIST_OF(Range) ranges;
    int run; /* an address, or NOT_GIVEN */
    bool terminal, no_verify, skip_reserved;
} TapeSettings;

/* Reads a command's arguments, which start at argv[1]. Wrong usage and --help exit. */
void settings_parse(TapeSettings *settings, CommandSet command, const char *synopsis,
                    const char *examples, int argc, char **argv);

void settings_free(TapeSettings *settings);

#endif
