/* Columns in one typeface are pooled over some pages, and read again with all that the pool can
 * teach. */
#include "asm/listing/page/album.h"

#include <string.h>

enum { ROUNDS = 3 };

/* They bound the memory for any number of pages. */
enum { MOST_POOLS = 4, MOST_POOLED_LINES = 700, FEWEST_POOLED_LINES = 250 };

/* The most misfit that a column's usual glyph may have in a face that is its own. */
static const float SAME_FACE = 1.7F;

static Typeface *learn_from(const PictureColumns *columns, bool is_thorough)
{
    Glyphs glyphs = {0};
    for (size_t i = 0; i < columns->count; i++)
        column_list_glyphs(columns->items[i], &glyphs);
    Typeface *face = typeface_learn(&glyphs, is_thorough);
    free(glyphs.items);
    return face;
}

static void read_again(const PictureColumns *columns, bool is_thorough)
{
    Typeface *face = learn_from(columns, is_thorough);
    for (size_t i = 0; i < columns->count; i++) {
        column_read(columns->items[i], face);
        if (is_thorough && !columns->items[i]->is_proven)
            column_forget_labels(columns->items[i], false);
    }
    free(face);
}

void learn_own_face(PictureColumn *column)
{
    column_read(column, NULL);
    for (int round = 0; round < ROUNDS + 1; round++)
        read_again(&(PictureColumns){&column, 1, 1}, false);
}

FacePool *pool_find(Album *album, PictureColumn *column)
{
    for (size_t i = album->pools.count; i-- > 0;) {
        column_forget_labels(column, false);
        column_read(column, album->pools.items[i].face);
        ColumnProof proof = column_proof(column);
        if (proof.rows > 0 && proof.misfit < SAME_FACE)
            return &album->pools.items[i];
    }
    return NULL;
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
        column_forget_labels(columns->items[i], true);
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

void pool_join(Album *album, FacePool *known, PictureColumn *column, const WordStack *stack)
{
    FacePool pool = known ? take_out_pool(album, known) : (FacePool){0};
    pool.stack = column->is_proven ? *stack : pool.stack;
    pool.is_packed |= column->is_proven && plan_is_packed(&column->plan);
    pool.stack.starts.items = NULL;
    LIST_ADD(pool.columns, column);
    free(pool.face);
    pool.face = learn_from(&pool.columns, false);
    LIST_ADD(album->pools, pool);
}

static void close_oldest_pool(Album *album)
{
    FacePool pool = take_out_pool(album, album->pools.items);
    settle_pool(album, &pool, 0);
    free(pool.face);
    free(pool.columns.items);
}

void pools_trim(Album *album)
{
    while (album->pools.count > MOST_POOLS)
        close_oldest_pool(album);
    for (FacePool *pool = album->pools.items; pool < LIST_END(album->pools); pool++)
        if (count_lines(&pool->columns, 0) > MOST_POOLED_LINES)
            settle_pool(album, pool, FEWEST_POOLED_LINES);
}

void pools_close(Album *album)
{
    while (album->pools.count > 0)
        close_oldest_pool(album);
}
