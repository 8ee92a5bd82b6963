/* A row is an address, if it has one, and then bytes. A dump has no mark and mostly no sum, so a
 * title must not pass for a row, nor a damaged row for a title: where that is in doubt, the line
 * counts as a damaged row. */
#include "lib/formats/hex_dump.h"

#include "lib/base/number.h"
#include "lib/base/word.h"

#include <string.h>

/* In digits. */
enum { SHORTEST_ADDRESS = 3, FULL_ADDRESS = 4, SHORTEST_OFFSET = 7, LONGEST_ADDRESS = 8 };

enum { WIDEST_GUTTER = 32, SHORTEST_RULER = 8, MARKED_BYTES = 3 };

static size_t count_digits(const char *text)
{
    size_t count = 0;
    while (number_hex_digit(text[count]) >= 0)
        count++;
    return count;
}

static uint32_t value_of(const char *text, size_t digits)
{
    uint32_t value = 0;
    for (size_t i = 0; i < digits; i++)
        value = value << 4 | (uint32_t)number_hex_digit(text[i]);
    return value;
}

static const char *skip_radix(const char *text)
{
    return *text == '$' ? text + 1 : *text == '0' && upper_case(text[1]) == 'X' ? text + 2 : text;
}

/* A semicolon with a digit after it is a record of paper tape, and "#D 10" a misread pair. */
static bool is_end(const char *text)
{
    if (*text != '#' && *text != ';')
        return *text == '\n' || (*text == '/' && text[1] == '/');
    bool is_misread = count_digits(text + 1) == 1 && text[2] == ' ' &&
                      count_digits(text + 3) == 2 && !is_letter(text[5]);
    return !is_misread && !(*text == ';' && is_digit(text[1]));
}

/* Tells "02A" from "ACE". */
static bool has_numeral(const char *text, size_t length)
{
    while (length > 0 && !is_digit(text[length - 1]))
        length--;
    return length > 0;
}

/* The AIM 65 shows "<M>=", "< >" or "</>". A capture may start after the "<". */
static const char *skip_aim_prompt(const char *start)
{
    const char *at = start + (*start == '<');
    at += upper_case(*at) == 'M' || *at == ' ' || *at == '/';
    return *at == '>' ? skip_blanks(at + 1 + (at[1] == '=')) : start;
}

static const char *parse_head(DumpLine *line, const char *start)
{
    if (*start == ':') {
        line->head = ROW_CONTINUED;
        return start + 1;
    }
    const char *number = skip_radix(skip_aim_prompt(start));
    size_t digits = count_digits(number);
    const char *after = skip_blanks(number + digits);
    bool has_mark = *after == ':' || (*after == '-' && after[1] == ' ');
    bool stands_apart = after > number + digits && !is_end(after);
    bool is_plain = digits >= FULL_ADDRESS || skip_aim_prompt(start) > start ||
                    (digits == SHORTEST_ADDRESS && has_numeral(number, digits));
    if (digits == 0 || digits > LONGEST_ADDRESS || !(has_mark || (stands_apart && is_plain)))
        return start;
    line->head = digits >= SHORTEST_OFFSET ? ROW_OFFSET : ROW_ADDRESSED;
    line->address = value_of(number, digits);
    line->address_digits = digits;
    line->mark = has_mark ? *after : 0;
    line->is_command = memchr(start, '=', (size_t)(number - start));
    return after + has_mark;
}

/* Whether the rest of the line is the row's bytes again, as text with dots. */
static bool is_gutter(const char *rest, const Buffer *bytes)
{
    if (bytes->size == 0 || bytes->size > WIDEST_GUTTER || !is_blank(*rest))
        return false;
    const char *text = skip_blanks(rest);
    size_t next = 0;
    if (*text == '|' && (bytes->bytes[0] & 0x7F) != '|')
        text++;
    else
        while (next < bytes->size && bytes->bytes[next] == ' ')
            next++;
    for (; next < bytes->size; next++) {
        uint8_t byte = bytes->bytes[next];
        bool is_dot = *text == '.' && (byte < ' ' || byte > '~');
        if (*text != '\n' && (is_dot || *text == (byte & 0x7F)))
            text++;
        else if (*text != '\n' || byte != ' ')
            return false;
    }
    return *skip_blanks(text + (*text == '|')) == '\n';
}

