/* One slip should give one message. So after a line of the wrong size, and where the printed
 * addresses agree among themselves, the counter follows the listing; and lines that are wrong by
 * the same amount through the same name are reported together. */
#include "asm/listing/printed/check.h"

#include "asm/listing/printed/read.h"
#include "asm/listing/printed/rows.h"
#include "asm/source/limits.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_DERIVATION = 32 };

typedef struct {
    Pairing first;
    const Symbol *origin; /* the name that they have in common */
    uint16_t difference;
    size_t other_count;
    uint32_t other_lines[LINES_NAMED];
} Cause;

/* One whose printed address is neither the counter nor its value. */
typedef struct {
    size_t record;
    uint16_t counter;
} OddEquate;

typedef struct {
    Assembly *assembly;
    const Source *source;
    size_t previous; /* the record of the last line of the listing itself */
    bool has_previous;
    uint16_t counter_before; /* that line */
    int32_t first_address;   /* of the code */
    size_t line_count;
    bool is_explained; /* a line since the last code has failed, and may have moved the counter */
    bool is_joined;    /* no origin or reservation has come since the last code */
    LIST_OF(Cause) causes;
    LIST_OF(OddEquate) equates;
} ListingCheck;

static void *start_check(Assembly *assembly, const Source *source)
{
    ListingCheck *check = alloc_zeroed(1, sizeof *check);
    *check =
        (ListingCheck){.assembly = assembly, .source = source, .first_address = NO_PRINTED_ADDRESS};
    for (size_t i = 0; i < source->content.size; i++)
        check->line_count += source->content.bytes[i] == '\n';
    return check;
}

static bool is_of_listing(Location location)
{
    return !location.frame->from.frame;
}

static const PrintedLine *printed_for(Location location)
{
    return &location.frame->source->printed[location.line - 1];
}

static Pairing pair(const Assembly *assembly, size_t first, size_t end)
{
    const Line *line = &assembly->context.lines.items[first];
    Pairing pairing = {.line = line, .printed = printed_for(line->location)};
    for (size_t i = first; i < end; i++) {
        pairing.size += assembly->context.lines.items[i].size;
        pairing.has_failed |= assembly->context.lines.items[i].has_failed;
    }
    pairing.bytes = pairing.size > 0 ? assembly->sections.bytes.bytes + line->first_byte : NULL;
    return pairing;
}

bool pairing_next(const Assembly *assembly, size_t *position, Pairing *pairing)
{
    size_t first = *position;
    if (first >= assembly->context.lines.count)
        return false;
    do
        ++*position;
    while (*position < assembly->context.lines.count &&
           !is_of_listing(assembly->context.lines.items[*position].location));
    *pairing = pair(assembly, first, *position);
    return true;
}

bool pairing_is_abridged(const Pairing *pairing)
{
    const PrintedLine *printed = pairing->printed;
    uint32_t fewest = pairing->line->kind == LINE_CALL ? 0 : printed->is_packed ? MTU_ROW_BYTES : 2;
    return pairing->line->kind != LINE_INSTRUCTION && printed->count < pairing->size &&
           printed->count >= fewest;
}

static int32_t next_address(const ListingCheck *check, const PrintedLine *printed)
{
    return printed->next_code ? check->source->printed[printed->next_code - 1].address
                              : NO_PRINTED_ADDRESS;
}

static void move_counter(Assembly *assembly, uint16_t address)
{
    Sections *code = &assembly->sections;
    if (address < code->counter && !code->area)
        memset(code->written + address, 0, code->counter - address);
    sections_move(&assembly->sections, address);
    code->has_origin = true;
}

/* Assemblers differ in what they print beside a line that has no bytes: the counter before it or
 * after it, or the value that it gives. MTU's prints 0000 beside .END. */
static bool is_fair_address(const ListingCheck *check, const Pairing *pairing)
{
    const Line *line = pairing->line;
    int32_t address = pairing->printed->address;
    const Symbol *symbol = line->kind == LINE_END ? line->first_symbol : line->label_symbol;
    bool is_value = symbol && line->kind != LINE_RESERVATION &&
                    (symbol->value.term || symbol->value.number == address);
    bool is_after =
        line->kind != LINE_RESERVATION && address == (uint16_t)check->assembly->sections.counter;
    return address == check->counter_before || address == line->shown.number || is_value ||
           is_after ||
           (line->kind == LINE_END && (address == 0 || address == check->first_address));
}

