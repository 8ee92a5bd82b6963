/* The pages of a PDF or a picture file, one at a time. */
#ifndef LIB_PICTURES_DOCUMENT_H
#define LIB_PICTURES_DOCUMENT_H

#include "lib/base/input.h"
#include "lib/pictures/picture.h"

enum { MOST_PAGES = 1000, MOST_PICTURE_BYTES = 160 << 20 };

typedef struct {
    const char *name;
    uint32_t number; /* from 1; or 0 if the file is a single picture */
    Picture picture;
    const char *damage; /* why some of it may be lacking; or NULL */
} DocumentPage;

/* It returns false, reported, to stop the reading. The page lasts only for the call. */
typedef bool PageTaker(void *context, const DocumentPage *page);

/* Fills in a file that has only its path. Of a PDF it reads just the start, since that may be far
 * larger than any of its pages. */
bool document_load(InputFile *file);

/* Whether a file that has been loaded is pictures, and not text. */
bool document_has_signature(const Buffer *content);

/* Hands over the pages from `first` to `last`, or all if those are 0. Reports any failure. */
bool document_read(const InputFile *file, uint32_t first, uint32_t last, PageTaker *take,
                   void *context);

#endif
