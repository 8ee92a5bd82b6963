/* Finds the records in a text image.
 *
 * Terminal captures have chatter before the first record and after the last, so text is skipped
 * there, unless it looks like a record that lost its mark, or gives bytes of its own. Between
 * records only a monitor's own prompts are skipped: anything else could be what is left of one.
 * Files joined end to end are read as one image. */
#include "lib/formats/hex_dump.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/base/word.h"

#include <string.h>

/* What a byte of decoded text stands for among hex digits, or 0 if it is padding. */
static uint8_t plain_form(const uint8_t *at)
{
    enum { PUNCH_ON = 0x12, PUNCH_OFF = 0x14, CTRL_Z = 0x1A, DEL = 0x7F };
    enum { WINDOWS_EN_DASH = 0x96 & 0x7F, WINDOWS_EM_DASH = 0x97 & 0x7F };
    if (*at == '\f' || *at == PUNCH_ON || *at == PUNCH_OFF || *at == CTRL_Z ||
        continues_character(*at) || memcmp(at, SOFT_HYPHEN, 2) == 0)
        return 0;
    if (*at == WINDOWS_EN_DASH || *at == WINDOWS_EM_DASH)
        return '-';
    return *at == '\t' ? ' ' : *at > DEL ? '?' : *at;
}

/* A capture's parity comes and goes, but records are ASCII, so bit 7 can be nothing else. */
void records_plain_text(const Buffer *content, Buffer *text)
{
    buffer_append(text, content->bytes, content->size);
    text_decode(text, true);
    text->size = 0;
    for (uint8_t *at = text->bytes, previous = 0; *at; at++) {
        uint8_t plain = plain_form(at);
        if (plain == 0)
            continue;
        /* CR and LF in either order end one line, or blank lines could not be counted. */
        bool is_second = (plain == '\n' && previous == '\r') || (plain == '\r' && previous == '\n');
        if (!is_second)
            text->bytes[text->size++] = plain == '\r' ? '\n' : plain;
        previous = is_second ? 0 : plain;
    }
    buffer_append_byte(text, '\n');
}

/* The text up to the next mark or the line's end. */
typedef struct {
    const char *end;
    size_t characters, digits, longest_run; /* blanks are not counted */
} TextRun;

static bool is_mark(char character, char mark)
{
    return character == mark || (mark == 'S' && character == 's');
}

static TextRun measure_stretch(const char *start, char mark)
{
    TextRun stretch = {.end = start};
    for (size_t run = 0; *stretch.end != '\n' && !is_mark(*stretch.end, mark); stretch.end++) {
        run = number_hex_digit(*stretch.end) < 0 ? 0 : run + 1;
        stretch.characters += *stretch.end != ' ';
        stretch.digits += run > 0;
        if (run > stretch.longest_run)
            stretch.longest_run = run;
    }
    return stretch;
}

static bool is_mostly_hex(TextRun stretch)
{
    return stretch.digits * 4 >= stretch.characters * 3;
}

/* Less is asked of a mark that opens a line than of one in the midst of text. */
static bool looks_like_record(const char *after_mark, char mark, bool opens_line)
{
    TextRun stretch = measure_stretch(after_mark, mark);
    if (!is_mostly_hex(stretch))
        return false;
    if (!opens_line)
        return stretch.longest_run >= SHORTEST_RECORD;
    return stretch.digits >= SHORTEST_RECORD || (*after_mark >= '0' && *after_mark <= '9');
}

size_t records_measure(const Buffer *text, char mark)
{
    size_t total = 0;
    bool opens_line = true;
    for (const char *at = (const char *)text->bytes; *at; at++) {
        if (is_mark(*at, mark) && looks_like_record(at + 1, mark, opens_line))
            total += measure_stretch(at + 1, mark).characters + 1;
        opens_line = *at == '\n' || (opens_line && *at == ' ');
    }
    return total;
}

static bool read_line(RecordReader *reader, const FileFormat *format, bool *found_any)
{
    if (reader->awaits_end && format->read_prompt && !format->read_prompt(reader))
        return false;
    for (bool opens_line = true;; opens_line = false) {
        reader->next += strspn(reader->next, " ");
        if (reader->next == reader->line_end)
            return true;
        bool marked = is_mark(*reader->next, format->mark);
        bool due = reader->awaits_end && opens_line;
        if (marked &&
            (due || looks_like_record(reader->next + 1, format->mark, opens_line) ||
             strncmp(reader->next, format->end_record, strlen(format->end_record)) == 0)) {
            reader->next++;
            *found_any = reader->awaits_end = true;
            if (!format->read_record(reader))
                return false;
            continue;
        }
        TextRun stretch = measure_stretch(reader->next + marked, format->mark);
        if (due || (is_mostly_hex(stretch) && stretch.longest_run >= SHORTEST_RECORD))
            return record_fail(reader, "a record of %s must begin with '%c'", format->name,
                               format->mark);
        reader->next = stretch.end;
    }
}

/* A KIM-1's prompt is an address and one byte, and what was typed may follow. */
static bool holds_further_bytes(const DumpLine *row, const Image *image)
{
    if (row->head != ROW_ADDRESSED)
        return row->kind == DUMP_ROW && row->bytes.size > FULL_ROW;
    if (row->bytes.size < FULL_ROW && !(row->kind == DUMP_ROW && row->mark))
        return false;
    for (size_t i = 0, at = row->address; i < row->bytes.size; i++, at++)
        if (at >= ADDRESS_SPACE || !image->defined[at] || image->bytes[at] != row->bytes.bytes[i])
            return true;
    return false;
}

static bool check_skipped_text(RecordReader *reader, const FileFormat *format, const char *text)
{
    DumpLine row = {0};
    bool sound = true;
    for (reader->line = 1; sound && *text; text = next_line(text), reader->line++) {
        if (is_mark(*skip_blanks(text), format->mark))
            continue;
        dump_line_parse(&row, text);
        if (holds_further_bytes(&row, reader->image))
            sound = record_fail(reader,
                                "this row of a hex dump stands among %s, and would be lost; put "
                                "the dump in a file of its own, or begin the line with #",
                                format->name);
    }
    buffer_free(&row.bytes);
    return sound;
}

bool records_read(const char *path, const Buffer *content, const FileFormat *format, Image *image)
{
    Buffer text = {0};
    records_plain_text(content, &text);
    RecordReader reader = {.path = path, .image = image};
    bool sound = true, found_any = false;
    for (const char *line = (const char *)text.bytes; sound && *line; line = reader.line_end + 1) {
        reader.line++;
        reader.line_start = reader.next = line;
        reader.line_end = strchr(line, '\n');
        sound = read_line(&reader, format, &found_any);
    }
    if (sound && found_any)
        sound = check_skipped_text(&reader, format, (const char *)text.bytes);
    buffer_free(&text);
    if (sound && !found_any)
        report_error_in(path, 0, "holds no records of %s", format->name);
    else if (sound && reader.awaits_end)
        report_error_in(
            path, 0,
            "the end record is missing, so the file may be cut short; if it is whole, add "
            "the line %s",
            format->end_record);
    return sound && found_any && !reader.awaits_end;
}
