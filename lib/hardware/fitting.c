/* Reads the values of --machine and --board, and works out what a description then says. */
#include "lib/hardware/fitting.h"

#include "lib/base/number.h"
#include "lib/base/report.h"

#include <strings.h>

Fitting fitting_default(const Description *description, const char *machine)
{
    Fitting fitting = {.description = description,
                       .machine = description->is_machine ? description->name : machine,
                       .base = description->usual_base,
                       .number = 1};
    for (size_t i = 0; i < description->options.count; i++)
        fitting.values[i] = description->options.items[i].values.items[0];
    return fitting;
}

static void report_unknown(const Catalogue *catalogue, const char *name, bool is_machine)
{
    Buffer known = {0};
    buffer_append(&known, "", 0);
    for (size_t i = 0; i < catalogue->descriptions.count; i++)
        if (catalogue->descriptions.items[i].is_machine == is_machine)
            buffer_printf(&known, "%s%s", known.size ? ", " : "",
                          catalogue->descriptions.items[i].name);
    const char *noun = is_machine ? "machine" : "board";
    report_error("there is no %s '%s'; the %ss are %s", noun, name, noun, (char *)known.bytes);
    buffer_free(&known);
}

static bool set_base(Fitting *fitting, const char *base)
{
    const Description *description = fitting->description;
    if (description->is_machine) {
        if (base)
            report_error("the machine %s has no base to set", description->name);
        return !base;
    }
    if (base && number_parse_hex(base, ADDRESS_SPACE - 1, &fitting->base) &&
        description_allows_base(description, fitting->base))
        return true;
    char *bases = description_list_bases(description);
    if (base)
        report_error("%s cannot be at '%s'; its legal bases are %s", description->name, base,
                     bases);
    else
        report_error("--board %s needs a base, as in %s@%04X; its legal bases are %s",
                     description->name, description->name, description->usual_base, bases);
    free(bases);
    return false;
}

static bool set_option(Fitting *fitting, char *name)
{
    const Description *description = fitting->description;
    const char *value = split_at(name, '=');
    int index = description_find_option(description, name);
    const char *matched = index == NO_OPTION || !value
                              ? NULL
                              : option_match(&description->options.items[index], value);
    if (matched) {
        fitting->values[index] = matched;
        return true;
    }
    Buffer known = {0};
    for (size_t i = 0; i < description->options.count; i++) {
        char *values = option_list_values(&description->options.items[i]);
        buffer_printf(&known, "%s%s=%s", i ? ", " : "", description->options.items[i].name, values);
        free(values);
    }
    report_error("%s does not take '%s%s%s'; it takes %s", description->name, name,
                 value ? "=" : "", value ? value : "",
                 known.size ? (char *)known.bytes : "no options");
    buffer_free(&known);
    return false;
}

bool fitting_parse(const Catalogue *catalogue, char *flag, const char *machine, Fitting *fitting)
{
    char *options = split_at(flag, ',');
    const char *base = split_at(flag, '@');
    const Description *description = catalogue_find(catalogue, flag);
    if (!description || description->is_machine != !machine) {
        report_unknown(catalogue, flag, !machine);
        return false;
    }
    *fitting = fitting_default(description, machine);
    bool sound = set_base(fitting, base);
    for (char *option = options; sound && option; option = options) {
        options = split_at(option, ',');
        sound = set_option(fitting, option);
    }
    return sound;
}

char *fitting_flag(const Fitting *fitting)
{
    const Description *description = fitting->description;
    Buffer flag = {0};
    if (description->is_machine)
        buffer_printf(&flag, "--machine %s", description->name);
    else
        buffer_printf(&flag, "--board %s@%04X", description->name, fitting->base);
    for (size_t i = 0; i < description->options.count; i++) {
        const BoardOption *option = &description->options.items[i];
        if (fitting->values[i] != option->values.items[0])
            buffer_printf(&flag, ",%s=%s", option->name, fitting->values[i]);
    }
    return (char *)flag.bytes;
}

Range fitting_window(const Fitting *fitting)
{
    return (Range){fitting->base, fitting_amount(fitting, fitting->description->size)};
}

Range fitting_frame(const Fitting *fitting)
{
    Bitmap bitmap = fitting->description->bitmap;
    return (Range){fitting->base + bitmap.offset, bitmap.width / 8 * bitmap.height};
}

static bool holds(const Fitting *fitting, const Condition *condition)
{
    if (condition->subject == TEST_BASE)
        return (fitting->base & condition->mask) == condition->bits;
    if (condition->subject == TEST_MACHINE)
        return strcasecmp(fitting->machine, condition->value) == 0;
    return option_values_agree(fitting->values[condition->option], condition->value);
}

static bool applies(const Fitting *fitting, const Fact *fact)
{
    for (int i = 0; i < fact->condition_count; i++)
        if (!holds(fitting, &fact->conditions[i]))
            return false;
    return fact->kind != FACT_REGION || fitting_amount(fitting, fact->amount) > 0;
}

bool fitting_next_fact(const Fitting *fitting, FactKind kind, const Fact **fact)
{
    const Fact *facts = fitting->description->facts.items;
    size_t next = *fact ? (size_t)(*fact - facts) + 1 : 0;
    for (; next < fitting->description->facts.count; next++)
        if (facts[next].kind == kind && applies(fitting, &facts[next])) {
            *fact = &facts[next];
            return true;
        }
    return false;
}

uint32_t fitting_amount(const Fitting *fitting, Amount amount)
{
    uint32_t from_option = 0;
    if (amount.option != NO_OPTION)
        parse_size(fitting->values[amount.option], &from_option);
    return amount.number + (amount.adds_base ? fitting->base : 0) + from_option;
}

Range fitting_region_range(const Fitting *fitting, const Fact *region)
{
    return (Range){fitting->base + region->offset, fitting_amount(fitting, region->amount)};
}

char *fitting_name(const Fitting *fitting, const Fact *fact)
{
    const Description *description = fitting->description;
    if (fact->kind == FACT_REGION && !description->is_machine)
        return fitting->number == 1
                   ? alloc_format("%s.%s", description->name, fact->text)
                   : alloc_format("%s_%u.%s", description->name, fitting->number, fact->text);
    return fitting->number == 1 ? alloc_string(fact->text)
                                : alloc_format("%s_%u", fact->text, fitting->number);
}
