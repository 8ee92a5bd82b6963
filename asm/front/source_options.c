#include "asm/front/source_options.h"

#include "lib/base/number.h"

#include <string.h>

enum { OPTION_DIALECT = OPTION_LONG_ONLY, OPTION_CPU, OPTION_ADE_DATA };

static const Option options[] = {
    OPTION_HEADING("Reading a source"),
    {OPTION_DIALECT, "dialect", DIALECT_CHOICES,
     "read this dialect (default: told from the content)"},
    {OPTION_CPU, "cpu", CPU_CHOICES, "the processor (default: 6502)"},
    {'I', "include-dir", "FOLDER", "also look here for included files"},
    {'D', "define", "NAME[=VALUE]", "define a name, as 10, $0A, 0x0A or %1010 (default: 1)"},
    {'W', NULL, "WARNING",
     "turn a warning on or off: NAME, no-NAME, error=NAME, no-error=NAME, error, all or no-all"},
    {OPTION_ADE_DATA, "ade-data", ADE_DATA_CHOICES,
     "which byte of an address Micro-ADE's = NAME gives"},
};

static bool parse_value(const char *text, uint16_t *value)
{
    bool is_negative = *text == '-';
    text += is_negative;
    int prefix = 0, radix = 10;
    if (*text == '$' || *text == '%' || *text == '@') {
        prefix = 1;
        radix = *text == '$' ? 16 : *text == '%' ? 2 : 8;
    } else if (*text && ((*text == '0' && upper_case(text[1]) == 'X') ||
                         (upper_case(*text) == 'X' && text[1] == '\''))) {
        prefix = 2;
        radix = 16;
    }
    uint32_t number = 0;
    for (const char *at = text + prefix; *at; at++) {
        int digit = number_hex_digit(*at);
        number = number * radix + digit;
        if (digit < 0 || digit >= radix || number > UINT16_MAX)
            return false;
    }
    *value = (uint16_t)(is_negative ? -number : number);
    return text[prefix] != '\0';
}

static void add_predefinition(AsmSettings *settings, const char *text)
{
    Predefinition predefinition = {{text, (int)strcspn(text, "=")}, 1};
    const char *equals = word_end(predefinition.word);
    if (*text < '@' || text + strcspn(text, " \t+-*,'\"#$") < equals)
        report_usage("-D takes NAME or NAME=VALUE, not '%s'", text);
    if (*equals && !parse_value(equals + 1, &predefinition.number))
        report_usage("-D takes a 16-bit value such as 10, $0A, 0x0A or %%1010, not '%s'",
                     equals + 1);
    /* Everywhere else on these tools' command lines, such a number is a hex address. */
    if (*equals && strlen(equals + 1) == 4 && strspn(equals + 1, "0123456789") == 4 &&
        predefinition.number > 9) {
        report_error("-D %s could be hex or decimal; write 0x%s for the address, or 0x%04X for "
                     "the decimal number",
                     text, equals + 1, predefinition.number);
        front_exit(false);
    }
    LIST_ADD(settings->predefinitions, predefinition);
}

static void take_option(void *context, int key, const char *value)
{
    AsmSettings *settings = context;
    switch (key) {
    case 'I': LIST_ADD(settings->folders, value); break;
    case 'D': add_predefinition(settings, value); break;
    case 'W':
        if (!warnings_choose(&settings->warnings, value))
            front_exit(false);
        break;
    case OPTION_CPU: settings->cpu = option_choice("--cpu", value, CPU_CHOICES); break;
    case OPTION_DIALECT:
        settings->dialect = dialects[option_choice("--dialect", value, DIALECT_CHOICES)];
        break;
    default: settings->ade_data = 1 + option_choice("--ade-data", value, ADE_DATA_CHOICES);
    }
}

const OptionGroup source_options = {options, COUNT_OF(options), take_option};

void source_options_free(AsmSettings *settings)
{
    free(settings->predefinitions.items);
    free(settings->folders.items);
}
