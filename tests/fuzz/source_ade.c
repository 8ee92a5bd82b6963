#include "tests/fuzz/assembling.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    AsmSettings settings = {.dialect = dialects[DIALECT_ADE], .read_as = READ_AS_SOURCE};
    assemble_input(settings, data, size);
    return 0;
}
