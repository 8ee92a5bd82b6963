/* Advice is found by trial, so that it covers the user's own descriptions too: try each other
 * value of each fitted option, then each board that could be added, and see which would do. */
#include "lib/hardware/advice.h"

#include "lib/base/report.h"
#include "lib/base/suggest.h"

#include <stdio.h>
#include <strings.h>

enum { MOST_FLAGS_OFFERED = 4 };

/* A region or a symbol that has this name, if there is one, and RAM at these addresses. */
typedef struct {
    FactKind kind;
    const char *name;
    Range range;
    const RegionKind *region_kind; /* or NULL for any */
    bool needs_bitmap;
} Need;

typedef struct {
    const Hardware *hardware;
    Need need;
    Buffer flags;
    int flag_count;
} Search;

static bool is_of_the_sort(const Fitting *fitting, const Fact *fact, const Need *need)
{
    if (need->region_kind && fact->region_kind != *need->region_kind)
        return false;
    if (need->needs_bitmap && fitting->description->bitmap.width == 0)
        return false;
    if (!need->name)
        return region_traits[fact->region_kind].loadable && fact->region_kind != REGION_EPROM;
    char *name = fitting_name(fitting, fact);
    bool same = strcasecmp(name, need->name) == 0;
    free(name);
    return same;
}

static bool meets(const Fitting *fitting, const Need *need)
{
    uint32_t reached = need->range.start;
    for (const Fact *fact = NULL; fitting_next_fact(fitting, need->kind, &fact);) {
        if (!is_of_the_sort(fitting, fact, need))
            continue;
        Range range = fitting_region_range(fitting, fact);
        if (range_common(range, (Range){reached, 1}).size)
            reached = range_end(range);
        if (reached >= range_end(need->range))
            return true;
    }
    return false;
}

static bool try_fitting(Search *search, const Fitting *fitting)
{
    if (!meets(fitting, &search->need))
        return false;
    char *flag = fitting_flag(fitting);
    if (search->flag_count++ < MOST_FLAGS_OFFERED)
        buffer_printf(&search->flags, "%s%s", search->flags.size ? " or " : "", flag);
    free(flag);
    return true;
}

static bool try_other_options(Search *search, const Fitting *fitting)
{
    for (size_t i = 0; i < fitting->description->options.count; i++) {
        const BoardOption *option = &fitting->description->options.items[i];
        Fitting changed = *fitting;
        for (size_t value = 0; value < option->values.count; value++) {
            changed.values[i] = option->values.items[value];
            if (try_fitting(search, &changed))
                return true;
        }
    }
    return false;
}

static void try_fitted_options(Search *search)
{
    for (size_t i = 0; i < search->hardware->fittings.count; i++)
        try_other_options(search, &search->hardware->fittings.items[i]);
}

static Fitting further_fitting(const Hardware *hardware, const Description *description)
{
    Fitting fitting = fitting_default(description, hardware->fittings.items[0].machine);
    for (size_t i = 1; i < hardware->fittings.count; i++)
        fitting.number += hardware->fittings.items[i].description == description;
    return fitting;
}

/* Moves a board to the highest legal base at or below `address`. */
static bool move_below(Fitting *board, uint32_t address)
{
    bool found = false;
    for (size_t i = 0; i < board->description->bases.count; i++) {
        BaseRange range = board->description->bases.items[i];
        if (range.first > address)
            continue;
        uint32_t base =
            address >= range.last ? range.last : address - (address - range.first) % range.step;
        if (!found || base > board->base)
            board->base = base;
        found = true;
    }
    return found;
}

static void try_board_over(Search *search, const Description *description)
{
    Fitting board = further_fitting(search->hardware, description);
    if (!move_below(&board, search->need.range.start))
        return;
    char size[16];
    if (description_sizing_option(description)) {
        uint32_t bytes = range_end(search->need.range) - board.base;
        bytes = (bytes + PAGE_BYTES - 1) / PAGE_BYTES * PAGE_BYTES;
        snprintf(size, sizeof size, bytes % 1024 ? "%04X" : "%uk",
                 bytes % 1024 ? bytes : bytes / 1024);
        board.values[description->size.option] = size;
    }
    if (hardware_window_is_free(search->hardware, fitting_window(&board)))
        try_fitting(search, &board);
}

