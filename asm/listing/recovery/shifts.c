/* Addresses that share a slip still follow one another, so placing cannot see it. But an operand
 * that names a row says where that row is, and so does an origin. Each votes for a shift of the
 * part that holds the row: of none, or of one digit. */
#include "asm/listing/recovery/guess.h"

#include "asm/listing/scan/columns.h"
#include "asm/listing/scan/fit.h"
#include "asm/listing/scan/operand.h"
#include "asm/listing/scan/passes.h"
#include "lib/formats/image.h"

/* A jump by number may be meant for another program. */
enum { WEIGHT_NUMBER = 1, WEIGHT_NAME = 2 };
enum { FIRST_PAGE_DIGIT = 2, MISREAD_AT_MOST_ONE_IN = 4 };

/* Rows that follow on from one another, but for a few that are lost. */
typedef struct {
    ScanRow *first, *last;
} Part;

typedef struct {
    size_t part;
    int32_t shift;
    int weight;    /* of operands and origins */
    int addresses; /* that read so */
} Vote;

typedef struct {
    Take *take;
    LIST_OF(Part) parts;
    size_t *part_of;        /* by row */
    const ScanRow **row_at; /* by address, for every byte */
    NameTable labelled;     /* rows; for the other names that the take defines, the take */
    Arena names;
    LIST_OF(Vote) votes;
} Poll;

static void find_parts(Poll *poll)
{
    const Take *take = poll->take;
    for (ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        if (row->address == UNPLACED)
            continue;
        const ScanRow *last = poll->parts.count > 0 ? LIST_END(poll->parts)[-1].last : NULL;
        int32_t gap = last ? row->address - last->address - last->size : -1;
        if (gap < 0 || gap > NEAR_BYTES)
            LIST_ADD(poll->parts, (Part){row, row});
        LIST_END(poll->parts)[-1].last = row;
        poll->part_of[row - take->rows.items] = poll->parts.count - 1;
        for (int i = 0; i < row->size; i++)
            poll->row_at[row->address + i] = row;
    }
}

static void find_labels(Poll *poll)
{
    Take *take = poll->take;
    for (const ScanStatement *each = take->statements.items; each < LIST_END(take->statements);
         each++) {
        ScanRow *row = statement_labelled_row(take, each);
        if (each->label.length > 0)
            names_add(&poll->labelled,
                      arena_string(&poll->names, each->label.text, each->label.length),
                      row ? (void *)row : take);
    }
}

/* A digit that changes along the part cannot be misread as the same one throughout. */
static void vote(Poll *poll, const ScanRow *row, int32_t address, Vote ballot)
{
    ballot.part = poll->part_of[row - poll->take->rows.items];
    ballot.shift = address - row->address;
    const Part *part = &poll->parts.items[ballot.part];
    int digit = differing_digit(address, row->address);
    if (ballot.shift == 0 || digit >= FIRST_PAGE_DIGIT ||
        (digit >= 0 && (part->first->address ^ part->last->address) >> 4 * digit == 0))
        LIST_ADD(poll->votes, ballot);
}

/* For each row that the target would be, had the scan taken one digit for a like one. */
static void vote_by_jump(Poll *poll, int32_t target)
{
    for (int bits = 4 * FIRST_PAGE_DIGIT; bits < 4 * ADDRESS_DIGITS; bits += 4)
        for (int digit = 0; digit < HEX_DIGITS; digit++) {
            int32_t address = (target & ~(0xF << bits)) | digit << bits;
            const ScanRow *row = poll->row_at[address];
            if (row && row->address == address &&
                channel_hex_cost(&poll->take->reading.channel, target >> bits, 1,
                                 (Word){&"0123456789ABCDEF"[digit], 1}) <= COST_FAR)
                vote(poll, row, target, (Vote){.weight = WEIGHT_NUMBER});
        }
}

static int32_t as_zero(const void *names, Word name)
{
    (void)names;
    (void)name;
    return 0;
}

static void vote_by_operand(Poll *poll, const ScanRow *row)
{
    const ScanReading *reading = &poll->take->reading;
    Word digits = row_digits(row);
    if (row->opcode == NOT_AN_OPCODE || row->size == 1 || digits.length != 2 * row->size)
        return;
    const Opcode *opcode = &reading->repertoire.opcodes[row->opcode];
    int32_t low = channel_read_hex(&reading->channel, (Word){digits.text + 2, 2});
    int32_t high =
        row->size > 2 ? channel_read_hex(&reading->channel, (Word){digits.text + 4, 2}) : 0;
    if (low < 0 || high < 0 || opcode->mode == MODE_IMMEDIATE || opcode->mode == MODE_RELATIVE ||
        opcode->mode == MODE_BIT_RELATIVE)
        return;
    int32_t target = high << 8 | low;
    Evaluation offset = {.value = UNKNOWN};
    if (row->statement)
        offset = operand_evaluate(&(Scope){reading, .here = UNKNOWN, .value_of = as_zero},
                                  row->statement);
    const void *named =
        offset.name_count == 1 && offset.is_sum && offset.value >= 0
            ? names_find(&poll->labelled,
                         arena_string(&poll->names, offset.name.text, offset.name.length))
            : NULL;
    const ScanRow *holder = poll->row_at[target];
    if (named && named != poll->take)
        vote(poll, named, (uint16_t)(target - offset.value), (Vote){.weight = WEIGHT_NAME});
    else if (holder && row->size > 2)
        vote(poll, holder, holder->address, (Vote){.weight = WEIGHT_NAME});
    else if (!named && opcode->mode == MODE_ABSOLUTE && opcode->name[0] == 'J')
        vote_by_jump(poll, target);
}

