/* A simulated cassette recorder, and what time does to its tapes. */
#ifndef TESTS_LIB_CASSETTE_RECEIVER_CASSETTE_H
#define TESTS_LIB_CASSETTE_RECEIVER_CASSETTE_H

#include "lib/base/random.h"
#include "lib/cassette/writer/modulator.h"

enum { CASSETTE_RATE = 44100 };
#define CASSETTE_BLANK_TIME 0.5

typedef LIST_OF(float) Samples;

/* Zero leaves a fault out. Frequencies are in hertz, and amplitudes relative to the signal's. */
typedef struct {
    double speed_error, wow, wow_frequency, flutter;
    double low_pass, high_pass, phase_shift; /* corner frequencies */
    double echo, echo_delay;
    double overdrive, bias;
    double tremolo;
    int dropouts;
    double dropout_time, dropout_depth; /* a depth of 1 leaves nothing */
    double hum, whistle, whistle_frequency;
    double noise; /* white, as its root mean square */
    double rumble;
    double clicks_per_second, click;
    int bursts; /* of narrow noise */
    double burst, burst_time;
    double music;
} Wear;

/* Plays half-cycles with half a second of tape on each side. Dropouts and bursts fall in the last
 * `exposed` seconds of the signal. */
Samples cassette_play(const HalfCycles *halves, const Wear *wear, double exposed, Random *random);

/* The `noise` for a ratio of signal to noise, in decibels. */
double cassette_noise(double decibels);

/* Silences a stretch, as far as it lies inside the recording. */
void cassette_erase(Samples *samples, double start, double seconds);

/* Drops samples at a time, as a sound card does; or repeats them, if `seconds` is under 0. */
void cassette_slip(Samples *samples, double time, double seconds);

/* Adds another sound from a time on, so many decibels down. The recording grows to hold it. */
void cassette_mix(Samples *samples, const Samples *other, double time, double decibels);

#endif
