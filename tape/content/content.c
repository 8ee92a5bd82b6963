/* A record is known by its bytes alone, since IDs and addresses vary with patches and habits. */
#include "tape/content/content.h"

#include "lib/base/text.h"
#include "lib/base/word.h"
#include "lib/basic/basic_syntax.h"
#include "lib/basic/basic_tokens.h"
#include "lib/basic/listing_file.h"
#include "lib/cassette/model/describe.h"
#include "tape/content/basic_record.h"
#include "tape/content/editor_record.h"
#include "tape/content/editor_text.h"

#include <math.h>
#include <string.h>

static const Language LANGUAGES[LISTING_KIND_COUNT] = {
    [LISTING_KIM_BASIC] = {"KIM BASIC", "kim-basic", ".bas", MONITOR_KIM, KIM_BASIC_START, true,
                           basic_parse, basic_print, basic_store},
    [LISTING_SYM_BASIC] = {"SYM BASIC", "sym-basic", ".bas", MONITOR_SYM, SYM_BASIC_START, false,
                           basic_parse, basic_print, basic_store},
    [LISTING_AIM_BASIC] = {"AIM BASIC", "aim-basic", ".bas", MONITOR_AIM, AIM_BASIC_START, false,
                           basic_parse, basic_print, basic_store},
    [LISTING_RAE] = {"RAE source", "rae", ".rae", MONITOR_SYM, RAE_TEXT_START, true, editor_parse,
                     editor_print, editor_store},
    [LISTING_MICRO_ADE] = {"Micro-ADE source", "micro-ade", ".ade", MONITOR_KIM, 0, true,
                           editor_parse, editor_print, editor_store},
    [LISTING_KIM5] = {"KIM-5 source", "kim-5", ".kim5", MONITOR_KIM, 0, true, editor_parse,
                      editor_print, editor_store},
};

const Language *language_of(ListingKind kind)
{
    return &LANGUAGES[kind];
}

const char *content_extension(const char *path)
{
    for (ListingKind kind = LISTING_NONE + 1; kind < LISTING_KIND_COUNT; kind++)
        if (text_has_extension(path, LANGUAGES[kind].extension))
            return LANGUAGES[kind].extension;
    return NULL;
}

const char *content_guess_extension(const Buffer *text, unsigned *unnumbered)
{
    double basic = listing_file_share(text, basic_starts_statement, unnumbered);
    double rae = listing_file_share(text, rae_starts_statement, unnumbered);
    ListingKind kind = basic >= rae ? LISTING_KIM_BASIC : LISTING_RAE;
    return basic + rae > 0 ? LANGUAGES[kind].extension : NULL;
}

ListingKind content_kind(const char *extension, Monitor monitor)
{
    for (ListingKind kind = LISTING_NONE + 1; kind < LISTING_KIND_COUNT; kind++)
        if (strcmp(LANGUAGES[kind].extension, extension) == 0 && LANGUAGES[kind].monitor == monitor)
            return kind;
    return LISTING_NONE;
}

Listing content_find(const Record *record)
{
    static bool (*const finders[])(const Record *, Listing *) = {basic_find, kim5_find,
                                                                 micro_ade_find, rae_find};
    Listing listing = {0};
    for (size_t i = 0; i < COUNT_OF(finders) && !finders[i](record, &listing); i++)
        listing_free(&listing);
    return listing;
}

bool content_parse(ListingKind kind, const char *path, const Buffer *text, Listing *listing)
{
    listing->kind = kind;
    return listing_file_parse(LANGUAGES[kind].parse, path, text, listing);
}

bool content_suits_aim_basic(const Buffer *text)
{
    TextLines trial = text_lines_of(NULL, text);
    Listing listing = {.kind = LISTING_AIM_BASIC};
    basic_parse(&trial, &listing);
    bool suits = trial.errors == 0;
    for (size_t i = 0; i < listing.lines.count; i++)
        suits &= basic_syntax(&listing.lines.items[i].bytes, NULL) != SYNTAX_WRONG;
    listing_free(&listing);
    return suits;
}

static bool is_basic(ListingKind kind)
{
    return LANGUAGES[kind].parse == basic_parse;
}

bool content_check_slips(const Listing *listing, const char *path, const Buffer *text)
{
    return is_basic(listing->kind) ? basic_check_slips(listing, path, text)
                                   : text_check_entities(path, text);
}

static void check_basic_numbers(const Listing *listing, const char *path)
{
    for (size_t i = 0; i < listing->lines.count; i++) {
        unsigned number = listing->lines.items[i].number;
        if (number > BASIC_HIGHEST_NUMBER || (i && number <= listing->lines.items[i - 1].number)) {
            report_at(SEVERITY_WARNING, path, i + 1, 0,
                      "BASIC could not be given the number %u at this place, so this text does "
                      "not give the record back",
                      number);
            return;
        }
    }
}

void content_print(const Listing *listing, Buffer *text)
{
    LANGUAGES[listing->kind].print(listing, text);
}

void content_check_text(const Listing *listing, const char *path)
{
    Buffer text = {0};
    size_t coded = LANGUAGES[listing->kind].print(listing, &text);
    buffer_free(&text);
    if (coded)
        report_warning("%s has byte codes such as {1B} in %zu line%s, for what text cannot show; "
                       "encode reads them, but the machine's keyboard does not",
                       path, coded, plural(coded));
    if (is_basic(listing->kind))
        check_basic_numbers(listing, path);
}

