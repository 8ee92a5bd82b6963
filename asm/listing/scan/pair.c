/* A statement belongs to the row on its line, unless the scan has put the source column a row or
 * more out. So the two columns are aligned as sequences: a pair gains by how well the mnemonic fits
 * the opcode, and each change in how far the column is out has a cost. */
#include "asm/listing/scan/passes.h"

#include "asm/listing/scan/operand.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_OUT = 4, WIDTH = 2 * MOST_OUT + 1, LOOK_BACK = 8 };
enum { GAIN_PAIR = 70, GAIN_SAME_LINE = 8, GAIN_NEUTRAL = 20, COST_SLIP = 45, COST_OUT = 4 };

typedef struct PairingLink PairingLink;

struct PairingLink {
    ScanStatement *statement;
    size_t row;
    int out;      /* by how many rows */
    int64_t gain; /* with the links before it */
    const PairingLink *before;
};

static Cost instruction_gain(const ScanReading *reading, const ScanStatement *statement,
                             Word digits)
{
    Cost least = COST_NEVER;
    Word pair = {digits.text, digits.length < 2 ? digits.length : 2};
    const Opcode *seen = opcode_read(reading, digits);
    for (int code = 0; code < OPCODE_COUNT; code++) {
        const Opcode *opcode = &reading->repertoire.opcodes[code];
        if (!opcode->name ||
            (opcode != seen && (!statement->named || opcode->name != statement->named->name)))
            continue;
        Cost cost = channel_hex_cost(&reading->channel, code, 2, pair) +
                    statement_name_cost(reading, statement, opcode->name) +
                    statement_shape_cost(reading, statement, opcode->mode) / 2 +
                    (digits.length == 2 * opcode->size ? 0 : COST_NEAR);
        least = cost < least ? cost : least;
    }
    return GAIN_PAIR - least;
}

static Cost data_gain(const ScanReading *reading, const ScanStatement *statement, Word digits)
{
    int16_t bytes[LONGEST_LIST];
    int count = operand_list(&(Scope){reading, .here = UNKNOWN}, statement, bytes);
    int compared = count < digits.length / 2 ? count : digits.length / 2;
    Cost gain = count >= digits.length / 2 ? GAIN_PAIR : GAIN_NEUTRAL;
    for (int i = 0; i < compared && i < LONGEST_INSTRUCTION; i++)
        gain -= bytes[i] < 0 ? GAIN_NEUTRAL
                             : channel_hex_cost(&reading->channel, bytes[i], 2,
                                                (Word){digits.text + 2 * i, 2});
    return gain;
}

/* Returns false if the row cannot be the statement's. */
static bool start_link(const Take *take, PairingLink *link, int out)
{
    const ScanStatement *statement = link->statement;
    link->row = statement->home + out;
    if (link->row >= take->rows.count)
        return false;
    /* A statement on a line of its own is as close to the row above as to that below. */
    link->out = !statement->is_beside && out < 0 ? out + 1 : out;
    Word digits = row_digits(&take->rows.items[link->row]);
    Cost gain = digits.length == 0 ? GAIN_NEUTRAL
                : statement->saying == SAYS_INSTRUCTION
                    ? instruction_gain(&take->reading, statement, digits)
                    : data_gain(&take->reading, statement, digits);
    if (statement->is_beside && out == 0)
        gain = (gain > 0 ? gain : 0) + GAIN_SAME_LINE;
    link->gain = gain - COST_OUT * abs(link->out);
    return link->gain > 0;
}

static int64_t gain_after(const PairingLink *before, const PairingLink *link)
{
    if (before && before->row >= link->row)
        return INT64_MIN;
    return (before ? before->gain : 0) - (link->out != (before ? before->out : 0)) * COST_SLIP;
}

/* `settled` is the best of those too far back to be tried one by one. */
static void extend(PairingLink *link, const PairingLink *first, const PairingLink *end,
                   const PairingLink *settled)
{
    link->before = gain_after(settled, link) > gain_after(NULL, link) ? settled : NULL;
    for (const PairingLink *each = first; each < end; each++)
        if (gain_after(each, link) > gain_after(link->before, link))
            link->before = each;
    link->gain += gain_after(link->before, link);
}

