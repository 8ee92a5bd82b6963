/* The addresses are those that the comparison settled on, which follow the printed ones but for
 * lone slips. The source is still needed for the bytes that a listing leaves unprinted. */
#include "asm/listing/printed/check.h"

#include "asm/listing/printed/rows.h"
#include "asm/listing/scan/channel.h"
#include "asm/listing/scan/take.h"
#include "lib/base/input.h"

static void refuse(Context *context, const Pairing *pairing, const char *fault)
{
    error_at(&context->messages,
             location_narrowed(pairing->line->location, pairing->line->statement),
             "the printed bytes cannot be trusted: %s", fault);
}

/* The characters of a byte, if the line's own row prints it. */
static Word pair_of(const PrintedLine *printed, uint32_t index)
{
    if (printed->bytes_text.length == 0)
        return printed->bytes_text;
    const char *at = printed->bytes_text.text, *end = word_end(printed->bytes_text);
    for (; at + 2 <= end; at = skip_blanks(at + 2))
        if (index-- == 0)
            return (Word){at, 2};
    return (Word){at, 0};
}

/* An S may be a 5 or an 8, and an O a 0 or a D. Where the source gives a byte, it decides between
 * them; elsewhere only the plainest are taken. Returns BYTE_UNREADABLE for the rest. */
static int read_byte(const Channel *channel, const Pairing *pairing, uint32_t index)
{
    const PrintedLine *printed = pairing->printed;
    bool has_source = !pairing->has_failed && index < pairing->size;
    int byte = printed->bytes[index];
    if (byte == BYTE_FOR_LINKER)
        return has_source ? pairing->bytes[index] : BYTE_UNREADABLE;
    Word pair = pair_of(printed, index);
    if (byte < 0 || printed->smudge.length == 0 || is_clean_hex_word(pair) ||
        (has_source && byte == pairing->bytes[index]))
        return byte;
    if (has_source && pair.length > 0)
        return channel_fits(channel, pairing->bytes[index], pair) ? pairing->bytes[index]
                                                                  : BYTE_UNREADABLE;
    pair = pair.length > 0 ? pair : printed->smudge;
    for (int i = 0; i < pair.length; i++)
        if (ocr_sure_hex_digit(pair.text[i]) < 0)
            return BYTE_UNREADABLE;
    bool is_opcode = index == 0 && pairing->line->kind == LINE_INSTRUCTION;
    return is_opcode && instruction_decode((uint8_t)byte, CPU_65C02).mnemonic !=
                            pairing->line->instruction.mnemonic
               ? BYTE_UNREADABLE
               : byte;
}

static void tell_of_letters(const Channel *channel, const Pairing *pairing)
{
    for (uint32_t i = 0; i < pairing->printed->count; i++) {
        Word pair = pair_of(pairing->printed, i);
        int byte = read_byte(channel, pairing, i);
        if (pair.length > 0 && pairing->printed->bytes[i] >= 0 && !is_clean_hex_word(pair))
            report_at(SEVERITY_NOTE, input_name(pairing->line->location.frame->source->path),
                      pairing->line->location.line, 0,
                      "%.*s is taken for %02X, which it looks like%s", WORD_TEXT(pair),
                      (unsigned)byte,
                      !pairing->has_failed && i < pairing->size && byte == pairing->bytes[i]
                          ? " and the source gives"
                          : "");
    }
}

static void take_line(Assembly *assembly, const Channel *channel, const Pairing *pairing)
{
    const PrintedLine *printed = pairing->printed;
    bool is_abridged = pairing_is_abridged(pairing);
    uint32_t size = is_abridged ? pairing->size : printed->count;
    bool is_readable = true;
    for (uint32_t i = 0; i < printed->count; i++)
        is_readable &= read_byte(channel, pairing, i) >= 0;
    if (!is_readable)
        refuse(&assembly->context, pairing, "those of this line are not hex");
    else if ((is_abridged && pairing->has_failed) || (size == 0 && pairing->size > 0))
        refuse(&assembly->context, pairing, "this line has more than are printed");
    else if (printed->smudge.length > 0)
        tell_of_letters(channel, pairing);
    Line *line = &assembly->context.lines.items[pairing->line->location.order];
    line->first_byte = (uint32_t)assembly->sections.bytes.size;
    line->size = size;
    if (size == 0)
        return;
    if (line->kind == LINE_INSTRUCTION && (size != pairing->size || printed->count == 0 ||
                                           read_byte(channel, pairing, 0) != pairing->bytes[0]))
        line->kind = LINE_PLAIN;
    assembly->context.line = *line;
    if (assembly->sections.counter != assembly->context.line.shown.number ||
        assembly->sections.store_offset != assembly->context.line.store_offset)
        sections_move(&assembly->sections, assembly->context.line.shown.number);
    assembly->sections.store_offset = assembly->context.line.store_offset;
    uint8_t *bytes = sections_extend(&assembly->sections, size);
    for (uint32_t i = 0; i < size; i++)
        bytes[i] = i < printed->count ? (uint8_t)read_byte(channel, pairing, i) : pairing->bytes[i];
}

