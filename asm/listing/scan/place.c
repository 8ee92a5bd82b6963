/* Each row starts where the one before ends, so no address or size is decided alone: a beam search
 * finds the cheapest path of the counter through the whole take. A row may follow on, start a new
 * run or be passed over. */
#include "asm/listing/scan/passes.h"

#include "asm/listing/scan/fit.h"
#include "asm/listing/scan/operand.h"
#include "lib/formats/image.h"

#include <string.h>

enum { BEAM = 16, MOST_SIZES = 5, LOOK_AHEAD = 3, LOST_PAGE_BYTES = 0x200 };

enum {
    COST_NO_SOURCE = 5,
    COST_BARE_DATA = 30,  /* of data with no directive */
    COST_NO_ADDRESS = 45, /* where one is to be expected */
    COST_NO_OBJECT = 12,
    COST_PASSING = 30, /* beyond the row's weight */
    COST_SHORT_GAP = 75,
    COST_GAP = 120,
    COST_OVERLAP = 240,
    COST_MOVED = 25, /* where the source moves the counter, of going elsewhere than it says */
};

typedef struct {
    int size, opcode;
    Cost cost;
} Size;

typedef struct {
    Size items[MOST_SIZES];
    int count;
} Sizes;

enum { STEP_PASSES, STEP_AS_READ, STEP_ELSEWHERE };

/* A path so far, and what it did with its last row. */
typedef struct {
    int32_t counter, address;
    Cost cost;
    int16_t opcode;
    uint8_t size, before, kind;
} PlacingStep;

typedef struct {
    PlacingStep items[BEAM];
    int count;
} Beam;

static void add_size(Sizes *sizes, Size size)
{
    int at = 0;
    while (at < sizes->count && sizes->items[at].size != size.size)
        at++;
    if (at == sizes->count && at < MOST_SIZES)
        sizes->items[sizes->count++] = size;
    else if (at < sizes->count && size.cost < sizes->items[at].cost)
        sizes->items[at] = size;
}

static void add_instructions(const ScanRow *row, Sizes *sizes)
{
    Cost costs[OPCODE_COUNT],
        best[LONGEST_INSTRUCTION + 1] = {0, COST_NEVER, COST_NEVER, COST_NEVER};
    Cost most = *row->object.digits ? COST_NEVER : COST_NEAR;
    row_source_costs(row, costs);
    /* The opcode as it reads goes first, since few others can then be worth trying. */
    const Opcode *seen = opcode_read(&row->take->reading, row_digits(row));
    int first = seen ? (int)(seen - row->take->reading.repertoire.opcodes) : 0;
    for (int i = 0; i < OPCODE_COUNT; i++) {
        int code = (first + i) % OPCODE_COUNT;
        int size = row->take->reading.repertoire.opcodes[code].size;
        if (costs[code] >= best[size] || (costs[code] > most && !*row->object.address))
            continue;
        Cost cost = row_opcode_cost(row, code, costs[code]);
        best[size] = cheaper(best[size], cost);
        add_size(sizes, (Size){size, code, cost + (row->statement ? 0 : COST_NO_SOURCE)});
    }
}

static Sizes sizes_of(const ScanRow *row)
{
    Sizes sizes = {.count = 0};
    int16_t any[MOST_SCANNED_BYTES];
    memset(any, UNKNOWN, sizeof any);
    int digits = row_digits(row).length, listed = row_listed_size(row);
    Saying saying = row->statement ? row->statement->saying : SAYS_NOTHING;
    Cost cost = saying == SAYS_INSTRUCTION
                    ? channel_misprint_cost(&row->take->reading.channel) + COST_DATA_FOR_CODE
                : saying == SAYS_NOTHING && !row->follows_data ? COST_BARE_DATA
                                                               : 0;
    for (int size = digits / 2; size <= (digits + 1) / 2; size++)
        if (size > 0)
            add_size(&sizes, (Size){size, NOT_AN_OPCODE, cost + row_bytes_cost(row, any, size)});
    if (listed > 0 && listed <= MOST_SCANNED_BYTES && (digits < 2 || listed < digits / 2))
        add_size(&sizes, (Size){listed, NOT_AN_OPCODE, row_bytes_cost(row, any, listed)});
    if (digits <= LONGEST_CODE_DIGITS && (digits > 0 || saying == SAYS_INSTRUCTION))
        add_instructions(row, &sizes);
    Cost lowest = COST_NEVER;
    for (int i = 0; i < sizes.count; i++)
        lowest = cheaper(lowest, sizes.items[i].cost);
    /* How legible the row is has gone into its weight already. */
    for (int i = 0; i < sizes.count; i++)
        sizes.items[i].cost -= lowest;
    return sizes;
}

static Cost address_cost(const ScanRow *row, int32_t address)
{
    if (!*row->object.address)
        return !*row->object.digits ? COST_NO_OBJECT : row->needs_no_address ? 0 : COST_NO_ADDRESS;
    Cost cost = cheaper(COST_ILLEGIBLE_ADDRESS, row_address_cost(row, address));
    cost -= cheaper(cost, row->blur / 2);
    return row->take->reading.channel.is_worn ? cost : 2 * cost;
}

