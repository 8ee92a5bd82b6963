/* ksa-tape decode. With -d a sound record is written as soon as it ends, so that stopping a live
 * capture loses nothing. Damaged ones wait for the end, where other copies may mend them. */
#include "lib/base/escape.h"
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "lib/cassette/receiver/takes/combine.h"
#include "tape/commands/collect.h"
#include "tape/commands/save.h"
#include "tape/commands/selection.h"
#include "tape/content/content.h"
#include "tape/tape.h"

#include <math.h>
#include <string.h>

/* Where a record was found. Its place among the arrivals gives its number. */
typedef struct {
    int take;
    double start_time;
    uint64_t digest; /* 0 unless it is sound */
} Arrival;

typedef struct {
    int take;
    uint64_t digest;
} Saved;

typedef struct {
    const TapeSettings *settings;
    ImageFormat format; /* IMAGE_UNKNOWN where -o can only take text */
    FILE *merged;       /* of -o */
    FILE *log;
    bool has_heading, failed;
    LIST_OF(Arrival) arrivals;
    LIST_OF(Saved) saved;
} Decoding;

static bool names_image_file(const TapeSettings *settings)
{
    return settings->output_format != IMAGE_UNKNOWN ||
           image_format_of_path(settings->output) != IMAGE_UNKNOWN;
}

static ImageFormat choose_format(const TapeSettings *settings)
{
    if (settings->output_format != IMAGE_UNKNOWN)
        return settings->output_format;
    if (settings->folder || strcmp(settings->output, "-") == 0)
        return IMAGE_PAPER_TAPE;
    return image_format_of_path(settings->output);
}

static void show_row(Decoding *decoding, const Record *record, int number)
{
    if (!decoding->has_heading)
        describe_heading(decoding->log);
    decoding->has_heading = true;
    describe_row(decoding->log, record, number);
    content_describe(decoding->log, record);
}

static void show_spectator(const Decoding *decoding, const Record *record, int number,
                           bool is_final)
{
    if (decoding->settings->spectator)
        decoding->settings->spectator->see_record(record, number, is_final);
}

static int number_of(const Decoding *decoding, const Record *record)
{
    size_t nearest = 0;
    double distance = INFINITY;
    for (size_t i = 0; i < decoding->arrivals.count; i++) {
        const Arrival *arrival = &decoding->arrivals.items[i];
        if (arrival->take == record->take &&
            fabs(arrival->start_time - record->start_time) < distance) {
            distance = fabs(arrival->start_time - record->start_time);
            nearest = i;
        }
    }
    return (int)nearest + 1;
}

/* A tape that holds a record twice gives two files, but a second take gives no more. */
static void save_if_new(Decoding *decoding, const Record *record, int number)
{
    if (!decoding->settings->folder || !record_is_sound(record))
        return;
    uint64_t digest = record_digest(record);
    for (size_t i = 0; i < decoding->saved.count; i++) {
        const Saved *other = &decoding->saved.items[i];
        if (other->digest == digest && (other->take != record->take || record->copies > 1))
            return;
    }
    if (save_record(decoding->settings->folder, record, number, decoding->format, decoding->log))
        LIST_ADD(decoding->saved, (Saved){record->take, digest});
    else
        decoding->failed = true;
}

static void watch_record(void *context, const Record *record)
{
    Decoding *decoding = context;
    bool is_leader = record->state == RECORD_LEADER;
    if (!is_leader)
        LIST_ADD(decoding->arrivals,
                 (Arrival){.take = record->take,
                           .start_time = record->start_time,
                           .digest = record_is_sound(record) ? record_digest(record) : 0});
    if (!record_is_chosen(decoding->settings, record))
        return;
    int number = is_leader ? 0 : (int)decoding->arrivals.count;
    show_row(decoding, record, number);
    show_spectator(decoding, record, number, false);
    save_if_new(decoding, record, number);
    fflush(decoding->log);
}

static void combine_copies(Decoding *decoding, RecordList *records)
{
    combine_takes(records);
    bool announced = false;
    for (const Record *record = records->items; record < LIST_END(*records); record++) {
        if (record->copies < 2 || !record_is_chosen(decoding->settings, record))
            continue;
        if (!announced)
            fputs("Copies combined:\n", decoding->log);
        announced = true;
        show_row(decoding, record, number_of(decoding, record));
        if (record_is_sound(record))
            show_spectator(decoding, record, number_of(decoding, record), true);
        save_if_new(decoding, record, number_of(decoding, record));
    }
    fflush(decoding->log);
}

/* With no sound record there is nothing to write, and the old file stays. */
static bool write_merged(Decoding *decoding, const RecordList *records)
{
    const char *path = decoding->settings->output;
    if (save_wants_listing(decoding->settings, records))
        return save_listing(decoding->merged, path, records, &decoding->failed);
    const Record *text = NULL;
    if (!selection_find_text(records, &text))
        return false;
    if (text && names_image_file(decoding->settings))
        return report_error("%s is text, not an image; give -o a name such as text.txt",
                            record_label(text).text);
    if (text) {
        save_text(decoding->merged, text);
        return true;
    }
    Image *image = image_new();
    bool merged = selection_merge(records, image), has_bytes = image_extent(image).size > 0;
    if (merged && !has_bytes && !decoding->failed)
        report_error("the tape's records are all empty, so there is nothing to write");
    if (merged && has_bytes && decoding->format == IMAGE_UNKNOWN)
        report_misuse("cannot tell an image format from the name %s; end it in .ptp, .hex, .s19, "
                      ".bin or .prg, or give --output-format",
                      path);
    bool writable = merged && has_bytes && decoding->format != IMAGE_UNKNOWN;
    if (writable)
        save_image(decoding->merged, path, image, decoding->format);
    free(image);
    return writable;
}

