/* A library is read and written, and its first member is linked against the others. */
#include "link/program.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/linking.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer mended = with_right_checksums(data, size), written = {0};
    Program *program = link_new(well_equipped_machine(), &(LinkSettings){0});
    if (library_parse("fuzz.lib", mended.bytes, mended.size, program) && program->owned.count > 0) {
        link_make_library(program, &written);
        program->errors = 0;
        program_link_module(program, program->owned.items[0]);
        link_and_print(program);
    }
    link_free(program);
    buffer_free(&written);
    buffer_free(&mended);
    return 0;
}