static int32_t next_printed_address(const ListingCheck *check, const PrintedLine *printed)
{
    enum { REACH = 8 };
    const PrintedLine *end = check->source->printed + check->line_count;
    for (const PrintedLine *next = printed + 1; next < end && next <= printed + REACH; next++)
        if (next->address != NO_PRINTED_ADDRESS)
            return next->address;
    return NO_PRINTED_ADDRESS;
}

/* A misread size moves every variable after it, so there too the counter follows the listing. */
static void check_bare_address(ListingCheck *check, const Pairing *pairing)
{
    Assembly *assembly = check->assembly;
    const PrintedLine *printed = pairing->printed;
    if (printed->address == NO_PRINTED_ADDRESS || pairing->has_failed ||
        is_fair_address(check, pairing))
        return;
    if (pairing->line->kind == LINE_EQUATE) {
        LIST_ADD(check->equates, (OddEquate){pairing->line->location.order, check->counter_before});
        return;
    }
    uint16_t shift = (uint16_t)(printed->address - check->counter_before);
    uint16_t after = (uint16_t)assembly->sections.counter;
    int32_t next = next_printed_address(check, printed);
    bool is_shift = pairing->line->kind != LINE_ORIGIN && next == (uint16_t)(after + shift);
    if (!check->is_explained)
        disagreement_of_address(assembly, pairing->line, check->counter_before, is_shift);
    if (!is_shift)
        return;
    move_counter(assembly, (uint16_t)next);
    if (pairing->line->label_symbol)
        pairing->line->label_symbol->value.number = (uint16_t)printed->address;
}

static void settle_previous_line(ListingCheck *check)
{
    Assembly *assembly = check->assembly;
    Pairing last = pair(assembly, check->previous, assembly->context.lines.count);
    const PrintedLine *printed = last.printed;
    bool has_moved = last.line->kind == LINE_ORIGIN || last.line->kind == LINE_RESERVATION;
    bool is_code = printed->bytes_text.length > 0 &&
                   (printed->address_text.length > 0 || last.line->kind != LINE_EQUATE);
    if (!is_code)
        check_bare_address(check, &last);
    check->is_joined = is_code || (check->is_joined && !has_moved);
    check->is_explained = last.has_failed || (check->is_explained && !is_code) ||
                          (last.size > 0 && printed->count == 0 && last.line->kind != LINE_CALL);
    if (!is_code || last.size == printed->count || has_moved ||
        next_address(check, printed) == (int32_t)assembly->sections.counter)
        return;
    if (last.has_failed || !pairing_is_abridged(&last)) {
        move_counter(assembly, last.line->shown.number + printed->count);
        check->is_explained |= printed->smudge.length > 0;
    }
}

static void check_address(ListingCheck *check, const PrintedLine *printed)
{
    Assembly *assembly = check->assembly;
    uint16_t counter = (uint16_t)assembly->sections.counter;
    if (printed->bytes_text.length == 0 || printed->address == NO_PRINTED_ADDRESS ||
        printed->address == counter)
        return;
    int32_t next = next_address(check, printed);
    bool is_confirmed = next == printed->address + (int32_t)printed->count;
    bool is_refuted = next == counter + (int32_t)printed->count;
    bool is_shift = is_confirmed || (!is_refuted && (!check->is_joined || check->is_explained));
    if (!is_shift || !check->is_explained)
        disagreement_of_address(assembly, &assembly->context.line, counter, is_shift);
    if (is_shift)
        move_counter(assembly, (uint16_t)printed->address);
}

static void follow_line(void *state)
{
    ListingCheck *check = state;
    Assembly *assembly = check->assembly;
    if (!is_of_listing(assembly->context.line.location) ||
        !printed_for(assembly->context.line.location)->is_kept)
        return;
    if (check->has_previous)
        settle_previous_line(check);
    check->previous = assembly->context.lines.count;
    check->has_previous = true;
    const PrintedLine *printed = printed_for(assembly->context.line.location);
    const Sections *sections = &assembly->sections;
    if (printed->starts_run || (!sections->has_origin && !sections->area &&
                                printed->address != (int32_t)sections->counter &&
                                printed_may_be_first_origin(check->source, printed))) {
        sections_move(&assembly->sections, printed->address);
        assembly->sections.has_origin = true;
    }
    if (printed->count > 0 && check->first_address == NO_PRINTED_ADDRESS)
        check->first_address = printed->address;
    check_address(check, printed);
    check->counter_before = (uint16_t)sections->counter;
}

