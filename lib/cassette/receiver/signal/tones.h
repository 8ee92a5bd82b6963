/* Hum and whistles: steady tones that are measured and subtracted. */
#ifndef LIB_CASSETTE_RECEIVER_SIGNAL_TONES_H
#define LIB_CASSETTE_RECEIVER_SIGNAL_TONES_H

#include "lib/cassette/receiver/signal/sound.h"

/* A tone's amplitude is measured over TONE_REACH samples on each side. */
enum { MOST_TONES = 4, TONE_REACH = 1024 };

typedef struct {
    bool may_take_signal; /* the format can spare any one frequency */
    int count;
    double frequencies[MOST_TONES]; /* in cycles per sample */
    double suspect;                 /* one that has been heard only once */
} Tones;

/* Copies a stretch of a few hundred samples or more, less the tones. */
void tones_remove(const Tones *tones, const Sound *sound, int64_t position, int count, float *out);

/* Looks for one more tone in what the tape's own signal leaves unexplained. */
bool tones_discover(Tones *tones, const float *explained, const float *unexplained, int count,
                    double rate);

#endif