/* Only the last group of a row may be shorter than the first. */
static bool fits_row(const DumpLine *line, const char *group, size_t digits)
{
    const char *after = group + digits;
    if (digits == 0 || digits % 2 || !(is_blank(*after) || *after == ',' || is_end(after)))
        return false;
    return line->group_size == 0 ||
           (digits / 2 <= line->group_size && line->bytes.size % line->group_size == 0);
}

/* Returns where it stopped. */
static const char *parse_bytes(DumpLine *line, const char *at)
{
    for (bool has_commas = false;;) {
        bool may_be_sum = line->head == ROW_ADDRESSED && *at == ',' && !has_commas;
        const char *next = skip_blanks(at + (*at == ',' && line->bytes.size > 0));
        const char *group = skip_radix(next);
        size_t digits = count_digits(group);
        bool fits = fits_row(line, group, digits);
        bool may_be_gutter = !fits || line->had_gutter || next - at > 1;
        if (line->head != ROW_BARE && may_be_gutter && is_gutter(at, &line->bytes)) {
            line->had_gutter = true;
            return strchr(at, '\n');
        }
        if (!fits)
            return next;
        has_commas |= *at == ',';
        at = group + digits;
        if (may_be_sum && digits == 2 && group == next && is_end(skip_blanks(at))) {
            line->has_sum = true;
            line->sum = (uint8_t)value_of(group, digits);
            return skip_blanks(at);
        }
        if (line->group_size == 0)
            line->group_size = digits / 2;
        for (; group < at; group += 2)
            buffer_append_byte(&line->bytes, (uint8_t)value_of(group, 2));
    }
}

/* Pairs that are run together could as well be a range, words with their low byte first, or a
 * record of Intel hex; and "10:30" is a time of day. */
static bool is_unambiguous(const DumpLine *line, const char *start, const char *body)
{
    bool has_colon = body > start && body[-1] == ':';
    bool is_one_group = line->group_size == line->bytes.size;
    if (line->head == ROW_BARE)
        return line->group_size == 1 || is_one_group;
    if (line->head == ROW_CONTINUED)
        return line->group_size <= 1;
    if (has_colon)
        return body - start > SHORTEST_ADDRESS || is_blank(*body) ||
               line->bytes.size >= MARKED_BYTES;
    return line->group_size == 1 || (is_one_group && line->bytes.size > MARKED_BYTES);
}

typedef struct {
    size_t words, pairs;
    size_t near_pairs; /* words that one slip could have made of a pair, or of the address */
    size_t characters, digits, longest_run;
    size_t ruler;   /* words that have counted up from 0 */
    bool opens_row; /* a pair stands first, or after an address */
} WordCount;

static const char *next_word(const char *at)
{
    at += strspn(at, " ,:");
    return count_digits(skip_radix(at)) > 0 ? skip_radix(at) : at;
}

static WordCount count_words(const char *at)
{
    WordCount count = {0};
    bool after_address = false;
    for (size_t length; (length = strcspn(at = next_word(at), " ,:\n")) > 0; at += length) {
        size_t digits = 0, letters = 0;
        for (size_t i = 0, run = 0; i < length; i++) {
            run = number_hex_digit(at[i]) < 0 ? 0 : run + 1;
            digits += run > 0;
            letters += is_letter(at[i]);
            if (run > count.longest_run)
                count.longest_run = run;
        }
        bool is_pair = length == 2 && digits == 2;
        bool is_word = length > 2 && letters == length && digits < length; /* as "END" */
        bool is_near = digits > 0 && digits + 1 >= length && !is_word;
        count.opens_row |= is_pair && (count.words == 0 || after_address);
        after_address = is_near && length >= (count.words == 0 ? SHORTEST_ADDRESS : FULL_ADDRESS);
        count.near_pairs += is_near && (length <= 3 || count.words == 0);
        count.ruler += digits == length && length <= 2 && value_of(at, length) == count.ruler;
        count.words++;
        count.pairs += is_pair;
        count.characters += length;
        count.digits += digits;
    }
    return count;
}

