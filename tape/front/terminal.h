/* Makes standard input and output the board's terminal. */
#ifndef TAPE_FRONT_TERMINAL_H
#define TAPE_FRONT_TERMINAL_H

#include "tape/serial/board.h"

/* Until Ctrl-] is struck, or the input has ended and the board has been silent for the timeout.
 * False, reported, if the port goes away. */
bool terminal_attend(Board *board);

#endif
