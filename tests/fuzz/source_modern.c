/* The input's size picks ca65, 64tass or TASM, or leaves the dialect to be told. */
#include "tests/fuzz/assembling.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t id = FIRST_MODERN_DIALECT + size / 2 % (DIALECT_COUNT - FIRST_MODERN_DIALECT + 1);
    AsmSettings settings = {.dialect = id < DIALECT_COUNT ? dialects[id] : NULL,
                            .read_as = READ_AS_SOURCE};
    assemble_input(settings, data, size);
    return 0;
}
