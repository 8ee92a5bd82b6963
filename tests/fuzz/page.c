/* A PGM file is read, and its pictures are recovered as the pages of a listing. */
#include "asm/asm.h"
#include "lib/pictures/netpbm.h"
#include "tests/fuzz/harness.h"

static bool add_page(void *album, const DocumentPage *page)
{
    return asm_album_add(album, page);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    InputFile file = {.name = "fuzz.pgm"};
    AsmSettings settings = {.cpu = CPU_6502};
    buffer_append(&file.content, data, size);
    Scans scans = {asm_album_new(&settings), .sheet = file_open_scratch()};
    Recovery *got = alloc_zeroed(1, sizeof *got);
    if (netpbm_has_signature(&file.content) && document_read(&file, 0, 0, add_page, scans.album))
        asm_recover(&settings, &scans, got);
    if (scans.sheet)
        fclose(scans.sheet);
    buffer_free(&got->source);
    buffer_free(&got->flaws);
    free(got);
    asm_album_free(scans.album);
    input_file_free(&file);
    return 0;
}
