/* A description file is read, and a small program is linked for its first machine with each of
 * its boards in turn, fitted twice where there is room. */
#include "lib/hardware/advice.h"
#include "lib/pictures/screen.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/linking.h"

#include <stdlib.h>

enum { MOST_BOARDS_TRIED = 3 };

static void link_something(const Hardware *hardware)
{
    Object object = {0};
    LIST_ADD(object.files, alloc_string("fuzz.asm"));
    for (SectionKind kind = SECTION_ZERO_PAGE; kind <= SECTION_UNINITIALISED; kind++)
        LIST_ADD(object.sections, (Section){.name = alloc_string(section_kind_name(kind)),
                                            .kind = kind,
                                            .alignment = 2,
                                            .size = 100 * kind});
    Program *program = link_new(hardware, &(LinkSettings){0});
    program_link_module(program, program_add_module(program, alloc_string("fuzz.o"), &object));
    link_and_print(program);
    Buffer png = {0};
    screen_show(hardware, program->image, &png);
    buffer_free(&png);
    link_free(program);
    advise_region(hardware, "deck.ram");
}

static void try_system(const Catalogue *catalogue, const char *machine, const Description *board)
{
    char *flags[] = {alloc_format("%s@%X", board->name, board->usual_base),
                     alloc_format("%s@%X", board->name, board->bases.items[0].last)};
    for (size_t count = 1; count <= COUNT_OF(flags); count++) {
        Hardware hardware = {0};
        if (hardware_build(&hardware, catalogue, machine, (const char *const *)flags, count))
            link_something(&hardware);
        hardware_free(&hardware);
    }
    free(flags[0]);
    free(flags[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = alloc_substring((const char *)data, size);
    Catalogue catalogue = {0};
    catalogue_parse(&catalogue, "base", "ksa65-boards 1\nmachine bare\nregion ram ram 0-3FF\n");
    catalogue_parse(&catalogue, "fuzz.board", text);
    const char *machine = "bare";
    for (size_t i = catalogue.descriptions.count; i-- > 1;)
        if (catalogue.descriptions.items[i].is_machine)
            machine = catalogue.descriptions.items[i].name;
    for (size_t i = 0, tried = 0; i < catalogue.descriptions.count; i++)
        if (!catalogue.descriptions.items[i].is_machine && tried++ < MOST_BOARDS_TRIED)
            try_system(&catalogue, machine, &catalogue.descriptions.items[i]);
    catalogue_free(&catalogue);
    free(text);
    return 0;
}
