/* The chosen part of a recording, as a stream of frames. Failures are reported. */
#ifndef LIB_CASSETTE_AUDIO_RECORDING_H
#define LIB_CASSETTE_AUDIO_RECORDING_H

#include "lib/cassette/audio/sound_input.h"
#include "lib/cassette/receiver/receiver.h"

enum { RECORDING_PIECE = 4096 /* frames */ };

typedef struct {
    SoundInput input;
    int rate, channels;
    TimeSpan excerpt;
    float *frames;
    float full_scale;      /* of the file's floating-point samples, so far as they have shown */
    int64_t wild_samples;  /* that were no sound, and were silenced */
    StretchList stretches; /* that gave no record, in the last scan */
} Recording;

/* Only a recording opened with `twice` can be rewound. Returns NULL on failure. */
Recording *recording_open(const char *path, TimeSpan excerpt, bool twice);

/* The same, taking over a stream that is already open. */
Recording *recording_from_stream(FILE *stream, const char *name, TimeSpan excerpt, bool twice);

void recording_close(Recording *recording);

/* Of the next frame, in seconds from the start of the file. */
double recording_time(const Recording *recording);

/* In seconds, as its header has it. Infinite where that is unknown. */
double recording_stated_end(const Recording *recording);

/* Reads a piece into `frames`, but nothing from `until` on. Returns 0 there and at the end.
 * `activity` names the work on the progress line. */
size_t recording_read(Recording *recording, double until, const char *activity);

/* Plays it all to the receiver. False if some of it could not be read. */
bool recording_scan(Recording *recording, RecordHandler *handler, void *context);

bool recording_rewind(Recording *recording);

#endif
