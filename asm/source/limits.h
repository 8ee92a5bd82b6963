/* What one run will take on. Each is far above real use, and together they bound its time and
 * memory. ksa-as(1) lists them. */
#ifndef ASM_SOURCE_LIMITS_H
#define ASM_SOURCE_LIMITS_H

enum {
    MOST_INCLUDED_BYTES = 64 << 20,
    MOST_EXPANDED_BYTES = 16 << 20,
    MOST_CODE_BYTES = 2 << 20,
    LONGEST_LINE = 8000,
    MOST_LINES = 1000000, /* counted each time that they are read */
    MOST_INCLUDES = 10000,
    DEEPEST_NESTING = 200,
    MOST_NAMES = 200000,
    MOST_IMPORTS = 10000,
    MOST_USES = 1000000,
    MOST_FIXUPS = 400000,
    MOST_ASSERTIONS = 50000,
    MOST_OPERATIONS = 400000, /* in expressions that cannot be finished at once */
    MOST_STEPS = 255,         /* in one such expression */
    DEEPEST_DEFINITION = 1000,
    MOST_SECTIONS = 1000,
    MOST_FRAGMENTS = 50000,
    MOST_BLOCKS = 50000,
    MOST_PASSES = 30,
    MOST_MACROS = 10000,
    MOST_DEFINES = 1000,
    MOST_EXPANSIONS = 200000,
    MOST_PARAMETERS = 32,
    MOST_LOCAL_LABELS = 255, /* in one macro or repeat */
    MOST_UNMARKED_COMMENTS = 20000,
    MOST_MESSAGES = 2000,
};

#endif
