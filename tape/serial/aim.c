/* The AIM 65's monitor prints each key of a command back, and asks for what else it needs. */
#include "tape/serial/dialogue.h"

#include <string.h>

static const char PROMPT[] = "\n<";

/* Nothing would show that the first record came too soon, so a leader goes before it. This
 * character is a start bit alone, and does no harm even if only half heard. */
static const char LEADER = (char)0xFF;

/* From device L it loads without that echo, which would take as long again. */
static void start_load(SerialLine *line)
{
    line_ask(line, "IN=", "L");
    line_ask(line, "", "L");
    line_strike(line, LEADER);
    line_strike(line, LEADER);
}

static void start_dump(SerialLine *line, Range range)
{
    line_ask(line, "FROM=", "D");
    line_ask(line, "TO=", "%X\r", range.start);
    line_ask(line, "OUT=", "%X\r", range_end(range) - 1);
    line_ask(line, "", "\r");
}

static void end_dump(SerialLine *line)
{
    line_expect(line, "MORE?");
    line_ask(line, PROMPT, "N");
}

/* It shows four bytes. */
static void examine(SerialLine *line, unsigned address, uint8_t *byte)
{
    static const char shown[] = " ## ## ## ##\r\n<";
    line_ask(line, "=", "M");
    line_ask(line, shown, "%X\r", address);
    line_keep_byte(line, byte, strlen(shown) - strlen(" ##"));
}

static void run(SerialLine *line, unsigned address, const Image *program)
{
    (void)program;
    line_ask(line, "=", "*");
    line_ask(line, PROMPT, "%X\r", address);
    line_ask(line, "/", "G");
    line_ask(line, "\n", "\r");
}

const Dialogue aim_dialogue = {
    .fastest_baud = 1200,
    .fastest_bunched_baud = 1200,
    .burst = 1,
    .command_echo = ECHO_AFTER,
    .load_echo = ECHO_NONE,
    /* ESC leaves a command that was half typed, and the editor. */
    .wake_keys = "\x7F\x1B\x7F",
    .prompt = PROMPT,
    .start_load = start_load,
    .complaints = {{"MEM FAIL ####", "no RAM at that address", false},
                   {"ERROR", "a wrong checksum", false}},
    .start_dump = start_dump,
    .end_dump = end_dump,
    .dump_limit = ADDRESS_SPACE,
    .examine = examine,
    .run = run,
};
