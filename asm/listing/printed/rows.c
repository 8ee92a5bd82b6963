/* Scans lose the columns, so fields are told by their shape and by the gaps between them. A field
 * may hold characters that look like digits, or one that does not. What is taken for no field stays
 * with the source, where it raises an error: nothing is dropped here. */
#include "asm/listing/printed/rows.h"

#include "lib/base/number.h"
#include "lib/cpu/opcodes.h"

#include <string.h>

enum { LONGEST_NUMBER = 6, WIDEST_ADDRESS_GAP = 5, WIDEST_BYTES_GAP = 3 };

typedef struct {
    int digits, letters, lookalikes, others;
} Shape;

static Shape shape_of(Word word)
{
    Shape shape = {0};
    for (int i = 0; i < word.length; i++) {
        char character = word.text[i];
        if (is_digit(character))
            shape.digits++;
        else if (number_hex_digit(character) >= 0)
            shape.letters++;
        else if (ocr_hex_digit(character) >= 0)
            shape.lookalikes++;
        else
            shape.others++;
    }
    return shape;
}

static bool is_clean_hex(Word word)
{
    Shape shape = shape_of(word);
    return shape.lookalikes + shape.others == 0;
}

static Word without_mark(Word word, const char *marks)
{
    word.length -= word.length > 0 && strchr(marks, word.text[word.length - 1]);
    return word;
}

static bool is_number(Word word)
{
    Shape shape = shape_of(without_mark(word, ":+~"));
    bool has_misread_letter = shape.letters == 1 && (memchr(word.text, 'B', word.length) ||
                                                     memchr(word.text, 'D', word.length));
    return word.length <= LONGEST_NUMBER && shape.others == 0 &&
           shape.letters == has_misread_letter &&
           (shape.digits > 0 || (word.length == 4 && shape.lookalikes == 4));
}

static int gap_between(Word before, Word after)
{
    return (int)(after.text - word_end(before));
}

static bool is_pair(Word word)
{
    Shape shape = shape_of(word);
    bool is_text = word.length == 2 && (word.text[1] == ':' || strchr(".*=", word.text[0]));
    return word.length == 2 && !is_text && (shape.others == 0 || shape.digits == 1);
}

static bool is_packed_bytes(Word word)
{
    Shape shape = shape_of(word);
    if (word.length < 3 || word.length > LONGEST_FIELD || word_end(word)[-1] == ':')
        return false;
    if (word.length > 2 * MTU_ROW_BYTES + 1)
        return word.length % 2 == 0 && is_clean_hex(word) && shape.digits > 0;
    bool has_dashes =
        word.length % 2 == 0 && strspn(word.text, "-0123456789ABCDEF") >= (size_t)word.length;
    if (has_dashes || (word.length % 2 == 0 && shape.others == 0))
        return true;
    return shape.others <= 1 && shape.digits > 0 && !mnemonic_find(word, CPU_65C02);
}

static bool starts_bytes(Word before, Word word)
{
    return gap_between(before, word) <= WIDEST_BYTES_GAP &&
           (is_pair(word) || is_packed_bytes(word) || word_is(word, "--"));
}

static bool is_address(Word word)
{
    Word digits = without_mark(word, "-");
    Shape shape = shape_of(digits);
    bool is_hex = digits.length == ADDRESS_DIGITS && shape.others == 0;
    if (is_hex && (shape.digits > 0 || shape.lookalikes == 0))
        return true;
    /* A badly damaged one is known by the bytes after it. */
    Word next = word_after(word);
    return digits.length >= 3 && digits.length <= 5 && shape.others <= 1 && word.text[0] != '.' &&
           (shape.digits > 1 || is_hex) && starts_bytes(word, next) && is_clean_hex(next);
}

static void note_smudge(Row *row, Word word)
{
    if (row->smudge.length == 0)
        row->smudge = word;
}

