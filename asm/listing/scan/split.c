/* A scan adds blanks and loses them, so the head of a row is taken as a run of characters and every
 * way to cut it is scored: by how much each field looks like hex, whether the cuts fall on blanks,
 * and whether the bytes fit the mnemonic that follows. A cut's score is its gain, which is
 * counted in the units of a Cost, and is higher for a likelier cut. */
#include "asm/listing/scan/split.h"

#include "lib/base/number.h"

#include <stdlib.h>
#include <string.h>

/* Of a line number: as printed, and with what a scan may add. */
enum { LONGEST_USUAL_NUMBER = 6, LONGEST_NUMBER = 10 };

enum { HEAD_LENGTH = LONGEST_NUMBER + sizeof(ObjectText) };

enum {
    GAIN_DIGIT = 8,
    GAIN_ADDRESS = 8,
    GAIN_MARKED_ADDRESS = 15, /* by a dash, a colon or the like */
    GAIN_NEAR_ADDRESS = 20,
    GAIN_WHOLE_INSTRUCTION = 15,
    GAIN_OPERATION = 30,
    GAIN_SAME_MNEMONIC = 40,
    GAIN_TELLING = 50, /* with less in every layout, a line says nothing of which it is in */
    COST_LABEL = 5,
    COST_ODD_FIELD = 25, /* a cut where there is no blank, or a blank or a digit too many */
    COST_OTHER_LAYOUT = 15,
    COST_STRAY_BYTES = 40, /* beside a statement that has none */
};

typedef struct {
    const ScanReading *reading;
    Tokens tokens;
    int length;
    char text[HEAD_LENGTH];
    int token_at[HEAD_LENGTH + 1];    /* the one that starts at a character, or -1 */
    int token_after[HEAD_LENGTH + 1]; /* the one after that which ends before it */
    int gap[HEAD_LENGTH + 1];
    bool is_marked[HEAD_LENGTH + 1]; /* as token_after */
} Head;

/* Offsets in the head, and what the fields between them gain in any layout. */
typedef struct {
    int address, bytes, end;
    bool has_last_number;
    Cost gain;
    int blanks, joins; /* between bytes */
    ScanStatement statement;
} Cut;

typedef struct {
    Cut cut;
    Cost gain, bare_gain;
} Choice;

const Opcode *opcode_read(const ScanReading *reading, Word digits)
{
    int32_t code =
        digits.length < 2 ? -1 : channel_read_hex(&reading->channel, (Word){digits.text, 2});
    return code < 0 ? NULL : &reading->repertoire.opcodes[code];
}

static bool ends_head(const Head *head, int index, Word word, Word core)
{
    bool is_address = index == 0 && core.length == ADDRESS_DIGITS && is_clean_hex_word(core);
    if (is_address)
        return word_end(word)[-1] == '=';
    if (index > 1 && is_letter(*word.text) && word_end(word)[-1] == ':')
        return true;
    return (word.text[0] == ';' && index > 0) || word_has(word, '=') || word.text[0] == '#' ||
           (word.text[0] == '.' && word.length > 2 && is_letter(word.text[1]) && index > 0) ||
           (word.text[0] == '*' && head->length > 0) || head->length + core.length > HEAD_LENGTH ||
           (core.length > 2 && repertoire_find(&head->reading->repertoire, core));
}

/* As in [4+] or ~4, with any mark for an extra cycle. */
static bool is_cycle_count(Word word)
{
    if (word.length < 2 || !is_digit(word.text[1]))
        return false;
    if (word.text[0] == '~')
        return word.length == 2 || (word.length == 3 && number_hex_digit(word.text[2]) < 0);
    return word.text[0] == '[' && word_end(word)[-1] == ']';
}

