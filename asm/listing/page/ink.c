/* Paper and print are measured in blocks, so that a shadow or a faint corner is levelled. */
#include "asm/listing/page/ink.h"

#include <math.h>

/* In dots. A larger picture is reduced, which also closes up the dots of a matrix printer. */
enum { MOST_DOTS = 18 << 20, BLOCK = 48, SHORTEST_RULE = 150, THICKEST_RULE = 7 };

/* Less contrast than these is grain, or shows through from the back of the sheet. */
enum { LEAST_CONTRAST = 28, LEAST_PERCENT_OF_PAGE = 40 };

static int by_value(const void *one, const void *other)
{
    return (*(const float *)one > *(const float *)other) -
           (*(const float *)one < *(const float *)other);
}

float median_of(float *values, size_t count)
{
    if (count == 0)
        return 0;
    qsort(values, count, sizeof *values, by_value);
    return values[count / 2];
}

/* Its dots are still greys. What is transparent is paper, and the commoner tone is too. */
static Ink reduce(const Picture *picture)
{
    uint32_t factor = picture->width * picture->height > MOST_DOTS ? 2 : 1;
    Ink ink = {.width = (int)(picture->width / factor), .height = (int)(picture->height / factor)};
    size_t count = (size_t)ink.width * ink.height, dark = 0;
    ink.dots = alloc_zeroed(count + 1, 1);
    for (int y = 0; y < ink.height; y++)
        for (int x = 0; x < ink.width; x++) {
            const Pixel *pixel = &picture->pixels[factor * (y * picture->width + x)];
            unsigned shade = (255U - pixel->grey) * pixel->opacity;
            for (uint32_t i = 1; i < factor * factor; i++) {
                Pixel more = pixel[i / 2 * picture->width + i % 2];
                shade += (255U - more.grey) * more.opacity;
            }
            uint8_t grey = (uint8_t)(255 - (shade >> 2 * (factor - 1)) / 255);
            ink.dots[y * ink.width + x] = grey;
            dark += grey < 64;
        }
    for (size_t i = 0; 4 * dark > 3 * count && i < count; i++)
        ink.dots[i] = 255 - ink.dots[i];
    return ink;
}

/* The greys of a block's paper, and of its darkest print but for a speck. */
static void measure_block(const Ink *ink, int left, int top, float *paper, float *print)
{
    int counts[256] = {0}, total = 0;
    for (int y = top; y < top + BLOCK && y < ink->height; y++)
        for (int x = left; x < left + BLOCK && x < ink->width; x++, total++)
            counts[ink->dots[y * ink->width + x]]++;
    for (int grey = 0, darker = 0; grey < 256; darker += counts[grey++]) {
        *print = darker <= total / 50 ? (float)grey : *print;
        *paper = darker <= total * 2 / 3 ? (float)grey : *paper;
    }
}

/* Gives each block the most that it or a neighbour has. */
static void spread(float *blocks, int across, int down)
{
    float *own = alloc_copy(blocks, (size_t)across * down * sizeof *blocks);
    for (int y = 0; y < down; y++)
        for (int x = 0; x < across; x++)
            for (int v = y - (y > 0); v <= y + 1 && v < down; v++)
                for (int u = x - (x > 0); u <= x + 1 && u < across; u++)
                    blocks[y * across + x] = fmaxf(blocks[y * across + x], own[v * across + u]);
    free(own);
}

static void level(Ink *ink)
{
    int across = ink->width / BLOCK + 1, down = ink->height / BLOCK + 1, count = across * down;
    float *papers = alloc_zeroed(3 * (size_t)count, sizeof *papers);
    float *contrasts = papers + count, *printed = contrasts + count;
    size_t printed_count = 0;
    for (int i = 0; i < count; i++) {
        float print = 0;
        measure_block(ink, i % across * BLOCK, i / across * BLOCK, &papers[i], &print);
        contrasts[i] = papers[i] - print;
        if (contrasts[i] > LEAST_CONTRAST)
            printed[printed_count++] = contrasts[i];
    }
    float least =
        fmaxf(LEAST_CONTRAST, median_of(printed, printed_count) * LEAST_PERCENT_OF_PAGE / 100);
    spread(papers, across, down);
    spread(contrasts, across, down);
    for (int i = 0; i < count; i++) {
        int paper = (int)papers[i], gain = (int)(256 * INK_FULL / fmaxf(least, contrasts[i]));
        int left = i % across * BLOCK, top = i / across * BLOCK;
        for (int y = top; y < top + BLOCK && y < ink->height; y++)
            for (int x = left; x < left + BLOCK && x < ink->width; x++) {
                uint8_t *dot = &ink->dots[y * ink->width + x];
                int dark = *dot < paper ? (paper - *dot) * gain / 256 : 0;
                *dot = (uint8_t)(dark < INK_FULL ? dark : INK_FULL);
            }
    }
    free(papers);
}

/* Only where it is thin: a glyph that touches a rule stays, and so does a blot that hides rows. */
static void erase_rule(Ink *ink, int x, int y, int length, bool is_upright)
{
    int dx = is_upright, dy = !is_upright;
    for (; length-- > 0; x -= dy, y -= dx) {
        int before = 0, after = 0;
        while (before < THICKEST_RULE &&
               ink_at(ink, x - (before + 1) * dx, y - (before + 1) * dy) >= INK_LEAST)
            before++;
        while (after < THICKEST_RULE &&
               ink_at(ink, x + (after + 1) * dx, y + (after + 1) * dy) >= INK_LEAST)
            after++;
        for (int i = -before - 1; before + after < THICKEST_RULE && i <= after + 1; i++)
            if (ink_at(ink, x + i * dx, y + i * dy) > 0)
                ink->dots[(y + i * dy) * ink->width + x + i * dx] = 0;
    }
}

static void erase_rules(Ink *ink)
{
    int *heights = alloc_zeroed(ink->width + 1, sizeof *heights);
    for (int y = 0; y <= ink->height; y++)
        for (int x = 0, length = 0; x <= ink->width; x++) {
            if (ink_at(ink, x, y) >= INK_LEAST) {
                length++;
                heights[x]++;
                continue;
            }
            if (length >= SHORTEST_RULE)
                erase_rule(ink, x - 1, y, length, false);
            if (heights[x] >= SHORTEST_RULE)
                erase_rule(ink, x, y - 1, heights[x], true);
            length = heights[x] = 0;
        }
    free(heights);
}

Ink ink_from_picture(const Picture *picture)
{
    Ink ink = reduce(picture);
    level(&ink);
    erase_rules(&ink);
    return ink;
}

void ink_turn(Ink *ink, int turns)
{
    enum { BAND = 32 }; /* rows at a time, for the cache's sake */
    for (; ink->turns != turns % QUARTERS; ink->turns = (ink->turns + 1) % QUARTERS) {
        int width = ink->width, height = ink->height;
        uint8_t *dots = alloc_zeroed((size_t)width * height + 1, 1);
        for (int top = 0; top < height; top += BAND)
            for (int x = 0; x < width; x++)
                for (int y = top; y < top + BAND && y < height; y++)
                    dots[x * height + height - 1 - y] = ink->dots[y * width + x];
        free(ink->dots);
        ink->dots = dots;
        ink->width = height;
        ink->height = width;
    }
}
