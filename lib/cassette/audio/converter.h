/* Sound that libsndfile does not know, such as a phone's, turned into WAV by ffmpeg. */
#ifndef LIB_CASSETTE_AUDIO_CONVERTER_H
#define LIB_CASSETTE_AUDIO_CONVERTER_H

#include "lib/base/buffer.h"

/* Returns a scratch file, or reports the cause and returns NULL. If some of the sound is lost, the
 * empty `complaint` gets ffmpeg's first word of it. */
FILE *converter_run(FILE *sound, const char *name, Buffer *complaint);

#endif
