/* Nothing can be lost between rows whose addresses join up, so only the lines near a break in them
 * are read again. */
#include "asm/listing/audit.h"

#include "asm/listing/printed/check.h"
#include "asm/listing/recovery/guess.h"
#include "asm/listing/scan/contents.h"
#include "asm/listing/scan/passes.h"
#include "lib/base/input.h"

#include <string.h>

enum { ROWS_ROUND_BREAK = 6, MOST_REPORTED = 20, MANUAL_LINES = 200 };

static bool rows_join(const PrintedLine *first, const PrintedLine *second)
{
    return first->address >= 0 && second->address == first->address + (int32_t)first->count;
}

/* How many words of the line are like addresses, with bytes after them. */
static int count_heads(const char *line)
{
    int count = 0;
    for (Word word = word_at(line), next; word.length > 0; word = next) {
        next = word_after(word);
        count += word_core(word).length == ADDRESS_DIGITS && is_clean_hex_word(word_core(word)) &&
                 next.length % 2 == 0 && is_clean_hex_word(next);
    }
    return count;
}

/* The two ends of the listing count as breaks, and so does a row that may have another beside it.
 */
static bool is_break(const PrintedLine *before, const PrintedLine *row)
{
    return !before || !row || !rows_join(before, row) ||
           (row->bytes_text.length > 0 && count_heads(word_end(row->bytes_text)) > 0);
}

/* The rest are left empty. */
static Buffer lines_near_breaks(const Printed *printed)
{
    LIST_OF(const PrintedLine *) rows = {0};
    const PrintedLine *line = printed->lines.items, *end = LIST_END(printed->lines);
    for (; line < end; line++)
        if (line->count > 0)
            LIST_ADD(rows, line);
    Buffer text = {0};
    buffer_append(&text, "", 0);
    line = printed->lines.items;
    for (size_t i = 0; i <= rows.count; i++) {
        if (!is_break(i > 0 ? rows.items[i - 1] : NULL, i < rows.count ? rows.items[i] : NULL))
            continue;
        for (; i > ROWS_ROUND_BREAK && line < rows.items[i - ROWS_ROUND_BREAK]; line++)
            buffer_append_byte(&text, '\n');
        for (; line < (i + ROWS_ROUND_BREAK < rows.count ? rows.items[i + ROWS_ROUND_BREAK] : end);
             line++)
            buffer_append(&text, line->text, next_line(line->text) - line->text);
    }
    free(rows.items);
    return text;
}

static void cover(bool *is_covered, int32_t address, uint32_t size)
{
    for (uint32_t i = 0; address >= 0 && i < size && address + i < ADDRESS_SPACE; i++)
        is_covered[address + i] = true;
}

/* By address: a row that was read has it. A line whose bytes are not printed may be misplaced. */
static bool *find_covered(const Assembly *assembly)
{
    bool *is_covered = alloc_zeroed(ADDRESS_SPACE, sizeof *is_covered);
    Pairing each;
    for (size_t at = 0; pairing_next(assembly, &at, &each);) {
        const PrintedLine *printed = each.printed;
        cover(is_covered, printed->address >= 0 ? printed->address : each.line->shown.number,
              pairing_is_abridged(&each) ? each.size : printed->count);
    }
    return is_covered;
}

/* By line: it gave bytes, or has an address and a statement that the assembler took. An error that
 * is to be forgiven may be about the rest of its bytes. */
static bool *find_read(const Printed *printed, const Assembly *assembly)
{
    bool *is_read = alloc_zeroed(printed->lines.count + 1, sizeof *is_read);
    for (size_t i = 0; i < printed->lines.count; i++)
        is_read[i] = printed->has_bytes.items[i];
    Pairing pairing;
    for (size_t at = 0; pairing_next(assembly, &at, &pairing);) {
        bool *own = &is_read[pairing.line->location.line - 1];
        *own = pairing.has_failed ? *own && assembly->context.settings->trust != TRUST_BYTES
                                  : *own || pairing.printed->address >= 0;
    }
    return is_read;
}

/* Prose and tables of names pass for rows too, but not for ones that fit in. */
static bool is_lost(const ScanRow *row, const bool *is_covered)
{
    const ScanStatement *statement = row->statement;
    const Opcode *opcode = opcode_read(&row->take->reading, row_digits(row));
    bool is_instruction = statement && statement->named && statement->line == row->line && opcode &&
                          opcode->name == statement->named->name;
    if (row->address == UNPLACED)
        return (row->is_hidden && !*row->object.address) ||
               (is_instruction && *row->object.address &&
                channel_read_hex(&row->take->reading.channel, row_address(row)) < 0);
    bool fits = row->is_firm || is_instruction ||
                (statement && statement->line == row->line && row->is_adjoining);
    return fits && (*row->object.digits || *row->object.address || row->is_hidden) &&
           memchr(is_covered + row->address, false, row->size);
}

static bool gives_origin(const Assembly *assembly)
{
    for (size_t i = 0; i < assembly->context.lines.count; i++)
        if (assembly->context.lines.items[i].kind == LINE_ORIGIN)
            return true;
    return false;
}

