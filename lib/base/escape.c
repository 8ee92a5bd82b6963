#include "lib/base/escape.h"

#include "lib/platform/terminal.h"

#include <string.h>

enum { ESCAPE = 0x1B };

/* Writes a character's escaped form and returns true, or returns false to have it copied.
 * `stray` marks a byte that is not UTF-8. */
typedef bool Escaper(Buffer *escaped, uint32_t character, bool stray);

/* The length of the valid character at `bytes`, with its code point; or 0. */
static size_t utf8_decode(const uint8_t *bytes, size_t available, uint32_t *code_point)
{
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = bytes[0];
    size_t length = lead < 0x80 ? 1 : lead < 0xC0 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || length > available || lead > 0xF4)
        return 0;
    uint32_t value = length == 1 ? lead : lead & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF))
        return 0;
    *code_point = value;
    return length;
}

static void append_escaped(Escaper *escaper, Buffer *escaped, const char *text, size_t length)
{
    const uint8_t *bytes = (const uint8_t *)text;
    for (size_t at = 0; at < length;) {
        uint32_t character = 0;
        size_t size = utf8_decode(bytes + at, length - at, &character);
        if (!escaper(escaped, size ? character : bytes[at], size == 0))
            buffer_append(escaped, bytes + at, size);
        at += size ? size : 1;
    }
}

static bool is_control(uint32_t character)
{
    return character < ' ' || (character >= 0x7F && character < 0xA0);
}

static bool reorders_text(uint32_t character)
{
    return (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

static bool terminal_escaper(Buffer *escaped, uint32_t character, bool stray)
{
    if (stray || (is_control(character) && character != '\t'))
        buffer_printf(escaped, "\\x%02X", (unsigned)character);
    else if (reorders_text(character) || character == 0xFFFE || character == 0xFFFF)
        buffer_printf(escaped, "\\u%04X", (unsigned)character);
    else
        return false;
    return true;
}

static bool json_escaper(Buffer *escaped, uint32_t character, bool stray)
{
    if (stray || is_control(character) || reorders_text(character))
        buffer_printf(escaped, "\\u%04x", (unsigned)character);
    else if (character == '"' || character == '\\')
        buffer_printf(escaped, "\\%c", (int)character);
    else
        return false;
    return true;
}

static bool xml_escaper(Buffer *escaped, uint32_t character, bool stray)
{
    switch (character) {
    case '<':
    case '>':
    case '&':
    case '"':
    case '\'': buffer_printf(escaped, "&#%u;", (unsigned)character); return true;
    /* XML has no way to hold a control character. */
    default: return terminal_escaper(escaped, character, stray);
    }
}

static void escape_with(Escaper *escaper, FILE *stream, const char *text, size_t length)
{
    Buffer escaped = {0};
    append_escaped(escaper, &escaped, text, length);
    buffer_write(&escaped, stream);
    buffer_free(&escaped);
}

void escape_append_for_terminal(Buffer *escaped, const char *text, size_t length)
{
    append_escaped(terminal_escaper, escaped, text, length);
}

void escape_for_terminal(FILE *stream, const char *text, size_t length)
{
    escape_with(terminal_escaper, stream, text, length);
}

void print_line(FILE *stream, const char *format, ...)
{
    char *text;
    WITH_ARGUMENTS(text = alloc_vformat(format, arguments));
    escape_for_terminal(stream, text, strlen(text));
    fputc('\n', stream);
    free(text);
}

void print_wrapped(FILE *stream, const char *text, int column, int indent, int width)
{
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column + 1 + length > width) {
            fputc('\n', stream);
            column = 0;
        }
        int blanks = column < indent ? indent - column : 1;
        column += fprintf(stream, "%*s%.*s", blanks, "", length, text);
        text += length + strspn(text + length, " \n");
    }
    fputc('\n', stream);
}

static bool line_escaper(Buffer *escaped, uint32_t character, bool stray)
{
    return character != '\n' && terminal_escaper(escaped, character, stray);
}

void escape_if_on_terminal(FILE *stream, const Buffer *lines)
{
    if (stream_is_terminal(stream))
        escape_with(line_escaper, stream, (const char *)lines->bytes, lines->size);
    else
        buffer_write(lines, stream);
}

void escape_for_json(FILE *stream, const char *text, size_t length)
{
    fputc('"', stream);
    escape_with(json_escaper, stream, text, length);
    fputc('"', stream);
}

void escape_for_xml(FILE *stream, const char *text, size_t length)
{
    escape_with(xml_escaper, stream, text, length);
}

static void show_held_as_text(TerminalFilter *filter, FILE *terminal)
{
    escape_for_terminal(terminal, filter->held, filter->held_count);
    filter->held_count = 0;
}

/* Of what follows ESC [. A mark among the numbers makes a private command of the same letter, and
 * ESC [ 3 J erases the user's history, not the screen. */
static bool is_harmless(const char *command)
{
    size_t numbers = strspn(command, "0123456789;:");
    char letter = command[numbers];
    if (letter == 'J')
        return numbers <= 1 && *command != '3';
    return strchr(numbers ? "@ABCDEFGHKLMPSX`adefm" : "@ABCDEFGHKLMPSX`adefmsu", letter) != NULL;
}

static void continue_sequence(TerminalFilter *filter, FILE *terminal, char character)
{
    char *held = filter->held;
    held[filter->held_count++] = character;
    held[filter->held_count] = '\0';
    bool is_command = held[1] == '[';
    if (is_command && (filter->held_count == 2 || character < '@'))
        return;
    if (is_command ? is_harmless(held + 2) : strchr("78DEM", character) != NULL) {
        fputs(held, terminal);
        filter->has_coloured |= character == 'm';
    } else if (!is_command) {
        show_held_as_text(filter, terminal);
    }
    filter->held_count = 0;
}

void terminal_filter_put(TerminalFilter *filter, FILE *terminal, uint8_t character)
{
    bool is_printable = character >= ' ' && character <= '~';
    if (!is_printable || filter->held_count == sizeof filter->held - 1)
        show_held_as_text(filter, terminal);
    if (character == ESCAPE)
        filter->held[filter->held_count++] = ESCAPE;
    else if (filter->held_count > 0)
        continue_sequence(filter, terminal, (char)character);
    else if (is_printable || (character && strchr("\a\b\t\n\v\f\r", character)))
        fputc(character, terminal);
    else
        fprintf(terminal, "\\x%02X", character);
}

void terminal_filter_end(TerminalFilter *filter, FILE *terminal)
{
    show_held_as_text(filter, terminal);
    if (filter->has_coloured)
        fputs("\033[0m", terminal);
}