static void read_head(Head *head)
{
    memset(head->token_at, -1, sizeof head->token_at);
    for (int i = 0; i < head->tokens.count && i < HEAD_LENGTH; i++) {
        const Token *token = &head->tokens.items[i];
        Word word = token->word, core = word_core(word);
        if (is_cycle_count(word) && head->length > 0) {
            head->token_after[head->length] = i + 1;
            break;
        }
        if (ends_head(head, i, word, core) || (word.text[0] == ';' && core.length == 0))
            break;
        if (core.length == ADDRESS_DIGITS + 1 && core.text[0] == '$')
            core = (Word){core.text + 1, ADDRESS_DIGITS};
        if (core.length == 0 || (core.length == 1 && head->length == 0 && !is_digit(*core.text)))
            continue;
        head->token_at[head->length] = i;
        head->gap[head->length] = i > 0 ? (int)(word.text - word_end(token[-1].word)) : 0;
        memcpy(head->text + head->length, core.text, core.length);
        head->length += core.length;
        head->token_after[head->length] = i + 1;
        head->is_marked[head->length] =
            core.length < word.length && (word_end(word)[-1] != ':' || *word.text == '=');
        /* The AIM's assembler prints ==0200 before a label, and never before bytes. */
        if (word.length > 2 && memcmp(word.text, "==", 2) == 0)
            break;
    }
    head->token_at[head->length] = head->token_after[head->length];
}

static Cost hex_gain(const Head *head, int at)
{
    enum { PERCENT = 30 };
    return GAIN_DIGIT - channel_digit_cost(&head->reading->channel, head->text[at]) * PERCENT / 100;
}

static bool is_cut_at(const Head *head, int at)
{
    return head->token_at[at] >= 0;
}

static Cost number_gain(const Head *head, int first, int end)
{
    Cost gain = 0;
    for (int i = first; i < end; i++) {
        gain += is_digit(head->text[i])                ? GAIN_DIGIT
                : number_hex_digit(head->text[i]) >= 0 ? -GAIN_DIGIT
                                                       : hex_gain(head, i) - GAIN_DIGIT / 2;
        gain -= i > first && is_cut_at(head, i) ? COST_ODD_FIELD : 0;
    }
    int excess = end - first - LONGEST_USUAL_NUMBER;
    return excess > 0 ? gain - COST_ODD_FIELD * excess : gain;
}

static Cost address_gain(const Head *head, int first, int end, int32_t near)
{
    enum { BEHIND = 0x40, AHEAD = 0x100 };
    Cost gain = end - first == ADDRESS_DIGITS ? GAIN_ADDRESS : -COST_ODD_FIELD;
    for (int i = first; i < end; i++)
        gain += hex_gain(head, i) - (i > first && is_cut_at(head, i) ? COST_ODD_FIELD : 0);
    gain -= COST_ODD_FIELD * (!is_cut_at(head, first) + !is_cut_at(head, end));
    int32_t value =
        channel_read_hex(&head->reading->channel, (Word){head->text + first, end - first});
    if (near >= 0 && value >= 0 && value >= near - BEHIND && value <= near + AHEAD)
        gain += GAIN_NEAR_ADDRESS;
    return gain + (head->is_marked[end] ? GAIN_MARKED_ADDRESS : 0);
}

