/* Each stack on a page is tried as a column, and must prove itself: its addresses count, and its
 * opcodes fit their rows. */
#include "asm/listing/page/album.h"

#include "asm/listing/page/line.h"

#include <math.h>

enum { FEWEST_ROWS = 5 };

/* They bound the time for a page. */
enum { MOST_TRIED = 200, MOST_TRIED_ASIDE = 30, MOST_FAILURES = 40 };

/* The most misfit that a column's glyphs may have by the plain shapes. */
static const float LIKE_HEX = 1.4F;

typedef struct {
    Album *album;
    const Ink *ink;
    size_t most_tried;
    PictureColumns found;                       /* with the page turned this way */
    LIST_OF(const WordStack *) tried, suspects; /* which looked like a listing, and failed */
} PageSearch;

/* Whether a row that is already taken has its address or its bytes here. */
static bool is_taken(const PageSearch *search, WordStart place, float reach)
{
    for (size_t i = 0; i < search->found.count; i++) {
        const PictureColumn *column = search->found.items[i];
        const CellGrid *grid = &column->grid;
        for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
            float along = place.x - line->start.x;
            int size = line->count.size;
            if ((size > 0 || line_is_bare_address(line)) &&
                fabsf(place.y - line->start.y - grid->skew * along) < 0.8F * grid->height &&
                along + reach > grid->middles[column->plan.page] &&
                along < grid->middles[column->plan.bytes[size > 0 ? size - 1 : 0] + 1])
                return true;
        }
    }
    return false;
}

static size_t count_free_starts(const PageSearch *search, const WordStack *stack)
{
    size_t count = 0;
    for (const WordStart *start = stack->starts.items; start < LIST_END(stack->starts); start++)
        count += !is_taken(search, *start, stack->stride + stack->height);
    return count;
}

/* A few glyphs are enough to tell a wrong pitch, print that lies on its side, or no print at all.
 */
static float sample_misfit(const PageSearch *search, const WordStack *stack, const CellGrid *grid,
                           const CellPlan *plan)
{
    enum { LINES = 7 };
    const int cells[] = {plan->offset, plan->offset + 1, plan->bytes[0], plan->bytes[0] + 1};
    GridLines lines = grid_sample(stack, grid, LINES, true);
    float sum = 0;
    for (size_t line = 0; line < lines.count; line++)
        for (size_t i = 0; i < COUNT_OF(cells); i++) {
            Glyph *glyph = glyph_cut(search->ink, grid, lines.items[line], cells[i]);
            shapes_read(search->album->shapes, glyph);
            sum += fminf(glyph->plainly.misfit, MISFIT_SUSPECT);
            free(glyph);
        }
    size_t count = lines.count * COUNT_OF(cells);
    free(lines.items);
    return sum / (float)count;
}

/* Of the ways in which the stack could be rows, finds that in which it looks most like hex. In
 * heavy print the blanks can pass for the only gaps, so a narrower pitch is tried too. A later way
 * must be clearly better. */
static bool choose_plan(const PageSearch *search, const WordStack *stack, CellGrid *grid,
                        CellPlan *plan)
{
    const float clearly = 0.9F;
    float least = LIKE_HEX, widest = WIDEST_PITCH;
    for (int pitches = 0; pitches < 2 && widest > NARROWEST_PITCH; pitches++) {
        CellGrid measured = grid_measure(search->ink, stack, widest);
        for (int has_mark = 0; has_mark < 2; has_mark++) {
            CellPlan each;
            float misfit = plan_start(search->ink, stack, &measured, has_mark, &each)
                               ? sample_misfit(search, stack, &measured, &each)
                               : least;
            if (misfit < least) {
                least = clearly * misfit;
                *grid = measured;
                *plan = each;
            }
        }
        widest = 0.85F * measured.pitch / measured.height;
    }
    return least < LIKE_HEX;
}

static PictureColumn *cut_column(const PageSearch *search, const WordStack *stack)
{
    CellGrid grid;
    CellPlan plan;
    if (!choose_plan(search, stack, &grid, &plan))
        return NULL;
    plan_finish(search->ink, stack, &grid, &plan);
    GridLines lines = grid_find_lines(search->ink, stack, &grid, plan.page, plan.bytes[0] + 1,
                                      plan.bytes[plan.usual - 1] + 1);
    size_t kept = 0;
    for (size_t i = 0; i < lines.count; i++)
        if (!is_taken(search, (WordStart){lines.items[i].x, lines.items[i].y},
                      grid.middles[plan.bytes[0] + 1]))
            lines.items[kept++] = lines.items[i];
    lines.count = kept;
    const Album *album = search->album;
    PictureColumn *column =
        column_cut(search->ink, &grid, &plan, &lines, album->shapes, &album->repertoire);
    free(lines.items);
    return column;
}

/* What is not code must be a table with even rows. Decimal numbers count too, so one of short rows
 * must also show that its addresses are hex. */
static bool is_proof(ColumnProof proof, int fewest)
{
    bool is_table = 4 * proof.even >= 3 * proof.agreed &&
                    (2 * proof.dumped > proof.agreed || proof.letters >= 3);
    return proof.agreed >= fewest && 2 * proof.agreed >= proof.rows - 1 &&
           (2 * proof.coded > proof.agreed || is_table);
}

/* With enough relabelling almost anything can be made to count, so a column must show some sign of
 * it by the plain shapes. One too short for proof is kept if it is in a known face, since it may
 * yet join up with another. */
