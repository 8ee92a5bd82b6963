/* Standard input and output as the machine's terminal. A live console also keeps the machine to
 * its speed, works its keys, and draws its displays below what it has printed. */
#ifndef LINK_FRONT_CONSOLE_H
#define LINK_FRONT_CONSOLE_H

#include "lib/base/escape.h"
#include "lib/simulator/simulator.h"

typedef struct {
    bool is_live, draws, shows_on_terminal;
    bool in_mid_line, after_return;
    bool has_ended, has_quit; /* the input; the user */
    bool is_dry;              /* a script's input had nothing when it was last tried */
    TerminalFilter filter;

    double speed;     /* times the board's */
    double zero_time; /* when the run would have begun, had it always kept that speed */
    double drawn_time, struck_time;
    Buffer typed;
    size_t taken;
    bool was_asked, works_keypad, has_digits, has_display;
    uint64_t scans;
    Buffer panel; /* as it stands on the terminal */
    int panel_rows;
    char farewell[32];
} Console;

/* For a script. */
Operator console_open(Console *console);

/* Whether both streams are terminals. */
bool console_could_be_live(void);

/* Takes the keyboard, as again after the debugger's prompt has had it. */
void console_go_live(Console *console, double speed);

/* Leaves the displays as they last were, and the terminal as it was found. */
void console_close(Console *console, const Computer *computer);

/* To be called after each of the simulation's steps. */
void console_keep_up(Console *console, Simulation *simulation);

/* As an Operator's. */
void console_make_way(void *context, bool on_output);
int console_read_key(void *context, bool is_needed);

/* Takes the keys that are struck until the machine's time has come. */
void console_take_keys(Console *console, Simulation *simulation);

/* A line that tells which of the user's keys are the board's. */
const char *console_key_legend(const Computer *computer);

#endif
