/* Runs the stages that bring the takes together, and words what each verdict leaves in doubt. */
#include "asm/listing/recovery/guess.h"

#include "asm/listing/scan/fit.h"
#include "lib/base/report.h"

#include <string.h>

static void append_bytes(Buffer *text, const int16_t *bytes, int size)
{
    for (int i = 0; i < size; i++)
        buffer_printf(text, bytes[i] < 0 ? " ??" : " %02X", bytes[i]);
}

static bool is_as_printed(const Item *item, const ScanRow *row)
{
    Word digits = row_digits(row);
    if (digits.length != 2 * item->size && !(item->opcode && digits.length == 2))
        return false;
    for (int i = 0; 2 * i < digits.length; i++) {
        Word pair = {digits.text + 2 * i, 2};
        if (!is_clean_hex_word(pair) ||
            channel_read_hex(&row->take->reading.channel, pair) != item->bytes[i])
            return false;
    }
    return true;
}

/* Whether the source is for another opcode, or gives other bytes. */
static bool append_dissent(Buffer *text, const Item *item, const Verdict *verdict)
{
    const ScanRow *row = item->rows[0];
    const ScanStatement *statement = row->statement;
    int16_t said[MOST_SCANNED_BYTES];
    bool differs = false;
    for (int i = 0; i < item->size; i++) {
        said[i] = verdict->said[i] < 0 ? item->bytes[i] : verdict->said[i];
        differs |= said[i] != item->bytes[i];
    }
    bool is_other_opcode = false;
    if (statement && statement->saying == SAYS_INSTRUCTION && !item->is_opcode_confirmed) {
        const ScanReading *reading = &row->take->reading;
        is_other_opcode = !item->opcode ||
                          statement_name_cost(reading, statement, item->opcode->name) > 0 ||
                          (statement->operand.length > 0 &&
                           statement_shape_cost(reading, statement, item->opcode->mode) > 0);
    }
    if (!differs && !is_other_opcode)
        return false;
    buffer_printf(text, ", but the source");
    if (statement && statement->saying == SAYS_INSTRUCTION) {
        buffer_printf(text, "%s %.*s", is_other_opcode ? " has" : ",",
                      WORD_TEXT(statement->operation));
        if (statement->operand.length > 0 && (!statement->named || statement->named->size > 1))
            buffer_printf(text, " %.*s", WORD_TEXT(statement->operand));
        buffer_append(text, ",", !is_other_opcode);
    }
    if (!is_other_opcode) {
        buffer_printf(text, " gives");
        append_bytes(text, said, item->size);
    }
    return true;
}

/* Returns whether the evidence is at odds, or was mended. */
static bool describe(Buffer *text, const Item *item, const Verdict *verdict, bool is_doubted)
{
    const ScanRow *row = item->rows[0];
    bool is_printed = is_as_printed(item, row);
    bool is_moved = *row->object.address && (!is_clean_hex_word(row_address(row)) ||
                                             channel_read_hex(&row->take->reading.channel,
                                                              row_address(row)) != item->address);
    if (is_moved)
        buffer_printf(text, "address %s is taken for %04X; ", row->object.address,
                      (unsigned)item->address);
    if (!is_printed && *row->object.digits)
        buffer_printf(text, "%s is taken for", row->object.digits);
    else
        buffer_printf(text, row_digits(row).length == 2 * item->size ? "the print has"
                                                                     : "the source gives");
    append_bytes(text, item->bytes, item->size);
    bool is_disputed = is_doubted && (append_dissent(text, item, verdict) || item->rival);
    if (item->rival)
        buffer_printf(text, "; line %u has %s there", (unsigned)item->rival->line,
                      item->rival->object.digits);
    if (row->is_hidden)
        buffer_printf(text, "; the line may be a comment or a directive");
    if (row->rival_shift != 0)
        buffer_printf(text, "; it may belong at %04X, and the rows round it likewise",
                      (unsigned)(row->address + row->rival_shift));
    return is_disputed || is_moved || row->is_hidden || row->rival_shift != 0 ||
           (!is_printed && *row->object.digits);
}

static bool is_patched(const Guess *guess, uint32_t address)
{
    return guess->patch && guess->patch->defined[address];
}

static bool is_in_doubt(const Guess *guess, const Item *item, const Verdict *verdict, int index)
{
    uint32_t address = item->address + index;
    bool is_checked =
        guess->checked.defined[address] && guess->checked.bytes[address] == item->bytes[index];
    return item->bytes[index] >= 0 && !is_patched(guess, address) &&
           !((verdict->is_confirmed[index] || is_checked) && item->is_firm && !item->rival &&
             !item->rows[0]->is_hidden);
}

