/* The instruction set: one table for the assembler, listings and the simulator. */
#ifndef LIB_CPU_OPCODES_H
#define LIB_CPU_OPCODES_H

#include "lib/base/buffer.h"
#include "lib/base/word.h"

/* In the order of Cpu, for option_choice. */
#define CPU_CHOICES "6502|65c02"

typedef enum { CPU_6502, CPU_65C02 } Cpu;

typedef enum {
    MODE_IMPLIED,
    MODE_ACCUMULATOR,
    MODE_IMMEDIATE,
    MODE_ZERO_PAGE,
    MODE_ZERO_PAGE_X,
    MODE_ZERO_PAGE_Y,
    MODE_ABSOLUTE,
    MODE_ABSOLUTE_X,
    MODE_ABSOLUTE_Y,
    MODE_INDIRECT,
    MODE_ZERO_PAGE_INDIRECT,
    MODE_INDIRECT_X,
    MODE_INDIRECT_Y,
    MODE_ABSOLUTE_INDIRECT_X,
    MODE_RELATIVE,
    MODE_BIT_RELATIVE,
    MODE_COUNT,
} Mode;

typedef struct {
    const char *name;
    const char *before, *after; /* what surrounds the operand in MOS source */
    uint32_t size;              /* of the instruction */
} ModeInfo;

extern const ModeInfo mode_info[MODE_COUNT];

/* clang-format off */
typedef enum {
    OP_ADC, OP_AND, OP_ASL, OP_BBR, OP_BBS, OP_BCC, OP_BCS, OP_BEQ, OP_BIT, OP_BMI, OP_BNE,
    OP_BPL, OP_BRA, OP_BRK, OP_BVC, OP_BVS, OP_CLC, OP_CLD, OP_CLI, OP_CLV, OP_CMP, OP_CPX,
    OP_CPY, OP_DEC, OP_DEX, OP_DEY, OP_EOR, OP_INC, OP_INX, OP_INY, OP_JMP, OP_JSR, OP_LDA,
    OP_LDX, OP_LDY, OP_LSR, OP_NOP, OP_ORA, OP_PHA, OP_PHP, OP_PHX, OP_PHY, OP_PLA, OP_PLP,
    OP_PLX, OP_PLY, OP_RMB, OP_ROL, OP_ROR, OP_RTI, OP_RTS, OP_SBC, OP_SEC, OP_SED, OP_SEI,
    OP_SMB, OP_STA, OP_STP, OP_STX, OP_STY, OP_STZ, OP_TAX, OP_TAY, OP_TRB, OP_TSB, OP_TSX,
    OP_TXA, OP_TXS, OP_TYA, OP_WAI,
} Operation;
/* clang-format on */

enum { NO_OPCODE = -1, LONGEST_INSTRUCTION = 3 };

typedef struct {
    char name[5];
    char timing;
    Operation operation;
    Cpu first_cpu;
    int16_t opcodes[CPU_65C02 + 1][MODE_COUNT];
} Mnemonic;

typedef struct {
    const Mnemonic *mnemonic; /* NULL for none */
    Mode mode;
} Instruction;

typedef struct {
    int least;
    bool page_penalty; /* one more if indexing or a taken branch leaves the page */
    bool branch_penalty;
} Cycles;

/* Steps through them all, from NULL to NULL. */
const Mnemonic *mnemonic_next(const Mnemonic *mnemonic);
const Mnemonic *mnemonic_find(Word word, Cpu cpu);

Instruction instruction_decode(uint8_t opcode, Cpu cpu);
Cycles instruction_cycles(Instruction instruction, Cpu cpu);

static inline bool mnemonic_has(const Mnemonic *mnemonic, Mode mode, Cpu cpu)
{
    return mnemonic->opcodes[cpu][mode] != NO_OPCODE;
}

static inline bool instruction_needs_no_operand(Instruction instruction)
{
    return instruction.mode == MODE_ACCUMULATOR ||
           mnemonic_has(instruction.mnemonic, MODE_IMPLIED, CPU_65C02);
}

/* One instruction, from its bytes to source in MOS syntax. The operand of the instruction with
 * these bytes at that address; of a branch, its target. */
uint16_t instruction_operand(Mode mode, uint16_t address, uint8_t low, uint8_t high);

/* Appends "LDA ($12),Y", or ??? for no instruction. `name` is written for the operand unless it is
 * NULL or empty. The cell that BBR and BBS test is `low`. */
void instruction_write(Instruction instruction, uint16_t address, uint8_t low, uint8_t high,
                       const char *name, Buffer *text);

#endif
