/* The port's side of send and receive. */
#include "tape/front/front.h"

#include "lib/base/output.h"
#include "lib/platform/stopwatch.h"

#include <errno.h>
#include <string.h>

static void report_busy(const char *name, const SerialHolder *holder)
{
    if (holder->process)
        report_error("%s is in use by %s (process %ld); close that", name,
                     *holder->program ? holder->program : "another program", holder->process);
    else
        report_error("%s is in use; close the terminal program", name);
}

static bool open_port(Connection connection, SerialPort **port)
{
    const char *name = connection.port;
    SerialHolder holder = {0};
    switch (serial_open(name, connection.baud, port, &holder)) {
    case SERIAL_OPENED: return true;
    case SERIAL_ABSENT:
        report_error("there is no port %s; is the adapter plugged in?", name);
        report_note("without --port, this command lists the ports");
        break;
    case SERIAL_FORBIDDEN:
        report_error("no permission to use %s", name);
        report_note("join the group that owns it, often dialout or uucp, and log in again");
        break;
    case SERIAL_BUSY: report_busy(name, &holder); break;
    case SERIAL_NOT_A_PORT: report_error("%s is not a serial port", name); break;
    case SERIAL_RATE_REFUSED:
        report_error("%s cannot be set to %d baud", name, connection.baud);
        break;
    case SERIAL_FAILED: report_error("cannot open %s: %s", name, strerror(errno));
    }
    return false;
}

static int grant(SerialPort *port, PortWish wish)
{
    switch (wish.action) {
    case PORT_READ: return serial_read(port, wish.seconds);
    case PORT_WRITE: return serial_write(port, wish.byte) ? SERIAL_NOTHING : SERIAL_GONE;
    case PORT_WAIT: sleep_seconds(wish.seconds); break;
    default: serial_cancel(port);
    }
    return SERIAL_NOTHING;
}

static bool converse(Board *board, const TapeSettings *settings)
{
    SerialPort *port = NULL;
    if (!board || !open_port(settings->connection, &port))
        return false;
    PortWish wish;
    for (int input = SERIAL_NOTHING; (wish = board_step(board, stopwatch_seconds(), input)).action;)
        input = grant(port, wish);
    bool is_done = board_result(board) && (!settings->terminal || terminal_attend(port, settings));
    serial_close(port);
    return is_done;
}

bool serial_send(const TapeSettings *settings)
{
    Board *board = tape_send(settings);
    bool is_done = converse(board, settings);
    board_free(board);
    return is_done;
}

/* Found now, a fault in the name does not waste minutes of reading. */
static bool can_write(const char *path)
{
    /* A pipe's reader would leave at the first close. */
    FileStatus file;
    if (file_status(path, &file) && file.kind == FILE_IS_DEVICE)
        return true;
    bool opened = output_open(path, KIND_IMAGE) != NULL;
    output_discard_all();
    return opened;
}

bool serial_receive(const TapeSettings *settings)
{
    Board *board = tape_receive(settings);
    bool done = can_write(settings->output) && converse(board, settings) &&
                image_write(settings->output, board_result(board), settings->output_format,
                            settings->board->monitor) &&
                output_commit_all();
    for (Range run = {0};
         done && strcmp(settings->output, "-") != 0 && image_next_run(board_result(board), &run);)
        printf("Received %s, %u byte%s.\n", range_label(run).text, (unsigned)run.size,
               plural(run.size));
    board_free(board);
    return done;
}
