/* A signature decides first. Raw bytes can look like anything else, and a source has no mark, so
 * next the name counts; and what is left is a source if it is text, or else a raw binary. */
#include "lib/base/file_type.h"

#include "lib/base/text.h"
#include "lib/base/word.h"

#include <string.h>

/* In bytes. Shorter code too often passes for text that is not plain ASCII. */
enum { SHORTEST_ENCODED_TEXT = 24, LONGEST_MEAN_LINE = 512 };

/* In hex digits: no stray line of a source is so long and has nothing else. */
enum { TELLING_ROW = 10 };

static const struct {
    size_t offset;
    const char *bytes;
    OutputKind kind;
    const char *noun; /* or NULL for the kind's */
} signatures[] = {
    {0, OBJECT_SIGNATURE, KIND_OBJECT, NULL},
    {0, LIBRARY_SIGNATURE, KIND_LIBRARY, NULL},
    {0, "\x89PNG\r\n", KIND_PICTURE, NULL},
    {8, "WAVE", KIND_RECORDING, NULL},
    {8, "AIFF", KIND_RECORDING, NULL},
    {8, "AIFC", KIND_RECORDING, NULL},
    {4, "ftyp", KIND_RECORDING, NULL},
    {0, "fLaC", KIND_RECORDING, NULL},
    {0, "OggS", KIND_RECORDING, NULL},
    {0, "ID3\3", KIND_RECORDING, NULL},
    {0, "ID3\4", KIND_RECORDING, NULL},
    {0, ".snd", KIND_RECORDING, NULL},
    {0, "#!AMR", KIND_RECORDING, NULL},
    {0, "\x1A\x45\xDF\xA3", KIND_RECORDING, NULL},
    {0, "ksa-as  ", KIND_REPORT, "a listing"},
    {0, "Hardware\n  ", KIND_REPORT, "a map"},
    {0, "al 00", KIND_REPORT, "a file of labels"},
    {0, "; constants\nal 00", KIND_REPORT, "a file of labels"},
    {0, "; line 0", KIND_REPORT, "a file of labels"},
    {9, "0  A=", KIND_REPORT, "a trace"},
    {0, "      cycles  share", KIND_REPORT, "a profile"},
    {0, "ksa65-record ", KIND_REPORT, "a record of a run"},
    {0, "<?xml version='1.0' encoding='UTF-8'?>\n<svg xmlns='", KIND_REPORT, "a plot"},
    {0, SHEET_SIGNATURE, KIND_REPORT, "a sheet for proofreading"},
    {0, "\xFF\xD8\xFF\xE0", KIND_FOREIGN, "a JPEG picture"},
    {0, "\xFF\xD8\xFF\xE1", KIND_FOREIGN, "a JPEG picture"},
    {0, "GIF8", KIND_FOREIGN, "a GIF picture"},
    {0, "%PDF-", KIND_FOREIGN, "a PDF document"},
    {0, "{\\rtf", KIND_FOREIGN, "a word processor's document"},
    {0, "PK\3\4", KIND_FOREIGN, "a zip archive or a word processor's document"},
    {0, "Uzna", KIND_FOREIGN, "an object file of cc65"},
    {0, "naUz", KIND_FOREIGN, "a library of cc65"},
};

static const char source_noun[] = "a source";