static Cost source_gain(const Head *head, Cut *cut, int token)
{
    static const Opcode unknown = {0};
    int digits = cut->end - cut->bytes;
    const Opcode *opcode = opcode_read(head->reading, (Word){head->text + cut->bytes, digits});
    Tokens source = tokens_from(head->tokens, token);
    const ScanStatement *statement = &cut->statement;
    cut->statement = statement_read(head->reading, source, opcode || !digits ? opcode : &unknown);
    Cost gain = opcode && 2 * opcode->size == digits ? GAIN_WHOLE_INSTRUCTION : 0;
    /* A last byte such as AD or DB is no operation. */
    bool is_last_byte = source.count == 1 && source.items->word.length == 2 &&
                        is_clean_hex_word(source.items->word) &&
                        (gain == 0 || statement->saying != SAYS_INSTRUCTION);
    if (statement->saying == SAYS_NOTHING || is_last_byte)
        return gain;
    if (statement->label.length > 0 && statement->label.length <= 3 && digits > 0 && gain == 0 &&
        statement->saying == SAYS_INSTRUCTION &&
        (statement->named || !opcode || 2 * opcode->size > digits))
        gain -= COST_ODD_FIELD;
    else if (statement->label.length > 0)
        gain -= is_digit(*statement->label.text) ? COST_OTHER_LAYOUT : COST_LABEL;
    Word first = word_core(source.items[0].word);
    if (first.length > 0 &&
        word_end(first) <
            (statement->label.length > 0 ? statement->label : statement->operation).text)
        gain -= COST_OTHER_LAYOUT;
    /* Only Micro-ADE has an equals sign with no name before it, and there it makes one byte. */
    if (statement->saying == SAYS_EQUATE && statement->label.length == 0)
        return digits == 2 ? gain + GAIN_OPERATION / 2 : -COST_STRAY_BYTES;
    if (statement->saying == SAYS_OTHER && digits > 0)
        cut->statement.saying = SAYS_FILL;
    if (digits == 2 && word_is(statement->operation, "=") && statement->saying == SAYS_EQUATE)
        return gain + GAIN_OPERATION;
    if (!statement_has_bytes(statement))
        return gain + GAIN_OPERATION - (digits > 0 ? COST_STRAY_BYTES : 0);
    if (statement->saying != SAYS_INSTRUCTION)
        return gain + GAIN_OPERATION;
    Cost cost = opcode && opcode->name ? statement_name_cost(head->reading, statement, opcode->name)
                                       : COST_NEVER;
    gain += cost < 2 * GAIN_SAME_MNEMONIC ? GAIN_SAME_MNEMONIC - cost / 2 : 0;
    if (digits > 2 * LONGEST_INSTRUCTION + 1)
        gain -= COST_STRAY_BYTES;
    return gain + (statement->named || cost <= COST_UNLIKE ? GAIN_OPERATION : 0);
}

static Cost gain_in(const Layout *layout, const Head *head, const Cut *cut)
{
    Cost gain = cut->gain - COST_OTHER_LAYOUT * (layout->is_packed ? cut->blanks : cut->joins);
    bool has_object = cut->end > cut->address;
    if (layout->has_first_number && cut->address > 0)
        gain += number_gain(head, 0, cut->address);
    else if (cut->address > 0)
        gain -= COST_OTHER_LAYOUT + GAIN_DIGIT * cut->address;
    else if (layout->has_first_number && has_object)
        gain -= COST_OTHER_LAYOUT;
    if (cut->has_last_number && !layout->has_last_number)
        return -COST_NEVER;
    if (layout->has_last_number && has_object && !cut->has_last_number &&
        cut->statement.rest.length + cut->statement.operation.length > 0)
        gain -= COST_OTHER_LAYOUT;
    Word rest = cut->statement.rest;
    if (!layout->has_first_number && !has_object && cut->has_last_number &&
        (cut->statement.saying != SAYS_NOTHING || (rest.length > 0 && !is_digit(*rest.text))))
        gain += GAIN_ADDRESS + GAIN_NEAR_ADDRESS + 1;
    if (layout->lacks_address && cut->bytes > cut->address && !head->is_marked[cut->bytes])
        gain -= COST_STRAY_BYTES;
    bool lacks_address = cut->bytes == cut->address && has_object;
    return lacks_address && !layout->lacks_address ? gain - COST_ODD_FIELD : gain;
}

static void offer(const Head *head, Cut cut, int source, Choice *choices)
{
    enum { MOST_GAIN = GAIN_WHOLE_INSTRUCTION + GAIN_OPERATION + GAIN_SAME_MNEMONIC };
    bool could_win = cut.end == cut.address;
    for (int i = 0; i < SCANNED_FORMS && !could_win; i++)
        could_win = gain_in(&layouts[i], head, &cut) + MOST_GAIN > choices[i].gain;
    if (!could_win)
        return;
    cut.gain += source_gain(head, &cut, head->token_after[source]);
    for (int i = 0; i < SCANNED_FORMS; i++) {
        Cost gain = gain_in(&layouts[i], head, &cut);
        if (gain > choices[i].gain) {
            choices[i].cut = cut;
            choices[i].gain = gain;
        }
        if (cut.end == cut.address && gain > choices[i].bare_gain)
            choices[i].bare_gain = gain;
    }
}

