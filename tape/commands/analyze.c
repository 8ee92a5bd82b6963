/* ksa-tape analyze: finds the records, measures their sound, and prints it as text or JSON. */
#include "lib/base/escape.h"
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "tape/analysis/measure.h"
#include "tape/commands/collect.h"
#include "tape/commands/selection.h"
#include "tape/tape.h"

#include <math.h>
#include <string.h>

enum { DROPOUTS_SHOWN = 12, ADVICE_INDENT = 4, TEXT_WIDTH = 78 };

/* Below this, what is measured at the mains frequencies is the signal's own. */
static const double LEAST_HUM = -30;
static const double LEAST_NOISE = -96, LEAST_BUZZ = -50;

static void print_levels(const Levels *levels)
{
    if (!isfinite(levels->level)) {
        print_result("  level     silent\n");
        return;
    }
    print_result("  level     %.1f dB, peak %.1f dB\n", levels->level, levels->peak);
    print_result("  clipping  %.1f%% of samples\n", 100 * levels->clipped);
    print_result("  offset    %.1f%% of full scale\n", 100 * fabs(levels->offset));
    if (levels->hum > LEAST_HUM)
        print_result("  hum       %.0f dB against the signal, at %d Hz\n", levels->hum,
                     levels->hum_hertz);
    else
        print_result("  hum       none found\n");
}

static void print_background(const Examination *finding)
{
    Background heard = finding->background;
    if (isnan(heard.noise))
        print_result("  noise     unknown: there is no pause to hear it in\n");
    else if (heard.noise < LEAST_NOISE)
        print_result("  noise     none in the pauses\n");
    else
        print_result("  noise     %.0f dB against the signal\n", heard.noise);
    if (heard.buzz > LEAST_BUZZ)
        print_result("  buzz      %.0f dB against the signal\n", heard.buzz);
    if (heard.whistle > LEAST_BUZZ)
        print_result("  whistle   %.0f dB against the signal\n", heard.whistle);
    if (isfinite(finding->decay))
        print_result("  decay     %.0f ms\n", 1000 * finding->decay);
}

static void print_dropouts(const Levels *levels)
{
    if (levels->dropout_count == 0)
        print_result("  dropouts  none\n");
    for (size_t i = 0; i < levels->dropouts.count && i < DROPOUTS_SHOWN; i++) {
        const Dropout *dropout = &levels->dropouts.items[i];
        print_result("  %-8s  at %s for %.0f ms, %.0f dB deep\n", i ? "" : "dropouts",
                     clock_label(dropout->time, 2).text, 1000 * dropout->length, dropout->depth);
    }
    if (levels->dropout_count > DROPOUTS_SHOWN)
        print_result("            and %zu more\n", levels->dropout_count - DROPOUTS_SHOWN);
}

static void print_sym_timing(const Examination *finding)
{
    SymHalves halves = intervals_sym_halves(&finding->intervals);
    if (isfinite(halves.first))
        print_result("  timing    TAPET1 %02X, TAPET2 %02X (%.0f and %.0f microseconds)\n",
                     (unsigned)halves.tapet1, (unsigned)halves.tapet2, halves.first, halves.second);
    else
        print_result("  timing    too ragged to measure TAPET1 and TAPET2\n");
    if (!finding->was_tried)
        return;
    HsbdryRange range = finding->hsbdry;
    if (range.exists)
        print_result("  HSBDRY    loads from %02X to %02X, best %02X\n", (unsigned)range.minimum,
                     (unsigned)range.maximum, (unsigned)range.best);
    else
        print_result("  HSBDRY    no value loads it\n");
    print_result("            at the usual %02X, %s\n", SYM_DEFAULT_HSBDRY,
                 load_result_text(finding->load));
}

static void print_finding(const Examination *finding)
{
    const Record *record = finding->record;
    print_result("\n%s to %s: %s, %s, %s%s%s\n", record_label(record).text,
                 clock_label(record->end_time, 1).text, format_name(record->format),
                 record_range_label(record).text, record_state_name(record),
                 record->state == RECORD_DAMAGED ? ": " : "",
                 record->state == RECORD_DAMAGED ? record->fault : "");
    describe_flaws(results(), record, "  ", DROPOUTS_SHOWN);
    print_levels(&finding->levels);
    print_background(finding);
    print_result("  speed     %+.1f%%%s, wow %.1f%%\n", record_speed_percent(record),
                 record->format == FORMAT_SYM ? " against TAPET1 33 and TAPET2 5A" : "",
                 100 * record->wow);
    print_dropouts(&finding->levels);
    if (record->format == FORMAT_SYM)
        print_sym_timing(finding);
}

