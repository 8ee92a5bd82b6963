/* The header of a frame of MPEG audio. An MP3 file has no other structure, so its frames are all
 * that tell where its sound starts, ends or is broken. */
#ifndef LIB_CASSETTE_AUDIO_MPEG_FRAME_H
#define LIB_CASSETTE_AUDIO_MPEG_FRAME_H

#include <stdbool.h>
#include <stdint.h>

/* Enough to reach the count in a length tag. */
enum { MPEG_HEAD_SIZE = 52 };

/* No frame is this many times the size of another in its stream. */
enum { MPEG_SIZE_RATIO = 32 };

typedef struct {
    int size, samples;    /* bytes, and samples of each channel */
    unsigned layout;      /* the same in all the frames of a stream */
    bool is_tag;          /* it holds no sound, and opens a file */
    uint32_t frame_count; /* that such a tag says will follow, or 0 */
} MpegFrame;

/* False for what is no frame, or is one of no stated bit rate. */
bool mpeg_frame_parse(const uint8_t head[MPEG_HEAD_SIZE], MpegFrame *frame);

#endif
