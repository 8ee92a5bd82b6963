/* MOS Technology paper tape: count, address, data and a 16-bit sum after a semicolon. A record of
 * no data ends the tape, with the number of records where the address would be. */
#include "lib/formats/image_file.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/word.h"
#include "lib/formats/format.h"

#include <string.h>
#include <strings.h>

enum { HEAD_SIZE = 3, SUM_SIZE = 2, BYTES_PER_RECORD = 24 };

static void close_tape(RecordReader *reader)
{
    reader->awaits_end = reader->is_aim_dump = false;
    reader->data_records = 0;
}

/* The AIM 65 counts the end record too. Unless its prompt shows that it wrote the tape, that cannot
 * be told from a lost line. */
static bool check_count(const RecordReader *reader, uint32_t count)
{
    if (count == 0 || record_check_count(reader, count - reader->is_aim_dump))
        return true;
    report_note("if no line is lost or doubled, shorten that record to ;00%s",
                !reader->is_aim_dump && count == reader->data_records + 1
                    ? " (an AIM 65 counts one more)"
                    : "");
    return false;
}

static bool read_end(RecordReader *reader, uint8_t *record)
{
    const char *rest = reader->next + strspn(reader->next, " ");
    bool is_bare = rest == reader->line_end || (rest > reader->next && number_hex_digit(*rest) < 0);
    if (!is_bare) {
        if (!record_get_bytes(reader, record + 1, HEAD_SIZE - 1 + SUM_SIZE))
            return false;
        uint32_t count = record_number(record + 1, 2);
        uint32_t sum = record_number(record + HEAD_SIZE, SUM_SIZE);
        /* Some writers repeat the count in place of the sum, and some count nothing. */
        if (!record_check_sum(reader, 4, sum, sum == count ? sum : record_sum(record, HEAD_SIZE)))
            return false;
        if (!check_count(reader, count))
            return false;
    }
    close_tape(reader);
    return true;
}

/* SUPERMON writes no end record, only its next prompt; but one command dumps one unbroken range. */
static bool end_at_sym_prompt(RecordReader *reader)
{
    close_tape(reader);
    return reader->break_line == 0 ||
           report_error_in(reader->path, reader->break_line,
                           "a SYM-1's dump has no gaps, so a line is lost before this one");
}

static bool read_prompt(RecordReader *reader)
{
    const char *start = skip_blanks(reader->next);
    if (*start == '.' && (*skip_blanks(start + 1) == '\n' || is_letter(start[1])))
        return end_at_sym_prompt(reader);
    if (strncmp(start, "MORE?", strlen("MORE?")) == 0) {
        reader->is_aim_dump = true;
        reader->next = start + strlen("MORE?");
        reader->next += is_letter(*reader->next);
    } else if (reader->is_aim_dump && strncmp(start, "FROM=", strlen("FROM=")) == 0) {
        reader->next = start + strcspn(start, ";\n");
    }
    return true;
}

static bool read_record(RecordReader *reader)
{
    uint8_t record[LONGEST_RECORD];
    if (!record_get_bytes(reader, record, 1))
        return false;
    if (record[0] == 0)
        return read_end(reader, record);
    size_t summed = HEAD_SIZE + record[0];
    return record_get_bytes(reader, record + 1, summed - 1 + SUM_SIZE) &&
           record_check_sum(reader, 4, record_number(record + summed, SUM_SIZE),
                            record_sum(record, summed) & 0xFFFF) &&
           record_store(reader, record_number(record + 1, 2), record + HEAD_SIZE, record[0]);
}

static void write_record(Buffer *content, uint32_t address, const uint8_t *bytes, size_t count)
{
    uint8_t record[LONGEST_RECORD] = {(uint8_t)count, (uint8_t)(address >> 8), (uint8_t)address};
    memcpy(record + HEAD_SIZE, bytes, count);
    size_t summed = HEAD_SIZE + count;
    uint32_t sum = record_sum(record, summed);
    record[summed] = (uint8_t)(sum >> 8);
    record[summed + 1] = (uint8_t)sum;
    record_write(content, ";", record, summed + SUM_SIZE);
}

static void end_for_kim(Buffer *content, uint32_t records)
{
    write_record(content, records, (const uint8_t *)"", 0);
}

/* SUPERMON stops reading at the count, and takes any more, even a line end, for a command. */
static void end_for_sym(Buffer *content, uint32_t records)
{
    (void)records;
    buffer_printf(content, ";00");
}

/* The AIM 65 reads on for 15 characters after the count: 8 digits, CR LF and 5 more. */
static void end_for_aim(Buffer *content, uint32_t records)
{
    end_for_kim(content, records);
    buffer_printf(content, "   \r\n");
}

void paper_tape_serialise(const Image *image, const char *monitor, Buffer *content)
{
    static const struct {
        const char *monitor;
        void (*write)(Buffer *content, uint32_t records);
    } endings[] = {{"kim1", end_for_kim}, {"sym1", end_for_sym}, {"aim65", end_for_aim}};
    size_t chosen = 0;
    for (size_t i = 0; monitor && i < COUNT_OF(endings); i++)
        if (strcasecmp(monitor, endings[i].monitor) == 0)
            chosen = i;
    uint32_t count = 0;
    for (Range part = {0}; records_next(image, BYTES_PER_RECORD, &part); count++)
        write_record(content, part.start, image->bytes + part.start, part.size);
    endings[chosen].write(content, count);
}

static void write_file(const Image *image, Buffer *content)
{
    paper_tape_serialise(image, NULL, content);
}

const FileFormat paper_tape_format = {
    .name = "paper tape",
    .extensions = {".ptp", ".pap", ".mos"},
    .keeps_gaps = true,
    .write = write_file,
    .mark = ';',
    .end_record = ";00",
    .read_record = read_record,
    .read_prompt = read_prompt,
};
