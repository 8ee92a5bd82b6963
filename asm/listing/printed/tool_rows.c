/* These are mostly files that a tool wrote, not scans, so their columns are taken as they stand. A
 * damaged row is no row here, and is left for the audit to find. */
#include "asm/listing/printed/rows.h"

#include "lib/base/number.h"
#include "lib/cpu/opcodes.h"

#include <string.h>

static const char HEX_DIGITS[] = "0123456789ABCDEFabcdef";

static Row no_row(const char *line)
{
    return (Row){.address = NO_PRINTED_ADDRESS, .source = word_end(word_to_line_end(line))};
}

static bool is_hex(Word word, int digits)
{
    return word.length == digits && (int)strspn(word.text, HEX_DIGITS) >= digits;
}

static void set_address(Row *row, Word digits)
{
    row->address_text = digits;
    row->address = ocr_hex_value(digits);
}

static void add_byte(Row *row, Word pair, int16_t byte)
{
    if (row->count == 0)
        row->bytes_text.text = pair.text;
    row->bytes_text.length = (int)(word_end(pair) - row->bytes_text.text);
    row->bytes[row->count++] = byte;
}

/* 000200r 1  A9 rr        source. The r marks what the linker will place or fill in. */
Row row_of_ca65(const char *line)
{
    enum { MARK = 6, DEPTH = 8, FIRST_BYTE = 11, SOURCE = 24 };
    Row row = no_row(line);
    int length = (int)(row.source - line);
    if (length <= DEPTH || strspn(line, HEX_DIGITS) != MARK || !strchr("r ", line[MARK]) ||
        line[MARK + 1] != ' ' || !is_digit(line[DEPTH]))
        return row;
    row.number = (Word){line + DEPTH, 1};
    for (int at = FIRST_BYTE; at + 2 <= length && at < SOURCE - 1 && line[at] != ' '; at += 3) {
        Word pair = {line + at, 2};
        bool is_for_linker = word_is(pair, "rr") || word_is(pair, "xx");
        add_byte(&row, pair,
                 is_hex(pair, 2) ? (int16_t)ocr_hex_value(pair)
                 : is_for_linker ? BYTE_FOR_LINKER
                                 : BYTE_UNREADABLE);
    }
    row.source = length > SOURCE ? skip_blanks(line + SOURCE) : row.source;
    /* An empty line may carry an address that is already out of date. */
    if (line[MARK] == ' ' && strncmp(line, "00", 2) == 0 && (row.count > 0 || *row.source != '\n'))
        set_address(&row, (Word){line + 2, ADDRESS_DIGITS});
    return row;
}

/* Unless told not to, 64tass disassembles each instruction between its bytes and its source. */
static const char *skip_disassembly(const Row *row, const char *text)
{
    Word mnemonic = word_at(text), operand = word_after(mnemonic);
    Instruction instruction = instruction_decode((uint8_t)row->bytes[0], CPU_65C02);
    if (!instruction.mnemonic || !word_is(mnemonic, instruction.mnemonic->name) ||
        *mnemonic.text == upper_case(*mnemonic.text))
        return text;
    bool has_operand = operand.text == word_end(mnemonic) + 1 && operand.text[-1] == ' ';
    Word next = word_after(has_operand ? operand : mnemonic);
    bool is_repeated = word_equals(next, mnemonic) || word_equals(word_after(next), mnemonic);
    return is_repeated || (has_operand && next.length > 0 && is_letter(*next.text)) ? next.text
                                                                                    : text;
}

/* .0200 for code, >0200 for data and =$0200 for an equate. The other lines give no bytes. */
Row row_of_64tass(const char *line)
{
    enum { WIDEST_GAP = 3 };
    Row row = no_row(line);
    Word first = word_at(line);
    if (is_digit(*line) || *line == ':')
        first = word_after(first);
    Word digits = {first.text + 1, first.length - 1}, last = first;
    bool is_equate = first.length > 1 && *first.text == '=';
    if (!is_equate && !(is_hex(digits, ADDRESS_DIGITS) && strchr(".>", *first.text)))
        return row;
    if (!is_equate)
        set_address(&row, digits);
    for (Word pair = word_after(last);
         !is_equate && is_hex(pair, 2) && row.count < MOST_ROW_BYTES &&
         pair.text - word_end(last) <= (row.count == 0 ? WIDEST_GAP : 1) &&
         (row.count == 0 ? word_end(last)[1] != '\t' : *word_end(last) == ' ');
         pair = word_after(last = pair))
        add_byte(&row, pair, (int16_t)ocr_hex_value(pair));
    row.number = (Word){first.text, 1};
    row.source = skip_blanks(word_end(last));
    if (row.count > 0 && *first.text == '.')
        row.source = skip_disassembly(&row, row.source);
    row.is_closed_up = true;
    return row;
}

