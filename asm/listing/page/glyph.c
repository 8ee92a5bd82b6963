#include "asm/listing/page/glyph.h"

#include <math.h>

enum { PATCH_SIZE = PATCH_WIDTH * PATCH_HEIGHT, PATTERN_UNIT = 1 << 13 };

/* Without it a solid blot, which has none, would match by the rounding in a pattern. */
enum { LEAST_SPREAD = 4 * WINDOW_SIZE };

static int offset_of(int shift)
{
    return shift / SHIFTS_ACROSS * PATCH_WIDTH + shift % SHIFTS_ACROSS;
}

/* A blur makes a stroke that is half a dot out count for less than one that is missing. */
static void blur(const uint8_t *sharp, int16_t *dots)
{
    int16_t across[PATCH_SIZE];
    for (int i = 0, x = 0; i < PATCH_SIZE; x = ++i % PATCH_WIDTH)
        across[i] = (int16_t)(2 * sharp[i] + sharp[i - (x > 0)] + sharp[i + (x + 1 < PATCH_WIDTH)]);
    for (int i = 0; i < PATCH_SIZE; i++) {
        int above = i < PATCH_WIDTH ? i : i - PATCH_WIDTH;
        int below = i + PATCH_WIDTH < PATCH_SIZE ? i + PATCH_WIDTH : i;
        dots[i] = (int16_t)((3 * across[i] + across[above] + across[below]) / 20);
    }
}

Glyph *glyph_cut(const Ink *ink, const CellGrid *grid, GridLine line, int cell)
{
    Glyph *glyph = alloc_zeroed(1, sizeof *glyph);
    uint8_t sharp[PATCH_SIZE];
    grid_cut(ink, grid, line,
             (LinePiece){grid->middles[cell], PATCH_WIDTH, PATCH_HEIGHT, grid->pitch / WINDOW_WIDTH,
                         grid->height / TYPE_HEIGHT},
             sharp);
    blur(sharp, glyph->dots);
    for (int left = 0; left < SHIFTS_ACROSS; left++) {
        int sums[PATCH_HEIGHT + 1] = {0}, squares[PATCH_HEIGHT + 1] = {0}; /* of the rows above */
        for (int y = 0; y < PATCH_HEIGHT; y++) {
            const int16_t *dots = &glyph->dots[y * PATCH_WIDTH + left];
            sums[y + 1] = sums[y];
            squares[y + 1] = squares[y];
            for (int x = 0; x < WINDOW_WIDTH; x++) {
                sums[y + 1] += dots[x];
                squares[y + 1] += dots[x] * dots[x];
            }
        }
        for (int top = 0; top < SHIFTS_ACROSS; top++) {
            double sum = sums[top + WINDOW_HEIGHT] - sums[top];
            double spread = squares[top + WINDOW_HEIGHT] - squares[top] - sum * sum / WINDOW_SIZE;
            glyph->scales[top * SHIFTS_ACROSS + left] = (float)(1 / sqrt(LEAST_SPREAD + spread));
        }
    }
    glyph->label = NO_LABEL;
    return glyph;
}

static void normalise(GlyphVector *vector)
{
    float sum = 0, squares = 1e-6F;
    for (int i = 0; i < WINDOW_SIZE; i++) {
        sum += vector->dots[i];
        squares += vector->dots[i] * vector->dots[i];
    }
    float scale = 1 / sqrtf(fmaxf(squares - sum * sum / WINDOW_SIZE, 1e-6F));
    for (int i = 0; i < WINDOW_SIZE; i++)
        vector->dots[i] = (vector->dots[i] - sum / WINDOW_SIZE) * scale;
}

void glyph_vector(const Glyph *glyph, WindowShift shift, GlyphVector *vector)
{
    int right = shift.x % SHIFT_PARTS, down = shift.y % SHIFT_PARTS;
    for (int y = 0; y < WINDOW_HEIGHT; y++) {
        const int16_t *upper =
            &glyph->dots[(y + shift.y / SHIFT_PARTS) * PATCH_WIDTH + shift.x / SHIFT_PARTS];
        const int16_t *lower = upper + PATCH_WIDTH;
        for (int x = 0; x < WINDOW_WIDTH; x++) {
            int above = upper[x] * (SHIFT_PARTS - right) + upper[x + 1] * right;
            int below = lower[x] * (SHIFT_PARTS - right) + lower[x + 1] * right;
            vector->dots[y * WINDOW_WIDTH + x] =
                (float)(above * (SHIFT_PARTS - down) + below * down);
        }
    }
    normalise(vector);
}

