/* Each measure comes from a profile: the ink of many lines, summed along or across them. */
#include "asm/listing/page/grid.h"

#include <math.h>

enum { LINES_TO_MEASURE = 32 };

static int ink_in_line(const Ink *ink, const CellGrid *grid, GridLine line, float along, float down)
{
    return ink_at(ink, (int)(line.x + along * line.stretch + grid->shear * down + 0.5F),
                  (int)(line.y + down + line.skew * along + 0.5F));
}

/* Where the grid has a line start that is level with this point. */
static GridLine line_at(const CellGrid *grid, float y)
{
    return (GridLine){grid->x + grid->shear * (y - grid->y), y, grid->skew, 1};
}

/* A word's middle is not level with its start. */
GridLines grid_sample(const WordStack *stack, const CellGrid *grid, size_t most, bool is_spread)
{
    GridLines lines = {0};
    size_t all = stack->starts.count, count = all < most ? all : most;
    for (size_t i = 0; i < count; i++) {
        WordStart start = stack->starts.items[is_spread ? i * all / count : (all - count) / 2 + i];
        LIST_ADD(lines, line_at(grid, start.y - stack->skew * stack->width / 2));
    }
    return lines;
}

/* A profile has a value for each dot from `first` on. */
typedef struct {
    float *values;
    int first, count;
} InkProfile;

static float profile_at(const InkProfile *profile, float place)
{
    place -= (float)profile->first;
    if (place < 0 || place >= (float)profile->count - 1)
        return 0;
    const float *value = &profile->values[(int)place];
    return value[0] + (place - (float)(int)place) * (value[1] - value[0]);
}

/* Only the darkest dot counts, so that the hollow of a glyph is not taken for a gap. */
static InkProfile profile_along(const Ink *ink, const CellGrid *grid, const GridLine *lines,
                                size_t count, float from, float to)
{
    InkProfile profile = {.first = (int)from, .count = (int)(to - from) + 2};
    profile.values = alloc_zeroed(profile.count, sizeof *profile.values);
    int half = (int)(grid->height / 2), step = 1 + half / 8;
    for (size_t line = 0; line < count; line++)
        for (int i = 0; i < profile.count; i++) {
            int most = 0;
            for (int down = -half; down <= half; down += step) {
                int dot =
                    ink_in_line(ink, grid, lines[line], (float)(profile.first + i), (float)down);
                most = dot > most ? dot : most;
            }
            profile.values[i] += (float)most;
        }
    return profile;
}

/* By how much more ink a cell has inside than at its edges. */
static float cell_fit(const InkProfile *profile, float middle, float pitch)
{
    float inside = profile_at(profile, middle - pitch / 5) + profile_at(profile, middle) +
                   profile_at(profile, middle + pitch / 5);
    float edges = 0;
    for (int side = -1; side <= 1; side += 2)
        edges += profile_at(profile, middle + (float)side * 0.46F * pitch) +
                 profile_at(profile, middle + (float)side * 0.5F * pitch);
    return inside / 3 - 1.25F * edges / 4;
}

static void measure_pitch(CellGrid *grid, const InkProfile *profile, float length, float least,
                          float most)
{
    enum { PITCHES = 90, PHASES = 8 };
    float best = -INFINITY, first = 0;
    for (int i = 0; i <= PITCHES; i++) {
        float pitch = least * powf(most / least, (float)i / PITCHES);
        for (int phase = 0; phase <= PHASES; phase++) {
            float start = pitch * (0.05F + 0.5F * (float)phase / PHASES), fit = 0;
            for (int cell = 0; (float)cell * pitch < length; cell++)
                fit += fminf(1, length / pitch - (float)cell) *
                       cell_fit(profile, start + (float)cell * pitch, pitch);
            if (fit > best) {
                best = fit;
                grid->pitch = pitch;
                first = start;
            }
        }
    }
    for (int cell = 0; cell < GRID_CELLS; cell++)
        grid->middles[cell] = first + (float)(cell - STACK_CELL) * grid->pitch;
}

/* The slightest error in the pitch adds up along a dump, and a page may curl. So each cell is
 * sought where those before it lead, and corrects the pitch as a phase-locked loop does. */
