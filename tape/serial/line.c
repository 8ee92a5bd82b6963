/* The monitors have no UART: they time each bit in software, and lose whatever comes while they
 * work or print. So text goes in bursts that the monitor can take with no gap at all.
 *
 * Within a burst, characters go by the clock, and the echo only bounds how far they run ahead. A
 * USB adapter holds echoes back for some 16 ms, so that waiting for each would take many times as
 * long; and if it bunches what is sent, no harm is done. For the same reason the clock cannot
 * promise a gap, so the one between bursts is counted from the last echo. */
#include "tape/serial/line.h"

#include "lib/base/number.h"
#include "lib/platform/stopwatch.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { CHARACTER_BITS = 11, XOFF = 0x13, RUBOUT = 0x7F };

/* A UART hands a character over in the middle of the first stop bit. */
static const double BITS_AFTER_ARRIVAL = 1.5;

/* From printing to listening, and after a key of a command. SUPERMON is the slowest at both: it
 * pads a line end by a bit, and shifts its parameters for 2 ms after a command's letters, and for
 * 0.7 ms after a comma. */
static const double TURN_BITS = 4, TURN_SECONDS = 0.0035, COMMAND_GAP_SECONDS = 0.0015;

/* Sending a little below the line's rate keeps the port's queue empty. */
static const double SPARE_BITS = 0.5;

/* How long an adapter may hold characters, or the system oversleep, at no cost in speed. */
static const double LATENCY_SECONDS = 0.024;

/* Without a character for this long, the monitor has finished printing. */
static const double QUIET_SECONDS = 0.3;

static double bit_times(const SerialLine *line, double bits)
{
    return bits / line->baud;
}

double line_character_seconds(const SerialLine *line)
{
    return bit_times(line, CHARACTER_BITS);
}

static bool fail(SerialLine *line, LineFault fault)
{
    line->fault = fault;
    line->unechoed_count = 0;
    return false;
}

static void hold_back(SerialLine *line, double seconds)
{
    line->ready = fmax(line->ready, stopwatch_seconds() + seconds);
}

static void remember(SerialLine *line, char character)
{
    size_t length = strlen(line->heard);
    if (length == HEARD_SIZE - 1)
        memmove(line->heard, line->heard + 1, --length);
    line->heard[length] = character;
    line->heard[length + 1] = '\0';
}

static int receive(SerialLine *line, double seconds)
{
    int byte = serial_read(line->port, fmax(seconds, 0));
    if (byte == SERIAL_GONE)
        fail(line, LINE_GONE);
    if (byte < 0)
        return byte;
    line->heard_anything = true;
    char character = (char)(byte & 0x7F);
    if (character == '\0' || character == RUBOUT || character == XOFF)
        return '\0';
    remember(line, character);
    return character;
}

static void allow_turn(SerialLine *line)
{
    hold_back(line, bit_times(line, TURN_BITS) + TURN_SECONDS + line->least_gap);
}

int line_listen(SerialLine *line, double seconds)
{
    int character = receive(line, seconds);
    if (character >= 0)
        allow_turn(line);
    return character;
}

static bool take_echo(SerialLine *line, int character)
{
    if (line->unechoed_count == 0 || character != line->unechoed[0])
        return fail(line, LINE_GARBLED);
    memmove(line->unechoed, line->unechoed + 1, (size_t)--line->unechoed_count);
    line->heard[0] = '\0';
    if (line->echo == ECHO_AFTER)
        allow_turn(line);
    return true;
}

static double silence_limit(const SerialLine *line, double seconds)
{
    return seconds + 2 * line_character_seconds(line);
}

static bool await_echoes(SerialLine *line, int most_left)
{
    double limit = silence_limit(line, line->timeout), end = stopwatch_seconds() + limit;
    while (line->unechoed_count > most_left) {
        double left = end - stopwatch_seconds();
        int character = receive(line, left);
        if (character == SERIAL_GONE || (character > 0 && !take_echo(line, character)))
            return false;
        if (character > 0)
            end = stopwatch_seconds() + limit;
        else if (left <= 0)
            return fail(line, LINE_SILENT);
    }
    return true;
}

/* Looks once more when the time is up, so that nothing is sent after a complaint has come. */
static bool await_turn(SerialLine *line)
{
    for (;;) {
        double left = line->ready - stopwatch_seconds();
        int character = receive(line, left);
        if (character == SERIAL_GONE || (character > 0 && !take_echo(line, character)))
            return false;
        if (character <= 0 && left <= 0)
            return true;
    }
}

static bool transmit(SerialLine *line, char key)
{
    line->ready = fmax(line->ready, stopwatch_seconds() - LATENCY_SECONDS) +
                  line_character_seconds(line) + bit_times(line, SPARE_BITS);
    line->heard[0] = '\0';
    return serial_write(line->port, (uint8_t)key) || fail(line, LINE_GONE);
}

