/* The command line of ksa-tape. One table says which command takes which option. */
#ifndef TAPE_FRONT_FRONT_H
#define TAPE_FRONT_FRONT_H

#include "asm/front/source_options.h"
#include "lib/front/options.h"
#include "tape/tape.h"

typedef enum {
    COMMAND_ENCODE = 1 << 0,
    COMMAND_CALIBRATE = 1 << 1,
    COMMAND_LIST = 1 << 2,
    COMMAND_DECODE = 1 << 3,
    COMMAND_VERIFY = 1 << 4,
    COMMAND_ANALYZE = 1 << 5,
    COMMAND_SEND = 1 << 6,
    COMMAND_RECEIVE = 1 << 7,
    IMAGE_READERS = COMMAND_ENCODE | COMMAND_VERIFY | COMMAND_SEND,
} CommandSet;

typedef struct {
    TapeSettings tape;
    /* These two are for a source. */
    SystemChoice system;
    AsmSettings assembly;
} TapeRequest;

/* Reads a command's arguments, which start at argv[1], as options_parse does. */
int tape_request_parse(TapeRequest *request, CommandSet command, const CommandLine *line, int argc,
                       char **argv);
void tape_request_free(TapeRequest *request);

/* Exits if the options do not go together, and settles those that follow from others. */
void tape_check_usage(TapeSettings *settings, CommandSet command, char **operands, int count);

/* These hold the port, and take the dialogue through its steps. */
bool serial_send(const TapeSettings *settings);
bool serial_receive(const TapeSettings *settings);

/* Makes standard input and output the board's terminal, until Ctrl-] is struck, or the input has
 * ended and the board has been silent for the timeout. False, reported, if the port goes away. */
bool terminal_attend(SerialPort *port, const TapeSettings *settings);

#endif
