/* libsndfile encodes the samples, through callbacks onto the output's stream. A WAV file's header
 * is written here, so a pipe gets the same bytes as a file if the length is known beforehand. There
 * is no dither: the same input gives the same output. */
#include "lib/cassette/audio/sound_output.h"

#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/cassette/audio/wav_header.h"
#include "lib/cassette/model/clock.h"
#include "lib/platform/files.h"

#include <sndfile.h>
#include <string.h>

enum { BATCH = 32768 };

struct SoundOutput {
    const char *path;
    FILE *stream;
    SNDFILE *file;
    Synthesiser *synthesiser;
    bool failed;
    int open_rate; /* of a WAV file whose header is still to get its length, or 0 */
    size_t waiting;
    float samples[BATCH];
    short words[BATCH];
};

static sf_count_t sink_tell(void *stream)
{
    int64_t position = stream_tell(stream);
    return position < 0 ? 0 : position;
}

static sf_count_t sink_seek(sf_count_t offset, int whence, void *stream)
{
    return stream_seek(stream, offset, whence) == 0 ? sink_tell(stream) : -1;
}

/* A failure stays in the stream's error flag, for the commit to report. */
static sf_count_t sink_write(const void *bytes, sf_count_t count, void *stream)
{
    if (!ferror(stream))
        fwrite(bytes, 1, count, stream);
    return count;
}

static void write_batch(SoundOutput *sound)
{
    /* A loop over the whole batch, full or not, is one that compilers vectorise. */
    for (size_t i = 0; i < BATCH; i++) {
        int word = (int)(sound->samples[i] * INT16_MAX);
        word = word > INT16_MAX ? INT16_MAX : word;
        sound->words[i] = (short)(word < -INT16_MAX ? -INT16_MAX : word);
    }
    sf_count_t count = sound->waiting;
    sound->failed |= sf_write_short(sound->file, sound->words, count) != count;
    sound->waiting = 0;
}

static void take_samples(void *context, const float *samples, size_t count)
{
    SoundOutput *sound = context;
    while (count > 0) {
        size_t taken = count < BATCH - sound->waiting ? count : BATCH - sound->waiting;
        memcpy(sound->samples + sound->waiting, samples, taken * sizeof *samples);
        sound->waiting += taken;
        samples += taken;
        count -= taken;
        if (sound->waiting == BATCH)
            write_batch(sound);
    }
}

static SNDFILE *open_encoder(const char *path, FILE *stream, SoundFormat format, int rate)
{
    SF_VIRTUAL_IO callbacks = {
        .get_filelen = sink_tell, .seek = sink_seek, .write = sink_write, .tell = sink_tell};
    if (format == SOUND_FLAC && stream_tell(stream) != 0) {
        report_error("FLAC must go to a file of its own; a pipe can take WAV");
        return NULL;
    }
    int container = format == SOUND_FLAC ? SF_FORMAT_FLAC : SF_FORMAT_RAW | SF_ENDIAN_LITTLE;
    SF_INFO info = {.samplerate = rate, .channels = 1, .format = container | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open_virtual(&callbacks, SFM_WRITE, &info, stream);
    if (!file)
        report_error("cannot write %s: %s", path, sf_strerror(NULL));
    return file;
}

static void write_header(FILE *stream, int rate, uint64_t count)
{
    uint8_t header[WAV_HEADER_SIZE];
    wav_header_make(header, rate, count);
    fwrite(header, 1, sizeof header, stream);
}

SoundOutput *sound_output_open(const char *path, SoundFormat format, Voice voice,
                               uint64_t microseconds)
{
    bool endless = microseconds == SOUND_ENDLESS;
    uint64_t count = endless ? UINT64_MAX : synthesiser_sample_count(voice.rate, microseconds);
    if (!endless && count > WAV_SAMPLE_LIMIT) {
        report_error("the sound would last %s, and at this rate the limit is %s",
                     clock_label(microseconds / 1e6, 0).text,
                     clock_label((double)WAV_SAMPLE_LIMIT / voice.rate, 0).text);
        return NULL;
    }
    Output *output = output_open(path, KIND_RECORDING);
    SNDFILE *file = output ? open_encoder(path, output_stream(output), format, voice.rate) : NULL;
    if (!file)
        return NULL;
    SoundOutput *sound = alloc_zeroed(1, sizeof *sound);
    sound->path = path;
    sound->stream = output_stream(output);
    sound->file = file;
    sound->synthesiser = synthesiser_new(voice, take_samples, sound);
    if (format == SOUND_WAV) {
        sound->open_rate = endless && stream_tell(sound->stream) == 0 ? voice.rate : 0;
        write_header(sound->stream, voice.rate, count);
    }
    return sound;
}

HalfCycleSink sound_output_sink(SoundOutput *sound)
{
    return synthesiser_sink(sound->synthesiser);
}

Synthesiser *sound_output_synthesiser(SoundOutput *sound)
{
    return sound->synthesiser;
}

FILE *sound_output_stream(const SoundOutput *sound)
{
    return sound->stream;
}

bool sound_output_finish(SoundOutput *sound)
{
    synthesiser_finish(sound->synthesiser);
    write_batch(sound);
    bool encoded = (sf_close(sound->file) == 0 && !sound->failed) || ferror(sound->stream);
    int64_t size = stream_tell(sound->stream);
    if (sound->open_rate && stream_seek(sound->stream, 0, SEEK_SET) == 0)
        write_header(sound->stream, sound->open_rate, (size - WAV_HEADER_SIZE) / sizeof(short));
    if (!encoded)
        report_error("cannot write %s: libsndfile could not encode it", sound->path);
    free(sound);
    return encoded;
}
