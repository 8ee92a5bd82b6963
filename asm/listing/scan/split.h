/* Finds the line number, the address, the bytes and the source among the words of a scanned row. */
#ifndef ASM_LISTING_SCAN_SPLIT_H
#define ASM_LISTING_SCAN_SPLIT_H

#include "asm/dialects/layouts.h"
#include "asm/listing/scan/statement.h"

enum { LONGEST_ADDRESS = 5, MOST_SCANNED_BYTES = 32 };

/* Its fields as they were read, less blanks and specks. Either may be empty. */
typedef struct {
    char address[LONGEST_ADDRESS + 1];
    char digits[2 * MOST_SCANNED_BYTES + 1];
} ObjectText;

typedef struct {
    ObjectText object;
    ScanStatement statement;
    Cost gain;   /* how well it fits the layout */
    Cost weight; /* how much better than as a line with no address or bytes */
    bool is_hidden;
} Split;

/* Bytes that are followed by an operation which fits them. */
typedef struct {
    int words, size; /* of the bytes */
    Cost cost;       /* of their opcode; COST_NEVER if there are none */
} Sighting;

/* `near` is an address from a row close by, or -1. */
Split split_row(const ScanReading *reading, Tokens tokens, int layout, int32_t near);

/* A speck can make a row look like a comment, an equate or a reservation. Replaces the split if
 * the line has what is left of an address and bytes, and then an operation. */
void split_hidden_row(const ScanReading *reading, Tokens tokens, int layout, Split *split);

/* At the start of these, whatever the layout. */
Sighting sight_instruction(const ScanReading *reading, Tokens tokens);

bool looks_like_bytes(const Channel *channel, Word word);

/* Whether it is a mnemonic after which a number is an operand, not an address. */
bool takes_operand(const ScanReading *reading, const Token *token);

/* The gain of the best split in each layout. */
void split_try_layouts(const ScanReading *reading, Tokens tokens, Cost gains[SCANNED_FORMS]);

/* The opcode that the first two digits look like, or NULL. */
const Opcode *opcode_read(const ScanReading *reading, Word digits);

#endif
