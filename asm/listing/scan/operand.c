/* Works from left to right, as the period's assemblers do. What it cannot follow is unknown, which
 * only costs the bytes a witness. */
#include "asm/listing/scan/operand.h"

#include <string.h>

typedef struct {
    const Scope *scope;
    const char *at, *end;
    Evaluation result;
} OperandReader;

static int peek(const OperandReader *evaluator, int ahead)
{
    return evaluator->end - evaluator->at > ahead ? evaluator->at[ahead] : 0;
}

static bool is_one_of(int character, const char *set)
{
    return character && strchr(set, character);
}

static void pass_blanks(OperandReader *evaluator)
{
    while (is_one_of(peek(evaluator, 0), " \t\n"))
        evaluator->at++;
}

/* A stroke between letters, as in A/D, is part of a name. */
static Word take_word(OperandReader *evaluator, const char *marks)
{
    Word word = {evaluator->at, 0};
    for (int character; (character = peek(evaluator, word.length)); word.length++) {
        int next = peek(evaluator, word.length + 1);
        if (!is_name_character(character) && !is_one_of(character, marks) &&
            !(is_one_of(character, "./") && word.length > 0 && is_letter(next)))
            break;
    }
    evaluator->at += word.length;
    return word;
}

static int32_t in_radix(const Channel *channel, Word word, int radix)
{
    int32_t value = word.length > 0 ? 0 : UNKNOWN;
    for (int i = 0; i < word.length; i++) {
        int32_t digit = channel_read_hex(channel, (Word){word.text + i, 1});
        if (digit < 0 || digit >= radix || (value = value * radix + digit) > UINT16_MAX)
            return UNKNOWN;
    }
    return value;
}

static int32_t in_hex(OperandReader *evaluator, Word word)
{
    evaluator->result.has_hex = true;
    evaluator->result.is_smudged |= !is_clean_hex_word(word);
    return in_radix(&evaluator->scope->reading->channel, word, 16);
}

static int32_t value_of_name(OperandReader *evaluator, Word name)
{
    const Scope *scope = evaluator->scope;
    if (evaluator->result.name_count++ == 0)
        evaluator->result.name = name;
    return scope->value_of ? scope->value_of(scope->names, name) : UNKNOWN;
}

static int32_t value_of_word(OperandReader *evaluator, Word word)
{
    const Scope *scope = evaluator->scope;
    Word tail = {word.text + 1, word.length - 1};
    if (scope->notation == AS_MISREAD_DOLLAR && is_one_of(*word.text, "5Ss4&") &&
        (tail.length == 2 || tail.length == 4))
        return in_hex(evaluator, tail);
    if ((scope->notation == AS_BARE_HEX || scope->reading->has_bare_hex) && is_clean_hex_word(word))
        return in_hex(evaluator, word);
    bool is_number =
        is_digit(*word.text) || (*word.text == 'O' && scope->reading->repertoire.is_8080);
    if (is_number && word.length > 1 && upper_case(word_end(word)[-1]) == 'H')
        return in_hex(evaluator, (Word){word.text, word.length - 1});
    if (!is_digit(*word.text))
        return value_of_name(evaluator, word);
    if (word.length > 2 && *word.text == '0' && upper_case(word.text[1]) == 'X')
        return in_hex(evaluator, (Word){word.text + 2, word.length - 2});
    evaluator->result.is_smudged |= !is_clean_hex_word(word);
    return in_radix(&scope->reading->channel, word, 10);
}

static int32_t take_term(OperandReader *evaluator)
{
    const Channel *channel = &evaluator->scope->reading->channel;
    pass_blanks(evaluator);
    int first = peek(evaluator, 0), second = peek(evaluator, 1);
    if (first == '$' || (upper_case(first) == 'X' && second == '\'')) {
        evaluator->at += first == '$' ? 1 : 2;
        return in_hex(evaluator, take_word(evaluator, "@&?!|"));
    }
    if (first == '%') {
        evaluator->at++;
        return in_radix(channel, take_word(evaluator, ""), 2);
    }
    if (is_one_of(first, "'\"")) {
        evaluator->at += 1 + (second != 0) + (second && peek(evaluator, 2) == first);
        return second ? second : ' ';
    }
    if (is_one_of(first, "*.=") && !is_name_character(second)) {
        evaluator->at++;
        return evaluator->scope->here;
    }
    Word word = take_word(evaluator, "@?!");
    return word.length > 0 ? value_of_word(evaluator, word) : UNKNOWN;
}

static int32_t apply(int operation, int32_t left, int32_t right)
{
    if (left < 0 || right < 0 || (operation == '/' && right == 0))
        return UNKNOWN;
    uint32_t one = left, other = right;
    switch (operation) {
    case '+': return (uint16_t)(one + other);
    case '-': return (uint16_t)(one - other);
    case '*': return (uint16_t)(one * other);
    case '&': return left & right;
    case '|': return left | right;
    default: return left / right;
    }
}