/* A directive that we do not know may, but not a line that is spoilt beyond its source. */
static bool may_move_counter(const Pairing *pairing)
{
    const PrintedLine *printed = pairing->printed;
    LineKind kind = pairing->line->kind;
    bool may_be_directive = pairing->has_failed && printed->count == 0 && kind != LINE_EQUATE &&
                            printed->address >= 0 && printed->smudge.length == 0;
    return (printed->starts_run && printed->count == 0) || kind == LINE_ORIGIN ||
           kind == LINE_RESERVATION || kind == LINE_CALL || may_be_directive;
}

/* Whether the line's address shows that bytes are missing since the last that were taken. */
static bool shows_gap(const Pairing *pairing, uint32_t counter)
{
    const PrintedLine *printed = pairing->printed;
    const Line *line = pairing->line;
    if (printed->starts_run)
        return false;
    if (printed->count > 0)
        return line->shown.number != counter || (printed->next_code == 0 && printed->address >= 0 &&
                                                 printed->address != line->shown.number);
    bool is_counter = line->kind == LINE_END ||
                      (line->kind == LINE_ORIGIN && !line->label_symbol &&
                       printed->address != line->shown.number) ||
                      (line->kind == LINE_PLAIN && !pairing->has_failed && printed->next_code == 0);
    return is_counter && printed->address > (int32_t)counter &&
           printed->address - counter <= LONGEST_TAIL;
}

/* Where the last bytes or origin left the counter. The columns may differ on a line's size. */
typedef struct {
    enum { AFTER_NOTHING, AFTER_ORIGIN, AFTER_BYTES } state;
    uint32_t by_print, by_source;
    bool trusts_source;
} Seam;

/* Returns whether rows may be lost before the line, and moves on past it. */
static bool passes_gap(Seam *seam, const Pairing *pairing)
{
    const PrintedLine *printed = pairing->printed;
    uint32_t address = pairing->line->shown.number;
    bool is_gap = seam->state == AFTER_BYTES
                      ? shows_gap(pairing, seam->by_print) && shows_gap(pairing, seam->by_source)
                      : seam->state == AFTER_ORIGIN && printed->count > 0 && !printed->starts_run &&
                            address > seam->by_source && address - seam->by_source <= LONGEST_TAIL;
    if (pairing->line->kind == LINE_ORIGIN && !pairing->has_failed)
        *seam = (Seam){AFTER_ORIGIN, address, address, seam->trusts_source};
    else if (may_move_counter(pairing))
        seam->state = AFTER_NOTHING;
    else if (printed->count > 0 || pairing->size > 0) {
        uint32_t size =
            pairing_is_abridged(pairing) || printed->count == 0 ? pairing->size : printed->count;
        *seam = (Seam){AFTER_BYTES, address + size,
                       address + (pairing->size > 0 && seam->trusts_source ? pairing->size : size),
                       seam->trusts_source};
    }
    return is_gap;
}

void trust_printed_bytes(Assembly *assembly)
{
    if (assembly->sections.areas.count > 0) {
        error_at(&assembly->context.messages, assembly->sections.areas.items[0]->location,
                 "the printed bytes cannot be trusted: this section has no address yet");
        return;
    }
    LIST_OF(Pairing) pairings = {0};
    Pairing pairing;
    for (size_t at = 0; pairing_next(assembly, &at, &pairing);)
        LIST_ADD(pairings, pairing);

    /* A listing of the result must show the bytes taken, and no others. */
    for (size_t i = 0; i < assembly->context.lines.count; i++)
        assembly->context.lines.items[i].size = 0;
    Sections assembled = assembly->sections;
    assembly->sections = (Sections){assembled.context, assembled.symbols, .has_origin = true};
    assembly->fixups.fields.count = 0;
    Channel *channel = alloc_zeroed(1, sizeof *channel);
    channel_start(channel);
    Seam seam = {.state = AFTER_NOTHING};
    for (size_t i = 0; i < pairings.count && !assembly->context.is_stopped; i++) {
        const Pairing *each = &pairings.items[i];
        if (passes_gap(&seam, each))
            refuse(&assembly->context, each, "some are missing before this line");
        take_line(assembly, channel, each);
    }
    sections_free(&assembled);
    free(pairings.items);
    free(channel);
}

void trust_check_source(Assembly *assembly)
{
    Seam seam = {.trusts_source = true};
    Pairing each;
    for (size_t at = 0; pairing_next(assembly, &at, &each);) {
        bool is_bare = each.size == 0 && !each.has_failed && each.printed->count > 0 &&
                       each.printed->address_text.length > 0;
        if (passes_gap(&seam, &each) || is_bare)
            error_at(&assembly->context.messages,
                     location_narrowed(each.line->location, each.line->statement),
                     "the source cannot be trusted: %s",
                     is_bare ? "it has nothing for the bytes of this line"
                             : "lines are missing before this one, or an address is misread");
    }
}
