/* All the commands in one program, which the page starts afresh for each job. So the page gets the
 * very bytes that the commands give. Their messages and progress go to it as JSON. */
#include "lib/web/engine/engine.h"

#include "lib/platform/stopwatch.h"

#include <string.h>

static const double PROGRESS_SECONDS = 0.1;

/* web.mk gives each tool's main its name. */
ToolMain as_main, dis_main, ld_main, run_main, tape_main;

static const struct {
    const char *name;
    ToolMain *run;
} TOOLS[] = {
    {"ksa-as", as_main},         {"ksa-dis", dis_main},   {"ksa-ld", ld_main},
    {"ksa-run", run_main},       {"ksa-tape", tape_main}, {"catalogue", catalogue_main},
    {"identify", identify_main}, {"decode", decode_main}, {"listen", listen_main},
};

void front_show_message(void *program, const Message *message)
{
    static const char *const severities[] = {[SEVERITY_REMARK] = "remark",
                                             [SEVERITY_NOTE] = "note",
                                             [SEVERITY_WARNING] = "warning",
                                             [SEVERITY_ERROR] = "error"};
    (void)program;
    Letter letter;
    FILE *json = letter_begin(&letter);
    fprintf(json, "{\"line\": %u, \"column\": %u, \"length\": %d", message->line, message->column,
            message->mark.length);
    json_string(json, "severity", severities[message->severity]);
    json_string(json, "file", message->file);
    json_string(json, "text", message->text);
    fputc('}', json);
    letter_send(&letter, "message");
}

static void show_progress(void *context, const char *activity, double time, double end)
{
    static double due;
    (void)context;
    if (!activity || stopwatch_seconds() < due)
        return;
    due = stopwatch_seconds() + PROGRESS_SECONDS;
    Letter letter;
    FILE *json = letter_begin(&letter);
    fprintf(json, "{\"time\": %.3f", time);
    json_number(json, "end", end, 3);
    json_string(json, "activity", activity);
    fputc('}', json);
    letter_send(&letter, "progress");
}

void front_show_progress(void)
{
    run_current()->show_progress = show_progress;
}

/* A return would be lost once the stack has been unwound for a wait, so it exits. */
int main(int argc, char **argv)
{
    for (size_t i = 0; argc > 1 && i < COUNT_OF(TOOLS); i++)
        if (strcmp(argv[1], TOOLS[i].name) == 0)
            exit(TOOLS[i].run(argc - 1, argv + 1));
    abort();
}
