/* The printed bytes are disassembled, so that the user can hold them against the source. */
#include "asm/listing/printed/check.h"

#include "asm/core/undefined.h"
#include "asm/listing/printed/rows.h"
#include "lib/base/lookalikes.h"
#include "lib/cpu/opcodes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BYTES_SHOWN = 8 };

static Location printed_location(Location location, const PrintedLine *printed, Word field)
{
    location.text = printed->text;
    return location_narrowed(location, span_of(location, field));
}

void disagreement_of_address(Assembly *assembly, const Line *line, uint16_t address, bool is_shift)
{
    const PrintedLine *printed = &line->location.frame->source->printed[line->location.line - 1];
    ShortText counter = short_text("%04X", address);
    ShortText slip = ocr_hint_between(word_of(counter.text), printed->address_text);
    disagree_at(&assembly->context.messages,
                printed_location(line->location, printed, printed->address_text),
                "the source puts this line at %s, but %.*s is printed%s%s", counter.text,
                WORD_TEXT(printed->address_text), slip.text,
                is_shift ? "; an origin or a size above is misread, or lines are missing" : "");
}

void disagreement_of_smudge(Assembly *assembly, const Pairing *pairing)
{
    const PrintedLine *printed = pairing->printed;
    Word smudge = printed->smudge;
    char clean[LONGEST_FIELD + 1] = "";
    if (smudge.text == printed->address_text.text) {
        /* A wrong address has been reported already. */
        if (printed->address != NO_PRINTED_ADDRESS &&
            printed->address != pairing->line->shown.number)
            return;
        snprintf(clean, sizeof clean, "%04X", pairing->line->shown.number);
    }
    for (int i = 0; smudge.text != printed->address_text.text && i < smudge.length; i++) {
        int digit = ocr_hex_digit(smudge.text[i]);
        clean[i] = digit < 0 ? smudge.text[i] : "0123456789ABCDEF"[digit];
    }
    Location location = pairing->line->location;
    location.line = printed->smudge_line;
    ShortText slip = ocr_hint_between(word_of(clean), smudge);
    disagree_at(
        &assembly->context.messages,
        printed_location(location, &location.frame->source->printed[location.line - 1], smudge),
        "the source gives %s, but %.*s is printed%s", clean, WORD_TEXT(smudge), slip.text);
}

/* Its mnemonic is NULL unless the printed bytes are one whole instruction. */
static Instruction printed_instruction(const Context *context, const PrintedLine *printed)
{
    for (uint32_t i = 0; i < printed->count; i++)
        if (printed->bytes[i] < 0)
            return (Instruction){0};
    Instruction instruction = {0};
    if (printed->count > 0)
        instruction = instruction_decode((uint8_t)printed->bytes[0], context->cpu);
    return mode_info[instruction.mode].size == printed->count ? instruction : (Instruction){0};
}

static uint8_t printed_byte(const PrintedLine *printed, uint32_t index)
{
    return index < printed->count ? (uint8_t)printed->bytes[index] : 0;
}

bool disagreement_is_in_operand(const Assembly *assembly, const Pairing *pairing,
                                uint16_t *difference)
{
    const PrintedLine *printed = pairing->printed;
    const uint8_t *bytes = pairing->bytes;
    uint32_t first = pairing->line->kind == LINE_INSTRUCTION;
    if (first && printed_instruction(&assembly->context, printed).mnemonic !=
                     pairing->line->instruction.mnemonic)
        return false;
    if (printed->count <= first || pairing->size <= first || printed->smudge.length > 0)
        return false;
    *difference = printed->bytes[first] - bytes[first];
    if (printed->count > first + 1)
        *difference += printed->bytes[first + 1] * 256;
    if (pairing->size > first + 1)
        *difference -= bytes[first + 1] * 256;
    return *difference != 0;
}

/* A dollar sign read as a 5 turns a hex operand into a decimal one. */
static ShortText slip_in_operand(const Pairing *pairing, uint16_t wanted)
{
    const Line *line = pairing->line;
    Word word = word_after(location_word(location_narrowed(line->location, line->operation)));
    const char *five = memchr(word.text, '5', word.length);
    char *end = NULL;
    if (!five || (five > word.text && is_name_character(five[-1])) ||
        strtoul(five + 1, &end, 16) != wanted || end == five + 1)
        return NO_HINT;
    return ocr_hint_in_number((Word){five, (int)(end - five)});
}

