/* The input's size picks the options that its text cannot, so that one corpus covers them all. */
#include "tests/fuzz/assembling.h"

#include "lib/objects/object.h"

#include <stdio.h>
#include <stdlib.h>

static void write_outputs(const AsmJob *job, bool has_lines)
{
    Buffer content = {0};
    Object object = {0};
    asm_object(job, has_lines, &content);
    if (!object_parse("fuzz.o", content.bytes, content.size, &object))
        abort();
    object_free(&object);
    buffer_free(&content);

    FILE *sink = has_lines ? fopen("/dev/null", "w") : NULL;
    if (sink) {
        asm_write_listing(job, (ListingOptions){true, true, true}, sink);
        fclose(sink);
    }
}

void assemble_input(AsmSettings settings, const uint8_t *data, size_t size)
{
    setvbuf(stderr, NULL, _IOFBF, 0);
    settings.cpu = size % 2 ? CPU_65C02 : CPU_6502;
    settings.wants_lines = settings.wants_uses = size % 5 != 0;
    InputFile file = {.path = (char[]){"/nonexistent/fuzz"}};
    buffer_append(&file.content, data, size);
    AsmJob *job = asm_assemble(&settings, &file, (LineRange){0});
    if (job && asm_is_fit(job))
        write_outputs(job, settings.wants_lines);
    asm_free(job);
}
