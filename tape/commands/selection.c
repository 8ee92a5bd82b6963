/* A record is missing when a tape holds none at all, or none with an ID or name that was asked
 * for. Damage to records that were not asked for does not count. */
#include "tape/commands/selection.h"

#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "tape/content/content.h"

#include <strings.h>

void tally_record(Tally *tally, const Record *record)
{
    tally->leaders += record->state == RECORD_LEADER;
    tally->records += record->state != RECORD_LEADER;
    tally->damaged += record->state == RECORD_DAMAGED;
}

bool tally_is_sound(Tally tally, const char *name)
{
    if (tally.records == 0)
        report_error("found no record in %s%s", name, tally.leaders ? ", only a leader" : "");
    else if (tally.damaged)
        report_error("%s: %d of %d record%s %s damaged", name, tally.damaged, tally.records,
                     plural(tally.records), tally.damaged == 1 ? "is" : "are");
    return tally.records > 0 && tally.damaged == 0;
}

/* All of RAE's records have the ID 00, and are told apart by their file's number. */
static bool has_id(const Record *record, int id)
{
    return record->id == id || (record->rae_file && record->rae_file == id);
}

static bool has_name(const Record *record, const char *name)
{
    return record->format == FORMAT_AIM && strcasecmp(record->name, name) == 0;
}

bool record_is_chosen(const TapeSettings *settings, const Record *record)
{
    bool chosen = settings->ids.count + settings->names.count == 0;
    for (size_t i = 0; i < settings->ids.count; i++)
        chosen |= has_id(record, settings->ids.items[i]);
    for (size_t i = 0; i < settings->names.count; i++)
        chosen |= has_name(record, settings->names.items[i]);
    return chosen;
}

static bool all_are_present(const TapeSettings *settings, const RecordList *records)
{
    const Record *end = LIST_END(*records);
    bool present = true;
    for (size_t i = 0; i < settings->ids.count; i++) {
        const Record *record = records->items;
        while (record < end && !has_id(record, settings->ids.items[i]))
            record++;
        if (record == end)
            report_error("found no record with ID %02X", (unsigned)settings->ids.items[i]);
        present &= record != end;
    }
    for (size_t i = 0; i < settings->names.count; i++) {
        const Record *record = records->items;
        while (record < end && !has_name(record, settings->names.items[i]))
            record++;
        if (record == end)
            report_error("found no file named %s", settings->names.items[i]);
        present &= record != end;
    }
    if (!present)
        report_note("'ksa-tape list' shows what is on a tape");
    return present;
}

bool selection_choose(const TapeSettings *settings, RecordList *records)
{
    if (records->count == 0)
        return report_error("found no record; 'ksa-tape analyze' may say why");
    bool present = all_are_present(settings, records), sound = true;
    size_t kept = 0;
    for (Record *record = records->items; record < LIST_END(*records); record++) {
        bool nameless = record->state == RECORD_DAMAGED && record->id == NO_ID && !*record->name;
        if (!record_is_chosen(settings, record) && (present || !nameless)) {
            record_free(record);
            continue;
        }
        if (record->may_be_copy)
            report_error("%s is damaged, and may be another version of the one at %s, not a copy; "
                         "record it again, or leave it out with --start or --end",
                         record_label(record).text, clock_label(record->original_time, 1).text);
        else if (record->state == RECORD_DAMAGED)
            report_error("%s is damaged: %s", record_label(record).text, record->fault);
        sound &= record->state != RECORD_DAMAGED;
        records->items[kept++] = *record;
    }
    records->count = kept;
    return content_check_headers(records) && present && sound;
}

bool selection_report_stretches(const TapeSettings *settings, const Recording *recording,
                                bool is_made_up_for)
{
    bool may_fail = !is_made_up_for && settings->ids.count + settings->names.count == 0;
    bool are_harmless = true;
    for (size_t i = 0; i < recording->stretches.count; i++)
        are_harmless &=
            stretch_report(&recording->stretches.items[i], recording->input.name, may_fail);
    return are_harmless;
}

static bool record_covers(const Record *record, uint32_t address)
{
    for (size_t i = 0; i < record->segments.count; i++)
        if (address - record->segments.items[i].address < record->segments.items[i].data.size)
            return true;
    return false;
}

static void report_conflict(const RecordList *records, const Record *later, uint32_t address)
{
    const Record *earlier = records->items;
    while (earlier < later && !(record_is_sound(earlier) && record_covers(earlier, address)))
        earlier++;
    report_error("%s and %s hold different bytes for %04X", record_label(earlier).text,
                 record_label(later).text, (unsigned)address);
    report_note("choose with --id, --name or --start and --end, or keep them apart with decode -d");
}

bool selection_merge(const RecordList *records, Image *image)
{
    bool merged = true;
    for (size_t i = 0; merged && i < records->count; i++) {
        if (!record_is_sound(&records->items[i]))
            continue;
        Image *part = image_new();
        record_to_image(&records->items[i], part);
        uint32_t conflict = 0;
        merged = image_merge(image, part, &conflict);
        if (!merged)
            report_conflict(records, &records->items[i], conflict);
        free(part);
    }
    return merged;
}

bool selection_find_text(const RecordList *records, const Record **text)
{
    const Record *end = LIST_END(*records);
    *text = NULL;
    for (const Record *record = records->items; record < end && !*text; record++)
        if (record_is_sound(record) && record->is_text)
            *text = record;
    for (const Record *record = records->items; record < end && *text; record++) {
        if (record_is_sound(record) && record_digest(record) != record_digest(*text)) {
            report_error("%s is text, which cannot be merged with %s", record_label(*text).text,
                         record_label(record).text);
            report_note("choose with --id or --name, or keep them apart with decode -d");
            return false;
        }
    }
    return true;
}

enum { DIFFERENCES_SHOWN = 16 };

typedef enum { BYTE_SAME, BYTE_DIFFERENT, BYTE_MISSING, BYTE_EXTRA } Differences;

static Differences compare_byte(const Image *tape, const Image *image, uint32_t address)
{
    if (tape->defined[address] != image->defined[address])
        return tape->defined[address] ? BYTE_EXTRA : BYTE_MISSING;
    return tape->bytes[address] == image->bytes[address] ? BYTE_SAME : BYTE_DIFFERENT;
}

static void print_difference(const Image *tape, const char *place, const Image *image, Range run)
{
    print_result("%-9s  ", range_label(run).text);
    switch (compare_byte(tape, image, run.start)) {
    case BYTE_MISSING: print_result("not read from the tape\n"); break;
    case BYTE_EXTRA: print_result("on the tape, but not in the image\n"); break;
    default:
        print_result("%s %02X on the %s, %02X in the image\n", run.size > 1 ? "starts with" : "is",
                     tape->bytes[run.start], place, image->bytes[run.start]);
    }
}

size_t differences_print(const Image *tape, const char *place, const Image *image)
{
    size_t runs = 0, bytes = 0;
    for (Range run = {0}; (run.start += run.size) < ADDRESS_SPACE;) {
        Differences kind = compare_byte(tape, image, run.start);
        for (run.size = 1; run.start + run.size < ADDRESS_SPACE; run.size++)
            if (compare_byte(tape, image, run.start + run.size) != kind)
                break;
        if (kind == BYTE_SAME)
            continue;
        if (runs++ < DIFFERENCES_SHOWN)
            print_difference(tape, place, image, run);
        bytes += run.size;
    }
    if (runs > DIFFERENCES_SHOWN)
        print_result("and %zu more places\n", runs - DIFFERENCES_SHOWN);
    return bytes;
}
