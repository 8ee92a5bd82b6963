/* A page is a header, a table of the sizes of its segments, and the segments. */
#include "lib/cassette/audio/ogg_page.h"

#include <stdbool.h>
#include <string.h>

enum { FLAGS_AT = 5, CRC_AT = 22, SEGMENT_COUNT_AT = 26, HEADER_SIZE = 27, ENDS_STREAM = 4 };

static const uint32_t POLYNOMIAL = 0x04C11DB7;

/* The CRC's own place counts as zeros. */
static bool has_right_crc(const uint8_t *page, size_t size)
{
    uint32_t crc = 0, written = 0;
    for (size_t i = 0; i < size; i++) {
        if (i >= CRC_AT && i < SEGMENT_COUNT_AT)
            written |= (uint32_t)page[i] << 8 * (i - CRC_AT);
        else
            crc ^= (uint32_t)page[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? POLYNOMIAL : 0);
    }
    return crc == written;
}

static OggEnding ending_of(const uint8_t *page, size_t room)
{
    size_t table_end = HEADER_SIZE + page[SEGMENT_COUNT_AT], size = table_end;
    for (size_t i = HEADER_SIZE; i < table_end && i < room; i++)
        size += page[i];
    if (size > room || !has_right_crc(page, size))
        return OGG_BROKEN;
    return page[FLAGS_AT] & ENDS_STREAM ? OGG_CLOSED : OGG_OPEN;
}

OggEnding ogg_ending(const uint8_t *bytes, size_t size)
{
    for (size_t room = HEADER_SIZE; room <= size; room++)
        if (memcmp(bytes + size - room, "OggS\0", FLAGS_AT) == 0)
            return ending_of(bytes + size - room, room);
    return OGG_BROKEN;
}
