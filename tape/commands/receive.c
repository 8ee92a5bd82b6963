/* ksa-tape receive. */
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/platform/files.h"
#include "tape/commands/commands.h"
#include "tape/front/ports.h"
#include "tape/serial/dump.h"
#include "tape/serial/reserved.h"

#include <stdlib.h>
#include <string.h>

static ImageFormat check_usage(const TapeSettings *settings)
{
    if (!settings->connection.port)
        ports_offer();
    if (!settings->board)
        report_usage("receive needs --machine " MACHINE_NAMES);
    if (settings->ranges.count == 0)
        report_usage("receive needs --range, as in --range 0200-03FF");
    if (!settings->output)
        report_usage("name the image to write with -o");
    ImageFormat format = settings->output_format == IMAGE_UNKNOWN
                             ? image_format_of_output(settings->output)
                             : settings->output_format;
    if (format == IMAGE_UNKNOWN)
        report_usage("the name %s tells no format; end it in .ptp, .hex or .bin, or give "
                     "--output-format",
                     settings->output);
    return format;
}

/* Found now, a fault in the name does not waste minutes of reading. */
static bool can_write(const char *path)
{
    /* A pipe's reader would leave at the first close. */
    FileStatus file;
    if (file_status(path, &file) && file.kind == FILE_IS_DEVICE)
        return true;
    bool opened = output_open(path, KIND_IMAGE) != NULL;
    output_discard_all();
    return opened;
}

static bool fetch(const TapeSettings *settings, Image *image)
{
    Board board;
    if (!board_connect(&board, settings->board, settings->connection))
        return false;
    Image *wanted = image_new();
    for (const Range *range = settings->ranges.items; range < LIST_END(settings->ranges); range++)
        memset(wanted->defined + range->start, true, range->size);
    reserved_note_reading(settings->board, wanted);
    bool whole = dump_memory(&board, wanted, image);
    board_close(&board);
    free(wanted);
    return whole;
}

bool command_receive(const TapeSettings *settings)
{
    ImageFormat format = check_usage(settings);
    const char *monitor = monitor_machine(monitor_of(settings->board))->name;
    Image *image = image_new();
    bool done = can_write(settings->output) && fetch(settings, image) &&
                image_write(settings->output, image, format, monitor) && output_commit_all();
    for (Range run = {0};
         done && strcmp(settings->output, "-") != 0 && image_next_run(image, &run);)
        printf("Received %s, %u byte%s.\n", range_label(run).text, (unsigned)run.size,
               run.size == 1 ? "" : "s");
    free(image);
    return done && output_commit_all();
}
