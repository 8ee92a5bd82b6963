/* Source as the Micro-ADE, RAE and KIM-5 editors kept it in memory and on tape. */
#ifndef LIB_FORMATS_EDITOR_IMAGE_H
#define LIB_FORMATS_EDITOR_IMAGE_H

#include "lib/base/buffer.h"

typedef enum { EDITOR_RAE, EDITOR_MICRO_ADE, EDITOR_KIM5 } Editor;

enum {
    EDITOR_HIGHEST_NUMBER = 9999,
    RAE_LAST_CHARACTER = 0x80, /* a bit that ends a line */
    MICRO_ADE_END = '@',
    KIM5_END = 0x1F,
};

typedef struct {
    unsigned number;
    const uint8_t *text; /* the last character may have bit 7 set */
    size_t length;
    size_t size; /* of all that it takes in the image */
} EditorLine;

/* Whether a line starts at `bytes`. One of Micro-ADE's runs to the next CR, or to the end. */
bool editor_line_at(Editor editor, const uint8_t *bytes, size_t size, EditorLine *line);

/* The size of Micro-ADE's end mark, if it is at `bytes`; or 0. `last` is the line before it. */
size_t micro_ade_end_at(const uint8_t *bytes, size_t size, unsigned last);

/* The text must be 7-bit; only Micro-ADE's may be empty, and only RAE's may have a CR. */
void editor_append_line(Editor editor, unsigned number, const Buffer *text, Buffer *image);

/* Turns a whole image into numbered lines of text, and leaves anything else alone. */
void editor_image_to_text(Buffer *content);

#endif