static void add_bytes(Row *row, Word word)
{
    if (row->count == 0)
        row->bytes_text.text = word.text;
    row->bytes_text.length = (int)(word_end(word) - row->bytes_text.text);
    for (int i = 0; i < word.length && row->count < MOST_ROW_BYTES; i += 2) {
        Word pair = {word.text + i, 2};
        bool is_whole = word.length % 2 == 0, is_for_linker = is_whole && word_is(pair, "--");
        row->bytes[row->count++] = is_for_linker ? BYTE_FOR_LINKER
                                   : is_whole    ? ocr_hex_value(pair)
                                                 : BYTE_UNREADABLE;
        if (!is_for_linker && !(is_whole && is_clean_hex(pair)))
            note_smudge(row, word);
    }
}

/* Where the gaps have closed up, a label such as B1 or FACE could pass for bytes. */
static bool is_label(const Row *row, Word word, Form form)
{
    Word next = word_after(word);
    if (is_digit(word.text[0]) || form == FORM_ADDRESS_DASH || gap_between(word, next) > 1)
        return false;
    if (row->count == 0)
        return form_is_mos_or_mtu(form) && next.length > 0 &&
               (strchr("=*", next.text[0]) || (next.text[0] == '.' && next.text[1] == '='));
    if (row->count >= LONGEST_INSTRUCTION)
        return next.text[0] != '.' && next.length > 2;
    Instruction instruction = instruction_decode((uint8_t)row->bytes[0], CPU_65C02);
    return instruction.mnemonic && (int)mode_info[instruction.mode].size == row->count &&
           next.length >= 3 && word_is((Word){next.text, 3}, instruction.mnemonic->name);
}

/* Returns the last word taken. */
static Word take_bytes(Row *row, Word last, Form form)
{
    Word word = word_after(last);
    if (!starts_bytes(last, word) || is_label(row, word, form))
        return last;
    if (form != FORM_PACKED && word.length > 2 &&
        !(is_clean_hex(word) && shape_of(word).digits > 0))
        return last;
    row->is_packed = word.length > 2;
    if (form == FORM_ADDRESS_DASH && row->is_packed && is_number(word) && word.length == 4)
        return last;
    do {
        add_bytes(row, word);
        last = word;
        word = word_after(word);
    } while (!row->is_packed && row->count < MOST_ROW_BYTES && is_pair(word) &&
             gap_between(last, word) <= 2 - (form != FORM_ADDRESS_DASH) &&
             !is_label(row, word, form));
    return last;
}

static Word take_object(Row *row, Word address, Form form)
{
    Word digits = without_mark(address, "-");
    row->address_text = digits;
    row->address = digits.length == ADDRESS_DIGITS ? ocr_hex_value(digits) : NO_PRINTED_ADDRESS;
    if (digits.length != ADDRESS_DIGITS || !is_clean_hex(digits))
        note_smudge(row, digits);
    return take_bytes(row, address, form);
}

static bool is_only_pairs(Word word)
{
    int count = 0;
    for (; word.length == 2 && is_clean_hex(word); word = word_after(word))
        count++;
    return count > 0 && *word.text == '\n';
}

/* An address with bytes and no number goes on from the line before, or has lost its number. */
static bool starts_with_address(const char *line, Word first)
{
    enum { NUMBER_WIDTH = 5 };
    Word second = word_after(first), third = word_after(second);
    if (word_end(first)[-1] == ':' || !is_address(first) || !starts_bytes(first, second))
        return false;
    if (first.text - line < NUMBER_WIDTH && is_number(first) && second.length == ADDRESS_DIGITS)
        return false;
    if (!is_address(second))
        return second.length != 3 && second.length != 5;
    return first.text - line >= NUMBER_WIDTH && !starts_bytes(second, third) &&
           (*third.text == '\n' || !is_number(first));
}

