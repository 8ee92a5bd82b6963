/* Where a picture has a row, it leads. Its odds decide the bytes, with what the opcodes and the
 * branches say. A text of the same page is heard only on a byte that the picture is unsure of. */
#include "asm/listing/recovery/guess.h"

#include "asm/listing/scan/fit.h"

enum { FEW_ROWS = 8 };

enum {
    COST_DATA_BESIDE_CODE = 20, /* for each neighbour that is an instruction */
    COST_STRAY_BRANCH = 40,
    COST_AGAINST_SOURCE = 35,
    COST_AGAINST_TEXT = 10, /* since it was read from the same ink */
};

typedef struct {
    Take *text;
    ScanRow **covering; /* the picture's rows, by address */
} Follower;

/* The picture's row that this one would be a reading of, if it were moved so far; or NULL. */
static ScanRow *twin_of(const Follower *follower, const ScanRow *row, int32_t shift)
{
    ScanRow *twin =
        row->address == UNPLACED ? NULL : follower->covering[(uint16_t)(row->address + shift)];
    bool is_twin = twin && twin->address == row->address + shift && twin->size == row->size &&
                   channel_cost(&follower->text->reading.channel, row_digits(twin),
                                row_digits(row)) <= COST_FAR * row->size;
    return is_twin ? twin : NULL;
}

/* How many of the next few rows have twins. */
static int count_twins(const Follower *follower, const ScanRow *row, int32_t shift)
{
    int count = 0;
    for (const ScanRow *each = row; each < row + FEW_ROWS && each < LIST_END(follower->text->rows);
         each++)
        count += twin_of(follower, each, shift) != NULL;
    return count;
}

/* A text often has a whole run of rows in the wrong page of memory. */
static int32_t find_shift(const Follower *follower, const ScanRow *row, int32_t shift)
{
    int most = FEW_ROWS / 2;
    for (int32_t address = row->address & 0xFF; address < ADDRESS_SPACE; address += 0x100) {
        int32_t each = address - row->address;
        int count = twin_of(follower, row, each) ? count_twins(follower, row, each) : 0;
        shift = count > most ? each : shift;
        most = count > most ? count : most;
    }
    return shift;
}

static void seat(ScanRow *row, const ScanRow *twin)
{
    row->opcode = row->size == twin->size ? row->opcode : twin->opcode;
    row->address = twin->address;
    row->size = twin->size;
    row->is_firm = twin->is_firm;
    row->rival_shift = 0;
}

/* The text's rows between two that have twins. If the picture has as many there, they are the same
 * rows. Otherwise the text may be filling a gap, unless the picture shows that there is none. */
static void seat_between(ScanRow *first, ScanRow *last, const ScanRow *twin, const ScanRow *end)
{
    bool is_whole = end > twin;
    for (const ScanRow *each = twin + 1; is_whole && each <= end; each++)
        is_whole = each->address == each[-1].address + each[-1].size || each->origin != NO_ORIGIN;
    for (ScanRow *row = first + 1; row < last && is_whole; row++)
        if (end - twin == last - first)
            seat(row, twin + (row - first));
        else if (row->address < first->address || row->address > last->address || !row->is_firm)
            *row =
                (ScanRow){row->take, .line = row->line, .origin = NO_ORIGIN, .address = UNPLACED};
}

/* Either take may show why the address jumps. */
static void share_origin(const ScanRow *before, ScanRow *row, ScanRow *twin)
{
    int32_t counter = before ? before->address + before->size : UNPLACED;
    int32_t start = row->origin != NO_ORIGIN ? row->origin : counter;
    bool is_shown = before == row - 1 && !row->may_jump && start + row->skip == row->address;
    if (twin->origin == NO_ORIGIN && !(is_shown && row->address != counter))
        return;
    row->origin = twin->origin = row->address;
    row->skip = 0;
    row->may_jump = false;
}

/* Beside a picture, a text adds no row that its own addresses do not bear out. */
static bool is_belied(const Follower *follower, const ScanRow *row)
{
    const ScanRow *owner = NULL;
    for (int i = 0; !owner && i < row->size; i++)
        owner = follower->covering[row->address + i];
    return owner ? owner->address != row->address || owner->size != row->size : !row->is_firm;
}

void take_follow_picture(Take *text, Take *picture)
{
    Follower follower = {text, alloc_zeroed(ADDRESS_SPACE, sizeof(ScanRow *))};
    for (ScanRow *row = picture->rows.items; row < LIST_END(picture->rows); row++)
        for (int i = 0; i < row->size; i++)
            follower.covering[row->address + i] = row;
    ScanRow *last = NULL;
    int32_t shift = 0;
    for (ScanRow *row = text->rows.items; row < LIST_END(text->rows); row++) {
        if (row->address != UNPLACED && !twin_of(&follower, row, shift))
            shift = find_shift(&follower, row, shift);
        ScanRow *twin = twin_of(&follower, row, shift);
        if (!twin)
            continue;
        seat(row, twin);
        if (last)
            seat_between(last, row, follower.covering[last->address], twin);
        share_origin(last, row, twin);
        last = row;
    }
    for (ScanRow *row = text->rows.items; row < LIST_END(text->rows); row++)
        if (row->address != UNPLACED && is_belied(&follower, row))
            row->address = UNPLACED;
    free(follower.covering);
}

