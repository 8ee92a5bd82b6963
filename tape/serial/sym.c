/* SUPERMON prints a blank after a command's letters, and the numbers must wait for it. */
#include "tape/serial/dialogue.h"

static const char PROMPT[] = "\r\n.";

/* For an echo to come through an adapter. */
static const double SETTLING_SECONDS = 0.03;

static void start_load(SerialLine *line)
{
    line_ask(line, " ", "LP");
    line_ask(line, "\n", "\r");
}

/* Anything but a digit ends a record. If the loader has been left, CR brings a prompt. */
static void abandon_record(SerialLine *line)
{
    line_listen(line, SETTLING_SECONDS, MOST_UNECHOED);
    line_strike(line, '\r');
    line_listen(line, SETTLING_SECONDS, MOST_UNECHOED);
}

static void start_dump(SerialLine *line, Range range)
{
    line_ask(line, " ", "SP");
    line_ask(line, "", "%X,%X\r", FIRST_AND_LAST(range));
}

/* There is no end record. */
static void end_dump(SerialLine *line)
{
    line_expect(line, PROMPT);
}

static void examine(SerialLine *line, unsigned address, uint8_t *byte)
{
    line_ask(line, " ", "M");
    line_ask(line, short_text("%04X,##,", address).text, "%X\r", address);
    line_keep_byte(line, byte, 1);
    line_ask(line, PROMPT, "\r");
}

static void run(SerialLine *line, unsigned address, const Image *program)
{
    (void)program;
    line_ask(line, " ", "G");
    line_ask(line, "\n", "%X\r", address);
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
