/* PBM, PGM and PPM files, which scanners and pdftoppm write. */
#ifndef LIB_PICTURES_NETPBM_H
#define LIB_PICTURES_NETPBM_H

#include "lib/pictures/picture.h"

bool netpbm_has_signature(const Buffer *content);

/* A file may hold several pictures. Reads the one at `position` and moves that on to the next, or
 * reports the fault. The caller frees the pixels. */
bool netpbm_parse(const char *path, const Buffer *content, size_t *position, Picture *picture);

#endif