static Cost data_cost(const Item *item, const Items *items)
{
    const Item *before = item > items->list.items ? item - 1 : NULL;
    const Item *after = item + 1 < LIST_END(items->list) ? item + 1 : NULL;
    return COST_DATA_BESIDE_CODE *
           ((before && before->opcode && before->address + before->size == item->address) +
            (after && after->opcode && item->address + item->size == after->address));
}

/* What the picture itself says of each value of one byte. */
static void price_by_picture(Item *item, const Items *items, int index, Cost *costs)
{
    const ScanRow *row = item->rows[0];
    Cost as_data = item->size <= LONGEST_INSTRUCTION ? data_cost(item, items) : 0;
    for (int value = 0; value < OPCODE_COUNT; value++) {
        item->bytes[index] = (int16_t)value;
        costs[value] = odds_byte_cost(item->digits + 2 * index, value);
        if (index == 0 && row->take->reading.repertoire.opcodes[value].size != item->size)
            costs[value] += as_data;
        if (index > 0 && item->opcode && as_data > 0 && item_strays(item, items, item->bytes))
            costs[value] += COST_STRAY_BRANCH;
    }
}

static void price_by_text(const Item *item, const Verdict *verdict, int index, Cost *costs)
{
    const ScanRow *row = item_text_row(item);
    bool has_mnemonic = index == 0 && row->statement && row->statement->saying == SAYS_INSTRUCTION;
    Cost sources[OPCODE_COUNT];
    int16_t printed[MOST_SCANNED_BYTES];
    if (row->pictured)
        return;
    if (has_mnemonic)
        row_source_costs(row, sources);
    for (int value = 0; value < OPCODE_COUNT; value++) {
        if (has_mnemonic)
            costs[value] += cheaper(sources[value], COST_AGAINST_SOURCE);
        else if (verdict->said[index] >= 0 && verdict->said[index] != value)
            costs[value] += COST_AGAINST_SOURCE;
    }
    Item as_data = {.size = item->size};
    item_read_row(&as_data, row, printed);
    if (row_digits(row).length == 2 * item->size && printed[index] >= 0)
        costs[printed[index]] -= COST_AGAINST_TEXT;
}

/* A second print of a byte adds its odds, which a second picture of the same row may not. Returns
 * false if the two are sure of different values, so that one is a misprint. */
static bool price_by_echo(const Item *item, const Items *items, int index, Cost *costs)
{
    const ScanRow *echo = items->echoes[item->address + index];
    if (!echo || !echo->is_firm)
        return true;
    const DigitOdds *own = item->digits + 2 * index;
    const DigitOdds *other = echo->pictured->digits + 2 * (item->address + index - echo->address);
    bool is_same_print =
        echo->address == item->rows[0]->address && echo->size == item->rows[0]->size;
    for (int value = 0; value < OPCODE_COUNT && !is_same_print; value++)
        costs[value] += odds_byte_cost(other, value);
    return odds_byte_cost(own, odds_best_byte(other)) < COST_SURE ||
           odds_byte_cost(other, odds_best_byte(own)) < COST_SURE;
}

/* Returns the lead of the cheapest value over the next. */
static Cost pick(Item *item, int index, const Cost *costs)
{
    int best = costs[1] < costs[0], second = !best;
    for (int value = 2; value < OPCODE_COUNT; value++) {
        second = costs[value] < costs[best] ? best : costs[value] < costs[second] ? value : second;
        best = costs[value] < costs[best] ? value : best;
    }
    item->bytes[index] = (int16_t)best;
    item->runners_up[index] = (uint8_t)second;
    return costs[second] - costs[best];
}

void verdict_by_odds(Item *item, const Items *items, Verdict *verdict)
{
    for (int i = 0; i < item->size; i++)
        item->bytes[i] = (int16_t)odds_best_byte(item->digits + 2 * i);
    for (int i = 0; i < item->size; i++) {
        Cost costs[OPCODE_COUNT];
        price_by_picture(item, items, i, costs);
        bool agrees = price_by_echo(item, items, i, costs);
        if (pick(item, i, costs) < COST_SURE)
            price_by_text(item, verdict, i, costs);
        verdict->is_confirmed[i] = pick(item, i, costs) >= COST_SURE && agrees;
        item_renew_opcode(item);
    }
}
