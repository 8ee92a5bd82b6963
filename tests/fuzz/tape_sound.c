/* The finder of parts, the WAV header parser, and all that measures and describes the sound behind
 * it. The receiver has a harness of its own, so here the records are made up: one of each kind, end
 * to end. */
#include "lib/cassette/audio/wav_header.h"
#include "tape/analysis/measure.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <stdlib.h>

static void survey_as(Recording *recording, size_t record_count)
{
    double third = recording_time(recording) / 3;
    TimeSpan block = {2 * third, 2.5 * third};
    Record records[] = {{.format = FORMAT_SYM},
                        {.format = FORMAT_KIM6, .state = RECORD_DAMAGED, .fault = "made up"},
                        {.format = FORMAT_AIM, .name = "<\xFF\1", .blocks = {&block, 1, 1}}};
    for (size_t i = 0; i < COUNT_OF(records); i++) {
        records[i].start_time = third * (double)i;
        records[i].data_time = records[i].end_time = third * (double)(i + 1);
        records[i].speed = 1;
        records[i].channel = (int)i % recording->channels;
    }
    Measurements *measured = alloc_zeroed(1, sizeof *measured);
    FILE *sink = fopen("/dev/null", "w");
    RecordList list = {records, record_count, COUNT_OF(records)};
    if (!sink || !measure_recording(measured, recording, &list, SYM_DEFAULT_HSBDRY))
        abort();
    Advice advice = advice_for(measured);
    plot_measurements(sink, "input", measured);
    advice_free(&advice);
    measurements_free(measured);
    free(measured);
    fclose(sink);
}

/* Parts follow one another within the file. */
static void find_parts(SoundBytes file)
{
    int64_t from = 0;
    for (SoundPart part = sound_part_first(file); part.kind != PART_NONE;
         part = sound_part_next(file, from)) {
        if (part.start < from || part.end < part.start || part.end == from ||
            part.end > file.size || part.skipped < 0)
            abort();
        from = part.end;
    }
    if (sound_part_resynchronise(file, 0).end > file.size)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size == 0)
        return 0;
    uint8_t *copy = alloc_copy(data, size);
    FILE *stream = fmemopen(copy, size, "rb");
    find_parts((SoundBytes){stream, (int64_t)size});
    WavLayout layout;
    Recording *recording = NULL;
    /* The rest is parsed by libsndfile, or by an ffmpeg that is not to be found. */
    setenv("PATH", "/nonexistent", 1);
    if (wav_header_parse(data, size, &layout) == WAV_FOUND)
        recording = recording_from_stream(stream, "input", (TimeSpan){0, INFINITY}, true);
    else
        fclose(stream);
    if (recording) {
        while (recording_read(recording, INFINITY, "reading") > 0)
            continue;
        if ((size_t)recording->input.next_frame > size && recording->input.losses.count == 0)
            abort();
        survey_as(recording, size % 4);
    }
    recording_close(recording);
    free(copy);
    return 0;
}