static char take_part(OperandReader *evaluator)
{
    int first = upper_case(peek(evaluator, 0));
    bool is_raes = is_one_of(first, "LH") && peek(evaluator, 1) == ',' && peek(evaluator, 3);
    if (!is_raes && !is_one_of(first, "<>/"))
        return 0;
    evaluator->at += 1 + is_raes;
    return is_one_of(first, "L<") ? '<' : '>';
}

static Evaluation take_expression(OperandReader *evaluator)
{
    Evaluation *result = &evaluator->result;
    *result = (Evaluation){.part = take_part(evaluator)};
    evaluator->at += peek(evaluator, 0) == '(';
    int32_t value = peek(evaluator, 0) == '-' ? 0 : take_term(evaluator);
    bool is_sum = result->name_count == 1;
    for (;;) {
        const char *before = evaluator->at;
        pass_blanks(evaluator);
        int operation = peek(evaluator, 0);
        if (!is_one_of(operation, "+-*/&|")) {
            evaluator->at = before;
            break;
        }
        evaluator->at++;
        value = apply(operation, value, take_term(evaluator));
        is_sum &= is_one_of(operation, "+-");
    }
    result->is_sum = is_sum && result->name_count == 1;
    result->value = value < 0 || !result->part ? value
                    : result->part == '<'      ? value & 0xFF
                                               : value >> 8;
    return *result;
}

/* Leaves out what only shows the mode. */
static Word expression_of(const ScanReading *reading, const ScanStatement *statement)
{
    Word text = statement->operand;
    OperandShape shape = statement->suffix ? SHAPE_PLAIN : statement_shape(statement);
    for (int i = text.length; reading->repertoire.is_8080 && i-- > 0;)
        if (text.text[i] == ',')
            return (Word){text.text + i + 1, text.length - i - 1};
    int before = shape == SHAPE_IMMEDIATE || shape >= SHAPE_INDIRECT ||
                 (text.length > 1 && *text.text == '*' && !strchr("+-", text.text[1]));
    int after = shape >= SHAPE_INDIRECT_X ? 3
                : shape == SHAPE_INDIRECT ? 1
                : shape >= SHAPE_X        ? 2
                                          : 0;
    return text.length > before + after ? (Word){text.text + before, text.length - before - after}
                                        : (Word){text.text, 0};
}

Evaluation operand_evaluate(const Scope *scope, const ScanStatement *statement)
{
    Word text = expression_of(scope->reading, statement);
    if (text.length == 0)
        return (Evaluation){.value = UNKNOWN};
    OperandReader evaluator = {scope, text.text, .end = word_end(text)};
    Evaluation result = take_expression(&evaluator);
    while (is_one_of(peek(&evaluator, 0), ").,'"))
        evaluator.at++;
    if (evaluator.at < evaluator.end)
        result = (Evaluation){.value = UNKNOWN};
    return result;
}

/* Returns the count with its characters added, or as it was if no whole string is next. */
static int take_string(OperandReader *evaluator, int16_t *bytes, int count)
{
    int quote = peek(evaluator, 0), length = 0;
    while (is_one_of(quote, "'\"") && peek(evaluator, length + 1) &&
           peek(evaluator, length + 1) != quote)
        length++;
    if (length < 2 || peek(evaluator, length + 1) != quote ||
        is_name_character(peek(evaluator, length + 2)) || count + length > LONGEST_LIST)
        return count;
    for (int i = 1; i <= length; i++)
        bytes[count++] = (int16_t)peek(evaluator, i);
    evaluator->at += length + 2;
    return count;
}

static int take_item(OperandReader *evaluator, Saying saying, int16_t *bytes, int count)
{
    int longer = take_string(evaluator, bytes, count);
    if (longer > count)
        return longer;
    int32_t value = take_expression(evaluator).value;
    int16_t low = value < 0 ? UNKNOWN : value & 0xFF, high = value < 0 ? UNKNOWN : value >> 8;
    if (saying == SAYS_BYTES) {
        bytes[count] = high == 0 || high == 0xFF ? low : UNKNOWN;
        return count + 1;
    }
    bytes[count] = saying == SAYS_WORDS ? low : high;
    bytes[count + 1] = saying == SAYS_WORDS ? high : low;
    return count + 2;
}

int operand_list(const Scope *scope, const ScanStatement *statement, int16_t bytes[LONGEST_LIST])
{
    Word text = statement->rest;
    if (statement->operand.length == 0 || statement->saying < SAYS_BYTES ||
        statement->saying > SAYS_HIGH_FIRST_WORDS)
        return 0;
    OperandReader evaluator = {scope, text.text, .end = word_end(text)};
    bool blanks_part_items = word_is(statement->operation, ".BY");
    int count = 0;
    for (bool has_more = true; has_more && count + 2 <= LONGEST_LIST; pass_blanks(&evaluator)) {
        count = take_item(&evaluator, statement->saying, bytes, count);
        const char *end = evaluator.at;
        pass_blanks(&evaluator);
        int next = peek(&evaluator, 0);
        has_more = next == ',' || (blanks_part_items && evaluator.at > end && next && next != ';');
        evaluator.at += next == ',';
    }
    return count;
}
