/* Standard input and output as the machine's terminal. A live console also keeps the machine to
 * its speed, works its keypad, and draws its displays below what it has printed. */
#ifndef LINK_FRONT_CONSOLE_H
#define LINK_FRONT_CONSOLE_H

#include "lib/base/escape.h"
#include "lib/simulator/debug/key_script.h"
#include "lib/simulator/machine/computer.h"

typedef struct {
    bool is_live, draws, shows_on_terminal;
    bool in_mid_line, after_return;
    bool has_ended, has_quit; /* the input; the user */
    TerminalFilter filter;

    double speed;     /* times the board's */
    double zero_time; /* when the run would have begun, had it always kept that speed */
    double drawn_time, struck_time;
    Buffer typed;
    size_t taken;
    bool was_asked, works_keypad, has_digits;
    uint64_t scans;
    Buffer panel; /* as it stands on the terminal */
    int panel_rows;
    char farewell[32];
} Console;

/* For a script. */
void console_open(Console *console);

/* If both streams are terminals. */
void console_go_live(Console *console, double speed);

/* Leaves the displays as they last were, and the terminal as it was found. */
void console_close(Console *console, const Computer *computer);

/* As a Host's. */
int console_take_key(Console *console);
void console_print(Console *console, uint8_t character);

/* To be called many times in each of the machine's seconds. `time` is the cycles run so far. */
void console_keep_up(Console *console, const Computer *computer, uint64_t time, KeyScript *keys);

/* Before a line that is not the machine's: on standard output, or else on standard error. */
void console_make_way(Console *console, bool on_output);

#endif
