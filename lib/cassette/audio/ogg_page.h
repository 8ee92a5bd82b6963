/* libsndfile takes an Ogg file's length from the last sound page that it can find, and so does not
 * miss any that are damaged or cut off after that. */
#ifndef LIB_CASSETTE_AUDIO_OGG_PAGE_H
#define LIB_CASSETTE_AUDIO_OGG_PAGE_H

#include <stddef.h>
#include <stdint.h>

enum { OGG_LONGEST_PAGE = 27 + 255 + 255 * 255 };

typedef enum {
    OGG_CLOSED, /* the page is whole, and says that it ends its stream */
    OGG_OPEN,   /* it is whole, but does not say so */
    OGG_BROKEN,
} OggEnding;

/* Judges by the last page that starts in these bytes. */
OggEnding ogg_ending(const uint8_t *bytes, size_t size);

#endif
