/* ksa-tape list. Each record is printed as it arrives and then forgotten, so copies are shown as
 * they are on the tape, not combined. */
#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "tape/commands/collect.h"
#include "tape/commands/selection.h"
#include "tape/content/content.h"
#include "tape/tape.h"

typedef struct {
    bool json;
    int rows;
    Tally tally;
} Inventory;

static void list_record(void *context, Record record)
{
    Inventory *inventory = context;
    tally_record(&inventory->tally, &record);
    progress_clear();
    if (inventory->json) {
        print_result("%s\n  {", inventory->rows ? "," : "");
        describe_as_json(results(), &record);
        content_as_json(results(), &record);
        print_result("}");
    } else {
        if (inventory->rows == 0)
            describe_heading(results());
        describe_row(results(), &record,
                     record.state == RECORD_LEADER ? 0 : inventory->tally.records);
        content_describe(results(), &record);
    }
    fflush(results());
    inventory->rows++;
    record_free(&record);
}

bool tape_list(const TapeSettings *settings)
{
    Recording *recording = recording_open(settings->recordings.items[0], settings->excerpt, false);
    if (!recording)
        return false;
    Inventory inventory = {.json = settings->json};
    if (inventory.json)
        print_result("{\"records\": [");
    bool whole = collect_scan(recording, list_record, &inventory);
    if (inventory.json) {
        print_result("\n]");
        stretches_as_json(results(), &recording->stretches);
        print_result("}\n");
    }
    whole &= stretches_report(&recording->stretches, recording->input.name);
    bool all_sound = tally_is_sound(inventory.tally, recording->input.name);
    recording_close(recording);
    return whole && all_sound;
}
