/* Lays out marks, addresses, data and sums as each monitor's loader expects them. KIM and SYM
 * records differ only in the end address and in whether a byte is spelt as two hex digits. An AIM
 * file is first made into one stream, then cut into blocks. */
#include "lib/cassette/writer/modulator.h"

#include <string.h>

enum {
    AIM_BYTES_PER_LINE = 24,
    AIM_STREAM_PER_BLOCK = AIM_BLOCK_SIZE - 1,
    /* The loader reads this far past an object file's end, and waits if there is no more. */
    AIM_LOADER_OVERRUN = 3,
};

static unsigned sum_of(const uint8_t *bytes, size_t count)
{
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += bytes[i];
    return sum;
}

static void append_low_high(Buffer *buffer, size_t word)
{
    buffer_append_byte(buffer, word & 0xFF);
    buffer_append_byte(buffer, word >> 8 & 0xFF);
}

static void append_high_low(Buffer *buffer, size_t word)
{
    buffer_append_byte(buffer, word >> 8 & 0xFF);
    buffer_append_byte(buffer, word & 0xFF);
}

static void spell(Buffer *characters, TapeFormat format, const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789ABCDEF";
    if (format == FORMAT_SYM) {
        buffer_append(characters, bytes, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        buffer_append_byte(characters, digits[bytes[i] >> 4]);
        buffer_append_byte(characters, digits[bytes[i] & 15]);
    }
}

static void frame_numbered_record(const Record *record, Buffer *characters)
{
    const Segment *segment = &record->segments.items[0];
    Buffer summed = {0};
    append_low_high(&summed, segment->address);
    if (record->format == FORMAT_SYM)
        append_low_high(&summed, segment->address + segment->data.size);
    buffer_append(&summed, segment->data.bytes, segment->data.size);
    unsigned sum = sum_of(summed.bytes, summed.size);

    buffer_append_byte(characters, MARK_START);
    spell(characters, record->format, (uint8_t[]){record->id}, 1);
    spell(characters, record->format, summed.bytes, summed.size);
    buffer_append_byte(characters, MARK_END);
    spell(characters, record->format, (uint8_t[]){sum & 0xFF, sum >> 8 & 0xFF}, 2);
    buffer_append(characters, (uint8_t[]){MARK_EOT, MARK_EOT}, 2);
    buffer_free(&summed);
}

static void append_object_line(Buffer *stream, size_t address, const uint8_t *bytes, size_t count)
{
    buffer_append_byte(stream, ';');
    size_t first_summed = stream->size;
    buffer_append_byte(stream, count);
    append_high_low(stream, address);
    buffer_append(stream, bytes, count);
    append_high_low(stream, sum_of(stream->bytes + first_summed, stream->size - first_summed));
    buffer_append_byte(stream, '\r');
}

static void append_object(Buffer *stream, const Record *record)
{
    size_t lines = 1;
    buffer_append_byte(stream, '\r');
    for (size_t i = 0; i < record->segments.count; i++) {
        const Segment *segment = &record->segments.items[i];
        for (size_t at = 0; at < segment->data.size; at += AIM_BYTES_PER_LINE, lines++) {
            size_t left = segment->data.size - at;
            append_object_line(stream, segment->address + at, segment->data.bytes + at,
                               left < AIM_BYTES_PER_LINE ? left : AIM_BYTES_PER_LINE);
        }
    }
    buffer_append(stream, (uint8_t[]){';', 0}, 2);
    append_high_low(stream, lines);
    append_high_low(stream, lines);
    buffer_append_byte(stream, '\r');
    buffer_append(stream, (uint8_t[AIM_LOADER_OVERRUN]){0}, AIM_LOADER_OVERRUN);
}

void frame_aim_block(const uint8_t block[AIM_BLOCK_SIZE], Buffer *characters)
{
    buffer_append_byte(characters, MARK_BLOCK);
    buffer_append(characters, block, AIM_BLOCK_SIZE);
    append_low_high(characters, sum_of(block, AIM_BLOCK_SIZE));
    buffer_append_byte(characters, 0);
}

static void frame_aim_file(const Record *record, Buffer *characters)
{
    Buffer stream = {0};
    buffer_printf(&stream, "%-*s", AIM_NAME_LENGTH, record->name);
    if (record->is_text) {
        buffer_append(&stream, record->text.bytes, record->text.size);
        if (stream.bytes[stream.size - 1] != AIM_BASIC_END)
            buffer_append_byte(&stream, '\r');
    } else {
        append_object(&stream, record);
    }
    while (stream.size % AIM_STREAM_PER_BLOCK)
        buffer_append_byte(&stream, 0);

    for (size_t number = 0; number < stream.size / AIM_STREAM_PER_BLOCK; number++) {
        uint8_t block[AIM_BLOCK_SIZE] = {number & 0xFF};
        memcpy(block + 1, stream.bytes + number * AIM_STREAM_PER_BLOCK, AIM_STREAM_PER_BLOCK);
        frame_aim_block(block, characters);
    }
    buffer_free(&stream);
}

void frame_record(const Record *record, Buffer *characters)
{
    if (record->format == FORMAT_AIM)
        frame_aim_file(record, characters);
    else
        frame_numbered_record(record, characters);
}
