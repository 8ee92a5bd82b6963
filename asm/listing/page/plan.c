/* The plan comes of which cells are inked in most of a stack's lines. It knows no assembler's
 * layout, and what it takes for an address has still to prove itself. */
#include "asm/listing/page/plan.h"

enum { MOST_SURVEYED = 48, MIDDLE_LINES = 11, WIDEST_GAP = 8, WIDEST_BYTE_GAP = 3 };
enum { NEAR_CELLS = STACK_CELL + 24, LONGEST_ADDRESS_CELLS = 6 };

/* Which cells of some lines hold a glyph. */
typedef struct {
    bool is_inked[MOST_SURVEYED][GRID_CELLS];
    size_t count;
} Occupancy;

/* It frees the lines. */
static Occupancy survey(const Ink *ink, const CellGrid *grid, GridLines lines, int cells)
{
    Occupancy occupancy = {.count = lines.count};
    for (size_t line = 0; line < lines.count; line++)
        for (int cell = 0; cell < cells; cell++)
            occupancy.is_inked[line][cell] =
                grid_tallness(ink, grid, lines.items[line], cell) > TALL_ENOUGH;
    free(lines.items);
    return occupancy;
}

/* How many lines have, from this cell on, so many blanks and then so many glyphs, and then a blank
 * if `is_closed`. */
static size_t count_shape(const Occupancy *occupancy, int cell, int blanks, int glyphs,
                          bool is_closed)
{
    size_t count = 0;
    for (size_t line = 0; line < occupancy->count; line++) {
        bool fits = cell + blanks + glyphs < GRID_CELLS;
        for (int i = 0; fits && i < blanks + glyphs + is_closed; i++)
            fits &= occupancy->is_inked[line][cell + i] == (i >= blanks && i < blanks + glyphs);
        count += fits;
    }
    return count;
}

static bool is_usual(const Occupancy *occupancy, int cell, int blanks, int glyphs, bool is_closed)
{
    return 2 * count_shape(occupancy, cell, blanks, glyphs, is_closed) > occupancy->count;
}

/* An address that is printed in part has blanks for the rest, which a column of bytes has not. Its
 * page, where that is printed, may stand apart. */
bool plan_start(const Ink *ink, const WordStack *stack, const CellGrid *grid, bool has_mark,
                CellPlan *plan)
{
    Occupancy near = survey(ink, grid, grid_sample(stack, grid, MIDDLE_LINES, false), NEAR_CELLS);
    int start = STACK_CELL, end = STACK_CELL;
    while (start > 0 && is_usual(&near, start - 1, 0, 1, false))
        start--;
    while (end <= start + LONGEST_ADDRESS_CELLS + 1 && is_usual(&near, end, 0, 1, false))
        end++;
    int first = end + 1, digits = end - start - has_mark, offset = end - has_mark - 2;
    while (first < end + WIDEST_GAP && !is_usual(&near, first, 0, 2, false))
        first++;
    *plan = (CellPlan){offset - 2, offset, .bytes = {first}};
    if (digits < (has_mark ? ADDRESS_DIGITS : 2) || digits > LONGEST_ADDRESS_CELLS ||
        offset < STACK_CELL - 1 || !is_usual(&near, first - 1, 1, 2, false) ||
        is_usual(&near, first, 0, 3, true))
        return false;
    if (digits > 2)
        return true;
    near = survey(ink, grid, grid_sample(stack, grid, MOST_SURVEYED, true), offset);
    if (count_shape(&near, offset - 5, 2, 2, true) > count_shape(&near, offset - 2, 0, 2, false))
        plan->page--;
    return is_usual(&near, plan->page - (plan->page < offset - 2 ? 2 : 0), 2, 0, false);
}

/* Bytes stand in groups of one or more, and a dump may have a wider gap after every four. Far to
 * the right only the middle lines are sure to be in step with the grid. */
void plan_finish(const Ink *ink, const WordStack *stack, CellGrid *grid, CellPlan *plan)
{
    GridLines middle = grid_sample(stack, grid, MIDDLE_LINES, false);
    grid_follow_pitch(ink, grid, &middle);
    Occupancy far = survey(ink, grid, middle, GRID_CELLS);
    Occupancy near = survey(ink, grid, grid_sample(stack, grid, MOST_SURVEYED, true), NEAR_CELLS);
    int first = plan->bytes[0], group = 1;
    size_t spaced = count_shape(&near, first + 2, 1, 2, true);
    size_t wide = count_shape(&near, first + 2, 2, 2, true);
    size_t packed = count_shape(&near, first, 0, 4, false);
    int gap = wide > spaced && wide > packed ? 2 : 1;
    if (packed > spaced + wide) {
        while (group < MOST_SCANNED_BYTES && is_usual(&far, first, 0, 2 * group + 2, false))
            group++;
        bool is_grouped = group > 1 && is_usual(&far, first + 2 * group, 1, 2 * group, true) &&
                          is_usual(&far, first + 4 * group + 1, 1, 2 * group, true);
        group = is_grouped ? group : MOST_SCANNED_BYTES;
    }
    for (plan->count = plan->usual = 1; plan->count < MOST_SCANNED_BYTES; plan->count++) {
        int end = plan->bytes[plan->count - 1] + 2, blanks = plan->count % group ? 0 : gap;
        if (end + WIDEST_BYTE_GAP + 3 >= GRID_CELLS)
            break;
        for (int wider = gap + 1; blanks > 0 && wider <= WIDEST_BYTE_GAP; wider++)
            if (plan->count % 4 == 0 && is_usual(&far, end, wider, 2 * group, true))
                blanks = wider;
        plan->bytes[plan->count] = end + blanks;
        plan->usual += plan->usual == plan->count && is_usual(&far, end + blanks, 0, 2, false);
    }
    /* No dump has one byte more than a multiple of eight, unless that is a checksum. */
    plan->has_checksums = plan->usual > 1 && plan->usual % 8 == 1;
    if (plan->has_checksums)
        plan->count = --plan->usual;
}
