/* Outlines a guess for the disassembler's writer. The scan lends its labels, names and comments
 * wherever they give the same bytes, so the source assembles however bad the scan. */
#include "asm/listing/recovery/guess.h"

#include "asm/dialects/dialect.h"
#include "asm/dis/outline.h"

#include <string.h>

enum { LONGEST_COMMENT = 120 };

typedef struct {
    const Guess *guess;
    Outline *outline;
    HashTable by_entry;
    const Finding *finding; /* the next that is not yet shown */
} Outliner;

static Word plain_comment(Word comment)
{
    while (comment.length > 0 && strchr("; \t\n", *comment.text))
        comment = (Word){comment.text + 1, comment.length - 1};
    while (comment.length > LONGEST_COMMENT)
        do
            comment.length--;
        while (comment.length > 0 && continues_character(*word_end(comment)));
    return comment.length > 0 ? comment : word_of("");
}

static Word comment_of(const ScanStatement *statement, bool has_operand)
{
    Word rest = statement->rest;
    const char *start =
        has_operand && statement->operand.length > 0 ? word_end(statement->operand) : rest.text;
    return plain_comment(rest.length > 0 ? (Word){start, (int)(word_end(rest) - start)} : rest);
}

static const OutlineName *name_of_entry(Outliner *outliner, const Entry *entry)
{
    const Guess *guess = outliner->guess;
    size_t probe = 0;
    OutlineName *name = hash_next(&outliner->by_entry, (uintptr_t)entry, &probe);
    if (name)
        return name;
    const ScanStatement *definition =
        entry->is_defined ? entry->witnesses.items[0].statement : NULL;
    bool is_label = definition && definition->saying != SAYS_EQUATE &&
                    guess->items.starting_at[entry->value] && guess->image.defined[entry->value];
    name = outline_add_name(outliner->outline, word_of(entry->spelling), entry->value, is_label);
    Word comment = definition ? comment_of(definition, true) : word_of("supplied from the bytes");
    if (!is_label)
        name->comment = arena_string(&outliner->outline->arena, comment.text, comment.length);
    hash_add(&outliner->by_entry, (uintptr_t)entry, name);
    return name;
}

/* The 8080's instructions are not the assembler's, nor is a branch round the end of memory. */
static bool can_disassemble(const Guess *guess, const Item *item)
{
    if (!item->opcode || item->rows[0]->take->reading.repertoire.is_8080)
        return false;
    for (int i = 0; i < item->size; i++)
        if (item->address + i >= ADDRESS_SPACE || !guess->image.defined[item->address + i] ||
            item->bytes[i] != guess->image.bytes[item->address + i])
            return false;
    Mode mode = item->opcode->mode;
    return mode == MODE_RELATIVE
               ? item_operand(item, item->bytes) == item->address + 2 + (int8_t)item->bytes[1]
               : mode != MODE_BIT_RELATIVE;
}

/* The name in the scanned operand, if it gives these bytes with a small offset or none. */
static const Entry *name_of_operand(const Guess *guess, const Item *item, Evaluation *said,
                                    int *offset)
{
    enum { LONGEST_OFFSET = 0xFF };
    const ScanRow *row = item_text_row(item);
    const Glossary *glossary = &guess->glossary;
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

/* Those that start before `end` go above the line that they are about. */
static void add_findings(Outliner *outliner, uint32_t address, uint32_t end)
{
    for (const Finding *each = outliner->finding;
         each < LIST_END(outliner->guess->findings) &&
         (each->range.size > 0 ? each->range.start : ADDRESS_SPACE) < end;
         each = ++outliner->finding)
        if (each->kind != FINDING_MENDED)
            outline_above(outliner->outline, address, "?? %s, %s %u: %.*s",
                          finding_label(each).text, row_place_noun(each->row), (unsigned)each->line,
                          WORD_TEXT(plain_comment(word_of(each->text))));
}

static void add_comments(Outline *outline, const Item *item, bool is_instruction)
{
    const ScanStatement *statement = item_text_row(item)->statement, *first = statement;
    while (first > item_text_row(item)->take->statements.items && first[-1].saying == SAYS_NOTHING)
        first--;
    for (; first < statement; first++)
        if (first->rest.length > 1 && *first->rest.text == ';')
            outline_above(outline, item->address, "%.*s", WORD_TEXT(plain_comment(first->rest)));
    Word comment = comment_of(statement, item->size > 1 || word_is(statement->operand, "A"));
    if (!is_instruction && statement->rest.length > 0)
        comment =
            plain_comment((Word){statement->operation.text,
                                 (int)(word_end(statement->rest) - statement->operation.text)});
    outline_beside(outline, item->address, "%.*s", WORD_TEXT(comment));
}

/* Returns the address after what it has dealt with. */
static uint32_t add_line(Outliner *outliner, uint32_t address)
{
    const Guess *guess = outliner->guess;
    const Item *item = guess->items.starting_at[address];
    bool is_instruction = item && can_disassemble(guess, item);
    Spot *spot = &outliner->outline->spots[address];
    spot->starts_line = item;
    if (item && item_text_row(item)->statement)
        add_comments(outliner->outline, item, is_instruction);
    add_findings(outliner, address, address + (item ? item->size : 1));
    if (!is_instruction)
        return address + 1;
    spot->shown = SHOWN_AS_INSTRUCTION;
    Evaluation said;
    int offset = 0;
    const Entry *entry = name_of_operand(guess, item, &said, &offset);
    if (entry)
        spot[1].mention = (Mention){name_of_entry(outliner, entry), (int16_t)offset, said.part};
    return address + item->size;
}

bool guess_write_source(const Guess *guess, Cpu cpu, Buffer *text)
{
    Outliner outliner = {guess, outline_new(&guess->image, &mos_dialect, cpu),
                         .finding = guess->findings.items};
    for (size_t i = 0; i < guess->glossary.entries.count; i++) {
        const Entry *entry = guess->glossary.entries.items[i];
        if (entry->value >= 0 && entry->is_defined)
            name_of_entry(&outliner, entry);
    }
    for (Range run = {0}; image_next_run(&guess->image, &run);)
        for (uint32_t address = run.start; address < range_end(run);)
            address = add_line(&outliner, address);
    add_findings(&outliner, ADDRESS_SPACE, ADDRESS_SPACE + 1);
    bool is_written = outline_write(outliner.outline, text);
    outline_free(outliner.outline);
    hash_free(&outliner.by_entry);
    return is_written;
}
