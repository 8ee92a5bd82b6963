/* Writes text from a tape or a source so that it stays text. Valid UTF-8 passes through. */
#ifndef LIB_BASE_ESCAPE_H
#define LIB_BASE_ESCAPE_H

#include "lib/base/buffer.h"

/* Control characters other than tab, and stray bytes, become \xNN. */
void escape_for_terminal(FILE *stream, const char *text, size_t length);
void escape_append_for_terminal(Buffer *escaped, const char *text, size_t length);

/* The same, as printf would give it, and then a line end. */
void print_line(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

/* Our own words, from `column` on, in lines that start at `indent` and stay within `width`. */
void print_wrapped(FILE *stream, const char *text, int column, int indent, int width);

/* Whole lines, which go to anything but a terminal as they are. */
void escape_if_on_terminal(FILE *stream, const Buffer *lines);

/* A JSON string, with its quotes. */
void escape_for_json(FILE *stream, const char *text, size_t length);

/* XML character data or an attribute's value. */
void escape_for_xml(FILE *stream, const char *text, size_t length);

/* Stands between a 6502 program and the user's terminal. It is ready when zeroed. */
typedef struct {
    char held[48]; /* an escape sequence that has not ended yet */
    size_t held_count;
    bool has_coloured;
} TerminalFilter;

/* A teletype's controls pass, and the sequences that move the cursor, erase or colour. Other ESC [
 * sequences are dropped, and any other control becomes \xNN. */
void terminal_filter_put(TerminalFilter *filter, FILE *terminal, uint8_t character);

/* Shows what is still held, and takes the program's colours off again. */
void terminal_filter_end(TerminalFilter *filter, FILE *terminal);

#endif
