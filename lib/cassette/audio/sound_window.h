/* libsndfile, shown one part of a stream as if that were all of it. */
#ifndef LIB_CASSETTE_AUDIO_SOUND_WINDOW_H
#define LIB_CASSETTE_AUDIO_SOUND_WINDOW_H

#include "lib/cassette/audio/sound_part.h"

#include <sndfile.h>

/* It must stay at its address while it is open. */
typedef struct {
    FILE *stream;
    bool is_live; /* a pipe: its length is unknown, and it cannot go back */
    Buffer ahead; /* bytes already taken from a live stream, which come before the rest */

    SoundPart part;
    sf_count_t position; /* within the part */
    SNDFILE *file;
    SF_INFO info;
} SoundWindow;

/* Closes the part before, if any. On failure, libsndfile has the cause. */
bool sound_window_open(SoundWindow *window, SoundPart part);

void sound_window_close(SoundWindow *window);

/* Forgets the first bytes of `ahead`. */
void sound_window_drop(SoundWindow *window, size_t count);

#endif
