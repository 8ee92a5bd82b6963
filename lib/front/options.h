/* Command lines: one table drives both getopt_long and --help. Wrong usage exits with status 2. */
#ifndef LIB_FRONT_OPTIONS_H
#define LIB_FRONT_OPTIONS_H

#include "lib/formats/image_file.h"
#include "lib/front/front.h"
#include "lib/hardware/hardware.h"

enum { OPTION_LONG_ONLY = 256 };

typedef struct {
    int key;              /* the short option's letter, or OPTION_LONG_ONLY and up */
    const char *name;     /* the long option, or NULL */
    const char *argument; /* its value as --help names it ("FILE", "kim1|sym1"), or NULL */
    const char *help;
} Option;

/* A row that starts a job's options in --help. Every table opens with one, and has the most used
 * options first. Neighbouring tables may share a heading. */
#define OPTION_HEADING(title)                                                                      \
    {                                                                                              \
        .help = (title)                                                                            \
    }

typedef struct {
    const char *synopsis; /* --help prints this, the options, then the examples */
    const char *examples;
} CommandLine;

/* Options that fill in one kind of settings. The keys of long ones need differ only within it. */
typedef struct {
    const Option *options;
    size_t count;
    void (*take)(void *settings, int key, const char *value);
} OptionGroup;

typedef struct {
    const OptionGroup *group; /* NULL ends a list */
    void *settings;
} OptionUse;

/* Hands each option to its group in order, and answers -h, --help and --version itself. Options
 * and operands may be mixed. The operands are moved to argv[1] onwards; returns their count. */
int options_parse(const CommandLine *command, const OptionUse *uses, int argc, char **argv);

/* For an option that would mean nothing with two values. */
void option_once(const char **setting, const char *option, const char *value);

/* These read the value of the option named (as "--id"), or exit naming what it accepts. */
uint32_t option_hex(const char *option, const char *value, uint32_t minimum, uint32_t maximum);
double option_decimal(const char *option, const char *value, double minimum, double maximum);

/* The position of `value`, in either case, among choices written as "kim1|sym1|aim65". */
int option_choice(const char *option, const char *value, const char *choices);

#define MACHINE_HEADING "Your machine"
#define RAW_INPUT_HEADING "Files that do not give their address or format"

/* The options that several commands take, which fill in a SystemChoice, and ImageHints. */
extern const OptionGroup system_options, image_options;

void system_options_free(SystemChoice *choice);

#endif
