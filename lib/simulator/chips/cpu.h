/* An NMOS 6502 with its 151 documented opcodes, or a WDC 65C02, and the 64K that it addresses.
 * Memory is plain unless an address has a trap, which hands the access to the bus. */
#ifndef LIB_SIMULATOR_CHIPS_CPU_H
#define LIB_SIMULATOR_CHIPS_CPU_H

#include "lib/cpu/opcodes.h"
#include "lib/formats/image.h"

enum {
    FLAG_CARRY = 0x01,
    FLAG_ZERO = 0x02,
    FLAG_INTERRUPT = 0x04,
    FLAG_DECIMAL = 0x08,
    FLAG_BREAK = 0x10,
    FLAGS_ONLY_PUSHED = 0x30,
    FLAG_OVERFLOW = 0x40,
    FLAG_NEGATIVE = 0x80,
};

enum { STACK_PAGE = 0x100, NMI_VECTOR = 0xFFFA, RESET_VECTOR = 0xFFFC, IRQ_VECTOR = 0xFFFE };

enum { TRAP_READ = 1, TRAP_WRITE = 2, TRAP_RUN = 4 };

typedef enum { INTERRUPT_NMI, INTERRUPT_IRQ, INTERRUPT_BRK } Interrupt;

/* Why cpu_run returned. At all but the first, the program counter is still at `instruction`. */
typedef enum {
    PAUSE_ORDINARY, /* the time is up, or the next instruction has a trap */
    PAUSE_LOOP,     /* a jump or branch to itself */
    PAUSE_BRK,
    PAUSE_WAI,
    PAUSE_STP,
    PAUSE_UNDOCUMENTED,
} CpuPause;

/* During a call, the processor's `cycles` is the moment of the access. */
typedef struct {
    void *context;
    uint8_t (*read)(void *context, uint16_t address);
    void (*write)(void *context, uint16_t address, uint8_t value);
    void (*stack_wrapped)(void *context, bool pushing);
} Bus;

typedef struct {
    uint8_t operation, mode, cycles, page_penalty;
} Decoded;

typedef struct {
    uint8_t a, x, y, s, p;
    uint16_t pc;
    uint16_t instruction; /* the address of the one under way, or of the last */
    uint64_t cycles;
    uint64_t until;           /* the bus clears this to end cpu_run early */
    uint64_t mask_changed_at; /* by CLI, SEI or PLP, which act an instruction late */
    Cpu model;
    Bus bus;
    Decoded decoded[256];
    uint8_t memory[ADDRESS_SPACE];
    uint8_t traps[ADDRESS_SPACE];
} Processor;

/* For a zeroed processor. */
void cpu_init(Processor *cpu, Cpu model, Bus bus);

/* Runs one instruction, even at a trap, and more while `cycles` is below `until`. It also pauses
 * when the interrupt mask changes. */
CpuPause cpu_run(Processor *cpu, uint64_t until);

bool cpu_masks_irq(const Processor *cpu);

/* Pushes what an interrupt pushes, and takes its cycles. The caller sets the program counter. */
void cpu_begin_interrupt(Processor *cpu, Interrupt interrupt);

/* Steps over an undocumented opcode as a 65C02 does. */
void cpu_skip_undocumented(Processor *cpu);

/* Parts of instructions, for routines that stand in for 6502 code. They take no cycles. */
uint8_t cpu_load(Processor *cpu, uint16_t address);
uint16_t cpu_load_word(Processor *cpu, uint16_t address);
void cpu_store(Processor *cpu, uint16_t address, uint8_t value);
uint8_t cpu_with_flags(Processor *cpu, uint8_t result);
void cpu_compare(Processor *cpu, uint8_t left, uint8_t right);
void cpu_test_bits(Processor *cpu, Mode mode, uint8_t value);
void cpu_push(Processor *cpu, uint8_t value);
uint8_t cpu_pull(Processor *cpu);
void cpu_add(Processor *cpu, uint8_t value);
void cpu_call(Processor *cpu, uint16_t address);
void cpu_return(Processor *cpu);

#endif
