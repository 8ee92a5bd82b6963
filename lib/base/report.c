#include "lib/base/report.h"

#include <stdlib.h>

void report_message(const Message *message)
{
    run_current()->take_message(run_current()->context, message);
}

void report_vat(Severity severity, const char *path, unsigned line, unsigned column,
                const char *format, va_list arguments)
{
    char *text = alloc_vformat(format, arguments);
    report_message(&(Message){severity, path, line, column, .text = text});
    free(text);
}

#define REPORT_ARGUMENTS(severity, path, line, column, format)                                     \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        report_vat(severity, path, line, column, format, arguments);                               \
        va_end(arguments);                                                                         \
    } while (0)

void report_at(Severity severity, const char *path, unsigned line, unsigned column,
               const char *format, ...)
{
    REPORT_ARGUMENTS(severity, path, line, column, format);
}

void report_error(const char *format, ...)
{
    REPORT_ARGUMENTS(SEVERITY_ERROR, NULL, 0, 0, format);
}

void report_warning(const char *format, ...)
{
    REPORT_ARGUMENTS(SEVERITY_WARNING, NULL, 0, 0, format);
}

void report_note(const char *format, ...)
{
    REPORT_ARGUMENTS(SEVERITY_NOTE, NULL, 0, 0, format);
}

bool report_misuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = alloc_vformat(format, arguments);
    va_end(arguments);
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
    va_list arguments;
    va_start(arguments, format);
    int length = vfprintf(results(), format, arguments);
    va_end(arguments);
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
