/* Lines that are not the listing's own, such as page headings, are dropped. If one of them was
 * code after all, the next address shows it. */
#include "asm/listing/printed/read.h"

#include "asm/dialects/dialect.h"
#include "asm/listing/printed/rows.h"
#include "asm/source/limits.h"
#include "lib/base/lookalikes.h"
#include "lib/base/number.h"
#include "lib/cpu/opcodes.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { SURVEYED_LINES = 1500, PLENTY_OF_CODE = 8, SOURCE_COLUMN = 21, CYCLES_WIDTH = 7 };
enum { OPERATION_COLUMN = 8 };

static Row split(const char *line, Form form)
{
    switch (form) {
    case FORM_AIM_ASSEMBLER: return row_of_aim_assembler(line);
    case FORM_AIM_DISASSEMBLER: return row_of_aim_disassembler(line);
    case FORM_CA65: return row_of_ca65(line);
    case FORM_64TASS: return row_of_64tass(line);
    default: return row_parse(line, form);
    }
}

typedef struct {
    const char *text, *end;
    Form form;
    int source_column;
    const char *last_code, *last_end; /* the starts of those lines */
} Sheet;

static bool starts_with(Word word, const char *prefix)
{
    Word wanted = word_of(prefix);
    return word.length >= wanted.length && word_equals((Word){word.text, wanted.length}, wanted);
}

static bool is_our_heading(const char *line)
{
    return word_is(word_at(line), "ksa-as");
}

typedef struct {
    int count;
    int joined; /* those that start where the one before ended */
    int marks;  /* lines with an address and no bytes */
    int32_t next_address;
} CodeLines;

/* Returns whether the line starts as a listing's do. */
static bool count_code(const char *line, CodeLines *by_form)
{
    Word first = word_at(line);
    bool has_number = is_digit(first.text[0]) || *first.text == '$' || *first.text == '\\' ||
                      first.length == 4 || (first.length == 5 && first.text[4] == '-'),
         is_code = false;
    if (!has_number && *line != '.' && *line != '>' && *line != '=' && number_hex_digit(*line) < 0)
        return false;
    for (int form = 0; form < FORM_COUNT; form++) {
        if (layouts[form].is_only_recovered || !(has_number || layouts[form].has_own_marks))
            continue;
        Row row = split(line, form);
        by_form[form].marks += row.address_text.length > 0 && row.count == 0;
        if (!row_is_plainly_code(&row, form))
            continue;
        is_code = true;
        by_form[form].joined +=
            by_form[form].count++ > 0 && row.address == by_form[form].next_address;
        by_form[form].next_address = row.address + row.count;
    }
    return is_code || (has_number && (is_digit(first.text[0]) ||
                                      ocr_hex_digit(first.text[first.length > 1]) >= 0));
}

/* Returns whether it is a listing at all. */
static bool find_form(Sheet *sheet)
{
    CodeLines by_form[FORM_COUNT] = {0};
    const char *line = sheet->text;
    int filled = 0, fitting = 0;
    for (; filled < SURVEYED_LINES && line < sheet->end; line = next_line(line)) {
        filled += *skip_blanks(line) != '\n';
        fitting += count_code(line, by_form);
    }
    /* A source can hold a line that looks like unnumbered code, but hardly two that join up. */
    if (4 * by_form[FORM_UNNUMBERED].joined < by_form[FORM_UNNUMBERED].count)
        by_form[FORM_UNNUMBERED].count = 0;
    if (by_form[FORM_AIM_ASSEMBLER].marks == 0)
        by_form[FORM_AIM_ASSEMBLER].count = 0;
    if (by_form[FORM_AIM_DISASSEMBLER].joined > by_form[FORM_UNNUMBERED].joined)
        by_form[FORM_UNNUMBERED].count = 0;
    /* Of those that fit as well, the later asks more of a row. */
    for (int form = FORM_COUNT; form-- > 0;)
        if (by_form[form].count > by_form[sheet->form].count)
            sheet->form = form;
    /* Nor does one such line make a listing of a file that has few numbers. */
    int count = by_form[sheet->form].count;
    return count >= PLENTY_OF_CODE || (count > 0 && layouts[sheet->form].has_own_marks) ||
           (count > 0 && 4 * fitting >= filled);
}

/* The directive among a line's first words: after a label, a number or both. */
static Word directive_in(const char *source)
{
    Word word = word_at(source);
    for (int i = 0; i < 2 && word.text[0] != '.'; i++)
        word = word_after(word);
    return word.text[0] == '.' ? word : (Word){source, 0};
}

static bool is_end(Word directive)
{
    return word_is(directive, ".END") || word_is(directive, ".EN");
}

