/* For unit tests: a 6502 library, linked by the real tools with -l and loaded into a simulated
 * machine, whose routines can be called by name. */
#ifndef TESTS_LIB_6502_LIBRARY_H
#define TESTS_LIB_6502_LIBRARY_H

#include "tests/lib/simulator/testbed.h"

typedef struct {
    uint8_t a, x, y;
} Registers;

typedef struct {
    Testbed *testbed;
    Computer *computer;       /* the testbed's */
    const char *const *names; /* ends with NULL */
    uint64_t cycles;          /* of the last call, with its JSR */
    uint8_t flags_before;     /* the last call, for which they were made random */
} Library;

/* RAM that no library may touch but to read what the test puts there. */
enum { LIBRARY_DATA = 0x0C00, LIBRARY_DATA_SIZE = 0x400 };

/* For the testbed, whose machine then has 4K. */
#define LIBRARY_RAM "ram@0400,size=3k"

/* Loads what `flags` links for the names. The caller frees the testbed. */
Library library_link(Testbed *testbed, const char *const *names, const char *flags);

uint16_t library_address(const Library *library, const char *name);

/* Fails the test unless the routine returns, with the stack as it was. */
Registers library_call(Library *library, const char *name, Registers registers);

/* The same, and it must keep all three registers. Returns the carry. */
bool library_call_keeping(Library *library, const char *name, Registers registers);

/* Copies data across a page boundary in LIBRARY_DATA, and returns its address in A and X. */
Registers library_place(Library *library, const void *data, size_t size);

/* Fails the test if, since it was linked, the library wrote outside its stack, zero page and the
 * range. */
void library_assert_wrote_only(const Library *library, Range range);

#endif
