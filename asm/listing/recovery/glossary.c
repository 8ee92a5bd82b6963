/* Each use of a name says its value again. The values that the witnesses suggest are each held
 * against all of them, and the cheapest wins. Names match in either case, and with 0 for O. */
#include "asm/listing/recovery/glossary.h"

#include "lib/formats/image.h"

#include <string.h>

enum {
    LONGEST_NAME = 40,
    MOST_CANDIDATES = 8,
    MOST_HOLDERS_TRIED = 32,
    ROUNDS = 2,
    USES_TO_OVERRULE = 4
};

enum {
    COST_WRONG_USE = 85, /* the most, since its name may be what is misread */
    COST_WRONG_LABEL = 120,
    COST_CONTEST = 25,
    REPEAT_PERCENT = 60, /* of a slip's cost, once another witness has made one */
};

struct Holder {
    const Entry *entry;
    Holder *next;
};

static void fold(Word name, char *key)
{
    int length = name.length < LONGEST_NAME ? name.length : LONGEST_NAME;
    for (int i = 0; i < length; i++)
        key[i] = name.text[i] == '0' ? 'O' : name.text[i];
    key[length] = '\0';
}

const Entry *glossary_find(const Glossary *glossary, Word name)
{
    char key[LONGEST_NAME + 1];
    fold(name, key);
    return names_find(&glossary->by_spelling, key);
}

static void add_witness(Glossary *glossary, Word name, Witness witness)
{
    char key[LONGEST_NAME + 1];
    fold(name, key);
    Entry *entry = names_find(&glossary->by_spelling, key);
    if (!entry) {
        entry = arena_take(&glossary->arena, sizeof *entry);
        entry->spelling = arena_string(&glossary->arena, name.text, strlen(key));
        entry->value = UNKNOWN;
        names_add(&glossary->by_spelling, arena_string(&glossary->arena, key, strlen(key)), entry);
        LIST_ADD(glossary->entries, entry);
    }
    if (!witness.use || entry->witnesses.count == 0 ||
        LIST_END(entry->witnesses)[-1].use != witness.use)
        LIST_ADD(entry->witnesses, witness);
}

static int32_t value_of(const void *glossary, Word name)
{
    const Entry *entry = glossary_find(glossary, name);
    return entry ? entry->value : UNKNOWN;
}

Scope glossary_scope(const Glossary *glossary, const Take *take, int32_t here)
{
    return (Scope){&take->reading, AS_WRITTEN, here, value_of, glossary};
}

static void add_definitions(Glossary *glossary, const Take *take)
{
    for (const ScanStatement *each = take->statements.items; each < LIST_END(take->statements);
         each++) {
        Witness witness = {take, each, .labelled = statement_labelled_row(take, each)};
        if (each->label.length > 0 &&
            (witness.labelled || each->saying == SAYS_EQUATE || each->address.length > 0))
            add_witness(glossary, each->label, witness);
    }
}

static void add_uses(Glossary *glossary, const Item *item)
{
    for (int i = 0; item->opcode && item->size > 1 && i < item->count; i++) {
        const ScanRow *row = item->rows[i];
        if (!row->statement || !*row->object.digits ||
            statement_shape_cost(&row->take->reading, row->statement, item->opcode->mode) >=
                COST_FAR)
            continue;
        Scope scope = glossary_scope(glossary, row->take, item->address);
        Evaluation use = operand_evaluate(&scope, row->statement);
        if (use.name_count == 1)
            add_witness(glossary, use.name, (Witness){row->take, row->statement, .use = item});
    }
}

static int32_t defined_value(const Glossary *glossary, const Witness *witness)
{
    if (witness->labelled)
        return witness->labelled->address;
    Word address = witness->statement->address;
    int32_t here =
        address.length == 4 ? channel_read_hex(&witness->take->reading.channel, address) : UNKNOWN;
    if (witness->statement->saying != SAYS_EQUATE)
        return here;
    Scope scope = glossary_scope(glossary, witness->take, here);
    return operand_evaluate(&scope, witness->statement).value;
}

/* The value that the bytes of a use give the name. */
static int32_t used_value(const Glossary *glossary, Entry *entry, const Witness *witness)
{
    const Item *item = witness->use;
    Scope scope = glossary_scope(glossary, witness->take, item->address);
    int16_t bytes[MOST_SCANNED_BYTES];
    item_read_row(item, item->rows[0], bytes);
    int32_t operand = item_operand(item, bytes);
    entry->value = 0;
    Evaluation offset = operand_evaluate(&scope, witness->statement);
    if (operand < 0 || !offset.is_sum || offset.part || offset.value < 0)
        return UNKNOWN;
    return (uint16_t)(operand - offset.value);
}

