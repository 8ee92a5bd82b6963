/* Single quotes are the period form, with '' for a quote. Backslash escapes go by the dialect. */
#include "asm/core/literals.h"

#include "asm/core/expr.h"
#include "asm/source/limits.h"
#include "lib/base/lookalikes.h"
#include "lib/base/number.h"

#include <string.h>

static Value refuse_number(Context *context, Span span, const char *fault)
{
    Word word = line_word(context, span);
    line_error(context, span, "%.*s %s%s", WORD_TEXT(word), fault, ocr_hint_in_number(word).text);
    return value_fault(span);
}

static Value read_number(Context *context, Span span, int prefix_length, int suffix_length,
                         int radix)
{
    Word word = line_word(context, span);
    uint64_t number = 0;
    int bits = 0;
    bool is_wide = context->dialect->arithmetic;
    for (const char *at = skip_blanks(word.text + prefix_length);
         at < word_end(word) - suffix_length; at++) {
        if (*at == '_' && is_wide)
            continue;
        int digit = number_hex_digit(*at);
        if (digit < 0 || digit >= radix)
            return refuse_number(context, span,
                                 radix == 16   ? "is not a hex number"
                                 : radix == 10 ? "is not a decimal number"
                                 : radix == 8  ? "is not an octal number"
                                               : "is not a binary number");
        number = number * radix + digit;
        bits += radix == 16 ? 4 : radix == 2;
        if (number > (is_wide ? INT32_MAX : UINT16_MAX))
            return refuse_number(context, span,
                                 is_wide ? "does not fit in 32 bits with a sign"
                                         : "does not fit in 16 bits");
    }
    Value value = value_with_whole(value_constant(0, span), (int64_t)number);
    value.bits = prefix_length == 1 && bits <= MOST_DIGIT_BITS ? (uint8_t)bits : 0;
    return value;
}

Value literal_number(Context *context, Span span, int prefix_length, int radix)
{
    return read_number(context, span, prefix_length, 0, radix);
}

Value literal_plain_number(Context *context, Span span)
{
    static const char suffixes[] = "HDOQB";
    static const int radixes[] = {16, 10, 8, 8, 2};
    Word word = line_word(context, span);
    const char *suffix = strchr(suffixes, upper_case(word_end(word)[-1]));
    int prefix = word.length > 2 && word.text[0] == '0' ? upper_case(word.text[1]) : 0;
    if (prefix == 'X' || (prefix == 'B' && !suffix)) {
        context->clues.borrowed_count++;
        return read_number(context, span, 2, 0, prefix == 'X' ? 16 : 2);
    }
    return read_number(context, span, 0, suffix != NULL, suffix ? radixes[suffix - suffixes] : 10);
}

Value literal_character(Context *context, Span span)
{
    Word word = line_word(context, span);
    uint8_t character = word.length > 1 && word.text[1] != '\t' ? word.text[1] : ' ';
    if (character < 0x80)
        return value_constant(character, span);
    line_error(context, span, "this character is not ASCII");
    return value_fault(span);
}

/* `*at` is on the backslash, and is left on the escape's last character. */
static uint8_t decode_escape(Context *context, const char **at)
{
    static const char letters[] = "0abtnfre\\\"'";
    static const uint8_t meanings[] = {0, 7, 8, 9, 10, 12, 13, 27, '\\', '"', '\''};
    const char *escape = (*at)++;
    const char *letter = strchr(letters, escape[1]);
    if (context->dialect->syntax == SYNTAX_MODERN && escape[1] <= '3' &&
        strspn(escape + 1, "01234567") >= 3) {
        *at += 2;
        return (uint8_t)((escape[1] - '0') << 6 | (escape[2] - '0') << 3 | (escape[3] - '0'));
    }
    if (letter)
        return meanings[letter - letters];
    if (escape[1] == 'x' && number_hex_digit(escape[2]) >= 0 && number_hex_digit(escape[3]) >= 0) {
        *at += 2;
        return number_hex_digit(escape[2]) << 4 | number_hex_digit(escape[3]);
    }
    line_error(context, span_of(context->line.location, (Word){escape, 2}),
               "the escapes are \\0 \\a \\b \\t \\n \\f \\r \\e \\\\ \\\" \\' and \\xHH");
    return 0;
}

static size_t decode(Context *context, Word string, uint8_t *bytes)
{
    size_t count = 0;
    char quote = string.text[0];
    bool has_escapes =
        context->has_escapes && (quote == '"' || context->dialect->syntax == SYNTAX_MODERN);
    for (const char *at = string.text + 1; at < word_end(string) - 1; at++) {
        context->clues.may_differ |= *at == '\\';
        if (has_escapes && *at == '\\' && at + 2 < word_end(string)) {
            bytes[count++] = decode_escape(context, &at);
            continue;
        }
        bytes[count++] = *at;
        at += *at == quote;
    }
    return count;
}

size_t literal_bytes(Context *context, Span string, uint8_t *bytes)
{
    Word word = line_word(context, string);
    for (int i = 0; i < word.length; i++)
        if ((uint8_t)word.text[i] >= 0x80) {
            line_error(context, (Span){string.offset + i, 1}, "this character is not ASCII");
            break;
        }
    return decode(context, word, bytes);
}

char *literal_text(Context *context, Span string)
{
    char *text = arena_take(&context->arena, string.length);
    decode(context, line_word(context, string), (uint8_t *)text);
    return text;
}

Value literal_length(Context *context, Span string)
{
    uint8_t bytes[LONGEST_LINE];
    return value_constant((uint16_t)literal_bytes(context, string, bytes), string);
}

Value literal_byte_at(Context *context, Span string, Value index)
{
    uint8_t bytes[LONGEST_LINE];
    size_t count = literal_bytes(context, string, bytes);
    if (!index.term && index.upper == 0 && index.number < count)
        return value_constant(bytes[index.number], string);
    line_error(context, span_in(index), "this is no known place in the string");
    return value_fault(string);
}