static bool is_word(Word text)
{
    for (int i = 0; i < text.length; i++)
        if (!is_letter(text.text[i]))
            return false;
    return text.length > 0 && !is_clean_hex_word(text);
}

static void offer_with_numbers(const Head *head, Cut cut, Choice *choices)
{
    cut.gain -= (cut.end - cut.bytes) % 2 * COST_ODD_FIELD;
    if (is_word((Word){head->text + cut.address, cut.end - cut.address}))
        cut.gain -= COST_STRAY_BYTES;
    offer(head, cut, cut.end, choices);
    int end = cut.end + 1;
    while (end < head->length && !is_cut_at(head, end))
        end++;
    Cost gain = end <= head->length && end - cut.end > 2 ? number_gain(head, cut.end, end) : 0;
    cut.has_last_number = true;
    cut.gain += gain;
    bool could_be_bytes = cut.end == cut.bytes && cut.bytes > cut.address && end == head->length &&
                          head->token_after[end] == head->tokens.count;
    if (gain > 0 && !could_be_bytes)
        offer(head, cut, end, choices);
}

static void try_bytes(const Head *head, Cut cut, Choice *choices)
{
    enum { WIDE_GAP = 3, HOPELESS = 70 };
    Cost peak = cut.gain;
    for (cut.end = cut.bytes; cut.end - cut.bytes <= 2 * MOST_SCANNED_BYTES; cut.end++) {
        int digits = cut.end - cut.bytes;
        if (is_cut_at(head, cut.end))
            offer_with_numbers(head, cut, choices);
        if (cut.end == head->length || cut.gain < peak - HOPELESS)
            break;
        if (digits > 0 && is_cut_at(head, cut.end)) {
            cut.blanks++;
            cut.gain -= digits % 2 || head->gap[cut.end] >= WIDE_GAP ? COST_ODD_FIELD : 0;
        } else if (digits == 0 && is_cut_at(head, cut.end)) {
            cut.gain -=
                cut.bytes > cut.address && head->gap[cut.end] > 2 * WIDE_GAP ? COST_STRAY_BYTES : 0;
        } else {
            cut.joins += digits > 0 && digits % 2 == 0;
        }
        cut.gain += hex_gain(head, cut.end);
        peak = cut.gain > peak ? cut.gain : peak;
    }
}

/* Those of the other layouts start out of reach, if `layout` is not -1. */
static void choose(Head *head, int layout, int32_t near, Choice *choices)
{
    read_head(head);
    for (int i = 0; i < SCANNED_FORMS; i++)
        choices[i].gain = choices[i].bare_gain =
            layout < 0 || layout == i ? -COST_NEVER : COST_NEVER;
    for (int first = 0; first <= head->length && first <= LONGEST_NUMBER; first++) {
        if (is_cut_at(head, first))
            try_bytes(head, (Cut){.address = first, .bytes = first}, choices);
        for (int end = first + ADDRESS_DIGITS - 1;
             end <= first + LONGEST_ADDRESS && end <= head->length; end++) {
            int cuts = is_cut_at(head, first) + is_cut_at(head, end);
            Cost gain = cuts == 2 || (cuts == 1 && end - first == ADDRESS_DIGITS)
                            ? address_gain(head, first, end, near)
                            : -COST_NEVER;
            if (gain > -COST_FAR)
                try_bytes(head, (Cut){.address = first, .bytes = end, .gain = gain}, choices);
        }
    }
}

Split split_row(const ScanReading *reading, Tokens tokens, int layout, int32_t near)
{
    Head head = {reading, tokens, .length = 0};
    Choice choices[SCANNED_FORMS];
    choose(&head, layout, near, choices);
    const Cut *cut = &choices[layout].cut;
    Split split = {.statement = cut->statement,
                   .gain = choices[layout].gain,
                   .weight = choices[layout].gain - choices[layout].bare_gain};
    split.statement.has_number = cut->address > 0 || cut->has_last_number;
    for (int i = 0; i < cut->address && cut->address <= LONGEST_USUAL_NUMBER; i++)
        split.statement.number = is_digit(head.text[i]) && split.statement.number >= 0
                                     ? split.statement.number * 10 + head.text[i] - '0'
                                     : -1;
    memcpy(split.object.address, head.text + cut->address, cut->bytes - cut->address);
    memcpy(split.object.digits, head.text + cut->bytes, cut->end - cut->bytes);
    split.statement.line = tokens.items[0].line;
    return split;
}

