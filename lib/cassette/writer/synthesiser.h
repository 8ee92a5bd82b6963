/* From half-cycles to band-limited samples, as a stream. */
#ifndef LIB_CASSETTE_WRITER_SYNTHESISER_H
#define LIB_CASSETTE_WRITER_SYNTHESISER_H

#include "lib/cassette/writer/modulator.h"

/* In the order of Wave, for option_choice. */
#define WAVE_CHOICES "square|sine"

typedef enum { WAVE_SQUARE, WAVE_SINE } Wave;

typedef struct {
    int rate;
    Wave wave;
    double peak; /* full scale is 1; a negative peak inverts the signal */
} Voice;

typedef void SampleHandler(void *context, const float *samples, size_t count);

typedef struct Synthesiser Synthesiser;

Synthesiser *synthesiser_new(Voice voice, SampleHandler *handler, void *context);

HalfCycleSink synthesiser_sink(Synthesiser *synthesiser);

/* Stays at a level, of which 1 is a half-cycle's. It is for a square wave. From then on what is
 * steady dies away, as in a speaker. */
void synthesiser_hold(Synthesiser *synthesiser, uint32_t microseconds, double level);

/* Hands over the last samples, then releases the synthesiser. */
void synthesiser_finish(Synthesiser *synthesiser);

/* How many samples half-cycles of this total length give. Sample n is at time n / rate. */
uint64_t synthesiser_sample_count(int rate, uint64_t microseconds);

#endif