static void print_text(const char *name, const Measurements *measured, const Advice *advice)
{
    escape_for_terminal(results(), name, strlen(name));
    print_result(": %s to %s, %d Hz, %d channel%s\n", clock_label(measured->span.start, 1).text,
                 clock_label(measured->span.end, 1).text, measured->rate, measured->channels,
                 plural(measured->channels));
    if (measured->count == 0)
        print_levels(&measured->whole.levels);
    for (size_t i = 0; i < measured->count; i++)
        print_finding(&measured->findings[i]);
    print_result("\nAdvice:\n");
    for (size_t i = 0; i < advice->count; i++)
        print_wrapped(results(), advice->items[i], print_result("  -"), ADVICE_INDENT, TEXT_WIDTH);
}

static void json_levels(const Levels *levels)
{
    json_number(results(), "level_db", levels->level, 1);
    json_number(results(), "peak_db", levels->peak, 1);
    json_number(results(), "clipping", levels->clipped, 4);
    json_number(results(), "offset", levels->offset, 4);
    json_number(results(), "hum_db", levels->hum > LEAST_HUM ? levels->hum : NAN, 1);
    json_number(results(), "hum_hz", levels->hum > LEAST_HUM ? (double)levels->hum_hertz : NAN, 0);
}

static void json_finding(const Examination *finding)
{
    describe_as_json(results(), finding->record);
    json_levels(&finding->levels);
    Background heard = finding->background;
    json_number(results(), "noise_db", heard.noise, 1);
    json_number(results(), "buzz_db", heard.buzz > LEAST_BUZZ ? heard.buzz : NAN, 1);
    json_number(results(), "whistle_db", heard.whistle > LEAST_BUZZ ? heard.whistle : NAN, 1);
    json_number(results(), "decay", finding->decay, 3);
    json_number(results(), "wow", finding->record->wow, 4);
    print_result(", \"dropout_count\": %zu, \"dropouts\": [", finding->levels.dropout_count);
    for (size_t i = 0; i < finding->levels.dropouts.count; i++) {
        const Dropout *dropout = &finding->levels.dropouts.items[i];
        print_result("%s{\"time\": %.3f, \"length\": %.3f, \"depth_db\": %.1f}", i ? ", " : "",
                     dropout->time, dropout->length, dropout->depth);
    }
    print_result("]");
    if (finding->record->format != FORMAT_SYM)
        return;
    SymHalves halves = intervals_sym_halves(&finding->intervals);
    json_number(results(), "tapet1", halves.tapet1, 0);
    json_number(results(), "tapet2", halves.tapet2, 0);
    if (finding->hsbdry.exists)
        print_result(", \"hsbdry\": {\"min\": %d, \"max\": %d, \"best\": %d}",
                     finding->hsbdry.minimum, finding->hsbdry.maximum, finding->hsbdry.best);
    else
        print_result(", \"hsbdry\": null");
}

static void print_json(const Measurements *measured, const Advice *advice)
{
    print_result("{\"records\": [");
    for (size_t i = 0; i < measured->count; i++) {
        print_result("%s\n  {", i ? "," : "");
        json_finding(&measured->findings[i]);
        print_result("}");
    }
    print_result("\n], \"recording\": {\"rate\": %d, \"channels\": %d", measured->rate,
                 measured->channels);
    json_number(results(), "start_time", measured->span.start, 3);
    json_number(results(), "end_time", measured->span.end, 3);
    json_levels(&measured->whole.levels);
    print_result("}");
    stretches_as_json(results(), measured->stretches);
    print_result(", \"advice\": [");
    for (size_t i = 0; i < advice->count; i++) {
        print_result("%s\n  ", i ? "," : "");
        escape_for_json(results(), advice->items[i], strlen(advice->items[i]));
    }
    print_result("\n]}\n");
}

static bool analyze_recording(const TapeSettings *settings, Recording *recording, FILE *plot)
{
    const char *name = recording->input.name;
    RecordList records = {0};
    Measurements measured = {0};
    bool whole = collect_scan(recording, collect_without_evidence, &records);
    bool done = measure_recording(&measured, recording, &records, SYM_DEFAULT_HSBDRY);
    if (done) {
        Advice advice = advice_for(&measured);
        if (settings->json)
            print_json(&measured, &advice);
        else if (plot != results())
            print_text(name, &measured, &advice);
        advice_free(&advice);
        if (plot)
            plot_measurements(plot, name, &measured);
        done = output_commit_all();
    }
    Tally tally = {0};
    for (size_t i = 0; i < records.count; i++)
        tally_record(&tally, &records.items[i]);
    measurements_free(&measured);
    record_list_free(&records);
    bool is_all_read = stretches_report(&recording->stretches, name);
    return done && tally_is_sound(tally, name) && is_all_read && whole;
}

bool tape_analyze(const TapeSettings *settings)
{
    Recording *recording = recording_open(settings->recordings.items[0], settings->excerpt, true);
    FILE *plot = NULL;
    bool done = recording && output_open_if_named(settings->plot, KIND_REPORT, &plot) &&
                analyze_recording(settings, recording, plot);
    recording_close(recording);
    return done;
}