void grid_follow_pitch(const Ink *ink, CellGrid *grid, const GridLines *lines)
{
    enum { STEPS = 8, AHEAD = 3 };
    float pitch = grid->pitch, full = (float)lines->count * INK_FULL;
    InkProfile profile = profile_along(ink, grid, lines->items, lines->count, 0,
                                       grid->middles[GRID_CELLS - 1] + AHEAD * pitch);
    for (int cell = STACK_CELL + ADDRESS_DIGITS; cell < GRID_CELLS; cell++) {
        float middle = grid->middles[cell - 1] + pitch, best = -INFINITY, error = 0;
        for (int step = -STEPS; step <= STEPS; step++) {
            float shift = 0.25F * pitch * (float)step / STEPS;
            float fit = -0.15F * full * fabsf(shift) / pitch;
            for (int i = 0; i < AHEAD; i++)
                fit += cell_fit(&profile, middle + shift + (float)i * pitch, pitch);
            error = fit > best ? shift : error;
            best = fmaxf(best, fit);
        }
        grid->middles[cell] = middle + 0.4F * error;
        pitch += 0.03F * error;
    }
    free(profile.values);
}

/* The height is that over which the words have half their ink, since some have tails. */
static void measure_height(const Ink *ink, const WordStack *stack, CellGrid *grid,
                           const GridLine *lines, size_t count)
{
    enum { FINE = 4 };
    int reach = (int)(0.7F * stack->height) + 1;
    InkProfile profile = {alloc_zeroed(2 * reach + 1, sizeof(float)), -reach, 2 * reach + 1};
    for (size_t line = 0; line < count; line++)
        for (int i = 0; i < profile.count; i++)
            for (int along = 0; along < (int)stack->width; along++)
                profile.values[i] +=
                    (float)ink_in_line(ink, grid, lines[line], (float)along, (float)(i - reach));
    float usual = 0;
    for (int down = -reach / 2; down <= reach / 2; down++)
        usual += profile.values[reach + down] / (float)(reach | 1);
    int edges[2];
    for (int side = 0; side < 2; side++)
        for (edges[side] = FINE * reach / 2;
             profile_at(&profile, (float)((2 * side - 1) * edges[side]) / FINE) > usual / 2;)
            edges[side]++;
    grid->height = (float)(edges[0] + edges[1]) / FINE;
    free(profile.values);
}

CellGrid grid_measure(const Ink *ink, const WordStack *stack, float widest)
{
    size_t count = stack->starts.count;
    CellGrid grid = {.y = stack->starts.items[count / 2].y, stack->skew, stack->shear};
    float *lefts = alloc_zeroed(count, sizeof *lefts);
    for (size_t i = 0; i < count; i++)
        lefts[i] = stack->starts.items[i].x - grid.shear * (stack->starts.items[i].y - grid.y);
    grid.x = median_of(lefts, count);
    free(lefts);
    GridLines lines = grid_sample(stack, &grid, LINES_TO_MEASURE, false);
    measure_height(ink, stack, &grid, lines.items, lines.count);
    float length = fmaxf(stack->stride + 4 * grid.height, 9 * grid.height);
    InkProfile profile =
        profile_along(ink, &grid, lines.items, lines.count, -grid.height, length + grid.height);
    measure_pitch(&grid, &profile, length, NARROWEST_PITCH * grid.height, widest * grid.height);
    free(profile.values);
    free(lines.items);
    return grid;
}

float grid_tallness(const Ink *ink, const CellGrid *grid, GridLine line, int cell)
{
    enum { BANDS = 10, POINTS = 9 };
    int inked = 0;
    for (int band = 0; band < BANDS; band++) {
        int most = 0;
        for (int i = 0; i < 2 * POINTS && most < INK_LEAST * 2 / 3; i++) {
            float along = 0.6F * grid->pitch * ((float)(i % POINTS) / (POINTS - 1) - 0.5F);
            float down = ((float)band + (i < POINTS ? 0.25F : 0.75F)) / BANDS - 0.5F;
            most = ink_in_line(ink, grid, line, grid->middles[cell] + along, down * grid->height);
        }
        inked += most >= INK_LEAST * 2 / 3;
    }
    return (float)inked / BANDS;
}