static bool try_column(PageSearch *search, PictureColumn *column, const WordStack *stack,
                       bool needs_proof)
{
    column_read(column, NULL);
    ColumnProof plainly = column_proof(column);
    bool has_promise = plainly.agreed >= 2 && 5 * plainly.agreed >= 2 * (plainly.rows - 1);
    FacePool *pool = has_promise || !needs_proof ? pool_find(search->album, column) : NULL;
    bool is_proven = has_promise && pool && is_proof(column_proof(column), FEWEST_ROWS - 2);
    if (!is_proven && needs_proof) {
        pool = NULL;
        if (has_promise && plainly.rows > FEWEST_ROWS) {
            learn_own_face(column);
            is_proven = is_proof(column_proof(column), FEWEST_ROWS);
        }
    }
    column->is_proven = is_proven;
    bool is_ours = pool && (pool->is_packed || !plan_is_packed(&column->plan));
    bool is_suspect = needs_proof ? has_promise && plainly.agreed >= FEWEST_ROWS
                                  : !pool && stack->starts.count >= 2 * FEWEST_ROWS &&
                                        !plan_is_packed(&column->plan);
    if (!is_proven && is_suspect)
        LIST_ADD(search->suspects, stack);
    if (!is_proven && !is_ours)
        return false;
    if (!is_proven)
        column_forget_labels(column, false);
    column_keep(column, search->ink);
    if (column->lines.count == 0)
        return false;
    pool_join(search->album, pool, column, stack);
    LIST_ADD(search->found, column);
    return true;
}

static bool is_worth_trying(const PageSearch *search, const WordStack *stack, bool needs_proof)
{
    const Album *album = search->album;
    bool is_likely = needs_proof && stack->starts.count >= FEWEST_ROWS - 1;
    for (size_t i = 0; i < album->pools.count && !needs_proof; i++)
        is_likely |= stacks_are_alike(&album->pools.items[i].stack, stack);
    if (!is_likely)
        return false;
    for (size_t i = 0; i < search->tried.count; i++) {
        const WordStack *other = search->tried.items[i];
        if (stacks_are_alike(other, stack) && other->starts.count == stack->starts.count &&
            fabsf(other->starts.items->x - stack->starts.items->x) < stack->height / 4 &&
            fabsf(other->starts.items->y - stack->starts.items->y) < stack->height / 4)
            return false;
    }
    return count_free_starts(search, stack) >= (needs_proof ? FEWEST_ROWS - 1 : 1);
}

static void try_stacks(PageSearch *search, const WordStacks *stacks, bool needs_proof)
{
    int failures = 0;
    search->tried.count = 0;
    for (const WordStack *stack = stacks->items; stack < LIST_END(*stacks); stack++) {
        if (failures >= MOST_FAILURES || search->tried.count >= search->most_tried ||
            !is_worth_trying(search, stack, needs_proof))
            continue;
        LIST_ADD(search->tried, stack);
        PictureColumn *column = cut_column(search, stack);
        if (column && !try_column(search, column, stack, needs_proof)) {
            column_free(column);
            failures++;
        }
    }
}

/* Left before right, unless one lies over the other. */
static bool comes_before(const PictureColumn *one, const PictureColumn *other)
{
    const PictureColumn *left = one->grid.x < other->grid.x ? one : other;
    float width = left->grid.middles[left->plan.bytes[left->plan.usual - 1] + 2];
    return fabsf(one->grid.x - other->grid.x) > width ? left == one : one->grid.y < other->grid.y;
}

/* Returns whether it found any. */
static bool search_one_way(Album *album, AlbumPage *page, const Ink *ink)
{
    PageSearch search = {album, ink,
                         .most_tried = page->columns.count > 0 ? MOST_TRIED_ASIDE : MOST_TRIED};
    WordStacks stacks = stacks_find(ink);
    try_stacks(&search, &stacks, true);
    if (ink->turns == album->turns || search.found.count > 0)
        try_stacks(&search, &stacks, false);
    for (size_t i = 0; i < search.suspects.count && search.found.count > 0; i++)
        if (count_free_starts(&search, search.suspects.items[i]) >= FEWEST_ROWS)
            page->damage = "one of this page's columns looks like a listing, but cannot be read";
    for (size_t i = 0; i < search.found.count; i++) {
        PictureColumn *column = search.found.items[i];
        LIST_ADD(page->columns, column);
        PictureColumn **place = LIST_END(page->columns) - 1;
        for (size_t left = i; left > 0 && comes_before(column, place[-1]); left--, place--)
            *place = place[-1];
        *place = column;
    }
    stacks_free(&stacks);
    free(search.found.items);
    free(search.suspects.items);
    free(search.tried.items);
    return search.found.count > 0;
}

/* The pages of a document mostly lie alike. A dump may lie on its side next to upright print, but
 * hardly on its head. */
void page_search(Album *album, AlbumPage *page, Ink *ink)
{
    bool has_found[QUARTERS] = {false};
    for (int i = 0, first = album->turns; i < QUARTERS; i++) {
        if (i >= 2 && has_found[i - 2])
            continue;
        bool is_first = page->columns.count == 0;
        ink_turn(ink, first + i);
        has_found[i] = search_one_way(album, page, ink);
        album->turns = has_found[i] && is_first ? ink->turns : album->turns;
    }
}
