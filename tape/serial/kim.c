/* The KIM-1's monitor always has one cell open, and shows its address and content as a prompt. */
#include "tape/serial/board.h"

#define CELL_PROMPT "\n%04X ## "

enum { RECORD_BYTES = 24 };

/* At this rate a reset counts the bit time as this value or one more, by chance. With this one the
 * loader takes characters with no gap; with the other, only with 0.1 ms. */
enum { TRIMMED_BAUD = 4800, TRIMMED_BIT_TIME = 0x0A };

/* Generous, since a key lost there would leave a wrong rate that only a reset mends. */
static const double TRIMMING_GAP_SECONDS = 0.02;

static unsigned cell(const char *name)
{
    return monitor_address(monitor_machine(MONITOR_KIM), name);
}

static void open_cell(SerialLine *line, unsigned address)
{
    line_ask(line, short_text(CELL_PROMPT, address).text, "%04X ", address);
}

/* Into the open cell, which is at that address. The next one opens. */
static void deposit(SerialLine *line, unsigned address, unsigned byte)
{
    line_ask(line, short_text(CELL_PROMPT, address + 1).text, "%02X.", byte);
}

static void examine(SerialLine *line, unsigned address, uint8_t *byte)
{
    open_cell(line, address);
    line_keep_byte(line, byte, 1);
}

static void trim_bit_time(Board *board)
{
    SerialLine *line = &board->line;
    uint8_t count = board->record[0];
    if (count == TRIMMED_BIT_TIME || count == TRIMMED_BIT_TIME + 1)
        line->burst_gap = 0;
    line->least_gap += TRIMMING_GAP_SECONDS;
    if (count == TRIMMED_BIT_TIME + 1)
        deposit(line, cell("bit_time"), TRIMMED_BIT_TIME);
    line->least_gap = board->settings->connection.gap;
}

static void note_echo(Board *board)
{
    SerialLine *line = &board->line;
    if (board->met_fault && line->fault != LINE_SILENT) {
        line_fail(line, line->fault);
        return;
    }
    if (board->met_fault)
        line->echo = ECHO_NONE;
    if (line->baud == TRIMMED_BAUD) {
        examine(line, cell("bit_time"), board->record);
        board_then(board, trim_bit_time);
    }
}

/* It is the board's circuit that echoes, and a replica's may not. A digit alone does nothing. */
static void adjust(Board *board)
{
    line_ask(&board->line, "", "0");
    board_catch(board, note_echo);
}

static void start_load(SerialLine *line)
{
    line_ask(line, "", "L");
}

static void start_dump(SerialLine *line, Range range)
{
    unsigned end_cell = cell("dump"), end = range_end(range);
    open_cell(line, end_cell);
    deposit(line, end_cell, end & 0xFF);
    deposit(line, end_cell + 1, end >> 8);
    open_cell(line, range.start);
    line_ask(line, "", "Q");
}

/* No prompt follows. */
static void end_dump(SerialLine *line)
{
    line_expect(line, ";00########");
}

/* G takes the status register from a cell that a reset leaves as it was, perhaps in decimal mode.
 */
static void run(SerialLine *line, unsigned address, const Image *program)
{
    unsigned flags = cell("flags");
    if (!program->defined[flags]) {
        open_cell(line, flags);
        deposit(line, flags, 0x00);
    }
    open_cell(line, address);
    line_ask(line, "", "G");
}

const Dialogue kim_dialogue = {
    .fastest_baud = 9600,
    .fastest_bunched_baud = 2400,
    .burst = 1,
    .command_echo = ECHO_AT_ONCE,
    .load_echo = ECHO_AT_ONCE,
    .wake_keys = "\x7F\x7F\x7F",
    .prompt = "KIM\r\n#### ## ",
    .adjust = adjust,
    .start_load = start_load,
    /* It answers the last digit of the sum at once. */
    .unread_ending = sizeof "\r\n" - 1,
    .complaints = {{"ERR", "a wrong checksum", false}},
    .start_dump = start_dump,
    .end_dump = end_dump,
    /* Its records are always full, and one that passes FFFF starts the dump again at 0000. */
    .dump_limit = ADDRESS_SPACE - RECORD_BYTES,
    .examine = examine,
    .run = run,
};
