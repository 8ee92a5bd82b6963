/* libpng leaves by longjmp on an error, so each job is a function that owns nothing, called from
 * one that sets the jump and another that cleans up. */
#include "lib/pictures/png_file.h"

#include "lib/base/report.h"

#include <png.h>
#include <string.h>

enum { SIGNATURE_SIZE = 8 };

typedef struct {
    const char *path;
    const Buffer *content;
    size_t position;
} PngInput;

bool png_file_has_signature(const Buffer *content)
{
    /* Only the first half, so that libpng can explain a file whose line ends were converted. */
    return content->size >= SIGNATURE_SIZE && memcmp(content->bytes, "\x89PNG", 4) == 0;
}

static void on_error(png_structp png, png_const_charp message)
{
    const PngInput *source = png_get_error_ptr(png);
    if (source)
        report_error_in(source->path, 0, "cannot read the PNG picture: %s", message);
    else
        report_error("cannot make the PNG picture: %s", message);
    png_longjmp(png, 1);
}

/* Warnings concern text, colour profiles and the like, which are not used. Of the chunks that
 * libpng will go on without, only the one that says what is transparent changes the dots. */
static void on_warning(png_structp png, png_const_charp message)
{
    if (strstr(message, "tRNS: CRC"))
        png_error(png, message);
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count)
{
    PngInput *source = png_get_io_ptr(png);
    if (count > source->content->size - source->position)
        png_error(png, "the file is cut short");
    memcpy(bytes, source->content->bytes + source->position, count);
    source->position += count;
}

static void read_pixels(png_structp png, png_infop info, Picture *picture)
{
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_WARN_DISCARD);
    png_read_info(png, info);
    picture->width = png_get_image_width(png, info);
    picture->height = png_get_image_height(png, info);
    if (!picture_is_within_limits(picture))
        png_error(png, picture_excess(picture).text);
    png_set_expand(png);
    png_set_scale_16(png);
    if (png_get_color_type(png, info) & PNG_COLOR_MASK_COLOR)
        png_set_rgb_to_gray_fixed(png, PNG_ERROR_ACTION_NONE, -1, -1);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    if (png_get_rowbytes(png, info) != picture->width * sizeof(Pixel))
        png_error(png, "libpng cannot turn it to grey");

    picture->pixels = alloc_zeroed((size_t)picture->width * picture->height, sizeof(Pixel));
    for (int pass = 0; pass < passes; pass++)
        for (size_t y = 0; y < picture->height; y++)
            png_read_row(png, (png_bytep)&picture->pixels[y * picture->width], NULL);
    png_read_end(png, NULL);
}

static bool try_reading(png_structp png, png_infop info, Picture *picture)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    read_pixels(png, info, picture);
    return true;
}

static bool check_started(png_infop info)
{
    if (!info)
        report_error("libpng cannot start");
    return info != NULL;
}

bool png_file_parse(const char *path, const Buffer *content, Picture *picture)
{
    PngInput source = {path, content, 0};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &source, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &source, read_bytes);
    *picture = (Picture){0};
    bool sound = check_started(info) && try_reading(png, info, picture);
    png_destroy_read_struct(&png, &info, NULL);
    if (!sound)
        free(picture->pixels);
    return sound;
}

static void write_bytes(png_structp png, png_bytep bytes, size_t count)
{
    buffer_append(png_get_io_ptr(png), bytes, count);
}

static void flush_nothing(png_structp png)
{
    (void)png;
}

static void write_dots(png_structp png, png_infop info, const uint8_t *dots, uint32_t width,
                       uint32_t height, int depth)
{
    png_set_IHDR(png, info, width, height, depth, PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    for (size_t y = 0; y < height; y++)
        png_write_row(png, dots + y * (width * depth / 8));
    png_write_end(png, NULL);
}

static bool try_writing(png_structp png, png_infop info, const uint8_t *dots, uint32_t width,
                        uint32_t height, int depth)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    write_dots(png, info, dots, width, height, depth);
    return true;
}

bool png_file_serialise(const uint8_t *dots, uint32_t width, uint32_t height, int depth,
                        Buffer *content)
{
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, content, write_bytes, flush_nothing);
    bool sound = check_started(info) && try_writing(png, info, dots, width, height, depth);
    png_destroy_write_struct(&png, &info);
    return sound;
}
