/* Each stack on a page is tried as a column, and must prove itself: its addresses count, and its
 * opcodes fit their rows. Columns in one typeface are pooled over some pages, and read again with
 * all that the pool can teach. Each page is tried on its side too. */
#include "asm/listing/page/album.h"

#include "lib/base/report.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { FEWEST_ROWS = 5, ROUNDS = 3 };

/* They bound the time for a page, and the memory for any number of them. */
enum { MOST_TRIED = 200, MOST_TRIED_ASIDE = 30, MOST_FAILURES = 40 };
enum { MOST_POOLS = 4, MOST_POOLED_LINES = 700, FEWEST_POOLED_LINES = 250 };

/* The most misfit that a column's usual glyph may have: by the plain shapes, and in a face. */
static const float LIKE_HEX = 1.4F, SAME_FACE = 1.7F;

typedef struct {
    Album *album;
    const Ink *ink;
    size_t most_tried;
    PictureColumns found;                       /* with the page turned this way */
    LIST_OF(const WordStack *) tried, suspects; /* which looked like a listing, and failed */
} PageSearch;

Album *asm_album_new(const AsmSettings *settings)
{
    Album *album = alloc_zeroed(1, sizeof *album);
    repertoire_of_6502(&album->repertoire, album->cpu = settings->cpu);
    album->shapes = shapes_draw();
    return album;
}

static Typeface *learn_from(const PictureColumns *columns, bool is_thorough)
{
    Glyphs glyphs = {0};
    for (size_t i = 0; i < columns->count; i++)
        column_list_glyphs(columns->items[i], &glyphs);
    Typeface *face = typeface_learn(&glyphs, is_thorough);
    free(glyphs.items);
    return face;
}

static void forget_labels(const PictureColumn *column, bool keeps_counted)
{
    Glyphs glyphs = {0};
    column_list_glyphs(column, &glyphs);
    for (size_t i = 0; i < glyphs.count; i++)
        if (!keeps_counted || !glyphs.items[i]->is_counted)
            glyphs.items[i]->label = NO_LABEL;
    free(glyphs.items);
}

static void read_again(const PictureColumns *columns, bool is_thorough)
{
    Typeface *face = learn_from(columns, is_thorough);
    for (size_t i = 0; i < columns->count; i++) {
        column_read(columns->items[i], face);
        if (is_thorough && !columns->items[i]->is_proven)
            forget_labels(columns->items[i], false);
    }
    free(face);
}

static size_t count_lines(const PictureColumns *columns, size_t first)
{
    size_t count = 0;
    for (size_t i = first; i < columns->count; i++)
        count += columns->items[i]->lines.count;
    return count;
}

/* Keeps the newest columns, as far as they are needed to have so many lines. */
static void settle_pool(const Album *album, FacePool *pool, size_t lines)
{
    PictureColumns *columns = &pool->columns;
    /* A digit that the first page got wrong may have taught every page since, so the face is learnt
     * afresh from what was counted. */
    for (size_t i = 0; i < columns->count; i++)
        forget_labels(columns->items[i], true);
    for (int round = 0; round < ROUNDS; round++)
        read_again(columns, true);
    size_t settled = 0;
    while (settled < columns->count && count_lines(columns, settled + 1) >= lines)
        column_settle(columns->items[settled++], album->cuttings);
    columns->count -= settled;
    memmove(columns->items, columns->items + settled, columns->count * sizeof(PictureColumn *));
}

static FacePool take_out_pool(Album *album, FacePool *pool)
{
    FacePool taken = *pool;
    memmove(pool, pool + 1, (size_t)(LIST_END(album->pools) - pool - 1) * sizeof *pool);
    album->pools.count--;
    return taken;
}

static void close_oldest_pool(Album *album)
{
    FacePool pool = take_out_pool(album, album->pools.items);
    settle_pool(album, &pool, 0);
    free(pool.face);
    free(pool.columns.items);
}

void album_close(Album *album)
{
    while (album->pools.count > 0)
        close_oldest_pool(album);
}

static bool is_packed(const CellPlan *plan)
{
    return plan->bytes[1] == plan->bytes[0] + 2;
}

