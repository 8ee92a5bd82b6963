/* No byte of the image is dropped or made up in silence: what --eprom does not take must go to -o,
 * and the filling of gaps is announced. */
#include "link/outputs.h"

#include "lib/base/output.h"
#include "lib/hardware/monitor.h"
#include "lib/pictures/screen.h"
#include "link/map.h"

#include <stdlib.h>
#include <string.h>

enum { ERASED = 0xFF };

static bool has_bytes(const Image *image, Range range)
{
    return memchr(image->defined + range.start, true, range.size) != NULL;
}

/* The next EPROM after `previous` (NULL for the first) that has bytes, or NULL. */
static const Region *next_used_eprom(const Program *program, const Region *previous)
{
    const Hardware *hardware = program->hardware;
    size_t next = previous ? (size_t)(previous - hardware->regions.items) + 1 : 0;
    for (; next < hardware->regions.count; next++) {
        const Region *region = &hardware->regions.items[next];
        if (region->kind == REGION_EPROM && has_bytes(program->image, region->range))
            return region;
    }
    return NULL;
}

/* A chip is the smallest aligned power of two that holds its region. */
static Range chip_of(Range region)
{
    uint32_t size = 1;
    while (region.start / size != (range_end(region) - 1) / size)
        size *= 2;
    return (Range){region.start / size * size, size};
}

static bool stage_eprom(Program *program, const LinkSettings *settings)
{
    const Region *region = next_used_eprom(program, NULL);
    if (!region) {
        report_error("--eprom has nothing to write: no bytes are in an EPROM; --place "
                     "code,data=REGION would send them to one");
        return false;
    }
    const Region *other = next_used_eprom(program, region);
    if (other) {
        report_error("--eprom writes one chip, but both %s and %s have bytes", region->name,
                     other->name);
        return false;
    }
    Range chip = chip_of(region->range);
    Image *image = program->image, *contents = image_new();
    memset(contents->bytes, settings->fill == NO_FILL ? ERASED : settings->fill, chip.size);
    memset(contents->defined, true, chip.size);
    for (uint32_t at = region->range.start; at < range_end(region->range); at++) {
        if (image->defined[at])
            contents->bytes[at - chip.start] = image->bytes[at];
        image->bytes[at] = 0;
        image->defined[at] = false;
    }
    bool sound = image_write(settings->eprom, contents, settings->eprom_format, NULL);
    free(contents);
    return sound;
}

static bool check_nothing_left(const Program *program)
{
    for (size_t i = 0; i < program->pieces.count; i++) {
        const Piece *piece = &program->pieces.items[i];
        if (!piece->section->bytes || !has_bytes(program->image, piece_range(piece)))
            continue;
        char *what = piece_describe(piece);
        report_error("%s is outside the EPROM and would be lost: send it there with --place, or "
                     "name a file for the rest with -o",
                     what);
        free(what);
        return false;
    }
    return true;
}

static void check_serial_load(const Description *machine, const Image *image)
{
    LIST_OF(Range) runs = {0};
    for (Range run = {0}; image_next_run(image, &run);)
        LIST_ADD(runs, run);
    monitor_check_load(machine, "serial", NULL, runs.items, runs.count);
    free(runs.items);
}

/* A load of the whole span would store the filling too. */
static bool check_gaps(const Program *program, const LinkSettings *settings)
{
    const Image *image = program->image;
    bool is_cassette = image_format_is_cassette(settings->output_format);
    if (settings->fill != NO_FILL && !is_cassette)
        return true;
    Range extent = image_extent(image);
    for (RegionPart part = {0}; hardware_next_part(program->hardware, extent, &part);) {
        const RegionTraits *traits = part.region ? &region_traits[part.region->kind] : NULL;
        if (traits && traits->loadable)
            continue;
        report_error("%s cannot keep gaps, so it would fill %s, where there is %s; write .ptp, "
                     ".hex or .s19, or each part to a file of its own%s",
                     settings->output, range_label(part.range).text,
                     traits ? traits->phrase : "no memory",
                     is_cassette ? "" : ", or ask for that with --fill");
        return false;
    }
    return true;
}

static bool stage_output(Program *program, const LinkSettings *settings)
{
    if (settings->output_is_png) {
        Buffer content = {0};
        bool sound = screen_show(program->hardware, program->image, &content) &&
                     output_stage(settings->output, KIND_PICTURE, content.bytes, content.size);
        buffer_free(&content);
        return sound;
    }
    const Region *eprom = next_used_eprom(program, NULL);
    if (eprom)
        report_note("the bytes in %s cannot be loaded, only programmed; --eprom writes the chip",
                    eprom->name);
    bool keeps_gaps = image_format_keeps_gaps(settings->output_format);
    if (!keeps_gaps && !check_gaps(program, settings))
        return false;
    if (settings->fill != NO_FILL && !keeps_gaps)
        image_fill_gaps(program->image, (uint8_t)settings->fill);
    const Description *machine = program->hardware->fittings.items[0].description;
    if (settings->output_format == IMAGE_PAPER_TAPE)
        check_serial_load(machine, program->image);
    Monitor monitor = monitor_of(machine);
    return image_write(settings->output, program->image, settings->output_format,
                       monitor == MONITOR_NONE ? NULL : monitor_machine(monitor)->name);
}

static bool stage_text(const char *path, const Program *program,
                       void (*print)(const Program *, FILE *))
{
    Output *output = output_open(path, KIND_REPORT);
    if (output)
        print(program, output_stream(output));
    return output != NULL;
}

bool outputs_stage(Program *program, const LinkSettings *settings)
{
    if (settings->eprom &&
        (!stage_eprom(program, settings) || (!settings->output && !check_nothing_left(program))))
        return false;
    if (settings->eprom && settings->output && image_extent(program->image).size == 0) {
        report_error("every byte is in the EPROM, so none is left for %s; leave out -o",
                     settings->output);
        return false;
    }
    return (!settings->output || stage_output(program, settings)) &&
           (!settings->labels || stage_text(settings->labels, program, labels_print)) &&
           (!settings->map || stage_text(settings->map, program, map_print));
}
