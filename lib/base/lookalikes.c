/* The table comes from dot-matrix and typewriter faces, as scanners and readers confuse them. */
#include "lib/base/lookalikes.h"

#include "lib/base/number.h"

#include <string.h>

const Lookalikes lookalikes[] = {
    {'0', 2, 3, 3, "OoQ@", "DC8GU69NSaegq()"},
    {'1', 4, 4, 1, "Il|iL!]", "74TtJj[}{/"},
    {'2', 1, 1, 0, "Zz", "73?R"},
    {'3', 0, 0, 1, "", "852SsJ$%"},
    {'4', 0, 0, 1, "", "A61Hhd"},
    {'5', 0, 3, 1, "Ss$", "63E"},
    {'6', 0, 1, 1, "G&", "8540ECSbd"},
    {'7', 0, 0, 0, "", "12T?/ZF"},
    {'8', 0, 0, 0, "B", "3609SEA&$gsR"},
    {'9', 0, 0, 0, "", "73048gqQSYP?%"},
    {'A', 0, 0, 0, "", "48RHN"},
    {'B', 0, 0, 0, "8", "36DERHKSk&"},
    {'C', 0, 0, 0, "", "06EGOLTt([o"},
    {'D', 0, 0, 0, "0O", "BQUNIPLTnol"},
    {'E', 0, 0, 1, "", "FBC86L&"},
    {'F', 0, 0, 0, "", "EP7Tr"},
    {'G', 0, 0, 0, "6", "CO0"},
    {'H', 0, 0, 0, "", "MNK4"},
    {'I', 0, 0, 0, "1l|", "LTJ!"},
    {'J', 0, 0, 0, "", "IU1"},
    {'K', 0, 0, 0, "", "XRBH"},
    {'L', 0, 0, 0, "1", "IE"},
    {'M', 0, 0, 2, "", "NHW"},
    {'N', 0, 0, 1, "", "HMW"},
    {'O', 0, 0, 2, "0Q", "DCGU"},
    {'P', 0, 0, 0, "", "FRD"},
    {'Q', 0, 0, 0, "O0", "G"},
    {'R', 0, 0, 0, "", "BKPF"},
    {'S', 0, 0, 0, "5$", "8G"},
    {'T', 0, 0, 0, "", "I17Y"},
    {'U', 0, 0, 1, "", "VO"},
    {'V', 0, 0, 1, "", "YUW"},
    {'W', 0, 0, 0, "", "VMN"},
    {'X', 0, 0, 0, "", "KY"},
    {'Y', 0, 0, 0, "", "VXT"},
    {'Z', 0, 0, 0, "2", "7"},
    {0},
};

bool look_alike(char one, char other, bool is_far_enough)
{
    for (const Lookalikes *row = lookalikes; row->printed; row++) {
        bool is_one = row->printed == one, is_other = row->printed == other;
        if ((is_one || strchr(row->near, one)) && (is_other || strchr(row->near, other)))
            return true;
        if (is_far_enough && (is_one || is_other) &&
            memchr(row->far, is_one ? other : one, row->hinted))
            return true;
    }
    return false;
}

static int digit_for(int character, bool must_be_sure)
{
    int digit = number_hex_digit(character);
    for (const Lookalikes *row = lookalikes; digit < 0 && is_digit(row->printed); row++)
        for (int i = 0; i < (must_be_sure ? row->sure : row->taken); i++)
            digit = row->near[i] == character ? row->printed - '0' : digit;
    return digit;
}

int ocr_hex_digit(int character)
{
    return digit_for(character, false);
}

int ocr_sure_hex_digit(int character)
{
    return digit_for(character, true);
}

int32_t ocr_hex_value(Word word)
{
    int32_t value = 0;
    for (int i = 0; i < word.length; i++) {
        int digit = ocr_hex_digit(word.text[i]);
        if (digit < 0)
            return -1;
        value = value << 4 | digit;
    }
    return value;
}

ShortText ocr_hint_between(Word one, Word other)
{
    int first = -1;
    for (int i = 0; i < one.length && one.length == other.length; i++) {
        if (upper_case(one.text[i]) == upper_case(other.text[i]))
            continue;
        if (!look_alike(one.text[i], other.text[i], true))
            return NO_HINT;
        if (first < 0)
            first = i;
    }
    if (first < 0)
        return NO_HINT;
    return short_text(" (likely slip: %c/%c)", one.text[first], other.text[first]);
}

ShortText ocr_hint_in_number(Word word)
{
    enum { MOST_DIGITS = 5 };
    char number[sizeof "X'" + MOST_DIGITS];
    int prefix = 0;
    if (word.length > 2 && word.text[1] == '\'')
        prefix = 2;
    else if (word.length > 1 && strchr("$Ss5", word.text[0]))
        prefix = 1;
    if (word.length - prefix > MOST_DIGITS)
        return NO_HINT;
    memcpy(number, prefix == 1 ? "$" : word.text, prefix);
    for (int i = prefix; i < word.length; i++) {
        int digit = ocr_hex_digit(word.text[i]);
        if (digit < 0 || (digit > 9 && prefix == 0))
            return NO_HINT;
        number[i] = "0123456789ABCDEF"[digit];
    }
    ShortText slip = ocr_hint_between(word, (Word){number, word.length});
    return *slip.text ? short_text("; did you mean %.*s?%s", word.length, number, slip.text) : slip;
}
