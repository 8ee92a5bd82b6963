#include "tape/content/listing.h"

#include <string.h>

void listing_add(Listing *listing, ListingLine line)
{
    buffer_append(&line.bytes, "", 0);
    LIST_ADD(listing->lines, line);
}

void listing_add_strays(Listing *listing, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        listing->strays += bytes[i] != 0;
}

size_t listing_size(const Listing *listing)
{
    size_t size = 0;
    for (size_t i = 0; i < listing->lines.count; i++)
        size += listing->lines.items[i].place.size;
    return size;
}

size_t listing_falls(const Listing *listing)
{
    size_t falls = 0;
    for (size_t i = 1; i < listing->lines.count; i++)
        falls += listing->lines.items[i].number < listing->lines.items[i - 1].number;
    return falls;
}

bool listing_lines_match(const ListingLine *one, const ListingLine *other)
{
    return one->number == other->number && one->bytes.size == other->bytes.size &&
           (one->bytes.size == 0 ||
            memcmp(one->bytes.bytes, other->bytes.bytes, one->bytes.size) == 0);
}

size_t listing_common_lines(const Listing *one, const Listing *other)
{
    size_t same = 0;
    while (same < one->lines.count && same < other->lines.count &&
           listing_lines_match(&one->lines.items[same], &other->lines.items[same]))
        same++;
    return same;
}

void listing_free(Listing *listing)
{
    for (size_t i = 0; i < listing->lines.count; i++)
        buffer_free(&listing->lines.items[i].bytes);
    free(listing->lines.items);
    *listing = (Listing){0};
}

bool record_run(const Record *record, size_t index, Segment *run)
{
    if (index < record->segments.count)
        *run = record->segments.items[index];
    else
        *run = (Segment){0, record->unplaced};
    return index < record->segments.count + (record->unplaced.size > 0);
}

bool listing_find_to_mark(const Record *record, LineFinder *find, Listing *listing)
{
    bool has_ended = false;
    Segment run;
    for (size_t i = 0; record_run(record, i, &run); i++) {
        if (has_ended)
            listing_add_strays(listing, run.data.bytes, run.data.size);
        else
            has_ended = find(record, &run, i == 0, listing);
    }
    return has_ended;
}
