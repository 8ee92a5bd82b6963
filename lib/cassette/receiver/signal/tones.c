/* A filter short enough to follow dropouts has a notch hundreds of hertz wide, which takes much of
 * a SYM's signal with it. Subtracting a measured tone takes only about twenty.
 *
 * Tones are sought in what is left when the signal is accounted for, since a leader and the KIM's
 * format are themselves made of steady tones. */
#include "lib/cassette/receiver/signal/tones.h"

#include "lib/cassette/receiver/signal/dsp.h"

#include <string.h>

/* Shares of power: of the signal's, at which a tone is loud; and of the signal's and the noise's,
 * under which it is not worth removing. Tuned. */
static const double loud_share_of_signal = 0.08;
static const double least_share_of_signal = 0.001;
static const double least_share_of_noise = 0.08;

/* Hertz: from under mains hum to above the equaliser's band. */
static const double lowest_tone = 30;
static const double highest_tone = 6000;

/* Share of a tone's power that a coarse search still finds: a Hann window loses 1.4 dB between
 * bins. */
static const double coarse_loss = 0.7;

/* Bins: how far the fine search looks each way, its steps in one, and how far a steady tone may
 * move. */
static const double fine_reach = 0.7;
enum { FINE_STEPS = 48 };
static const double steady_drift = 0.15;

/* Power of a tone over the signal's own at its frequency, and over the noise for it to be believed
 * at once. Tuned. */
static const double over_own_line = 1.5;
static const double over_noise = 0.5;

enum { PIECE = 384, WINDOW = 2 * TONE_REACH };

typedef struct {
    float cosines[WINDOW], sines[WINDOW];
} Sinusoid;

static void remove_from_piece(const Sinusoid *wave, const float *around, int count, float *out)
{
    float faded[WINDOW];
    for (int i = 0; i < WINDOW; i++) {
        float offset = (float)(i - TONE_REACH) / TONE_REACH, parabola = 1 - offset * offset;
        faded[i] = around[i] * parabola * parabola;
    }
    static const float scale = 2 / (8.0F / 15 * WINDOW);
    float in_phase = scale * dsp_dot(faded, wave->cosines, WINDOW);
    float quadrature = scale * dsp_dot(faded, wave->sines, WINDOW);
    for (int i = 0, at = TONE_REACH - count / 2; i < count; i++, at++)
        out[i] -= in_phase * wave->cosines[at] + quadrature * wave->sines[at];
}

void tones_remove(const Tones *tones, const Sound *sound, int64_t position, int count, float *out)
{
    memcpy(out, sound_at(sound, position, count), count * sizeof *out);
    for (int tone = 0; tone < tones->count; tone++) {
        Sinusoid wave;
        dsp_sinusoid(wave.cosines, wave.sines, WINDOW, 2 * M_PI * tones->frequencies[tone]);
        for (int at = 0; at < count; at += PIECE) {
            int length = count - at < PIECE ? count - at : PIECE;
            const float *around = sound_at(sound, position + at + length / 2 - TONE_REACH, WINDOW);
            remove_from_piece(&wave, around, length, out + at);
        }
    }
}

/* The powers of CELL evenly spaced tones in Hann-windowed samples, by Goertzel's recurrence. */
WIDE_VECTORS static void measure_cell(const float *faded, int count, double first, double spacing,
                                      double *powers)
{
    double factors[CELL], last[CELL] = {0}, before[CELL] = {0};
    for (int k = 0; k < CELL; k++)
        factors[k] = 2 * cos(2 * M_PI * (first + k * spacing));
    for (int i = 0; i < count; i++)
        for (int k = 0; k < CELL; k++) {
            double next = faded[i] + factors[k] * last[k] - before[k];
            before[k] = last[k];
            last[k] = next;
        }
    for (int k = 0; k < CELL; k++)
        powers[k] = (last[k] * last[k] + before[k] * before[k] - factors[k] * last[k] * before[k]) *
                    8 / ((double)count * count);
}

/* Returns the power of the strongest tone in a band, and gives its frequency. */
static double find_strongest(const float *samples, int count, double low, double high,
                             double spacing, double *frequency)
{
    float *faded = alloc_copy(samples, count * sizeof *faded);
    dsp_taper(faded, count, 0.5);
    double strongest = 0, powers[CELL];
    *frequency = low;
    for (int first = 0; low + first * spacing < high; first += CELL) {
        measure_cell(faded, count, low + first * spacing, spacing, powers);
        for (int k = 0; k < CELL; k++)
            if (powers[k] > strongest) {
                strongest = powers[k];
                *frequency = low + (first + k) * spacing;
            }
    }
    free(faded);
    return strongest;
}

/* A tone is still correlated with itself long after noise has ceased to be. */
static bool may_hold_tone(const float *samples, int count, double least_power)
{
    enum { LAGS = 24 };
    int span = count / 2;
    double squares = 0;
    for (int i = 0; i < LAGS; i++) {
        /* Unevenly spaced, so that no tone is at the same phase in all of them. */
        int lag = span / 5 + span * 4 / 5 * i * (i + LAGS) / (2 * LAGS * LAGS);
        double product = dsp_dot(samples, samples + lag, span);
        squares += product * product / ((double)span * span);
    }
    return sqrt(2 * squares / LAGS) > coarse_loss * least_power;
}

bool tones_discover(Tones *tones, const float *explained, const float *unexplained, int count,
                    double rate)
{
    double signal_power = dsp_dot(explained, explained, count) / count;
    double noise_power = dsp_dot(unexplained, unexplained, count) / count;
    double least = fmax(least_share_of_signal * signal_power, least_share_of_noise * noise_power);
    if (!may_hold_tone(unexplained, count, least))
        return false;
    double bin = 1.0 / count, frequency = 0, ignored = 0;
    if (find_strongest(unexplained, count, lowest_tone / rate, highest_tone / rate, bin,
                       &frequency) < coarse_loss * least)
        return false;
    double power = find_strongest(unexplained, count, frequency - fine_reach * bin,
                                  frequency + fine_reach * bin, bin / FINE_STEPS, &frequency);
    double own_power =
        find_strongest(explained, count, frequency - bin, frequency, bin / 8, &ignored);
    /* On top of one of the signal's own lines, only a loud tone is worth the loss of that line. */
    bool is_loud = power > loud_share_of_signal * signal_power;
    if (power < least ||
        (power < over_own_line * own_power && !(is_loud && tones->may_take_signal)))
        return false;
    /* Rumble has peaks too, but not twice in the same place. */
    bool is_steady = fabs(frequency - tones->suspect) < steady_drift * bin;
    tones->suspect = frequency;
    if (!is_steady && !(is_loud && power > over_noise * noise_power))
        return false;
    /* What is left of a known tone means that its frequency was not quite right. */
    int slot = 0;
    while (slot < tones->count && fabs(tones->frequencies[slot] - frequency) > 1.0 / TONE_REACH)
        slot++;
    if (slot == MOST_TONES)
        return false;
    tones->count += slot == tones->count;
    tones->frequencies[slot] = frequency;
    return true;
}
