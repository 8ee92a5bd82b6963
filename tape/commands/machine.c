/* The facts are those of the machines' descriptions, in lib/hardware. */
#include "tape/commands/machine.h"

#include "lib/base/report.h"
#include "lib/base/word.h"
#include "tape/content/content.h"

#include <string.h>

/* AIM BASIC enters the lines of one block during the leader of the next. So many SYN let it
 * tokenise them and echo them at 1200 baud; and after each line it links the whole program again,
 * which takes these microseconds. On the ROM, the worst of several texts needed 168. */
enum { AIM_BASIC_LEADER = 192, RELINK_BYTE_TIME = 11, RELINK_LINE_TIME = 60 };

/* The editor needs so many to echo a block's lines at 1200 baud. */
enum { AIM_EDITOR_LEADER = 256 };

enum { AIM_SYN_TIME = 17 * AIM_SHORT_HALF + 15 * AIM_LONG_HALF };

/* Its place among the machine's tapes, or -1. */
static int rank_of(const Description *machine, TapeFormat format)
{
    const char *tapes = machine->tapes;
    for (int rank = 0; *(tapes = skip_blanks(tapes)); rank++) {
        Word name = {tapes, (int)strcspn(tapes, " \t")};
        if (word_is(name, format_name(format)))
            return rank;
        tapes = word_end(name);
    }
    return -1;
}

TapeFormat machine_own_format(const Description *machine)
{
    for (TapeFormat format = 0; format < FORMAT_COUNT; format++)
        if (rank_of(machine, format) == 0)
            return format;
    return FORMAT_KIM;
}

const Description *machine_of_format(TapeFormat format)
{
    for (Monitor monitor = 0; monitor < MONITOR_NONE; monitor++)
        if (rank_of(monitor_machine(monitor), format) == 0)
            return monitor_machine(monitor);
    return monitor_machine(MONITOR_KIM);
}

bool machine_loads(const Description *machine, TapeFormat format)
{
    return rank_of(machine, format) >= 0;
}

static void check_for_end_mark_in_data(const Record *record)
{
    const Segment *segment = &record->segments.items[0];
    const uint8_t *found = memchr(segment->data.bytes, MARK_END, segment->data.size);
    if (found)
        report_warning("the byte at %04X is 2F, past which the SYM-1's first monitor cannot load a "
                       "KIM record; later monitors can, and all of them load --format sym",
                       (unsigned)(segment->address + (found - segment->data.bytes)));
}

bool machine_check_record(const Description *machine, const Record *record)
{
    LIST_OF(Range) ranges = {0};
    for (const Segment *each = record->segments.items; each < LIST_END(record->segments); each++)
        LIST_ADD(ranges, (Range){each->address, each->data.size});
    bool loads = monitor_check_load(machine, "tape", format_name(record->format), ranges.items,
                                    ranges.count);
    free(ranges.items);
    if (monitor_of(machine) == MONITOR_SYM && record->format == FORMAT_KIM)
        check_for_end_mark_in_data(record);
    return loads;
}

uint32_t machine_least_leader(const Record *record)
{
    if (!record->is_text)
        return 0;
    Listing listing = content_find(record);
    uint64_t relink_time = 0, block_time = 0, longest = 0;
    size_t block = 0;
    for (const ListingLine *line = listing.lines.items; line < LIST_END(listing.lines); line++) {
        size_t ends_in = (AIM_NAME_LENGTH + range_end(line->place) - 1) / (AIM_BLOCK_SIZE - 1);
        relink_time += RELINK_LINE_TIME + RELINK_BYTE_TIME * line->bytes.size;
        block_time = relink_time + (ends_in == block ? block_time : 0);
        block = ends_in;
        longest = block_time > longest ? block_time : longest;
    }
    listing_free(&listing);
    return longest ? AIM_BASIC_LEADER + (uint32_t)(longest / AIM_SYN_TIME) : AIM_EDITOR_LEADER;
}
