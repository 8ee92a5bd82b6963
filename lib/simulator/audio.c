/* A recording is squared by an AC-coupled comparator, as on the boards. The owner is taken to have
 * picked its loudest channel and set the volume well, and nothing else improves it. */
#include "lib/simulator/audio.h"

#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/cassette/audio/recording.h"

#include <math.h>

enum { RATE = 44100, CLOSING_HALF_CYCLE = 500, CLOSING_PAUSE = CYCLES_PER_SECOND / 2 };

static const uint64_t LONGEST_RECORDING = LONGEST_RECORDING_MINUTES * 60ULL * CYCLES_PER_SECOND;
static const double PEAK = 0.5;
static const double COUPLING_HZ = 30, HYSTERESIS = 0.03 /* of the level of the loudest piece */;

/* ---- In ---- */

static void keep_record(void *context, Record record)
{
    record_drop_evidence(&record);
    LIST_ADD(*(RecordList *)context, record);
}

/* Returns its root mean square there. */
static double find_loudest(Recording *recording, int *channel)
{
    double loudest = 0;
    for (size_t count; (count = recording_read(recording, INFINITY, "reading")) > 0;)
        for (int each = 0; each < recording->channels; each++) {
            double sum = 0, squares = 0;
            for (size_t i = 0; i < count; i++) {
                double sample = recording->frames[i * recording->channels + each];
                sum += sample;
                squares += sample * sample;
            }
            double power = (squares - sum * sum / (double)count) / RECORDING_PIECE;
            *channel = power > loudest ? each : *channel;
            loudest = fmax(loudest, power);
        }
    return sqrt(loudest);
}

static void add_span(Cassette *cassette, uint64_t length)
{
    for (; length >= LONGEST_SPAN; length -= LONGEST_SPAN)
        LIST_ADD(cassette->spans, LONGEST_SPAN);
    LIST_ADD(cassette->spans, length);
}

static void square(Cassette *cassette, Recording *recording, int channel, double threshold)
{
    double bias = 0, before = 0, period = (double)CYCLES_PER_SECOND / recording->rate;
    uint64_t frame = 0, edge = 0;
    for (size_t count; (count = recording_read(recording, INFINITY, "reading")) > 0;)
        for (size_t i = 0; i < count; i++, frame++) {
            double sample = recording->frames[i * recording->channels + channel] - bias;
            bias += sample * 2 * M_PI * COUPLING_HZ / recording->rate;
            if ((sample - threshold) * threshold > 0) {
                double time = (double)frame + 1 - (sample - threshold) / (sample - before);
                add_span(cassette, (uint64_t)(time * period) - edge);
                edge = (uint64_t)(time * period);
                threshold = -threshold;
            }
            before = sample;
        }
    add_span(cassette, (uint64_t)((double)(frame + 1) * period) + CLOSING_PAUSE - edge);
}

bool cassette_read(Cassette *cassette, const char *path)
{
    Recording *recording = recording_open(path, (TimeSpan){0, INFINITY}, true);
    bool sound = recording && recording_scan(recording, keep_record, &cassette->records);
    if (sound && recording_time(recording) * CYCLES_PER_SECOND > (double)LONGEST_RECORDING)
        sound = report_error_in(recording->input.name, 0, "is over %d minutes long; cut it in two",
                                LONGEST_RECORDING_MINUTES);
    int channel = 0;
    sound = sound && recording_rewind(recording);
    double level = sound ? find_loudest(recording, &channel) : 0;
    sound = sound && (level > 0 || report_error_in(recording->input.name, 0, "is silent")) &&
            recording_rewind(recording);
    if (sound)
        square(cassette, recording,
               cassette->records.count ? cassette->records.items->channel : channel,
               HYSTERESIS * level);
    progress_clear();
    recording_close(recording);
    return sound;
}

void cassette_free(Cassette *cassette)
{
    free(cassette->spans.items);
    record_list_free(&cassette->records);
}

/* ---- Out ---- */

bool recorder_open(Recorder *recorder, const char *path, uint64_t time)
{
    SoundFormat format = text_has_extension(path, ".flac") ? SOUND_FLAC : SOUND_WAV;
    Voice voice = {RATE, WAVE_SQUARE, PEAK};
    *recorder = (Recorder){sound_output_open(path, format, voice, SOUND_ENDLESS), .time = time};
    if (recorder->output)
        recorder->synthesiser = sound_output_synthesiser(recorder->output);
    return recorder->output;
}

void recorder_open_live(Recorder *recorder, SampleHandler *hear, void *context, uint64_t time)
{
    Voice voice = {LIVE_RATE, WAVE_SQUARE, PEAK};
    *recorder = (Recorder){.synthesiser = synthesiser_new(voice, hear, context), .time = time};
}

bool recorder_is_full(const Recorder *recorder)
{
    return recorder->output && recorder->length >= LONGEST_RECORDING;
}

/* A tone's last edge needs a half-cycle after it to be an edge. It ends low, as the next begins
 * with a rise. */
void recorder_put_half_cycle(Recorder *recorder, int32_t length)
{
    if (!recorder->output || recorder_is_full(recorder))
        return;
    HalfCycleSink sink = sound_output_sink(recorder->output);
    if (length < 0 && recorder->half_cycles)
        sink.take(sink.context, (int32_t[]){CLOSING_HALF_CYCLE, CLOSING_HALF_CYCLE},
                  2 - recorder->half_cycles % 2);
    sink.take(sink.context, &length, 1);
    recorder->length += abs(length);
    recorder->half_cycles = length < 0 ? 0 : recorder->half_cycles + 1;
    recorder->has_sound |= length > 0;
}

/* The debugger may have taken the machine's time back, and then the sound just goes on. */
void recorder_put_level(Recorder *recorder, uint64_t time, double level)
{
    if (!recorder->synthesiser)
        return;
    uint64_t held = time > recorder->time ? time - recorder->time : 0;
    if (held)
        synthesiser_hold(recorder->synthesiser, held, recorder->level);
    recorder->has_sound |= level != recorder->level;
    recorder->length += held;
    recorder->time = time;
    recorder->level = level;
}

bool recorder_close(Recorder *recorder)
{
    if (recorder->half_cycles)
        recorder_put_half_cycle(recorder, -CLOSING_PAUSE);
    SoundOutput *output = recorder->output;
    if (!output && recorder->synthesiser)
        synthesiser_finish(recorder->synthesiser);
    recorder->output = NULL;
    recorder->synthesiser = NULL;
    return !output || sound_output_finish(output);
}
