/* Plays half-cycles into a 16-bit mono WAV or FLAC stream. */
#ifndef LIB_CASSETTE_AUDIO_SOUND_OUTPUT_H
#define LIB_CASSETTE_AUDIO_SOUND_OUTPUT_H

#include "lib/cassette/writer/synthesiser.h"

/* In the order of SoundFormat, for option_choice. */
#define SOUND_FORMAT_CHOICES "wav|flac"

typedef enum { SOUND_WAV, SOUND_FLAC } SoundFormat;

#define SOUND_ENDLESS UINT64_MAX

typedef struct SoundOutput SoundOutput;

/* Opens a pending output (lib/base/output.h) for half-cycles of that total length, or
 * SOUND_ENDLESS. Reports the cause and returns NULL on failure. */
SoundOutput *sound_output_open(const char *path, SoundFormat format, Voice voice,
                               uint64_t microseconds);

HalfCycleSink sound_output_sink(SoundOutput *sound);
Synthesiser *sound_output_synthesiser(SoundOutput *sound);

FILE *sound_output_stream(const SoundOutput *sound);

/* Finishes the sound and releases it. Unless that fails, its output is ready for the commit. */
bool sound_output_finish(SoundOutput *sound);

#endif