static Cost move_cost(const ScanRow *row, int32_t counter, int32_t address)
{
    int32_t expected = row->origin != NO_ORIGIN ? row->origin : counter;
    if (expected < 0 || address == expected + row->skip)
        return 0;
    if (row->origin != NO_ORIGIN || row->may_jump || address == counter)
        return COST_MOVED;
    if (row->is_next_in_number || (address < counter && counter - address <= NEAR_BYTES))
        return COST_OVERLAP;
    if (address > counter && address - counter <= NEAR_BYTES)
        return COST_SHORT_GAP;
    bool is_near = address > counter && address - counter <= LOST_PAGE_BYTES;
    return is_near || !row->take->reading.channel.is_worn ? COST_GAP : COST_OVERLAP;
}

/* Each kind of step has places of its own. Otherwise those that pass the row over, or that go on
 * from a wrong start, would crowd out one that has just paid for a gap. */
static void offer(Beam *beam, PlacingStep step)
{
    static const int places[] = {
        [STEP_PASSES] = 4, [STEP_AS_READ] = 3, [STEP_ELSEWHERE] = BEAM - 7};
    int worst = -1, kin = 0;
    for (int i = 0; i < beam->count; i++) {
        const PlacingStep *other = &beam->items[i];
        if (other->kind != step.kind)
            continue;
        if (other->counter == step.counter) {
            beam->items[i] = step.cost < other->cost ? step : *other;
            return;
        }
        worst = worst < 0 || other->cost > beam->items[worst].cost ? i : worst;
        kin++;
    }
    if (kin < places[step.kind])
        beam->items[beam->count++] = step;
    else if (step.cost < beam->items[worst].cost)
        beam->items[worst] = step;
}

static void offer_address(const ScanRow *row, const Sizes *sizes, const Beam *from, int before,
                          int32_t address, Beam *to)
{
    const PlacingStep *step = &from->items[before];
    if (address < 0)
        return;
    Cost cost = step->cost + move_cost(row, step->counter, address) + address_cost(row, address);
    uint8_t kind = address == row_address_read(row) ? STEP_AS_READ : STEP_ELSEWHERE;
    for (const Size *size = sizes->items; size < sizes->items + sizes->count; size++)
        if (address + size->size <= ADDRESS_SPACE)
            offer(to,
                  (PlacingStep){address + size->size, address, cost + size->cost,
                                (int16_t)size->opcode, (uint8_t)size->size, (uint8_t)before, kind});
}

/* Where a new run could start: as this row reads, or as the next few imply. */
static int find_starts(const Take *take, const Sizes *sizes, size_t index, int32_t *starts)
{
    int count = 0, offset = 0;
    const ScanRow *row = &take->rows.items[index];
    for (size_t i = index; i < take->rows.count && i <= index + LOOK_AHEAD && sizes[i].count; i++) {
        int32_t start = row_address_read(&take->rows.items[i]) - offset;
        if (start >= 0 && (count == 0 || start != starts[count - 1]) &&
            (*row->object.address || *row->object.digits))
            starts[count++] = start;
        const Size *best = sizes[i].items;
        for (const Size *size = best; size < sizes[i].items + sizes[i].count; size++)
            best = size->cost < best->cost ? size : best;
        offset += best->size;
    }
    if (row->origin != NO_ORIGIN)
        starts[count++] = row->origin + row->skip;
    return count;
}

static void advance(const Take *take, const Sizes *sizes, size_t index, const Beam *from, Beam *to)
{
    const ScanRow *row = &take->rows.items[index];
    int32_t starts[LOOK_AHEAD + 2];
    int start_count = find_starts(take, sizes, index, starts);
    Cost passing = *row->object.address || *row->object.digits ? row->weight + COST_PASSING : 0;
    *to = (Beam){.count = 0};
    for (int i = 0; i < from->count; i++) {
        const PlacingStep *step = &from->items[i];
        offer(to,
              (PlacingStep){step->counter, UNPLACED, step->cost + passing, .before = (uint8_t)i});
        offer_address(row, &sizes[index], from, i, step->counter, to);
        if (row->skip > 0 && step->counter >= 0)
            offer_address(row, &sizes[index], from, i, step->counter + row->skip, to);
        for (int start = 0; start < start_count; start++)
            offer_address(row, &sizes[index], from, i, starts[start], to);
    }
    Cost lowest = COST_NEVER;
    for (int i = 0; i < to->count; i++)
        lowest = cheaper(lowest, to->items[i].cost);
    for (int i = 0; i < to->count; i++)
        to->items[i].cost -= lowest;
}

void take_place(Take *take)
{
    size_t count = take->rows.count;
    Sizes *sizes = alloc_zeroed(count + 1, sizeof *sizes);
    Beam *beams = alloc_zeroed(count + 1, sizeof *beams);
    for (size_t i = 0; i < count; i++) {
        ScanRow *row = &take->rows.items[i];
        sizes[i] = sizes_of(row);
        row->blur = channel_least_cost(&take->reading.channel, ADDRESS_DIGITS, row_address(row));
    }
    offer(&beams[0], (PlacingStep){UNPLACED, .address = UNPLACED});
    for (size_t i = 0; i < count; i++)
        advance(take, sizes, i, &beams[i], &beams[i + 1]);
    int at = 0;
    while (beams[count].items[at].cost > 0)
        at++;
    for (size_t i = count; i > 0; i--) {
        const PlacingStep *step = &beams[i].items[at];
        ScanRow *row = &take->rows.items[i - 1];
        row->address = step->address;
        row->size = step->size;
        row->opcode = step->opcode;
        at = step->before;
    }
    free(sizes);
    free(beams);
}