/* A run that has failed may have less to give than the one that wrote the old file. */
static bool commit_merged(Decoding *decoding, const RecordList *records)
{
    if (!write_merged(decoding, records)) {
        output_discard_all();
        return false;
    }
    if (decoding->failed)
        output_keep_old_file(decoding->settings->output);
    return output_commit_all();
}

/* What may be another version of a program is too easily thrown away as a poor copy, so -d saves it
 * unasked, in a format that leaves out what is missing. */
static void save_guesses(Decoding *decoding, const RecordList *records)
{
    const TapeSettings *settings = decoding->settings;
    bool has_format = settings->guess_folder && decoding->format != IMAGE_UNKNOWN;
    ImageFormat format = has_format ? decoding->format : IMAGE_PAPER_TAPE;
    bool is_any_unsaved = false;
    for (const Record *record = records->items; record < LIST_END(*records); record++) {
        if (record->state == RECORD_DAMAGED)
            show_spectator(decoding, record, number_of(decoding, record), true);
        if (record->state != RECORD_DAMAGED || record_size(record) == 0)
            continue;
        const char *folder = settings->guess_folder;
        if (!folder && record->may_be_copy)
            folder = settings->folder;
        is_any_unsaved |= !folder;
        if (folder &&
            !(save_prepare_folder(folder) &&
              save_record(folder, record, number_of(decoding, record), format, decoding->log)))
            return;
    }
    if (is_any_unsaved && settings->hsbdry == NOT_GIVEN)
        report_note("record the tape again and name both files, since one may have what the other "
                    "lost; or save what was read with --best-guess FOLDER");
}

/* Outputs are opened before a long tape is read, and after the inputs that they must spare. */
static bool open_outputs(Decoding *decoding)
{
    const TapeSettings *settings = decoding->settings;
    decoding->log = results();
    if (settings->folder)
        return save_prepare_folder(settings->folder);
    bool is_image = settings->output_format != IMAGE_UNKNOWN ||
                    image_format_of_output(settings->output) != IMAGE_UNKNOWN;
    Output *output = output_open(settings->output, is_image ? KIND_IMAGE : KIND_SOURCE);
    decoding->merged = output ? output_stream(output) : NULL;
    if (decoding->merged == results())
        decoding->log = run_current()->asides;
    return output != NULL;
}

static size_t count_arrivals(const Decoding *decoding, int take)
{
    size_t count = 0;
    for (size_t i = 0; i < decoding->arrivals.count; i++)
        count += decoding->arrivals.items[i].take == take;
    return count;
}

static bool share_a_record(const Decoding *decoding, int take, int other)
{
    const Arrival *first = decoding->arrivals.items, *end = LIST_END(decoding->arrivals);
    for (const Arrival *one = first; one < end; one++)
        for (const Arrival *two = first; one->take == take && one->digest && two < end; two++)
            if (two->take == other && two->digest == one->digest)
                return true;
    return false;
}

/* Whether another take of the same tape has just as many more records as this could not read. */
static bool is_made_up_for(const Decoding *decoding, int take, const StretchList *stretches)
{
    size_t expected = count_arrivals(decoding, take);
    for (size_t i = 0; i < stretches->count; i++)
        expected += stretches->items[i].kind == STRETCH_UNREAD;
    for (int other = 0; other < (int)decoding->settings->recordings.count; other++)
        if (other != take && count_arrivals(decoding, other) == expected &&
            share_a_record(decoding, take, other))
            return true;
    return false;
}

static void decode_recordings(Decoding *decoding, Recording **recordings)
{
    const TapeSettings *settings = decoding->settings;
    RecordList records = {0};
    for (int take = 0; take < (int)settings->recordings.count; take++) {
        const char *name = recordings[take]->input.name;
        if (settings->recordings.count > 1)
            print_line(decoding->log, "%s:", name);
        if (!collect_records(settings, recordings[take], take, &records, watch_record, decoding))
            decoding->failed = true;
        if (settings->spectator)
            settings->spectator->see_stretches(&recordings[take]->stretches, take);
    }
    /* A monitor hears one copy at a time. */
    if (settings->hsbdry == NOT_GIVEN)
        combine_copies(decoding, &records);
    for (int take = 0; take < (int)settings->recordings.count; take++)
        decoding->failed |= !selection_report_stretches(
            settings, recordings[take],
            is_made_up_for(decoding, take, &recordings[take]->stretches));
    decoding->failed |= !selection_choose(settings, &records);
    if (settings->output && !commit_merged(decoding, &records))
        decoding->failed = true;
    if (!run_current()->is_misused)
        save_guesses(decoding, &records);
    record_list_free(&records);
}

bool tape_decode(const TapeSettings *settings)
{
    Decoding decoding = {.settings = settings, .format = choose_format(settings)};
    Recording **recordings = alloc_zeroed(settings->recordings.count, sizeof(Recording *));
    bool ready = true;
    for (int take = 0; ready && take < (int)settings->recordings.count; take++) {
        recordings[take] = recording_open(settings->recordings.items[take], settings->excerpt,
                                          settings->hsbdry != NOT_GIVEN);
        ready = recordings[take] != NULL;
    }
    ready = ready && open_outputs(&decoding);
    if (ready)
        decode_recordings(&decoding, recordings);
    for (int take = 0; take < (int)settings->recordings.count; take++)
        recording_close(recordings[take]);
    free(recordings);
    free(decoding.arrivals.items);
    free(decoding.saved.items);
    return ready && !decoding.failed;
}
