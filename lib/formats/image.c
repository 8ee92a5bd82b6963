#include "lib/formats/image.h"

#include "lib/base/alloc.h"
#include "lib/base/number.h"
#include "lib/base/word.h"

#include <assert.h>
#include <string.h>

Image *image_new(void)
{
    return alloc_zeroed(1, sizeof(Image));
}

void image_store(Image *image, uint32_t address, const uint8_t *bytes, size_t count)
{
    assert(address <= ADDRESS_SPACE && count <= ADDRESS_SPACE - address);
    if (count == 0)
        return;
    memcpy(image->bytes + address, bytes, count);
    memset(image->defined + address, true, count);
}

static uint32_t find_from(const Image *image, uint32_t address, bool defined)
{
    const bool *found = memchr(image->defined + address, defined, ADDRESS_SPACE - address);
    return found ? (uint32_t)(found - image->defined) : ADDRESS_SPACE;
}

bool image_next_run(const Image *image, Range *run)
{
    uint32_t start = find_from(image, run->start + run->size, true);
    if (start == ADDRESS_SPACE)
        return false;
    *run = (Range){start, find_from(image, start, false) - start};
    return true;
}

Range image_extent(const Image *image)
{
    Range extent = {0};
    for (Range run = {0}; image_next_run(image, &run);) {
        if (extent.size == 0)
            extent.start = run.start;
        extent.size = run.start + run.size - extent.start;
    }
    return extent;
}

unsigned image_count(const Image *image)
{
    unsigned count = 0;
    for (Range run = {0}; image_next_run(image, &run);)
        count += run.size;
    return count;
}

bool image_offer_entry(Image *image, uint16_t entry)
{
    if (!image->has_entry)
        image->entry = entry;
    image->has_entry = true;
    return image->entry == entry;
}

uint32_t image_fill_gaps(Image *image, uint8_t value)
{
    Range extent = image_extent(image);
    uint32_t count = 0;
    for (uint32_t at = extent.start; at < range_end(extent); at++)
        if (!image->defined[at]) {
            image_store(image, at, &value, 1);
            count++;
        }
    return count;
}

bool image_merge(Image *into, const Image *from, uint32_t *conflict)
{
    for (uint32_t at = 0; at < ADDRESS_SPACE; at++)
        if (into->defined[at] && from->defined[at] && into->bytes[at] != from->bytes[at]) {
            *conflict = at;
            return false;
        }
    for (Range run = {0}; image_next_run(from, &run);)
        image_store(into, run.start, from->bytes + run.start, run.size);
    if (from->has_entry)
        image_offer_entry(into, from->entry);
    if (!into->tape_id)
        into->tape_id = from->tape_id;
    return true;
}

Range range_common(Range one, Range other)
{
    uint32_t start = one.start > other.start ? one.start : other.start;
    uint32_t end = range_end(one) < range_end(other) ? range_end(one) : range_end(other);
    return (Range){start, end > start ? end - start : 0};
}

ShortText range_label(Range range)
{
    return short_text(range.size > 1 ? "%04X-%04X" : "%04X", FIRST_AND_LAST(range));
}

bool range_parse(const char *text, Range *range)
{
    char *first = alloc_string(text), *last = split_at(first, '-');
    uint32_t start = 0, end = 0;
    bool is_range = last && number_parse_hex(first, ADDRESS_SPACE - 1, &start) &&
                    number_parse_hex(last, ADDRESS_SPACE - 1, &end) && start <= end;
    free(first);
    *range = (Range){start, end - start + 1};
    return is_range;
}
