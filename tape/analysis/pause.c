/* Buzz is the overtones of the mains, which lie among the tapes' own tones. It is often a row of
 * spikes that most slices miss, so it is found as the part of a pause that repeats after one cycle
 * of the mains. A whistle repeats then too, but also much sooner. */
#include "tape/analysis/pause.h"

#include <math.h>
#include <string.h>

enum { PAUSE_LEVELS = 240, SHORTEST_PAUSE = 40 /* slices */ };
static const double PAUSE_STEP = 0.5; /* decibels */

/* Faster sound is thinned to this, and an excerpt is this many to the second. */
enum { HIGHEST_RATE = 48000, EXCERPTS_A_SECOND = 8 };
enum { LONGEST_EXCERPT = HIGHEST_RATE / EXCERPTS_A_SECOND };

/* Hertz. Buzz that is on the tape changes with its speed. */
static const double LOWEST_MAINS = 46, HIGHEST_MAINS = 65, LOWEST_WHISTLE = 400;

/* Shares of an excerpt's power. */
static const double LEAST_REPEATED = 0.3, WHISTLE_SHARE = 0.8;

/* Shares of the power before a record's end: -4, -20 and -24 dB. */
static const double STILL_LOUD = 0.4, DECAYED = 0.01, STOPPED = 0.004;
enum { LEVEL_SLICES = 24 };

typedef struct {
    float samples[LONGEST_EXCERPT];
    double energy;
} PauseExcerpt;

struct Pause {
    int stride, rate; /* of the excerpts, in samples taken for each kept, and kept in a second */
    size_t size;

    uint32_t counts[PAUSE_LEVELS]; /* how often each level was heard */
    size_t total;

    PauseExcerpt latest, quietest; /* speech and clicks are louder than buzz alone */
    size_t taken;
};

Pause *pause_new(int rate)
{
    Pause *pause = alloc_zeroed(1, sizeof *pause);
    pause->stride = (rate + HIGHEST_RATE - 1) / HIGHEST_RATE;
    pause->rate = rate / pause->stride;
    pause->size = pause->rate / EXCERPTS_A_SECOND;
    return pause;
}

void pause_take_sample(Pause *pause, double sample)
{
    PauseExcerpt *latest = &pause->latest;
    if (++pause->taken % pause->stride)
        return;
    size_t place = (pause->taken / pause->stride - 1) % pause->size;
    latest->samples[place] = (float)sample;
    latest->energy += sample * sample;
    if (place + 1 < pause->size)
        return;
    if (pause->quietest.energy == 0 ||
        (latest->energy > 0 && latest->energy < pause->quietest.energy))
        pause->quietest = *latest;
    latest->energy = 0;
}

void pause_take_slice(Pause *pause, const Slice *slice)
{
    double steps_down = -decibels(slice->power) / PAUSE_STEP;
    pause->counts[lround(fmax(0, fmin(steps_down, PAUSE_LEVELS - 1)))]++;
    pause->total++;
}

/* The lower quartile, which clicks and speech leave alone. */
static double noise_level(const Pause *pause)
{
    if (pause->total < SHORTEST_PAUSE)
        return NAN;
    int step = PAUSE_LEVELS;
    for (size_t quieter = 0; quieter < pause->total / 4;)
        quieter += pause->counts[--step];
    return -step * PAUSE_STEP;
}

static double power_repeated(const Pause *pause, size_t lag)
{
    const float *samples = pause->quietest.samples;
    double sum = 0;
    for (size_t i = lag; i < pause->size; i++)
        sum += (double)samples[i] * samples[i - lag];
    return sum / (double)(pause->size - lag);
}

static double most_repeated(const Pause *pause, size_t first_lag, double lowest_hertz)
{
    double most = 0;
    for (size_t lag = first_lag; lag <= (size_t)(pause->rate / lowest_hertz); lag++)
        most = fmax(most, power_repeated(pause, lag));
    return most;
}

static Background listen(const Pause *pause)
{
    Background heard = {noise_level(pause), NAN, NAN};
    double power = pause->quietest.energy / (double)pause->size;
    if (pause->taken < pause->size * pause->stride)
        return heard;
    heard.buzz = heard.whistle = -INFINITY;
    double repeated = most_repeated(pause, (size_t)(pause->rate / HIGHEST_MAINS), LOWEST_MAINS);
    if (repeated <= LEAST_REPEATED * power)
        return heard;
    /* Any sound is like itself a moment later, so a whistle is sought after its first trough. */
    size_t trough = 1;
    while (trough < pause->size / 2 && power_repeated(pause, trough) > 0)
        trough++;
    if (most_repeated(pause, trough, LOWEST_WHISTLE) > WHISTLE_SHARE * repeated)
        heard.whistle = decibels(repeated);
    else
        heard.buzz = decibels(repeated);
    return heard;
}

Background pause_finish(Pause *pause)
{
    Background heard = listen(pause);
    memset(pause->counts, 0, sizeof pause->counts);
    pause->total = pause->taken = 0;
    pause->latest.energy = pause->quietest.energy = 0;
    return heard;
}

void ending_take(Ending *ending, const Slice *slice)
{
    ending->slice_length = slice->length;
    if (slice->time >= ending->time - ENDING_SLICES_BEFORE * slice->length &&
        ending->count < ENDING_SLICES)
        ending->powers[ending->count++] = slice->power;
}

static double mean_power(const double *powers)
{
    double sum = 0;
    for (size_t i = 0; i < LEVEL_SLICES; i++)
        sum += powers[i];
    return sum / LEVEL_SLICES;
}

/* An echo is uneven, so it has died only when two slices in a row are faint. */
double ending_decay(const Ending *ending)
{
    const double *powers = ending->powers;
    if (ending->count < ENDING_SLICES_BEFORE + LEVEL_SLICES)
        return NAN;
    double level = mean_power(powers);
    size_t last_loud = 0;
    for (size_t i = 0; i + LEVEL_SLICES <= ending->count; i++) {
        if (powers[i] > STILL_LOUD * level)
            last_loud = i;
        if (powers[i] >= DECAYED * level || powers[i + 1] >= DECAYED * level)
            continue;
        for (size_t later = i; later + LEVEL_SLICES <= ending->count; later++)
            if (mean_power(powers + later) < STOPPED * level)
                return (double)(i - last_loud) * ending->slice_length;
        break;
    }
    return NAN;
}
