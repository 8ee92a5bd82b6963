/* The tape is cut at the end of each record, and each part is heard on that record's channel.
 *
 * There are two comparators. The board's has a fixed threshold, so that a recording that is too
 * quiet fails as it would on the machine. The other's follows the level, so that the intervals of
 * such a recording can still be measured, and its slower coupling bends them less. */
#include "tape/analysis/measure.h"

#include "lib/base/report.h"

#include <math.h>
#include <string.h>

static const double BOARD_COUPLING = 30, SCALED_COUPLING = 3; /* hertz */
static const double BOARD_THRESHOLD = 0.01;                   /* of full scale */
static const double SCALED_THRESHOLD = 0.1;                   /* of the level */
static const double FAINTEST_SIGNAL = 0.1;                    /* of the noise's power */
/* Seconds of slack around the receiver's times. */
static const double LOADER_HEAD_START = 2, SLACK = 0.05;

typedef struct {
    Measurements *measured;
    Recording *recording;
    Slicer slicer;
    Meter *whole_meter;
    Comparator scaled;
    Pause *pause;      /* since the last record */
    Ending endings[2]; /* of the last record, and of the one being heard */

    /* For the part being heard. */
    Examination *finding;
    TimeSpan span;
    Meter *meter;
    size_t level_block, edge_block; /* how far each kind of measuring has come in an AIM file */
    SymTrial *trial;
    Comparator board;
    double activity[RECEIVER_MOST_CHANNELS];

    float samples[RECORDING_PIECE];
    double edges[RECORDING_PIECE];
} Sweep;

static bool is_within(TimeSpan span, double time)
{
    return span.start <= time && time < span.end;
}

/* The block of an AIM file that the time is in or before, with so much slack after each; or NULL.
 */
static const TimeSpan *block_at(const Record *record, size_t *block, double time, double slack)
{
    while (*block < record->blocks.count && record->blocks.items[*block].end + slack <= time)
        ++*block;
    return *block < record->blocks.count ? &record->blocks.items[*block] : NULL;
}

/* An AIM file pauses after each block. */
static bool may_pause(Sweep *sweep, double time)
{
    const TimeSpan *block = block_at(sweep->finding->record, &sweep->level_block, time, SLACK);
    return block && time >= block->end;
}

/* In an AIM file's pauses the comparator follows the hiss, which no loader minds. */
static bool is_signal(Sweep *sweep, double time)
{
    const Record *record = sweep->finding->record;
    if (!is_within(sweep->span, time))
        return false;
    if (!record || record->blocks.count == 0)
        return true;
    const TimeSpan *block = block_at(record, &sweep->edge_block, time, 0);
    return block && time >= block->start;
}

static void trace_slice(Measurements *measured, const Slice *slice)
{
    double place =
        (slice->time - measured->span.start) / (measured->span.end - measured->span.start);
    size_t point = (size_t)fmax(0, fmin(place * TRACE_POINTS, TRACE_POINTS - 1));
    if (measured->trace[point].slices++ == 0 || slice->power < measured->trace[point].least)
        measured->trace[point].least = slice->power;
    measured->trace[point].sum += slice->power;
}

static void measure_levels(Sweep *sweep, size_t count, double time)
{
    double period = 1.0 / sweep->recording->rate;
    Slice slice;
    for (size_t i = 0; i < count; i++) {
        double now = time + period * (double)i;
        bool is_sliced = slicer_take(&sweep->slicer, sweep->samples[i], now, &slice);
        if (!sweep->meter || now < sweep->span.start)
            pause_take_sample(sweep->pause, sweep->slicer.high);
        if (!is_sliced)
            continue;
        for (size_t j = 0; j < COUNT_OF(sweep->endings); j++)
            ending_take(&sweep->endings[j], &slice);
        trace_slice(sweep->measured, &slice);
        meter_take(sweep->whole_meter, &slice, true);
        if (sweep->meter && is_within(sweep->span, slice.time))
            meter_take(sweep->meter, &slice, may_pause(sweep, slice.time));
        else if (!sweep->meter || slice.time < sweep->span.start)
            pause_take_slice(sweep->pause, &slice);
        sweep->scaled.threshold +=
            (SCALED_THRESHOLD * sqrt(slice.power) - sweep->scaled.threshold) / 4;
    }
}

static void measure_edges(Sweep *sweep, size_t count, double time)
{
    size_t found = comparator_run(&sweep->scaled, sweep->samples, count, time * 1e6, sweep->edges);
    for (size_t i = 0; i < found; i++)
        if (is_signal(sweep, sweep->edges[i] / 1e6))
            intervals_take(&sweep->finding->intervals, sweep->edges[i]);
    if (sweep->trial && time >= sweep->span.start - LOADER_HEAD_START) {
        found = comparator_run(&sweep->board, sweep->samples, count, time * 1e6, sweep->edges);
        sym_trial_feed(sweep->trial, sweep->edges, found);
    }
}

/* How much a channel changes between samples, which leaves out offset and hum. */
static void add_activity(double *activity, const Recording *recording, size_t count)
{
    size_t channels = recording->channels;
    for (size_t channel = 0; channels > 1 && channel < channels; channel++)
        for (size_t i = channels + channel; i < count * channels; i += channels)
            activity[channel] += fabsf(recording->frames[i] - recording->frames[i - channels]);
}

