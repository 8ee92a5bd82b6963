/* Puts the machine and the boards into one address space. A board claims its whole window, even
 * where its sockets are empty. */
#include "lib/hardware/hardware.h"

#include "lib/base/report.h"

#include <strings.h>

static const Fitting *board_in(const Hardware *hardware, Range window)
{
    for (size_t i = 1; i < hardware->fittings.count; i++)
        if (range_common(fitting_window(&hardware->fittings.items[i]), window).size)
            return &hardware->fittings.items[i];
    return NULL;
}

/* A region of the machine in the window: its vectors, or else one that no board may cover. */
static const Fact *machine_region_in(const Hardware *hardware, Range window, bool vectors)
{
    const Fitting *machine = &hardware->fittings.items[0];
    if (machine->description->yields)
        return NULL;
    for (const Fact *fact = NULL; fitting_next_fact(machine, FACT_REGION, &fact);)
        if ((fact->region_kind == REGION_VECTORS) == vectors &&
            range_common(fitting_region_range(machine, fact), window).size)
            return fact;
    return NULL;
}

bool hardware_window_is_free(const Hardware *hardware, Range window)
{
    return range_end(window) <= ADDRESS_SPACE && !board_in(hardware, window) &&
           !machine_region_in(hardware, window, false);
}

static void note_free_bases(const Hardware *hardware, Fitting board)
{
    enum { MOST_SHOWN = 8 };
    Buffer list = {0};
    int count = 0;
    for (board.base = 0; board.base < ADDRESS_SPACE && count <= MOST_SHOWN; board.base++)
        if (description_allows_base(board.description, board.base) &&
            hardware_window_is_free(hardware, fitting_window(&board)) && ++count <= MOST_SHOWN)
            buffer_printf(&list, "%s%04X", count > 1 ? ", " : "", board.base);
    if (count > 0)
        report_note("%s would fit at %s%s", board.description->name, (char *)list.bytes,
                    count > MOST_SHOWN ? " and higher bases" : "");
    buffer_free(&list);
}

static void note_free_size(const Hardware *hardware, const Fitting *board)
{
    const BoardOption *sizing = description_sizing_option(board->description);
    Range window = {board->base, 0};
    while (sizing &&
           hardware_window_is_free(hardware, (Range){window.start, window.size + PAGE_BYTES}))
        window.size += PAGE_BYTES;
    if (window.size > 0)
        report_note("%s@%04X,%s=%04X would fit", board->description->name, board->base,
                    sizing->name, window.size);
}

static void report_clash(const Hardware *hardware, const Fitting *board, const char *flag)
{
    const Fitting *machine = &hardware->fittings.items[0];
    Range window = fitting_window(board);
    const Fitting *other = board_in(hardware, window);
    const Fact *region = machine_region_in(hardware, window, false);
    if (other) {
        Range common = range_common(window, fitting_window(other));
        report_error("%s overlaps %s@%04X: both boards would answer at %04X-%04X", flag,
                     other->description->name, other->base, FIRST_AND_LAST(common));
    } else if (region) {
        Range range = fitting_region_range(machine, region);
        report_error("%s takes %04X-%04X, but %s has %s at %04X-%04X", flag, FIRST_AND_LAST(window),
                     machine->description->name, region_traits[region->region_kind].phrase,
                     FIRST_AND_LAST(range));
    } else {
        report_error("%s runs %u bytes past FFFF", flag, range_end(window) - ADDRESS_SPACE);
    }
    note_free_size(hardware, board);
    note_free_bases(hardware, *board);
}

static bool check_board(const Hardware *hardware, const Fitting *board)
{
    const Description *description = board->description;
    char *flag = fitting_flag(board);
    Range window = fitting_window(board);
    bool fits = false;
    if (window.size == 0)
        report_error("%s has a size of nothing", flag);
    else if (description->most && board->number > description->most)
        report_error("%s is one too many: a system takes %u of them", flag, description->most);
    else if (!hardware_window_is_free(hardware, window))
        report_clash(hardware, board, flag);
    else
        fits = true;
    const Fact *vectors = fits ? machine_region_in(hardware, window, true) : NULL;
    if (vectors)
        report_warning("%s covers the vectors at %s, so it must supply reset and interrupts", flag,
                       range_label(fitting_region_range(hardware->fittings.items, vectors)).text);
    free(flag);
    return fits;
}

static bool add_fitting(Hardware *hardware, const char *flag)
{
    char *words = alloc_string(flag);
    LIST_ADD(hardware->flags, words);
    const char *machine = hardware->fittings.count ? hardware->fittings.items[0].machine : NULL;
    Fitting fitting;
    if (!fitting_parse(hardware->catalogue, words, machine, &fitting))
        return false;
    for (size_t i = 0; i < hardware->fittings.count; i++)
        fitting.number += hardware->fittings.items[i].description == fitting.description;
    if (machine && !check_board(hardware, &fitting))
        return false;
    LIST_ADD(hardware->fittings, fitting);
    return true;
}

