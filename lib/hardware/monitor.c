/* A hazard is memory that the monitor uses while it loads. Where the load would go wrong, a
 * cassette is refused, since it is good for nothing else; a paper tape gets a warning, since that
 * is also how a program passes between tools. Where the monitor only changes the bytes afterwards
 * there is a note, because programs of the period often span them. */
#include "lib/hardware/monitor.h"

#include "lib/base/report.h"
#include "lib/hardware/fitting.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

static const char *const original_machines[MONITOR_NONE] = {"kim1", "sym1", "aim65"};

Monitor monitor_of(const Description *machine)
{
    Monitor monitor = 0;
    while (monitor < MONITOR_NONE && strcasecmp(original_machines[monitor], machine->monitor) != 0)
        monitor++;
    return monitor;
}

const Description *monitor_machine(Monitor monitor)
{
    return machine_built_in(original_machines[monitor]);
}

const Description *machine_built_in(const char *name)
{
    static Catalogue catalogue;
    if (catalogue.descriptions.count == 0)
        catalogue_add_built_ins(&catalogue);
    const Description *machine = catalogue_find(&catalogue, name);
    assert(machine && machine->is_machine);
    return machine;
}

Range monitor_range(const Description *machine, const char *name)
{
    static const FactKind kinds[] = {FACT_CELLS, FACT_REGION, FACT_SYMBOL};
    Fitting fitting = fitting_default(machine, NULL);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        for (const Fact *fact = NULL; fitting_next_fact(&fitting, kinds[i], &fact);)
            if (strcasecmp(fact->text, name) == 0)
                return fact->kind == FACT_SYMBOL
                           ? (Range){fitting_amount(&fitting, fact->amount), 1}
                           : fitting_region_range(&fitting, fact);
    return (Range){0};
}

bool monitor_next_hazard(const Description *machine, const char *medium, const char *variant,
                         const Fact **hazard, Range *cells)
{
    Fitting fitting = fitting_default(machine, NULL);
    while (fitting_next_fact(&fitting, FACT_HAZARD, hazard)) {
        *cells = fitting_region_range(&fitting, *hazard);
        if (strcasecmp((*hazard)->medium, medium) == 0 ||
            (variant && strcasecmp((*hazard)->medium, variant) == 0))
            return true;
    }
    return false;
}

bool monitor_check_load(const Description *machine, const char *medium, const char *variant,
                        const Range *ranges, size_t count)
{
    bool loads = true;
    Range cells;
    for (const Fact *hazard = NULL;
         monitor_next_hazard(machine, medium, variant, &hazard, &cells);) {
        size_t first = 0;
        while (first < count && range_common(ranges[first], cells).size == 0)
            first++;
        if (first == count)
            continue;
        ShortText loaded = range_label(ranges[first]), reserved = range_label(cells);
        if (hazard->breaks_load)
            report_at(variant ? SEVERITY_ERROR : SEVERITY_WARNING, NULL, 0, 0,
                      "%s would overwrite the %s's %s at %s, so expect the load to fail",
                      loaded.text, machine->model, hazard->text, reserved.text);
        else
            report_note("%s reaches into the %s's %s at %s, which may not keep the bytes loaded",
                        loaded.text, machine->model, hazard->text, reserved.text);
        loads &= !hazard->breaks_load;
    }
    return loads;
}

void monitor_skip_reserved(const Description *machine, const char *tape_format, Image *image)
{
    Range cells;
    for (const Fact *hazard = NULL;
         monitor_next_hazard(machine, "tape", tape_format, &hazard, &cells);) {
        if (!hazard->breaks_load || !memchr(image->defined + cells.start, true, cells.size))
            continue;
        report_note("the bytes in the %s's %s at %s are left out", machine->model, hazard->text,
                    range_label(cells).text);
        memset(image->bytes + cells.start, 0, cells.size);
        memset(image->defined + cells.start, false, cells.size);
    }
}
