/* The header of a WAV file, for the two cases that libsndfile leaves to its caller: writing to a
 * pipe, and reading sound whose stated length is wrong. */
#ifndef LIB_CASSETTE_AUDIO_WAV_HEADER_H
#define LIB_CASSETTE_AUDIO_WAV_HEADER_H

#include "lib/base/buffer.h"

enum { WAV_HEADER_SIZE = 44, WAV_CHUNK_HEADER_SIZE = 8 };

/* The most samples that a 16-bit file can say it holds. */
enum { WAV_SAMPLE_LIMIT = (UINT32_MAX - WAV_HEADER_SIZE) / 2 };

/* For 16-bit mono. A count past the limit is written as the limit. */
void wav_header_make(uint8_t header[WAV_HEADER_SIZE], int rate, uint64_t sample_count);

typedef struct {
    int rate, channels;
    int encoding; /* libsndfile's SF_FORMAT_PCM_16 and the like */
    size_t frame_size, data_offset;
    int64_t stated_size;
} WavLayout;

typedef enum {
    WAV_FOUND,
    WAV_NEEDS_MORE, /* then data_offset is how many bytes to offer next */
    WAV_OTHER,      /* not WAV, or compressed */
} WavVerdict;

/* Looks for the samples in the first bytes of a file. */
WavVerdict wav_header_parse(const uint8_t *bytes, size_t size, WavLayout *layout);

/* The same for a stream, whose bytes so far are in `head`. Adds to that, but no more than reaches
 * the first sample. */
bool wav_header_read(FILE *stream, Buffer *head, WavLayout *layout);

/* Programs that write to a pipe state no size, or nearly 2 or 4 GiB. */
bool wav_is_true_size(int64_t size);

/* A size of 64 bits, low byte first; or 0 if it is too large to be meant. */
int64_t wav_long_size(const uint8_t *bytes);

#endif
