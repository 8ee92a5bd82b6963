/* PNG files, through libpng. */
#ifndef LIB_PICTURES_PNG_FILE_H
#define LIB_PICTURES_PNG_FILE_H

#include "lib/base/buffer.h"

typedef struct {
    uint8_t grey, opacity;
} Pixel;

typedef struct {
    uint32_t width, height;
    Pixel *pixels; /* row by row from the top */
} Picture;

bool png_file_has_signature(const Buffer *content);

/* Reads any colour type and depth, or reports the fault. The caller frees the pixels. */
bool png_file_parse(const char *path, const Buffer *content, Picture *picture);

/* Appends a black and white picture. Each row is `width` / 8 bytes, with bit 7 leftmost. */
bool png_file_serialise(const uint8_t *dots, uint32_t width, uint32_t height, Buffer *content);

#endif
