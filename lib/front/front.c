/* Messages are escaped here, so names from files can go straight into them. The caret is placed by
 * measuring the escaped text, so it stays true whatever the line holds. */
#include "lib/front/front.h"

#include "lib/base/escape.h"
#include "lib/base/output.h"
#include "lib/platform/terminal.h"

#include <stdlib.h>
#include <string.h>

enum { STATUS_DONE, STATUS_FAILED, STATUS_USAGE };
enum { CONTEXT_WIDTH = 100 };

typedef struct {
    Run run;
    const char *program;
    bool uses_colour;
} Front;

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

static void print_message(void *context, const Message *message)
{
    static const struct {
        const char *word, *colour;
    } styles[] = {
        [SEVERITY_NOTE] = {"note", "1;36"},
        [SEVERITY_WARNING] = {"warning", "1;35"},
        [SEVERITY_ERROR] = {"error", "1;31"},
    };
    const Front *front = context;
    const char *file = message->file ? message->file : front->program;
    const char *word = styles[message->severity].word;
    progress_clear();
    fflush(stdout);
    escape_for_terminal(stderr, file, strlen(file));
    if (message->line)
        fprintf(stderr, ":%u", message->line);
    if (message->line && message->column)
        fprintf(stderr, ":%u", message->column);
    if (word && front->uses_colour)
        fprintf(stderr, ": \033[%sm%s:\033[m", styles[message->severity].colour, word);
    else
        fprintf(stderr, word ? ": %s:" : ":", word);
    print_line(stderr, " %s", message->text);
    if (message->quote.text)
        print_quote(message->quote, message->mark, front->uses_colour);
    if (message->is_misuse)
        fprintf(stderr, "Try '%s --help'.\n", front->program);
}

void front_begin(const char *program)
{
    static Front front;
    const char *refusal = getenv("NO_COLOR");
    /* Messages are escaped piece by piece, and should still go out a line at a time. */
    stream_show_lines_at_once(stderr);
    front = (Front){.run = {&front, print_message, .results = stdout, .asides = stderr},
                    .program = program,
                    .uses_colour = !(refusal && *refusal) && terminal_obeys_escapes(stderr)};
    run_use(&front.run);
}

const char *front_program(void)
{
    return ((const Front *)run_current()->context)->program;
}

int front_end(bool is_done)
{
    is_done = is_done && output_commit_all();
    int status = run_current()->is_misused ? STATUS_USAGE : is_done ? STATUS_DONE : STATUS_FAILED;
    run_end();
    return status;
}

void front_exit(bool is_done)
{
    exit(front_end(is_done));
}
