/* One instruction, from its bytes to source in MOS syntax. */
#ifndef LIB_CPU_DISASSEMBLE_H
#define LIB_CPU_DISASSEMBLE_H

#include "lib/base/buffer.h"
#include "lib/cpu/opcodes.h"

/* The operand of the instruction with these bytes at that address; of a branch, its target. */
uint16_t instruction_operand(Mode mode, uint16_t address, uint8_t low, uint8_t high);

/* Appends "LDA ($12),Y", or ??? for no instruction. `name` is written for the operand unless it is
 * NULL or empty. The cell that BBR and BBS test is `low`. */
void instruction_write(Instruction instruction, uint16_t address, uint8_t low, uint8_t high,
                       const char *name, Buffer *text);

#endif
