/* The board is deaf while it prints, and while it digests a line, so pasted or piped text waits for
 * it to fall quiet. */
#include "tape/front/front.h"

#include "lib/base/escape.h"
#include "lib/platform/keyboard.h"
#include "lib/platform/stopwatch.h"
#include "lib/platform/terminal.h"

#include <math.h>

enum { LEAVE_KEY = ']' & 0x1F };

/* How often the keyboard is looked at. */
static const double POLL_SECONDS = 0.01;

/* With two characters' time: more than an adapter holds back what the board prints. */
static const double QUIET_SECONDS = 0.02;

/* SYM BASIC needs 0.15 s to store a line in a program of a hundred. */
static const double LINE_SECONDS = 0.25;

/* A struck key waits no longer, since it may be meant to interrupt the printing. */
static const double LONGEST_HOLD_SECONDS = 0.5;

typedef struct {
    SerialPort *port;
    Connection connection;
    bool has_keyboard, has_screen;
    TerminalFilter filter;
} Terminal;

static void show(Terminal *terminal, int character)
{
    if (terminal->has_screen)
        terminal_filter_put(&terminal->filter, stdout, character);
    else
        putchar(character);
    fflush(stdout);
}

/* Shows what comes until the board has been quiet for that long, or for `most` seconds in all. */
static bool show_output(Terminal *terminal, double quiet, double most)
{
    double end = stopwatch_seconds() + most;
    int character = 0;
    while ((character = serial_read(terminal->port, quiet)) >= 0) {
        if (serial_character(character))
            show(terminal, serial_character(character));
        if (stopwatch_seconds() >= end)
            break;
    }
    return character != SERIAL_GONE;
}

static bool pass_key(Terminal *terminal, int key)
{
    double quiet = 2.0 * SERIAL_CHARACTER_BITS / terminal->connection.baud +
                   terminal->connection.gap + (key == '\r' ? LINE_SECONDS : QUIET_SECONDS);
    return serial_write(terminal->port, (uint8_t)key) &&
           show_output(terminal, quiet, terminal->has_keyboard ? LONGEST_HOLD_SECONDS : INFINITY);
}

static bool converse(Terminal *terminal)
{
    double timeout = terminal->connection.timeout;
    bool has_keyboard = terminal->has_keyboard;
    /* A program that has just started may think, and then print a greeting. */
    if (!has_keyboard &&
        !(show_output(terminal, timeout, 0) && show_output(terminal, LINE_SECONDS, INFINITY)))
        return false;
    for (int last = KEYBOARD_NO_KEY;;) {
        int key = keyboard_read(0);
        if (key == KEYBOARD_ENDED)
            return show_output(terminal, timeout, INFINITY);
        if (key == LEAVE_KEY && has_keyboard)
            return true;
        if (key == KEYBOARD_NO_KEY) {
            if (!show_output(terminal, POLL_SECONDS, POLL_SECONDS))
                return false;
            continue;
        }
        /* A file's line end is Return. A struck line feed is a command on the KIM-1. */
        bool is_line_end = key == '\n' && !has_keyboard;
        if (!(is_line_end && last == '\r') && !pass_key(terminal, is_line_end ? '\r' : key))
            return false;
        last = key;
    }
}

bool terminal_attend(SerialPort *port, const TapeSettings *settings)
{
    bool has_keyboard = stream_is_terminal(stdin);
    keyboard_open(CONTROL_C_IS_A_KEY);
    if (has_keyboard)
        fprintf(stderr, "Connected to the %s. Ctrl-] leaves.\n", settings->board->model);
    Terminal terminal = {port, settings->connection, has_keyboard,
                         .has_screen = stream_is_terminal(stdout)};
    bool is_connected = converse(&terminal);
    terminal_filter_end(&terminal.filter, stdout);
    fflush(stdout);
    keyboard_close();
    if (has_keyboard)
        fputc('\n', stderr);
    return is_connected ||
           report_error("%s went away while serving as the terminal; was it unplugged?",
                        settings->connection.port);
}
