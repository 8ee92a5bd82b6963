/* Finding the monitor, and saying what is wrong when it is not found. */
#include "tape/serial/board.h"

#include "lib/base/report.h"
#include "lib/front/progress.h"

#include <errno.h>
#include <string.h>

enum { MOST_TRIES = 5, LONGEST_DUMP = 2500 /* characters */, CHARACTERS_QUOTED = 24 };

/* With two stop bits, this is enough for a loader at every rate at which it works at all. */
static const double LOADER_GAP_SECONDS = 0.001;

static const Dialogue *const DIALOGUES[] = {
    [MONITOR_KIM] = &kim_dialogue,
    [MONITOR_SYM] = &sym_dialogue,
    [MONITOR_AIM] = &aim_dialogue,
};

static void report_busy(const char *name, const SerialHolder *holder)
{
    if (holder->process)
        report_error("%s is in use by %s (process %ld); close that", name,
                     *holder->program ? holder->program : "another program", holder->process);
    else
        report_error("%s is in use; close the terminal program", name);
}

static bool open_port(Board *board)
{
    const char *name = board->port_name;
    SerialHolder holder = {0};
    switch (serial_open(name, board->line.baud, &board->line.port, &holder)) {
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
        report_error("%s cannot be set to %d baud", name, board->line.baud);
        break;
    case SERIAL_FAILED: report_error("cannot open %s: %s", name, strerror(errno));
    }
    return false;
}

static ShortText quote_heard(const SerialLine *line)
{
    ShortText quoted = {""};
    size_t length = strlen(line->heard);
    const char *last = line->heard + (length > CHARACTERS_QUOTED ? length - CHARACTERS_QUOTED : 0);
    for (char *next = quoted.text; *last; last++)
        *next++ = (char)(*last < ' ' ? '.' : *last);
    return quoted;
}

void board_report_fault(const Board *board, const char *activity)
{
    progress_clear();
    const char *model = board->machine->model;
    switch (board->line.fault) {
    case LINE_GONE:
        report_error("%s went away while %s; was it unplugged?", board->port_name, activity);
        return;
    case LINE_SILENT:
        report_error("the %s stopped answering while %s", model, activity);
        report_note("check the cable and the power, and reset the board");
        return;
    case LINE_GARBLED:
        report_error("the %s's answer was garbled while %s: \"%s\"", model, activity,
                     quote_heard(&board->line).text);
        report_note("reset the board; a lower --baud or a longer --gap may help");
    }
}

void board_warn_of_retry(const Board *board, const char *activity)
{
    progress_clear();
    report_warning("the %s's answer was garbled or lost while %s; trying again",
                   board->machine->model, activity);
}

/* `answer` gets the last that was more than an echo, if any was. */
static bool wake(Board *board, ShortText *answer)
{
    SerialLine *line = &board->line;
    const Dialogue *dialogue = board->dialogue;
    double silence = line->timeout / (double)strlen(dialogue->wake_keys);
    line->heard_anything = false;
    for (const char *key = dialogue->wake_keys; *key; key++) {
        if (!line_strike(line, *key))
            return false;
        if (line_expect_either(line, dialogue->prompt, dialogue->wants_next_key, silence)) {
            if (line_find(line, dialogue->prompt))
                return true;
            line->fault = LINE_GARBLED;
        }
        if (line->fault == LINE_GONE)
            return false;
        if (line->heard[strspn(line->heard, dialogue->wake_keys)])
            *answer = quote_heard(line);
        /* A key will not stop what has printed for so long, and might disturb it. */
        if (strlen(line->heard) == HEARD_SIZE - 1)
            return false;
    }
    return false;
}

static void report_no_prompt(const Board *board, const char *answer)
{
    const char *model = board->machine->model, *port = board->port_name;
    int baud = board->line.baud;
    if (board->line.fault == LINE_GONE) {
        board_report_fault(board, "waking the monitor");
        return;
    }
    if (!board->line.heard_anything) {
        report_error("no answer from the %s on %s at %d baud", model, port, baud);
        report_note("check the cable, the power and that the board is set for a terminal; then "
                    "reset it");
    } else {
        if (*answer)
            report_error("%s answers \"%s\" at %d baud, which is not the %s's prompt", port, answer,
                         baud, model);
        else
            report_error("%s echoes at %d baud, but the %s gives no prompt", port, baud, model);
        report_note(
            "the board may be at another rate, in its loader or running a program: reset it, "
            "and check --machine");
    }
    if (baud > board->dialogue->fastest_baud)
        report_note("its monitor is not known to work above --baud %d",
                    board->dialogue->fastest_baud);
}

static bool adjust(Board *board)
{
    for (int tries = 0; board->dialogue->adjust && !board->dialogue->adjust(&board->line);)
        if (!board_recover(board, "waking the monitor", &tries))
            return false;
    return true;
}

bool board_connect(Board *board, const Description *machine, Connection connection)
{
    const Dialogue *dialogue = DIALOGUES[monitor_of(machine)];
    SerialLine line = {
        .baud = connection.baud,
        .timeout = connection.timeout,
        .least_gap = connection.gap,
        .burst_gap = connection.baud > dialogue->fastest_bunched_baud ? LOADER_GAP_SECONDS : 0,
        .burst = dialogue->burst,
        .echo = dialogue->command_echo};
    *board = (Board){machine, dialogue, connection.port, line};
    if (!open_port(board))
        return false;
    ShortText answer = {""};
    if (!wake(board, &answer))
        report_no_prompt(board, answer.text);
    else if (adjust(board))
        return true;
    board_close(board);
    return false;
}

void board_close(Board *board)
{
    /* Where nothing echoes, the last key may not have left yet. */
    if (board->line.echo == ECHO_NONE)
        line_drain(&board->line, 1);
    serial_close(board->line.port);
}

bool board_recover(Board *board, const char *activity, int *tries)
{
    Board failed = *board;
    if (board->line.fault != LINE_GONE && ++*tries < MOST_TRIES) {
        ShortText answer;
        line_drain(&board->line, LONGEST_DUMP);
        if (wake(board, &answer)) {
            board_warn_of_retry(board, activity);
            return true;
        }
    }
    board_report_fault(board->line.fault == LINE_GONE ? board : &failed, activity);
    return false;
}

bool board_run(Board *board, unsigned address, const Image *program)
{
    if (board->dialogue->run(&board->line, address, program))
        return true;
    board_report_fault(board, "starting the program");
    return false;
}
