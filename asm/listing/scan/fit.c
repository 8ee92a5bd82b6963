/* Each cost has a ceiling, so that one illegible field cannot outweigh all the others. */
#include "asm/listing/scan/fit.h"

#include "asm/listing/scan/operand.h"

#include <stdlib.h>

enum {
    COST_BYTES_LOST = 45, /* the last of a row's, whole */
    COST_ILLEGIBLE_BYTES = 160,
};

Cost row_bytes_cost(const ScanRow *row, const int16_t *bytes, int size)
{
    if (row->pictured)
        return odds_bytes_cost(row->pictured->digits, bytes, size);
    const Channel *channel = &row->take->reading.channel;
    char text[LONGEST_COMPARED];
    Word digits = row_digits(row);
    for (int i = 0; i < 2 * size; i++)
        text[i] = bytes[i / 2] < 0 ? ANY_DIGIT
                                   : "0123456789ABCDEF"[bytes[i / 2] >> (i % 2 ? 0 : 4) & 0xF];
    Cost cost = channel_cost(channel, (Word){text, 2 * size}, digits);
    if (digits.length < 2 * size && digits.length % 2 == 0)
        cost = cheaper(cost, COST_BYTES_LOST +
                                 channel_cost(channel, (Word){text, digits.length}, digits));
    return cheaper(cost, COST_ILLEGIBLE_BYTES + COST_NEAR * abs(size - digits.length / 2));
}

void row_source_costs(const ScanRow *row, Cost costs[OPCODE_COUNT])
{
    const ScanReading *reading = &row->take->reading;
    const ScanStatement *statement = row->statement;
    Cost most = channel_misprint_cost(&reading->channel), shapes[MODE_COUNT] = {0},
         names[OPCODE_COUNT] = {0};
    bool is_instruction = statement && statement->saying == SAYS_INSTRUCTION;
    for (int mode = 0; is_instruction && mode < MODE_COUNT; mode++)
        shapes[mode] = statement_shape_cost(reading, statement, mode);
    for (int code = 0; code < OPCODE_COUNT; code++) {
        const Opcode *opcode = &reading->repertoire.opcodes[code];
        if (is_instruction && opcode->name && opcode->first_of_name == code)
            names[code] = statement_name_cost(reading, statement, opcode->name);
        costs[code] = !opcode->name ? COST_NEVER
                      : !statement  ? 0
                      : is_instruction
                          ? cheaper(most, shapes[opcode->mode] + names[opcode->first_of_name])
                          : most + COST_DATA_FOR_CODE;
    }
}

Cost row_opcode_cost(const ScanRow *row, int code, Cost source_cost)
{
    int16_t bytes[LONGEST_INSTRUCTION] = {(int16_t)code, UNKNOWN, UNKNOWN};
    int size = row->take->reading.repertoire.opcodes[code].size;
    return source_cost + (row->pictured ? odds_byte_cost(row->pictured->digits, code)
                                        : row_bytes_cost(row, bytes, size));
}

int32_t row_address_read(const ScanRow *row)
{
    Word address = row_address(row);
    return address.length > ADDRESS_DIGITS ? -1
                                           : channel_read_hex(&row->take->reading.channel, address);
}

bool row_is_anchor(const ScanRow *row)
{
    return row_address_read(row) == row->address || row->origin + row->skip == row->address;
}

bool row_is_whole_instruction(const ScanRow *row)
{
    const Opcode *opcode = opcode_read(&row->take->reading, row_digits(row));
    return opcode && 2 * opcode->size == row_digits(row).length;
}

int row_listed_size(const ScanRow *row)
{
    int16_t bytes[LONGEST_LIST];
    Scope scope = {&row->take->reading, .here = UNKNOWN};
    return row->statement ? operand_list(&scope, row->statement, bytes) : 0;
}

Cost row_address_cost(const ScanRow *row, int32_t address)
{
    return channel_hex_cost(&row->take->reading.channel, address, ADDRESS_DIGITS, row_address(row));
}
