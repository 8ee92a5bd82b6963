/* The faults come in the order of a real deck: transport, recording, tape, playback, and then
 * what leaks in afterwards. */
#include "tests/lib/cassette/receiver/cassette.h"

#include <math.h>
#include <string.h>

static const double blank_time = CASSETTE_BLANK_TIME, output_level = 0.2, deck_bandwidth = 9000;

typedef enum { LOW_PASS, HIGH_PASS, BAND_PASS } Pass;

/* A state-variable filter of the second order. */
typedef struct {
    double warped, damping, band, low;
} Filter;

static Filter filter_at(double frequency, double damping)
{
    return (Filter){.warped = tan(M_PI * frequency / CASSETTE_RATE), .damping = damping};
}

static double filter_step(Filter *filter, Pass pass, double in)
{
    double g = filter->warped;
    double high =
        (in - (filter->damping + g) * filter->band - filter->low) / (1 + g * (g + filter->damping));
    double band = g * high + filter->band, low = g * band + filter->low;
    filter->band = band + g * high;
    filter->low = low + g * band + 1e-20; /* keeps silence clear of subnormal numbers */
    return pass == LOW_PASS ? low : pass == HIGH_PASS ? high : band;
}

static void filter_all(Samples *samples, Pass pass, double frequency)
{
    Filter filter = filter_at(frequency, M_SQRT2);
    for (size_t i = 0; frequency > 0 && i < samples->count; i++)
        samples->items[i] = filter_step(&filter, pass, samples->items[i]);
}

static void shift_phase(Samples *samples, double frequency)
{
    double smoothing = 1 - exp(-2 * M_PI * frequency / CASSETTE_RATE), low = 0;
    for (size_t i = 0; frequency > 0 && i < samples->count; i++) {
        double before = low;
        low += smoothing * (samples->items[i] - low) + 1e-20;
        samples->items[i] -= low + before;
    }
}

static double gaussian(Random *random)
{
    return sqrtf(-2 * logf(random_between(random, 1e-30, 1))) *
           cosf(random_between(random, 0, 2 * M_PI));
}

static double wave(double frequency, size_t sample, double phase)
{
    double cycles = frequency * sample / CASSETTE_RATE + phase;
    return sinf(2 * M_PI * (cycles - floor(cycles)));
}

static Samples run_transport(const HalfCycles *halves, const Wear *wear, Random *random)
{
    Samples samples = {0};
    double phase = random_between(random, 0, 1), left = blank_time, level = 0, polarity = 1;
    double speed = 0;
    for (size_t next = 0; next <= halves->count;) {
        /* It changes too slowly to be worth working out for every sample. */
        if (samples.count % 32 == 0)
            speed = 1 + wear->speed_error +
                    wear->wow * wave(wear->wow_frequency, samples.count, phase) +
                    wear->flutter * wave(23, samples.count, phase);
        double period = speed / CASSETTE_RATE, needed = period, area = 0;
        for (; needed > left && next <= halves->count; next++) {
            area += level * left;
            needed -= left;
            int32_t length = next < halves->count ? halves->items[next] : -1e6 * blank_time;
            left = fabs(length * 1e-6);
            level = length < 0 ? 0 : (polarity = -polarity);
        }
        left -= needed;
        LIST_ADD(samples, (area + level * needed) / period);
    }
    for (int i = 0; i < blank_time * CASSETTE_RATE; i++)
        LIST_ADD(samples, 0);
    return samples;
}

static size_t exposed_place(const Samples *samples, double exposed, size_t length, Random *random)
{
    double end = samples->count - blank_time * CASSETTE_RATE;
    double start = fmax(end - exposed * CASSETTE_RATE, 0);
    return (size_t)random_between(random, start, fmax(start, end - length));
}

static void drop_out(Samples *samples, const Wear *wear, double exposed, Random *random)
{
    size_t length = wear->dropout_time * CASSETTE_RATE, ramp = CASSETTE_RATE / 1500;
    for (int n = 0; n < wear->dropouts; n++) {
        size_t start = exposed_place(samples, exposed, length, random);
        for (size_t i = 0; i < length && start + i < samples->count; i++)
            samples->items[start + i] *=
                1 - wear->dropout_depth * fmin(fmin(i + 1, length - i) / ramp, 1);
    }
}

static void add_bursts(Samples *samples, const Wear *wear, double exposed, Random *random)
{
    size_t length = wear->burst_time * CASSETTE_RATE;
    for (int n = 0; n < wear->bursts; n++) {
        size_t start = exposed_place(samples, exposed, length, random);
        double frequency = random_between(random, 500, 4000), damping = 0.5;
        double gain = wear->burst * sqrt(damping * CASSETTE_RATE / (M_PI * frequency));
        Filter filter = filter_at(frequency, damping);
        for (size_t i = 0; i < length && start + i < samples->count; i++)
            samples->items[start + i] += gain * filter_step(&filter, BAND_PASS, gaussian(random));
    }
}

