/* For unit tests: a simulated machine whose routines can be called, with a typist and a printer. */
#ifndef TESTS_LIB_SIMULATOR_TESTBED_H
#define TESTS_LIB_SIMULATOR_TESTBED_H

#include "lib/cassette/writer/modulator.h"
#include "lib/formats/image_file.h"
#include "lib/simulator/machine/computer.h"

typedef struct {
    Catalogue catalogue;
    Hardware hardware;
    Computer *computer;
    const char *keys; /* still to be typed, or NULL */
    Buffer printed;
    HalfCycles recorded;
} Testbed;

/* Random wherever it may be. */
extern const Setup unforgiving;

/* Whether KSA_ROMS names a folder of the real monitors. */
bool testbed_has_roms(void);

/* NULL ends the boards. A mistake fails the test. */
Testbed *testbed_new(const char *machine, const char *const *boards, Setup setup, bool with_rom);
void testbed_free(Testbed *testbed);

/* Fails the test unless the routine returns. Gives its cycles, with the JSR. */
uint64_t testbed_call(Testbed *testbed, uint16_t routine);

/* Checks what was printed since the last check. */
void testbed_assert_printed(Testbed *testbed, const char *text);

void testbed_read_image(const char *path, ImageHints hints, Image *image);

#endif