static bool bytes_agree(const Pairing *pairing)
{
    const PrintedLine *printed = pairing->printed;
    /* Later versions of Micro-ADE print an equate's value among the bytes. */
    if (pairing->line->kind == LINE_EQUATE && printed->count == 2 &&
        printed->address_text.length == 0)
        return true;
    if (printed->count != pairing->size && !pairing_is_abridged(pairing))
        return false;
    for (uint32_t i = 0; i < printed->count; i++)
        if (printed->bytes[i] != pairing->bytes[i] && printed->bytes[i] != BYTE_FOR_LINKER)
            return false;
    return true;
}

static const Symbol *root_of(const Symbol *symbol)
{
    for (int i = 0; i < LONGEST_DERIVATION && symbol->basis; i++)
        symbol = symbol->basis;
    return symbol;
}

/* One use may take a name's low byte, and another its high byte. */
static bool is_same_difference(uint16_t one, uint16_t other)
{
    bool low_bytes_match = (one & 0xFF) == (other & 0xFF) && (one & 0xFF) != 0;
    return one == other || low_bytes_match || (one & 0xFF) == other >> 8 ||
           (other & 0xFF) == one >> 8;
}

static void add_disagreement(ListingCheck *check, const Pairing *pairing)
{
    Cause cause = {.first = *pairing};
    const Symbol *symbol = pairing->line->first_symbol;
    if (symbol && disagreement_is_in_operand(check->assembly, pairing, &cause.difference)) {
        cause.origin = root_of(symbol);
    }
    for (size_t i = 0; cause.origin && i < check->causes.count && i < MOST_MESSAGES; i++) {
        Cause *known = &check->causes.items[i];
        if (known->origin != cause.origin ||
            !is_same_difference(known->difference, cause.difference))
            continue;
        if (known->other_count < LINES_NAMED)
            known->other_lines[known->other_count] = pairing->line->location.line;
        known->other_count++;
        return;
    }
    LIST_ADD(check->causes, cause);
}

static void report_cause(Assembly *assembly, const Cause *cause)
{
    disagreement_of_bytes(assembly, &cause->first);
    if (cause->other_count > 0)
        disagreement_note_others(assembly, cause->other_lines, cause->other_count);
    const Symbol *symbol = cause->origin;
    if (symbol && symbol->kind == SYMBOL_EQUATE && symbol->location.frame &&
        (cause->other_count > 0 || symbol->use_count == 1))
        note_at(&assembly->context.messages, symbol->location,
                "the slip may be here, where %.*s becomes $%04X", WORD_TEXT(symbol->word),
                symbol->value.number);
}

/* Where its value is what is misread, the bytes that use it have said so. */
static void report_equate(const ListingCheck *check, OddEquate equate)
{
    const Line *line = &check->assembly->context.lines.items[equate.record];
    const Symbol *symbol = line->label_symbol;
    for (size_t i = 0; symbol && i < check->causes.count && i < MOST_MESSAGES; i++)
        if (check->causes.items[i].origin == root_of(symbol))
            return;
    int32_t printed = printed_for(line->location)->address;
    bool is_nearer_value =
        symbol && abs(printed - symbol->value.number) < abs(printed - equate.counter);
    disagreement_of_address(check->assembly, line,
                            is_nearer_value ? symbol->value.number : equate.counter, false);
}

static void compare_bytes(ListingCheck *check)
{
    Assembly *assembly = check->assembly;
    if (check->has_previous) {
        Pairing last = pair(assembly, check->previous, assembly->context.lines.count);
        if (last.printed->bytes_text.length == 0)
            check_bare_address(check, &last);
    }
    Pairing pairing;
    for (size_t at = 0; pairing_next(assembly, &at, &pairing);) {
        if (pairing.has_failed)
            continue;
        if (!bytes_agree(&pairing))
            add_disagreement(check, &pairing);
        else if (pairing.printed->smudge.length > 0)
            disagreement_of_smudge(assembly, &pairing);
    }
    for (size_t i = 0; i < check->causes.count; i++)
        report_cause(assembly, &check->causes.items[i]);
    for (size_t i = 0; i < check->equates.count && i < MOST_MESSAGES; i++)
        report_equate(check, check->equates.items[i]);
}

static void finish_check(void *state)
{
    ListingCheck *check = state;
    if (!check->assembly->context.is_stopped)
        compare_bytes(check);
    free(check->causes.items);
    free(check->equates.items);
    free(check);
}

const LineChecker listing_checker = {start_check, follow_line, finish_check};