/* A picture's doubts are of single bytes, even in a long row. */
static void record_pictured(Guess *guess, const Item *item, const Verdict *verdict)
{
    for (int first = 0, end; first < item->size; first = end + 1) {
        int16_t others[MOST_SCANNED_BYTES];
        bool is_blurred = false;
        for (end = first; end < item->size && is_in_doubt(guess, item, verdict, end); end++) {
            guess->is_doubtful[item->address + end] = true;
            others[end] = verdict->is_confirmed[end] ? item->bytes[end] : item->runners_up[end];
            is_blurred |= !verdict->is_confirmed[end];
        }
        if (end == first)
            continue;
        Buffer text = {0};
        buffer_printf(&text, "the print looks like");
        append_bytes(&text, item->bytes + first, end - first);
        if (is_blurred) {
            buffer_printf(&text, ", or else");
            append_bytes(&text, others + first, end - first);
        }
        const ScanRow *echo = guess->items.echoes[item->address + first];
        if (echo)
            buffer_printf(&text, "; page %u prints it again", (unsigned)row_place(echo));
        if (!item->is_firm)
            buffer_printf(&text, "; its address or length is not confirmed");
        add_finding(guess, FINDING_DISPUTED, (Range){item->address + first, end - first},
                    item->rows[0], (char *)text.bytes);
    }
}

static void record(Guess *guess, const Item *item, const Verdict *verdict)
{
    Range doubted = {0};
    bool is_vouched = true;
    for (int i = 0; i < item->size; i++) {
        uint32_t address = item->address + i;
        is_vouched &= is_patched(guess, address);
        if (!is_in_doubt(guess, item, verdict, i))
            continue;
        doubted.start = doubted.size > 0 ? doubted.start : address;
        doubted.size = address + 1 - doubted.start;
    }
    if (is_vouched)
        return;
    memset(guess->is_doubtful + doubted.start, true, doubted.size);
    Buffer text = {0};
    bool is_notable = describe(&text, item, verdict, doubted.size > 0);
    if (doubted.size > 0 && (!item->is_firm || !is_notable) && item->rows[0]->rival_shift == 0)
        buffer_printf(&text, item->is_firm ? ", and nothing confirms it"
                                           : "; its address is not confirmed");
    if (doubted.size > 0)
        add_finding(guess, is_notable ? FINDING_DISPUTED : FINDING_UNCONFIRMED, doubted,
                    item->rows[0], (char *)text.bytes);
    else if (is_notable)
        add_finding(guess, FINDING_MENDED, (Range){item->address, item->size}, item->rows[0],
                    (char *)text.bytes);
    else
        buffer_free(&text);
}

/* Lays what each data statement gives at its row's address. The notation is that which fits. */
static void lay_data(const Guess *guess, const ScanRow *row, int16_t *said, const ScanRow **sayers)
{
    Scope scope = glossary_scope(&guess->glossary, row->take, row->address);
    int16_t bytes[LONGEST_LIST], any[MOST_SCANNED_BYTES];
    memset(any, UNKNOWN, sizeof any);
    int count = 0;
    for (int notation = NOTATION_COUNT; notation-- > 0;) {
        int16_t each[LONGEST_LIST];
        scope.notation = notation;
        int size = operand_list(&scope, row->statement, each);
        bool is_whole = size >= row->size;
        for (int i = 0; i < size; i++)
            is_whole &= each[i] >= 0;
        bool fits =
            is_whole && row_bytes_cost(row, each, row->size) == row_bytes_cost(row, any, row->size);
        if (fits || (count == 0 && notation == AS_WRITTEN))
            memcpy(bytes, each, (count = size) * sizeof *each);
    }
    for (int i = 0; i < count && row->address + i < ADDRESS_SPACE; i++)
        if (!sayers[row->address + i] || said[row->address + i] < 0) {
            said[row->address + i] = bytes[i];
            sayers[row->address + i] = row;
        }
}

/* Takes what no row prints from a list that the listing cut short. */
static void add_unprinted(Guess *guess, const int16_t *said, const ScanRow **sayers)
{
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        Range range = {address, 0};
        for (; address < ADDRESS_SPACE && said[address] >= 0 && !guess->image.defined[address] &&
               sayers[address] == sayers[range.start];
             address++, range.size++) {
            image_store(&guess->image, address, &(uint8_t){(uint8_t)said[address]}, 1);
            guess->is_doubtful[address] = true;
        }
        address -= range.size > 0;
        if (range.size > 0)
            add_finding(guess, FINDING_UNCONFIRMED, range, sayers[range.start],
                        alloc_string("the source alone gives these"));
    }
}

