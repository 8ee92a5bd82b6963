/* Pieces are short, so that a record from a sound card is shown as soon as it ends. */
#include "lib/cassette/audio/recording.h"

#include "lib/base/input.h"
#include "lib/base/report.h"
#include "lib/cassette/model/clock.h"
#include "lib/platform/terminal.h"

#include <math.h>

/* Of full scale. Floating-point sound may pass it, but not by this much for long. */
static const float LOUDEST_SOUND = 4, LOUDEST_SAMPLE = 32768;

/* Programs may write floating-point samples at the scale of 16-bit, 24-bit or 32-bit ones. */
static const float FULL_SCALES[] = {1, 0x1p15F, 0x1p23F, 0x1p31F};

/* Seconds. A whole record could lie in a longer hole. */
static const double LONGEST_HARMLESS_LOSS = 1;

enum { LOSSES_SHOWN = 10, MOST_WILD_SAMPLES = 100 };

static bool is_within_limits(const Recording *recording)
{
    if (recording->rate < RECEIVER_LOWEST_RATE || recording->rate > RECEIVER_HIGHEST_RATE)
        return report_error("%s has %d samples a second; the limits are %d and %d",
                            recording->input.name, recording->rate, RECEIVER_LOWEST_RATE,
                            RECEIVER_HIGHEST_RATE);
    if (recording->channels > RECEIVER_MOST_CHANNELS)
        return report_error("%s has %d channels; the limit is %d", recording->input.name,
                            recording->channels, RECEIVER_MOST_CHANNELS);
    return true;
}

double recording_stated_end(const Recording *recording)
{
    const SoundInput *input = &recording->input;
    const SoundWindow *window = &input->window;
    if (window->is_live || window->info.frames == SF_COUNT_MAX)
        return INFINITY;
    return ((double)input->part_frame + (double)window->info.frames) / recording->rate;
}

static void skip_to_excerpt(Recording *recording)
{
    sound_input_try_seek(&recording->input,
                         (int64_t)ceil(recording->excerpt.start * recording->rate));
    while (recording_read(recording, recording->excerpt.start, "skipping") > 0)
        continue;
}

Recording *recording_from_stream(FILE *stream, const char *name, TimeSpan excerpt, bool twice)
{
    Recording *recording = alloc_zeroed(1, sizeof *recording);
    bool opened = sound_input_open(&recording->input, stream, name, twice);
    recording->rate = recording->input.rate;
    recording->channels = recording->input.channels;
    recording->full_scale = 1;
    recording->excerpt = excerpt;
    if (!opened || !is_within_limits(recording)) {
        recording_close(recording);
        return NULL;
    }
    recording->frames = alloc_zeroed(RECORDING_PIECE * recording->channels, sizeof(float));
    return recording;
}

Recording *recording_open(const char *path, TimeSpan excerpt, bool twice)
{
    FILE *stream = input_open(path);
    if (!stream)
        return NULL;
    if (!stream_is_terminal(stream))
        return recording_from_stream(stream, input_name(path), excerpt, twice);
    report_error("cannot read sound from %s: it is a terminal", input_name(path));
    fclose(stream);
    return NULL;
}

void recording_close(Recording *recording)
{
    if (!recording)
        return;
    sound_input_close(&recording->input);
    free(recording->stretches.items);
    free(recording->frames);
    free(recording);
}

double recording_time(const Recording *recording)
{
    return (double)recording->input.next_frame / recording->rate;
}

/* In any one channel, since the others may be unused. Garbage is seldom within the largest scale.
 */
static bool is_mostly_over(const Recording *recording, size_t frame_count, float limit)
{
    size_t over[RECEIVER_MOST_CHANNELS] = {0}, channels = recording->channels;
    for (size_t i = 0; i < frame_count * channels; i++) {
        float size = fabsf(recording->frames[i]);
        if (size > limit && size <= LOUDEST_SOUND * FULL_SCALES[COUNT_OF(FULL_SCALES) - 1] &&
            ++over[i % channels] > RECORDING_PIECE / 2)
            return true;
    }
    return false;
}

/* One NaN would spoil every filter for the rest of the tape. */
static void tame_samples(Recording *recording, size_t frame_count)
{
    float *samples = recording->frames;
    size_t count = frame_count * recording->channels, over = 0;
    for (size_t i = 0; i < count; i++)
        over += !(fabsf(samples[i]) <= LOUDEST_SOUND);
    if (over == 0 && recording->full_scale == 1)
        return;
    for (size_t i = 1; i < COUNT_OF(FULL_SCALES); i++)
        if (FULL_SCALES[i] > recording->full_scale &&
            is_mostly_over(recording, frame_count, LOUDEST_SOUND * recording->full_scale))
            recording->full_scale = FULL_SCALES[i];
    for (size_t i = 0; i < count; i++) {
        samples[i] /= recording->full_scale;
        if (!(fabsf(samples[i]) <= LOUDEST_SAMPLE)) {
            samples[i] = 0;
            recording->wild_samples++;
        }
    }
}

size_t recording_read(Recording *recording, double until, const char *activity)
{
    SoundInput *input = &recording->input;
    double last = ceil(fmin(until, recording->excerpt.end) * recording->rate);
    double wanted = fmin(last - (double)input->next_frame, RECORDING_PIECE);
    size_t count = wanted > 0 ? sound_input_read(input, recording->frames, (size_t)wanted) : 0;
    if (count == 0)
        return 0;
    int encoding = input->window.info.format & SF_FORMAT_SUBMASK;
    if (encoding < SF_FORMAT_PCM_S8 || encoding > SF_FORMAT_PCM_U8)
        tame_samples(recording, count);
    progress_show(activity, recording_time(recording),
                  fmin(recording_stated_end(recording), recording->excerpt.end));
    return count;
}