static bool advise_addresses(const Hardware *hardware, Need need)
{
    Search search = {.hardware = hardware, .need = need};
    try_fitted_options(&search);
    for (size_t i = 0; !need.name && i < hardware->catalogue->descriptions.count; i++)
        try_board_over(&search, &hardware->catalogue->descriptions.items[i]);
    if (search.flag_count > 0)
        report_note("memory at %04X-%04X would come with %s", FIRST_AND_LAST(need.range),
                    (char *)search.flags.bytes);
    buffer_free(&search.flags);
    return search.flag_count > 0;
}

void advise_memory(const Hardware *hardware, Range missing)
{
    advise_addresses(hardware, (Need){.kind = FACT_REGION, .range = missing});
}

void advise_room(const Hardware *hardware, const char *region, Range room, uint32_t size)
{
    /* Memory that carries on from the room is the least to buy. */
    Need need = {FACT_REGION,
                 region,
                 {range_end(room), size - room.size},
                 .region_kind = region ? NULL : &(RegionKind){REGION_RAM}};
    if (room.size && range_end(need.range) <= ADDRESS_SPACE &&
        !hardware_region_at(hardware, need.range.start) && advise_addresses(hardware, need))
        return;
    for (size_t i = 0; i < hardware->stretches.count; i++) {
        RegionPart empty = hardware->stretches.items[i];
        need.range = (Range){empty.range.start, size};
        if (!empty.region && empty.range.size >= size && advise_addresses(hardware, need))
            return;
    }
}

/* Leaves a board at its usual base if that is free, or else finds one that is. */
static bool move_to_free_base(const Hardware *hardware, Fitting *board)
{
    for (uint32_t base = 0; !hardware_window_is_free(hardware, fitting_window(board)); base++) {
        if (base == ADDRESS_SPACE)
            return false;
        if (description_allows_base(board->description, base))
            board->base = base;
    }
    return true;
}

/* For a need that any address would meet. `what` names it in the note. */
static bool advise_anywhere(const Hardware *hardware, Need need, const char *what)
{
    Search search = {.hardware = hardware, .need = need};
    try_fitted_options(&search);
    bool needs_more = search.flag_count == 0;
    for (size_t i = 0; needs_more && i < hardware->catalogue->descriptions.count; i++) {
        Fitting fitting = further_fitting(hardware, &hardware->catalogue->descriptions.items[i]);
        if ((fitting.description->is_machine || move_to_free_base(hardware, &fitting)) &&
            !try_fitting(&search, &fitting))
            try_other_options(&search, &fitting);
    }
    if (search.flag_count > 0)
        report_note("%s would come with %s", what, (char *)search.flags.bytes);
    buffer_free(&search.flags);
    return search.flag_count > 0;
}

void advise_region(const Hardware *hardware, const char *name)
{
    if (advise_anywhere(hardware, (Need){.kind = FACT_REGION, .name = name}, name))
        return;
    Suggestion suggestion = {.word = name};
    Buffer names = {0};
    for (size_t i = 0; i < hardware->regions.count; i++) {
        const Region *region = &hardware->regions.items[i];
        suggestion_consider(&suggestion, region->name);
        if (region_traits[region->kind].loadable &&
            hardware_find_region(hardware, region->name) == region)
            buffer_printf(&names, "%s%s", names.size ? ", " : "", region->name);
    }
    if (suggestion.best)
        report_note("did you mean %s?", suggestion.best);
    else if (names.size)
        report_note("its regions are %s", (char *)names.bytes);
    buffer_free(&names);
}

void advise_display(const Hardware *hardware, bool or_glyphs)
{
    Need bitmap = {FACT_REGION, .region_kind = &(RegionKind){REGION_PICTURE}, .needs_bitmap = true};
    Need glyphs = {FACT_REGION, .region_kind = &(RegionKind){REGION_GLYPHS}};
    advise_anywhere(hardware, bitmap, "a bitmap");
    if (or_glyphs)
        advise_anywhere(hardware, glyphs, "character RAM");
}

bool advise_symbol(const Hardware *hardware, const char *name)
{
    return advise_anywhere(hardware, (Need){.kind = FACT_SYMBOL, .name = name}, name);
}
