/* Turns text as people save and paste it into one plain form. */
#ifndef LIB_BASE_TEXT_H
#define LIB_BASE_TEXT_H

#include "lib/base/buffer.h"

#define SOFT_HYPHEN "\u00AD"

/* Rewrites a file's content as UTF-8. No-break spaces, typographic quotes and dashes become their
 * ASCII forms, and a word processor's vertical tab LF. Parity bits, NUL, DEL, XON, XOFF, zero-width
 * marks and soft hyphens in words go. With `has_parity`, bit 7 of all but Unicode is parity, even
 * if it comes and goes. Returns false if dropping the NULs may have broken characters. */
bool text_decode(Buffer *content, bool has_parity);

/* The same, and then LF ends every line, the last one too. Form feeds and a closing Ctrl-Z go.
 * Where the form is ambiguous, reports the cause against `path` and returns false. */
bool text_normalise(Buffer *content, const char *path);

/* Whether a path ends in `extension` (".wav"), in either case. */
bool text_has_extension(const char *path, const char *extension);

#endif
