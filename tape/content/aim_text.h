/* Between a text file and the lines of the AIM 65's editor, each of which ends in CR. */
#ifndef TAPE_CONTENT_AIM_TEXT_H
#define TAPE_CONTENT_AIM_TEXT_H

#include "lib/base/buffer.h"
#include "lib/cassette/model/format.h"

enum { AIM_EDITOR_WIDTH = 60 };

/* Normalises `content` and appends its lines, or reports what the editor could not hold. */
bool aim_text_parse(const char *path, Buffer *content, Buffer *lines);

/* Appends the text of a file, which may be BASIC's. */
void aim_text_serialise(const Buffer *lines, Buffer *content);

#endif