/* Addresses that share a slip show only as operands that disagree, which --trust would forgive. */
static bool audit_place(const Printed *printed, const Assembly *assembly)
{
    const Context *context = &assembly->context;
    int trust = context->settings->trust;
    if (trust == TRUST_NEITHER || context->messages.disagreement_count == 0 ||
        (trust == TRUST_SOURCE && gives_origin(assembly)) ||
        !scan_is_within_limits(&printed->file->content))
        return true;
    Take *take =
        take_recover(input_name(printed->source.path), &printed->file->content, context->cpu);
    take_settle_shifts(take);
    const ScanRow *row = take->rows.items;
    while (row < LIST_END(take->rows) && row->rival_shift == 0)
        row++;
    bool is_sure = row == LIST_END(take->rows);
    if (!is_sure)
        report_error_in(
            take->name, row->line,
            "the rows from here on may belong at %04X or at %04X; mend their addresses, or "
            "the operands that name them",
            (unsigned)row->address, (unsigned)(row->address + row->rival_shift));
    take_free(take);
    return is_sure;
}

bool audit_rows(const Printed *printed, const Assembly *assembly)
{
    const char *name = input_name(printed->source.path);
    Buffer text = lines_near_breaks(printed);
    if (!scan_is_within_limits(&text)) {
        report_error_in(name, 0,
                        "this is too long to be searched for damaged rows; pick some with --lines");
        buffer_free(&text);
        return false;
    }
    Take *take = take_recover(name, &text, assembly->context.cpu);
    bool *is_covered = find_covered(assembly);
    bool *is_read = find_read(printed, assembly);
    size_t count = 0;
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        bool is_second = row->is_aside || (row > take->rows.items && row[-1].line == row->line);
        bool was_read = is_read[row->line - 1] && !is_second;
        if (was_read || !is_lost(row, is_covered) || count++ >= MOST_REPORTED)
            continue;
        if (*row->object.address || *row->object.digits)
            report_error_in(
                name, row->line,
                "this line seems to hold a row, %s %s, that cannot be read as it stands",
                row->object.address, row->object.digits);
        else
            report_error_in(name, row->line,
                            "this line seems to be a row whose address and bytes are spoilt");
    }
    if (count > MOST_REPORTED)
        report_note("and %zu more such lines", count - MOST_REPORTED);
    free(is_covered);
    free(is_read);
    if (printed->tables.count > 0)
        report_at(SEVERITY_WARNING, name, printed->tables.items[0], 0,
                  "bytes with no source are taken as printed, from this line on (%zu row%s)",
                  printed->tables.count, printed->tables.count > 1 ? "s" : "");
    take_free(take);
    buffer_free(&text);
    return count == 0 && audit_place(printed, assembly);
}

static bool lacks_equates(const Assembly *assembly)
{
    bool has_undefined = false;
    for (size_t i = 0; i < assembly->symbols.list.count; i++) {
        const Symbol *symbol = assembly->symbols.list.items[i];
        if (symbol->kind == SYMBOL_EQUATE && symbol->location.frame &&
            !value_is_fault(symbol->value))
            return false;
        has_undefined |= symbol->kind == SYMBOL_UNDEFINED;
    }
    return has_undefined;
}

bool audit_supply_names(Printed *printed, const Assembly *assembly)
{
    if (!printed->may_omit_equates || !lacks_equates(assembly) ||
        !scan_is_within_limits(&printed->file->content))
        return false;
    const char *name = input_name(printed->source.path);
    Guess *guess = alloc_zeroed(1, sizeof *guess);
    LIST_ADD(guess->takes, take_recover(name, &printed->file->content, assembly->context.cpu));
    guess_decide(guess);
    for (size_t i = 0; i < assembly->symbols.list.count; i++) {
        const Symbol *symbol = assembly->symbols.list.items[i];
        const Entry *entry =
            symbol->kind == SYMBOL_UNDEFINED ? glossary_find(&guess->glossary, symbol->word) : NULL;
        if (!entry || entry->value < 0 || entry->is_defined || gaps_lack_label(guess, entry) ||
            !symbol->location.frame || symbol->location.frame->is_generated)
            continue;
        LIST_ADD(printed->supplied, (Predefinition){symbol->word, (uint16_t)entry->value});
        report_at(SEVERITY_WARNING, name, symbol->location.line, 0,
                  "'%.*s' is not defined, and is taken from the bytes as $%04X",
                  WORD_TEXT(symbol->word), (unsigned)entry->value);
    }
    guess_free(guess);
    return printed->supplied.count > 0;
}

/* Spares an ordinary source with errors the time that a scan takes. */
static bool may_hold_rows(const Buffer *content)
{
    enum { FEWEST = 4 };
    int count = 0;
    for (const char *line = (const char *)content->bytes; *line && count < FEWEST;
         line = next_line(line))
        count += count_heads(line);
    return count >= FEWEST;
}

bool audit_is_manual(const Source *file, Cpu cpu)
{
    if (!may_hold_rows(&file->content) || !scan_is_within_limits(&file->content))
        return false;
    Take *take = take_recover(input_name(file->path), &file->content, cpu);
    ManualContents contents = contents_find(take);
    size_t outside = 0, at = 0;
    for (const Tokens *line = take->transcript.lines.items; line < LIST_END(take->transcript.lines);
         line++) {
        while (at < contents.count && contents.items[at].last_line < line->items->line)
            at++;
        outside += at == contents.count || line->items->line < contents.items[at].first_line;
    }
    bool is_manual = contents.count > 0 &&
                     (contents_clash(take, &contents) ||
                      (outside > MANUAL_LINES && 4 * outside > take->transcript.lines.count));
    bool is_foreign = contents.count > 0 && take->reading.repertoire.is_8080;
    if (is_manual)
        contents_report(take, &contents, SEVERITY_ERROR);
    else if (is_foreign)
        report_error_in(
            take->name, 0,
            "this is a listing for the 8080, not the 6502; --best-guess recovers its printed "
            "bytes");
    free(contents.items);
    take_free(take);
    return is_manual || is_foreign;
}
