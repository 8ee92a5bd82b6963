/* The layouts of a hex dump. A blank line stands at each gap, so that it is not taken for a lost
 * row when the dump is read. */
#include "lib/formats/hex_dump.h"

#include "lib/base/report.h"

enum { PLAIN_ROW = 16, SYM_ROW = 8, AIM_ROW = 4 /* bytes */ };

typedef struct {
    uint32_t row_size;
    const char *first_prompt, *prompt, *after_address;
    bool has_sums;
} DumpLayout;

static void write_pairs(Buffer *content, const Image *image, Range row)
{
    for (uint32_t i = 0; i < row.size; i++)
        buffer_printf(content, i ? " %02X" : "%02X", image->bytes[row.start + i]);
}

static Range row_at(uint32_t start, uint32_t size, Range run)
{
    return range_common((Range){start, size}, run);
}

static void write_run(Buffer *content, const Image *image, Range run, DumpLayout layout)
{
    uint32_t sum = 0;
    for (uint32_t at = run.start; at < range_end(run); at += layout.row_size) {
        Range row = row_at(at, layout.row_size, run);
        buffer_printf(content, "%s%04X%s", at == run.start ? layout.first_prompt : layout.prompt,
                      at, layout.after_address);
        write_pairs(content, image, row);
        sum += record_sum(image->bytes + at, row.size);
        if (layout.has_sums)
            buffer_printf(content, ",%02X", sum & 0xFF);
        buffer_printf(content, "\r\n");
    }
    if (layout.has_sums)
        buffer_printf(content, " %04X\r\n", sum & 0xFFFF);
}

static void write_runs(Buffer *content, const Image *image, DumpLayout layout)
{
    const char *before = "";
    for (Range run = {0}; image_next_run(image, &run); before = "\r\n") {
        buffer_printf(content, "%s", before);
        write_run(content, image, run, layout);
    }
}

static void write_plain(const Image *image, Buffer *content)
{
    write_runs(content, image, (DumpLayout){PLAIN_ROW, "", "", ": ", false});
    if (image->has_entry)
        buffer_printf(content, "%04XR\r\n", image->entry);
}

static void write_as_sym(const Image *image, Buffer *content)
{
    write_runs(content, image, (DumpLayout){SYM_ROW, "", "", " ", true});
}

static void write_as_aim(const Image *image, Buffer *content)
{
    write_runs(content, image, (DumpLayout){AIM_ROW, "<M>=", "< > ", " ", false});
}

static void write_bare(const Image *image, Buffer *content)
{
    Range extent = image_extent(image);
    for (uint32_t at = extent.start; at < range_end(extent); at += PLAIN_ROW) {
        write_pairs(content, image, row_at(at, PLAIN_ROW, extent));
        buffer_printf(content, "\r\n");
    }
}

static bool read_addressed(const char *path, const Buffer *content, int32_t address, Image *image)
{
    (void)address;
    return dump_read(path, content, NO_ADDRESS, image);
}

static bool read_bare(const char *path, const Buffer *content, int32_t address, Image *image)
{
    if (address != NO_ADDRESS)
        return dump_read(path, content, address, image);
    return report_error_in(path, 0, "a hex dump without addresses needs --address");
}

const FileFormat dump_format = {
    .name = "a hex dump",
    .extensions = {".dump", ".dmp", ".mon"},
    .keeps_gaps = true,
    .keeps_entry = true,
    .write = write_plain,
    .read_whole = read_addressed,
};

const FileFormat sym_dump_format = {
    .name = "a SYM-1's hex dump",
    .extensions = {".symdump"},
    .keeps_gaps = true,
    .write = write_as_sym,
    .read_whole = read_addressed,
};

const FileFormat aim_dump_format = {
    .name = "an AIM 65's hex dump",
    .extensions = {".aimdump"},
    .keeps_gaps = true,
    .write = write_as_aim,
    .read_whole = read_addressed,
};

const FileFormat pairs_format = {
    .name = "bare hex pairs",
    .extensions = {".pairs"},
    .needs_address = true,
    .write = write_bare,
    .read_whole = read_bare,
};
