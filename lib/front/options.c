#include "lib/front/options.h"

#include "lib/base/buffer.h"
#include "lib/base/number.h"
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/base/suggest.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { KEY_OPERAND = 1, KEY_VERSION = 0x7FFF, HELP_COLUMN = 28, HELP_WIDTH = 80 };

static const Option standard_options[] = {
    {'h', "help", NULL, "show this help"},
    {KEY_VERSION, "version", NULL, "show the version"},
};

static size_t count_options(const CommandLine *command)
{
    return command->option_count + COUNT_OF(standard_options);
}

static const Option *option_at(const CommandLine *command, size_t index)
{
    return index < command->option_count ? &command->options[index]
                                         : &standard_options[index - command->option_count];
}

static void print_wrapped(const char *text, int column)
{
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column + 1 + length >= HELP_WIDTH) {
            putchar('\n');
            column = 0;
        }
        int blanks = column < HELP_COLUMN ? HELP_COLUMN - column : 1;
        column += printf("%*s%.*s", blanks, "", length, text);
        text += length + strspn(text + length, " \n");
    }
    putchar('\n');
}

static void print_option(const Option *option)
{
    int column = option->key < OPTION_LONG_ONLY
                     ? printf("  -%c%s", option->key, option->name ? ", " : "")
                     : printf("      ");
    if (option->name)
        column += printf("--%s", option->name);
    if (option->argument)
        column += printf(" %s", option->argument);
    print_wrapped(option->help, column + 2 > HELP_COLUMN ? HELP_WIDTH : column);
}

static void print_paragraph(const char *text)
{
    printf("%s%s", text, *text && text[strlen(text) - 1] == '\n' ? "" : "\n");
}

static void print_help(const CommandLine *command)
{
    print_paragraph(command->synopsis);
    puts("\nOptions:");
    for (size_t i = 0; i < count_options(command); i++)
        print_option(option_at(command, i));
    if (command->examples) {
        puts("\nExamples:");
        print_paragraph(command->examples);
    }
}

static _Noreturn void refuse_unknown(const CommandLine *command, const char *argument)
{
    if (optopt > 0 && optopt < OPTION_LONG_ONLY && strncmp(argument, "--", 2) != 0)
        report_usage("unknown option -%c", optopt);
    char word[64];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(argument, "="), argument);
    Suggestion suggestion = {.word = word + strspn(word, "-")};
    for (size_t i = 0; i < count_options(command); i++)
        if (option_at(command, i)->name)
            suggestion_consider(&suggestion, option_at(command, i)->name);
    if (suggestion.best && strcmp(suggestion.best, suggestion.word) == 0)
        report_usage("%s takes no value", word);
    if (suggestion.best)
        report_usage("unknown option %s; did you mean --%s?", word, suggestion.best);
    report_usage("unknown option %s", word);
}

/* getopt's tables outlive the parse, because a handler may exit in the middle of it. */
static Buffer letters;
static LIST_OF(struct option) names;

static void build_tables(const CommandLine *command)
{
    letters.size = names.count = 0;
    /* Operands come back in order, and a missing value differs from an unknown option. */
    buffer_append(&letters, "-:", 2);
    for (size_t i = 0; i < count_options(command); i++) {
        const Option *option = option_at(command, i);
        int has_value = option->argument ? required_argument : no_argument;
        if (option->key < OPTION_LONG_ONLY)
            buffer_printf(&letters, "%c%s", option->key, option->argument ? ":" : "");
        if (option->name)
            LIST_ADD(names, (struct option){option->name, has_value, NULL, option->key});
    }
    LIST_ADD(names, (struct option){0});
}

/* getopt_long accepts any unique prefix, which a later release's options could take away. */
static bool is_abbreviated(const char *argument, const char *name)
{
    return strcspn(argument + 2, "=") != strlen(name);
}

int options_parse(const CommandLine *command, int argc, char **argv, OptionHandler *handler,
                  void *settings)
{
    build_tables(command);
    int operands = 0;
    opterr = 0;
    optind = 0;
    for (;;) {
        const char *argument = argv[optind ? optind : 1];
        int name = -1;
        int key = getopt_long(argc, argv, (const char *)letters.bytes, names.items, &name);
        if (key == -1)
            break;
        /* The getopt of BSD and mingw answers an unwanted value as it does a missing one. */
        if (key == '?' || (key == ':' && strchr(argument, '=')) ||
            (name >= 0 && is_abbreviated(argument, names.items[name].name)))
            refuse_unknown(command, argument);
        if (key == ':')
            report_usage("%s needs a value", argument);
        if (key == 'h' || key == KEY_VERSION) {
            if (key == 'h')
                print_help(command);
            else
                printf("%s (ksa65) %s\n", report_program(), PACKAGE_VERSION);
            exit(output_commit_all() ? STATUS_DONE : STATUS_FAILED);
        }
        if (key == KEY_OPERAND)
            argv[++operands] = optarg;
        else
            handler(settings, key, optarg);
    }
    while (optind < argc)
        argv[++operands] = argv[optind++];
    return operands;
}

uint32_t option_hex(const char *option, const char *value, uint32_t minimum, uint32_t maximum)
{
    uint32_t number = 0;
    int digits = maximum > 0xFF ? 4 : 2;
    if (!number_parse_hex(value, maximum, &number) || number < minimum)
        report_usage("%s takes a hex number from %0*X to %0*X, not '%s'", option, digits,
                     (unsigned)minimum, digits, (unsigned)maximum, value);
    return number;
}

double option_decimal(const char *option, const char *value, double minimum, double maximum)
{
    char *end = NULL;
    double number = strtod(value, &end);
    if (end == value || *end || strpbrk(value, "xX") || !(number >= minimum && number <= maximum))
        report_usage("%s takes a number from %g to %g, not '%s'", option, minimum, maximum, value);
    return number;
}

int option_choice(const char *option, const char *value, const char *choices)
{
    int position = 0;
    for (const char *choice = choices; *choice; position++) {
        size_t length = strcspn(choice, "|");
        if (strlen(value) == length && strncasecmp(choice, value, length) == 0)
            return position;
        choice += length + (choice[length] == '|');
    }
    report_usage("%s takes %s, not '%s'", option, choices, value);
}