void split_try_layouts(const ScanReading *reading, Tokens tokens, Cost gains[SCANNED_FORMS])
{
    Head head = {reading, tokens, .length = 0};
    Choice choices[SCANNED_FORMS];
    choose(&head, -1, -1, choices);
    bool is_row = false;
    for (int i = 0; i < SCANNED_FORMS; i++)
        is_row |= choices[i].gain >= GAIN_TELLING;
    for (int i = 0; i < SCANNED_FORMS; i++)
        gains[i] = is_row ? choices[i].gain : 0;
}

bool looks_like_bytes(const Channel *channel, Word word)
{
    Cost cost = 0;
    for (int i = 0; i < word.length; i++)
        cost += channel_digit_cost(channel, word.text[i]);
    return word.length > 0 && word.length % 2 == 0 && word.length <= 8 && cost <= COST_NEAR;
}

bool takes_operand(const ScanReading *reading, const Token *token)
{
    const Opcode *named = repertoire_find(&reading->repertoire, token->word);
    return named && named->size > 1;
}

/* Offers each opcode of the mnemonic that has about so many digits. */
static void sight_opcodes(const ScanReading *reading, const Opcode *named, Word digits, int words,
                          Sighting *best)
{
    for (int code = named->first_of_name; code < OPCODE_COUNT; code++) {
        const Opcode *opcode = &reading->repertoire.opcodes[code];
        int excess = abs(digits.length - 2 * opcode->size);
        if (opcode->name != named->name || excess > 1)
            continue;
        Cost cost = excess + channel_hex_cost(&reading->channel, code, 2, (Word){digits.text, 2});
        if (cost <= best->cost)
            *best = (Sighting){words, opcode->size, cost};
    }
}

Sighting sight_instruction(const ScanReading *reading, Tokens tokens)
{
    enum { MOST_WORDS = 5, MOST_BETWEEN = 2, MOST_DIGITS = 2 * LONGEST_INSTRUCTION + 1 };
    Sighting best = {.cost = COST_NEVER};
    char digits[MOST_DIGITS];
    for (int words = 1, length = 0; words < tokens.count && words <= MOST_WORDS; words++) {
        Word core = word_core(tokens.items[words - 1].word);
        if (length + core.length > MOST_DIGITS)
            break;
        memcpy(digits + length, core.text, core.length);
        length += core.length;
        if (length < 2 || core.length == 0)
            continue;
        if (channel_least_cost(&reading->channel, length, (Word){digits, length}) > COST_UNLIKE)
            break;
        for (int at = words; at < tokens.count && at <= words + MOST_BETWEEN; at++) {
            const Opcode *named =
                statement_read(reading, (Tokens){&tokens.items[at], 1}, NULL).named;
            if (named)
                sight_opcodes(reading, named, (Word){digits, length}, words, &best);
        }
    }
    return best;
}

static bool is_list(Saying saying)
{
    return saying >= SAYS_BYTES && saying <= SAYS_HIGH_FIRST_WORDS;
}

/* Returns how many words are pairs of digits, or marks, before a directive that lists bytes. */
static int sight_data(const ScanReading *reading, Tokens tokens)
{
    int words = 0, digits = 0;
    for (; words < tokens.count && digits < MOST_SCANNED_BYTES; words++) {
        Word core = word_core(tokens.items[words].word);
        if (core.length > 0 && !looks_like_bytes(&reading->channel, core))
            break;
        digits += core.length;
    }
    Saying saying = statement_read(reading, tokens_from(tokens, words), NULL).saying;
    return digits > 0 && is_list(saying) ? words : 0;
}