void pattern_make(GlyphPattern *pattern, const GlyphVector *vector)
{
    GlyphVector own = *vector;
    normalise(&own);
    *pattern = (GlyphPattern){{0}};
    for (int i = 0; i < WINDOW_SIZE; i++)
        pattern->dots[i / WINDOW_WIDTH * PATCH_WIDTH + i % WINDOW_WIDTH] =
            (int16_t)lroundf(own.dots[i] * PATTERN_UNIT);
}

static float likeness_at(const Glyph *glyph, const GlyphPattern *pattern, int shift)
{
    const int16_t *dots = &glyph->dots[offset_of(shift)];
    int sum = 0;
    for (int i = 0; i < PATCH_WIDTH * WINDOW_HEIGHT; i++)
        sum += dots[i] * pattern->dots[i];
    return (float)sum * glyph->scales[shift] / PATTERN_UNIT;
}

/* Tries the eight shifts round one, so far apart, and returns the best of the nine. */
static int try_round(const Glyph *glyph, const GlyphPattern *pattern, int middle, int step,
                     float *likeness)
{
    int best = middle;
    for (int y = -step; y <= step; y += step)
        for (int x = -step; x <= step; x += step) {
            int each = middle + y * SHIFTS_ACROSS + x;
            float own = each == middle ? *likeness : likeness_at(glyph, pattern, each);
            best = own > *likeness ? each : best;
            *likeness = own > *likeness ? own : *likeness;
        }
    return best;
}

/* The peak of a parabola through a shift and its neighbours along one axis, in parts of a dot.
 * Adds what that gains to `likeness`. */
static uint8_t find_peak(const Glyph *glyph, const GlyphPattern *pattern, int shift, int stride,
                         float *likeness)
{
    int place = shift / stride % SHIFTS_ACROSS;
    if (place == 0 || place == SHIFTS_ACROSS - 1)
        return (uint8_t)(place * SHIFT_PARTS);
    float before = likeness_at(glyph, pattern, shift - stride);
    float after = likeness_at(glyph, pattern, shift + stride);
    float bend = 2 * likeness_at(glyph, pattern, shift) - before - after;
    float offset = bend > 0 ? fminf(0.5F, fmaxf(-0.5F, (after - before) / (2 * bend))) : 0;
    *likeness += bend * offset * offset / 2;
    return (uint8_t)lroundf(((float)place + offset) * SHIFT_PARTS);
}

/* Only a pattern that comes near the best in coarse steps is worth the fine ones. To climb from
 * shift to shift would be quicker, but leaves a B stuck where it looks like a D. */
void glyph_match(const Glyph *glyph, const GlyphPattern *patterns, int count, float *likenesses,
                 WindowShift *shifts)
{
    enum { UNSHIFTED = SHIFTS_ACROSS * SHIFTS_ACROSS / 2 };
    const float near = 0.25F;
    float best = -1;
    for (int i = 0; i < count; i++) {
        likenesses[i] = likeness_at(glyph, &patterns[i], UNSHIFTED);
        int shift = try_round(glyph, &patterns[i], UNSHIFTED, 2, &likenesses[i]);
        shifts[i] =
            (WindowShift){shift % SHIFTS_ACROSS * SHIFT_PARTS, shift / SHIFTS_ACROSS * SHIFT_PARTS};
        best = likenesses[i] > best ? likenesses[i] : best;
    }
    for (int i = 0; i < count; i++) {
        if (likenesses[i] < best - near)
            continue;
        int shift = (shifts[i].y * SHIFTS_ACROSS + shifts[i].x) / SHIFT_PARTS;
        shift = try_round(glyph, &patterns[i], shift, 1, &likenesses[i]);
        shifts[i].x = find_peak(glyph, &patterns[i], shift, 1, &likenesses[i]);
        shifts[i].y = find_peak(glyph, &patterns[i], shift, SHIFTS_ACROSS, &likenesses[i]);
    }
}
