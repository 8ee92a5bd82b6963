/* The rows that one pass places firmly show which characters the scan confuses, and the next pass
 * reads it with that knowledge. */
#include "asm/listing/scan/passes.h"

enum { PASSES = 3 };

static void learn_from(Take *take, const ScanRow *row)
{
    Channel *channel = &take->reading.channel;
    Word digits = row_digits(row);
    channel_observe_hex(channel, row->address, ADDRESS_DIGITS, row_address(row));
    if (row->opcode == NOT_AN_OPCODE || digits.length != 2 * row->size)
        return;
    const char *name = take->reading.repertoire.opcodes[row->opcode].name;
    Word pair = {digits.text, 2};
    channel->has_slipped |= !is_clean_hex_word(digits) && channel_read_hex(channel, digits) >= 0;
    if (!row->statement || statement_name_cost(&take->reading, row->statement, name) <= COST_FAR)
        channel_observe_hex(channel, row->opcode, 2, pair);
    if (row->statement && channel_read_hex(channel, pair) == row->opcode &&
        statement_name_cost(&take->reading, row->statement, name) <= COST_UNLIKE)
        channel_observe(channel, word_of(name), row->statement->operation);
}

static void take_learn(Take *take)
{
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++)
        if (row->is_firm)
            learn_from(take, row);
    channel_adapt(&take->reading.channel);
}

bool scan_is_within_limits(const Buffer *text)
{
    size_t lines = 0;
    for (size_t i = 1; i < text->size; i++)
        lines += text->bytes[i] == '\n' && text->bytes[i - 1] != '\n';
    return lines <= MOST_SCANNED_LINES && text->size <= MOST_SCANNED_SIZE;
}

Take *take_recover(const char *name, const Buffer *text, Cpu cpu)
{
    Take *take = take_read(name, text, cpu);
    for (int pass = 1;; pass++) {
        take_cut(take);
        take_pair(take);
        take_note_moves(take);
        take_place(take);
        take_judge_runs(take);
        if (pass == PASSES || !take->reading.channel.is_worn)
            break;
        take_learn(take);
    }
    return take;
}
