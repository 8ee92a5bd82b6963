/* Types to a monitor at a pace that it can follow, and listens to what it prints. The calls
 * below only add acts to a queue, which line_step works through. Nothing is reported here: an act
 * that fails drops the rest, and leaves the cause in `fault`. */
#ifndef TAPE_SERIAL_LINE_H
#define TAPE_SERIAL_LINE_H

#include "lib/base/word.h"
#include "tape/tape.h"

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

typedef struct SerialLine SerialLine;

typedef struct LineAct {
    /* Gives PORT_DONE once it is over. */
    PortWish (*perform)(SerialLine *line, struct LineAct *act);
    ShortText text; /* to type, or to expect */
    const char *other;
    uint8_t *bytes;
    size_t count, done;
    double seconds; /* of a gap, or of a silence */
    double limit, deadline;
} LineAct;

struct SerialLine {
    int baud;
    double timeout;   /* seconds of silence before an answer is given up */
    double least_gap; /* seconds after every character, or 0 */
    double burst_gap; /* seconds that the loader needs after each burst, or 0 */
    size_t burst;     /* characters, counted from a record's end */
    Echo echo;
    bool has_failed; /* only the caller clears it */
    LineFault fault;

    LIST_OF(LineAct) acts;
    size_t next_act;
    double now, ready; /* the second is when the next character may go */
    double read_began; /* if the act has just read, or else NaN */
    int character;     /* that it got, with padding as NUL; or SERIAL_NOTHING */
    char unechoed[MOST_UNECHOED];
    int unechoed_count;
    /* The end of what has come since the last key or echo, less padding and parity. */
    char heard[HEARD_SIZE];
    bool heard_anything; /* padding too; only the caller clears it */
};

/* As board_step. */
PortWish line_step(SerialLine *line, double now, int input);
PortWish line_fail(SerialLine *line, LineFault fault);

/* With its start bit and two stop bits. */
double line_character_seconds(const SerialLine *line);

/* Types a record of a tape, and waits for all its echo. Anything else that comes stops it at once.
 */
void line_type(SerialLine *line, Word record);

/* Sends a key when its time has come, whatever the monitor is doing, and expects no echo. */
void line_strike(SerialLine *line, char key);

/* Reads until `heard` ends in the pattern, in which # is any hex digit. It gives up after a
 * silence, or after HEARD_SIZE characters, or twice the time that they would take. */
void line_expect(SerialLine *line, const char *pattern);

/* The same for either of two, with its own limit on silence. `other` may be NULL. */
void line_expect_either(SerialLine *line, const char *pattern, const char *other, double silence);

/* Types a command, given as to printf, key by key. Then expects the reply, unless that is empty. */
void line_ask(SerialLine *line, const char *reply, const char *format, ...) PRINTF_LIKE(3, 4);

/* Reads so many bytes in hex, with nothing between them. */
void line_read_hex(SerialLine *line, uint8_t *bytes, size_t count);

/* Keeps the byte whose two hex digits end `skipped` characters before the end of `heard`. */
void line_keep_byte(SerialLine *line, uint8_t *byte, size_t skipped);

/* Listens until the monitor has been quiet for that long, or has printed so many characters. */
void line_listen(SerialLine *line, double quiet, size_t most_characters);

/* Listens until it has finished printing, or for the time of that many characters. */
void line_drain(SerialLine *line, int most_characters);

/* Drops what has not left the port yet. */
void line_cancel(SerialLine *line);

/* Where the pattern first stands in `heard`, or NULL. */
const char *line_find(const SerialLine *line, const char *pattern);

#endif
