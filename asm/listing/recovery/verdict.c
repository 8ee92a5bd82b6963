/* A byte is confirmed only where the print and the source both give it, and the source does not owe
 * its value to that very print. Two takes never confirm each other, since they can share a slip.
 * Where the columns differ the cheaper reading is taken, and stays in doubt. */
#include "asm/listing/recovery/guess.h"

#include <string.h>

enum { COST_STRAY_TARGET = 45, COST_SOURCE_MOST = 90 };

/* What one statement says of the operand, in one notation. */
typedef struct {
    int16_t bytes[LONGEST_INSTRUCTION];
    const Channel *channel;
    const Entry *entry; /* of its name, if it has one */
    bool has_hex, is_smudged;
} Claim;

typedef struct {
    Item *item;
    const Items *items;
    const Glossary *glossary;
    Claim claims[MOST_TAKES * NOTATION_COUNT];
    int count;
    int16_t best[LONGEST_INSTRUCTION];
    Cost least;
} Hearing;

static bool is_independent(const Entry *entry)
{
    return !entry || entry->is_defined || entry->agreeing > 1;
}

static bool same_operand(const Item *item, const int16_t *one, const int16_t *other)
{
    return memcmp(one + 1, other + 1, (item->size - 1) * sizeof *one) == 0;
}

static void hear_source(Hearing *hearing, const ScanRow *row)
{
    const Item *item = hearing->item;
    const ScanReading *reading = &row->take->reading;
    if (!row->statement || row->statement->saying != SAYS_INSTRUCTION ||
        statement_shape_cost(reading, row->statement, item->opcode->mode) >= COST_FAR)
        return;
    Scope scope = glossary_scope(hearing->glossary, row->take, item->address);
    for (; scope.notation < NOTATION_COUNT; scope.notation++) {
        Evaluation said = operand_evaluate(&scope, row->statement);
        Claim claim = {
            .channel = &reading->channel, .has_hex = said.has_hex, .is_smudged = said.is_smudged};
        if (said.name_count > 0)
            claim.entry = glossary_find(hearing->glossary, said.name);
        /* Micro-ADE and RAE take the low byte of an address without being told. */
        if (item->opcode->mode == MODE_IMMEDIATE && claim.entry && said.value >= 0)
            said.value &= 0xFF;
        if (item_encode(item, said.value, claim.bytes) && is_independent(claim.entry))
            hearing->claims[hearing->count++] = claim;
    }
}

/* The name may be what is misread, at a cost of at most `most`. */
static const Entry *find_name_meant(const Hearing *hearing, const int16_t *bytes, Cost most)
{
    const Item *item = hearing->item;
    int32_t operand = item_operand(item, bytes);
    for (int i = 0; i < item->count && operand >= 0; i++) {
        const ScanRow *row = item->rows[i];
        if (!row->statement)
            continue;
        Scope scope = glossary_scope(hearing->glossary, row->take, item->address);
        Evaluation said = operand_evaluate(&scope, row->statement);
        const Entry *own = said.is_sum ? glossary_find(hearing->glossary, said.name) : NULL;
        if (!own || said.part || said.value < 0)
            continue;
        const Entry *like =
            glossary_find_like(hearing->glossary, &row->take->reading.channel, said.name,
                               (uint16_t)(operand - said.value + own->value));
        if (like && glossary_spelling_cost(like, &row->take->reading.channel, said.name) <= most)
            return like;
    }
    return NULL;
}

/* Of the source's text, if `meant` is right and it says `said`. */
static Cost slip_cost(const Channel *channel, const int16_t *meant, const int16_t *said, int count)
{
    Cost cost = 0;
    for (int i = 0; i < count; i++) {
        char text[] = {"0123456789ABCDEF"[said[i] >> 4], "0123456789ABCDEF"[said[i] & 0xF]};
        cost += meant[i] < 0 ? COST_SOURCE_MOST
                             : channel_hex_cost(channel, meant[i], 2, (Word){text, 2});
    }
    return cost;
}

static Cost source_cost(const Hearing *hearing, const int16_t *bytes)
{
    for (int i = 0; i < hearing->count; i++)
        if (same_operand(hearing->item, bytes, hearing->claims[i].bytes))
            return 0;
    if (find_name_meant(hearing, bytes, COST_NEVER))
        return 0;
    if (hearing->count == 0)
        return COST_NEAR;
    const Claim *claim = hearing->claims;
    Cost most = channel_misprint_cost(claim->channel);
    Cost cost = claim->entry     ? COST_SOURCE_MOST
                : claim->has_hex ? slip_cost(claim->channel, bytes + 1, claim->bytes + 1,
                                             hearing->item->size - 1)
                                 : COST_FAR;
    cost = cost < COST_SOURCE_MOST ? cost : COST_SOURCE_MOST;
    return cost < most ? cost : most;
}

static void consider(Hearing *hearing, const int16_t *bytes)
{
    const Item *item = hearing->item;
    Cost cost = item_bytes_cost(item, bytes) + source_cost(hearing, bytes);
    for (int i = 1; i < item->size; i++)
        cost += bytes[i] < 0 ? COST_SOURCE_MOST : 0;
    if (item->rows[0]->take->reading.channel.is_worn && item_strays(item, hearing->items, bytes))
        cost += COST_STRAY_TARGET;
    if (item->rows[0]->take->reading.channel.is_worn && item->size == LONGEST_INSTRUCTION &&
        bytes[2] >= 0)
        cost += hearing->items->page_costs[bytes[2]];
    if (cost < hearing->least) {
        hearing->least = cost;
        memcpy(hearing->best, bytes, item->size * sizeof *bytes);
    }
}

