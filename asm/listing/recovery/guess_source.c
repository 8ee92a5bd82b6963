/* The bytes are disassembled, and the scan lends its labels, names and comments wherever they give
 * those same bytes. So the source cannot fail to assemble, however bad the scan. */
#include "asm/listing/recovery/guess.h"

#include "asm/dialects/dialect.h"
#include "lib/cpu/opcodes.h"

#include <stdlib.h>
#include <string.h>

enum { OPERATION_COLUMN = 8, COMMENT_COLUMN = 32, LONGEST_COMMENT = 120, BYTES_IN_A_LINE = 8 };

typedef struct {
    const Entry *entry;
    char *text;
    bool is_label; /* else an equate */
} Spelling;

typedef struct {
    const Guess *guess;
    Buffer *text;
    size_t line_start;
    HashTable by_entry;
    NameTable by_text;
    LIST_OF(Spelling *) spellings;
    const Spelling **label_at;
    const Finding *finding; /* the next that is not yet shown */
} Writer;

static Spelling *find_spelling(const Writer *writer, const Entry *entry)
{
    size_t probe = 0;
    return hash_next(&writer->by_entry, (uintptr_t)entry, &probe);
}

/* What the assembler takes for a name, and for no other. */
static Spelling *spell(Writer *writer, const Entry *entry)
{
    Spelling *spelling = find_spelling(writer, entry);
    if (spelling)
        return spelling;
    Word scanned = word_of(entry->spelling);
    Buffer text = {0};
    buffer_append(&text, "N", !is_letter(*scanned.text));
    for (int i = 0; i < scanned.length; i++)
        buffer_append_byte(&text, is_name_character(scanned.text[i]) ? scanned.text[i] : '_');
    if (scanned.length == 1 || word_is(scanned, "ORG") ||
        dialect_instruction(dialects[DIALECT_ADE], scanned, CPU_65C02).mnemonic)
        buffer_append_byte(&text, '_');
    while (names_find(&writer->by_text, (const char *)text.bytes))
        buffer_printf(&text, "_%zu", writer->spellings.count);
    spelling = alloc_copy(&(Spelling){entry, .text = (char *)text.bytes}, sizeof *spelling);
    names_add(&writer->by_text, spelling->text, spelling);
    hash_add(&writer->by_entry, (uintptr_t)entry, spelling);
    LIST_ADD(writer->spellings, spelling);
    return spelling;
}

static bool is_whole(const Item *item)
{
    for (int i = 0; i < item->size; i++)
        if (item->bytes[i] < 0)
            return false;
    return true;
}

/* An assembler would choose another form for some, and the 8080's are not its own. */
static bool can_disassemble(const Item *item)
{
    if (!item->opcode || !is_whole(item) || item->rows[0]->take->reading.repertoire.is_8080)
        return false;
    Mode mode = item->opcode->mode;
    int32_t operand = item_operand(item, item->bytes);
    if (mode == MODE_RELATIVE)
        return operand == item->address + 2 + (int8_t)item->bytes[1];
    return mode != MODE_BIT_RELATIVE && (item->size < LONGEST_INSTRUCTION || operand > UINT8_MAX ||
                                         item->opcode->name[0] == 'J');
}

/* The name in the scanned operand, if it gives these bytes with a small offset or none. */
static const Entry *name_of_operand(const Writer *writer, const Item *item, Evaluation *said,
                                    int *offset)
{
    enum { LONGEST_OFFSET = 0xFF };
    const ScanRow *row = item->rows[0];
    const Glossary *glossary = &writer->guess->glossary;
    if (!row->statement || item->size == 1)
        return NULL;
    Scope scope = glossary_scope(glossary, row->take, item->address);
    *said = operand_evaluate(&scope, row->statement);
    const Entry *entry = said->name_count == 1 ? glossary_find(glossary, said->name) : NULL;
    int32_t operand = item_operand(item, item->bytes);
    if (!entry || entry->value < 0)
        return NULL;
    *offset = said->part ? 0 : operand - entry->value;
    if (said->part)
        return item->opcode->mode == MODE_IMMEDIATE &&
                       operand == (said->part == '<' ? entry->value & 0xFF : entry->value >> 8)
                   ? entry
                   : NULL;
    if (said->is_sum && said->value == operand && abs(*offset) <= LONGEST_OFFSET)
        return entry;
    *offset = 0;
    entry = glossary_find_like(glossary, &row->take->reading.channel, said->name, operand);
    return entry && entry->value == operand ? entry : NULL;
}