/* The text of an included file follows in the listing, so these have been obeyed already. */
static bool is_spent(const Sheet *sheet, const char *line, Word directive)
{
    if (is_end(directive))
        return line != sheet->last_end || line < sheet->last_code;
    return starts_with(directive, ".LIB") || word_is(directive, ".FIL") ||
           word_is(directive, ".FILE") || word_is(directive, ".INCLUDE") ||
           word_is(directive, ".CT");
}

/* One that has lost all its other columns, or that the user has put in. A heading says more. */
static bool is_bare_statement(const char *source)
{
    Word word = word_at(source);
    if (word.length > 0 && word_end(word)[-1] == ':')
        word = word_after(word);
    Word second = word_after(word), third = word_after(second);
    if (word_is(second, "="))
        return third.length > 0 && word_after(third).length == 0 && !starts_with(word, "ERROR");
    return (mnemonic_find(word, CPU_6502) || starts_with(word, "*=") || starts_with(word, ".=")) &&
           third.length == 0;
}

static bool is_statement(const Sheet *sheet, const Row *row)
{
    if (row->is_generated)
        return false;
    if (row->number.length > 0)
        return row->count == 0 || *row->source != '\n';
    if (row->address_text.length > 0 || row->count > 0)
        return sheet->form != FORM_ADDRESS_DASH && *row->source != '\n';
    if (!form_is_mos_or_mtu(sheet->form))
        return sheet->form == FORM_UNNUMBERED;
    return starts_with(word_at(row->source), ".PAG") || is_bare_statement(row->source);
}

static void survey(Sheet *sheet)
{
    int least = INT_MAX, ours = INT_MAX;
    bool has_cycles = false;
    for (const char *line = sheet->text; line < sheet->end; line = next_line(line)) {
        Row row = split(line, sheet->form);
        has_cycles |= row.has_cycles;
        if (is_our_heading(line))
            ours = SOURCE_COLUMN;
        if (!is_statement(sheet, &row) || *row.source == '\n')
            continue;
        if (row_is_plainly_code(&row, sheet->form))
            sheet->last_code = line;
        if (is_end(directive_in(row.source)))
            sheet->last_end = line;
        bool is_sure = row.number.length > 0 || row.address_text.length > 0;
        if (is_sure && !row.is_closed_up && column_at(line, row.source) < least)
            least = column_at(line, row.source);
    }
    if (ours < least)
        least = ours + (has_cycles ? CYCLES_WIDTH : 0);
    sheet->source_column = least;
}

/* Where comments carry no mark, only the missing address tells them from code. */
static bool is_unmarked_comment(const Sheet *sheet, const Row *row)
{
    Word first = word_at(row->source), second = word_after(first);
    if (row->address_text.length > 0 || first.length == 0)
        return false;
    bool is_ade = word_is(first, "ORG") || word_is(second, "ORG") ||
                  (word_is(second, "*") && is_letter(*first.text) && word_after(second).length > 0);
    if (sheet->form == FORM_NUMBER_COLON)
        return !is_ade;
    bool is_mos = *first.text == '.' || *second.text == '.' || *second.text == '=' ||
                  memchr(first.text, '=', first.length) || starts_with(second, "*=") ||
                  (second.length == 0 && word_end(first)[-1] == ':');
    return sheet->form == FORM_UNNUMBERED && !is_ade && !is_mos;
}

static bool is_any_operation(Word word)
{
    const Dialect *widest = dialects[DIALECT_ADE];
    return (word.length > 0 && strchr(".*=", word.text[0])) || dialect_keyword(widest, word) ||
           dialect_instruction(widest, word, CPU_6502).mnemonic;
}

static int indent_of(const Sheet *sheet, const char *line, const Row *row)
{
    if (!row->is_closed_up)
        return column_at(line, row->source) - sheet->source_column;
    return is_any_operation(word_at(row->source)) ? OPERATION_COLUMN : 0;
}

/* Returns where the source began in the cut-out line. */
static size_t cut_source(const Sheet *sheet, const char *line, const Row *row, Buffer *text)
{
    size_t start = text->size;
    int indent = indent_of(sheet, line, row);
    if (is_unmarked_comment(sheet, row))
        buffer_append(text, "; ", 2);
    if (sheet->form != FORM_ADDRESS_DASH && indent > 0 && *row->source != '\n')
        buffer_printf(text, "%*s", indent < LONGEST_LINE ? indent : 1, "");
    size_t offset = text->size - start;

    Word directive = directive_in(row->source), rest = word_to_line_end(row->source);
    bool is_cut = is_spent(sheet, line, directive);
    int kept = is_cut ? (int)(directive.text - rest.text) : rest.length;
    buffer_append(text, rest.text, kept);
    buffer_append(text, "; ", is_cut ? 2 : 0);
    buffer_append(text, rest.text + kept, rest.length - kept);
    for (int i = 0; sheet->form == FORM_ADDRESS_DASH && i < row->number.length; i++) {
        int digit = ocr_hex_digit(row->number.text[i]);
        text->bytes[start + offset + i] = digit < 0      ? ' '
                                          : digit < 10   ? '0' + digit
                                          : digit == 0xB ? '8'
                                                         : '0';
    }
    return offset;
}

