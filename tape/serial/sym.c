/* SUPERMON prints a blank after a command's letters, and the numbers must wait for it. */
#include "tape/serial/dialogue.h"

#include <stdio.h>

static const char PROMPT[] = "\r\n.";

/* For an echo to come through an adapter. */
static const double SETTLING_SECONDS = 0.03;

static bool start_load(SerialLine *line)
{
    return line_ask(line, " ", "LP") && line_ask(line, "\n", "\r");
}

static void await_echoes(SerialLine *line)
{
    for (int i = 0; i < MOST_UNECHOED && line_listen(line, SETTLING_SECONDS) >= 0; i++)
        continue;
}

/* Anything but a digit ends a record. If the loader has been left, CR brings a prompt. */
static bool abandon_record(SerialLine *line)
{
    await_echoes(line);
    if (!line_strike(line, '\r'))
        return false;
    await_echoes(line);
    return line->fault != LINE_GONE && !line_find(line, PROMPT);
}

static bool start_dump(SerialLine *line, Range range)
{
    return line_ask(line, " ", "SP") && line_ask(line, "", "%X,%X\r", FIRST_AND_LAST(range));
}

/* There is no end record. */
static bool end_dump(SerialLine *line)
{
    return line_expect(line, PROMPT);
}

static bool examine(SerialLine *line, unsigned address, uint8_t *byte)
{
    char reply[16];
    snprintf(reply, sizeof reply, "%04X,##,", address);
    if (!line_ask(line, " ", "M") || !line_ask(line, reply, "%X\r", address))
        return false;
    *byte = line_heard_byte(line, 1);
    return line_ask(line, PROMPT, "\r");
}

static bool run(SerialLine *line, unsigned address, const Image *program)
{
    (void)program;
    return line_ask(line, " ", "G") && line_ask(line, "\n", "%X\r", address);
}

const Dialogue sym_dialogue = {
    .fastest_baud = 4800,
    .fastest_bunched_baud = 2400,
    /* It is storing a byte that takes the time, not the first of its digits. */
    .burst = 2,
    .command_echo = ECHO_AT_ONCE,
    .load_echo = ECHO_AT_ONCE,
    /* At the prompt, Q starts a command that does not exist, and CR ends it. */
    .wake_keys = "Q\rQ\r",
    .prompt = PROMPT,
    .wants_next_key = "Q ",
    .start_load = start_load,
    .abandon_record = abandon_record,
    /* The digits count bad records, and bytes that did not store. */
    .complaints = {{"ER 0#", "bytes that did not store", true}, {"ER ##", "bad records", true}},
    .start_dump = start_dump,
    .end_dump = end_dump,
    /* A record that reaches FFFF is left without its sum. */
    .dump_limit = ADDRESS_SPACE - 1,
    .examine = examine,
    .run = run,
};