static size_t count_buried_pairs(const char *at)
{
    size_t count = 0;
    for (size_t length; *at != '\n'; at += length + (length == 0)) {
        for (length = 0; is_name_character(at[length]);)
            length++;
        count += length == 2 && count_digits(at) == 2;
    }
    return count;
}

/* Pairs that are run together look so when a stray blank has split one. */
static bool is_only_long_numbers(const char *text)
{
    enum { LONGEST_DATE = 10 };
    size_t length = strspn(text, "0123456789ABCDEFabcdef :");
    bool has_long = false;
    for (size_t i = 0; i < length && !has_long; i++)
        has_long = count_digits(text + i) > ADDRESS_DIGITS;
    return has_long && length > LONGEST_DATE && text[length] == '\n';
}

static bool resembles_row(WordCount count)
{
    return count.opens_row || count.near_pairs * 3 >= count.words * 2 ||
           count.pairs >= MARKED_BYTES ||
           (count.longest_run >= SHORTEST_RECORD && count.digits * 4 >= count.characters * 3);
}

static bool parse_entry(DumpLine *line, const char *start)
{
    size_t digits = count_digits(start);
    int command = upper_case(start[digits]);
    if (digits < SHORTEST_ADDRESS || digits > FULL_ADDRESS || !has_numeral(start, digits) ||
        (command != 'R' && command != 'G') || !is_end(skip_blanks(start + digits + 1)))
        return false;
    line->address = value_of(start, digits);
    return true;
}

/* "V 200,21F", with or without the prompt before it. */
static bool is_sym_command(const char *start)
{
    start += *start == '.';
    if (upper_case(*start) != 'V')
        return false;
    const char *range = skip_blanks(start + 1);
    return *skip_blanks(range + strspn(range, "0123456789ABCDEFabcdef,-")) == '\n';
}

static DumpLineKind parse_line(DumpLine *line, const char *start)
{
    if (is_end(start + (*start == ':')))
        return DUMP_BLANK;
    if (parse_entry(line, start))
        return DUMP_ENTRY;
    if (*start == '*' && *skip_blanks(start + 1) == '\n')
        return DUMP_REPEAT;
    if (is_sym_command(start))
        return DUMP_TEXT;
    const char *body = parse_head(line, start), *stop = parse_bytes(line, body);
    bool is_whole = is_end(stop) && line->bytes.size > 0;
    bool is_row = is_whole && is_unambiguous(line, start, body);
    line->comment = is_row && *stop != '\n' ? stop : NULL;
    if (is_row && line->head != ROW_BARE)
        return DUMP_ROW;
    WordCount count = count_words(skip_aim_prompt(start));
    line->is_ruler =
        count.ruler >= SHORTEST_RULER && count.ruler + (line->head == ROW_BARE) >= count.words;
    line->is_mostly_pairs = count.pairs > 1 && count.pairs * 3 >= count.words * 2;
    line->fault = is_end(stop) ? NULL : stop;
    if (is_row)
        return DUMP_ROW;
    bool has_several_groups = is_whole && line->bytes.size > line->group_size;
    line->has_buried_pairs = line->mark && count_buried_pairs(body) > 1;
    return has_several_groups || line->has_buried_pairs || skip_aim_prompt(start) > start ||
                   resembles_row(count) || is_only_long_numbers(start)
               ? DUMP_DAMAGED_ROW
               : DUMP_TEXT;
}

void dump_line_parse(DumpLine *line, const char *start)
{
    *line = (DumpLine){.bytes = line->bytes, .had_gutter = line->had_gutter};
    line->bytes.size = 0;
    line->kind = parse_line(line, skip_blanks(start));
}