/* On 20 columns, an address and a label have a line of their own: ==0200 LOOP, then A900 LDA #0. */
Row row_of_aim_assembler(const char *line)
{
    enum { SOURCE = 7 };
    Row row = no_row(line);
    Word first = word_at(line), last = {line, 0};
    if (strncmp(first.text, "==", 2) == 0 &&
        is_hex((Word){first.text + 2, first.length - 2}, ADDRESS_DIGITS)) {
        set_address(&row, (Word){first.text + 2, ADDRESS_DIGITS});
        last = first;
    } else if (first.length % 2 == 0 && first.length > 0 &&
               first.length <= 2 * LONGEST_INSTRUCTION && is_hex(first, first.length)) {
        for (int at = 0; at < first.length; at += 2)
            add_byte(&row, (Word){first.text + at, 2},
                     (int16_t)ocr_hex_value((Word){first.text + at, 2}));
        last = first;
    } else if (*first.text == '=' || (first.text - line < SOURCE && !strchr(";.", *first.text) &&
                                      strncmp(first.text, "*=", 2) != 0)) {
        return row;
    }
    row.number = (Word){line, 1};
    row.source = skip_blanks(word_end(last));
    row.is_closed_up = true;
    return row;
}

/* Whether the operand has the marks of its mode, round so many digits. */
static bool has_shape(Word operand, const ModeInfo *mode, int digits)
{
    Word before = word_of(mode->before), after = word_of(mode->after);
    return operand.length == before.length + digits + after.length &&
           word_equals((Word){operand.text, before.length}, before) &&
           is_hex((Word){operand.text + before.length, digits}, digits) &&
           word_equals((Word){word_end(operand) - after.length, after.length}, after);
}

/* 0200 A9 LDA #05. Only the opcode is printed as a byte, and the operand is hex with no sign. */
Row row_of_aim_disassembler(const char *line)
{
    Row row = no_row(line);
    Word address = word_at(line), code = word_after(address), mnemonic = word_after(code);
    Word operand = word_after(mnemonic);
    if (!is_hex(address, ADDRESS_DIGITS) || !is_hex(code, 2))
        return row;
    Instruction instruction = instruction_decode((uint8_t)ocr_hex_value(code), CPU_6502);
    const ModeInfo *mode = &mode_info[instruction.mode];
    bool is_branch = instruction.mnemonic && instruction.mode == MODE_RELATIVE;
    int size = instruction.mnemonic ? (int)mode->size : 1;
    int digits = is_branch ? ADDRESS_DIGITS : 2 * (size - 1);
    if (!word_is(mnemonic, instruction.mnemonic ? instruction.mnemonic->name : "???") ||
        (size > 1 && !has_shape(operand, mode, digits)))
        return row;
    int32_t value =
        size > 1 ? ocr_hex_value((Word){operand.text + strlen(mode->before), digits}) : 0;
    int32_t offset = value - ocr_hex_value(address) - 2;
    if (is_branch && (offset < INT8_MIN || offset > INT8_MAX))
        return row;
    set_address(&row, address);
    add_byte(&row, code, (int16_t)ocr_hex_value(code));
    for (value = is_branch ? offset & 0xFF : value; row.count < size; value >>= 8)
        row.bytes[row.count++] = (int16_t)(value & 0xFF);
    row.number = address;
    row.source = mnemonic.text;
    return row;
}

Word aim_assembler_overflow(const char *next)
{
    const char *text = skip_blanks(next);
    return text[0] == '=' && text[1] != '=' ? word_to_line_end(text) : (Word){text, 0};
}