/* With no source to go by, a jump that misses may still be one digit from a row or a name. */
static void consider_neighbours(Hearing *hearing)
{
    int16_t reading[LONGEST_INSTRUCTION], bytes[LONGEST_INSTRUCTION];
    memcpy(reading, hearing->best, sizeof reading);
    for (int index = 1; index < hearing->item->size; index++)
        for (int change = 0; reading[index] >= 0 && change < 2 * HEX_DIGITS; change++) {
            int shift = change / HEX_DIGITS * 4;
            memcpy(bytes, reading, sizeof bytes);
            bytes[index] =
                (int16_t)((reading[index] & ~(0xF << shift)) | change % HEX_DIGITS << shift);
            consider(hearing, bytes);
        }
}

/* Whether no letter in the print of a byte could as well stand for another digit. */
static bool is_plainly_printed(const Item *item, int index)
{
    Word digits = row_digits(item->rows[0]);
    return 2 * index + 1 < digits.length && ocr_sure_hex_digit(digits.text[2 * index]) >= 0 &&
           ocr_sure_hex_digit(digits.text[2 * index + 1]) >= 0;
}

static bool can_confirm(const Item *item, const Claim *claim, int index)
{
    const Entry *entry = claim->entry;
    int byte = item->bytes[index];
    bool may_share_smudge = entry ? !entry->is_label && entry->agreeing <= 2 : claim->is_smudged;
    if ((entry && entry->is_contested) || (may_share_smudge && !is_plainly_printed(item, index)))
        return false;
    bool is_printed_twice =
        entry ? !entry->is_label && item->opcode->mode != MODE_RELATIVE : claim->has_hex;
    int readings = entry && entry->agreeing > 2 ? entry->agreeing : 2;
    /* The same digits in the same column are misread alike. */
    if (entry && !entry->is_defined && claim->channel->is_worn)
        readings = 1;
    return !is_printed_twice || !channel_could_repeat_slip(claim->channel, (uint8_t)byte, readings);
}

static void judge_operand(Hearing *hearing, Verdict *verdict)
{
    Item *item = hearing->item;
    const Claim *claim = hearing->count > 0 ? hearing->claims : NULL;
    for (int i = hearing->count; i-- > 0;)
        claim = same_operand(item, hearing->best, hearing->claims[i].bytes) ? &hearing->claims[i]
                                                                            : claim;
    Claim misnamed = {.channel = &item->rows[0]->take->reading.channel};
    if (!claim || !same_operand(item, hearing->best, claim->bytes))
        misnamed.entry = find_name_meant(hearing, hearing->best, COST_UNLIKE);
    memcpy(misnamed.bytes, hearing->best, sizeof misnamed.bytes);
    /* Beside a name that has another value, the bytes may as well be what is misread. */
    bool is_disputed = claim && misnamed.entry && claim->entry != misnamed.entry && claim->entry &&
                       claim->entry->is_defined;
    claim = misnamed.entry && !is_disputed ? &misnamed : claim;
    for (int i = 1; i < item->size; i++) {
        item->bytes[i] = hearing->best[i];
        verdict->said[i] = claim ? claim->bytes[i] : UNKNOWN;
        verdict->is_confirmed[i] = claim && claim->bytes[i] == item->bytes[i] &&
                                   item_prints(item, i, item->bytes[i]) &&
                                   can_confirm(item, claim, i);
    }
}

Verdict verdict_on_instruction(Item *item, const Items *items, const Glossary *glossary)
{
    Verdict verdict = {.is_confirmed = {item->is_opcode_confirmed}};
    memset(verdict.said, UNKNOWN, sizeof verdict.said);
    if (item->size == 1)
        return verdict;
    Hearing hearing = {item, items, glossary, .least = COST_NEVER};
    for (int i = 0; i < item->count; i++)
        hear_source(&hearing, item->rows[i]);
    for (int i = 0; i < item->count; i++) {
        int16_t bytes[LONGEST_INSTRUCTION];
        item_read_row(item, item->rows[i], bytes);
        consider(&hearing, bytes);
    }
    for (int i = 0; i < hearing.count; i++)
        consider(&hearing, hearing.claims[i].bytes);
    if (hearing.least > 0 && item->rows[0]->take->reading.channel.is_worn)
        consider_neighbours(&hearing);
    judge_operand(&hearing, &verdict);
    return verdict;
}

Verdict verdict_on_data(Item *item, const int16_t *said)
{
    const Channel *channel = &item->rows[0]->take->reading.channel;
    Verdict verdict = {.is_confirmed = {false}};
    memcpy(verdict.said, said, item->size * sizeof *said);
    for (int row = 0; row < item->count; row++) {
        int16_t bytes[MOST_SCANNED_BYTES];
        item_read_row(item, item->rows[row], bytes);
        for (int i = 0; i < item->size; i++)
            item->bytes[i] = item->bytes[i] < 0 ? bytes[i] : item->bytes[i];
    }
    bool is_in_step = row_digits(item->rows[0]).length == 2 * item->size;
    for (int i = 0; i < item->size; i++) {
        bool agrees = item_prints(item, i, said[i]);
        verdict.is_confirmed[i] = agrees && is_plainly_printed(item, i) &&
                                  !channel_could_repeat_slip(channel, (uint8_t)said[i], 2);
        if (said[i] < 0)
            continue;
        Word pair = {item->rows[0]->object.digits + 2 * i, 2};
        if (agrees || !is_in_step || item->bytes[i] < 0 ||
            (channel->is_worn && channel_hex_cost(channel, said[i], 2, pair) <
                                     slip_cost(channel, item->bytes + i, said + i, 1)))
            item->bytes[i] = said[i];
    }
    return verdict;
}