static Cost block_gain(const Take *take, ScanStatement *first, const ScanStatement *end,
                       size_t home)
{
    Cost gain = 0;
    for (const ScanStatement *each = first; each < end; each++) {
        ScanStatement moved = *each;
        PairingLink link = {.statement = &moved};
        moved.home = home;
        home += statement_has_bytes(each);
        gain += statement_has_bytes(each) && start_link(take, &link, 0) ? (Cost)link.gain : 0;
    }
    return gain;
}

/* A scan may give a block of the source column before or after the whole block of its rows. */
static void spread_blocks(Take *take)
{
    ScanStatement *first = take->statements.items, *last = LIST_END(take->statements), *end;
    for (size_t floor = 0; first < last; floor = end[-1].home + end[-1].is_beside, first = end) {
        size_t count = 0, home = first->home;
        for (end = first; end < last && end->home == home && !end->is_beside; end++)
            count += statement_has_bytes(end);
        end += end == first;
        if (count <= 2)
            continue;
        size_t above = home - floor > count ? home - count : floor;
        size_t ceiling = end < last ? end->home : take->rows.count;
        if (above < home && (ceiling == home || block_gain(take, first, end, above) >
                                                    block_gain(take, first, end, home))) {
            ceiling = home;
            home = above;
        }
        for (ScanStatement *each = first; each < end; each++) {
            each->home = home;
            home += statement_has_bytes(each) && home < ceiling;
        }
    }
}

static void align(Take *take)
{
    PairingLink *links = alloc_zeroed(take->statements.count * WIDTH + 1, sizeof *links),
                *end = links;
    const PairingLink *first = links, *settled = NULL, *best = NULL;
    for (size_t i = 0; i < take->statements.count; i++) {
        ScanStatement *statement = &take->statements.items[i];
        const PairingLink *own = end;
        for (int out = -MOST_OUT; statement_has_bytes(statement) && out <= MOST_OUT; out++) {
            end->statement = statement;
            if (!start_link(take, end, out))
                continue;
            extend(end, first, own, settled);
            best = !best || end->gain > best->gain ? end : best;
            end++;
        }
        for (; end - first > (ptrdiff_t)LOOK_BACK * WIDTH; first++)
            settled = !settled || first->gain > settled->gain ? first : settled;
    }
    for (; best; best = best->before)
        take->rows.items[best->row].statement = best->statement;
    free(links);
}

/* Prose too can start with AND or BIT, but goes on. */
static bool is_surely_code(const ScanStatement *statement)
{
    Word rest = statement->rest, operand = statement->operand;
    if (statement->saying != SAYS_INSTRUCTION)
        return statement_has_bytes(statement);
    if (!statement->named)
        return false;
    const char *after = rest.length == 0              ? ""
                        : statement->named->size == 1 ? rest.text
                        : operand.length > 0          ? skip_blanks(word_end(operand))
                                                      : "";
    return statement->is_beside || statement->has_number || !*after || ends_statement(*after) ||
           statement_shape(statement) != SHAPE_PLAIN || *operand.text == '$';
}

void take_pair(Take *take)
{
    spread_blocks(take);
    align(take);
    ScanRow *rows = take->rows.items;
    size_t count = take->rows.count, next = 0, paired = 0;
    memset(&take->rows, 0, sizeof take->rows);
    for (size_t i = 0; i < take->statements.count; i++) {
        ScanStatement *statement = &take->statements.items[i];
        while (paired < count && (!rows[paired].statement || rows[paired].statement < statement))
            paired++;
        bool has_row = paired < count && rows[paired].statement == statement;
        for (; next < paired && (has_row || next < statement->home); next++)
            LIST_ADD(take->rows, rows[next]);
        statement->home = take->rows.count;
        if (has_row)
            LIST_ADD(take->rows, rows[next++]);
        else if (is_surely_code(statement))
            LIST_ADD(take->rows, (ScanRow){take, .line = statement->line, .statement = statement});
    }
    for (; next < count; next++)
        LIST_ADD(take->rows, rows[next]);
    free(rows);
}