static const struct {
    OutputKind kind;
    bool yields_to_text; /* people give their own texts such names too */
    const char *noun;
    const char *extensions[16];
} names[] = {
    {KIND_RECORDING,
     false,
     NULL,
     {".wav", ".flac", ".mp3", ".m4a", ".aac", ".ogg", ".opus", ".aif", ".aiff", ".au", ".caf",
      ".3gp", ".webm", ".wma"}},
    {KIND_SOURCE, false, source_noun, {".asm", ".s", ".a65", ".inc", ".src", ".rae", ".ade"}},
    {KIND_SOURCE, false, "a BASIC program", {".bas"}},
    {KIND_IMAGE, false, NULL, {".bin", ".rom", ".prg", ".kim", ".tap"}},
    {KIND_IMAGE,
     true,
     NULL,
     {".ptp", ".pap", ".mos", ".hex", ".ihex", ".ihx", ".s19", ".srec", ".mot", ".s28", ".s37",
      ".dump", ".dmp", ".mon"}},
    {KIND_OBJECT, true, NULL, {".o"}},
    {KIND_LIBRARY, true, NULL, {".lib"}},
    {KIND_PICTURE, false, NULL, {".png"}},
    {KIND_FOREIGN, false, "a picture", {".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".pbm", ".pgm"}},
    {KIND_REPORT, false, NULL, {".flaws"}},
    {KIND_REPORT, true, NULL, {".lst", ".map", ".lbl", ".d", ".svg"}},
};

const char *kind_noun(OutputKind kind)
{
    static const char *const nouns[] = {[KIND_REPORT] = "a report",
                                        [KIND_RECORDING] = "a recording",
                                        [KIND_SOURCE] = "a source or other text",
                                        [KIND_OBJECT] = "an object file",
                                        [KIND_LIBRARY] = "a library",
                                        [KIND_IMAGE] = "a memory image",
                                        [KIND_PICTURE] = "a PNG picture",
                                        [KIND_FOREIGN] = "another program's file"};
    return nouns[kind];
}

static FileType type_of(OutputKind kind, const char *noun)
{
    return (FileType){kind, noun ? noun : kind_noun(kind)};
}

FileType file_type_by_signature(const Buffer *start)
{
    for (size_t i = 0; i < COUNT_OF(signatures); i++) {
        size_t offset = signatures[i].offset, size = strlen(signatures[i].bytes);
        if (start->size >= offset + size &&
            memcmp(start->bytes + offset, signatures[i].bytes, size) == 0)
            return type_of(signatures[i].kind, signatures[i].noun);
    }
    return (FileType){KIND_FOREIGN, NULL};
}

static FileType type_by_name(const char *path, bool *yields_to_text)
{
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (const char *const *extension = names[i].extensions; *extension; extension++)
            if (text_has_extension(path, *extension)) {
                *yields_to_text = names[i].yields_to_text;
                return type_of(names[i].kind, names[i].noun);
            }
    *yields_to_text = true;
    return (FileType){KIND_FOREIGN, NULL};
}

/* Appends the lines without bit 7 and padding, which serves for every encoding. Returns whether
 * they are text. */
static bool take_lines(const Buffer *start, Buffer *text)
{
    size_t controls = 0, high = 0, line_ends = 0;
    for (size_t i = 0; i < start->size; i++) {
        uint8_t byte = start->bytes[i], plain = byte & 0x7F;
        bool ends_line = plain == '\r' || plain == '\n';
        high += byte != plain || byte == 0;
        line_ends += ends_line;
        controls += byte > 0 && byte < ' ' && !ends_line && byte != '\t' && byte != '\f';
        if (plain != 0 && plain != 0x7F)
            buffer_append_byte(text, ends_line ? '\n' : plain);
    }
    buffer_append_byte(text, '\n');
    return controls + high == 0 ||
           (text->size > SHORTEST_ENCODED_TEXT && text->size * 4 > start->size &&
            controls * 32 <= text->size && line_ends * LONGEST_MEAN_LINE >= text->size);
}

/* The hex digits in a line that is only a record, a row of a dump or an entry address; or 0. */
static size_t digits_in_row(const char *line)
{
    size_t digits = 0;
    for (line += strspn(line, " <M>=S"); *line != '\n'; line++) {
        if (strchr("0123456789ABCDEF", upper_case(*line)))
            digits++;
        else if (!strchr(" \t:;,-", *line) && !(*line == 'R' && digits == 4))
            return 0;
    }
    return digits;
}

typedef struct {
    size_t lines, rows, longest_row, targets;
} LineCount;

static LineCount count_lines(const char *text)
{
    LineCount count = {0};
    for (const char *line = text; *line; line = next_line(line)) {
        size_t digits = digits_in_row(line);
        count.lines += *skip_blanks(line) != '\n';
        count.rows += digits > 1;
        count.targets += *line != '\n' && next_line(line)[-2] == ':';
        if (digits > count.longest_row)
            count.longest_row = digits;
    }
    return count;
}

/* "a.o: a.asm b.inc", and then "b.inc:". */
static bool is_make_rule(const char *text, LineCount count)
{
    const char *colon = strstr(text, ": "), *end = strchr(text, '\n');
    return colon && colon < end && count.targets + 1 == count.lines && !is_digit(colon[2]) &&
           memchr(text, '.', (size_t)(end - text));
}

static FileType type_of_text(const char *text, FileType named)
{
    LineCount count = count_lines(text);
    if (count.rows * 2 > count.lines ||
        (named.kind == KIND_IMAGE && count.longest_row >= TELLING_ROW))
        return type_of(KIND_IMAGE, NULL);
    if (is_make_rule(text, count))
        return type_of(KIND_REPORT, "a list of dependencies");
    /* One line is too little to contradict a name. */
    return named.noun && count.lines <= 1 ? named : type_of(KIND_SOURCE, NULL);
}

FileType file_type_guess(const char *path, const Buffer *start)
{
    FileType type = file_type_by_signature(start);
    if (type.noun)
        return type;
    bool yields_to_text;
    type = type_by_name(path, &yields_to_text);
    Buffer text = {0};
    if (yields_to_text && take_lines(start, &text))
        type = type_of_text((const char *)text.bytes, type);
    else if (!type.noun)
        type = type_of(start->size < FILE_TYPE_SAMPLE ? KIND_IMAGE : KIND_FOREIGN, NULL);
    buffer_free(&text);
    return type;
}

bool file_is_source(const char *path, const Buffer *content)
{
    Buffer text = {0};
    FileType type = file_type_guess(path, content);
    bool is_source = type.noun == source_noun &&
                     !(take_lines(content, &text) &&
                       type_of_text((const char *)text.bytes, type).kind == KIND_IMAGE);
    buffer_free(&text);
    return is_source;
}
