/* Linear discriminant analysis. A digit is the mean of its glyphs, and distances from it are
 * whitened: they count for less in the ways that glyphs vary anyway, as in weight and place. Odds
 * come from the ratio of two distances, so a damaged glyph is sure of nothing. */
#include "asm/listing/page/typeface.h"

#include <math.h>

enum { LANES = 8, CONTENDERS = 4 };

/* Of a digit whose distance is e times the least. */
enum { COST_ROUGH = 70, COST_THOROUGH = 100 };

/* No glyph is expected to lie closer to its mean than this squared distance. */
static const float GRAIN = 0.03F;

struct Typeface {
    GlyphPattern patterns[HEX_DIGITS];
    GlyphVector means[HEX_DIGITS];
    int samples[HEX_DIGITS], counted[HEX_DIGITS], total;
    float usual; /* the squared distance of a glyph from its mean */
    bool is_thorough;
    GlyphVector white_means[HEX_DIGITS];
    GlyphVector factor[]; /* Cholesky's, of the scatter, with 0 above the diagonal */
};

/* Over the first `count` dots, rounded up. Separate sums let the compiler use vectors. */
static float product(const GlyphVector *one, const GlyphVector *other, int count)
{
    float sums[LANES] = {0}, sum = 0;
    for (int i = 0; i < count; i += LANES)
        for (int lane = 0; lane < LANES; lane++)
            sums[lane] += one->dots[i + lane] * other->dots[i + lane];
    for (int lane = 0; lane < LANES; lane++)
        sum += sums[lane];
    return sum;
}

static void add_scaled(GlyphVector *restrict sum, const GlyphVector *restrict more, float scale,
                       int count)
{
    for (int i = 0; i < count; i += LANES)
        for (int lane = 0; lane < LANES; lane++)
            sum->dots[i + lane] += scale * more->dots[i + lane];
}

/* Solves for the first `count` dots by forward substitution, and leaves the rest 0. */
static GlyphVector whiten(const Typeface *face, const GlyphVector *vector, int count)
{
    GlyphVector white = {{0}};
    for (int i = 0; i < count; i++)
        white.dots[i] =
            (vector->dots[i] - product(&face->factor[i], &white, i)) / face->factor[i].dots[i];
    return white;
}

/* The fewer the glyphs, the more the scatter is taken to be the same in every direction. */
static void factorise(Typeface *face)
{
    const float least_share = 3, imagined_glyphs = 300;
    float even =
        (face->usual + GRAIN) / WINDOW_SIZE * (least_share + imagined_glyphs / (float)face->total);
    for (int i = 0; i < WINDOW_SIZE; i++) {
        GlyphVector row = whiten(face, &face->factor[i], i);
        row.dots[i] = sqrtf(fmaxf(even, face->factor[i].dots[i] + even - product(&row, &row, i)));
        face->factor[i] = row;
    }
    for (int digit = 0; digit < HEX_DIGITS; digit++)
        face->white_means[digit] = whiten(face, &face->means[digit], WINDOW_SIZE);
}

static void learn_scatter(Typeface *face, const Glyphs *glyphs)
{
    float *distances = alloc_zeroed(glyphs->count + 1, sizeof *distances);
    size_t count = 0;
    for (size_t i = 0; i < glyphs->count; i++) {
        const Glyph *glyph = glyphs->items[i];
        float samples = glyph->label == NO_LABEL ? 0 : (float)face->samples[glyph->label];
        if (samples < 2)
            continue;
        GlyphVector rest;
        glyph_vector(glyph, glyph->seen.shifts[glyph->label], &rest);
        add_scaled(&rest, &face->means[glyph->label], -1, WINDOW_SIZE);
        distances[count++] = product(&rest, &rest, WINDOW_SIZE) * samples / (samples - 1);
        for (int row = 0; face->is_thorough && row < WINDOW_SIZE; row++)
            add_scaled(&face->factor[row], &rest, rest.dots[row] / (float)face->total, row + 1);
    }
    face->usual = median_of(distances, count);
    free(distances);
}

Typeface *typeface_learn(const Glyphs *glyphs, bool is_thorough)
{
    Typeface *face =
        alloc_zeroed(1, sizeof *face + sizeof(GlyphVector) * is_thorough * WINDOW_SIZE);
    for (size_t i = 0; i < glyphs->count; i++) {
        const Glyph *glyph = glyphs->items[i];
        if (glyph->label == NO_LABEL)
            continue;
        GlyphVector own, *mean = &face->means[glyph->label];
        glyph_vector(glyph, glyph->seen.shifts[glyph->label], &own);
        add_scaled(&own, mean, -1, WINDOW_SIZE);
        add_scaled(mean, &own, 1 / (float)++face->samples[glyph->label], WINDOW_SIZE);
        face->counted[glyph->label] += glyph->is_counted;
        face->total++;
    }
    for (int digit = 0; digit < HEX_DIGITS; digit++)
        pattern_make(&face->patterns[digit], &face->means[digit]);
    face->is_thorough = is_thorough && face->total > 0;
    learn_scatter(face, glyphs);
    if (face->is_thorough)
        factorise(face);
    return face;
}

/* What turns a squared distance from a mean into that from the digit itself, had this glyph been
 * left out. A mean of few glyphs is itself some way off. */
static float correction(const Typeface *face, const Glyph *glyph, int digit)
{
    float samples = (float)face->samples[digit];
    return samples < 1 + (float)(digit == glyph->label) ? INFINITY
           : digit == glyph->label                      ? samples / (samples - 1)
                                                        : samples / (samples + 1);
}

