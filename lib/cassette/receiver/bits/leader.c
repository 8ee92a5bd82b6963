/* A leader repeats, and no filter changes that, so autocorrelation finds its period. The sound may
 * be whitened first, which keeps hum and whistles from repeating more loudly.
 *
 * Each format's SYN is then stretched to that period and compared harmonic by harmonic. For the
 * right one, heard over written is the recorder's response, which is smooth in frequency. For any
 * other, and for a voice or a note, its phase jumps about. */
#include "lib/cassette/receiver/bits/leader.h"

#include "lib/cassette/receiver/signal/dsp.h"

#include <complex.h>
#include <string.h>

/* Seconds: the stretch compared with itself, and the periods sought, from the fastest SYM's SYN to
 * a slow one at KIM 3x. */
static const double window_time = 0.04;
static const double shortest_period = 1.6e-3;
static const double longest_period = 0.028;

/* Seconds: the equaliser is this long, and could make any shorter period into a SYN. So a SYM
 * leader that fast must spell one with no help. */
static const double shortest_lesson = 3.2e-3;

/* Hertz: above every format's tones; and the width over which a recorder's response is smooth.
 * Tuned. */
static const double top_frequency = 4800;
static const double smooth_bandwidth = 550;

/* Correlations, from 0 to 1: of a leader with itself, of one with no noise to speak of, and the
 * share of its power that a format must explain. Tuned. */
static const double least_repetition = 0.22;
static const double near_perfect_repetition = 0.6;
static const double least_smoothness = 0.55;

/* Speeds accepted, against nominal. A policy. */
static const double slowest = 0.68;
static const double fastest = 1.4;

/* Share of the window that is faded at each end. */
static const double whitening_taper = 0.1;

/* Adds noise 25 dB down, which limits how far whitening lifts a weak band. */
static const double whitening_floor = 1.003;

/* Share of a period's correlation that a tone has at a part of it too. Tuned. */
static const float tone_share = 0.85F;

/* Shares: of the best period's merit at which another is tried, and of least_smoothness at which a
 * SYM's inner edge is sought more finely. Tuned. */
static const double rival_merit = 0.6;
static const double near_miss = 0.8;

/* Cycles for each sample: just under half. */
static const double highest_harmonic = 0.45;

/* Periods whose harmonics are measured, to save time. */
enum { MOST_REPEATS = 12 };

/* A guard against dividing by 0. */
static const double least_power = 1e-9;

enum {
    WHITENING_ORDER = 16,
    SMOOTHING_TAPS = 9,
    MOST_SAMPLES = 2 * HIGHEST_WORKING_RATE / 11,
    LEAST_HARMONICS = 18,
    MOST_HARMONICS = 140,
    PERIODS_TRIED = 3,
    MOST_PARTS = 13,
};

typedef struct {
    double length; /* in samples */
    bool inverts;  /* each repeat is the last one upside down */
    double repetition, merit;
    bool is_multiple; /* of a shorter one */
} Period;

typedef struct {
    Period period;
    int repeats, count;
    float complex amplitudes[MOST_HARMONICS];
} Harmonics;

typedef struct {
    LineCode code;
    Period period;
    int repeats;
    double delay; /* of the first SYN, as a share of the period */
    double smoothness;
} Match;

static bool fit_whitener(const float *samples, int count, float *taps)
{
    float faded[MOST_SAMPLES];
    double correlation[WHITENING_ORDER + 1] = {0}, predictor[WHITENING_ORDER];
    memcpy(faded, samples, count * sizeof *faded);
    dsp_taper(faded, count, whitening_taper);
    dsp_correlate(correlation, WHITENING_ORDER + 1, faded, faded, count);
    correlation[0] *= whitening_floor;
    memcpy(predictor, correlation + 1, sizeof predictor);
    if (!dsp_solve(correlation, NULL, predictor, WHITENING_ORDER))
        return false;
    for (int k = 0; k < WHITENING_ORDER; k++)
        taps[WHITENING_ORDER - 1 - k] = -predictor[k];
    taps[WHITENING_ORDER] = 1;
    return true;
}

