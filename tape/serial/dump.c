/* A record counts only if its sum is right and it starts where the last one ended. Memory is asked
 * for in pieces, so that a garbled one costs little to repeat, and an interrupted dump soon ends.
 */
#include "tape/serial/dump.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/front/progress.h"
#include "tape/serial/load.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PIECE_BYTES = 768, /* whole records of 16 bytes or 24 */
    /* Reading through a gap up to this size is quicker than another command. */
    BRIDGED_BYTES = 24,
    HEAD_SIZE = 3,
    SUM_SIZE = 2,
};

/* On average, with the records' other fields. It serves only to show progress. */
static const double CHARACTERS_PER_BYTE = 2.8;

typedef struct {
    Board *board;
    Image *memory;
    double bytes_done, bytes_in_all;
} Dump;

static bool garbled(SerialLine *line)
{
    line->fault = LINE_GARBLED;
    return false;
}

static bool read_bytes(SerialLine *line, uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < 2 * count; i++) {
        int character = line_next(line);
        if (character < 0)
            return false;
        if (number_hex_digit(character) < 0)
            return garbled(line);
        if (i % 2)
            bytes[i / 2] = line_heard_byte(line, 0);
    }
    return true;
}

/* Takes the record that starts `rest`, and shortens that. */
static bool read_record(SerialLine *line, Range *rest, Image *memory)
{
    uint8_t record[HEAD_SIZE + UINT8_MAX + SUM_SIZE] = {0};
    if (!line_expect(line, ";") || !read_bytes(line, record, HEAD_SIZE))
        return false;
    uint32_t count = record[0], summed = HEAD_SIZE + count, sum = 0;
    if (count == 0 || record[1] * 256U + record[2] != rest->start)
        return garbled(line);
    if (!read_bytes(line, record + HEAD_SIZE, count + SUM_SIZE))
        return false;
    for (uint32_t i = 0; i < summed; i++)
        sum += record[i];
    if (record[summed] * 256U + record[summed + 1] != (sum & 0xFFFF))
        return garbled(line);
    /* The KIM-1 fills its last record from beyond the end. */
    count = count < rest->size ? count : rest->size;
    image_store(memory, rest->start, record + HEAD_SIZE, count);
    *rest = (Range){rest->start + count, rest->size - count};
    return true;
}

static bool read_records(Dump *dump, Range piece)
{
    SerialLine *line = &dump->board->line;
    if (!dump->board->dialogue->start_dump(line, piece))
        return false;
    double byte_seconds = CHARACTERS_PER_BYTE * line_character_seconds(line);
    for (Range rest = piece; rest.size > 0;) {
        if (!read_record(line, &rest, dump->memory))
            return false;
        progress_show("Reading", (dump->bytes_done + piece.size - rest.size) * byte_seconds,
                      dump->bytes_in_all * byte_seconds);
    }
    return dump->board->dialogue->end_dump(line);
}

/* No sum guards a byte that is shown alone, so it is asked for twice. */
static bool examine_bytes(Dump *dump, Range piece)
{
    SerialLine *line = &dump->board->line;
    for (uint32_t address = piece.start; address < range_end(piece); address++) {
        uint8_t first = 0, second = 0;
        if (!dump->board->dialogue->examine(line, address, &first) ||
            !dump->board->dialogue->examine(line, address, &second))
            return false;
        if (first != second)
            return garbled(line);
        image_store(dump->memory, address, &first, 1);
    }
    return true;
}

static bool read_piece(Dump *dump, Range piece, bool (*method)(Dump *, Range))
{
    char activity[sizeof(ShortText) + 16];
    snprintf(activity, sizeof activity, "reading %s", range_label(piece).text);
    for (int tries = 0; piece.size > 0 && !method(dump, piece);)
        if (!board_recover(dump->board, activity, &tries))
            return false;
    return true;
}

static bool next_piece(const Image *wanted, Range *piece)
{
    if (!image_next_run(wanted, piece))
        return false;
    for (Range run = *piece; piece->size < PIECE_BYTES && image_next_run(wanted, &run) &&
                             run.start - range_end(*piece) <= BRIDGED_BYTES;)
        piece->size = range_end(run) - piece->start;
    if (piece->size > PIECE_BYTES)
        piece->size = PIECE_BYTES;
    return true;
}

static bool read_pieces(Dump *dump, const Image *wanted)
{
    uint32_t limit = dump->board->dialogue->dump_limit;
    Range dumped = {0, limit}, examined = {limit, ADDRESS_SPACE - limit};
    for (Range piece = {0}; next_piece(wanted, &piece);)
        dump->bytes_in_all += piece.size;
    for (Range piece = {0}; next_piece(wanted, &piece); dump->bytes_done += piece.size)
        if (!read_piece(dump, range_common(piece, dumped), read_records) ||
            !read_piece(dump, range_common(piece, examined), examine_bytes))
            return false;
    return true;
}

static bool put_back(Board *board, Range cells, const Image *kept)
{
    Image *after = image_new();
    bool is_read = load_image(board, kept, false) == LOAD_DONE &&
                   read_piece(&(Dump){.board = board, .memory = after}, cells, examine_bytes);
    bool is_same = memcmp(after->bytes + cells.start, kept->bytes + cells.start, cells.size) == 0;
    if (is_read && !is_same)
        report_error("%s, which the %s's dump changes, could not be put back",
                     range_label(cells).text, board->machine->model);
    free(after);
    return is_read && is_same;
}

bool dump_memory(Board *board, const Image *wanted, Image *found)
{
    /* The cells that the dump itself changes are read first, and put back last. */
    Range borrowed = monitor_range(board->machine, "dump");
    Image *kept = image_new(), *memory = image_new();
    bool whole = read_piece(&(Dump){.board = board, .memory = kept}, borrowed, examine_bytes) &&
                 read_pieces(&(Dump){.board = board, .memory = memory}, wanted) &&
                 put_back(board, borrowed, kept);
    image_store(memory, borrowed.start, kept->bytes + borrowed.start, borrowed.size);
    for (Range run = {0}; whole && image_next_run(wanted, &run);)
        image_store(found, run.start, memory->bytes + run.start, run.size);
    free(memory);
    free(kept);
    progress_clear();
    return whole;
}
