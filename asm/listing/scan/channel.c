/* Each face and each reader has slips of its own, and repeats them. So the costs start from a table
 * of what looks alike, and fall for the slips that a scan is seen to make in digits whose value is
 * known. */
#include "asm/listing/scan/channel.h"

#include "lib/base/number.h"

#include <string.h>

enum {
    COST_SPECK = 25,     /* a stray mark of punctuation */
    COST_LEAST = 6,      /* of a slip, however often it was seen */
    COST_SAFE = 40,      /* of a slip in every reading, for it to be ruled out */
    PRIOR_READINGS = 12, /* the table counts for so many of each digit */
    REPEAT_PERCENT = 60, /* of a slip's cost, for each time that it is made again */
    MOST_REPEATS = 3,
    COST_MISPRINT_CLEAN = 45,
    COST_MISPRINT_WORN = 110,
};

static const char HEX[] = "0123456789ABCDEF";

static void find_best_digits(Channel *channel)
{
    for (int seen = 0; seen < CHARACTERS; seen++) {
        uint8_t *best = &channel->costs[ANY_DIGIT][seen];
        *best = COST_UNLIKE;
        for (int digit = 0; digit < HEX_DIGITS; digit++)
            if (channel->costs[(int)HEX[digit]][seen] < *best) {
                *best = channel->costs[(int)HEX[digit]][seen];
                channel->best_digits[seen] = (uint8_t)digit;
            }
    }
}

void channel_start(Channel *channel)
{
    memset(channel, 0, sizeof *channel);
    memset(channel->costs, COST_UNLIKE, sizeof channel->costs);
    for (const Lookalikes *row = lookalikes; row->printed; row++) {
        for (const char *seen = row->far; *seen; seen++)
            channel->costs[(int)row->printed][(int)*seen] = COST_FAR;
        for (const char *seen = row->near; *seen; seen++)
            channel->costs[(int)row->printed][(int)*seen] = COST_NEAR;
    }
    for (int seen = 0; seen < CHARACTERS; seen++)
        channel->costs[upper_case(seen)][seen] = 0;
    find_best_digits(channel);
    channel->is_worn = true;
}

static Word spell_hex(uint32_t value, int digits, char *text)
{
    for (int i = digits; i-- > 0; value >>= 4)
        text[i] = HEX[value & 0xF];
    return (Word){text, digits};
}

void channel_observe(Channel *channel, Word printed, Word seen)
{
    for (int i = 0; seen.length == printed.length && i < seen.length; i++)
        channel->counts[(int)printed.text[i]][seen.text[i] & (CHARACTERS - 1)]++;
}

void channel_observe_hex(Channel *channel, uint32_t value, int digits, Word seen)
{
    char text[2 * sizeof value];
    Word printed = spell_hex(value, digits, text);
    channel_observe(channel, printed, seen);
    channel->has_slipped |= seen.length == digits && !word_equals(printed, seen);
}

/* The chance that one more unit of cost leaves: e to the -0.1. */
static const double CHANCE_PER_COST = 0.904837;

static double chance_of(Cost cost)
{
    double chance = 1;
    while (cost-- > 0)
        chance *= CHANCE_PER_COST;
    return chance;
}

void channel_adapt(Channel *channel)
{
    channel->is_worn = channel->has_slipped;
    for (int printed = 0; printed < CHARACTERS; printed++) {
        uint8_t *costs = channel->costs[printed];
        const uint32_t *counts = channel->counts[printed];
        double total = PRIOR_READINGS;
        for (int seen = 0; seen < CHARACTERS; seen++)
            total += counts[seen];
        /* One sighting is too few to tell a habit from an accident. */
        for (int seen = 0; seen < CHARACTERS; seen++)
            while (counts[seen] > 1 && costs[seen] > COST_LEAST &&
                   chance_of(costs[seen] - 1) <= (counts[seen] - 1) / total)
                costs[seen]--;
    }
    memset(channel->counts, 0, sizeof channel->counts);
    find_best_digits(channel);
}

Cost channel_cost(const Channel *channel, Word printed, Word seen)
{
    if (printed.length > LONGEST_COMPARED || seen.length > LONGEST_COMPARED)
        return LONGEST_COMPARED * COST_LOST;
    Cost costs[LONGEST_COMPARED + 1];
    costs[0] = 0;
    for (int i = 1; i <= printed.length; i++)
        costs[i] = i * COST_LOST;
    for (int at = 0; at < seen.length; at++) {
        int character = seen.text[at] & (CHARACTERS - 1);
        Cost added = is_name_character(character) ? COST_LOST : COST_SPECK, before = costs[0];
        costs[0] += added;
        for (int i = 1; i <= printed.length; i++) {
            int wanted = upper_case(printed.text[i - 1]) & (CHARACTERS - 1);
            Cost changed = before + channel->costs[wanted][character];
            before = costs[i];
            costs[i] = cheaper(changed, cheaper(costs[i] + added, costs[i - 1] + COST_LOST));
        }
    }
    return costs[printed.length];
}

Cost channel_hex_cost(const Channel *channel, uint32_t value, int digits, Word seen)
{
    char text[2 * sizeof value];
    return channel_cost(channel, spell_hex(value, digits, text), seen);
}

bool channel_fits(const Channel *channel, int byte, Word pair)
{
    for (int i = 0; i < 2; i++) {
        Cost cost =
            channel_hex_cost(channel, i == 0 ? byte >> 4 : byte, 1, (Word){pair.text + i, 1});
        if (cost > (channel_digit_cost(channel, pair.text[i]) == 0 ? 0 : COST_FAR))
            return false;
    }
    return true;
}

Cost channel_least_cost(const Channel *channel, int digits, Word seen)
{
    return channel_cost(channel, (Word){"????????", digits}, seen);
}

int32_t channel_read_hex(const Channel *channel, Word seen)
{
    enum { MOST_DIGITS = 7 };
    int32_t value = 0;
    if (seen.length == 0 || seen.length > MOST_DIGITS)
        return -1;
    for (int i = 0; i < seen.length; i++) {
        if (channel_digit_cost(channel, seen.text[i]) >= COST_UNLIKE)
            return -1;
        value = value << 4 | channel->best_digits[seen.text[i] & (CHARACTERS - 1)];
    }
    return value;
}

bool channel_could_repeat_slip(const Channel *channel, uint8_t byte, int readings)
{
    int percent = 100 + REPEAT_PERCENT * cheaper(readings - 1, MOST_REPEATS);
    for (int shift = 0; shift <= 4; shift += 4) {
        int seen = byte >> shift & 0xF;
        /* Small numbers are so common that a leading zero is hardly ever anything else. */
        for (int digit = 0; digit < HEX_DIGITS && (seen > 0 || shift == 0); digit++)
            if (digit != seen &&
                channel->costs[(int)HEX[digit]][(int)HEX[seen]] * percent < COST_SAFE * 100)
                return true;
    }
    return false;
}

Cost channel_misprint_cost(const Channel *channel)
{
    return channel->is_worn ? COST_MISPRINT_WORN : COST_MISPRINT_CLEAN;
}

bool is_clean_hex_word(Word word)
{
    for (int i = 0; i < word.length; i++)
        if (number_hex_digit(word.text[i]) < 0)
            return false;
    return word.length > 0;
}