void content_describe(FILE *stream, const Record *record)
{
    RaeHeader header;
    Listing listing = content_find(record);
    size_t count = listing.lines.count;
    if (rae_header_find(record, &header)) {
        if (header.text.size == 0 && header.file == RAE_LAST_FILE)
            fputs(ROW_INDENT "RAE header: the end of the files\n", stream);
        else
            fprintf(stream, ROW_INDENT "RAE header: file %02X, %u bytes from %04X\n", header.file,
                    (unsigned)header.text.size, (unsigned)header.text.start);
    } else if (count) {
        fprintf(stream, ROW_INDENT "%s: %zu line%s%s", LANGUAGES[listing.kind].title, count,
                plural(count), record_is_sound(record) ? "" : " left");
        if (count > 1)
            fprintf(stream, ", %u to %u", listing.lines.items[0].number,
                    listing.lines.items[count - 1].number);
        if (listing.strays && record_is_sound(record))
            fprintf(stream, ", and %zu other byte%s", listing.strays, plural(listing.strays));
        fputc('\n', stream);
    }
    listing_free(&listing);
}

void content_as_json(FILE *stream, const Record *record)
{
    RaeHeader header;
    Listing listing = content_find(record);
    bool is_header = rae_header_find(record, &header);
    const char *name = is_header ? "rae-header" : LANGUAGES[listing.kind].name;
    if (name)
        fprintf(stream, ", \"content\": \"%s\"", name);
    else
        fputs(", \"content\": null", stream);
    json_number(stream, "lines", listing.lines.count ? (double)listing.lines.count : NAN, 0);
    json_number(stream, "file", is_header ? (double)header.file : NAN, 0);
    listing_free(&listing);
}

static bool is_doubtful(const Record *record, Range place)
{
    for (const Flaw *flaw = record->flaws.items; flaw < LIST_END(record->flaws); flaw++)
        if (flaw->kind != FLAW_REPAIRED && range_common(flaw->range, place).size)
            return true;
    return record->unplaced.size > 0;
}

void content_describe_flaws(const Record *record, const Listing *listing, Buffer *text)
{
    const ListingLine *lines = listing->lines.items;
    for (size_t i = 0; i < listing->lines.count; i++) {
        if (i > 0 && lines[i].place.start > range_end(lines[i - 1].place))
            buffer_printf(text, "# lines are lost between %u and %u\n", lines[i - 1].number,
                          lines[i].number);
        if (is_doubtful(record, lines[i].place))
            buffer_printf(text, "# line %u is doubtful\n", lines[i].number);
    }
    if (listing->lines.count)
        buffer_printf(text, "# any lines before %u or after %u are lost\n", lines[0].number,
                      lines[listing->lines.count - 1].number);
}

static bool may_be_text_of(const Record *record, RaeHeader header)
{
    Range extent = record_extent(record);
    return record->state == RECORD_DAMAGED ||
           (extent.start == header.text.start && extent.size == header.text.size);
}

int content_rae_file(const Record *before, const Record *record)
{
    RaeHeader header;
    bool is_part = rae_header_find(record, &header) ||
                   (before && rae_header_find(before, &header) && may_be_text_of(record, header));
    return is_part ? (int)header.file : RAE_ID;
}

/* A record that follows another file's header is that file's text, whatever its size. */
static bool has_text(const RecordList *records, RaeHeader header)
{
    for (const Record *record = records->items; record < LIST_END(*records); record++)
        if (may_be_text_of(record, header) &&
            (record->rae_file == RAE_ID || record->rae_file == (int)header.file))
            return true;
    return header.text.size == 0;
}

bool content_check_headers(const RecordList *records)
{
    bool are_whole = true;
    for (const Record *record = records->items; record < LIST_END(*records); record++) {
        RaeHeader header;
        if (!rae_header_find(record, &header) || has_text(records, header))
            continue;
        report_error("%s is the header of RAE's file %02X, whose text at %s was not found; record "
                     "the tape to its end, or choose another file with --id",
                     record_label(record).text, header.file, range_label(header.text).text);
        are_whole = false;
    }
    return are_whole;
}

static bool is_same_listing(const Listing *one, const Listing *other)
{
    return one->kind == other->kind && one->strays == other->strays &&
           one->lines.count == other->lines.count &&
           listing_common_lines(one, other) == one->lines.count;
}

/* A header is of no use without its text, and an empty record holds nothing. */
static bool counts(const Record *record)
{
    RaeHeader header;
    return record_is_sound(record) && record_size(record) && !rae_header_find(record, &header);
}

const Record *content_find_only(const RecordList *records, Listing *listing)
{
    const Record *end = LIST_END(*records), *only = NULL;
    for (const Record *record = records->items; record < end && !only; record++) {
        *listing = counts(record) ? content_find(record) : (Listing){0};
        only = listing->kind == LISTING_NONE ? NULL : record;
    }
    if (!only) {
        report_error("found no undamaged BASIC program or editor's source");
        return NULL;
    }
    for (const Record *record = records->items; record < end; record++) {
        Listing other = content_find(record);
        bool differs = counts(record) && !is_same_listing(listing, &other);
        listing_free(&other);
        if (differs) {
            report_error("%s is %s, which cannot be merged with %s", record_label(only).text,
                         LANGUAGES[listing->kind].title, record_label(record).text);
            report_note("choose with --id, --name or --start and --end, or keep them apart with "
                        "decode -d");
            listing_free(listing);
            return NULL;
        }
    }
    return only;
}