static bool type_burst(SerialLine *line, const char *text, size_t length, double gap)
{
    int window = (int)fmin(2 + LATENCY_SECONDS / line_character_seconds(line), MOST_UNECHOED);
    for (size_t i = 0; i < length; i++) {
        /* A short burst that a gap will follow goes all at once. */
        bool is_timed = i == 0 || gap == 0;
        if (!await_echoes(line, window - 1) || (is_timed && !await_turn(line)) ||
            !transmit(line, text[i]))
            return false;
        if (line->echo == ECHO_AT_ONCE || (line->echo == ECHO_AFTER && text[i] != '\r'))
            line->unechoed[line->unechoed_count++] = text[i];
    }
    if (!await_echoes(line, 0))
        return false;
    if (gap > 0)
        hold_back(line, gap + bit_times(line, line->echo == ECHO_NONE ? CHARACTER_BITS
                                                                      : BITS_AFTER_ARRIVAL));
    return true;
}

bool line_type(SerialLine *line, const char *text, size_t length)
{
    if (line->burst_gap == 0 && line->least_gap == 0)
        return type_burst(line, text, length, 0);
    size_t longest = line->least_gap > 0 ? 1 : line->burst;
    double gap = fmax(line->least_gap, line->burst_gap);
    for (size_t burst = 0; length > 0; text += burst, length -= burst) {
        burst = (length - 1) % longest + 1;
        if (!type_burst(line, text, burst, gap))
            return false;
    }
    return true;
}

bool line_strike(SerialLine *line, char key)
{
    sleep_seconds(line->ready - stopwatch_seconds());
    return transmit(line, key);
}

static double answer_deadline(const SerialLine *line, double silence)
{
    return stopwatch_seconds() + silence + 2 * HEARD_SIZE * line_character_seconds(line);
}

static int next_before(SerialLine *line, double silence, double deadline)
{
    int character = '\0';
    while (character == '\0' && stopwatch_seconds() < deadline)
        character = line_listen(line, silence_limit(line, silence));
    if (character > 0)
        return character;
    if (character != SERIAL_GONE)
        fail(line, character == '\0' || *line->heard ? LINE_GARBLED : LINE_SILENT);
    return -1;
}

int line_next(SerialLine *line)
{
    return next_before(line, line->timeout, answer_deadline(line, line->timeout));
}

static bool starts_with(const char *text, const char *pattern)
{
    for (; *pattern; pattern++, text++)
        if (*pattern == '#' ? number_hex_digit(*text) < 0 : *pattern != *text)
            return false;
    return true;
}

static bool heard_ends_with(const SerialLine *line, const char *pattern)
{
    size_t heard = strlen(line->heard), wanted = strlen(pattern);
    return heard >= wanted && starts_with(line->heard + heard - wanted, pattern);
}

bool line_expect_either(SerialLine *line, const char *pattern, const char *other, double silence)
{
    double deadline = answer_deadline(line, silence);
    for (int count = 0; count < HEARD_SIZE; count++) {
        if (next_before(line, silence, deadline) < 0)
            return false;
        if (heard_ends_with(line, pattern) || (other && heard_ends_with(line, other)))
            return true;
    }
    return fail(line, LINE_GARBLED);
}

bool line_expect(SerialLine *line, const char *pattern)
{
    return line_expect_either(line, pattern, NULL, line->timeout);
}

bool line_ask(SerialLine *line, const char *reply, const char *keys, ...)
{
    char text[32];
    va_list arguments;
    va_start(arguments, keys);
    vsnprintf(text, sizeof text, keys, arguments);
    va_end(arguments);
    for (const char *key = text; *key; key++)
        if (!type_burst(line, key, 1, fmax(line->least_gap, COMMAND_GAP_SECONDS)))
            return false;
    return !*reply || line_expect(line, reply);
}

const char *line_find(const SerialLine *line, const char *pattern)
{
    for (const char *start = line->heard; *start; start++)
        if (starts_with(start, pattern))
            return start;
    return NULL;
}

uint8_t line_heard_byte(const SerialLine *line, size_t skipped)
{
    const char *digits = line->heard + strlen(line->heard) - skipped - 2;
    return (uint8_t)(number_hex_digit(digits[0]) * 16 + number_hex_digit(digits[1]));
}

void line_drain(SerialLine *line, int most_characters)
{
    double end = stopwatch_seconds() + 2 * most_characters * line_character_seconds(line);
    while (line_listen(line, silence_limit(line, QUIET_SECONDS)) >= 0 && stopwatch_seconds() < end)
        continue;
}
