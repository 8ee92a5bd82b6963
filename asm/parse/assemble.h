/* Assembles a source in one dialect. */
#ifndef ASM_PARSE_ASSEMBLE_H
#define ASM_PARSE_ASSEMBLE_H

#include "asm/core/assembly.h"

/* Follows an assembly line by line, as the check of a printed listing does. */
typedef struct {
    void *(*start)(Assembly *assembly, const Source *source);
    void (*before_line)(void *state);
    void (*finish)(void *state); /* it releases the state */
} LineChecker;

/* All of it must outlive the assembly. */
typedef struct {
    const AsmSettings *settings;
    Sources *sources;
    const Source *source;
    const LineChecker *checker; /* may be NULL */
} Task;

/* All but the first are trials, which spend no time on hints and may give up. */
typedef enum {
    READING_FINAL,
    READING_PATIENT, /* gives up after a few dozen errors */
    READING_QUICK,   /* or at the first line that the grammar refuses */
    READING_STRICT,  /* or at the first borrowed form */
    READING_TRACED,  /* keeps its lines */
} Reading;

/* These never fail, but the result may hold errors. The second's trial is a patient one. */
Assembly *assemble_as(const Task *task, const Dialect *dialect, Reading reading);
Assembly *assemble(const Task *task, const Dialect *dialect, bool is_trial);

/* Assembles a source in the dialect that it turns out to be written in. Where the content leaves
 * the bytes in doubt, the result holds an error that says so. */
Assembly *assemble_any_dialect(const Task *task);

#endif
