/* The receiver's arithmetic. Inner loops run over a fixed CELL of floats, which compilers turn
 * into vector code at -O2 with no help. */
#ifndef LIB_CASSETTE_RECEIVER_SIGNAL_DSP_H
#define LIB_CASSETTE_RECEIVER_SIGNAL_DSP_H

#include <math.h>
#include <stdbool.h>

enum { CELL = 16 };

/* Where the toolchain can choose at run time, a hot function is also built for wider vectors. The
 * arithmetic and its results are the same. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 8
#define WIDE_VECTORS __attribute__((flatten, target_clones("avx2", "default")))
#else
#define WIDE_VECTORS
#endif

static inline int whole_cells(int count)
{
    return (count + CELL - 1) / CELL * CELL;
}

/* Unlike fminf and fmaxf, these vectorise. */
static inline float smaller(float a, float b)
{
    return a < b ? a : b;
}

static inline float larger(float a, float b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return value < low ? low : value > high ? high : value;
}

float dsp_dot(const float *a, const float *b, int count);

/* out[i] += the sum of taps[k] * in[i + k], for whole_cells(count) values of i. */
void dsp_filter(float *restrict out, const float *restrict in, int count, const float *taps,
                int tap_count);

/* Adds the products of a[i] and b[i + lag], both `count` long, to sums[lag]. */
void dsp_correlate(double *sums, int lags, const float *a, const float *b, int count);

/* A wave that starts at phase 0. The frequency is in radians for each sample. */
void dsp_sinusoid(float *cosines, float *sines, int count, double frequency);

/* Fades both ends in and out, each over `share` of the length: 0.5 is a Hann window. */
void dsp_taper(float *values, int count, double share);

/* Adds a windowed-sinc low-pass of the given gain. The cut-off is in cycles per sample. */
void dsp_add_low_pass(float *taps, int count, double cutoff, double gain);

/* Solves (T + diag(loading)) x = values in place, where T is the symmetric Toeplitz matrix of
 * `correlation`. `loading` may be NULL. False if the matrix is not positive definite. */
bool dsp_solve(const double *correlation, const double *loading, double *values, int count);

/* Where a parabola through three neighbouring values peaks, from the middle one. */
double dsp_peak_offset(double before, double peak, double after);

#endif
