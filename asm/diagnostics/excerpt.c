/* A line cut from a listing is shown as it was printed, and a line of a macro as it was expanded.
 */
#include "asm/diagnostics/messages.h"

#include "lib/base/input.h"

enum { LONGEST_CHAIN = 10 };

typedef struct {
    Word line;
    int start, length; /* of the marked part */
} Excerpt;

static Excerpt excerpt_of(Location location)
{
    Excerpt excerpt = {word_to_line_end(location.text), location.span.offset, location.span.length};
    const PrintedLine *printed = location.frame->source->printed;
    if (printed && location.frame->kind == FRAME_FILE &&
        location.text != printed[location.line - 1].text) {
        excerpt.line = word_to_line_end(printed[location.line - 1].text);
        excerpt.start += printed[location.line - 1].shift;
    }
    if (excerpt.start < 0)
        excerpt.start = 0;
    if (excerpt.start > excerpt.line.length)
        excerpt.start = excerpt.line.length;
    return excerpt;
}

static unsigned column_of(Excerpt excerpt)
{
    unsigned column = 1;
    for (int i = 0; i < excerpt.start; i++)
        column += !continues_character(excerpt.line.text[i]);
    return column;
}

static const char *file_of(Location location)
{
    return input_name(location.frame->source->path);
}

static void report_link(const SourceFrame *frame)
{
    Location from = frame->from;
    unsigned column = column_of(excerpt_of(from));
    if (frame->kind == FRAME_MACRO)
        report_at(SEVERITY_NOTE, file_of(from), from.line, column, "in macro %.*s, called here",
                  WORD_TEXT(frame->macro_name));
    else
        report_at(SEVERITY_NOTE, file_of(from), from.line, column, "%s",
                  frame->kind == FRAME_FILE ? "included from here" : "repeated from here");
}

/* Of a long chain, the inner links and the outermost. */
static void report_chain(const SourceFrame *frame)
{
    for (int links = 0; frame->from.frame; frame = frame->from.frame, links++) {
        bool is_outermost = !frame->from.frame->from.frame;
        if (is_outermost && links > LONGEST_CHAIN)
            report_note("%d levels are left out", links - LONGEST_CHAIN);
        if (is_outermost || links < LONGEST_CHAIN)
            report_link(frame);
    }
}

void excerpt_report(Severity severity, Location location, const char *text)
{
    Message message = {severity, .text = text};
    if (location.frame) {
        message.file = file_of(location);
        message.line = location.line;
    }
    if (location.frame && location.text) {
        Excerpt excerpt = excerpt_of(location);
        message.column = column_of(excerpt);
        message.quote = excerpt.line;
        message.mark = (Word){excerpt.line.text + excerpt.start, excerpt.length};
    }
    report_message(&message);
    if (message.quote.text && severity != SEVERITY_NOTE)
        report_chain(location.frame);
}
