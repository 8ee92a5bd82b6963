/* Tells an image's format from its content.
 *
 * Any bytes at all make a raw binary, so the danger is to load a damaged text file as one. The
 * test is therefore whether lines look like records, never whether they are sound: a damaged file
 * goes to its own reader, which names the fault. What could be either is refused. */
#include "lib/formats/hex_dump.h"

#include "lib/base/file_type.h"
#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/base/word.h"

/* Fewer bytes than this are too often all printable by chance. */
enum { SHORTEST_TEXT = 24 };

/* A capture from a terminal may hold a few. */
enum { MOST_STRAY_CONTROLS = 3 };

/* Files that should have had a signature, and are likelier damaged than raw. */
static const struct {
    const char *extension, *noun;
} other_names[] = {
    {".o", "a ksa65 object file"}, {".lib", "a ksa65 library"}, {".png", "a PNG picture"}};

static ImageFormat refuse_as(const char *path, FileType type)
{
    static const char *const ways_on[] = {
        [KIND_REPORT] = "; name the image that it tells of",
        [KIND_RECORDING] = "; ksa-tape decode reads it",
        [KIND_SOURCE] = "; ksa-as assembles a source, and ksa-tape encode puts BASIC on tape",
        [KIND_OBJECT] = "; link it with ksa-ld first",
        [KIND_LIBRARY] = "; link it with ksa-ld first",
        [KIND_PICTURE] = "; ksa-ld converts it",
        [KIND_FOREIGN] = "; ksa-ld takes a picture as PNG, and cc65's objects need ld65"};
    report_error_in(path, 0, "this file is %s, not a memory image%s", type.noun,
                    ways_on[type.kind]);
    return IMAGE_UNKNOWN;
}

typedef struct {
    size_t characters, controls, line_ends, hex_digits;
    bool is_ascii;         /* as it stands, without parity or padding */
    ImageFormat likeliest; /* of the formats of records */
    size_t in_records;     /* characters in what look like its records */

    /* Characters in what look like the rows of a hex dump, of each kind. */
    size_t in_addressed, in_pairs, in_packed;
    bool has_full_row; /* with an address, and too long to be chance */
} Census;

static bool is_ascii(const Buffer *content)
{
    for (size_t i = 0; i < content->size; i++) {
        uint8_t byte = content->bytes[i];
        if (byte > '~' || (byte < ' ' && byte != '\t' && byte != '\n' && byte != '\r'))
            return false;
    }
    return true;
}

/* A fifth of random bytes, and more of code, are control characters once bit 7 is gone. */
static bool is_text(Census census)
{
    return census.controls * 32 <= census.characters;
}

static void count_row(Census *census, const DumpLine *line, size_t length)
{
    bool is_sound = line->kind == DUMP_ROW;
    bool has_address =
        line->head == ROW_ADDRESSED && (line->bytes.size > 0 || line->has_buried_pairs);
    if (!is_sound && !(line->kind == DUMP_DAMAGED_ROW && (has_address || line->is_mostly_pairs)))
        return;
    if (line->head == ROW_ADDRESSED || (line->head == ROW_CONTINUED && census->in_addressed))
        census->in_addressed += length;
    else if (line->head == ROW_OFFSET || line->is_mostly_pairs)
        census->in_pairs += length;
    else
        census->in_packed += length;
    census->has_full_row |= is_sound && line->head == ROW_ADDRESSED && line->bytes.size >= FULL_ROW;
}

static void count_rows(Census *census, const Buffer *text)
{
    DumpLine line = {0};
    for (const char *start = (const char *)text->bytes; *start; start = next_line(start)) {
        dump_line_parse(&line, start);
        count_row(census, &line, (size_t)(next_line(start) - start));
    }
    buffer_free(&line.bytes);
}

static Census take_census(const Buffer *content)
{
    Buffer text = {0};
    records_plain_text(content, &text);
    Census census = {
        .characters = text.size - 1, .is_ascii = is_ascii(content), .likeliest = IMAGE_UNKNOWN};
    for (size_t i = 0; i < census.characters; i++) {
        census.line_ends += text.bytes[i] == '\n';
        census.hex_digits += number_hex_digit(text.bytes[i]) >= 0;
        census.controls += text.bytes[i] < ' ' && text.bytes[i] != '\n';
    }
    for (ImageFormat format = 0; format < IMAGE_FORMAT_COUNT; format++) {
        char mark = file_format(format)->mark;
        size_t in_records = mark ? records_measure(&text, mark) : 0;
        if (in_records > census.in_records) {
            census.in_records = in_records;
            census.likeliest = format;
        }
    }
    if (is_text(census))
        count_rows(&census, &text);
    buffer_free(&text);
    return census;
}

