#include "lib/cassette/receiver/signal/dsp.h"

#include "lib/base/alloc.h"

enum { HALF_CELL = CELL / 2 };

float dsp_dot(const float *a, const float *b, int count)
{
    float sums[4][4] = {{0}}, total = 0;
    int at = 0;
    for (; at + CELL <= count; at += CELL)
        for (int i = 0; i < 4; i++) {
            sums[0][i] += a[at + i] * b[at + i];
            sums[1][i] += a[at + i + 4] * b[at + i + 4];
            sums[2][i] += a[at + i + 8] * b[at + i + 8];
            sums[3][i] += a[at + i + 12] * b[at + i + 12];
        }
    for (; at < count; at++)
        total += a[at] * b[at];
    for (int i = 0; i < 4; i++)
        total += sums[0][i] + sums[1][i] + sums[2][i] + sums[3][i];
    return total;
}

WIDE_VECTORS void dsp_filter(float *restrict out, const float *restrict in, int count,
                             const float *taps, int tap_count)
{
    for (int at = 0; at < count; at += CELL) {
        /* Written out in halves, the sums stay in registers. */
        float low[HALF_CELL] = {0}, high[HALF_CELL] = {0};
        for (int k = 0; k < tap_count; k++) {
            const float *from = in + at + k;
#ifndef __clang__ /* which this would keep from using vectors */
#pragma GCC unroll 2
#endif
            for (int i = 0; i < HALF_CELL; i++) {
                low[i] += taps[k] * from[i];
                high[i] += taps[k] * from[i + HALF_CELL];
            }
        }
        for (int i = 0; i < HALF_CELL; i++) {
            out[at + i] += low[i];
            out[at + i + HALF_CELL] += high[i];
        }
    }
}

void dsp_correlate(double *sums, int lags, const float *a, const float *b, int count)
{
    for (int lag = 0; lag < lags && lag < count; lag++)
        sums[lag] += dsp_dot(a, b + lag, count - lag);
}

/* Each stretch is the one before it, turned: few roundings add up. */
void dsp_sinusoid(float *cosines, float *sines, int count, double frequency)
{
    double cosine = cos(frequency), sine = sin(frequency);
    cosines[0] = 1;
    sines[0] = 0;
    for (int done = 1; done < count; done *= 2) {
        for (int i = 0; i < done && done + i < count; i++) {
            cosines[done + i] = cosines[i] * (float)cosine - sines[i] * (float)sine;
            sines[done + i] = sines[i] * (float)cosine + cosines[i] * (float)sine;
        }
        double doubled_sine = 2 * sine * cosine;
        cosine = cosine * cosine - sine * sine;
        sine = doubled_sine;
    }
}

void dsp_taper(float *values, int count, double share)
{
    int ramp = (int)(count * share);
    for (int i = 0; i < ramp; i++) {
        float gain = 0.5F - 0.5F * cosf((float)M_PI * (i + 0.5F) / ramp);
        values[i] *= gain;
        values[count - 1 - i] *= gain;
    }
}

void dsp_add_low_pass(float *taps, int count, double cutoff, double gain)
{
    double *shape = alloc_zeroed(count, sizeof *shape), total = 0;
    for (int i = 0; i < count; i++) {
        double offset = i - (count - 1) / 2.0, angle = 2 * M_PI * cutoff * offset;
        double window = 0.54 + 0.46 * cos(2 * M_PI * offset / count);
        shape[i] = window * (angle == 0 ? 1 : sin(angle) / angle);
        total += shape[i];
    }
    for (int i = 0; i < count; i++)
        taps[i] += gain * shape[i] / total;
    free(shape);
}

static bool factor_cholesky(double *lower, const double *correlation, const double *loading,
                            int count)
{
    for (int row = 0; row < count; row++)
        for (int column = 0; column <= row; column++) {
            double rest = correlation[row - column] + (loading && row == column ? loading[row] : 0);
            for (int k = 0; k < column; k++)
                rest -= lower[row * count + k] * lower[column * count + k];
            if (row == column && !(rest > 0))
                return false;
            lower[row * count + column] =
                row == column ? sqrt(rest) : rest / lower[column * count + column];
        }
    return true;
}

bool dsp_solve(const double *correlation, const double *loading, double *values, int count)
{
    double *lower = alloc_zeroed((size_t)count * count, sizeof *lower);
    bool solvable = factor_cholesky(lower, correlation, loading, count);
    for (int row = 0; solvable && row < count; row++) {
        for (int k = 0; k < row; k++)
            values[row] -= lower[row * count + k] * values[k];
        values[row] /= lower[row * count + row];
    }
    for (int row = count - 1; solvable && row >= 0; row--) {
        for (int k = row + 1; k < count; k++)
            values[row] -= lower[k * count + row] * values[k];
        values[row] /= lower[row * count + row];
    }
    free(lower);
    return solvable;
}

double dsp_peak_offset(double before, double peak, double after)
{
    double curvature = before - 2 * peak + after;
    return curvature == 0 ? 0 : clamp((before - after) / (2 * curvature), -0.5, 0.5);
}
