/* The program that is linked is only a table of the names' addresses, at 0000. */
#include "tests/lib/6502/library.h"

#include "lib/formats/image_file.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "tests/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TABLE = 0x0000 };

static void link_table(const Computer *computer, const char *const *names, const char *flags,
                       const char *path)
{
    char *command = alloc_format("\"$KSA_BUILD/ksa-as\" --dialect mos -o '%s.o' - && "
                                 "\"$KSA_BUILD/ksa-ld\" --machine %s --board ram@0400,size=2k "
                                 "-o '%s' '%s.o' %s; status=$?; rm -f '%s.o'; exit $status",
                                 path, computer->machine->name, path, path, flags, path);
    FILE *source = popen(command, "w");
    assert_non_null(source);
    fprintf(source, " *=%d\n", TABLE);
    for (; *names; names++)
        fprintf(source, " .IMPORT %s\n .WORD %s\n", *names, *names);
    assert_int_equal(pclose(source), 0);
    free(command);
}

Library library_link(Testbed *testbed, const char *const *names, const char *flags)
{
    Computer *computer = testbed->computer;
    char *path = alloc_format("library-%ld.hex", (long)getpid());
    link_table(computer, names, flags, path);
    Image *image = image_new();
    testbed_read_image(path, (ImageHints){IMAGE_UNKNOWN, NO_ADDRESS}, image);
    unlink(path);
    free(path);
    assert_true(computer_load(computer, "the library", image));
    free(image);
    computer->cpu.p &= ~FLAG_DECIMAL;
    return (Library){.testbed = testbed, .computer = computer, .names = names};
}

uint16_t library_address(const Library *library, const char *name)
{
    const uint8_t *entry = library->computer->cpu.memory + TABLE;
    for (const char *const *known = library->names; *known; known++, entry += 2)
        if (strcmp(*known, name) == 0)
            return entry[0] | entry[1] << 8;
    fail_msg("%s was not linked", name);
    return 0;
}

Registers library_call(Library *library, const char *name, Registers registers)
{
    Computer *computer = library->computer;
    Processor *cpu = &computer->cpu;
    cpu->a = registers.a;
    cpu->x = registers.x;
    cpu->y = registers.y;
    cpu->p ^= random_next(&computer->random) & ~(FLAG_DECIMAL | FLAGS_ONLY_PUSHED);
    library->flags_before = cpu->p;
    uint8_t stack = cpu->s;
    library->cycles = testbed_call(library->testbed, library_address(library, name));
    assert_int_equal(cpu->s, stack);
    return (Registers){cpu->a, cpu->x, cpu->y};
}

bool library_call_keeping(Library *library, const char *name, Registers registers)
{
    Registers after = library_call(library, name, registers);
    if (after.a != registers.a || after.x != registers.x || after.y != registers.y)
        fail_msg("%s changed A X Y from %02X %02X %02X to %02X %02X %02X", name, registers.a,
                 registers.x, registers.y, after.a, after.x, after.y);
    return library->computer->cpu.p & FLAG_CARRY;
}

Registers library_place(Library *library, const void *data, size_t size)
{
    enum { START = LIBRARY_DATA + 0xFD };
    assert_true(START + size <= LIBRARY_DATA + LIBRARY_DATA_SIZE);
    for (size_t i = 0; i < size; i++)
        bus_fill(library->computer, START + i, ((const uint8_t *)data)[i]);
    return (Registers){START >> 8, START & 0xFF, 0x5A};
}

void library_assert_wrote_only(const Library *library, Range range)
{
    for (uint32_t address = 2 * STACK_PAGE; address < ADDRESS_SPACE; address++)
        if (library->computer->marks[address] & MARK_WRITTEN && address - range.start >= range.size)
            fail_msg("stray write at %04X", (unsigned)address);
}
