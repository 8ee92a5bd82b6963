/* The KIM-1's monitor always has one cell open, and shows its address and content as a prompt. */
#include "lib/hardware/monitor.h"
#include "tape/serial/dialogue.h"

#include <stdio.h>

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

static ShortText prompt_at(unsigned address)
{
    ShortText prompt;
    snprintf(prompt.text, sizeof prompt.text, "\n%04X ## ", address);
    return prompt;
}

static bool open_cell(SerialLine *line, unsigned address)
{
    return line_ask(line, prompt_at(address).text, "%04X ", address);
}

/* Into the open cell, which is at that address. The next one opens. */
static bool deposit(SerialLine *line, unsigned address, unsigned byte)
{
    return line_ask(line, prompt_at(address + 1).text, "%02X.", byte);
}

static bool examine(SerialLine *line, unsigned address, uint8_t *byte)
{
    if (!open_cell(line, address))
        return false;
    *byte = line_heard_byte(line, 1);
    return true;
}

/* It is the board's circuit that echoes, and a replica's may not. A digit alone does nothing. */
static bool find_echo(SerialLine *line)
{
    if (line_ask(line, "", "0"))
        return true;
    if (line->fault == LINE_SILENT)
        line->echo = ECHO_NONE;
    return line->fault == LINE_SILENT;
}

static bool trim_bit_time(SerialLine *line)
{
    unsigned address = cell("bit_time");
    uint8_t count = 0;
    if (!examine(line, address, &count))
        return false;
    if (count == TRIMMED_BIT_TIME || count == TRIMMED_BIT_TIME + 1)
        line->burst_gap = 0;
    if (count != TRIMMED_BIT_TIME + 1)
        return true;
    double usual_gap = line->least_gap;
    line->least_gap += TRIMMING_GAP_SECONDS;
    bool done = deposit(line, address, TRIMMED_BIT_TIME);
    line->least_gap = usual_gap;
    return done;
}

static bool adjust(SerialLine *line)
{
    return find_echo(line) && (line->baud != TRIMMED_BAUD || trim_bit_time(line));
}

static bool start_load(SerialLine *line)
{
    return line_ask(line, "", "L");
}

static bool start_dump(SerialLine *line, Range range)
{
    unsigned end_cell = cell("dump"), end = range_end(range);
    return open_cell(line, end_cell) && deposit(line, end_cell, end & 0xFF) &&
           deposit(line, end_cell + 1, end >> 8) && open_cell(line, range.start) &&
           line_ask(line, "", "Q");
}

/* No prompt follows. */
static bool end_dump(SerialLine *line)
{
    return line_expect(line, ";00########");
}

/* G takes the status register from a cell that a reset leaves as it was, perhaps in decimal mode.
 */
static bool run(SerialLine *line, unsigned address, const Image *program)
{
    unsigned flags = cell("flags");
    if (!program->defined[flags] && !(open_cell(line, flags) && deposit(line, flags, 0x00)))
        return false;
    return open_cell(line, address) && line_ask(line, "", "G");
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