/* A label in zero page that is used before it is met would give the long form. */
static void choose_names(Writer *writer)
{
    const Guess *guess = writer->guess;
    for (size_t i = 0; i < guess->glossary.entries.count; i++) {
        const Entry *entry = guess->glossary.entries.items[i];
        if (entry->value < 0 || !entry->is_defined)
            continue;
        Spelling *spelling = spell(writer, entry);
        spelling->is_label = entry->witnesses.items[0].statement->saying != SAYS_EQUATE &&
                             guess->items.starting_at[entry->value] &&
                             !writer->label_at[entry->value] && guess->image.defined[entry->value];
        writer->label_at[entry->value] =
            spelling->is_label ? spelling : writer->label_at[entry->value];
    }
    for (const Item *item = guess->items.list.items; item < LIST_END(guess->items.list); item++) {
        Evaluation said;
        int offset = 0;
        const Entry *entry =
            can_disassemble(item) ? name_of_operand(writer, item, &said, &offset) : NULL;
        Spelling *spelling = entry ? spell(writer, entry) : NULL;
        if (spelling && spelling->is_label && entry->value > item->address && item->size == 2 &&
            item->opcode->mode != MODE_RELATIVE && item->opcode->mode != MODE_IMMEDIATE) {
            spelling->is_label = false;
            writer->label_at[entry->value] = NULL;
        }
    }
}

static void pad_to(const Writer *writer, size_t column)
{
    size_t used = writer->text->size - writer->line_start;
    buffer_printf(writer->text, "%*s", (int)(used < column ? column - used : 1), "");
}

static void end_line(Writer *writer)
{
    buffer_append_byte(writer->text, '\n');
    writer->line_start = writer->text->size;
}

static void put_comment(const Writer *writer, Word comment)
{
    while (comment.length > 0 && strchr("; \t\n", *comment.text))
        comment = (Word){comment.text + 1, comment.length - 1};
    if (comment.length == 0)
        return;
    if (writer->text->size > writer->line_start)
        pad_to(writer, COMMENT_COLUMN);
    buffer_append(writer->text, "; ", 2);
    for (int i = 0; i < comment.length && i < LONGEST_COMMENT; i++)
        buffer_append_byte(writer->text, comment.text[i] < ' ' ? ' ' : comment.text[i]);
}

static Word comment_of(const ScanStatement *statement, bool has_operand)
{
    Word rest = statement->rest;
    const char *start =
        has_operand && statement->operand.length > 0 ? word_end(statement->operand) : rest.text;
    return rest.length > 0 ? (Word){start, (int)(word_end(rest) - start)} : rest;
}

static void put_equates(Writer *writer)
{
    for (size_t i = 0; i < writer->spellings.count; i++) {
        const Spelling *spelling = writer->spellings.items[i];
        const Entry *entry = spelling->entry;
        if (spelling->is_label)
            continue;
        buffer_printf(writer->text, "%s", spelling->text);
        pad_to(writer, OPERATION_COLUMN);
        buffer_printf(writer->text, entry->value > UINT8_MAX ? "= $%04X" : "= $%02X",
                      (unsigned)entry->value);
        put_comment(writer, entry->is_defined
                                ? comment_of(entry->witnesses.items[0].statement, true)
                                : word_of("supplied from the bytes"));
        end_line(writer);
    }
}