static bool look_through(Lens lens, const Sound *sound, int64_t position, int count, float *out)
{
    int padded = whole_cells(count + SMOOTHING_TAPS + CELL);
    const float *samples =
        sound_at(sound, position - WHITENING_ORDER - SMOOTHING_TAPS / 2, padded + WHITENING_ORDER);
    float taps[WHITENING_ORDER + 1] = {[WHITENING_ORDER] = 1}, smoothing[SMOOTHING_TAPS] = {0};
    if (lens.is_whitened && !fit_whitener(samples, count, taps))
        return false;
    float work[MOST_SAMPLES + 4 * CELL];
    dsp_add_low_pass(smoothing, SMOOTHING_TAPS, top_frequency * lens.gear / sound->rate, 1);
    memset(work, 0, padded * sizeof *work);
    dsp_filter(work, samples, padded, taps, WHITENING_ORDER + 1);
    memset(out, 0, whole_cells(count) * sizeof *out);
    dsp_filter(out, work, count, smoothing, SMOOTHING_TAPS);
    return true;
}

static void keep_best(Period *periods, Period period)
{
    for (int i = 0; i < PERIODS_TRIED; i++)
        if (period.merit > periods[i].merit) {
            Period displaced = periods[i];
            periods[i] = period;
            period = displaced;
        }
}

/* A tone repeats as well at a part of its period, which no leader does. */
static bool is_multiple(const float *products, int lag)
{
    for (int parts = 2; parts <= MOST_PARTS && parts < lag / 2; parts++) {
        int below = lag / parts, above = lag - below;
        if (larger(fabsf(products[below]), fabsf(products[below + 1])) >
                tone_share * fabsf(products[lag]) &&
            larger(fabsf(products[above]), fabsf(products[above - 1])) >
                tone_share * fabsf(products[lag]))
            return true;
    }
    return false;
}

static void find_periods(const float *filtered, double rate, Period *periods)
{
    int window = (int)(window_time * rate), lags = (int)(longest_period * rate);
    float products[MOST_SAMPLES] = {0};
    dsp_filter(products, filtered, lags + 2, filtered, window);
    double energy = products[0];
    for (int lag = 1; lag <= lags; lag++) {
        float entering = filtered[lag + window - 1], leaving = filtered[lag - 1];
        energy += entering * entering - leaving * leaving;
        double peak = fabsf(products[lag]), repetition = 2 * peak / (products[0] + energy);
        if (lag < shortest_period * rate || !(repetition > least_repetition) ||
            peak < fabsf(products[lag - 1]) || peak <= fabsf(products[lag + 1]))
            continue;
        double offset = dsp_peak_offset(products[lag - 1], products[lag], products[lag + 1]);
        /* Multiples of the period repeat as well, so the shorter is preferred. */
        keep_best(periods, (Period){lag + offset, products[lag] < 0, repetition,
                                    repetition / sqrt(sqrt(lag)), false});
    }
    for (int i = 0; i < PERIODS_TRIED; i++)
        periods[i].is_multiple = is_multiple(products, (int)lround(periods[i].length));
}

static float harmonic_number(const Period *period, int index)
{
    return index + (period->inverts ? 0.5F : 1.0F);
}

static float complex turn(double cycles)
{
    float angle = 2 * M_PI * (cycles - floor(cycles));
    return cosf(angle) + I * sinf(angle);
}

/* Fourier sums: terms[n] * turn(n * (first + k * spacing)) over n, for `count` values of k. */
WIDE_VECTORS static void sum_series(const float complex *terms, int term_count, double first,
                                    double spacing, int count, float complex *sums)
{
    float complex point = turn(first), step = turn(spacing);
    for (int at = 0; at < count; at += CELL) {
        float cosines[CELL], sines[CELL], real[CELL] = {0}, imaginary[CELL] = {0};
        for (int i = 0; i < CELL; i++, point *= step) {
            cosines[i] = crealf(point);
            sines[i] = cimagf(point);
        }
        for (int n = term_count - 1; n >= 0; n--)
            for (int i = 0; i < CELL; i++) {
                float next = real[i] * cosines[i] - imaginary[i] * sines[i] + crealf(terms[n]);
                imaginary[i] = real[i] * sines[i] + imaginary[i] * cosines[i] + cimagf(terms[n]);
                real[i] = next;
            }
        for (int i = 0; i < CELL && at + i < count; i++)
            sums[at + i] = real[i] + I * imaginary[i];
    }
}

