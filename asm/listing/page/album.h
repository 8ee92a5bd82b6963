/* The pages that have been read so far, as their columns. Their pictures are not kept. */
#ifndef ASM_LISTING_PAGE_ALBUM_H
#define ASM_LISTING_PAGE_ALBUM_H

#include "asm/asm.h"
#include "asm/listing/page/column.h"

typedef LIST_OF(PictureColumn *) PictureColumns;

typedef struct {
    const char *name; /* of its file */
    uint32_t number;
    const char *damage;     /* why some of it may be unread; or NULL */
    PictureColumns columns; /* in the order of reading */
} AlbumPage;

/* The columns that are in one typeface and not yet settled. */
typedef struct {
    Typeface *face;
    WordStack stack; /* the sizes of one of them, without its starts */
    bool is_packed;  /* one of them has no blanks between its bytes */
    PictureColumns columns;
} FacePool;

struct Album {
    LIST_OF(AlbumPage) pages;
    LIST_OF(FacePool) pools; /* the last used is last */
    Repertoire repertoire;
    Cpu cpu;
    PlainShapes *shapes;
    int turns; /* that the last page with a listing needed */
    Ink spare; /* the page before, if it gave nothing */
    FILE *cuttings;
    Arena texts;
};

/* Finds a page's columns, whichever way it lies. The ink is left turned. */
void page_search(Album *album, AlbumPage *page, Ink *ink);

/* The pool whose face the column is in, and has then been read in; or NULL. */
FacePool *pool_find(Album *album, PictureColumn *column);

/* Reads one that has no pool, in a face that it teaches itself. */
void learn_own_face(PictureColumn *column);

/* With no pool, it starts one. */
void pool_join(Album *album, FacePool *known, PictureColumn *column, const WordStack *stack);

/* These settle columns: as many as memory calls for, and all. */
void pools_trim(Album *album);
void pools_close(Album *album);

/* Its rows, placed. They point into the album, which must outlive them. Their lines are numbered
 * from 1 through all the pages, and only those in the range are taken. */
Take *album_take(Album *album, LineRange range);

#endif
