/* PNG files, through libpng. */
#ifndef LIB_PICTURES_PNG_FILE_H
#define LIB_PICTURES_PNG_FILE_H

#include "lib/pictures/picture.h"

bool png_file_has_signature(const Buffer *content);

/* Reads any colour type and depth, or reports the fault. The caller frees the pixels. */
bool png_file_parse(const char *path, const Buffer *content, Picture *picture);

/* Appends a grey picture of `depth` bits a dot. Each row fills its bytes, with bit 7 leftmost. */
bool png_file_serialise(const uint8_t *dots, uint32_t width, uint32_t height, int depth,
                        Buffer *content);

#endif
