/* These lines have no links, and two BCD bytes with a little text are common in programs too. So
 * a record must be mostly lines, which are mostly printable and in order. After a hole, reading
 * starts again at the first line end. */
#include "tape/content/editor_record.h"

#include "lib/formats/editor_image.h"

enum {
    HEADER_SIZE = 5,
    LINES_BEYOND_CHANCE = 3,
    SHORTEST_MEAN_LENGTH = 3,
    LONGEST_MEAN_LENGTH = 80
};

bool rae_header_find(const Record *record, RaeHeader *header)
{
    Range extent = record_extent(record);
    if (!record_is_sound(record) || record->format != FORMAT_SYM || record->id != RAE_ID ||
        extent.start != RAE_HEADER_ADDRESS || extent.size != HEADER_SIZE)
        return false;
    const uint8_t *bytes = record->segments.items[0].data.bytes;
    uint32_t start = bytes[1] | bytes[2] << 8, end = bytes[3] | bytes[4] << 8;
    *header = (RaeHeader){bytes[0], {start, (end - start) % ADDRESS_SPACE}};
    return true;
}

void rae_header_store(RaeHeader header, Buffer *memory)
{
    uint32_t start = header.text.start, end = range_end(header.text);
    uint8_t bytes[HEADER_SIZE] = {header.file, start & 0xFF, start >> 8, end & 0xFF,
                                  end >> 8 & 0xFF};
    buffer_append(memory, bytes, sizeof bytes);
}

static void add_line(Listing *listing, uint32_t address, EditorLine found)
{
    ListingLine line = {.number = found.number, .place = {address, found.size}};
    for (size_t i = 0; i < found.length; i++)
        buffer_append_byte(&line.bytes, found.text[i] & ~RAE_LAST_CHARACTER);
    listing_add(listing, line);
}

/* `is_marked`: the record has RAE's ID, or another editor's end mark. */
static bool is_source(const Record *record, const Listing *listing, bool is_marked)
{
    size_t count = listing->lines.count, characters = 0, controls = 0;
    for (const ListingLine *line = listing->lines.items; line < LIST_END(listing->lines); line++) {
        characters += line->bytes.size;
        for (size_t i = 0; i < line->bytes.size; i++)
            controls += line->bytes.bytes[i] < ' ' && line->bytes.bytes[i] != '\t';
    }
    if (count == 0 || controls * 16 > characters)
        return false;
    if (is_marked && listing->strays == 0 && record_is_sound(record))
        return true;
    bool has_usual_lengths =
        characters >= SHORTEST_MEAN_LENGTH * count && characters <= LONGEST_MEAN_LENGTH * count;
    return count >= LINES_BEYOND_CHANCE && has_usual_lengths &&
           listing_falls(listing) * 4 < count &&
           listing->strays * (is_marked ? 1 : 4) < listing_size(listing);
}

/* Above any BCD byte. */
static bool surely_ends_rae_line(uint8_t byte)
{
    return byte >= (RAE_LAST_CHARACTER | ' ');
}

static void find_rae_lines(const Segment *run, bool is_in_step, Listing *listing)
{
    const uint8_t *bytes = run->data.bytes;
    for (size_t at = 0; at < run->data.size;) {
        EditorLine line;
        if (is_in_step && editor_line_at(EDITOR_RAE, bytes + at, run->data.size - at, &line)) {
            add_line(listing, run->address + at, line);
            at += line.size;
        } else {
            is_in_step = surely_ends_rae_line(bytes[at]);
            listing_add_strays(listing, bytes + at++, 1);
        }
    }
}

static bool starts_whole(const Record *record)
{
    for (const Flaw *flaw = record->flaws.items; flaw < LIST_END(record->flaws); flaw++)
        if (flaw->kind == FLAW_MISSING && flaw->range.start < record_extent(record).start)
            return false;
    return record->segments.count > 0;
}

bool rae_find(const Record *record, Listing *listing)
{
    listing->kind = LISTING_RAE;
    Segment run;
    for (size_t i = 0; record_run(record, i, &run); i++)
        find_rae_lines(&run, i == 0 && starts_whole(record), listing);
    return is_source(record, listing, record->format == FORMAT_SYM && record->id == RAE_ID);
}