/* The image gets the bytes as they were read, and the item those of any patch. */
static void store(Guess *guess, Item *item)
{
    for (int i = 0; i < item->size; i++) {
        uint32_t address = item->address + i;
        if (item->bytes[i] >= 0)
            image_store(&guess->image, address, &(uint8_t){(uint8_t)item->bytes[i]}, 1);
        if (is_patched(guess, address))
            item->bytes[i] = guess->patch->bytes[address];
    }
    item_renew_opcode(item);
}

/* Each change is told, since a slip in a patch's address would spoil good bytes. */
static void apply_patch(Guess *guess)
{
    Image *image = &guess->image;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        uint8_t byte = guess->patch->bytes[address];
        if (!is_patched(guess, address))
            continue;
        if (!image->defined[address])
            report_note("the patch adds %04X, as %02X", (unsigned)address, byte);
        else if (image->bytes[address] != byte)
            report_note("the patch changes %04X from %02X to %02X", (unsigned)address,
                        image->bytes[address], byte);
        image_store(image, address, &byte, 1);
        guess->is_doubtful[address] = false;
    }
}

static void decide_items(Guess *guess, const ScanRow **sayers)
{
    int16_t *said = alloc_resize(NULL, ADDRESS_SPACE, sizeof *said);
    memset(said, UNKNOWN, ADDRESS_SPACE * sizeof *said);
    Item *end = LIST_END(guess->items.list);
    for (const Item *item = guess->items.list.items; item < end; item++)
        for (int i = 0; i < item->count; i++)
            if (item->rows[i]->statement && !item->opcode)
                lay_data(guess, item->rows[i], said, sayers);
    for (Item *item = guess->items.list.items; item < end; item++) {
        Verdict verdict = item->opcode
                              ? verdict_on_instruction(item, &guess->items, &guess->glossary)
                              : verdict_on_data(item, said + item->address);
        if (item->rows[0]->pictured)
            verdict_by_odds(item, &guess->items, &verdict);
        store(guess, item);
        (item->rows[0]->pictured ? record_pictured : record)(guess, item, &verdict);
    }
    if (guess->patch)
        apply_patch(guess);
    add_unprinted(guess, said, sayers);
    free(said);
}

static int by_place(const void *first, const void *second)
{
    const Finding *one = first, *other = second;
    if ((one->range.size == 0) != (other->range.size == 0))
        return one->range.size == 0 ? 1 : -1;
    if (one->range.start != other->range.start)
        return one->range.start < other->range.start ? -1 : 1;
    int names = strcmp(one->name, other->name);
    return names != 0                 ? names
           : one->line != other->line ? (one->line < other->line ? -1 : 1)
                                      : strcmp(one->text, other->text);
}

void guess_decide(Guess *guess)
{
    const ScanRow **sayers = alloc_zeroed(ADDRESS_SPACE, sizeof(const ScanRow *));
    Take **takes = guess->takes.items;
    for (size_t i = 0; i < guess->takes.count; i++) {
        if (!takes[i]->is_pictured)
            take_settle_shifts(takes[i]);
        if (i > 0 && takes[0]->is_pictured)
            take_follow_picture(takes[i], takes[0]);
    }
    items_gather(&guess->items, &guess->takes);
    glossary_settle(&guess->glossary, &guess->takes, &guess->items);
    decide_items(guess, sayers);
    gaps_find(guess, sayers);
    free(sayers);
    LIST_SORT(guess->findings, by_place);
}

ShortText finding_label(const Finding *finding)
{
    static const char *const names[] = {"mended", "doubtful", "doubtful", "missing", "unread"};
    return short_text(finding->range.size > 0 ? "%s %.9s" : "%s", names[finding->kind],
                      range_label(finding->range).text);
}

void guess_free(Guess *guess)
{
    if (!guess)
        return;
    for (size_t i = 0; i < guess->findings.count; i++)
        free(guess->findings.items[i].text);
    free(guess->findings.items);
    glossary_free(&guess->glossary);
    items_free(&guess->items);
    for (size_t i = 0; i < guess->takes.count; i++)
        take_free(guess->takes.items[i]);
    free(guess->takes.items);
    free(guess);
}