static void put_instruction(const Writer *writer, const Item *item)
{
    Evaluation said;
    int offset = 0;
    const Entry *entry = name_of_operand(writer, item, &said, &offset);
    char *name = entry ? alloc_format(offset ? "%.*s%s%+d" : "%.*s%s", said.part != 0, &said.part,
                                      find_spelling(writer, entry)->text, offset)
                       : NULL;
    instruction_write(instruction_decode((uint8_t)item->bytes[0], CPU_65C02), item->address,
                      item->size > 1 ? item->bytes[1] : 0, item->size > 2 ? item->bytes[2] : 0,
                      name, writer->text);
    free(name);
}

/* Returns the address after them. They stop where another row starts. */
static uint32_t put_bytes(const Writer *writer, uint32_t first)
{
    const Guess *guess = writer->guess;
    uint32_t address = first;
    do {
        buffer_printf(writer->text, address == first ? ".BYTE $%02X" : ",$%02X",
                      guess->image.bytes[address]);
        address++;
    } while (address < ADDRESS_SPACE && address - first < BYTES_IN_A_LINE &&
             guess->image.defined[address] && !guess->items.starting_at[address]);
    return address;
}

/* Those that start before `end` go on lines of their own, above the line that they are about. */
static void put_findings(Writer *writer, uint32_t end)
{
    for (const Finding *each = writer->finding;
         each < LIST_END(writer->guess->findings) &&
         (each->range.size > 0 ? each->range.start : ADDRESS_SPACE) < end;
         each = ++writer->finding) {
        if (each->kind == FINDING_MENDED)
            continue;
        char *text = alloc_format("?? %s, line %u: %s", finding_label(each).text,
                                  (unsigned)each->line, each->text);
        put_comment(writer, word_of(text));
        end_line(writer);
        free(text);
    }
}

static void put_notes_above(Writer *writer, const ScanStatement *statement, const Take *take)
{
    const ScanStatement *first = statement;
    while (first > take->statements.items && first[-1].saying == SAYS_NOTHING)
        first--;
    for (; first < statement; first++)
        if (first->rest.length > 1 && *first->rest.text == ';') {
            put_comment(writer, first->rest);
            end_line(writer);
        }
}

static uint32_t put_line(Writer *writer, uint32_t address)
{
    const Item *item = writer->guess->items.starting_at[address];
    const ScanStatement *statement = item ? item->rows[0]->statement : NULL;
    bool is_instruction = item && can_disassemble(item);
    if (statement)
        put_notes_above(writer, statement, item->rows[0]->take);
    put_findings(writer, address + (item ? item->size : 1));
    if (writer->label_at[address])
        buffer_printf(writer->text, "%s", writer->label_at[address]->text);
    pad_to(writer, OPERATION_COLUMN);
    if (is_instruction)
        put_instruction(writer, item);
    address = is_instruction ? address + item->size : put_bytes(writer, address);
    if (statement && is_instruction)
        put_comment(writer,
                    comment_of(statement, item->size > 1 || word_is(statement->operand, "A")));
    else if (statement && statement->rest.length > 0)
        put_comment(writer, (Word){statement->operation.text,
                                   (int)(word_end(statement->rest) - statement->operation.text)});
    end_line(writer);
    return address;
}

void guess_write_source(const Guess *guess, Buffer *text)
{
    Writer writer = {guess, text, text->size, .finding = guess->findings.items,
                     .label_at = alloc_zeroed(ADDRESS_SPACE, sizeof(const Spelling *))};
    choose_names(&writer);
    put_equates(&writer);
    for (Range run = {0}; image_next_run(&guess->image, &run);) {
        put_findings(&writer, run.start);
        pad_to(&writer, OPERATION_COLUMN);
        buffer_printf(text, "*=$%04X", (unsigned)run.start);
        end_line(&writer);
        for (uint32_t address = run.start; address < range_end(run);)
            address = put_line(&writer, address);
    }
    put_findings(&writer, ADDRESS_SPACE + 1);
    for (size_t i = 0; i < writer.spellings.count; i++) {
        free(writer.spellings.items[i]->text);
        free(writer.spellings.items[i]);
    }
    free(writer.spellings.items);
    free(writer.label_at);
    hash_free(&writer.by_entry);
    names_free(&writer.by_text);
}
