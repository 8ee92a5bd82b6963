/* Takes are placed each on its own, and meet by address. Where they overlap out of step, the row
 * that its own take bears out best keeps the place. */
#include "asm/listing/recovery/item.h"

#include "asm/listing/scan/fit.h"
#include "asm/listing/scan/operand.h"
#include "lib/formats/image.h"

#include <string.h>

/* By which an opcode must beat every other, unless both columns give it exactly. */
enum { COST_MARGIN = 60 };

/* Beyond this, two takes' digits are not of the same row. */
enum { COST_OTHER_ROW = 2 * COST_UNLIKE };

enum {
    RANK_PICTURED_CODE,
    RANK_PICTURED_DUMP,
    RANK_PICTURED,
    RANK_FIRM_AND_NAMED,
    RANK_FIRM,
    RANK_PRINTED,
    RANK_REST,
    RANK_COUNT
};

static int rank_of(const ScanRow *row)
{
    if (row->pictured)
        return !row->is_firm                     ? RANK_PICTURED
               : row->size > LONGEST_INSTRUCTION ? RANK_PICTURED_DUMP
                                                 : RANK_PICTURED_CODE;
    if (!*row->object.digits)
        return RANK_REST;
    return !row->is_firm ? RANK_PRINTED : row->statement ? RANK_FIRM_AND_NAMED : RANK_FIRM;
}

/* Whether two rows of different takes are in step, and could be readings of the same print. */
static bool rows_are_alike(const ScanRow *one, const ScanRow *other)
{
    const Channel *channel = &other->take->reading.channel;
    return one->address == other->address && one->size == other->size &&
           (!*other->object.digits ||
            channel_cost(channel, row_digits(one), row_digits(other)) <= COST_OTHER_ROW);
}

/* `owners` has, for each address, the number of the item that covers it, from 1. */
static void add_pictured_row(Items *items, uint32_t *owners, const ScanRow *row)
{
    for (int i = 0; i < row->size; i++) {
        uint32_t address = row->address + i;
        if (owners[address]) {
            items->echoes[address] = items->echoes[address] ? items->echoes[address] : row;
            continue;
        }
        if (i == 0 || items->list.items[owners[address - 1] - 1].rows[0] != row)
            LIST_ADD(items->list, (Item){{row},
                                         1,
                                         (int32_t)address,
                                         .is_firm = row->is_firm,
                                         .digits = row->pictured->digits + 2 * i});
        owners[address] = (uint32_t)items->list.count;
        LIST_END(items->list)[-1].size++;
    }
}

static void add_row(Items *items, uint32_t *owners, const ScanRow *row)
{
    uint32_t owner = 0;
    for (int i = 0; i < row->size && !owner; i++)
        owner = owners[row->address + i];
    if (!owner) {
        LIST_ADD(items->list, (Item){{row}, 1, row->address, row->size, .is_firm = row->is_firm});
        for (int i = 0; i < row->size; i++)
            owners[row->address + i] = (uint32_t)items->list.count;
        return;
    }
    Item *item = &items->list.items[owner - 1];
    bool is_repeat = false;
    for (int i = 0; i < item->count; i++)
        is_repeat |= item->rows[i]->take == row->take;
    const ScanRow *first = item->rows[0];
    bool is_in_step = item->address == row->address && item->size == row->size;
    if (is_repeat) {
        if (!is_in_step ||
            channel_cost(&row->take->reading.channel, row_digits(first), row_digits(row)) > 0)
            item->rival = row;
    } else if (first->pictured ? is_in_step : rows_are_alike(first, row)) {
        item->rows[item->count++] = row;
    } else if (!first->pictured && row->is_firm && (row->statement || !first->statement) &&
               row_is_anchor(row)) {
        item->rival = row;
    }
}

Cost item_bytes_cost(const Item *item, const int16_t *bytes)
{
    Cost cost = 0;
    for (int i = 0; i < item->count; i++)
        cost += row_bytes_cost(item->rows[i], bytes, item->size);
    return cost;
}

bool item_prints(const Item *item, int index, int byte)
{
    for (int i = 0; i < item->count; i++) {
        int digits = row_digits(item->rows[i]).length;
        bool is_in_step = digits == 2 * item->size || (index == 0 && digits == 2);
        if (is_in_step && byte >= 0 &&
            channel_fits(&item->rows[i]->take->reading.channel, byte,
                         (Word){item->rows[i]->object.digits + 2 * index, 2}))
            return true;
    }
    return false;
}

static void decide_opcode(Item *item)
{
    const Repertoire *repertoire = &item->rows[0]->take->reading.repertoire;
    Cost totals[OPCODE_COUNT] = {0}, sources[OPCODE_COUNT], each[OPCODE_COUNT];
    int best = item->rows[0]->opcode;
    for (int code = 0; code < OPCODE_COUNT; code++)
        sources[code] = COST_NEVER;
    for (int i = 0; i < item->count; i++) {
        row_source_costs(item->rows[i], each);
        for (int code = 0; code < OPCODE_COUNT; code++) {
            if (repertoire->opcodes[code].size != item->size || each[code] == COST_NEVER)
                continue;
            totals[code] += row_opcode_cost(item->rows[i], code, each[code]);
            if (item->rows[i]->statement && each[code] < sources[code])
                sources[code] = each[code];
        }
    }
    for (int code = 0; code < OPCODE_COUNT; code++)
        if (repertoire->opcodes[code].size == item->size && totals[code] < totals[best])
            best = code;

    bool is_printed = item_prints(item, 0, best), is_exact = is_printed && sources[best] == 0;
    int16_t bytes[LONGEST_INSTRUCTION] = {(int16_t)best, UNKNOWN, UNKNOWN};
    item->opcode = &repertoire->opcodes[best];
    item->bytes[0] = (int16_t)best;
    item->is_opcode_confirmed =
        is_printed ? sources[best] <= COST_UNLIKE
                   : sources[best] == 0 && *item->rows[0]->object.digits &&
                         row_bytes_cost(item->rows[0], bytes, item->size) <= COST_FAR;
    for (int code = 0; code < OPCODE_COUNT; code++)
        if (code != best && repertoire->opcodes[code].size == item->size &&
            (sources[code] <= sources[best] ||
             (!is_exact && totals[code] - totals[best] < COST_MARGIN)))
            item->is_opcode_confirmed = false;
}

