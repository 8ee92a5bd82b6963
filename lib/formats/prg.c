/* PRG, as Commodore's machines and many cross assemblers have it: the load address, low byte
 * first, then raw bytes. */
#include "lib/formats/format.h"

#include "lib/base/report.h"

enum { ADDRESS_SIZE = 2 };

static bool read_file(const char *path, const Buffer *content, int32_t address, Image *image)
{
    (void)address;
    if (content->size < ADDRESS_SIZE)
        return report_error_in(path, 0, "too short for a PRG file's two address bytes");
    return binary_store(path, content->bytes[0] | content->bytes[1] << 8,
                        content->bytes + ADDRESS_SIZE, content->size - ADDRESS_SIZE, image);
}

static void write_file(const Image *image, Buffer *content)
{
    uint32_t start = image_extent(image).start;
    buffer_append_byte(content, (uint8_t)start);
    buffer_append_byte(content, (uint8_t)(start >> 8));
    binary_format.write(image, content);
}

const FileFormat prg_format = {
    .name = "PRG",
    .extensions = {".prg"},
    .write = write_file,
    .read_whole = read_file,
};
