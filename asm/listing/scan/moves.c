/* Origins and reservations count only where they are plain numbers, since names have no values
 * until the rows are placed. */
#include "asm/listing/scan/passes.h"

#include "asm/listing/scan/fit.h"
#include "asm/listing/scan/operand.h"
#include "lib/formats/image.h"

#include <string.h>

enum { MOST_HEADING_LINES = 8 };

static void note_move(const Take *take, const ScanStatement *statement, ScanRow *next)
{
    int32_t value = operand_evaluate(&(Scope){&take->reading, .here = UNKNOWN}, statement).value;
    if (statement->saying == SAYS_ORIGIN) {
        next->origin = value;
        next->skip = 0;
        next->may_jump = value == UNKNOWN;
    } else if (value == UNKNOWN || statement->operation.length > (int)strlen(".RES")) {
        next->may_jump = true;
    } else {
        next->skip = (next->skip + value) % ADDRESS_SPACE;
    }
}

/* Origins, reservations, and the bytes of a long list that a listing leaves unprinted. */
static void note_moves(Take *take)
{
    int unprinted = 0;
    for (ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        row->origin = NO_ORIGIN;
        if (row->statement) {
            row->skip = unprinted > 0 ? unprinted : 0;
            unprinted = *row->object.digits ? row_listed_size(row) : 0;
        }
        unprinted -= row_digits(row).length / 2;
    }
    for (const ScanStatement *each = take->statements.items; each < LIST_END(take->statements);
         each++)
        if ((each->saying == SAYS_ORIGIN || each->saying == SAYS_RESERVE) &&
            each->home < take->rows.count)
            note_move(take, each, &take->rows.items[each->home]);
}

static bool seems_data(const ScanRow *row)
{
    Word digits = row_digits(row);
    if (row->statement)
        return !row->statement->named;
    if (digits.length > LONGEST_CODE_DIGITS)
        return is_clean_hex_word(digits);
    return row->follows_data && !(*row->object.address && row_is_whole_instruction(row));
}

/* Data may go on over several lines. Some printers give an address only beside a label. */
static void note_continuations(Take *take)
{
    size_t with = 0, without = 0;
    bool is_after_string = false;
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++)
        if (row->statement && row->statement->named && *row->object.digits)
            *(*row->object.address ? &with : &without) += 1;
    for (size_t i = 0; i < take->rows.count; i++) {
        ScanRow *row = &take->rows.items[i];
        /* Those print only the start of a string, so what follows it has no known place. */
        is_after_string = row->statement
                              ? !row->statement->named && word_has(row->statement->rest, '\'')
                              : is_after_string;
        if (without > with && is_after_string && !row->statement && !*row->object.address)
            *row = (ScanRow){take, .line = row->line};
        bool is_adjacent = i > 0 && row->line <= row[-1].line + MOST_HEADING_LINES;
        row->follows_data = is_adjacent && seems_data(row - 1);
        row->needs_no_address =
            is_adjacent &&
            (row->statement ? without > with
                            : row->follows_data && is_clean_hex_word(row_digits(row)));
        row->is_next_in_number = i > 0 && row[-1].number > 0 && row->number == row[-1].number + 1;
    }
}

void take_note_moves(Take *take)
{
    note_continuations(take);
    note_moves(take);
}
