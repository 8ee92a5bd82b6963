/* Two least-squares steps. The first finds the recorder's impulse response from what was written
 * and what was heard; what it leaves unexplained is the noise. The second finds the Wiener filter
 * for that response and noise.
 *
 * The filter is designed for a smoothed form of the signal's spectrum. Designed for the true one,
 * it would pass only a leader's few lines, and blur the data that follows. */
#include "lib/cassette/receiver/signal/equaliser.h"

#include "lib/cassette/receiver/signal/dsp.h"

#include <stdlib.h>
#include <string.h>

/* Seconds on each side: of the recorder's response and its expected decay, of the filter, and of
 * the smoothing of the signal's spectrum. Tuned. */
static const double response_time = 1.2e-3;
static const double response_decay_time = 0.25e-3;
static const double filter_time = 1.5e-3;
static const double smoothing_time = 0.1e-3;

/* Share of earlier lessons that is kept at each new one. Tuned. */
static const double memory = 0.85;

/* Share of the signal's power: it limits the boost of weak bands to 20 dB. */
static const double noise_floor = 0.01;

/* The same at the filter's ends, since long tails would smear loud signal into the start of each
 * dropout. Tuned. */
static const double tail_penalty = 2;

/* Share of the written power that keeps the equations solvable. */
static const double least_loading = 1e-4;

/* Share of the filter's energy that its dropped taps may have: 37 dB down. */
static const double negligible_energy = 2e-4;

/* The untrained filter's band, well under each format's lowest tone, and above all
 * their highest. */
enum { LOWEST_KIM_HERTZ = 1300, LOWEST_HERTZ = 150, HIGHEST_HERTZ = 5000 };

/* Shares that are faded at each end: of a shortened filter, a lesson and its noise. */
static const double shortening_taper = 0.25;
static const double lesson_taper = 0.2;
static const double noise_taper = 0.1;

enum { MOST_LAGS = 2 * MOST_EQUALISER_REACH + 1, RESPONSE_TAPS = 2 * MOST_RESPONSE_REACH + 1 };

typedef struct {
    int reach;
    double taps[RESPONSE_TAPS]; /* heard[i] is the sum of taps[k] * written[i + k - reach] */
} Response;

void equaliser_init(Equaliser *equaliser, TapeFormat format, double rate, double speed)
{
    bool has_two_tones = format_kim_speed(format) > 0;
    double low = has_two_tones ? LOWEST_KIM_HERTZ * speed : LOWEST_HERTZ,
           high = fmin(HIGHEST_HERTZ * speed, rate / 2);
    *equaliser = (Equaliser){.tones = {.may_take_signal = !has_two_tones},
                             .reach = (int)(filter_time * rate)};
    dsp_add_low_pass(equaliser->taps, 2 * equaliser->reach + 1, high / rate, 1);
    dsp_add_low_pass(equaliser->taps, 2 * equaliser->reach + 1, low / rate, -1);
}

void equaliser_apply(const Equaliser *equaliser, const Sound *sound, int64_t position, int count,
                     float *out)
{
    int reach = equaliser->reach, filled = whole_cells(count);
    float *samples = alloc_resize(NULL, filled + 2 * reach, sizeof *samples);
    tones_remove(&equaliser->tones, sound, position - reach, filled + 2 * reach, samples);
    memset(out, 0, filled * sizeof *out);
    dsp_filter(out, samples, count, equaliser->taps, 2 * reach + 1);
    free(samples);
}

void equaliser_shorten(Equaliser *equaliser, double reach, double baseline)
{
    float faded[MOST_LAGS];
    int kept = (int)clamp(reach, 1, equaliser->reach);
    int spread = (int)clamp(baseline / 2, 0, MOST_EQUALISER_REACH - kept);
    memcpy(faded, equaliser->taps + equaliser->reach - kept, (2 * kept + 1) * sizeof *faded);
    dsp_taper(faded, 2 * kept + 1, shortening_taper);
    memset(equaliser->taps, 0, sizeof equaliser->taps);
    equaliser->reach = kept + spread;
    for (int k = 0; k <= 2 * kept; k++) {
        equaliser->taps[k + spread] += faded[k];
        for (int i = 0; spread > 0 && i <= 2 * spread; i++)
            equaliser->taps[k + i] -= faded[k] / (2 * spread + 1);
    }
}

/* Each sample is the wave's mean over the period around it. */
static void draw_wave(float *wave, int count, double origin, const double *edges,
                      const float *levels, int halves)
{
    for (int half = 0; half < halves; half++) {
        double from = clamp(edges[half] - origin + 0.5, 0, count);
        double to = clamp(edges[half + 1] - origin + 0.5, 0, count);
        for (int i = (int)from; i < to; i++)
            wave[i] += levels[half] * (clamp(to, i, i + 1) - clamp(from, i, i + 1));
    }
}

static void fade(double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] *= memory;
}

static void add_lesson(Lessons *lessons, const float *written, const float *heard, int count,
                       int reach)
{
    float *faded_written = alloc_copy(written, count * sizeof *written);
    float *faded_heard = alloc_copy(heard, count * sizeof *heard);
    dsp_taper(faded_written, count, lesson_taper);
    dsp_taper(faded_heard, count, lesson_taper);
    lessons->samples = lessons->samples * memory + count;
    fade(lessons->written, COUNT_OF(lessons->written));
    fade(lessons->heard_after, COUNT_OF(lessons->heard_after));
    fade(lessons->heard_before, COUNT_OF(lessons->heard_before));
    fade(lessons->noise, COUNT_OF(lessons->noise));
    dsp_correlate(lessons->written, 2 * reach + 1, faded_written, faded_written, count);
    dsp_correlate(lessons->heard_after, reach + 1, faded_written, faded_heard, count);
    dsp_correlate(lessons->heard_before, reach + 1, faded_heard, faded_written, count);
    free(faded_written);
    free(faded_heard);
}

