/* A loader that fails returns to the prompt, where the rest of the tape would be commands. So the
 * first character that is not the expected echo ends the load.
 *
 * There is one exception. SUPERMON reads on after a bad record, and at its top rate it has the
 * least time to spare. Where the memory will be read back, that record goes again. */
#include "tape/serial/load.h"

#include "lib/base/report.h"
#include "lib/formats/paper_tape.h"
#include "lib/front/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RECORD_BYTES = 24, RECORD_OVERHEAD = 13 /* characters */ };

/* The last has a gap of an eighth of a second. */
enum { MOST_TRIES_OF_RECORD = 8 };

/* With no echo, only the end of a tape shows that the board is still there. So a long image goes as
 * several tapes of about this length. */
static const double BLIND_SECONDS = 5;

typedef struct {
    Board *board;
    bool may_repeat, has_repeated;
    double seconds_done, seconds_in_all;
} Load;

/* Moves the next records, up to that many characters, into an empty image; returns how many
 * characters they make. */
static double take_records(const Image *image, uint32_t *next, double most, Image *part)
{
    double characters = 0;
    for (Range run = {*next, 0}; characters < most && image_next_run(image, &run);) {
        if (run.size > RECORD_BYTES)
            run.size = RECORD_BYTES;
        image_store(part, run.start, image->bytes + run.start, run.size);
        characters += RECORD_OVERHEAD + 2 * run.size;
        *next = range_end(run);
    }
    return characters;
}

/* Reports the monitor's complaint, if it has made one. */
static const Complaint *report_complaint(const Board *board, const char *activity)
{
    for (const Complaint *each = board->dialogue->complaints; each->pattern; each++) {
        const char *words = line_find(&board->line, each->pattern);
        if (!words)
            continue;
        progress_clear();
        report_error("the %s said \"%.*s\" while %s, which means %s", board->machine->model,
                     (int)strlen(each->pattern), words, activity, each->meaning);
        return each;
    }
    return NULL;
}

static LoadOutcome stop(Board *board, const char *activity)
{
    if (board->line.fault == LINE_GARBLED) {
        serial_cancel(board->line.port);
        line_drain(&board->line, HEARD_SIZE);
    }
    if (!report_complaint(board, activity))
        board_report_fault(board, activity);
    return LOAD_STOPPED;
}

/* Each repeat has twice the gap. */
static bool send_record(Load *load, const char *record, size_t length, const char *activity)
{
    Board *board = load->board;
    SerialLine *line = &board->line;
    double usual_gap = line->burst_gap;
    for (int tries = 1; !line_type(line, record, length); tries++) {
        if (!load->may_repeat || tries == MOST_TRIES_OF_RECORD || line->fault != LINE_GARBLED ||
            !board->dialogue->abandon_record(line))
            return false;
        board_warn_of_retry(board, activity);
        load->has_repeated = true;
        line->burst_gap *= 2;
    }
    line->burst_gap = usual_gap;
    return true;
}

static LoadOutcome send_records(Load *load, const char *tape, size_t size)
{
    Board *board = load->board;
    char activity[40] = "";
    for (const char *record = tape, *end = tape + size; record < end;) {
        const char *next = memchr(record + 1, ';', (size_t)(end - record) - 1);
        if (next)
            snprintf(activity, sizeof activity, "loading the record at %.4s", record + 3);
        size_t length = (size_t)((next ? next : end) - record);
        if (!send_record(load, record, length, activity))
            return stop(board, activity);
        record += length;
        if (next)
            load->seconds_done += (double)length * line_character_seconds(&board->line);
        progress_show("Sending", load->seconds_done, load->seconds_in_all);
    }
    if (!line_expect(&board->line, board->dialogue->prompt))
        return stop(board, "ending the load");
    /* Its complaint would count the abandoned records. */
    const Complaint *complaint = load->has_repeated ? NULL : report_complaint(board, "loading");
    if (!complaint)
        return LOAD_DONE;
    return complaint->follows_whole_tape ? LOAD_FLAWED : LOAD_STOPPED;
}

static Echo load_echo(const Board *board)
{
    return board->line.echo == ECHO_NONE ? ECHO_NONE : board->dialogue->load_echo;
}

static LoadOutcome send_tape(Load *load, const Image *image)
{
    Board *board = load->board;
    for (int tries = 0; !board->dialogue->start_load(&board->line);)
        if (!board_recover(board, "starting the loader", &tries))
            return LOAD_STOPPED;

    Buffer tape = {0};
    paper_tape_serialise(image, monitor_machine(monitor_of(board->machine))->name, &tape);
    Echo command_echo = board->line.echo;
    board->line.echo = load_echo(board);
    LoadOutcome outcome =
        send_records(load, (const char *)tape.bytes, tape.size - board->dialogue->unread_ending);
    board->line.echo = command_echo;
    buffer_free(&tape);
    return outcome;
}

LoadOutcome load_image(Board *board, const Image *image, bool will_read_back)
{
    double character = line_character_seconds(&board->line);
    double most = load_echo(board) == ECHO_NONE ? BLIND_SECONDS / character : INFINITY;
    Image *part = image_new();
    Load load = {
        .board = board,
        .may_repeat =
            will_read_back && board->dialogue->abandon_record && board->line.burst_gap > 0,
        .seconds_in_all = character * take_records(image, &(uint32_t){0}, INFINITY, part),
    };
    LoadOutcome outcome = LOAD_DONE;
    for (uint32_t next = 0; outcome == LOAD_DONE;) {
        memset(part, 0, sizeof *part);
        if (take_records(image, &next, most, part) == 0)
            break;
        outcome = send_tape(&load, part);
    }
    free(part);
    progress_clear();
    return outcome;
}