static ShortText slip_in_name(Assembly *assembly, const Pairing *pairing, uint16_t wanted)
{
    const Symbol *used = pairing->line->first_symbol;
    if (!used || assembly->symbols.comparison_count > COMPARISON_BUDGET)
        return NO_HINT;
    assembly->symbols.comparison_count += assembly->symbols.list.count;
    for (size_t i = 0; i < assembly->symbols.list.count; i++) {
        const Symbol *name = assembly->symbols.list.items[i];
        if (name->kind == SYMBOL_UNDEFINED || name->value.term || name->value.number != wanted)
            continue;
        ShortText slip = ocr_hint_between(used->word, name->word);
        if (*slip.text)
            return short_text("; did you mean '%.*s'?%s", WORD_TEXT(name->word), slip.text);
    }
    return NO_HINT;
}

static ShortText likely_slip(Assembly *assembly, const Pairing *pairing, Instruction instruction,
                             Word given, Word printed)
{
    const PrintedLine *line = pairing->printed;
    bool has_operand = instruction.mnemonic && line->count > 1;
    uint16_t wanted = has_operand
                          ? instruction_operand(instruction.mode, pairing->line->shown.number,
                                                printed_byte(line, 1), printed_byte(line, 2))
                          : printed_byte(line, 0);
    ShortText slip = slip_in_operand(pairing, wanted);
    if (!*slip.text)
        slip = slip_in_name(assembly, pairing, wanted);
    return *slip.text ? slip : ocr_hint_between(given, printed);
}

/* Of a long line, the bytes from the first that differs. */
static uint32_t first_shown(const Pairing *pairing)
{
    uint32_t same = 0;
    while (same < pairing->size && same < pairing->printed->count &&
           pairing->printed->bytes[same] == pairing->bytes[same])
        same++;
    return same < BYTES_SHOWN ? 0 : same - 1;
}

void disagreement_of_bytes(Assembly *assembly, const Pairing *pairing)
{
    const PrintedLine *line = pairing->printed;
    uint32_t first = first_shown(pairing);
    uint32_t size = pairing_is_abridged(pairing) ? line->count : pairing->size;
    Buffer given = {0}, printed = {0};
    for (uint32_t i = first; i < size && i < first + BYTES_SHOWN; i++)
        buffer_printf(&given, i > first ? " %02X" : "%02X", pairing->bytes[i]);
    for (uint32_t i = first; i < line->count && i < first + BYTES_SHOWN; i++) {
        buffer_append(&printed, " ", i > first);
        buffer_printf(&printed, line->bytes[i] < 0 ? "??" : "%02X", line->bytes[i]);
    }
    buffer_printf(&given, "%s", size > 0 ? "" : "no bytes");
    buffer_printf(&printed, "%s", line->count > 0 ? "" : "nothing");

    Instruction instruction = {0};
    if (pairing->line->kind == LINE_INSTRUCTION || pairing->size == 0)
        instruction = printed_instruction(&assembly->context, line);
    ShortText slip = likely_slip(assembly, pairing, instruction, word_of((const char *)given.bytes),
                                 word_of((const char *)printed.bytes));
    if (line->smudge.length > 0 && line->bytes_text.length > 0 &&
        line->smudge.text >= line->bytes_text.text &&
        line->smudge.text < word_end(line->bytes_text)) {
        printed.size = 0;
        buffer_append(&printed, line->bytes_text.text, line->bytes_text.length);
        instruction.mnemonic = NULL;
    }
    buffer_printf(&printed, " is printed%s", instruction.mnemonic ? ", which is " : "");
    if (instruction.mnemonic)
        instruction_write(instruction, pairing->line->shown.number, printed_byte(line, 1),
                          printed_byte(line, 2), NULL, &printed);
    Location location = location_narrowed(pairing->line->location, pairing->line->statement);
    if (line->bytes_text.length > 0)
        location = printed_location(location, line, line->bytes_text);
    ShortText from = first > 0 ? short_text("from byte %u on, ", (unsigned)first + 1) : NO_HINT;
    disagree_at(&assembly->context.messages, location, "%sthe source gives %s, but %s%s", from.text,
                (const char *)given.bytes, (const char *)printed.bytes, slip.text);
    buffer_free(&given);
    buffer_free(&printed);
}

void disagreement_note_others(Assembly *assembly, const uint32_t *lines, size_t count)
{
    Buffer list = {0};
    for (size_t i = 0; i < count && i < LINES_NAMED; i++)
        buffer_printf(&list, i > 0 ? ", %u" : "%u", (unsigned)lines[i]);
    if (count > LINES_NAMED)
        buffer_printf(&list, " and %zu more", count - LINES_NAMED);
    note_at(&assembly->context.messages, (Location){0}, "the same difference is in line%s %s",
            count > 1 ? "s" : "", (const char *)list.bytes);
    buffer_free(&list);
}
