/* Errors and warnings. They are collected, because a trial reading must stay silent and because
 * forward references fail late, and are reported in the order of the source. */
#ifndef ASM_DIAGNOSTICS_MESSAGES_H
#define ASM_DIAGNOSTICS_MESSAGES_H

#include "asm/asm.h"
#include "asm/diagnostics/location.h"
#include "lib/base/report.h"

typedef struct {
    Location location;
    Severity severity;
    uint32_t order, serial; /* a note takes the order of what it explains */
    bool is_disagreement;
    char *text;
} Diagnostic;

typedef struct {
    const WarningChoices *choices;
    LIST_OF(Diagnostic) list;
    size_t error_count;    /* disagreements included */
    size_t promoted_count; /* warnings that count as errors */
    size_t disagreement_count;
    size_t omitted_count;
    uint32_t serial;
    bool last_was_kept;
} Messages;

void error_at(Messages *messages, Location location, const char *format, ...) PRINTF_LIKE(3, 4);
void error_vat(Messages *messages, Location location, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
void warn_at(Messages *messages, Warning warning, Location location, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* For what would lose text or leave the bytes in doubt. It is an error, unless the user has turned
 * off this very warning or its error: -Wno-all does not. */
void doubt_at(Messages *messages, Warning warning, Location location, const char *format, ...)
    PRINTF_LIKE(4, 5);
void warn_vat(Messages *messages, Warning warning, bool is_doubt, Location location,
              const char *format, va_list arguments) PRINTF_LIKE(5, 0);

/* An error in which a listing's columns contradict each other. */
void disagree_at(Messages *messages, Location location, const char *format, ...) PRINTF_LIKE(3, 4);

/* Explains the message before it. With no line in `place`, it shows none. */
void note_at(Messages *messages, Location location, const char *format, ...) PRINTF_LIKE(3, 4);

/* Whether such a warning would be seen, for those that are costly to work out. */
bool messages_want(const Messages *messages, Warning warning);

/* Makes warnings of the disagreements, or of all errors. */
void messages_forgive(Messages *messages, bool only_disagreements);

void messages_clear(Messages *messages);
bool messages_have_errors(const Messages *messages);
void messages_report(Messages *messages);
void messages_free(Messages *messages);

/* Reports one message: its place, its line, and the includes and macros behind it. */
void excerpt_report(Severity severity, Location location, const char *text);

#endif