/* Two parts that would join but for one digit are likely one, so the addresses of each speak for
 * moving the other. */
static void vote_by_seam(Poll *poll, Part one, Part other)
{
    int32_t end = one.last->address + one.last->size, gap = (other.first->address - end) & 0xFF;
    int32_t shift = other.first->address - gap - end;
    if (gap > LONGEST_INSTRUCTION || shift == 0 || other.first->origin != NO_ORIGIN)
        return;
    vote(poll, one.last, one.last->address + shift,
         (Vote){.addresses = (int)(other.last - other.first) + 1});
    vote(poll, other.first, other.first->address - shift,
         (Vote){.addresses = (int)(one.last - one.first) + 1});
}

static int by_part_and_shift(const void *first, const void *second)
{
    const Vote *one = first, *other = second;
    return one->part != other->part ? (one->part < other->part ? -1 : 1)
                                    : one->shift - other->shift;
}

/* Operands can share a slip as addresses can, so a place is sure only if neither is against it. */
static bool casts_doubt(Vote rival, Vote own)
{
    if (rival.weight != own.weight)
        return rival.weight > own.weight ||
               (rival.addresses > own.addresses && own.weight - rival.weight <= WEIGHT_NAME);
    return rival.addresses > 0 && MISREAD_AT_MOST_ONE_IN * rival.addresses >= own.addresses;
}

static bool follows_closely(Part before, Part after)
{
    enum { PAGE = 0x100 };
    return after.first->address > before.last->address &&
           after.first->address - before.last->address < PAGE;
}

/* A part that fits beside a neighbour stays there, though in doubt. */
static void settle_part(const Poll *poll, size_t index, Vote rival, Vote own)
{
    const Part *parts = poll->parts.items, part = parts[index];
    bool fits = (index > 0 && follows_closely(parts[index - 1], part)) ||
                (index + 1 < poll->parts.count && follows_closely(part, parts[index + 1]));
    int lead = rival.weight - own.weight;
    if (!casts_doubt(rival, own) || part.first->address + rival.shift < 0 ||
        part.last->address + part.last->size + rival.shift > ADDRESS_SPACE)
        return;
    bool moves = !fits && (lead > WEIGHT_NAME || (lead > 0 && rival.addresses > 0));
    for (ScanRow *row = part.first; row <= part.last; row++)
        if (row->address != UNPLACED) {
            row->address += moves ? rival.shift : 0;
            row->rival_shift = moves ? -rival.shift : rival.shift;
            row->is_firm = false;
        }
}

static void count_votes(Poll *poll)
{
    const Vote *each = poll->votes.items, *end = LIST_END(poll->votes);
    while (each < end) {
        Vote own = {0}, rival = {0};
        size_t part = each->part;
        while (each < end && each->part == part) {
            Vote sum = {part, each->shift, 0, 0};
            for (; each < end && by_part_and_shift(each, &sum) == 0; each++) {
                sum.weight += each->weight;
                sum.addresses += each->addresses;
            }
            if (sum.shift == 0)
                own = sum;
            else if (sum.weight > rival.weight ||
                     (sum.weight == rival.weight && sum.addresses > rival.addresses))
                rival = sum;
        }
        settle_part(poll, part, rival, own);
    }
}

void take_settle_shifts(Take *take)
{
    Poll poll = {take, .part_of = alloc_zeroed(take->rows.count + 1, sizeof(size_t)),
                 .row_at = alloc_zeroed(ADDRESS_SPACE, sizeof(const ScanRow *))};
    find_parts(&poll);
    find_labels(&poll);
    for (size_t i = 0; poll.parts.count > 0 && i < take->rows.count; i++) {
        const ScanRow *row = &take->rows.items[i];
        if (row->address == UNPLACED)
            continue;
        vote_by_operand(&poll, row);
        if (row->origin != NO_ORIGIN)
            vote(&poll, row, row->origin + row->skip, (Vote){.weight = WEIGHT_NAME});
        if (row_address(row).length == ADDRESS_DIGITS && row_address_read(row) >= 0)
            vote(&poll, row, row_address_read(row), (Vote){.addresses = 1});
    }
    for (size_t i = 1; i < poll.parts.count; i++)
        vote_by_seam(&poll, poll.parts.items[i - 1], poll.parts.items[i]);
    LIST_SORT(poll.votes, by_part_and_shift);
    count_votes(&poll);
    free(poll.parts.items);
    free(poll.part_of);
    free(poll.row_at);
    free(poll.votes.items);
    names_free(&poll.labelled);
    arena_free(&poll.names);
}
