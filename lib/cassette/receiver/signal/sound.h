/* One channel of a recording at the receiver's working rate, of which only a moving stretch is
 * held. Positions count samples at that rate. */
#ifndef LIB_CASSETTE_RECEIVER_SIGNAL_SOUND_H
#define LIB_CASSETTE_RECEIVER_SIGNAL_SOUND_H

#include "lib/base/alloc.h"

#include <stdint.h>

/* The working rate is the recording's, divided or multiplied by a whole number into this range. */
enum { LOWEST_WORKING_RATE = 20000, HIGHEST_WORKING_RATE = 40000 };

typedef LIST_OF(float) FloatList;

typedef struct {
    double rate;
    double origin; /* the time of position 0 */
    int64_t first; /* the position of samples.items[0] */
    FloatList samples;

    int up, down, phase_taps;
    float *taps;       /* the resampling filter, one run of phase_taps for each step of `down` */
    FloatList pending; /* input not yet resampled */
    float offset;
} Sound;

/* It opens with `lead_in` seconds of silence, so that readers can look back from the start. */
void sound_init(Sound *sound, int input_rate, double start_time, double lead_in);
void sound_free(Sound *sound);

/* Takes every `stride`th value. */
void sound_append(Sound *sound, const float *input, size_t count, int stride);
void sound_append_silence(Sound *sound, double seconds);
void sound_forget_before(Sound *sound, int64_t position);

static inline int64_t sound_end(const Sound *sound)
{
    return sound->first + (int64_t)sound->samples.count;
}

/* The samples from `position` on, of which `count` must be held. */
const float *sound_at(const Sound *sound, int64_t position, int count);

static inline double sound_time(const Sound *sound, double position)
{
    return sound->origin + position / sound->rate;
}

#endif
