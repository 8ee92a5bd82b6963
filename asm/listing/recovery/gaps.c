/* Between two rows that join up, nothing can have been lost. Elsewhere every gap must be one that
 * the source calls for, and every line like a row may have held more. */
#include "asm/listing/recovery/guess.h"

#include "lib/base/report.h"

#include <string.h>

/* A gap beyond this is taken for a new part of the program, not for rows that are lost. */
enum { LONGEST_GAP = 0x400, LEAST_ROW_WEIGHT = 20 };

typedef struct {
    Guess *guess;
    const ScanRow **wanted_by;
    const ScanStatement *statement; /* the first of the take's that is not accounted for */
} Audit;

static void want(const Audit *audit, int32_t first, int32_t end, const ScanRow *row)
{
    for (int32_t address = first; address < end && address < ADDRESS_SPACE; address++)
        if (!audit->wanted_by[address])
            audit->wanted_by[address] = row;
}

static bool is_covered(const Guess *guess, int32_t first, int32_t end)
{
    if (first < 0 || end < first || end - first > LONGEST_GAP)
        return false;
    while (first < end && guess->image.defined[first])
        first++;
    return first == end;
}

/* What follows an .END after the last row is a table of names. */
static uint32_t last_line(const Take *take, const ScanRow *last)
{
    for (const ScanStatement *each = take->statements.items; each < LIST_END(take->statements);
         each++)
        if (last && each->saying == SAYS_END && each->line > last->line)
            return each->line;
    return UINT32_MAX;
}

static void add_unread(const Audit *audit, const Take *take, uint32_t line, char *text)
{
    LIST_ADD(audit->guess->findings, (Finding){FINDING_UNREAD, .name = take->name, line, text});
}

static int32_t printed_address(const Take *take, const ScanStatement *statement)
{
    return statement->address.length == ADDRESS_DIGITS
               ? channel_read_hex(&take->reading.channel, statement->address)
               : UNKNOWN;
}

static int32_t value_of(const Audit *audit, const Take *take, const ScanStatement *statement,
                        int32_t counter)
{
    Scope scope = glossary_scope(&audit->guess->glossary, take, counter);
    return operand_evaluate(&scope, statement).value;
}

/* Where the statements leave the counter, now that names have values; or UNKNOWN. */
static int32_t follow_moves(const Audit *audit, const Take *take, const ScanStatement *first,
                            int32_t counter)
{
    for (const ScanStatement *each = first; each < audit->statement; each++) {
        if (each->saying != SAYS_ORIGIN && each->saying != SAYS_RESERVE)
            continue;
        counter = counter < 0 ? printed_address(take, each) : counter;
        int32_t value = value_of(audit, take, each, counter);
        if (each->saying == SAYS_ORIGIN)
            counter = value >= 0 ? value : printed_address(take, each);
        else if (counter < 0 || value < 0)
            counter = UNKNOWN;
        else if (value > 0 && word_is(each->operation, ".ALIGN"))
            counter += (value - counter % value) % value;
        else
            counter = (uint16_t)(counter + value);
    }
    return counter;
}

static bool is_legible(const Audit *audit, const Take *take, const ScanStatement *statement,
                       int32_t counter)
{
    if (statement->saying == SAYS_EQUATE || statement->saying == SAYS_RESERVE)
        return value_of(audit, take, statement, counter) >= 0;
    if (statement->saying != SAYS_NOTHING || statement->rest.length == 0 ||
        strchr(";*", *statement->rest.text))
        return true;
    const Entry *entry = glossary_find(&audit->guess->glossary, statement->label);
    return statement->label.length > 0 && entry && entry->witnesses.count > 1;
}

/* No gap shows that the first or the last row of a run was taken for something else. But its line
 * has the address that the row would have, and makes no sense. */
static void audit_edges(const Audit *audit, const Take *take, const ScanStatement *first,
                        int32_t counter, const ScanRow *next)
{
    for (const ScanStatement *each = first; each < audit->statement; each++) {
        int32_t printed = printed_address(take, each);
        bool is_before =
            next && printed < next->address && next->address - printed <= LONGEST_INSTRUCTION;
        if (printed >= 0 && (printed == counter || is_before) &&
            !is_legible(audit, take, each, printed))
            add_unread(
                audit, take, each->line,
                alloc_format("this may be a row for %04X, but cannot be read", (unsigned)printed));
    }
}

/* Accounts for the rows between two that were placed. Either of those may be NULL. */
static void audit_between(Audit *audit, const Take *take, const ScanRow *last, const ScanRow *next)
{
    Guess *guess = audit->guess;
    const ScanRow *first = last ? last + 1 : take->rows.items,
                  *end = next ? next : LIST_END(take->rows);
    int32_t counter = last ? last->address + last->size : UNPLACED, expected = counter;
    bool may_jump = false;
    for (const ScanRow *row = first; next && row <= next; row++) {
        may_jump = row->may_jump || (may_jump && row->origin == NO_ORIGIN);
        expected = row->origin != NO_ORIGIN ? row->origin : expected;
        expected += expected < 0 ? 0 : row->skip;
    }
    const ScanStatement *statements = audit->statement;
    while (audit->statement < LIST_END(take->statements) &&
           (!next || take->rows.items + audit->statement->home <= next))
        audit->statement++;
    if (last && next && is_covered(guess, counter, next->address)) {
        for (const ScanRow *row = first; row < end; row++)
            if (row->pictured && row->pictured->fault)
                report_at(SEVERITY_NOTE, row->pictured->name, row_place(row), 0,
                          "%s; the rows before and after join up", row->pictured->fault);
        return;
    }
    if (may_jump && !take->is_assembled &&
        follow_moves(audit, take, statements, counter) != next->address)
        add_unread(
            audit, take, next->line,
            alloc_format("no legible origin or reservation leads to %04X; rows may be lost here",
                         (unsigned)next->address));
    if (next && !may_jump && expected >= 0 && next->address != expected) {
        if (next->address > expected && next->address - expected <= LONGEST_GAP) {
            want(audit, expected, next->address, next);
            /* The rows that a picture has there are worth showing. */
            if (!take->is_pictured)
                return;
        } else {
            add_finding(guess, FINDING_UNREAD, (Range){0}, next,
                        alloc_format("the addresses go from %04X to %04X; rows may be lost here",
                                     (unsigned)expected, (unsigned)next->address));
        }
    }
    if (!take->is_assembled)
        audit_edges(audit, take, statements, counter, next);
    uint32_t limit = next ? UINT32_MAX : last_line(take, last);
    for (const ScanRow *row = first; row < end; row++)
        if (row->line < limit ? row->statement || row->weight >= LEAST_ROW_WEIGHT
                              : row->statement && row->statement->named && *row->object.digits)
            add_finding(guess, FINDING_UNREAD, (Range){0}, row,
                        alloc_string(row->pictured && row->pictured->fault
                                         ? row->pictured->fault
                                         : "this looks like a row, but cannot be placed"));
}