/* Of the witness's text, if the entry's value is right. `agrees` tells whether it prints that. */
static Cost witness_cost(const Glossary *glossary, const Entry *entry, const Witness *witness,
                         bool *agrees)
{
    const Item *item = witness->use;
    if (!item) {
        int32_t value = defined_value(glossary, witness);
        char text[] = {"0123456789ABCDEF"[value >> 12 & 0xF], "0123456789ABCDEF"[value >> 8 & 0xF],
                       "0123456789ABCDEF"[value >> 4 & 0xF], "0123456789ABCDEF"[value & 0xF]};
        *agrees = value == entry->value;
        if (value < 0 || *agrees)
            return 0;
        Cost cost =
            channel_hex_cost(&witness->take->reading.channel, entry->value, 4, (Word){text, 4});
        return witness->labelled && witness->labelled->is_firm ? COST_WRONG_LABEL
               : cost < COST_WRONG_USE                         ? cost + 1
                                                               : COST_WRONG_USE;
    }
    Scope scope = glossary_scope(glossary, witness->take, item->address);
    Evaluation use = operand_evaluate(&scope, witness->statement);
    int16_t bytes[LONGEST_INSTRUCTION], any[] = {item->bytes[0], UNKNOWN, UNKNOWN};
    *agrees = item_encode(item, use.value, bytes);
    if (!*agrees)
        return COST_WRONG_USE;
    for (int i = 1; i < item->size; i++)
        *agrees &= item_prints(item, i, bytes[i]) && use.is_sum && !use.part;
    Cost cost = item_bytes_cost(item, bytes) - item_bytes_cost(item, any);
    return cost < COST_WRONG_USE ? cost : COST_WRONG_USE;
}

/* Also sets what the entry says of the witnesses that agree. */
static int64_t try_value(const Glossary *glossary, Entry *entry, int32_t value)
{
    int64_t total = 0;
    entry->value = value;
    entry->agreeing = 0;
    entry->is_defined = entry->is_label = false;
    for (const Witness *each = entry->witnesses.items; each < LIST_END(entry->witnesses); each++) {
        bool agrees = false;
        Cost cost = witness_cost(glossary, entry, each, &agrees);
        total += total > 0 && cost <= COST_FAR ? cost * REPEAT_PERCENT / 100 : cost;
        entry->agreeing += agrees && (each->use || !entry->is_defined);
        entry->is_defined |= agrees && !each->use;
        entry->is_label |= agrees && each->labelled && each->labelled->is_firm;
    }
    return total;
}

static void vote(const Glossary *glossary, Entry *entry)
{
    int32_t candidates[MOST_CANDIDATES], best = UNKNOWN;
    int count = 0;
    for (const Witness *each = entry->witnesses.items;
         each < LIST_END(entry->witnesses) && count < MOST_CANDIDATES; each++) {
        int32_t value =
            each->use ? used_value(glossary, entry, each) : defined_value(glossary, each);
        int at = 0;
        while (at < count && candidates[at] != value)
            at++;
        if (at == count && value >= 0)
            candidates[count++] = value;
    }
    int64_t least = INT32_MAX, second = INT32_MAX;
    for (int i = 0; i < count; i++) {
        int64_t cost = try_value(glossary, entry, candidates[i]);
        second = cost < least ? least : cost < second ? cost : second;
        best = cost < least ? candidates[i] : best;
        least = cost < least ? cost : least;
    }
    entry->value = best;
    if (best != UNKNOWN)
        try_value(glossary, entry, best);
    bool overrules_definition = count > 1 && !entry->witnesses.items[0].use && !entry->is_defined;
    entry->is_contested = (count > 1 && second - least < COST_CONTEST && !entry->is_label) ||
                          (overrules_definition && entry->agreeing < USES_TO_OVERRULE);
}

static void add_holder(Glossary *glossary, const Entry *entry, int32_t value)
{
    Holder *holder = arena_take(&glossary->arena, sizeof *holder);
    *holder = (Holder){entry, glossary->by_value[value]};
    glossary->by_value[value] = holder;
}

void glossary_settle(Glossary *glossary, const Takes *takes, const Items *items)
{
    for (size_t i = 0; i < takes->count; i++)
        add_definitions(glossary, takes->items[i]);
    for (const Item *item = items->list.items; item < LIST_END(items->list); item++)
        add_uses(glossary, item);
    /* An equate may rest on a name that comes later. */
    for (int round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < glossary->entries.count; i++)
            vote(glossary, glossary->entries.items[i]);

    glossary->by_value = alloc_zeroed(ADDRESS_SPACE, sizeof(Holder *));
    for (size_t i = 0; i < glossary->entries.count; i++) {
        const Entry *entry = glossary->entries.items[i];
        if (entry->value >= 0 && !entry->is_contested && (entry->is_defined || entry->agreeing > 1))
            add_holder(glossary, entry, entry->value);
        for (const Witness *each = entry->witnesses.items; each < LIST_END(entry->witnesses);
             each++)
            if (each->labelled && each->labelled->is_firm &&
                each->labelled->address != entry->value)
                add_holder(glossary, entry, each->labelled->address);
    }
}

Cost glossary_spelling_cost(const Entry *entry, const Channel *channel, Word name)
{
    Word spelling = word_of(entry->spelling);
    return cheaper(channel_cost(channel, spelling, name), channel_cost(channel, name, spelling));
}

const Entry *glossary_find_like(const Glossary *glossary, const Channel *channel, Word name,
                                int32_t value)
{
    enum { COST_PER_LETTER = 25 };
    const Holder *holder = value < 0 ? NULL : glossary->by_value[value];
    for (int i = 0; holder && i < MOST_HOLDERS_TRIED; holder = holder->next, i++) {
        if (glossary_spelling_cost(holder->entry, channel, name) <= COST_PER_LETTER * name.length)
            return holder->entry;
    }
    return NULL;
}

void glossary_free(Glossary *glossary)
{
    for (size_t i = 0; i < glossary->entries.count; i++)
        free(glossary->entries.items[i]->witnesses.items);
    free(glossary->entries.items);
    free(glossary->by_value);
    names_free(&glossary->by_spelling);
    arena_free(&glossary->arena);
}
