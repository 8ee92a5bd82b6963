/* Raw bytes, which do not say where they belong. */
#include "lib/formats/format.h"

#include "lib/base/report.h"

bool binary_store(const char *path, uint32_t address, const uint8_t *bytes, size_t count,
                  Image *image)
{
    if (address + count > ADDRESS_SPACE)
        return report_error_in(path, 0, "its %zu bytes, loaded at %04X, go %zu past FFFF", count,
                               address, address + count - ADDRESS_SPACE);
    image_store(image, address, bytes, count);
    return true;
}

static bool read_file(const char *path, const Buffer *content, int32_t address, Image *image)
{
    if (address != NO_ADDRESS)
        return binary_store(path, (uint32_t)address, content->bytes, content->size, image);
    return report_error_in(
        path, 0,
        "a raw binary needs --address; if its first two bytes are its address, use "
        "--input-format prg");
}

static void write_file(const Image *image, Buffer *content)
{
    Range extent = image_extent(image);
    buffer_append(content, image->bytes + extent.start, extent.size);
}

const FileFormat binary_format = {
    .name = "raw binary",
    .extensions = {".bin", ".rom"},
    .needs_address = true,
    .write = write_file,
    .read_whole = read_file,
};
