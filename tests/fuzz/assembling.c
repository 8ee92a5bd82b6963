/* The input's size picks the options that its text cannot, so that one corpus covers them all. */
#include "tests/fuzz/assembling.h"

#include "asm/core/to_object.h"
#include "asm/job.h"
#include "asm/listing/write.h"

#include <stdio.h>
#include <stdlib.h>

static void write_outputs(const Assembly *assembly)
{
    Buffer content = {0};
    Object object = {0};
    append_object_file(assembly, &content);
    if (!object_parse("fuzz.o", content.bytes, content.size, &object))
        abort();
    object_free(&object);
    buffer_free(&content);

    FILE *sink = assembly->context.settings->wants_lines ? fopen("/dev/null", "w") : NULL;
    if (sink) {
        listing_write(assembly, (ListingOptions){true, true, true}, sink);
        fclose(sink);
    }
}

void assemble_input(AsmSettings settings, const uint8_t *data, size_t size)
{
    setvbuf(stderr, NULL, _IOFBF, 0);
    settings.cpu = size % 2 ? CPU_65C02 : CPU_6502;
    settings.wants_lines = settings.wants_uses = size % 5 != 0;
    Buffer content = {0};
    buffer_append(&content, data, size);
    Sources sources = {0};
    Job job = {0};
    const Source *file = sources_adopt(&sources, "/nonexistent/fuzz", content);
    if (file && job_run(&job, &settings, &sources, file))
        write_outputs(job.assembly);
    job_free(&job);
    sources_free(&sources);
}