static void add_background(Samples *samples, const Wear *wear, Random *random)
{
    Filter rumble = filter_at(200, M_SQRT2);
    double click = 0;
    for (size_t i = 0; i < samples->count; i++) {
        double added = wear->noise > 0 ? wear->noise * gaussian(random) : 0;
        if (wear->hum > 0)
            added += wear->hum * (wave(60, i, 0) + wave(120, i, 0.3) / 3 + wave(180, i, 0.1) / 4);
        if (wear->whistle > 0)
            added += wear->whistle * wave(wear->whistle_frequency, i, 0);
        if (wear->rumble > 0)
            added += 10 * wear->rumble * filter_step(&rumble, LOW_PASS, gaussian(random));
        if (wear->click > 0 && random_between(random, 0, CASSETTE_RATE) < wear->clicks_per_second)
            click = wear->click * random_between(random, -1, 1);
        samples->items[i] += added + click;
        click = fabs(click) > 1e-6 ? 0.85 * click : 0;
    }
}

/* Chords of harmonic notes, changing several times a second. */
static void add_music(Samples *samples, double amplitude, Random *random)
{
    enum { VOICES = 3, OVERTONES = 6 };
    for (int voice = 0; voice < VOICES; voice++)
        for (size_t start = 0, length = 0; start < samples->count; start += length) {
            length = random_between(random, 0.1, 0.7) * CASSETTE_RATE;
            double pitch = 110 * pow(2, random_below(random, 44) / 12.0);
            /* Each overtone is a resonator, set going at the start of the note. */
            double factors[OVERTONES], now[OVERTONES] = {0}, before[OVERTONES];
            for (int k = 0; k < OVERTONES; k++) {
                double angle = 2 * M_PI * pitch * (k + 1) / CASSETTE_RATE;
                factors[k] = 2 * cos(angle);
                before[k] = -sin(angle) / (k + 1);
            }
            for (size_t i = 0; i < length && start + i < samples->count; i++) {
                double sum = 0;
                for (int k = 0; k < OVERTONES; k++) {
                    double next = factors[k] * now[k] - before[k];
                    sum += before[k] = now[k];
                    now[k] = next;
                }
                samples->items[start + i] += amplitude * (1 - 0.8 * i / length) * sum;
            }
        }
}

void cassette_erase(Samples *samples, double start, double seconds)
{
    double end = fmin((start + seconds) * CASSETTE_RATE, samples->count);
    for (size_t i = (size_t)fmax(start * CASSETTE_RATE, 0); i < end; i++)
        samples->items[i] = 0;
}

void cassette_slip(Samples *samples, double time, double seconds)
{
    size_t to = (size_t)(time * CASSETTE_RATE), length = (size_t)(fabs(seconds) * CASSETTE_RATE);
    size_t from = seconds > 0 ? to + length : to - length, rest = samples->count - from;
    while (samples->count < to + rest)
        LIST_ADD(*samples, 0);
    memmove(samples->items + to, samples->items + from, rest * sizeof *samples->items);
    samples->count = to + rest;
}

void cassette_mix(Samples *samples, const Samples *other, double time, double decibels)
{
    size_t start = (size_t)(time * CASSETTE_RATE);
    float gain = pow(10, -decibels / 20);
    while (samples->count < start + other->count)
        LIST_ADD(*samples, 0);
    for (size_t i = 0; i < other->count; i++)
        samples->items[start + i] += gain * other->items[i];
}

double cassette_noise(double decibels)
{
    static const double signal_power = 0.9; /* of a square wave, after the deck's bandwidth */
    return sqrt(signal_power * pow(10, -decibels / 10));
}

Samples cassette_play(const HalfCycles *halves, const Wear *wear, double exposed, Random *random)
{
    Samples samples = run_transport(halves, wear, random);
    filter_all(&samples, LOW_PASS, deck_bandwidth);
    filter_all(&samples, LOW_PASS, wear->low_pass);
    for (size_t i = 0; wear->overdrive > 0 && i < samples.count; i++)
        samples.items[i] = tanh(wear->overdrive * (samples.items[i] + wear->bias));
    for (size_t i = samples.count, delay = wear->echo_delay * CASSETTE_RATE;
         wear->echo != 0 && i-- > delay;)
        samples.items[i] += wear->echo * samples.items[i - delay];
    for (size_t i = 0; wear->tremolo > 0 && i < samples.count; i++)
        samples.items[i] *= 1 + wear->tremolo * wave(7, i, 0);
    drop_out(&samples, wear, exposed, random);
    filter_all(&samples, HIGH_PASS, wear->high_pass);
    shift_phase(&samples, wear->phase_shift);
    add_bursts(&samples, wear, exposed, random);
    add_background(&samples, wear, random);
    if (wear->music > 0)
        add_music(&samples, wear->music, random);
    for (size_t i = 0; i < samples.count; i++)
        samples.items[i] *= output_level;
    return samples;
}
