/* A machine at the other end of a serial line. Failures are reported. */
#ifndef TAPE_SERIAL_BOARD_H
#define TAPE_SERIAL_BOARD_H

#include "lib/hardware/monitor.h"
#include "tape/serial/dialogue.h"

typedef struct {
    const char *port;
    int baud;
    double gap;     /* seconds between characters, or 0 for what the monitor needs */
    double timeout; /* seconds */
} Connection;

typedef struct {
    const Description *machine;
    const Dialogue *dialogue;
    const char *port_name;
    SerialLine line;
} Board;

/* Opens the port, and brings the monitor to its prompt. Only on success is there a port to close.
 */
bool board_connect(Board *board, const Description *machine, Connection connection);
void board_close(Board *board);

bool board_run(Board *board, unsigned address, const Image *program);

/* Reports the line's fault. `activity` continues "while ". */
void board_report_fault(const Board *board, const char *activity);
void board_warn_of_retry(const Board *board, const char *activity);

/* Returns to the prompt after a failed exchange that can safely be repeated, counting the tries.
 * If that is not to be, it reports the fault. */
bool board_recover(Board *board, const char *activity, int *tries);

#endif