static ImageFormat take_for_text(const char *path, Census census)
{
    if (census.controls > MOST_STRAY_CONTROLS)
        report_at(SEVERITY_WARNING, path, 0, 0,
                  "this file is taken for %s, though %zu of its bytes are not text",
                  file_format(census.likeliest)->name, census.controls);
    return census.likeliest;
}

static bool seems_text(Census census, ImageFormat named)
{
    if (census.characters < SHORTEST_TEXT)
        return census.is_ascii && (census.line_ends > 0 || named != IMAGE_BINARY);
    /* A BASIC program's image is text but for its tokens and zeros. */
    if (census.is_ascii != (named == IMAGE_BINARY))
        return census.is_ascii;
    return census.controls <= MOST_STRAY_CONTROLS && is_text(census) &&
           (census.line_ends > 0 || census.hex_digits * 2 > census.characters);
}

static ImageFormat take_for_binary(const char *path, const Buffer *content, Census census,
                                   ImageFormat named)
{
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (text_has_extension(path, other_names[i].extension)) {
            report_error_in(
                path, 0,
                "this file is not %s, despite its name; --input-format bin would take it "
                "for raw bytes",
                other_names[i].noun);
            return IMAGE_UNKNOWN;
        }
    FileType type = file_type_guess(path, content);
    bool is_text = seems_text(census, named);
    if (type.kind != KIND_SOURCE && type.kind != KIND_RECORDING && !is_text)
        return IMAGE_BINARY;
    if (type.kind == KIND_SOURCE || !is_text)
        refuse_as(path, type);
    else
        report_error_in(path, 0, "this file is text, with no records or hex dump");
    report_note("--input-format bin would take it for raw bytes");
    return IMAGE_UNKNOWN;
}

/* Digits with no blanks between them may as well be a picture's bytes, so more is asked of those.
 */
static ImageFormat find_dump(Census census, ImageFormat named, size_t file_size)
{
    bool may_be_packed =
        census.is_ascii && named != IMAGE_BINARY &&
        (census.line_ends > 0 || named != IMAGE_UNKNOWN || file_size >= SHORTEST_TEXT);
    size_t in_bare = census.in_pairs + (may_be_packed || census.in_pairs ? census.in_packed : 0);
    if (census.has_full_row ||
        (census.in_addressed > in_bare && census.in_addressed * 4 > census.characters))
        return IMAGE_DUMP;
    return in_bare * 4 > file_size ? IMAGE_PAIRS : IMAGE_UNKNOWN;
}

static ImageFormat find_marked(const Buffer *content)
{
    for (ImageFormat format = 0; format < IMAGE_FORMAT_COUNT; format++)
        if (file_format(format)->is_marked && file_format(format)->is_marked(content))
            return format;
    return IMAGE_UNKNOWN;
}

ImageFormat image_identify(const char *path, const Buffer *content)
{
    if (content->size == 0) {
        report_error_in(path, 0, "this file is empty");
        return IMAGE_UNKNOWN;
    }
    FileType other = file_type_by_signature(content);
    if (other.noun)
        return refuse_as(path, other);
    ImageFormat marked = find_marked(content);
    if (marked != IMAGE_UNKNOWN)
        return marked;
    ImageFormat named = image_format_of_path(path);
    bool named_as_text = named != IMAGE_UNKNOWN && file_format(named)->mark;
    Census census = take_census(content);
    /* The colons of a dump make its rows look like Intel hex. */
    bool has_records =
        census.in_records >= SHORTEST_RECORD &&
        !(census.likeliest == IMAGE_INTEL_HEX && census.in_addressed > census.in_records);
    bool is_fragment = census.in_records > 2 && named == IMAGE_UNKNOWN &&
                       census.in_records + census.line_ends == content->size;

    if (is_fragment || (has_records && (is_text(census) || named_as_text ||
                                        census.in_records * 2 > census.characters)))
        return take_for_text(path, census);
    ImageFormat dump = has_records ? IMAGE_UNKNOWN : find_dump(census, named, content->size);
    if (dump != IMAGE_UNKNOWN)
        return dump;
    if (named_as_text || named == IMAGE_PRG ||
        (named == IMAGE_SIMULATOR_TAPE && content->bytes[0] == '*'))
        return named;
    if (!has_records || named == IMAGE_BINARY)
        return take_for_binary(path, content, census, named);
    report_error_in(
        path, 0,
        "this file mixes binary with what looks like %s; say which it is with --input-format",
        file_format(census.likeliest)->name);
    return IMAGE_UNKNOWN;
}
