/* What a twentieth of a second of sound is like, whatever its format. */
#ifndef LIB_CASSETTE_RECEIVER_SIGNAL_TEXTURE_H
#define LIB_CASSETTE_RECEIVER_SIGNAL_TEXTURE_H

#include "lib/cassette/receiver/signal/sound.h"

#define TEXTURE_TIME 0.05

/* How far past a stretch the band's filter looks, in samples. */
enum { BAND_TAPS = 49, TEXTURE_MARGIN = BAND_TAPS + 32 };

/* The band in which tapes are recorded, without hum and most hiss. */
typedef struct {
    float taps[BAND_TAPS];
} TapeBand;

typedef enum {
    TEXTURE_OTHER, /* silence, noise, speech or music */
    TEXTURE_MURKY, /* like noise in a narrow band, as data is in an echoing room */
    TEXTURE_TONE,
    TEXTURE_DATA, /* its pitch changes, and its level does not */
} Texture;

void band_init(TapeBand *band, double rate);

/* The power in the band, from a short sample of the sound at `position`. */
float band_power(const TapeBand *band, const Sound *sound, int64_t position);

/* Also gives the power in the band, over the whole time. */
Texture texture_at(const TapeBand *band, const Sound *sound, int64_t position, float *power);

#endif
