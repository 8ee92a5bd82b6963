#include "asm/listing/page/shapes.h"

#include <math.h>

/* A digit, and then its strokes. Each is a line through points on a grid of 0 to 8, written as x
 * and then y from the top left. */
static const char *const STROKES[] = {
    "0 30507183857758381705031130",
    "0 30507183857758381705031130 1771",
    "0 30507183857758381705031130 4345",
    "0 33537485867758381706051433",
    "1 224048 2868",
    "1 314048",
    "1 204048 0888",
    "2 0211305071827416070888",
    "2 02112060718273642415060888",
    "3 0120607182735434 5475867768281807",
    "3 00803353748586776828",
    "4 6860050686",
    "4 100585 6168",
    "5 8010135374858677682807",
    "6 705021040617286877868574642415",
    "6 50050617286877868574533314",
    "7 00808138",
    "7 020080814548",
    "8 2413122130506172736424150617286877867564",
    "9 183867848271602011020314246483",
    "9 38838271602011020314355574",
    "A 084088 2565",
    "A 0803408388 0585",
    "A 0802112060718288 0484",
    "B 0800607182736404 647586776808",
    "B 2028 00607182736424 647586776808",
    "C 827160301103051738687786",
    "D 000858778583715000",
    "D 2028 0050718385775808",
    "E 80000888 0464",
    "E 2028 008082 088886 2454",
    "F 800008 0464",
    "F 2028 008082 0848 2454",
};

enum { SHAPE_COUNT = COUNT_OF(STROKES), GRID_STEPS = 8 };

struct PlainShapes {
    GlyphPattern patterns[2 * SHAPE_COUNT]; /* each is drawn narrow and wide */
};

/* In dots of a window. */
static const float WIDTHS[] = {7.2F, 9.4F}, HEIGHT = TYPE_HEIGHT - 2.2F, PEN = 1.3F;

static WordStart point_of(const char *pair, float width)
{
    return (WordStart){
        (WINDOW_WIDTH - 1) / 2.0F + width * ((float)(pair[0] - '0') / GRID_STEPS - 0.5F),
        (WINDOW_HEIGHT - 1) / 2.0F + HEIGHT * ((float)(pair[1] - '0') / GRID_STEPS - 0.5F)};
}

static void draw_line(GlyphVector *window, WordStart from, WordStart to)
{
    float dx = to.x - from.x, dy = to.y - from.y;
    for (int row = 0; row < WINDOW_HEIGHT; row++)
        for (int column = 0; column < WINDOW_WIDTH; column++) {
            float x = (float)column - from.x, y = (float)row - from.y;
            float along = fminf(1, fmaxf(0, (x * dx + y * dy) / (dx * dx + dy * dy)));
            float away = hypotf(x - along * dx, y - along * dy) / PEN;
            float *dot = &window->dots[row * WINDOW_WIDTH + column];
            *dot = fmaxf(*dot, expf(-away * away / 2));
        }
}

PlainShapes *shapes_draw(void)
{
    PlainShapes *shapes = alloc_zeroed(1, sizeof *shapes);
    for (size_t i = 0; i < COUNT_OF(shapes->patterns); i++) {
        GlyphVector window = {{0}};
        for (const char *at = STROKES[i / 2] + 2; at[2]; at += at[2] == ' ' ? 3 : 2)
            if (at[2] != ' ')
                draw_line(&window, point_of(at, WIDTHS[i % 2]), point_of(at + 2, WIDTHS[i % 2]));
        pattern_make(&shapes->patterns[i], &window);
    }
    return shapes;
}

void shapes_read(const PlainShapes *shapes, Glyph *glyph)
{
    enum { COST_PER_LIKENESS = 200, PATTERNS = COUNT_OF(shapes->patterns) };
    const float usual_unlikeness = 0.22F;
    float likenesses[PATTERNS], bests[HEX_DIGITS] = {0}, best = 0;
    WindowShift shifts[PATTERNS];
    glyph_match(glyph, shapes->patterns, PATTERNS, likenesses, shifts);
    for (int i = 0; i < PATTERNS; i++) {
        int digit = number_hex_digit(*STROKES[i / 2]);
        glyph->plainly.shifts[digit] =
            likenesses[i] > bests[digit] ? shifts[i] : glyph->plainly.shifts[digit];
        bests[digit] = fmaxf(bests[digit], likenesses[i]);
        best = fmaxf(best, likenesses[i]);
    }
    for (int digit = 0; digit < HEX_DIGITS; digit++)
        glyph->plainly.odds.costs[digit] = (uint8_t)(COST_PER_LIKENESS * (best - bests[digit]));
    glyph->plainly.misfit = (1 - best) / usual_unlikeness;
}