static void add_bytes(Printed *printed, PrintedLine *owner, const Row *row)
{
    for (int i = 0; i < row->count; i++)
        LIST_ADD(printed->bytes, row->bytes[i]);
    owner->count += row->count;
    if (owner->smudge.length == 0 && row->count > 0) {
        owner->smudge = row->smudge;
        owner->smudge_line = (uint32_t)printed->lines.count;
    }
}

static bool is_table_heading(const Row *row)
{
    Word first = word_at(row->source), second = word_after(first);
    return row->number.length == 0 && row->address_text.length == 0 &&
           ((word_is(first, "SYMBOL") && starts_with(second, "TABLE")) ||
            (word_is(first, "LABEL") && starts_with(second, "FILE")));
}

/* For a row that has no source, or none that an assembler would take. */
static void write_disassembly(const Row *row, bool is_code, Buffer *text)
{
    Instruction instruction = instruction_decode((uint8_t)row->bytes[0], CPU_6502);
    bool would_shrink = row->count == LONGEST_INSTRUCTION && row->bytes[2] == 0;
    buffer_printf(text, "%*s", OPERATION_COLUMN, "");
    if (!is_code || !instruction.mnemonic || would_shrink) {
        for (int i = 0; i < row->count; i++)
            buffer_printf(text, i == 0 ? ".BYTE $%02X" : ",$%02X", row->bytes[i] & 0xFF);
        return;
    }
    instruction_write(instruction, row->address, row->bytes[1], row->bytes[2], NULL, text);
}

static bool is_whole_instruction(const Row *row)
{
    Instruction instruction = instruction_decode((uint8_t)row->bytes[0], CPU_65C02);
    Word word = word_at(row->source);
    bool is_named = false;
    for (int i = 0; i < 3 && instruction.mnemonic; i++, word = word_after(word))
        is_named |= starts_with(word, instruction.mnemonic->name);
    return is_named && row->count == (int)mode_info[instruction.mode].size;
}

/* Whether bytes with no source are more of those of the statement above. */
static bool continues(const PrintedLine *owner, bool takes_more, const Row *row)
{
    if (row->address == NO_PRINTED_ADDRESS || row->is_generated || row->count == 0)
        return true;
    return owner && takes_more &&
           (owner->address < 0 || owner->bytes_text.length == 0 ||
            row->address == owner->address + (int32_t)owner->count);
}

static void start_statement(Printed *printed, const Sheet *sheet, const Row *row)
{
    PrintedLine *line = LIST_END(printed->lines) - 1;
    Buffer *text = &printed->source.content;
    bool is_table = sheet->form == FORM_UNNUMBERED && row->count > 0 && *row->source == '\n' &&
                    row->smudge.length == 0;
    *line = (PrintedLine){line->text,
                          0,
                          row->address_text,
                          row->bytes_text,
                          .address = row->address,
                          .is_packed = row->is_packed,
                          .is_kept = true};
    if (is_table)
        LIST_ADD(printed->tables, (uint32_t)printed->lines.count);
    if (is_table || sheet->form == FORM_AIM_DISASSEMBLER)
        write_disassembly(row, !is_table, text);
    else if (*row->source != '\n')
        line->shift =
            (int)(row->source - line->text) - (int)cut_source(sheet, line->text, row, text);
    if (sheet->form == FORM_AIM_ASSEMBLER && next_line(line->text) < sheet->end) {
        Word value = aim_assembler_overflow(next_line(line->text));
        buffer_append(text, value.text, value.length);
    }
}

/* The AIM's assembler prints two bytes of a string, then those of the next item with no address. */
static bool has_unknown_place(const Sheet *sheet, const PrintedLine *owner, const Row *row)
{
    return sheet->form == FORM_AIM_ASSEMBLER && *row->source == '\n' &&
           word_has(word_to_line_end(owner->text), '\'');
}

