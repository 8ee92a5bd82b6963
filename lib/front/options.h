/* Command lines: one table drives both getopt_long and --help. Wrong usage exits with status 2. */
#ifndef LIB_FRONT_OPTIONS_H
#define LIB_FRONT_OPTIONS_H

#include <stddef.h>
#include <stdint.h>

enum { OPTION_LONG_ONLY = 256 };

typedef struct {
    int key;              /* the short option's letter, or OPTION_LONG_ONLY and up */
    const char *name;     /* the long option, or NULL */
    const char *argument; /* its value as --help names it ("FILE", "kim1|sym1"), or NULL */
    const char *help;
} Option;

typedef struct {
    const char *synopsis; /* --help prints this, the options, then the examples */
    const Option *options;
    size_t option_count;
    const char *examples;
} CommandLine;

typedef void OptionHandler(void *settings, int key, const char *value);

/* Hands each option to `handler` in order, and answers -h, --help and --version itself. Options
 * and operands may be mixed. The operands are moved to argv[1] onwards; returns their count. */
int options_parse(const CommandLine *command, int argc, char **argv, OptionHandler *handler,
                  void *settings);

/* These read the value of the option named (as "--id"), or exit naming what it accepts. */
uint32_t option_hex(const char *option, const char *value, uint32_t minimum, uint32_t maximum);
double option_decimal(const char *option, const char *value, double minimum, double maximum);

/* The position of `value`, in either case, among choices written as "kim1|sym1|aim65". */
int option_choice(const char *option, const char *value, const char *choices);

#endif
