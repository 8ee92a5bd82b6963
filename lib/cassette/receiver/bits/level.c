/* A gain that followed every swing would follow the noise too, and cost a weak signal its last
 * decibel. So each of two stages does nothing until the level leaves a dead band. The first looks
 * over a couple of milliseconds. The second looks over a half-cycle, for the edges of dropouts and
 * for clicks; it lifts a quiet stretch only in a clear signal, where quiet need not mean noise. */
#include "lib/cassette/receiver/bits/level.h"

#include <string.h>

/* Of full scale: a guard against dividing by silence, 140 dB down. */
static const float least_power = 1e-14F;

/* Cells over which the slow gain follows, within its dead band of power ratios. Tuned. */
enum { SLOW_CELLS = 32 };
static const float slow_band_low = 0.7F;
static const float slow_band_high = 1.5F;

/* The fast gain's dead band, and a guard against silence, as amplitudes of a signal brought to 1.
 * Tuned. */
static const float fast_band_low = 0.7F;
static const float fast_band_high = 1.4F;
static const float least_level = 0.01F;

/* Times the present power, at which a cell is clipped for the typical level. Tuned. */
static const float click_power = 3.0F;

enum { SLOW_REACH = 3, FAST_REACH = 6, EVENED_NODES = BLOCK_NODES + 2 * CELL };

static float within(float value, float low, float high)
{
    return smaller(larger(value, low), high);
}

static float mean_square(const float *cell)
{
    float sums[4];
    for (int i = 0; i < 4; i++)
        sums[i] = cell[i] * cell[i] + cell[i + 4] * cell[i + 4] + cell[i + 8] * cell[i + 8] +
                  cell[i + 12] * cell[i + 12];
    return (sums[0] + sums[1] + sums[2] + sums[3]) / CELL;
}

static float follow_slowly(const float *restrict grid, const float *powers, float power,
                           float *restrict evened)
{
    static const float window[2 * SLOW_REACH + 1] = {1, 2, 3, 3, 3, 2, 1}, window_total = 15;
    for (int cell = 0; cell < EVENED_NODES / CELL; cell++) {
        float local = least_power;
        for (int i = 0; i <= 2 * SLOW_REACH; i++)
            local += window[i] / window_total * powers[cell + i];
        power = within(power + (local - power) / SLOW_CELLS, slow_band_low * local,
                       slow_band_high * local);
        float gain = 1 / sqrtf(power);
        for (int i = 0; i < CELL; i++)
            evened[cell * CELL + i] = gain * grid[(cell + SLOW_REACH) * CELL + i];
    }
    return power;
}

static void follow_quickly(const float *restrict evened, float lowest, float *restrict values)
{
    float triples[BLOCK_NODES + CELL];
    const float *from = evened + CELL - FAST_REACH;
    for (int i = 0; i < BLOCK_NODES + CELL; i++)
        triples[i] = fabsf(from[i]) + fabsf(from[i + 1]) + fabsf(from[i + 2]);
    for (int i = 0; i < BLOCK_NODES; i++) {
        float level =
            (triples[i] + triples[i + 3] + triples[i + 6] + triples[i + 9]) / 12 + least_level;
        values[i] = evened[i + CELL] * within(level, lowest, fast_band_high) / level;
    }
}

static void follow_typical(Level *level, const float *powers)
{
    enum { CELLS = BLOCK_NODES / CELL, BLOCKS_REMEMBERED = 40 };
    float sum = 0, most = click_power * level->power;
    for (int cell = 0; cell < CELLS; cell++)
        sum += smaller(powers[cell], most);
    level->typical += (sum / CELLS - level->typical) / BLOCKS_REMEMBERED;
}

WIDE_VECTORS void level_even_out(Level *level, int node, const float grid[GRID_NODES],
                                 bool is_clear, float values[BLOCK_NODES])
{
    float powers[GRID_NODES / CELL], evened[EVENED_NODES];
    for (int cell = 0; cell < GRID_NODES / CELL; cell++)
        powers[cell] = mean_square(grid + cell * CELL);
    memcpy(level->history + node / CELL, powers + LEVEL_MARGIN / CELL,
           BLOCK_NODES / CELL * sizeof *powers);
    follow_typical(level, powers + LEVEL_MARGIN / CELL);
    level->power = follow_slowly(grid, powers, level->power, evened);
    follow_quickly(evened, is_clear ? fast_band_low : 0, values);
}

typedef struct {
    float lowest, highest;
} Extremes;

/* Over pairs of cells, since one alone swings too much. */
static Extremes extremes_of(const Level *level, int first, int count)
{
    first = (int)clamp(first, 0, HISTORY_CELLS - count);
    Extremes extremes = {INFINITY, 0};
    for (int cell = first; cell + 1 < first + count; cell += 2) {
        float power = (level->history[cell] + level->history[cell + 1]) / 2 + least_power;
        extremes = (Extremes){smaller(power, extremes.lowest), larger(power, extremes.highest)};
    }
    return extremes;
}

float level_surprise(const Level *level, int start, int end)
{
    enum { SIDE_GAP = 4, SIDE_CELLS = 8 };
    /* Power ratios that are no surprise. Tuned. */
    static const float usual_rise = 1.6F, usual_fall = 6;
    int first = start / CELL, count = (end - 1) / CELL + 1 - first;
    float own = least_power;
    for (int cell = first; cell < first + count; cell++)
        own += level->history[cell] / count;
    Extremes before = extremes_of(level, first - SIDE_GAP - SIDE_CELLS, SIDE_CELLS);
    Extremes after = extremes_of(level, first + count + SIDE_GAP, SIDE_CELLS);
    /* Between two dropouts, the usual level is no surprise. */
    float highest = larger(larger(before.highest, after.highest), level->typical);
    float lowest = smaller(before.lowest, after.lowest);
    return 1 - within(own > highest ? highest * usual_rise / own : own * usual_fall / lowest, 0, 1);
}

void level_forget(Level *level, int nodes)
{
    memmove(level->history, level->history + nodes / CELL,
            sizeof level->history - nodes / CELL * sizeof *level->history);
}
