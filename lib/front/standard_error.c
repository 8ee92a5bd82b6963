/* Messages, and one line that shows how far a long job has got.
 *
 * Messages are escaped here, so names from files can go straight into them. The caret is placed by
 * measuring the escaped text, so it stays true whatever the line holds. */
#include "lib/front/front.h"

#include "lib/base/escape.h"
#include "lib/cassette/model/clock.h"
#include "lib/platform/stopwatch.h"
#include "lib/platform/terminal.h"

#include <math.h>
#include <string.h>

enum { CONTEXT_WIDTH = 100 };

static const double REDRAW_SECONDS = 0.2;

static void print_blanks_under(const char *text, const char *end)
{
    Buffer escaped = {0};
    escape_append_for_terminal(&escaped, text, end - text);
    for (size_t i = 0; i < escaped.size; i++)
        if (!continues_character(escaped.bytes[i]))
            fputc(escaped.bytes[i] == '\t' ? '\t' : ' ', stderr);
    buffer_free(&escaped);
}

static void print_quote(Word quote, Word mark, bool uses_colour)
{
    const char *first = quote.text, *last = word_end(quote);
    first = mark.text - first > CONTEXT_WIDTH ? mark.text - CONTEXT_WIDTH : first;
    last = last - mark.text > CONTEXT_WIDTH ? mark.text + CONTEXT_WIDTH : last;
    fputs(first > quote.text ? "     ..." : "        ", stderr);
    escape_for_terminal(stderr, first, last - first);
    fputs(last < word_end(quote) ? "...\n        " : "\n        ", stderr);
    print_blanks_under(first, mark.text);
    fputs(uses_colour ? "\033[1;32m^" : "^", stderr);
    for (int i = 1; i < mark.length && i < last - mark.text; i++)
        if (!continues_character(mark.text[i]))
            fputc('~', stderr);
    fputs(uses_colour ? "\033[m\n" : "\n", stderr);
}

void front_show_message(void *program, const Message *message)
{
    static const struct {
        const char *word, *colour;
    } styles[] = {
        [SEVERITY_NOTE] = {"note", "1;36"},
        [SEVERITY_WARNING] = {"warning", "1;35"},
        [SEVERITY_ERROR] = {"error", "1;31"},
    };
    const char *refusal = getenv("NO_COLOR");
    bool uses_colour = !(refusal && *refusal) && terminal_obeys_escapes(stderr);
    const char *file = message->file ? message->file : program;
    const char *word = styles[message->severity].word;
    progress_clear();
    fflush(stdout);
    escape_for_terminal(stderr, file, strlen(file));
    if (message->line)
        fprintf(stderr, ":%u", message->line);
    if (message->line && message->column)
        fprintf(stderr, ":%u", message->column);
    if (word && uses_colour)
        fprintf(stderr, ": \033[%sm%s:\033[m", styles[message->severity].colour, word);
    else
        fprintf(stderr, word ? ": %s:" : ":", word);
    print_line(stderr, " %s", message->text);
    if (message->quote.text)
        print_quote(message->quote, message->mark, uses_colour);
    if (message->is_misuse)
        fprintf(stderr, "Try '%s --help'.\n", (const char *)program);
}

static void show_progress(void *context, const char *activity, double time, double end)
{
    (void)context;
    static double due;
    static int width;
    /* A job that ends before the first drawing is due shows nothing. */
    if (activity && due == 0)
        due = stopwatch_seconds() + REDRAW_SECONDS;
    if (activity && stopwatch_seconds() < due)
        return;
    if (width > 0)
        fprintf(stderr, "\r%*s\r", width, "");
    width = 0;
    if (activity) {
        due = stopwatch_seconds() + REDRAW_SECONDS;
        width = fprintf(stderr, "%s %s", activity, clock_label(time, 0).text);
    }
    if (isfinite(end) && end > 0)
        width += fprintf(stderr, " of %s (%.0f%%)", clock_label(end, 0).text,
                         fmin(100 * time / end, 100));
    fflush(stderr);
}

void front_show_progress(void)
{
    run_current()->show_progress = stream_is_terminal(stderr) ? show_progress : NULL;
}
