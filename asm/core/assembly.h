/* What the statements of one source make, in one dialect. Nothing is printed or written on the way.
 */
#ifndef ASM_CORE_ASSEMBLY_H
#define ASM_CORE_ASSEMBLY_H

#include "asm/core/fixups.h"

typedef struct {
    Context context;
    Symbols symbols;
    Sections sections;
    Fixups fixups;
    const char *given_up_at; /* in its text, if it was a trial that proved hopeless */
} Assembly;

/* An empty one. */
Assembly *assembly_new(const AsmSettings *settings, const Dialect *dialect, bool is_trial);
void assembly_free(Assembly *assembly);

#endif
