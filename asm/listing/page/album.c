#include "asm/listing/page/album.h"

#include "lib/base/report.h"

#include <errno.h>
#include <string.h>

Album *asm_album_new(const AsmSettings *settings)
{
    Album *album = alloc_zeroed(1, sizeof *album);
    repertoire_of_6502(&album->repertoire, album->cpu = settings->cpu);
    album->shapes = shapes_draw();
    return album;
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
    page_search(album, own, &ink);
    /* A listing may start with a few rows, which can be read now that its face is known. */
    if (own->columns.count > 0 && album->spare.dots)
        page_search(album, own - 1, &album->spare);
    free(album->spare.dots);
    album->spare = own->columns.count > 0 ? (Ink){0} : ink;
    if (own->columns.count > 0)
        free(ink.dots);
    pools_trim(album);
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