static int by_address(const void *one, const void *other)
{
    return ((const Item *)one)->address - ((const Item *)other)->address;
}

static void price_pages(Items *items)
{
    enum { COST_UNUSED_PAGE = 36, COST_PER_DOUBLING = 6, OWN_PAGE_USES = 64 };
    uint32_t uses[PAGE_COUNT] = {0};
    for (const Item *item = items->list.items; item < LIST_END(items->list); item++) {
        int16_t bytes[MOST_SCANNED_BYTES];
        item_read_row(item, item->rows[0], bytes);
        if (item->opcode && item->size == LONGEST_INSTRUCTION && bytes[2] >= 0)
            uses[bytes[2]]++;
        uses[item->address >> 8] += item->is_firm ? OWN_PAGE_USES : 0;
    }
    for (int page = 0; page < PAGE_COUNT; page++) {
        Cost *cost = &items->page_costs[page];
        for (*cost = COST_UNUSED_PAGE; uses[page] > 1 && *cost > 0; uses[page] /= 2)
            *cost -= COST_PER_DOUBLING;
    }
}

void items_gather(Items *items, const Takes *takes)
{
    uint32_t *owners = alloc_zeroed(ADDRESS_SPACE, sizeof *owners);
    items->echoes = alloc_zeroed(ADDRESS_SPACE, sizeof(const ScanRow *));
    for (int rank = 0; rank < RANK_COUNT; rank++)
        for (size_t i = 0; i < takes->count; i++)
            for (const ScanRow *row = takes->items[i]->rows.items;
                 row < LIST_END(takes->items[i]->rows); row++)
                if (row->address != UNPLACED && rank_of(row) == rank)
                    (row->pictured ? add_pictured_row : add_row)(items, owners, row);
    free(owners);
    LIST_SORT(items->list, by_address);
    items->starting_at = alloc_zeroed(ADDRESS_SPACE, sizeof(const Item *));
    for (Item *item = items->list.items; item < LIST_END(items->list); item++) {
        items->starting_at[item->address] = item;
        memset(item->bytes, UNKNOWN, sizeof item->bytes);
        if (item->rows[0]->opcode != NOT_AN_OPCODE && item->rows[0]->size == item->size &&
            item_text_row(item)->opcode != NOT_AN_OPCODE)
            decide_opcode(item);
    }
    price_pages(items);
}

void items_free(Items *items)
{
    free(items->list.items);
    free(items->starting_at);
    free(items->echoes);
}

void item_read_row(const Item *item, const ScanRow *row, int16_t *bytes)
{
    Word digits = row_digits(row);
    for (int i = 0; i < item->size; i++)
        bytes[i] = i == 0 && item->opcode ? item->bytes[0]
                   : 2 * i + 2 > digits.length
                       ? UNKNOWN
                       : (int16_t)channel_read_hex(&row->take->reading.channel,
                                                   (Word){digits.text + 2 * i, 2});
}

int32_t item_operand(const Item *item, const int16_t *bytes)
{
    if (item->size < 2 || bytes[1] < 0 || bytes[item->size - 1] < 0)
        return UNKNOWN;
    if (item->opcode->mode == MODE_RELATIVE)
        return (uint16_t)(item->address + 2 + (int8_t)bytes[1]);
    return bytes[1] | (item->size > 2 ? bytes[2] << 8 : 0);
}

bool item_encode(const Item *item, int32_t operand, int16_t *bytes)
{
    Mode mode = item->opcode->mode;
    int32_t offset = (int16_t)(operand - item->address - 2);
    bytes[0] = item->bytes[0];
    bytes[1] = (int16_t)((mode == MODE_RELATIVE ? offset : operand) & 0xFF);
    bytes[2] = (int16_t)(operand >> 8);
    if (operand < 0 || mode == MODE_BIT_RELATIVE)
        return false;
    return mode == MODE_RELATIVE ? offset >= INT8_MIN && offset <= INT8_MAX
                                 : item->size > 2 || operand <= UINT8_MAX ||
                                       (mode == MODE_IMMEDIATE && operand > UINT16_MAX - UINT8_MAX);
}

void item_renew_opcode(Item *item)
{
    if (!item->opcode)
        return;
    const Opcode *opcode = &item->rows[0]->take->reading.repertoire.opcodes[item->bytes[0]];
    item->opcode = opcode->size == item->size ? opcode : NULL;
}

bool item_strays(const Item *item, const Items *items, const int16_t *bytes)
{
    int32_t target = item_operand(item, bytes);
    bool goes = item->opcode->mode == MODE_RELATIVE ||
                (item->opcode->mode == MODE_ABSOLUTE && item->opcode->name[0] == 'J');
    for (int back = 1; goes && back < LONGEST_INSTRUCTION && back <= target; back++) {
        const Item *other = items->starting_at[target - back];
        if (other && other->opcode && other->size > back)
            return true;
    }
    return false;
}
