/* A loader that fails returns to the prompt, where the rest of the tape would be commands. So the
 * first character that is not the expected echo ends the load.
 *
 * There is one exception. SUPERMON reads on after a bad record, and at its top rate it has the
 * least time to spare. Where the memory will be read back, that record goes again. */
#include "tape/serial/board.h"

#include "lib/base/report.h"
#include "lib/formats/image_file.h"

#include <math.h>
#include <string.h>

enum { RECORD_BYTES = 24, RECORD_OVERHEAD = 13 /* characters */ };

/* The last has a gap of an eighth of a second. */
enum { MOST_TRIES_OF_RECORD = 8 };

/* With no echo, only the end of a tape shows that the board is still there. So a long image goes as
 * several tapes of about this length. */
static const double BLIND_SECONDS = 5;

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
static const Complaint *report_complaint(const Board *board)
{
    for (const Complaint *each = board->dialogue->complaints; each->pattern; each++) {
        const char *words = line_find(&board->line, each->pattern);
        if (!words)
            continue;
        report_error("the %s said \"%.*s\" while %s, which means %s", board->machine->model,
                     (int)strlen(each->pattern), words, board->activity.text, each->meaning);
        return each;
    }
    return NULL;
}

static void report_stop(Board *board)
{
    board->line.echo = board->load.command_echo;
    if (report_complaint(board))
        board_give_up(board);
    else
        board_report_fault(board);
}

static void stop(Board *board)
{
    if (board->line.fault == LINE_GARBLED) {
        line_cancel(&board->line);
        line_drain(&board->line, HEARD_SIZE);
    }
    board_catch(board, report_stop);
}

static void end_tape(Board *board)
{
    if (board->met_fault) {
        stop(board);
        return;
    }
    board->line.echo = board->load.command_echo;
    board->activity = short_text("loading");
    /* Its complaint would count the abandoned records. */
    const Complaint *complaint = board->load.has_repeated ? NULL : report_complaint(board);
    board->load.is_flawed = complaint;
    if (complaint && !complaint->follows_whole_tape)
        board_give_up(board);
}

static Stage judge_record;

static void send_next_record(Board *board)
{
    Load *load = &board->load;
    const char *record = word_end(load->record), *next = *record ? strchr(record + 1, ';') : NULL;
    load->record = (Word){record, (int)(next ? (size_t)(next - record) : strlen(record))};
    load->tries = 1;
    if (next) {
        board->activity = short_text("loading the record at %.4s", record + 3);
        progress_show("Sending", load->seconds_done, load->seconds_in_all);
        load->seconds_done += load->record.length * line_character_seconds(&board->line);
    }
    if (*record) {
        line_type(&board->line, load->record);
        board_catch(board, judge_record);
    } else {
        board->activity = short_text("ending the load");
        line_expect(&board->line, board->dialogue->prompt);
        board_catch(board, end_tape);
    }
}

/* Each repeat has twice the gap. */
static void repeat_record(Board *board)
{
    if (board->met_fault || line_find(&board->line, board->dialogue->prompt)) {
        stop(board);
        return;
    }
    board_warn_of_retry(board);
    board->load.has_repeated = true;
    board->line.burst_gap *= 2;
    line_type(&board->line, board->load.record);
    board_catch(board, judge_record);
}

static void judge_record(Board *board)
{
    Load *load = &board->load;
    if (!board->met_fault) {
        board->line.burst_gap = load->usual_gap;
        send_next_record(board);
    } else if (load->may_repeat && load->tries++ < MOST_TRIES_OF_RECORD &&
               board->line.fault == LINE_GARBLED) {
        board->dialogue->abandon_record(&board->line);
        board_catch(board, repeat_record);
    } else {
        stop(board);
    }
}

static Echo load_echo(const Board *board)
{
    return board->line.echo == ECHO_NONE ? ECHO_NONE : board->dialogue->load_echo;
}

static void send_records(Board *board)
{
    board->line.echo = load_echo(board);
    send_next_record(board);
}

static void start_loader(Board *board)
{
    board->dialogue->start_load(&board->line);
}

static void send_next_tape(Board *board)
{
    Load *load = &board->load;
    double most = BLIND_SECONDS / line_character_seconds(&board->line);
    Image *part = image_new();
    if (!load->is_flawed &&
        take_records(load->image, &load->next, load_echo(board) == ECHO_NONE ? most : INFINITY,
                     part) > 0) {
        load->tape.size = 0;
        paper_tape_serialise(part, board->machine->monitor, &load->tape);
        load->tape.bytes[load->tape.size - board->dialogue->unread_ending] = '\0';
        load->record = (Word){(const char *)load->tape.bytes, 0};
        board_then(board, send_next_tape);
        board_then(board, send_records);
        board_try(board, short_text("starting the loader"), start_loader);
    }
    free(part);
}

void board_load(Board *board, const Image *image, bool will_read_back)
{
    const SerialLine *line = &board->line;
    Image *all = image_new();
    board->load = (Load){
        image,
        .tape = board->load.tape,
        .usual_gap = line->burst_gap,
        .command_echo = line->echo,
        .may_repeat = will_read_back && board->dialogue->abandon_record && line->burst_gap > 0,
        .seconds_in_all =
            line_character_seconds(line) * take_records(image, &(uint32_t){0}, INFINITY, all),
    };
    free(all);
    send_next_tape(board);
}
