/* A PNG is read, and goes to a bitmap in each way of fitting it and to character RAM. */
#include "lib/pictures/png_file.h"
#include "lib/pictures/screen.h"
#include "tests/fuzz/harness.h"
#include "tests/fuzz/linking.h"

#include <stdlib.h>

enum { SIGNATURE_SIZE = 8, FIELD_SIZE = 4, MOST_PIXELS_TRIED = 1 << 20 };

static uint32_t crc_of(const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
    }
    return ~crc;
}

/* So that mutations get past the checks. A chunk is a length, a type, data and a CRC. */
static void mend_chunks(Buffer *file)
{
    for (size_t at = SIGNATURE_SIZE; at + 3 * FIELD_SIZE <= file->size;) {
        size_t length = 0;
        for (int i = 0; i < FIELD_SIZE; i++)
            length = length << 8 | file->bytes[at++];
        if (length > file->size - at - 2 * FIELD_SIZE)
            return;
        uint32_t crc = crc_of(file->bytes + at, FIELD_SIZE + length);
        at += FIELD_SIZE + length;
        for (int shift = 24; shift >= 0; shift -= 8)
            file->bytes[at++] = (uint8_t)(crc >> shift);
    }
}

static void load(const Picture *picture, const char *region, DotStyle style)
{
    const Hardware *hardware = well_equipped_machine();
    Image *image = image_new();
    screen_load(hardware, hardware_find_region(hardware, region), "fuzz.png", picture, style,
                image);
    free(image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer file = {0};
    buffer_append(&file, data, size);
    mend_chunks(&file);
    Picture picture;
    if (png_file_parse("fuzz.png", &file, &picture)) {
        DotStyle style = {.threshold = 0.5, .dither = size & 1, .fit = size % 3};
        if (picture.width * picture.height <= MOST_PIXELS_TRIED)
            load(&picture, "k1008_2.picture", style);
        load(&picture, "videoplus.glyphs", style);
        free(picture.pixels);
    }
    buffer_free(&file);
    return 0;
}
