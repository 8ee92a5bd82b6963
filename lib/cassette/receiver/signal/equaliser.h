/* A filter that undoes what the recorder did to a square wave, and turns away hum and whistles. */
#ifndef LIB_CASSETTE_RECEIVER_SIGNAL_EQUALISER_H
#define LIB_CASSETTE_RECEIVER_SIGNAL_EQUALISER_H

#include "lib/cassette/model/format.h"
#include "lib/cassette/receiver/signal/tones.h"

/* In samples on each side of the centre, at the highest working rate. */
enum { MOST_RESPONSE_REACH = 48, MOST_EQUALISER_REACH = 96 };

/* How far beyond a stretch it may look. */
enum { EQUALISER_MARGIN = TONE_REACH + 2 * MOST_EQUALISER_REACH };

/* Correlations by lag, with old lessons fading. */
typedef struct {
    double samples;
    double written[2 * MOST_RESPONSE_REACH + 1];
    double heard_after[MOST_RESPONSE_REACH + 1], heard_before[MOST_RESPONSE_REACH + 1];
    double noise[2 * MOST_EQUALISER_REACH + 1];
} Lessons;

typedef struct {
    Tones tones;
    int reach;
    float taps[2 * MOST_EQUALISER_REACH + 1];

    Lessons lessons;
} Equaliser;

/* One that has learnt nothing, and passes the format's band. */
void equaliser_init(Equaliser *equaliser, TapeFormat format, double rate, double speed);

/* Learns from a stretch whose written form is known: a square wave with these edges, as positions
 * in the sound, and with these levels between them. */
void equaliser_learn(Equaliser *equaliser, const Sound *sound, const double *edges,
                     const float *levels, int halves);

/* Cuts the filter to `reach` samples on each side. Unless `baseline` is 0, it then also takes off
 * the mean over that many. It can learn no more after this. */
void equaliser_shorten(Equaliser *equaliser, double reach, double baseline);

/* Fills whole_cells(count) values. */
void equaliser_apply(const Equaliser *equaliser, const Sound *sound, int64_t position, int count,
                     float *out);

#endif