/* The cells that a line is fitted by. */
typedef struct {
    const Ink *ink;
    const CellGrid *grid;
    int first, middle, last;
} LineFitter;

static float cells_fit(const LineFitter *fitter, const InkProfile *profile, int last, float slide,
                       float stretch)
{
    float fit = 0;
    for (int cell = fitter->first; cell <= last; cell++)
        fit +=
            cell_fit(profile, fitter->grid->middles[cell] * stretch + slide, fitter->grid->pitch);
    return fit;
}

/* The ink at the far end of a line, less that just above and below it. */
static float far_fit(const LineFitter *fitter, GridLine line)
{
    const CellGrid *grid = fitter->grid;
    int to = (int)grid->middles[fitter->last], sum = 0;
    for (int along = to / 2; along < to; along += 2)
        for (int side = -1; side <= 1; side += 2) {
            float edge = (float)side * grid->height;
            sum += ink_in_line(fitter->ink, grid, line, (float)along, 0.42F * edge) -
                   ink_in_line(fitter->ink, grid, line, (float)along, 0.6F * edge);
        }
    return (float)sum / grid->pitch;
}

/* A typist's line may start a little to one side, and a long one may end higher or further on than
 * the last. Each is tried in steps, of which the largest costs as much as a glyph gains. */
static GridLine fit_line(const LineFitter *fitter, GridLine line)
{
    enum { STEPS = 10, LONG_LINE = 20 };
    const CellGrid *grid = fitter->grid;
    float length = grid->middles[fitter->last];
    for (int part = 0; part < (fitter->last - fitter->first > LONG_LINE ? 3 : 1); part++) {
        int last = part == 0 ? fitter->middle + 3 : fitter->last;
        InkProfile profile = profile_along(fitter->ink, grid, &line, part != 1, grid->middles[0],
                                           grid->middles[last] + 2 * grid->pitch);
        float best = -INFINITY;
        GridLine tried = line, from = line;
        for (int step = -STEPS; step <= STEPS; step++) {
            float by = 0.35F * grid->pitch * (float)step / STEPS;
            tried.x = from.x + (part == 0 ? by : 0);
            tried.skew = from.skew + (part == 1 ? by / length : 0);
            tried.stretch = from.stretch + (part == 2 ? by / length : 0);
            float fit = part == 1 ? far_fit(fitter, tried)
                                  : cells_fit(fitter, &profile, last, tried.x - from.x,
                                              tried.stretch / from.stretch);
            fit -= (float)(INK_FULL * step * step) / (STEPS * STEPS);
            line = fit > best ? tried : line;
            best = fmaxf(best, fit);
        }
        free(profile.values);
    }
    return line;
}

/* From the middle of the stack outwards. Only the stack's own lines lead the next one. */
static void fit_lines(const LineFitter *fitter, const WordStack *stack, GridLines *lines)
{
    const CellGrid *grid = fitter->grid;
    ptrdiff_t middle = 0, count = (ptrdiff_t)lines->count;
    while (middle < count && lines->items[middle].y < grid->y)
        middle++;
    for (int step = -1; step <= 1; step += 2) {
        GridLine trend = {0, 0, grid->skew, 1};
        for (ptrdiff_t i = step < 0 ? middle - 1 : middle; i >= 0 && i < count; i += step) {
            GridLine *line = &lines->items[i];
            float x = line->x + trend.x;
            *line = fit_line(fitter, (GridLine){x, line->y, trend.skew, trend.stretch});
            for (const WordStart *own = stack->starts.items; own < LIST_END(stack->starts); own++)
                if (fabsf(own->y - line->y) < grid->height / 2) {
                    trend.x += (line->x - x) / 3;
                    trend.skew += (line->skew - trend.skew) / 2;
                    trend.stretch += (line->stretch - trend.stretch) / 2;
                }
        }
    }
}

