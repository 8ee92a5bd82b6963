/* What the assembler's harnesses share. */
#ifndef TESTS_FUZZ_ASSEMBLING_H
#define TESTS_FUZZ_ASSEMBLING_H

#include "asm/diagnostics/messages.h"
#include "asm/dialects/dialect.h"
#include "tests/fuzz/harness.h"

/* Runs the input as ksa-as would. Aborts if the object that comes out would not be read back. */
void assemble_input(AsmSettings settings, const uint8_t *data, size_t size);

#endif
