/* Types to a monitor at a pace that it can follow, and listens to what it prints. Nothing is
 * reported here: a call that fails leaves the cause in `fault`. */
#ifndef TAPE_SERIAL_LINE_H
#define TAPE_SERIAL_LINE_H

#include "lib/base/alloc.h"
#include "lib/platform/serial.h"

typedef enum {
    ECHO_NONE,
    ECHO_AT_ONCE, /* bit by bit, as the character arrives */
    ECHO_AFTER,   /* printed once it has arrived, unless it is CR */
} Echo;

typedef enum { LINE_SILENT, LINE_GARBLED, LINE_GONE } LineFault;

enum {
    /* Fewer than the shortest of the monitors' complaints. They are deaf while they print, so what
     * is on its way when a load fails is never taken for commands. */
    MOST_UNECHOED = 12,
    HEARD_SIZE = 128,
};

typedef struct {
    SerialPort *port;
    int baud;
    double timeout;   /* seconds of silence before an answer is given up */
    double least_gap; /* seconds after every character, or 0 */
    double burst_gap; /* seconds that the loader needs after each burst, or 0 */
    size_t burst;     /* characters, counted from a record's end */
    Echo echo;
    LineFault fault;

    double ready; /* when the next character may go */
    char unechoed[MOST_UNECHOED];
    int unechoed_count;
    /* The end of what has come since the last key or echo, less padding and parity. */
    char heard[HEARD_SIZE];
    bool heard_anything; /* padding too; only the caller clears it */
} SerialLine;

/* With its start bit and two stop bits. */
double line_character_seconds(const SerialLine *line);

/* Types a record of a tape, and waits for all its echo. Anything else that comes stops it at once.
 */
bool line_type(SerialLine *line, const char *text, size_t length);

/* Sends a key when its time has come, whatever the monitor is doing, and expects no echo. */
bool line_strike(SerialLine *line, char key);

/* A character, SERIAL_NOTHING or SERIAL_GONE. Padding is given as NUL, and is not kept. */
int line_listen(SerialLine *line, double seconds);

/* The next character that is not padding, or -1. */
int line_next(SerialLine *line);

/* Reads until `heard` ends in the pattern, in which # is any hex digit. It gives up after a
 * silence, or after HEARD_SIZE characters, or twice the time that they would take. */
bool line_expect(SerialLine *line, const char *pattern);

/* The same for either of two, with its own limit on silence. `other` may be NULL. */
bool line_expect_either(SerialLine *line, const char *pattern, const char *other, double silence);

/* Types a command, given as to printf, key by key. Then expects the reply, unless that is empty. */
bool line_ask(SerialLine *line, const char *reply, const char *keys, ...) PRINTF_LIKE(3, 4);

/* Where the pattern first stands in `heard`, or NULL. */
const char *line_find(const SerialLine *line, const char *pattern);

/* The byte whose two hex digits end `skipped` characters before the end of `heard`. */
uint8_t line_heard_byte(const SerialLine *line, size_t skipped);

/* Listens until the monitor falls quiet, or for the time of that many characters. */
void line_drain(SerialLine *line, int most_characters);

#endif
