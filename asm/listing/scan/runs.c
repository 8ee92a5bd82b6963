/* The search places whatever it can, prose and tables of names too. A run is rows that follow on
 * from one another, and is believed as far as its printed addresses bear it out. */
#include "asm/listing/scan/passes.h"

#include "asm/listing/scan/columns.h"
#include "asm/listing/scan/fit.h"

#include <string.h>

enum { MOST_ASTRAY = 3 };

static bool is_close(const ScanRow *row)
{
    return *row->object.address ? row_address_cost(row, row->address) <= COST_NEAR
                                : row->needs_no_address;
}

/* A scan may read a line twice, and so fill the place of one that it lost. */
static bool repeats_address(const ScanRow *row, const ScanRow *before)
{
    Word address = row_address(row), other = row_address(before);
    return address.length > 2 && other.length > 2 && !row_is_anchor(row) &&
           strcmp(word_end(address) - 2, word_end(other) - 2) == 0 &&
           channel_cost(&row->take->reading.channel, row_digits(before), row_digits(row)) <=
               COST_UNLIKE;
}

/* A mnemonic speaks for a row whose address is far out. Nothing does for bare digits. */
static bool is_stray(const ScanRow *row, int astray)
{
    bool is_named = row->statement && row->statement->named;
    if (!*row->object.address)
        return astray > MOST_ASTRAY || (!row->needs_no_address && !row->statement);
    Cost cost = row_address_cost(row, row->address);
    return !is_named &&
           ((astray > MOST_ASTRAY && !address_follows(row_address_read(row), row->address)) ||
            cost > COST_ILLEGIBLE_ADDRESS ||
            (!row->statement && cost > COST_FAR && row->size > LONGEST_INSTRUCTION));
}

/* Beyond its last anchor, a run is believed only while it stays close to the printed addresses. */
static void judge_fringe(ScanRow *anchor, ptrdiff_t count, int step)
{
    int astray = 0;
    bool has_passed = false;
    for (ScanRow *row = anchor; count-- > 0;) {
        row += step;
        has_passed |= row->address == UNPLACED && (*row->object.digits || *row->object.address);
        if (row->address == UNPLACED)
            continue;
        astray +=
            !is_close(row) || (!*row->object.address && (step < 0 || astray > 0 || has_passed));
        row->is_firm = anchor->is_firm && astray == 0;
        row->address = is_stray(row, astray) ? UNPLACED : row->address;
    }
}

static bool is_legible(const ScanRow *row, bool is_near)
{
    return is_clean_hex_word(row_address(row)) && is_clean_hex_word(row_digits(row)) &&
           (row->statement ? row->statement->named || row->statement->saying != SAYS_INSTRUCTION
                           : !row->take->reading.channel.is_worn ||
                                 (is_near && row_is_whole_instruction(row)));
}

/* Several in a row that are far from their printed addresses may be out of step, and in step again
 * by chance. No opcode checks the length of a row of data, so two of those need only miss. */
static void doubt_stretches(ScanRow *first, const ScanRow *end)
{
    int astray = 0;
    for (ScanRow *row = first, *start = first; row < end; row++) {
        if (row->address == UNPLACED || !*row->object.address)
            continue;
        bool is_data = row->opcode == NOT_AN_OPCODE;
        bool is_far =
            is_data ? !row_is_anchor(row) : row_address_cost(row, row->address) > COST_FAR;
        astray = is_far ? astray + 1 + is_data : 0;
        for (; start <= row && (astray == 0 || astray > MOST_ASTRAY); start++)
            start->is_firm &= astray == 0;
    }
}

/* Rows between two anchors are firm. A run with
 * only one is kept if that is legible. */
static void judge_run(ScanRow *first, ScanRow *end, bool is_near)
{
    ScanRow *first_anchor = NULL, *last_anchor = NULL;
    int witnesses = first->origin != NO_ORIGIN && first->origin + first->skip == first->address;
    for (ScanRow *row = first; row < end; row++)
        if (row->address != UNPLACED && row_is_anchor(row)) {
            witnesses += row_address_read(row) == row->address;
            first_anchor = first_anchor ? first_anchor : row;
            last_anchor = row;
        }
    bool is_kept = witnesses > 1 || (first_anchor && is_legible(first_anchor, is_near));
    for (ScanRow *row = first; row < end; row++) {
        row->address = is_kept ? row->address : UNPLACED;
        row->is_firm = witnesses > 1 && row->address != UNPLACED &&
                       !(row > first && repeats_address(row, row - 1)) &&
                       !(row + 1 < end && repeats_address(row, row + 1));
    }
    if (is_kept && first_anchor) {
        judge_fringe(first_anchor, first_anchor - first, -1);
        judge_fringe(last_anchor, end - last_anchor - 1, 1);
        doubt_stretches(first_anchor, last_anchor);
    }
}

void take_judge_runs(Take *take)
{
    ScanRow *first = NULL, *end = LIST_END(take->rows);
    int32_t counter = UNPLACED;
    bool is_near = false; /* the run starts just after the one before */
    for (ScanRow *row = take->rows.items; row < end; row++) {
        if (row->address == UNPLACED)
            continue;
        int32_t gap = row->address - counter;
        counter = row->address + row->size;
        row->is_adjoining = first && (gap == 0 || gap == row->skip);
        if (row->is_adjoining) {
            first->is_adjoining = true;
            continue;
        }
        if (first)
            judge_run(first, row, is_near);
        is_near = first && gap > 0 && gap <= NEAR_BYTES;
        first = row;
    }
    if (first)
        judge_run(first, end, is_near);
}