static bool find_ade_lines(const Record *record, const Segment *run, bool is_first,
                           Listing *listing)
{
    (void)is_first;
    bool ends_whole = record_is_sound(record);
    for (size_t at = 0; at < run->data.size;) {
        const uint8_t *bytes = run->data.bytes + at;
        size_t left = run->data.size - at, count = listing->lines.count;
        size_t mark =
            count ? micro_ade_end_at(bytes, left, listing->lines.items[count - 1].number) : 0;
        if (mark && (ends_whole || left > mark)) {
            mark += left > mark && bytes[mark] == '\r';
            listing_add_strays(listing, bytes + mark, left - mark);
            return true;
        }
        EditorLine line;
        if (!mark && editor_line_at(EDITOR_MICRO_ADE, bytes, left, &line) &&
            (ends_whole || line.size < left)) {
            add_line(listing, run->address + at, line);
            at += line.size;
        } else {
            listing_add_strays(listing, bytes, 1);
            at++;
        }
    }
    return false;
}

/* Plain text has the same shape, but no byte below the blank, 20, in its "numbers". */
static bool is_unlike_text(const Listing *listing)
{
    for (const ListingLine *line = listing->lines.items; line < LIST_END(listing->lines); line++)
        if (line->number % 100 < 20 || line->number / 100 < 20)
            return true;
    return false;
}

bool micro_ade_find(const Record *record, Listing *listing)
{
    listing->kind = LISTING_MICRO_ADE;
    bool has_ended = listing_find_to_mark(record, find_ade_lines, listing);
    return is_unlike_text(listing) && is_source(record, listing, has_ended);
}

static bool find_kim5_lines(const Record *record, const Segment *run, bool is_first,
                            Listing *listing)
{
    bool is_in_step = is_first && starts_whole(record);
    for (size_t at = 0; at < run->data.size;) {
        const uint8_t *bytes = run->data.bytes + at;
        size_t left = run->data.size - at;
        EditorLine line;
        if (is_in_step && *bytes == KIM5_END) {
            listing_add_strays(listing, bytes + 1, left - 1);
            return true;
        }
        if (is_in_step && editor_line_at(EDITOR_KIM5, bytes, left, &line)) {
            add_line(listing, run->address + at, line);
            at += line.size;
        } else {
            is_in_step = *bytes == '\r';
            listing_add_strays(listing, bytes, 1);
            at++;
        }
    }
    return false;
}

/* Only its two ends tell it from Micro-ADE's source, whose CR comes before each line. */
bool kim5_find(const Record *record, Listing *listing)
{
    listing->kind = LISTING_KIM5;
    bool has_ended = listing_find_to_mark(record, find_kim5_lines, listing);
    bool opens_with_line = listing->lines.count && starts_whole(record) &&
                           listing->lines.items[0].place.start == record_extent(record).start;
    return (has_ended || (opens_with_line && !record_is_sound(record))) &&
           is_unlike_text(listing) && is_source(record, listing, has_ended);
}

void editor_store(const Listing *listing, uint32_t address, Buffer *memory)
{
    (void)address;
    Editor editor = listing->kind == LISTING_RAE    ? EDITOR_RAE
                    : listing->kind == LISTING_KIM5 ? EDITOR_KIM5
                                                    : EDITOR_MICRO_ADE;
    unsigned last = 0;
    for (const ListingLine *line = listing->lines.items; line < LIST_END(listing->lines); line++) {
        editor_append_line(editor, line->number, &line->bytes, memory);
        last = line->number;
    }
    if (editor == EDITOR_KIM5)
        buffer_append_byte(memory, KIM5_END);
    if (editor == EDITOR_MICRO_ADE) {
        Buffer mark = {(uint8_t[]){MICRO_ADE_END, '\r'}, 2, 0};
        editor_append_line(editor, last + (last < EDITOR_HIGHEST_NUMBER), &mark, memory);
    }
}
