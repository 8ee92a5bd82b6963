/* A bitmap's frame covers the whole screen, but only those of its bytes that lie in a region of
 * the kind `picture` are shown; the rest is blanked, and is the program's to use. */
#include "lib/pictures/screen.h"

#include "lib/base/report.h"
#include "lib/hardware/advice.h"
#include "lib/pictures/png_file.h"
#include "lib/pictures/text_screen.h"

#include <string.h>

static bool is_bitmap(const Region *region)
{
    return region->kind == REGION_PICTURE &&
           range_common(region->range, fitting_frame(region->fitting)).size > 0;
}

static bool is_glyphs(const Region *region)
{
    return region->kind == REGION_GLYPHS;
}

/* Counts `skip` down over the regions that pass the test. */
static const Region *nth_region(const Hardware *hardware, bool (*test)(const Region *),
                                size_t *skip)
{
    for (size_t i = 0; i < hardware->regions.count; i++)
        if (test(&hardware->regions.items[i]) && (*skip)-- == 0)
            return &hardware->regions.items[i];
    return NULL;
}

const Region *screen_choose(const Hardware *hardware, const char *path, const char *name,
                            size_t earlier)
{
    if (name) {
        const Region *region = hardware_find_region(hardware, name);
        if (region && (is_bitmap(region) || is_glyphs(region)))
            return region;
        report_error_in(path, 0, "a picture cannot go to %s, which %s", name,
                        region ? "is neither a bitmap nor character RAM"
                               : "is no region of this system");
        if (!region)
            advise_region(hardware, name);
        return NULL;
    }
    size_t skip = earlier;
    const Region *region = nth_region(hardware, is_bitmap, &skip);
    if (!region)
        region = nth_region(hardware, is_glyphs, &skip);
    if (!region) {
        report_error_in(path, 0,
                        "this system has no %sbitmap or character RAM for a picture to fill",
                        earlier ? "further " : "");
        if (!earlier)
            advise_display(hardware, true);
    }
    return region;
}

/* Black drawn on a transparent ground is a common way to get a blank screen. */
static bool check_visible(const char *path, const Picture *picture, const uint8_t *dots,
                          size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (dots[i])
            return true;
    for (size_t i = 1; i < (size_t)picture->width * picture->height; i++)
        if (memcmp(&picture->pixels[i], &picture->pixels[0], sizeof(Pixel)) != 0)
            return report_error_in(
                path, 0,
                "no dot is lit; --invert, --threshold or --dither may bring the picture out");
    return true;
}

static bool is_shown(RegionPart part)
{
    return part.region && part.region->kind == REGION_PICTURE;
}

static bool load_bitmap(const Hardware *hardware, const Region *region, const char *path,
                        const Picture *picture, DotStyle style, Image *image)
{
    Bitmap bitmap = region->fitting->description->bitmap;
    if (style.fit == FIT_EXACT &&
        (picture->width != bitmap.width || picture->height != bitmap.height))
        return report_error_in(
            path, 0,
            "the picture is %ux%u, but %s is %ux%u; --fit scale or --fit crop would adapt it",
            picture->width, picture->height, region->name, bitmap.width, bitmap.height);
    Range frame = fitting_frame(region->fitting);
    uint8_t *dots = dots_from_picture(picture, style, bitmap.width, bitmap.height);
    bool is_visible = check_visible(path, picture, dots, frame.size);
    bool loses_dots = false;
    for (RegionPart part = {0}; hardware_next_part(hardware, frame, &part);) {
        const uint8_t *bytes = dots + (part.range.start - frame.start);
        if (is_shown(part))
            image_store(image, part.range.start, bytes, part.range.size);
        for (uint32_t i = 0; !is_shown(part) && i < part.range.size; i++)
            loses_dots |= bytes[i] != 0;
    }
    if (loses_dots)
        report_at(SEVERITY_WARNING, path, 0, 0, "the dots in the blanked part are left out");
    free(dots);
    return is_visible;
}

static bool load_glyphs(const Region *region, const char *path, const Picture *picture,
                        DotStyle style, Image *image)
{
    uint32_t columns = picture->width / GLYPH_WIDTH;
    uint32_t count = columns * (picture->height / GLYPH_HEIGHT);
    if (picture->width % GLYPH_WIDTH || picture->height % GLYPH_HEIGHT)
        return report_error_in(
            path, 0, "the picture is %ux%u, but a sheet of glyphs for %s is whole cells of %dx%d",
            picture->width, picture->height, region->name, GLYPH_WIDTH, GLYPH_HEIGHT);
    if (count * GLYPH_HEIGHT > region->range.size)
        return report_error_in(path, 0,
                               "the sheet has %u glyphs, but %s holds %u: it is %u bytes over",
                               count, region->name, region->range.size / GLYPH_HEIGHT,
                               count * GLYPH_HEIGHT - region->range.size);
    uint8_t *dots = dots_from_picture(picture, style, picture->width, picture->height);
    bool is_visible = check_visible(path, picture, dots, (size_t)count * GLYPH_HEIGHT);
    for (uint32_t glyph = 0; glyph < count; glyph++)
        for (uint32_t row = 0; row < GLYPH_HEIGHT; row++)
            image_store(image, region->range.start + glyph * GLYPH_HEIGHT + row,
                        &dots[(glyph / columns * GLYPH_HEIGHT + row) * columns + glyph % columns],
                        1);
    free(dots);
    return is_visible;
}

bool screen_load(const Hardware *hardware, const Region *region, const char *path,
                 const Picture *picture, DotStyle style, Image *image)
{
    return is_glyphs(region) ? load_glyphs(region, path, picture, style, image)
                             : load_bitmap(hardware, region, path, picture, style, image);
}

const Fitting *screen_first_bitmap(const Hardware *hardware)
{
    const Region *region = nth_region(hardware, is_bitmap, &(size_t){0});
    return region ? region->fitting : NULL;
}

uint8_t *screen_dots(const Hardware *hardware, const Fitting *board, const uint8_t *memory)
{
    Range frame = fitting_frame(board);
    uint8_t *dots = alloc_zeroed(frame.size, 1);
    for (RegionPart part = {0}; hardware_next_part(hardware, frame, &part);)
        if (is_shown(part))
            memcpy(dots + (part.range.start - frame.start), memory + part.range.start,
                   part.range.size);
    return dots;
}

bool screen_show(const Hardware *hardware, const Image *image, Buffer *content)
{
    const Region *region = nth_region(hardware, is_bitmap, &(size_t){0});
    if (!region) {
        report_error("a PNG shows a bitmap, and this system has none");
        advise_display(hardware, false);
        return false;
    }
    if (!memchr(image->defined + region->range.start, true, region->range.size))
        return report_error(
            "no input puts bytes in %s (%04X-%04X), so the PNG would be dark; check the "
            "board's base, or let ksa-run --screen run a program that draws",
            region->name, FIRST_AND_LAST(region->range));
    Bitmap bitmap = region->fitting->description->bitmap;
    uint8_t *dots = screen_dots(hardware, region->fitting, image->bytes);
    bool sound = png_file_serialise(dots, bitmap.width, bitmap.height, 1, content);
    free(dots);
    return sound;
}
