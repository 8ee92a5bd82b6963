/* From a record to the characters that follow its leader on the tape. */
#ifndef LIB_CASSETTE_WRITER_FRAMING_H
#define LIB_CASSETTE_WRITER_FRAMING_H

#include "lib/cassette/model/record.h"

/* The block mark, the block, its sum and a spare byte. */
enum { AIM_FRAME_SIZE = 1 + AIM_BLOCK_SIZE + 2 + 1 };

/* Appends the characters. An AIM file gives whole frames, each of which needs its own leader.
 * Reads the format, the ID or name, and the text or segments: just one for KIM and SYM. */
void frame_record(const Record *record, Buffer *characters);

#endif
