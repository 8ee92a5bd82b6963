/* Hands messages and progress to the current run's front, which shows them as it sees fit. */
#ifndef LIB_BASE_REPORT_H
#define LIB_BASE_REPORT_H

#include "lib/base/run.h"

void report_message(const Message *message);

/* These return false, so that a check can end with one. */
bool report_error(const char *format, ...) PRINTF_LIKE(1, 2);
bool report_error_in(const char *path, unsigned line, const char *format, ...) PRINTF_LIKE(3, 4);

void report_warning(const char *format, ...) PRINTF_LIKE(1, 2);
void report_note(const char *format, ...) PRINTF_LIKE(1, 2);

/* The path may be NULL, and the line or column 0. */
void report_at(Severity severity, const char *path, unsigned line, unsigned column,
               const char *format, ...) PRINTF_LIKE(5, 6);
void report_vat(Severity severity, const char *path, unsigned line, unsigned column,
                const char *format, va_list arguments) PRINTF_LIKE(5, 0);

/* An error in the request itself, which marks the run as misused. Returns false. */
bool report_misuse(const char *format, ...) PRINTF_LIKE(1, 2);

/* Marks the run so, for an error that has been reported. Returns false. */
bool blame_request(void);

/* As printf, among the run's results. */
int print_result(const char *format, ...) PRINTF_LIKE(1, 2);

static inline FILE *results(void)
{
    return run_current()->results;
}

/* Times are seconds of tape; `end` may be infinite. It is cheap to call often. */
void progress_show(const char *activity, double time, double end);

/* As is needed before a result is printed. */
void progress_clear(void);

#endif