static void listen_until(Sweep *sweep, double end, int channel)
{
    Recording *recording = sweep->recording;
    for (;;) {
        double time = recording_time(recording);
        size_t count = recording_read(recording, end, "measuring");
        if (count == 0)
            break;
        for (size_t i = 0; i < count; i++)
            sweep->samples[i] = recording->frames[i * recording->channels + channel];
        if (is_within(sweep->span, time))
            add_activity(sweep->activity, recording, count);
        measure_levels(sweep, count, time);
        measure_edges(sweep, count, time);
    }
}

static void measure_record(Sweep *sweep, Examination *finding, int hsbdry)
{
    const Record *record = finding->record;
    sweep->finding = finding;
    sweep->span = (TimeSpan){record->start_time, record->end_time};
    sweep->meter = meter_new();
    sweep->level_block = sweep->edge_block = 0;
    sweep->endings[1] = (Ending){.time = record->end_time};
    memset(sweep->activity, 0, sizeof sweep->activity);
    if (record->format == FORMAT_SYM) {
        Timing usual = timing_default(FORMAT_SYM);
        finding->intervals.bit = (sym_first_half(usual) + sym_second_half(usual)) / record->speed;
        finding->was_tried = record->state != RECORD_LEADER;
    }
    if (finding->was_tried) {
        sweep->trial = sym_trial_new(record, (record->data_time + SLACK) * 1e6);
        sweep->board = (Comparator){.rate = sweep->recording->rate,
                                    .coupling = BOARD_COUPLING,
                                    .threshold = BOARD_THRESHOLD};
    }

    listen_until(sweep, record->end_time + SLACK, record->channel);

    finding->levels = meter_finish(sweep->meter);
    finding->first_channel_loss =
        2 * decibels(sweep->activity[record->channel] / sweep->activity[0]);
    sweep->meter = NULL;
    sweep->span = (TimeSpan){0};
    if (sweep->trial) {
        finding->load = sym_trial_result(sweep->trial, hsbdry);
        finding->hsbdry = sym_trial_range(sweep->trial);
        sym_trial_free(sweep->trial);
        sweep->trial = NULL;
    }
}

/* The record's level has the background in it. */
static void keep_quieter(double *kept, double level, double record_level)
{
    double signal_over_it = pow(10, (record_level - level) / 10) - 1;
    if (signal_over_it > FAINTEST_SIGNAL)
        *kept = fmin(*kept, -decibels(signal_over_it));
}

/* A record gets the quieter of the two pauses beside it, since the other may hold speech, or signal
 * that the receiver lost. */
static void close_pause(Sweep *sweep, size_t next)
{
    Background heard = pause_finish(sweep->pause);
    for (size_t i = next ? next - 1 : 0; i <= next && i < sweep->measured->count; i++) {
        Examination *finding = &sweep->measured->findings[i];
        keep_quieter(&finding->background.noise, heard.noise, finding->levels.level);
        keep_quieter(&finding->background.buzz, heard.buzz, finding->levels.level);
        keep_quieter(&finding->background.whistle, heard.whistle, finding->levels.level);
    }
    if (next > 0)
        sweep->measured->findings[next - 1].decay = ending_decay(&sweep->endings[0]);
    sweep->endings[0] = sweep->endings[1];
}

/* Rewinds again. */
static bool find_loudest_channel(Recording *recording, int *loudest)
{
    double activity[RECEIVER_MOST_CHANNELS] = {0};
    for (size_t count = 0; (count = recording_read(recording, INFINITY, "measuring")) > 0;)
        add_activity(activity, recording, count);
    for (int channel = 1; channel < recording->channels; channel++)
        if (activity[channel] > activity[*loudest])
            *loudest = channel;
    return recording_rewind(recording);
}

static Examination unmeasured(const Record *record)
{
    return (Examination){.record = record, .background = {NAN, NAN, NAN}, .decay = NAN};
}

bool measure_recording(Measurements *measured, Recording *recording, const RecordList *records,
                       int hsbdry)
{
    measured->span.end = recording_time(recording);
    int channel = 0;
    if (!recording_rewind(recording) || (records->count == 0 && recording->channels > 1 &&
                                         !find_loudest_channel(recording, &channel)))
        return false;
    measured->span.start = recording_time(recording);
    measured->rate = recording->rate;
    measured->channels = recording->channels;
    measured->count = records->count;
    measured->stretches = &recording->stretches;
    measured->whole = unmeasured(NULL);
    measured->findings = alloc_zeroed(records->count, sizeof *measured->findings);

    Sweep *sweep = alloc_zeroed(1, sizeof *sweep);
    sweep->measured = measured;
    sweep->recording = recording;
    sweep->slicer = slicer_new(recording->rate);
    sweep->whole_meter = meter_new();
    sweep->pause = pause_new(recording->rate);
    sweep->scaled = (Comparator){.rate = recording->rate, .coupling = SCALED_COUPLING};
    for (size_t i = 0; i < records->count; i++) {
        measured->findings[i] = unmeasured(&records->items[i]);
        measure_record(sweep, &measured->findings[i], hsbdry);
        close_pause(sweep, i);
        channel = records->items[i].channel;
    }
    sweep->finding = &measured->whole;
    if (records->count == 0)
        sweep->span = measured->span;
    listen_until(sweep, INFINITY, channel);
    close_pause(sweep, records->count);
    free(sweep->pause);
    measured->whole.levels = meter_finish(sweep->whole_meter);
    free(sweep);
    progress_clear();
    return true;
}

void measurements_free(Measurements *measured)
{
    for (size_t i = 0; i < measured->count; i++)
        free(measured->findings[i].levels.dropouts.items);
    free(measured->findings);
}
