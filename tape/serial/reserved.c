/* They are the machine's serial and dump hazards. Left out of the tape, they can neither stop the
 * load nor send its other bytes astray. */
#include "tape/serial/board.h"

#include "lib/base/report.h"

#include <string.h>

/* Page zero and the stack. The other hazards are ROM, ports and settings, which read truly. */
static const Range WORKING_PAGES = {0x0000, 0x0200};

/* Steps to the next hazard that the image touches, and gives the first to the last such cell. */
static bool next_touched(const Description *machine, const Image *image, bool dumps,
                         const Fact **hazard, Range *touched)
{
    for (Range cells;
         monitor_next_hazard(machine, "serial", dumps ? "dump" : NULL, hazard, &cells);) {
        while (cells.size > 0 && !image->defined[cells.start])
            cells = (Range){cells.start + 1, cells.size - 1};
        while (cells.size > 0 && !image->defined[range_end(cells) - 1])
            cells.size--;
        *touched = cells;
        if (cells.size > 0)
            return true;
    }
    return false;
}

void reserved_remove(const Description *machine, Image *image, bool will_read_back)
{
    Range cells;
    for (const Fact *hazard = NULL;
         next_touched(machine, image, will_read_back, &hazard, &cells);) {
        report_warning("%s (%s) cannot be sent to the %s", range_label(cells).text, hazard->text,
                       machine->model);
        memset(image->bytes + cells.start, 0, cells.size);
        memset(image->defined + cells.start, false, cells.size);
    }
}

void reserved_note_reading(const Description *machine, const Image *wanted)
{
    Range cells;
    for (const Fact *hazard = NULL; next_touched(machine, wanted, true, &hazard, &cells);)
        if (range_common(cells, WORKING_PAGES).size > 0)
            report_note("%s (%s) holds what the monitor puts there as it works",
                        range_label(cells).text, hazard->text);
}
