/* Standard input and output as the machine's terminal. A live console also keeps the machine to
 * its speed, works its keypad, and draws its displays below what it has printed. */
#ifndef LINK_FRONT_CONSOLE_H
#define LINK_FRONT_CONSOLE_H

#include "lib/base/escape.h"
#include "lib/simulator/simulator.h"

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
Operator console_open(Console *console);

/* If both streams are terminals. */
void console_go_live(Console *console, double speed);

/* Leaves the displays as they last were, and the terminal as it was found. */
void console_close(Console *console, const Computer *computer);

/* To be called after each of the simulation's steps. */
void console_keep_up(Console *console, Simulation *simulation);

/* As an Operator's. */
void console_make_way(void *context, bool on_output);

#endif
