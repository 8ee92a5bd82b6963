/* Samples the ideal wave, then rounds off each corner so that nothing aliases.
 *
 * Where two half-cycles meet, a square wave jumps in value and a chain of half sines jumps in
 * slope. A table holds the difference between such a corner and the same corner through a low-pass
 * filter, for each fraction of a sample at which it can fall; adding that row band-limits the edge
 * and places it between samples. Time is an exact count of millionths of a sample, so it cannot
 * drift. */
#include "lib/cassette/writer/synthesiser.h"

#include <math.h>
#include <string.h>

enum {
    MILLION = 1000000,
    TAPS = 16,
    REACH = TAPS / 2, /* of a corner, in samples either way */
    PHASES = 256,
    BLOCK = 8192,
    LOWEST_HZ = 10, /* that passes where DC is blocked */
};

static const double CUTOFF = 0.38; /* of the sample rate; the filter has closed by 0.55 */

/* With only its fundamental left, a square wave peaks at 4/pi of its height. */
static const double SQUARE_OVERSHOOT = 1.3;

struct Synthesiser {
    Voice voice;
    SampleHandler *handler;
    void *context;

    uint64_t time;  /* millionths of a sample */
    uint64_t first; /* the number of the sample at pending[REACH] */
    float height;   /* of the next half-cycle, with its sign */
    float ending;   /* the value (square) or slope (sine) with which the last one ended */
    bool blocks_dc;
    double bias;

    float corners[PHASES + 1][TAPS];
    float pending[REACH + BLOCK + TAPS];
};

static double low_pass_response(double time)
{
    double angle = 2 * M_PI * CUTOFF * time, window = M_PI * time / REACH;
    return (0.42 + 0.5 * cos(window) + 0.08 * cos(2 * window)) * (angle ? sin(angle) / angle : 1);
}

/* Turns a curve into its running integral, from zero. */
static void integrate(double *curve, int count)
{
    double area = 0, previous = curve[0];
    curve[0] = 0;
    for (int i = 1; i < count; i++) {
        area += (previous + curve[i]) / 2 / PHASES;
        previous = curve[i];
        curve[i] = area;
    }
}

/* Row p is for a corner p / PHASES of a sample before the sample at tap REACH. */
static void tabulate_corners(Synthesiser *synthesiser)
{
    enum { POINTS = TAPS * PHASES + 1 };
    bool sine = synthesiser->voice.wave == WAVE_SINE;
    double smooth[POINTS];
    for (int i = 0; i < POINTS; i++)
        smooth[i] = low_pass_response((double)i / PHASES - REACH);
    integrate(smooth, POINTS);
    for (int i = 0; i < POINTS; i++)
        smooth[i] /= smooth[POINTS - 1];
    if (sine)
        integrate(smooth, POINTS);

    for (int phase = 0; phase <= PHASES; phase++) {
        for (int tap = 0; tap < TAPS; tap++) {
            double since_corner = tap - REACH + (double)phase / PHASES;
            double sharp = tap < REACH ? 0 : sine ? since_corner : 1;
            synthesiser->corners[phase][tap] = smooth[tap * PHASES + phase] - sharp;
        }
    }
}

Synthesiser *synthesiser_new(Voice voice, SampleHandler *handler, void *context)
{
    Synthesiser *synthesiser = alloc_zeroed(1, sizeof *synthesiser);
    synthesiser->voice = voice;
    synthesiser->handler = handler;
    synthesiser->context = context;
    synthesiser->height = voice.wave == WAVE_SINE ? voice.peak : voice.peak / SQUARE_OVERSHOOT;
    tabulate_corners(synthesiser);
    return synthesiser;
}

static uint64_t sample_at_or_after(uint64_t time)
{
    return (time + MILLION - 1) / MILLION;
}

/* Hands over the pending samples before index `end`, less any from before time began. */
static void hand_over(Synthesiser *synthesiser, size_t end)
{
    size_t start = synthesiser->first == 0 ? REACH : 0;
    for (size_t i = start; synthesiser->blocks_dc && i < end; i++) {
        synthesiser->pending[i] -= (float)synthesiser->bias;
        synthesiser->bias +=
            synthesiser->pending[i] * 2 * M_PI * LOWEST_HZ / synthesiser->voice.rate;
    }
    synthesiser->handler(synthesiser->context, synthesiser->pending + start, end - start);
}

/* The last REACH samples of a block stay behind, since a later corner can still change them. */
static void next_block(Synthesiser *synthesiser)
{
    float *pending = synthesiser->pending;
    hand_over(synthesiser, BLOCK);
    memcpy(pending, pending + BLOCK, (REACH + TAPS) * sizeof *pending);
    memset(pending + REACH + TAPS, 0, BLOCK * sizeof *pending);
    synthesiser->first += BLOCK;
}

static void add_row(float *restrict samples, const float *restrict row, float scale)
{
    for (int tap = 0; tap < TAPS; tap++)
        samples[tap] += scale * row[tap];
}

static void add_corner(Synthesiser *synthesiser, float jump)
{
    uint64_t sample = sample_at_or_after(synthesiser->time);
    uint64_t phase = ((sample * MILLION - synthesiser->time) * PHASES + MILLION / 2) / MILLION;
    add_row(synthesiser->pending + (sample - synthesiser->first), synthesiser->corners[phase],
            jump);
}

static void add_stretch(Synthesiser *synthesiser, uint32_t microseconds, float height)
{
    uint64_t start = synthesiser->time, length = (uint64_t)microseconds * synthesiser->voice.rate;
    bool sine = synthesiser->voice.wave == WAVE_SINE;
    float opening = sine ? height * M_PI * MILLION / length : height;
    add_corner(synthesiser, opening - synthesiser->ending);
    synthesiser->ending = sine ? -opening : opening;
    synthesiser->time += length;

    uint64_t sample = sample_at_or_after(start), end = sample_at_or_after(start + length);
    while (sample < end) {
        uint64_t block_end = synthesiser->first + BLOCK, stop = end < block_end ? end : block_end;
        float *out = synthesiser->pending + REACH + (sample - synthesiser->first);
        if (sine)
            for (; sample < stop; sample++)
                *out++ += height * sinf((float)M_PI * (sample * MILLION - start) / length);
        else
            for (; sample < stop; sample++)
                *out++ += height;
        if (sample == block_end)
            next_block(synthesiser);
    }
}

static void take_half_cycles(void *context, const int32_t *lengths, size_t count)
{
    Synthesiser *synthesiser = context;
    for (size_t i = 0; i < count; i++) {
        if (lengths[i] > 0) {
            add_stretch(synthesiser, lengths[i], synthesiser->height);
            synthesiser->height = -synthesiser->height;
        } else if (lengths[i] < 0) {
            add_stretch(synthesiser, -lengths[i], 0);
        }
    }
}

void synthesiser_hold(Synthesiser *synthesiser, uint32_t microseconds, double level)
{
    synthesiser->blocks_dc = true;
    add_stretch(synthesiser, microseconds, (float)(synthesiser->height * level));
}

HalfCycleSink synthesiser_sink(Synthesiser *synthesiser)
{
    return (HalfCycleSink){take_half_cycles, synthesiser};
}

void synthesiser_finish(Synthesiser *synthesiser)
{
    add_corner(synthesiser, -synthesiser->ending);
    hand_over(synthesiser, REACH + (sample_at_or_after(synthesiser->time) - synthesiser->first));
    free(synthesiser);
}

uint64_t synthesiser_sample_count(int rate, uint64_t microseconds)
{
    return sample_at_or_after(microseconds * rate);
}