/* With no pool, it starts one. */
static void join_pool(Album *album, FacePool *known, PictureColumn *column, const WordStack *stack)
{
    FacePool pool = known ? take_out_pool(album, known) : (FacePool){0};
    pool.stack = column->is_proven ? *stack : pool.stack;
    pool.is_packed |= column->is_proven && is_packed(&column->plan);
    pool.stack.starts.items = NULL;
    LIST_ADD(pool.columns, column);
    free(pool.face);
    pool.face = learn_from(&pool.columns, false);
    LIST_ADD(album->pools, pool);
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

/* The pool whose face it is in, and has then been read in; or NULL. */
static FacePool *find_pool(Album *album, PictureColumn *column)
{
    for (size_t i = album->pools.count; i-- > 0;) {
        forget_labels(column, false);
        column_read(column, album->pools.items[i].face);
        ColumnProof proof = column_proof(column);
        if (proof.rows > 0 && proof.misfit < SAME_FACE)
            return &album->pools.items[i];
    }
    return NULL;
}

static bool proves_own_face(PictureColumn *column)
{
    column_read(column, NULL);
    for (int round = 0; round < ROUNDS + 1; round++)
        read_again(&(PictureColumns){&column, 1, 1}, false);
    return is_proof(column_proof(column), FEWEST_ROWS);
}

/* Whether a row that is already taken has its address or its bytes here. */
static bool is_taken(const PageSearch *search, WordStart place, float reach)
{
    for (size_t i = 0; i < search->found.count; i++) {
        const PictureColumn *column = search->found.items[i];
        const CellGrid *grid = &column->grid;
        for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
            float along = place.x - line->start.x;
            int size = line->count.size;
            if ((size > 0 || line->count.size_costs[0] < 0) &&
                fabsf(place.y - line->start.y - grid->skew * along) < 0.8F * grid->height &&
                along + reach > grid->middles[column->plan.page] &&
                along < grid->middles[column->plan.bytes[size > 0 ? size - 1 : 0] + 1])
                return true;
        }
    }
    return false;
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
    free(lines.items);
    return sum / (float)(lines.count * COUNT_OF(cells));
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

/* With enough relabelling almost anything can be made to count, so a column must show some sign of
 * it by the plain shapes. One too short for proof is kept if it is in a known face, since it may
 * yet join up with another. */
static bool try_column(PageSearch *search, PictureColumn *column, const WordStack *stack,
                       bool needs_proof)
{
    column_read(column, NULL);
    ColumnProof plainly = column_proof(column);
    bool has_promise = plainly.agreed >= 2 && 5 * plainly.agreed >= 2 * (plainly.rows - 1);
    FacePool *pool = has_promise || !needs_proof ? find_pool(search->album, column) : NULL;
    bool is_proven = has_promise && pool && is_proof(column_proof(column), FEWEST_ROWS - 2);
    if (!is_proven && needs_proof) {
        pool = NULL;
        is_proven = has_promise && plainly.rows > FEWEST_ROWS && proves_own_face(column);
    }
    column->is_proven = is_proven;
    bool is_ours = pool && (pool->is_packed || !is_packed(&column->plan));
    bool is_suspect =
        needs_proof ? has_promise && plainly.agreed >= FEWEST_ROWS
                    : !pool && stack->starts.count >= 2 * FEWEST_ROWS && !is_packed(&column->plan);
    if (!is_proven && is_suspect)
        LIST_ADD(search->suspects, stack);
    if (!is_proven && !is_ours)
        return false;
    if (!is_proven)
        forget_labels(column, false);
    column_keep(column, search->ink);
    if (column->lines.count == 0)
        return false;
    join_pool(search->album, pool, column, stack);
    LIST_ADD(search->found, column);
    return true;
}

static size_t count_free_starts(const PageSearch *search, const WordStack *stack)
{
    size_t count = 0;
    for (const WordStart *start = stack->starts.items; start < LIST_END(stack->starts); start++)
        count += !is_taken(search, *start, stack->stride + stack->height);
    return count;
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
static bool search_page(Album *album, AlbumPage *page, const Ink *ink)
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
static void search_all_ways(Album *album, AlbumPage *page, Ink *ink)
{
    bool has_found[QUARTERS] = {false};
    for (int i = 0, first = album->turns; i < QUARTERS; i++) {
        if (i >= 2 && has_found[i - 2])
            continue;
        bool is_first = page->columns.count == 0;
        ink_turn(ink, first + i);
        has_found[i] = search_page(album, page, ink);
        album->turns = has_found[i] && is_first ? ink->turns : album->turns;
    }
}

static const char *keep_text(Album *album, const char *text)
{
    return text ? arena_string(&album->texts, text, strlen(text)) : NULL;
}

bool asm_album_add(Album *album, const DocumentPage *page)
{
    if (album->pages.count == MOST_PAGES)
        return report_error_in(page->name, 0, "at most %d pages are read at a time", MOST_PAGES);
    if (!album->cuttings && !(album->cuttings = file_open_scratch()))
        return report_error("cannot make a temporary file for the rows of %s: %s", page->name,
                            strerror(errno));
    LIST_ADD(album->pages, (AlbumPage){keep_text(album, page->name), page->number,
                                       .damage = keep_text(album, page->damage)});
    AlbumPage *own = LIST_END(album->pages) - 1;
    Ink ink = ink_from_picture(&page->picture);
    search_all_ways(album, own, &ink);
    /* A listing may start with a few rows, which can be read now that its face is known. */
    if (own->columns.count > 0 && album->spare.dots)
        search_all_ways(album, own - 1, &album->spare);
    free(album->spare.dots);
    album->spare = own->columns.count > 0 ? (Ink){0} : ink;
    if (own->columns.count > 0)
        free(ink.dots);
    while (album->pools.count > MOST_POOLS)
        close_oldest_pool(album);
    for (FacePool *pool = album->pools.items; pool < LIST_END(album->pools); pool++)
        if (count_lines(&pool->columns, 0) > MOST_POOLED_LINES)
            settle_pool(album, pool, FEWEST_POOLED_LINES);
    return true;
}

void asm_album_free(Album *album)
{
    for (AlbumPage *page = album->pages.items; page < LIST_END(album->pages); page++) {
        for (size_t i = 0; i < page->columns.count; i++)
            column_free(page->columns.items[i]);
        free(page->columns.items);
    }
    for (FacePool *pool = album->pools.items; pool < LIST_END(album->pools); pool++) {
        free(pool->face);
        free(pool->columns.items);
    }
    free(album->pages.items);
    free(album->pools.items);
    if (album->cuttings)
        fclose(album->cuttings);
    free(album->shapes);
    free(album->spare.dots);
    repertoire_free(&album->repertoire);
    arena_free(&album->texts);
    free(album);
}