static bool find_response(const Lessons *lessons, double rate, Response *response)
{
    int reach = response->reach;
    double loading[RESPONSE_TAPS], decay = response_decay_time * rate;
    for (int k = -reach; k <= reach; k++) {
        response->taps[k + reach] = k < 0 ? lessons->heard_after[-k] : lessons->heard_before[k];
        /* Distant taps are expected to be small, until enough samples say otherwise. */
        loading[k + reach] =
            lessons->written[0] * (least_loading + decay * exp(abs(k) / decay) / lessons->samples);
    }
    return dsp_solve(lessons->written, loading, response->taps, 2 * reach + 1);
}

/* Learns the noise, unless it finds a new tone in it: then it returns false. */
static bool study_noise(Equaliser *equaliser, const Response *response, const float *written,
                        const float *heard, int count, double rate, bool may_find_tone)
{
    int length = count - 2 * response->reach;
    float *explained = alloc_zeroed(whole_cells(length), sizeof *explained), taps[RESPONSE_TAPS];
    float *noise = alloc_zeroed(length, sizeof *noise);
    for (int k = 0; k <= 2 * response->reach; k++)
        taps[k] = response->taps[k];
    dsp_filter(explained, written, length, taps, 2 * response->reach + 1);
    for (int i = 0; i < length; i++)
        noise[i] = heard[i + response->reach] - explained[i];
    bool has_tone =
        may_find_tone && tones_discover(&equaliser->tones, explained, noise, length, rate);
    dsp_taper(noise, length, noise_taper);
    dsp_correlate(equaliser->lessons.noise, 2 * (int)(filter_time * rate) + 1, noise, noise,
                  length);
    free(explained);
    free(noise);
    return !has_tone;
}

static double smoothed_written(const Lessons *lessons, double rate, int lag)
{
    double spread = lag / (smoothing_time * rate);
    return lessons->written[abs(lag)] * exp(-spread * spread / 2);
}

/* Taps too small to matter are left off, which on a good tape is most of them. */
static void set_taps(Equaliser *equaliser, const double *middle, int reach)
{
    double energy = 0, dropped = 0;
    for (int k = -reach; k <= reach; k++)
        energy += middle[k] * middle[k];
    if (!(energy > 0))
        return;
    for (; reach > 1; reach--) {
        dropped += middle[reach] * middle[reach] + middle[-reach] * middle[-reach];
        if (dropped > negligible_energy * energy)
            break;
    }
    equaliser->reach = reach;
    for (int k = -reach; k <= reach; k++)
        equaliser->taps[k + reach] = middle[k] / sqrt(energy);
}

static void design(Equaliser *equaliser, const Response *response, double rate)
{
    enum { MIDDLE = 3 * MOST_EQUALISER_REACH };
    double crossed[2 * MIDDLE] = {0}, *cross = crossed + MIDDLE;
    double heard[MOST_LAGS] = {0}, loading[MOST_LAGS];
    int spread = (int)(5 * smoothing_time * rate), reach = (int)(filter_time * rate);
    const double *taps = response->taps + response->reach;
    for (int lag = -spread; lag <= spread; lag++) {
        /* Doubled, to lean towards an open eye rather than the least noise. */
        double written = 2 * smoothed_written(&equaliser->lessons, rate, lag);
        for (int k = -response->reach; k <= response->reach; k++)
            cross[lag - k] += written * taps[k];
    }
    for (int lag = 0; lag <= 2 * reach; lag++)
        for (int k = -response->reach; k <= response->reach; k++)
            heard[lag] += cross[lag - k] * taps[k];
    for (int k = -reach; k <= reach; k++)
        loading[k + reach] = heard[0] * (noise_floor + tail_penalty * k * k / (reach * reach));
    for (int lag = 0; lag <= 2 * reach; lag++)
        heard[lag] += equaliser->lessons.noise[lag];
    if (!dsp_solve(heard, loading, cross - reach, 2 * reach + 1))
        return;
    set_taps(equaliser, cross, reach);
}

void equaliser_learn(Equaliser *equaliser, const Sound *sound, const double *edges,
                     const float *levels, int halves)
{
    int64_t origin = (int64_t)edges[0] + 1;
    int count = (int)(edges[halves] - origin);
    Response response = {.reach = (int)(response_time * sound->rate)};
    if (count < 8 * response.reach)
        return;
    float *written = alloc_zeroed(count + CELL, sizeof *written);
    float *heard = alloc_zeroed(count, sizeof *heard);
    draw_wave(written, count, origin, edges, levels, halves);
    for (int attempt = 0; attempt <= MOST_TONES; attempt++) {
        tones_remove(&equaliser->tones, sound, origin, count, heard);
        add_lesson(&equaliser->lessons, written, heard, count, response.reach);
        if (!find_response(&equaliser->lessons, sound->rate, &response))
            break;
        if (study_noise(equaliser, &response, written, heard, count, sound->rate,
                        attempt < MOST_TONES)) {
            design(equaliser, &response, sound->rate);
            break;
        }
        /* All that was learnt had that tone in it. */
        equaliser->lessons = (Lessons){0};
    }
    free(written);
    free(heard);
}
