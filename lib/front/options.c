#include "lib/front/options.h"

#include "lib/base/escape.h"
#include "lib/base/number.h"
#include "lib/base/suggest.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { KEY_OPERAND = 1, KEY_VERSION = OPTION_LONG_ONLY, HELP_COLUMN = 28, HELP_WIDTH = 79 };
enum { MOST_OFFERED = 96 };

/* All the options of one command. Those that we answer ourselves have no use. */
typedef struct {
    struct {
        const Option *option;
        const OptionUse *use;
        const char *heading;
    } items[MOST_OFFERED];
    int count;
    char letters[2 * MOST_OFFERED];
    struct option names[MOST_OFFERED];
} Offer;

static void print_option(const Option *option)
{
    int column = option->key < OPTION_LONG_ONLY
                     ? printf("  -%c%s", option->key, option->name ? ", " : "")
                     : printf("      ");
    if (option->name)
        column += printf("--%s", option->name);
    if (option->argument)
        column += printf(" %s", option->argument);
    print_wrapped(stdout, option->help, column + 2 > HELP_COLUMN ? HELP_WIDTH : column, HELP_COLUMN,
                  HELP_WIDTH);
}

static void print_paragraph(const char *text)
{
    printf("%s%s", text, *text && text[strlen(text) - 1] == '\n' ? "" : "\n");
}

static void print_help(const CommandLine *command, const Offer *offer)
{
    print_paragraph(command->synopsis);
    for (int i = 0; i < offer->count; i++) {
        if (i == 0 || strcmp(offer->items[i].heading, offer->items[i - 1].heading) != 0)
            printf("\n%s:\n", offer->items[i].heading);
        print_option(offer->items[i].option);
    }
    if (command->examples) {
        puts("\nExamples:");
        print_paragraph(command->examples);
    }
}

static _Noreturn void refuse_unknown(const Offer *offer, const char *argument)
{
    if (optopt > 0 && optopt < OPTION_LONG_ONLY && strncmp(argument, "--", 2) != 0)
        report_usage("unknown option -%c", optopt);
    char word[64];
    snprintf(word, sizeof word, "%.*s", (int)strcspn(argument, "="), argument);
    Suggestion suggestion = {.word = word + strspn(word, "-")};
    for (int i = 0; i < offer->count; i++)
        if (offer->items[i].option->name)
            suggestion_consider(&suggestion, offer->items[i].option->name);
    if (suggestion.best && strcmp(suggestion.best, suggestion.word) == 0)
        report_usage("%s takes no value", word);
    if (suggestion.best)
        report_usage("unknown option %s; did you mean --%s?", word, suggestion.best);
    report_usage("unknown option %s", word);
}

/* To getopt, a long option is OPTION_LONG_ONLY and its place in the offer. */
static void add_options(Offer *offer, const Option *option, size_t count, const OptionUse *use)
{
    struct option *name = offer->names;
    for (const char *heading = option->help; count-- > 0; option++) {
        if (!option->key) {
            heading = option->help;
            continue;
        }
        offer->items[offer->count].option = option;
        offer->items[offer->count].use = use;
        offer->items[offer->count].heading = heading;
        char *letters = strchr(offer->letters, '\0');
        if (option->key < OPTION_LONG_ONLY)
            snprintf(letters, sizeof "o:", "%c%s", option->key, option->argument ? ":" : "");
        while (name->name)
            name++;
        *name = (struct option){option->name, option->argument ? required_argument : no_argument,
                                NULL, OPTION_LONG_ONLY + offer->count++};
    }
}

/* getopt_long accepts any unique prefix, which a later release's options could take away. */
static bool is_abbreviated(const char *argument, const char *name)
{
    return strcspn(argument + 2, "=") != strlen(name);
}

static void take_option(const CommandLine *command, const Offer *offer, int key)
{
    int at = 0;
    while (at + 1 < offer->count &&
           key != (key < OPTION_LONG_ONLY ? offer->items[at].option->key : OPTION_LONG_ONLY + at))
        at++;
    const OptionUse *use = offer->items[at].use;
    key = offer->items[at].option->key;
    if (use) {
        use->group->take(use->settings, key, optarg);
        return;
    }
    if (key == KEY_VERSION)
        printf("%s (ksa65) %s\n", front_program(), PACKAGE_VERSION);
    else
        print_help(command, offer);
    front_exit(true);
}

int options_parse(const CommandLine *command, const OptionUse *uses, int argc, char **argv)
{
    static const Option standard[] = {OPTION_HEADING("Help"),
                                      {'h', "help", NULL, "show this help"},
                                      {KEY_VERSION, "version", NULL, "show the version"}};
    /* Operands come back in order, and a missing value differs from an unknown option. */
    Offer offer = {.letters = "-:"};
    for (; uses->group; uses++)
        add_options(&offer, uses->group->options, uses->group->count, uses);
    add_options(&offer, standard, COUNT_OF(standard), NULL);
    int operands = 0;
    opterr = 0;
    optind = 0;
    for (;;) {
        const char *argument = argv[optind ? optind : 1];
        int name = -1;
        int key = getopt_long(argc, argv, offer.letters, offer.names, &name);
        if (key == -1)
            break;
        /* The getopt of BSD and mingw answers an unwanted value as it does a missing one. */
        if (key == '?' || (key == ':' && strchr(argument, '=')) ||
            (name >= 0 && is_abbreviated(argument, offer.names[name].name)))
            refuse_unknown(&offer, argument);
        if (key == ':')
            report_usage("%s needs a value", argument);
        if (key == KEY_OPERAND)
            argv[++operands] = optarg;
        else
            take_option(command, &offer, key);
    }
    while (optind < argc)
        argv[++operands] = argv[optind++];
    return operands;
}

void option_once(const char **setting, const char *option, const char *value)
{
    if (*setting && strcmp(*setting, value) != 0)
        report_usage("%s is given twice, as '%s' and '%s'", option, *setting, value);
    *setting = value;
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