/* A line with no bytes, such as .END, prints the counter, and so shows rows lost just before it. */
static void audit_counters(const Audit *audit, const Take *take)
{
    const ScanStatement *each = take->statements.items, *end = LIST_END(take->statements);
    for (size_t moved = 0; each < end; each++) {
        const ScanRow *last = each->home > 0 ? &take->rows.items[each->home - 1] : NULL;
        if (!last || last->address == UNPLACED || moved == each->home ||
            each->saying == SAYS_EQUATE)
            continue;
        int32_t counter = last->address + last->size;
        int32_t printed = printed_address(take, each);
        int32_t origin = UNKNOWN;
        if (each->saying == SAYS_ORIGIN)
            origin = operand_evaluate(&(Scope){&take->reading, .here = UNKNOWN}, each).value;
        if (each->saying == SAYS_ORIGIN && origin == UNKNOWN && each->home < take->rows.count)
            origin = take->rows.items[each->home].address;
        if (each->saying == SAYS_ORIGIN || each->saying == SAYS_RESERVE)
            moved = each->home;
        if (printed > counter && printed - counter <= LONGEST_TAIL && printed != origin)
            want(audit, counter, printed, last);
    }
}

/* Where no address can show that rows are lost, before an origin or at the end, line numbers may.
 */
static void audit_numbers(const Audit *audit, const Take *take)
{
    const ScanStatement *statements = take->statements.items;
    for (size_t i = 2; i < take->statements.count; i++) {
        const ScanStatement *each = &statements[i], *before = each - 1;
        const ScanRow *next = each->home < take->rows.count ? &take->rows.items[each->home] : NULL;
        int32_t skipped = each->number - before->number - (int32_t)(each->line - before->line);
        bool is_borne_out = before[-1].number + 1 == before->number &&
                            (i + 1 == take->statements.count || each[1].number == each->number + 1);
        if (before->is_beside && !each->is_beside && is_borne_out && skipped > 0 &&
            skipped < LONGEST_TAIL && (!next || next->origin != NO_ORIGIN || next->may_jump))
            add_unread(audit, take, each->line,
                       alloc_string("the line numbers skip; rows may be lost here"));
    }
}

static void audit_take(Audit *audit, const Take *take)
{
    audit->statement = take->statements.items;
    const ScanRow *last = NULL;
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        if (row->address == UNPLACED)
            continue;
        audit_between(audit, take, last, row);
        want(audit, row->address, row->address + row->size, row);
        last = row;
    }
    audit_between(audit, take, last, NULL);
    audit_counters(audit, take);
    audit_numbers(audit, take);
}

/* A branch stays within its program, and a jump to just past the last row is hardly to another. */
const Item *gaps_lack_label(const Guess *guess, const Entry *entry)
{
    if (entry->is_defined || entry->value <= 0 || guess->image.defined[entry->value])
        return NULL;
    for (const Witness *each = entry->witnesses.items; each < LIST_END(entry->witnesses); each++) {
        const Item *use = each->use;
        if (use && use->opcode && item_operand(use, use->bytes) == entry->value &&
            (use->opcode->mode == MODE_RELATIVE ||
             (use->opcode->mode == MODE_ABSOLUTE && *use->opcode->name == 'J' &&
              guess->image.defined[entry->value - 1])))
            return use;
    }
    return NULL;
}

static void audit_labels(const Audit *audit)
{
    const Glossary *glossary = &audit->guess->glossary;
    for (size_t i = 0; i < glossary->entries.count; i++) {
        const Entry *entry = glossary->entries.items[i];
        const Item *use = gaps_lack_label(audit->guess, entry);
        if (use)
            want(audit, entry->value, entry->value + 1, use->rows[0]);
    }
}

static void add_missing(const Audit *audit)
{
    Guess *guess = audit->guess;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        Range range = {address, 0};
        for (;
             address < ADDRESS_SPACE && audit->wanted_by[address] && !guess->image.defined[address];
             address++)
            range.size++;
        if (range.size > 0)
            add_finding(guess, FINDING_MISSING, range, audit->wanted_by[range.start],
                        alloc_string("nothing legible gives these bytes"));
    }
}

void gaps_find(Guess *guess, const ScanRow **wanted_by)
{
    Audit audit = {guess, wanted_by, NULL};
    for (size_t i = 0; i < guess->takes.count; i++)
        audit_take(&audit, guess->takes.items[i]);
    audit_labels(&audit);
    add_missing(&audit);
}
