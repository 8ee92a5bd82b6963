/* Errors and warnings. They are collected, because a trial reading must stay silent and because
 * forward references fail late, and are printed in the order of the source. */
#ifndef ASM_DIAGNOSTICS_MESSAGES_H
#define ASM_DIAGNOSTICS_MESSAGES_H

#include "asm/diagnostics/location.h"
#include "lib/base/report.h"

typedef enum {
    WARNING_AFTER_END,
    WARNING_FORWARD_ZERO_PAGE,
    WARNING_IGNORED_TEXT,
    WARNING_JMP_INDIRECT,
    WARNING_LONE_LABEL,
    WARNING_MISSING_END,
    WARNING_MISSPELT_OPCODE,
    WARNING_MISSING_ORIGIN,
    WARNING_OUTPUT_OFF,
    WARNING_OVERWRITE,
    WARNING_PLACEMENT,
    WARNING_POINTER_WRAP,
    WARNING_ROR,
    WARNING_TRUNCATED,
    WARNING_UNCERTAIN,
    WARNING_UNMARKED_COMMENT,
    WARNING_USER,
    WARNING_COUNT,
} Warning;

/* The defaults, when zeroed. */
typedef struct {
    enum { CHOICE_DEFAULT, CHOICE_OFF, CHOICE_ON } shown[WARNING_COUNT], fatal[WARNING_COUNT];
    bool all_fatal, is_waived[WARNING_COUNT];
} WarningChoices;

/* Takes what follows -W, or exits with a usage error. */
void warnings_choose(WarningChoices *choices, const char *choice);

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
void messages_print(Messages *messages);
void messages_free(Messages *messages);

#endif
