/* RIFF is a row of chunks, each a four-letter name, a 32-bit size and that many bytes, padded to
 * an even length. Only "fmt " and the place of "data" matter here. RF64 is the same, with the
 * size of "data" in a chunk "ds64". */
#include "lib/cassette/audio/wav_header.h"

#include <sndfile.h>
#include <stdlib.h>
#include <string.h>

enum { RIFF_HEADER_SIZE = 12, PLAIN_FORMAT_SIZE = 16, EXTENDED_TAG_OFFSET = 24 };
enum { LONG_SIZE_OFFSET = 8 };
enum { LONGEST_HEADER = 16 << 20, MOST_CHUNKS = 64 };
enum { TAG_PCM = 1, TAG_FLOAT = 3, TAG_ALAW = 6, TAG_ULAW = 7, TAG_EXTENDED = 0xFFFE };

static const struct {
    unsigned tag, bytes;
    int encoding;
} ENCODINGS[] = {
    {TAG_PCM, 1, SF_FORMAT_PCM_U8},  {TAG_PCM, 2, SF_FORMAT_PCM_16},
    {TAG_PCM, 3, SF_FORMAT_PCM_24},  {TAG_PCM, 4, SF_FORMAT_PCM_32},
    {TAG_FLOAT, 4, SF_FORMAT_FLOAT}, {TAG_FLOAT, 8, SF_FORMAT_DOUBLE},
    {TAG_ALAW, 1, SF_FORMAT_ALAW},   {TAG_ULAW, 1, SF_FORMAT_ULAW},
};

static void put_number(uint8_t *bytes, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = value >> 8 * i & 0xFF;
}

static uint32_t number_at(const uint8_t *bytes, int size)
{
    uint32_t value = 0;
    while (size--)
        value = value << 8 | bytes[size];
    return value;
}

bool wav_is_true_size(int64_t size)
{
    const int64_t two_gib = INT64_C(1) << 31, near = 1 << 24;
    return size > 0 && llabs(size - two_gib) > near && llabs(size - 2 * two_gib) > near;
}

int64_t wav_long_size(const uint8_t *bytes)
{
    return number_at(bytes + 6, 2) ? 0
                                   : (int64_t)number_at(bytes + 4, 2) << 32 | number_at(bytes, 4);
}

void wav_header_make(uint8_t header[WAV_HEADER_SIZE], int rate, uint64_t sample_count)
{
    static const char pattern[] = "RIFF....WAVEfmt \x10\0\0\0\1\0\1\0........\2\0\x10\0data....";
    uint32_t size = 2 * (sample_count < WAV_SAMPLE_LIMIT ? sample_count : WAV_SAMPLE_LIMIT);
    memcpy(header, pattern, WAV_HEADER_SIZE);
    put_number(header + 4, WAV_HEADER_SIZE - WAV_CHUNK_HEADER_SIZE + size);
    put_number(header + 24, rate);
    put_number(header + 28, 2 * rate);
    put_number(header + 40, size);
}

static void parse_format(const uint8_t *format, size_t size, WavLayout *layout)
{
    layout->encoding = 0;
    if (size < PLAIN_FORMAT_SIZE)
        return;
    unsigned tag = number_at(format, 2), bytes = (number_at(format + 14, 2) + 7) / 8;
    if (tag == TAG_EXTENDED && size >= EXTENDED_TAG_OFFSET + 2)
        tag = number_at(format + EXTENDED_TAG_OFFSET, 2);
    layout->channels = number_at(format + 2, 2);
    layout->rate = number_at(format + 4, 4) & INT32_MAX;
    layout->frame_size = (size_t)layout->channels * bytes;
    /* Samples padded to a wider word, or a header at odds with itself, are for libsndfile. */
    if (layout->frame_size == 0 || layout->frame_size != number_at(format + 12, 2))
        return;
    for (size_t i = 0; i < COUNT_OF(ENCODINGS); i++)
        if (ENCODINGS[i].tag == tag && ENCODINGS[i].bytes == bytes)
            layout->encoding = ENCODINGS[i].encoding;
}

WavVerdict wav_header_parse(const uint8_t *bytes, size_t size, WavLayout *layout)
{
    *layout = (WavLayout){.data_offset = RIFF_HEADER_SIZE + WAV_CHUNK_HEADER_SIZE};
    if (size < layout->data_offset)
        return WAV_NEEDS_MORE;
    bool is_riff = memcmp(bytes, "RIFF", 4) == 0 || memcmp(bytes, "RF64", 4) == 0;
    if (!is_riff || memcmp(bytes + 8, "WAVE", 4) != 0)
        return WAV_OTHER;
    for (int64_t long_size = 0;;) {
        const uint8_t *body = bytes + layout->data_offset, *name = body - WAV_CHUNK_HEADER_SIZE;
        layout->stated_size = number_at(name + 4, 4);
        if (memcmp(name, "data", 4) == 0) {
            if (long_size > 0 && layout->stated_size == UINT32_MAX)
                layout->stated_size = long_size;
            return layout->encoding ? WAV_FOUND : WAV_OTHER;
        }
        if (layout->stated_size > INT32_MAX / 2)
            return WAV_OTHER;
        layout->data_offset +=
            layout->stated_size + layout->stated_size % 2 + WAV_CHUNK_HEADER_SIZE;
        if (size < layout->data_offset)
            return WAV_NEEDS_MORE;
        if (memcmp(name, "fmt ", 4) == 0)
            parse_format(body, layout->stated_size, layout);
        if (memcmp(name, "ds64", 4) == 0 && layout->stated_size >= LONG_SIZE_OFFSET + 8)
            long_size = wav_long_size(body + LONG_SIZE_OFFSET);
    }
}

bool wav_header_read(FILE *stream, Buffer *head, WavLayout *layout)
{
    for (int chunk = 0; chunk < MOST_CHUNKS; chunk++) {
        WavVerdict verdict = wav_header_parse(head->bytes, head->size, layout);
        if (verdict != WAV_NEEDS_MORE || layout->data_offset > LONGEST_HEADER)
            return verdict == WAV_FOUND;
        size_t wanted = layout->data_offset - head->size;
        buffer_reserve(head, wanted);
        head->size += fread(head->bytes + head->size, 1, wanted, stream);
        if (head->size < layout->data_offset)
            break;
    }
    return false;
}