static Word parse_number_first(Row *row, const char *line, Word first, Form form)
{
    if (first.length == 0)
        return (Word){line, 0};
    if (starts_with_address(line, first))
        return take_object(row, first, form);
    Word second = word_after(first);
    bool is_nearly_hex = form_is_mos_or_mtu(form) && second.length == ADDRESS_DIGITS &&
                         shape_of(second).letters == ADDRESS_DIGITS - 1 &&
                         shape_of(second).others == 0;
    bool has_address =
        gap_between(first, second) <= WIDEST_ADDRESS_GAP && (is_address(second) || is_nearly_hex);
    row->is_generated = word_is(first, "+");
    if (!row->is_generated && !is_number(first) &&
        !(has_address && first.length <= LONGEST_NUMBER && shape_of(first).digits > 0 &&
          starts_bytes(second, word_after(second))))
        return (Word){line, 0};
    row->number = first;
    return has_address ? take_object(row, second, form) : first;
}

static Word parse_address_dash(Row *row, const char *line, Word first)
{
    Word last = {line, 0}, second = word_after(first);
    bool has_dash = first.length >= ADDRESS_DIGITS && first.length <= LONGEST_NUMBER &&
                    word_end(first)[-1] == '-';
    bool lost_dash = is_address(first) && is_pair(second) &&
                     (is_pair(word_after(second)) || is_number(word_after(second)));
    if ((has_dash && (is_address(first) || is_pair(second))) || lost_dash)
        last = take_object(row, first, FORM_ADDRESS_DASH);
    /* The number closes the bytes, so a mangled one before it is still a byte. */
    for (Word word = word_after(last);
         row->address_text.length > 0 && word.length > 0 && word.length < ADDRESS_DIGITS &&
         row->count < LONGEST_INSTRUCTION && !mnemonic_find(word, CPU_65C02) && word.text[0] != '.';
         word = word_after(word)) {
        add_bytes(row, last = word);
    }
    if (is_number(word_after(last)))
        row->number = word_after(last);
    return last;
}

static Word skip_cycles(Row *row, Word last)
{
    Word word = word_after(last);
    row->has_cycles = row->count > 0 && word.length > 2 && word.text[0] == '[' &&
                      is_digit(word.text[1]) && word_end(word)[-1] == ']';
    return row->has_cycles ? word : last;
}

/* Markdown puts a backslash before it. */
static Word without_dollar(Word word)
{
    int length = strncmp(word.text, "\\$", 2) == 0 ? 2 : *word.text == '$';
    return word.length == length + ADDRESS_DIGITS ? (Word){word.text + length, ADDRESS_DIGITS}
                                                  : word;
}

Row row_parse(const char *line, Form form)
{
    Row row = {.address = NO_PRINTED_ADDRESS};
    Word first = form == FORM_UNNUMBERED ? without_dollar(word_at(line)) : word_at(line),
         last = {line, 0};
    if (is_only_pairs(first) && (word_after(first).length > 0 || first.text - line > 4)) {
        for (Word word = first; word.length > 0; word = word_after(word))
            add_bytes(&row, last = word);
    } else if (form == FORM_ADDRESS_DASH) {
        last = parse_address_dash(&row, line, first);
    } else if (form != FORM_UNNUMBERED) {
        last = skip_cycles(&row, parse_number_first(&row, line, first, form));
    } else if (is_address(first) && (is_digit(*first.text) || is_pair(word_after(first)))) {
        last = take_object(&row, first, form);
    }
    row.source = skip_blanks(word_end(last));
    row.is_closed_up = last.length > 0 && row.source == word_end(last) + 1 && row.source[-1] == ' ';
    return row;
}

bool row_is_plainly_code(const Row *row, Form form)
{
    if (row->count == 0 || row->smudge.length > 0 || *row->source == '\n')
        return false;
    if (layouts[form].dialect)
        return true;
    if (row->address == NO_PRINTED_ADDRESS)
        return false;
    bool has_colon = row->number.length > 0 && word_end(row->number)[-1] == ':';
    bool has_dash = *word_end(row->address_text) == '-';
    if (form == FORM_UNNUMBERED)
        return !has_dash && !row->is_packed;
    if (form == FORM_PACKED && row->count > 1 && !row->is_packed)
        return false;
    return shape_of(row->number).digits > 0 && has_colon == (form == FORM_NUMBER_COLON) &&
           has_dash == (form == FORM_ADDRESS_DASH);
}
