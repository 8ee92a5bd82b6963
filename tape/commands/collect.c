/* A record's bytes are tiny beside its sound, but a damaged one's soft evidence is not. The
 * evidence kept has a budget, so that a long tape full of damage does not fill memory. */
#include "tape/commands/collect.h"

#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "tape/analysis/measure.h"
#include "tape/content/content.h"

enum { EVIDENCE_BUDGET = 24 << 20 };

/* Seconds. A leader longer than any monitor writes is a tape for setting the volume by. */
static const double longest_leader = 30;

typedef struct {
    RecordHandler *handler;
    void *context;
    bool has_record;
    Stretch leader; /* the last lone one after a record */
} TapeScan;

static void pass_record(void *context, Record record)
{
    TapeScan *scan = context;
    if (record.state != RECORD_LEADER)
        scan->has_record = true;
    else if (scan->has_record)
        scan->leader = (Stretch){.kind = STRETCH_UNREAD,
                                 .span = {record.start_time, record.end_time},
                                 .channel = record.channel,
                                 .format = record.format,
                                 .level = record.level,
                                 .is_cut_off = true};
    scan->handler(scan->context, record);
}

bool collect_scan(Recording *recording, RecordHandler *handler, void *context)
{
    TapeScan scan = {.handler = handler, .context = context};
    bool whole = recording_scan(recording, pass_record, &scan);
    TimeSpan span = scan.leader.span;
    double end = recording_time(recording);
    if (scan.leader.is_cut_off && span.end > end - RECORD_ENDING_TIME &&
        end < recording->excerpt.end && span.end - span.start < longest_leader)
        LIST_ADD(recording->stretches, scan.leader);
    return whole;
}

typedef struct {
    int take;
    RecordList *records;
    RecordWatcher *watcher;
    void *context;
    size_t evidence_size;
    bool has_warned;
} Collection;

static void keep_record(void *context, Record record)
{
    Collection *collection = context;
    const RecordList *kept = collection->records;
    record.take = collection->take;
    record.rae_file = content_rae_file(kept->count ? LIST_END(*kept) - 1 : NULL, &record);
    progress_clear();
    if (collection->watcher)
        collection->watcher(collection->context, &record);
    if (record.state == RECORD_LEADER) {
        record_free(&record);
        return;
    }
    if (collection->evidence_size + record_evidence_size(&record) > EVIDENCE_BUDGET) {
        if (!collection->has_warned)
            report_warning("there is too much to keep: from %s on, copies may not be combined; "
                           "take a shorter part with --start and --end",
                           record_label(&record).text);
        collection->has_warned = true;
        record_drop_evidence(&record);
    }
    collection->evidence_size += record_evidence_size(&record);
    LIST_ADD(*collection->records, record);
}

void collect_without_evidence(void *records, Record record)
{
    record_drop_evidence(&record);
    LIST_ADD(*(RecordList *)records, record);
}

/* The monitor's word is not enough to clear a record that the receiver doubts. */
static void apply_monitor_rule(Record *record, LoadResult result)
{
    if (result == LOAD_DONE && record->state == RECORD_DAMAGED)
        record->fault = "the monitor reports no error, but its bytes cannot be trusted";
    else if (result != LOAD_DONE)
        record->fault = load_result_text(result);
    if (result != LOAD_DONE)
        record->state = RECORD_DAMAGED;
}

static bool collect_by_monitor_rule(Recording *recording, int hsbdry, Collection *collection)
{
    RecordList found = {0};
    Measurements measured = {0};
    bool whole = collect_scan(recording, collect_without_evidence, &found);
    bool is_measured = measure_recording(&measured, recording, &found, hsbdry), any_judged = false;
    for (size_t i = 0; is_measured && i < found.count; i++) {
        if (measured.findings[i].was_tried)
            apply_monitor_rule(&found.items[i], measured.findings[i].load);
        any_judged |= measured.findings[i].was_tried;
        keep_record(collection, found.items[i]);
        found.items[i] = (Record){0};
    }
    if (is_measured && !any_judged)
        report_warning("--hsbdry is not used: %s has no SYM high-speed record",
                       recording->input.name);
    measurements_free(&measured);
    record_list_free(&found);
    return whole && is_measured;
}

bool collect_records(const TapeSettings *settings, Recording *recording, int take,
                     RecordList *records, RecordWatcher *watcher, void *context)
{
    Collection collection = {
        .take = take, .records = records, .watcher = watcher, .context = context};
    for (size_t i = 0; i < records->count; i++)
        collection.evidence_size += record_evidence_size(&records->items[i]);
    if (settings->hsbdry != NOT_GIVEN)
        return collect_by_monitor_rule(recording, settings->hsbdry, &collection);
    return collect_scan(recording, keep_record, &collection);
}