static Split hidden_split(const ScanReading *reading, Word address, Tokens rest, int words)
{
    Split split = {.is_hidden = true};
    memcpy(split.object.address, address.text, address.length);
    for (int i = 0; i < words; i++) {
        Word core = word_core(rest.items[i].word);
        strncat(split.object.digits, core.text, core.length);
    }
    while (word_core(rest.items[words].word).length == 0)
        words++;
    split.statement = statement_read(reading, tokens_from(rest, words),
                                     opcode_read(reading, word_of(split.object.digits)));
    split.statement.line = rest.items->line;
    return split;
}

static bool find_by_address(const ScanReading *reading, Tokens tokens, int layout, Split *split)
{
    enum { MOST_BEFORE = 2 };
    for (int at = cheaper(MOST_BEFORE, tokens.count - 1); at >= 0; at--) {
        Word address = word_core(tokens.items[at].word);
        if (address.length != ADDRESS_DIGITS || channel_read_hex(&reading->channel, address) < 0)
            continue;
        /* After an address of its own, the line may quote another program. */
        if (*split->object.address && !layouts[layout].has_first_number &&
            !word_equals(word_of(split->object.address), address))
            continue;
        Tokens rest = tokens_from(tokens, at + 1);
        Sighting code = sight_instruction(reading, rest);
        int words = code.cost <= COST_NEAR + 1 ? code.words : sight_data(reading, rest);
        if (words > 0) {
            *split = hidden_split(reading, address, rest, words);
            return true;
        }
    }
    return false;
}

/* Whether these are what specks have left of an address and bytes. Words have no place there. */
static bool is_wrecked_head(Tokens head, int layout)
{
    enum { MOST_OTHERS = 4 };
    int digits = 0, specks = 0, letters = 0;
    bool is_clean = true;
    for (int i = 0; i < head.count; i++) {
        Word word = head.items[i].word, core = word_core(word);
        bool is_number = i == 0 && layouts[layout].has_first_number && is_clean_hex_word(core);
        bool is_label = i > 0 && i + 1 == head.count && core.length > 2 && is_letter(*core.text);
        if (word_has(word, '$') ||
            (is_clean && *word.text == ';' && (i == 0 || is_blank(word.text[-1]))))
            return false;
        for (int at = 0; at < word.length && !is_number && !is_label; at++)
            *(number_hex_digit(word.text[at]) >= 0 ? &digits
              : is_letter(word.text[at])           ? &letters
                                                   : &specks) += 1;
        is_clean &= is_clean_hex_word(core);
    }
    return digits > ADDRESS_DIGITS && specks > 0 && letters <= 2 && specks + letters <= MOST_OTHERS;
}

/* Where the address or the opcode is spoilt too, only the operation is left to go by. */
static void find_by_operation(const ScanReading *reading, Tokens tokens, int layout, Split *split)
{
    enum { MOST_BEFORE = 8 };
    for (int at = 1; at < tokens.count && at <= MOST_BEFORE; at++) {
        ScanStatement own = statement_read(reading, (Tokens){&tokens.items[at], 1}, NULL);
        bool is_english = word_is(own.operation, "AND") || word_is(own.operation, "BIT");
        if ((own.named ? is_english : !is_list(own.saying)) ||
            !is_wrecked_head((Tokens){tokens.items, at}, layout))
            continue;
        *split = hidden_split(reading, word_of(""), tokens_from(tokens, at), 0);
        return;
    }
}

void split_hidden_row(const ScanReading *reading, Tokens tokens, int layout, Split *split)
{
    const ScanStatement *statement = &split->statement;
    if (statement->saying != SAYS_INSTRUCTION && statement_has_bytes(statement))
        return;
    bool is_whole = statement->named ||
                    (statement->saying != SAYS_NOTHING && statement->label.length > 0 &&
                     is_letter(*statement->label.text) && !is_clean_hex_word(statement->label));
    if (!find_by_address(reading, tokens, layout, split) && !is_whole)
        find_by_operation(reading, tokens, layout, split);
}