/* A line is where a band as high as a glyph has most ink, and little just above and below. */
GridLines grid_find_lines(const Ink *ink, const WordStack *stack, const CellGrid *grid, int first,
                          int middle, int last)
{
    int count = ink->height + 1, from = (int)(grid->middles[first] - grid->pitch / 2);
    int to = (int)(grid->middles[middle] + grid->pitch / 2);
    InkProfile above = {alloc_zeroed(2 * (size_t)count + 1, sizeof(float)), 0, count};
    float *fits = above.values + count, height = grid->height;
    for (int y = 0; y < ink->height; y++) {
        int sum = 0;
        GridLine line = line_at(grid, (float)y);
        for (int along = from; along <= to; along++) {
            int dot = ink_in_line(ink, grid, line, (float)along, 0);
            sum += dot >= INK_LEAST / 2 ? dot : 0;
        }
        above.values[y + 1] = above.values[y] + sqrtf((float)sum / INK_FULL / grid->pitch);
    }
    for (int y = 0; y < ink->height; y++) {
        static const float reaches[] = {-0.7F, -0.5F, 0.5F, 0.7F}, weights[] = {1, -2, 2, -1};
        for (size_t i = 0; i < COUNT_OF(reaches); i++) {
            float place =
                fminf(fmaxf((float)y + 0.5F + reaches[i] * height, 0), (float)count - 1.5F);
            fits[y] += weights[i] * profile_at(&above, place) / height;
        }
    }
    GridLines lines = {0};
    bool *is_line = alloc_zeroed(count, sizeof *is_line);
    for (;;) {
        int best = 0;
        for (int y = 1; y < ink->height; y++)
            best = fits[y] > fits[best] ? y : best;
        if (fits[best] < 0.25F)
            break;
        is_line[best] = true;
        for (int y = best - (int)height; y <= best + (int)height; y++)
            if (y >= 0 && y < ink->height)
                fits[y] = 0;
    }
    for (int y = 0; y < ink->height; y++)
        if (is_line[y])
            LIST_ADD(lines, line_at(grid, (float)y));
    free(is_line);
    free(above.values);
    fit_lines(&(LineFitter){ink, grid, first, middle, last}, stack, &lines);
    return lines;
}

/* The place is in 65536ths of a dot, and the ink in 256ths. */
static int ink_between(const Ink *ink, int64_t x, int64_t y)
{
    if (x < 0 || y < 0 || x >> 16 >= ink->width - 1 || y >> 16 >= ink->height - 1)
        return 0;
    const uint8_t *upper = &ink->dots[(y >> 16) * ink->width + (x >> 16)],
                  *lower = upper + ink->width;
    int right = (int)(x >> 8 & 0xFF), down = (int)(y >> 8 & 0xFF);
    int above = upper[0] * (256 - right) + upper[1] * right;
    int below = lower[0] * (256 - right) + lower[1] * right;
    return (above * (256 - down) + below * down) >> 8;
}

/* Where the piece's dots are larger than the page's, each is the mean of several. */
void grid_cut(const Ink *ink, const CellGrid *grid, GridLine line, LinePiece piece, uint8_t *dots)
{
    int fine = (int)fmaxf(1, fmaxf(piece.across, piece.down) * 0.6F + 0.9F);
    float step = piece.across / (float)fine;
    float left = piece.along + (step - piece.across * (float)piece.width) / 2;
    int64_t dx = (int64_t)(65536 * step * line.stretch), dy = (int64_t)(65536 * step * line.skew);
    int *sums = alloc_zeroed((size_t)piece.width * piece.height, sizeof *sums);
    for (int v = 0; v < piece.height * fine; v++) {
        float down = piece.down * (((float)v + 0.5F) / (float)fine - (float)piece.height / 2);
        int64_t x = (int64_t)(65536 * (line.x + left * line.stretch + grid->shear * down));
        int64_t y = (int64_t)(65536 * (line.y + down + line.skew * left));
        int *sum = &sums[v / fine * piece.width];
        for (int u = 0; u < piece.width; u++, sum++)
            for (int i = 0; i < fine; i++, x += dx, y += dy)
                *sum += ink_between(ink, x, y);
    }
    for (int i = 0; i < piece.width * piece.height; i++)
        dots[i] = (uint8_t)((float)sums[i] / (float)(256 * fine * fine));
    free(sums);
}