static int nearest_of(const float *distances)
{
    int best = 0;
    for (int digit = 1; digit < HEX_DIGITS; digit++)
        best = distances[digit] < distances[best] ? digit : best;
    return best;
}

/* Only the nearest digits get a shift of their own. The glyph's part in the scatter is taken out
 * again by the formula of Sherman and Morrison. */
static void whiten_distances(const Typeface *face, const Glyph *glyph, float *distances)
{
    GlyphVector rests[HEX_DIGITS] = {{{0}}}, nearest, plain;
    for (int rank = 0; rank < HEX_DIGITS; rank++) {
        int digit = nearest_of(distances);
        if (distances[digit] == INFINITY)
            break;
        if (rank < CONTENDERS)
            glyph_vector(glyph, glyph->seen.shifts[digit], &plain);
        rests[digit] = rank < CONTENDERS ? whiten(face, &plain, WINDOW_SIZE) : nearest;
        nearest = rank == 0 ? rests[digit] : nearest;
        add_scaled(&rests[digit], &face->white_means[digit], -1, WINDOW_SIZE);
        distances[digit] = INFINITY;
    }
    bool is_sample = glyph->label != NO_LABEL && face->samples[glyph->label] > 1;
    const GlyphVector *own = is_sample ? &rests[glyph->label] : NULL;
    float room =
        own ? fmaxf((float)face->total - product(own, own, WINDOW_SIZE), (float)face->total / 8)
            : 1;
    for (int digit = 0; digit < HEX_DIGITS; digit++) {
        float scale = correction(face, glyph, digit);
        if (scale == INFINITY)
            continue;
        float shared = own ? product(own, &rests[digit], WINDOW_SIZE) : 0;
        distances[digit] = scale * (product(&rests[digit], &rests[digit], WINDOW_SIZE) +
                                    shared * shared / room + 1);
    }
}

/* A digit that no address has shown may be hiding among those that look like it, or its mean may be
 * of something else. So the plain shapes have the last word on it, unless the glyph is the very
 * image of a digit that was counted. */
static Cost allow_for_uncounted(const Typeface *face, const Glyph *glyph, int digit, int best,
                                Cost cost)
{
    const uint8_t *plain = glyph->plainly.odds.costs;
    bool is_image =
        face->counted[best] > 0 && glyph->seen.misfit * (face->usual + GRAIN) < 2 * GRAIN;
    if (digit == best || (face->counted[digit] > 0 && cost < COST_NEVER))
        return cost;
    Cost least = is_image                                                   ? COST_SURE
                 : glyph->seen.misfit > MISFIT_SUSPECT || cost < COST_NEVER ? -COST_SURE
                                                                            : 1;
    Cost plainly = 7 * (plain[digit] - plain[best]) / 2;
    return cheaper(cost, plainly > least ? plainly : least);
}

void typeface_read(const Typeface *face, Glyph *glyph)
{
    float likenesses[HEX_DIGITS], distances[HEX_DIGITS];
    WindowShift shifts[HEX_DIGITS];
    glyph_match(glyph, face->patterns, HEX_DIGITS, likenesses, shifts);
    float most_like = -1;
    for (int digit = 0; digit < HEX_DIGITS; digit++)
        most_like = fmaxf(most_like, likenesses[digit]);
    for (int digit = 0; digit < HEX_DIGITS; digit++) {
        const GlyphVector *mean = &face->means[digit];
        float squares = product(mean, mean, WINDOW_SIZE),
              shared = likenesses[digit] * sqrtf(squares);
        /* Between the dots a likeness is only estimated, which will not do for the nearest. */
        if (likenesses[digit] > most_like - 0.1F) {
            GlyphVector own;
            glyph_vector(glyph, shifts[digit], &own);
            shared = product(&own, mean, WINDOW_SIZE);
        }
        float apart = fmaxf(0, 1 - 2 * shared + squares);
        distances[digit] = correction(face, glyph, digit) * (apart + 1e-6F) + GRAIN;
        glyph->seen.shifts[digit] =
            face->samples[digit] > 0 ? shifts[digit] : glyph->seen.shifts[digit];
    }
    if (distances[nearest_of(distances)] == INFINITY)
        return;
    glyph->seen.misfit = distances[nearest_of(distances)] / (face->usual + GRAIN);
    if (face->is_thorough)
        whiten_distances(face, glyph, distances);
    int best = nearest_of(distances);
    Cost costs[HEX_DIGITS], least = 0;
    for (int digit = 0; digit < HEX_DIGITS; digit++) {
        float cost = logf(distances[digit] / distances[best]) *
                     (face->is_thorough ? COST_THOROUGH : COST_ROUGH);
        costs[digit] = allow_for_uncounted(face, glyph, digit, best,
                                           cost == INFINITY ? COST_NEVER : (Cost)cost);
        least = cheaper(least, costs[digit]);
    }
    /* What is like no digit may be any of them, spoilt. */
    float trust =
        fminf(1, fmaxf(0, (MISFIT_WHOLE - glyph->seen.misfit) / (MISFIT_WHOLE - MISFIT_SUSPECT)));
    float most = 0.3F * COST_SURE + trust * trust * (UINT8_MAX - 0.3F * COST_SURE);
    for (int digit = 0; digit < HEX_DIGITS; digit++) {
        float cost = (float)(costs[digit] - least);
        glyph->seen.odds.costs[digit] =
            (uint8_t)fminf(fminf(cost, UINT8_MAX), most + (cost - most) / 16);
    }
}
