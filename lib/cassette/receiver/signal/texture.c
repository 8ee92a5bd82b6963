/* Every computer of the period wrote a wave of one height, so the power of its tape hardly varies.
 * That of noise varies by an amount that its spectrum foretells, and that of speech and music by
 * as much or more. A tone is steady too, but keeps its pitch and repeats itself. */
#include "lib/cassette/receiver/signal/texture.h"

#include "lib/cassette/receiver/signal/dsp.h"

enum { LOWEST_HERTZ = 400, HIGHEST_HERTZ = 6000 };

/* Seconds over which the power is taken: a cycle or more of any format's lowest tone. */
static const double part_time = 3e-3;

/* Share of the variance that noise would have, under which the power is steady. Tuned. */
static const double steady_share = 0.3;

/* Share by which the pitch of a tone may vary from part to part, and its correlation with itself a
 * cycle or more later. Tuned. */
static const double tone_variation = 0.06;
static const double tone_repetition = 0.9;

/* Hertz: above the width of any format's spectrum, and under that of hiss. */
static const double murky_bandwidth = 3300;

enum { MOST_SAMPLES = HIGHEST_WORKING_RATE / 20 + CELL, MOST_LAGS = HIGHEST_WORKING_RATE / 300 };

void band_init(TapeBand *band, double rate)
{
    *band = (TapeBand){0};
    dsp_add_low_pass(band->taps, BAND_TAPS, HIGHEST_HERTZ / rate, 1);
    dsp_add_low_pass(band->taps, BAND_TAPS, LOWEST_HERTZ / rate, -1);
}

/* `out` must hold zeros. */
static float filter(const TapeBand *band, const Sound *sound, int64_t position, int count,
                    float *out)
{
    dsp_filter(out, sound_at(sound, position, whole_cells(count) + BAND_TAPS), count, band->taps,
               BAND_TAPS);
    return dsp_dot(out, out, count) / count;
}

float band_power(const TapeBand *band, const Sound *sound, int64_t position)
{
    enum { SAMPLED = 8 * CELL };
    float filtered[SAMPLED] = {0};
    return filter(band, sound, position, SAMPLED, filtered);
}

typedef struct {
    double count, sum, squares;
} Spread;

static void spread_add(Spread *spread, double value)
{
    *spread = (Spread){spread->count + 1, spread->sum + value, spread->squares + value * value};
}

/* As a share of the mean's square. */
static double variance_of(Spread spread)
{
    return spread.count * spread.squares / (spread.sum * spread.sum) - 1;
}

/* That the power of a part would have in noise with this autocorrelation. */
static double variance_of_noise(const float *products, int part)
{
    double variance = 2.0 / part;
    for (int lag = 1; lag < part; lag++) {
        double correlation = products[lag] / products[0];
        variance += 4 * correlation * correlation * (part - lag) / (part * part);
    }
    return variance;
}

static bool repeats(const float *products, int lags)
{
    bool has_turned = false;
    for (int lag = 1; lag < lags; lag++) {
        has_turned |= products[lag] < 0;
        if (has_turned && products[lag] > tone_repetition * products[0])
            return true;
    }
    return false;
}

Texture texture_at(const TapeBand *band, const Sound *sound, int64_t position, float *power)
{
    float filtered[MOST_SAMPLES] = {0};
    int count = (int)(TEXTURE_TIME * sound->rate), part = (int)(part_time * sound->rate);
    *power = filter(band, sound, position, count, filtered);
    Spread powers = {0}, pitches = {0};
    for (const float *from = filtered; from + part + 2 <= filtered + count; from += part) {
        double energy = dsp_dot(from + 1, from + 1, part);
        if (!(energy > 0))
            return TEXTURE_OTHER;
        /* For a sine, each sample's neighbours add up to twice it times this, at any phase. */
        double cosine =
            (dsp_dot(from + 1, from, part) + dsp_dot(from + 1, from + 2, part)) / (2 * energy);
        spread_add(&powers, energy);
        spread_add(&pitches, acos(clamp(cosine, -1, 1)));
    }
    float products[MOST_LAGS + CELL] = {0};
    dsp_filter(products, filtered, part, filtered, count - whole_cells(part));
    double variance = variance_of_noise(products, part);
    if (!(variance_of(powers) < steady_share * variance))
        return variance * part_time * murky_bandwidth > 1 ? TEXTURE_MURKY : TEXTURE_OTHER;
    bool keeps_pitch = variance_of(pitches) < tone_variation * tone_variation;
    return keeps_pitch && repeats(products, part) ? TEXTURE_TONE : TEXTURE_DATA;
}
