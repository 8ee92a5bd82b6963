/* ksa-tape list. Each record is printed as it arrives and then forgotten, so copies are shown as
 * they are on the tape, not combined. */
#include "lib/base/output.h"
#include "lib/cassette/model/describe.h"
#include "lib/front/progress.h"
#include "tape/commands/collect.h"
#include "tape/commands/commands.h"
#include "tape/commands/selection.h"
#include "tape/content/content.h"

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
        printf("%s\n  {", inventory->rows ? "," : "");
        describe_as_json(stdout, &record);
        content_as_json(stdout, &record);
        putchar('}');
    } else {
        if (inventory->rows == 0)
            describe_heading(stdout);
        describe_row(stdout, &record, record.state == RECORD_LEADER ? 0 : inventory->tally.records);
        content_describe(stdout, &record);
    }
    fflush(stdout);
    inventory->rows++;
    record_free(&record);
}

bool command_list(const TapeSettings *settings)
{
    Recording *recording = recording_open(settings->operands[0], settings->excerpt, false);
    if (!recording)
        return false;
    Inventory inventory = {.json = settings->json};
    if (inventory.json)
        fputs("{\"records\": [", stdout);
    bool whole = collect_scan(recording, list_record, &inventory);
    if (inventory.json) {
        fputs("\n]", stdout);
        stretches_as_json(stdout, &recording->stretches);
        puts("}");
    }
    bool printed = output_commit_all();
    whole &= stretches_report(&recording->stretches, recording->input.name);
    bool all_sound = tally_is_sound(inventory.tally, recording->input.name);
    recording_close(recording);
    return whole && printed && all_sound;
}