/* Adds the parts of a machine's region that no board covers. */
static void add_uncovered(Hardware *hardware, const Fitting *machine, const Fact *fact)
{
    Range whole = fitting_region_range(machine, fact);
    for (uint32_t start = whole.start, end; start < range_end(whole); start = end) {
        const Fitting *board = board_in(hardware, (Range){start, 1});
        end = board ? range_end(fitting_window(board)) : range_end(whole);
        if (board)
            continue;
        while ((board = board_in(hardware, (Range){start, end - start})))
            end = board->base;
        LIST_ADD(hardware->regions, (Region){fitting_name(machine, fact), fact->region_kind,
                                             (Range){start, end - start}, machine});
    }
}

static bool check_inside(const Fitting *fitting, Range range, const char *what, unsigned line)
{
    return range_end(range) <= range_end(fitting_window(fitting)) ||
           report_error_in(
               fitting->description->path, line, "the %s goes %u bytes past the end of %s", what,
               range_end(range) - range_end(fitting_window(fitting)), fitting->description->name);
}

static bool add_regions(Hardware *hardware, const Fitting *fitting)
{
    const Description *description = fitting->description;
    for (const Fact *fact = NULL; fitting_next_fact(fitting, FACT_REGION, &fact);) {
        Range range = fitting_region_range(fitting, fact);
        if (!check_inside(fitting, range, "region", fact->line))
            return false;
        if (description->is_machine)
            add_uncovered(hardware, fitting, fact);
        else
            LIST_ADD(hardware->regions,
                     (Region){fitting_name(fitting, fact), fact->region_kind, range, fitting});
    }
    return check_inside(fitting, fitting_frame(fitting), "bitmap", description->line);
}

static RegionPart stretch_from(const Hardware *hardware, uint32_t start)
{
    const Region *found = NULL;
    uint32_t end = ADDRESS_SPACE;
    for (size_t i = hardware->regions.count; i-- > 0 && !found;) {
        const Region *region = &hardware->regions.items[i];
        if (range_end(region->range) <= start)
            continue;
        if (region->range.start <= start)
            found = region;
        uint32_t edge = found ? range_end(region->range) : region->range.start;
        end = edge < end ? edge : end;
    }
    return (RegionPart){{start, end - start}, found};
}

bool hardware_build(Hardware *hardware, const Catalogue *catalogue, const char *machine,
                    const char *const *boards, size_t board_count)
{
    hardware->catalogue = catalogue;
    if (board_count > MOST_BOARDS)
        return report_error("a system has at most %d boards", MOST_BOARDS);
    bool sound = add_fitting(hardware, machine);
    for (size_t i = 0; sound && i < board_count; i++)
        sound = add_fitting(hardware, boards[i]);
    for (size_t i = 0; sound && i < hardware->fittings.count; i++)
        sound = add_regions(hardware, &hardware->fittings.items[i]);
    for (uint32_t start = 0; sound && start < ADDRESS_SPACE;) {
        RegionPart stretch = stretch_from(hardware, start);
        LIST_ADD(hardware->stretches, stretch);
        start = range_end(stretch.range);
    }
    return sound;
}

void hardware_free(Hardware *hardware)
{
    for (size_t i = 0; i < hardware->regions.count; i++)
        free(hardware->regions.items[i].name);
    for (size_t i = 0; i < hardware->flags.count; i++)
        free(hardware->flags.items[i]);
    free(hardware->fittings.items);
    free(hardware->regions.items);
    free(hardware->stretches.items);
    free(hardware->flags.items);
}

static const RegionPart *stretch_at(const Hardware *hardware, uint32_t address)
{
    size_t low = 0, high = hardware->stretches.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (hardware->stretches.items[middle].range.start <= address)
            low = middle;
        else
            high = middle;
    }
    return &hardware->stretches.items[low];
}

bool hardware_next_part(const Hardware *hardware, Range range, RegionPart *part)
{
    uint32_t start = part->range.size ? range_end(part->range) : range.start;
    if (start >= range_end(range) || start >= ADDRESS_SPACE)
        return false;
    const RegionPart *whole = stretch_at(hardware, start);
    *part = (RegionPart){range_common(whole->range, range), whole->region};
    return true;
}

const Region *hardware_region_at(const Hardware *hardware, uint32_t address)
{
    return stretch_at(hardware, address)->region;
}

const Region *hardware_find_region(const Hardware *hardware, const char *name)
{
    for (size_t i = 0; i < hardware->regions.count; i++)
        if (strcasecmp(hardware->regions.items[i].name, name) == 0)
            return &hardware->regions.items[i];
    return NULL;
}

bool system_build(System *system, const SystemChoice *choice)
{
    return catalogue_load(&system->catalogue, choice->board_files.items,
                          choice->board_files.count) &&
           (hardware_build(&system->hardware, &system->catalogue,
                           choice->machine ? choice->machine : "none", choice->boards.items,
                           choice->boards.count) ||
            blame_request());
}

void system_free(System *system)
{
    hardware_free(&system->hardware);
    catalogue_free(&system->catalogue);
}
