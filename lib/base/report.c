#include "lib/base/report.h"

void report_message(const Message *message)
{
    const Run *run = run_current();
    Message placed = *message;
    if (run->path && !placed.file)
        placed = (Message){message->severity, run->path, run->line, .text = message->text};
    run->take_message(run->context, &placed);
}

void report_vat(Severity severity, const char *path, unsigned line, unsigned column,
                const char *format, va_list arguments)
{
    char *text = alloc_vformat(format, arguments);
    report_message(&(Message){severity, path, line, column, .text = text});
    free(text);
}

void report_at(Severity severity, const char *path, unsigned line, unsigned column,
               const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(severity, path, line, column, format, arguments));
}

bool report_error(const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(SEVERITY_ERROR, NULL, 0, 0, format, arguments));
    return false;
}

bool report_error_in(const char *path, unsigned line, const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(SEVERITY_ERROR, path, line, 0, format, arguments));
    return false;
}

void report_warning(const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(SEVERITY_WARNING, NULL, 0, 0, format, arguments));
}

void report_note(const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(SEVERITY_NOTE, NULL, 0, 0, format, arguments));
}

bool report_misuse(const char *format, ...)
{
    char *text;
    WITH_ARGUMENTS(text = alloc_vformat(format, arguments));
    report_message(&(Message){SEVERITY_ERROR, .text = text, .is_misuse = true});
    free(text);
    return blame_request();
}

bool blame_request(void)
{
    run_current()->is_misused = true;
    return false;
}

int print_result(const char *format, ...)
{
    int length;
    WITH_ARGUMENTS(length = vfprintf(results(), format, arguments));
    return length;
}

void progress_show(const char *activity, double time, double end)
{
    if (run_current()->show_progress)
        run_current()->show_progress(run_current()->context, activity, time, end);
}

void progress_clear(void)
{
    progress_show(NULL, 0, 0);
}