static void read_rows(Printed *printed, const Sheet *sheet)
{
    size_t owner = SIZE_MAX;
    bool is_in_table = false, takes_more = false;
    for (const char *line = sheet->text; line < sheet->end; line = next_line(line)) {
        Row row = split(line, sheet->form);
        is_in_table |= is_table_heading(&row);
        is_in_table &= !(sheet->last_code >= line && is_digit(*skip_blanks(line)));
        bool is_past = sheet->last_end > sheet->last_code && line > sheet->last_end;
        bool is_read = !is_in_table && !is_past && !is_our_heading(line);
        LIST_ADD(printed->lines, (PrintedLine){.text = line, .address = NO_PRINTED_ADDRESS});
        const PrintedLine *above = owner == SIZE_MAX ? NULL : &printed->lines.items[owner];
        if (is_read && (is_statement(sheet, &row) || !continues(above, takes_more, &row))) {
            owner = printed->lines.count - 1;
            start_statement(printed, sheet, &row);
            takes_more = directive_in(row.source).length > 0 ||
                         (sheet->form != FORM_UNNUMBERED && !is_whole_instruction(&row));
        }
        if (is_read && owner != SIZE_MAX &&
            !has_unknown_place(sheet, &printed->lines.items[owner], &row))
            add_bytes(printed, &printed->lines.items[owner], &row);
        LIST_ADD(printed->has_bytes, is_read && owner != SIZE_MAX && row.count > 0);
        buffer_append_byte(&printed->source.content, '\n');
    }
}

static bool ends_program(const PrintedLine *line)
{
    Instruction last = instruction_decode((uint8_t)line->bytes[0], CPU_6502);
    return last.mnemonic && mode_info[last.mode].size == line->count &&
           (last.mnemonic->operation == OP_RTS || last.mnemonic->operation == OP_RTI ||
            last.mnemonic->operation == OP_JMP || last.mnemonic->operation == OP_BRK);
}

/* A table that lies well clear of the end of the code needs no origin. */
static void imply_origins(Printed *printed, const Sheet *sheet)
{
    enum { CLEAR_BYTES = 0x20 };
    const PrintedLine *last = NULL;
    for (size_t i = 0, table = 0; i < printed->lines.count; i++) {
        PrintedLine *line = &printed->lines.items[i];
        bool is_table = table < printed->tables.count && printed->tables.items[table] == i + 1;
        bool follows_code =
            last &&
            (table == 0 || printed->lines.items + printed->tables.items[table - 1] - 1 != last);
        int32_t end = last ? last->address + (int32_t)last->count : 0;
        table += is_table;
        if (line->address == NO_PRINTED_ADDRESS ||
            (line->count == 0 && !layouts[sheet->form].omits_origins))
            continue;
        line->starts_run = layouts[sheet->form].omits_origins
                               ? line->address != end || !last
                               : is_table && follows_code && ends_program(last) &&
                                     abs(line->address - end) > CLEAR_BYTES;
        last = line;
    }
}

static void link_lines(Printed *printed)
{
    size_t first = printed->bytes.count;
    uint32_t next_code = 0;
    for (size_t i = printed->lines.count; i-- > 0;) {
        PrintedLine *line = &printed->lines.items[i];
        first -= line->count;
        line->bytes = line->count > 0 ? printed->bytes.items + first : NULL;
        line->next_code = next_code;
        if (line->bytes_text.length > 0 && line->address != NO_PRINTED_ADDRESS)
            next_code = (uint32_t)i + 1;
    }
    printed->source.printed = printed->lines.items;
}

/* The assembly refuses the rest, so it need not be read. */
static const char *end_within_limit(const char *line, const char *end)
{
    for (int count = 0; line < end && count <= MOST_LINES; count++)
        line = next_line(line);
    return line;
}

Printed *printed_read(const Source *file, bool is_known)
{
    const char *text = (const char *)file->content.bytes;
    Sheet sheet = {text, text + file->content.size, FORM_PACKED, .last_code = text,
                   .last_end = text};
    if (!find_form(&sheet) && !is_known && !(text < sheet.end && is_our_heading(text)))
        return NULL;
    sheet.end = end_within_limit(text, sheet.end);
    survey(&sheet);
    Printed *printed = alloc_zeroed(1, sizeof *printed);
    printed->source = (Source){.path = file->path, .is_text = true, .is_readable = true};
    printed->file = file;
    printed->is_source_ours = sheet.form == FORM_AIM_DISASSEMBLER;
    printed->may_omit_equates = layouts[sheet.form].omits_equates;
    printed->dialect = layouts[sheet.form].dialect;
    buffer_append(&printed->source.content, "", 0);
    read_rows(printed, &sheet);
    link_lines(printed);
    imply_origins(printed, &sheet);
    return printed;
}

void printed_free(Printed *printed)
{
    if (!printed)
        return;
    buffer_free(&printed->source.content);
    free(printed->lines.items);
    free(printed->bytes.items);
    free(printed->has_bytes.items);
    free(printed->tables.items);
    free(printed->supplied.items);
    free(printed);
}