static void measure_harmonics(const float *samples, double rate, Harmonics *heard)
{
    const Period *period = &heard->period;
    heard->repeats = (int)clamp(window_time * rate / period->length, 2, MOST_REPEATS);
    double wanted = clamp(top_frequency * period->length / rate, LEAST_HARMONICS, MOST_HARMONICS);
    heard->count = (int)fmin(wanted, highest_harmonic * period->length);
    int count = (int)(heard->repeats * period->length);
    float faded[MOST_SAMPLES];
    float complex terms[MOST_SAMPLES];
    memcpy(faded, samples, count * sizeof *faded);
    dsp_taper(faded, count, 1.0 / heard->repeats);
    for (int i = 0; i < count; i++)
        terms[i] = faded[i];
    sum_series(terms, count, -harmonic_number(period, 0) / period->length, -1 / period->length,
               heard->count, heard->amplitudes);
}

static float power_of(float complex value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

static void expected_harmonics(const double *edges, int halves, const Harmonics *heard,
                               float complex *written)
{
    memset(written, 0, heard->count * sizeof *written);
    for (int edge = 0; edge < halves; edge++) {
        double share = edges[edge] / edges[halves];
        float complex phase = turn(-share * harmonic_number(&heard->period, 0));
        float complex step = turn(-share);
        for (int k = 0; k < heard->count; k++, phase *= step)
            written[k] += edge & 1 ? -phase : phase;
    }
    for (int k = 0; k < heard->count; k++)
        written[k] /= harmonic_number(&heard->period, k);
}

/* The shift at which the envelope of the cross-correlation peaks. */
static double find_delay(const float complex *products, int count)
{
    enum { SHIFTS_PER_HARMONIC = 3 };
    float complex sums[SHIFTS_PER_HARMONIC * MOST_HARMONICS];
    int shifts = SHIFTS_PER_HARMONIC * count, best = 0;
    sum_series(products, count, 0, 1.0 / shifts, shifts, sums);
    for (int shift = 1; shift < shifts; shift++)
        best = power_of(sums[shift]) > power_of(sums[best]) ? shift : best;
    return (double)best / shifts;
}

/* The share of the heard power that a smooth response explains. */
static double smoothness_of(const Harmonics *heard, const float complex *written, double rate,
                            double *delay)
{
    float complex products[MOST_HARMONICS] = {0};
    for (int k = 0; k < heard->count; k++)
        products[k] = heard->amplitudes[k] * conjf(written[k]);
    *delay = find_delay(products, heard->count);
    float complex phase = 1, step = turn(*delay);
    for (int k = 0; k < heard->count; k++, phase *= step)
        products[k] *= phase;
    int reach = (int)clamp(smooth_bandwidth * heard->period.length / rate, 3, MOST_HARMONICS);
    double explained = 0, total = 0;
    for (int centre = 0; centre < heard->count; centre++) {
        float complex agreed = 0;
        double written_power = 0;
        for (int k = centre < reach ? 0 : centre - reach; k <= centre + reach && k < heard->count;
             k++) {
            agreed += products[k];
            written_power += power_of(written[k]);
            total += power_of(heard->amplitudes[k]);
        }
        explained += power_of(agreed) / (written_power + least_power);
    }
    return total > 0 ? explained / total : 0;
}

static void try_code(LineCode code, const Harmonics *heard, double rate, Match *best)
{
    double edges[MOST_LEADER_EDGES], delay = 0;
    int halves = line_code_leader(&code, edges);
    double speed = edges[halves] * code.node_time * rate / heard->period.length;
    if ((halves & 1) != heard->period.inverts || speed < slowest || speed > fastest)
        return;
    float complex written[MOST_HARMONICS];
    expected_harmonics(edges, halves, heard, written);
    double smoothness = smoothness_of(heard, written, rate, &delay);
    if (smoothness > best->smoothness)
        *best = (Match){code, heard->period, heard->repeats, delay, smoothness};
}

static void try_formats(const Harmonics *heard, double rate, double gear, Match *best)
{
    static const TapeFormat fixed[] = {FORMAT_KIM3, FORMAT_KIM6, FORMAT_AIM};
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        try_code(line_code_nominal(fixed[i]), heard, rate, best);
    if (gear != 1)
        return;
    /* TAPET1 and TAPET2 can put the inner edge of a 1 anywhere. */
    double bit_time = heard->period.length / rate / frame_length(FORMAT_SYM);
    Match sym = {0};
    for (int eighths = 1; eighths < 8; eighths++)
        try_code(line_code_sym(bit_time, eighths / 8.0), heard, rate, &sym);
    if (sym.smoothness < near_miss * least_smoothness)
        return;
    Stroke one = sym.code.strokes[1];
    for (int shift = -2; shift <= 2; shift++)
        try_code(line_code_sym(bit_time, (double)one.edges[1] / one.edges[2] + shift / 32.0), heard,
                 rate, best);
}

static void train_on(const Match *match, const Sound *sound, int64_t position, double gear,
                     Tuning *tuning)
{
    double leader[MOST_LEADER_EDGES], period = match->period.length;
    int halves = line_code_leader(&match->code, leader), total = halves * match->repeats;
    *tuning = (Tuning){.code = match->code, .step = period / leader[halves]};
    bool is_short = period < shortest_lesson * sound->rate;
    equaliser_init(&tuning->equaliser, match->code.format, sound->rate, is_short ? 2 : gear);
    if (is_short)
        return;
    double *edges = alloc_zeroed(total + 1, sizeof *edges);
    float *levels = alloc_zeroed(total + 1, sizeof *levels);
    double start = position + (match->delay - (match->delay > 0.5)) * period;
    for (int i = 0, repeat = 0; i <= total; i++, repeat = i / halves) {
        edges[i] = start + repeat * period + leader[i % halves] * tuning->step;
        levels[i] = i & 1 ? -1 : 1;
    }
    equaliser_learn(&tuning->equaliser, sound, edges, levels, total);
    free(edges);
    free(levels);
}

static bool match_periods(const float *samples, const Period *periods, const Sound *sound,
                          int64_t position, double gear, Tuning *tuning)
{
    Match best = {0};
    for (int i = 0; i < PERIODS_TRIED && periods[i].merit > rival_merit * periods[0].merit; i++) {
        if (periods[i].is_multiple)
            continue;
        Harmonics heard = {.period = periods[i]};
        measure_harmonics(samples, sound->rate / gear, &heard);
        try_formats(&heard, sound->rate / gear, gear, &best);
    }
    if (best.smoothness >= least_smoothness)
        train_on(&best, sound, position, gear, tuning);
    return best.smoothness >= least_smoothness;
}

int leader_find(const Sound *sound, int64_t position, Lens lens,
                Tuning tunings[MOST_LEADER_TUNINGS])
{
    float filtered[MOST_SAMPLES + CELL];
    double gear = lens.gear, rate = sound->rate / gear;
    int count = (int)((window_time + longest_period) * rate) + 2 * CELL;
    if (!look_through(lens, sound, position, count, filtered))
        return 0;
    Period periods[PERIODS_TRIED] = {{0}};
    find_periods(filtered, rate, periods);
    int found = match_periods(filtered, periods, sound, position, gear, tunings);
    /* A leader made of sine arcs is a filtered square wave only in its strongest harmonics. */
    if (lens.is_whitened && periods[0].repetition > near_perfect_repetition)
        found += match_periods(sound_at(sound, position, count), periods, sound, position, gear,
                               tunings + found);
    return found;
}