/* A hole that closed up could take whole bytes out of a record, and leave its checksum right. */
static bool may_hide_record(const Recording *recording, const SoundLoss *loss)
{
    switch (loss->kind) {
    case LOSS_LONGER:
    case LOSS_UNCLOSED: return false;
    case LOSS_SHORTER:
    case LOSS_DAMAGE: return (double)loss->amount > LONGEST_HARMLESS_LOSS * recording->rate;
    default: return true;
    }
}

static void suggest_end(const Recording *recording, const SoundLoss *loss)
{
    double last_tenth = floor(10 * (double)loss->frame / recording->rate) / 10;
    if (loss->frame == recording->input.next_frame && last_tenth > recording->excerpt.start)
        report_note("copy the file again; or, if the rest is not wanted, give --end %s",
                    clock_label(last_tenth, 1).text);
}

static void report_loss(const Recording *recording, const SoundLoss *loss)
{
    const char *name = recording->input.name;
    ShortText time = clock_label((double)loss->frame / recording->rate, 1);
    double seconds = (double)loss->amount / recording->rate;
    Severity severity = may_hide_record(recording, loss) ? SEVERITY_ERROR : SEVERITY_WARNING;
    switch (loss->kind) {
    case LOSS_LONGER:
        report_warning("%s holds more sound than its header says; all of it was read", name);
        break;
    case LOSS_SHORTER:
        report_at(
            severity, name, 0, 0,
            "cut short or damaged at %s: it lacks %.1f s of the sound that its header promises",
            time.text, seconds);
        if (severity == SEVERITY_ERROR)
            suggest_end(recording, loss);
        break;
    case LOSS_UNCLOSED:
        report_at(severity, name, 0, 0,
                  "stops at %s with no proper end; all that it holds was read", time.text);
        break;
    case LOSS_ENDING:
        report_at(severity, name, 0, 0, "cut short or damaged at %s: its end is lost", time.text);
        suggest_end(recording, loss);
        break;
    case LOSS_DAMAGE:
        report_at(severity, name, 0, 0, "damaged at %s, where %.2f s is read as silence", time.text,
                  fmax(seconds, 0.01));
        break;
    case LOSS_HOLES:
        report_at(severity, name, 0, 0,
                  "damaged before %s: %.2f s is left out, so times after that are early", time.text,
                  seconds);
        break;
    case LOSS_UNKNOWN:
        report_error("cannot read %.0f bytes of %s, at %s: they are damaged, or are not sound",
                     (double)loss->amount, name, time.text);
        report_note("an audio editor may save what it can read of the file as a new WAV");
        break;
    case LOSS_UNLIKE:
        report_error("cannot read %s past %s, where a file of another rate or number of channels "
                     "is joined to it; give the files separately",
                     name, time.text);
        if (loss->amount > 0)
            report_note("its last %.0f bytes are unread", (double)loss->amount);
    }
}

static bool report_losses(const Recording *recording)
{
    const SoundInput *input = &recording->input;
    size_t count = 0;
    bool is_whole = true;
    for (const SoundLoss *loss = input->losses.items; loss < LIST_END(input->losses); loss++) {
        double end = (double)(loss->frame + loss->amount) / recording->rate;
        if (loss->kind == LOSS_DAMAGE && end < recording->excerpt.start)
            continue;
        bool is_first_error = is_whole && may_hide_record(recording, loss);
        if (++count <= LOSSES_SHOWN || is_first_error)
            report_loss(recording, loss);
        is_whole &= !is_first_error;
    }
    if (count > LOSSES_SHOWN)
        report_note("%s has %zu such faults in all", input->name, count);
    return is_whole;
}

static bool report_wild_samples(const Recording *recording)
{
    bool are_few = (double)recording->wild_samples <= LONGEST_HARMLESS_LOSS * recording->rate;
    if (recording->wild_samples > MOST_WILD_SAMPLES)
        report_at(are_few ? SEVERITY_WARNING : SEVERITY_ERROR, recording->input.name, 0, 0,
                  "damaged: %.0f samples are past any scale, and are read as silence",
                  (double)recording->wild_samples);
    return are_few;
}

static bool check_ending(const Recording *recording)
{
    const SoundInput *input = &recording->input;
    double time = recording_time(recording);
    bool is_whole = report_losses(recording);
    is_whole &= report_wild_samples(recording);
    if (input->complaint.size > 0) {
        report_error_in(input->name, 0,
                        "cut short or damaged, so some sound is left out; ffmpeg says: %s",
                        (const char *)input->complaint.bytes);
        is_whole = false;
    }
    if (ferror(input->window.stream))
        return report_error("cannot read %s past %s: input error", input->name,
                            clock_label(time, 1).text);
    if (is_whole && time <= recording->excerpt.start && recording->excerpt.start > 0)
        return report_error("%s ends at %s, before --start", input->name,
                            clock_label(time, 1).text);
    return is_whole;
}

bool recording_scan(Recording *recording, RecordHandler *handler, void *context)
{
    skip_to_excerpt(recording);
    Receiver *receiver = receiver_new(recording->rate, recording->channels,
                                      recording_time(recording), handler, context);
    for (size_t count = 0; (count = recording_read(recording, INFINITY, "reading")) > 0;)
        receiver_feed(receiver, recording->frames, count);
    free(recording->stretches.items);
    recording->stretches = receiver_finish(receiver);
    progress_clear();
    return check_ending(recording);
}

bool recording_rewind(Recording *recording)
{
    if (!sound_input_restart(&recording->input))
        return false;
    skip_to_excerpt(recording);
    return true;
}
