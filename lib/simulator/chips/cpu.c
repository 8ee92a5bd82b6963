/* Operations, modes and cycles come from the assembler's table. An instruction's cycles are
 * counted first, since the chip touches its operand in the last of them. Of the chip's spare bus
 * accesses only one is made: the NMOS 6502's second store in an instruction that modifies. */
#include "lib/simulator/chips/cpu.h"

enum { OP_UNDOCUMENTED = OP_WAI + 1, INTERRUPT_CYCLES = 7 };

void cpu_init(Processor *cpu, Cpu model, Bus bus)
{
    cpu->model = model;
    cpu->bus = bus;
    cpu->mask_changed_at = UINT64_MAX;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        Instruction instruction = instruction_decode(opcode, model);
        cpu->decoded[opcode] = (Decoded){OP_UNDOCUMENTED, MODE_IMPLIED, 0, false};
        if (!instruction.mnemonic)
            continue;
        Operation operation = instruction.mnemonic->operation;
        Cycles cycles = instruction_cycles(instruction, model);
        /* A BRK's cycles are those of its interrupt, and BRA pays as any taken branch does. */
        int least = operation == OP_BRK ? 0 : cycles.least - (operation == OP_BRA);
        cpu->decoded[opcode] = (Decoded){operation, instruction.mode, least, cycles.page_penalty};
    }
}

inline uint8_t cpu_load(Processor *cpu, uint16_t address)
{
    if (cpu->traps[address] & TRAP_READ)
        return cpu->bus.read(cpu->bus.context, address);
    return cpu->memory[address];
}

inline void cpu_store(Processor *cpu, uint16_t address, uint8_t value)
{
    if (cpu->traps[address] & TRAP_WRITE)
        cpu->bus.write(cpu->bus.context, address, value);
    else
        cpu->memory[address] = value;
}

inline uint16_t cpu_load_word(Processor *cpu, uint16_t address)
{
    uint8_t low = cpu_load(cpu, address);
    return low | cpu_load(cpu, address + 1) << 8;
}

/* The second byte comes from the same page, which is the fault in JMP (xxFF). */
static inline uint16_t load_pointer(Processor *cpu, uint16_t address)
{
    uint8_t low = cpu_load(cpu, address);
    return low | cpu_load(cpu, (address & 0xFF00) | (uint8_t)(address + 1)) << 8;
}

inline void cpu_push(Processor *cpu, uint8_t value)
{
    cpu_store(cpu, STACK_PAGE + cpu->s, value);
    if (cpu->s-- == 0)
        cpu->bus.stack_wrapped(cpu->bus.context, true);
}

inline uint8_t cpu_pull(Processor *cpu)
{
    if (++cpu->s == 0)
        cpu->bus.stack_wrapped(cpu->bus.context, false);
    return cpu_load(cpu, STACK_PAGE + cpu->s);
}

static inline void push_word(Processor *cpu, uint16_t value)
{
    cpu_push(cpu, value >> 8);
    cpu_push(cpu, value);
}

static inline uint16_t pull_word(Processor *cpu)
{
    uint8_t low = cpu_pull(cpu);
    return low | cpu_pull(cpu) << 8;
}

static inline void set_flag(Processor *cpu, uint8_t flag, bool value)
{
    cpu->p = (cpu->p & ~flag) | value * flag;
}

inline uint8_t cpu_with_flags(Processor *cpu, uint8_t result)
{
    cpu->p = (cpu->p & ~(FLAG_ZERO | FLAG_NEGATIVE)) | (result == 0) * FLAG_ZERO |
             (result & FLAG_NEGATIVE);
    return result;
}

static inline uint16_t indexed(Processor *cpu, Decoded decoded, uint16_t base, uint8_t index)
{
    cpu->cycles += decoded.page_penalty & ((base & 0xFF) + index) >> 8;
    return base + index;
}

/* Also moves the program counter past the instruction. A branch's operand is its offset. */
static inline uint16_t operand_address(Processor *cpu, Decoded decoded, uint16_t at)
{
    cpu->pc = at + 1;
    switch ((Mode)decoded.mode) {
    case MODE_IMMEDIATE:
    case MODE_RELATIVE: return at;
    case MODE_ZERO_PAGE: return cpu_load(cpu, at);
    case MODE_ZERO_PAGE_X: return (uint8_t)(cpu_load(cpu, at) + cpu->x);
    case MODE_ZERO_PAGE_Y: return (uint8_t)(cpu_load(cpu, at) + cpu->y);
    case MODE_ZERO_PAGE_INDIRECT: return load_pointer(cpu, cpu_load(cpu, at));
    case MODE_INDIRECT_X: return load_pointer(cpu, (uint8_t)(cpu_load(cpu, at) + cpu->x));
    case MODE_INDIRECT_Y:
        return indexed(cpu, decoded, load_pointer(cpu, cpu_load(cpu, at)), cpu->y);
    case MODE_BIT_RELATIVE: cpu->pc = at + 2; return cpu_load(cpu, at);
    case MODE_ABSOLUTE: cpu->pc = at + 2; return cpu_load_word(cpu, at);
    case MODE_ABSOLUTE_X:
        cpu->pc = at + 2;
        return indexed(cpu, decoded, cpu_load_word(cpu, at), cpu->x);
    case MODE_ABSOLUTE_Y:
        cpu->pc = at + 2;
        return indexed(cpu, decoded, cpu_load_word(cpu, at), cpu->y);
    case MODE_ABSOLUTE_INDIRECT_X: return cpu_load_word(cpu, cpu_load_word(cpu, at) + cpu->x);
    case MODE_INDIRECT:
        return cpu->model == CPU_6502 ? load_pointer(cpu, cpu_load_word(cpu, at))
                                      : cpu_load_word(cpu, cpu_load_word(cpu, at));
    default: cpu->pc = at; return 0;
    }
}

static inline void add_binary(Processor *cpu, uint8_t value)
{
    unsigned sum = cpu->a + value + (cpu->p & FLAG_CARRY);
    set_flag(cpu, FLAG_CARRY, sum > 0xFF);
    set_flag(cpu, FLAG_OVERFLOW, (cpu->a ^ sum) & (value ^ sum) & 0x80);
    cpu->a = cpu_with_flags(cpu, sum);
}

/* A 65C02 spends a cycle on making N and Z true to a decimal result. */
static void end_decimal(Processor *cpu, uint8_t result)
{
    cpu->a = cpu->model == CPU_6502 ? result : cpu_with_flags(cpu, result);
    cpu->cycles += cpu->model != CPU_6502;
}

/* Z is that of the binary sum, and N and V are taken before the tens are adjusted. */
static void add_decimal(Processor *cpu, uint8_t value)
{
    uint8_t before = cpu->a;
    unsigned units = (before & 0x0F) + (value & 0x0F) + (cpu->p & FLAG_CARRY);
    add_binary(cpu, value);
    if (units > 9)
        units = 0x10 | ((units + 6) & 0x0F);
    unsigned sum = (before & 0xF0) + (value & 0xF0) + units;
    set_flag(cpu, FLAG_NEGATIVE, sum & 0x80);
    set_flag(cpu, FLAG_OVERFLOW, (before ^ sum) & (value ^ sum) & 0x80);
    set_flag(cpu, FLAG_CARRY, sum >= 0xA0);
    end_decimal(cpu, sum >= 0xA0 ? sum + 0x60 : sum);
}

/* Every flag is that of the binary difference. The chips differ on digits above 9: only a 65C02
 * lets the adjustment of the units borrow from the tens. */
static void subtract_decimal(Processor *cpu, uint8_t value)
{
    bool units_borrow = (cpu->a & 0x0F) < (value & 0x0F) + !(cpu->p & FLAG_CARRY);
    add_binary(cpu, ~value);
    uint8_t result = cpu->a - (units_borrow ? 6 : 0);
    if (cpu->model == CPU_6502)
        result = (cpu->a & 0xF0) | (result & 0x0F);
    end_decimal(cpu, cpu->p & FLAG_CARRY ? result : result - 0x60);
}

inline void cpu_add(Processor *cpu, uint8_t value)
{
    if (cpu->p & FLAG_DECIMAL)
        add_decimal(cpu, value);
    else
        add_binary(cpu, value);
}

static inline void subtract(Processor *cpu, uint8_t value)
{
    if (cpu->p & FLAG_DECIMAL)
        subtract_decimal(cpu, value);
    else
        add_binary(cpu, ~value);
}

inline void cpu_compare(Processor *cpu, uint8_t left, uint8_t right)
{
    set_flag(cpu, FLAG_CARRY, left >= right);
    cpu_with_flags(cpu, left - right);
}

void cpu_test_bits(Processor *cpu, Mode mode, uint8_t value)
{
    set_flag(cpu, FLAG_ZERO, !(cpu->a & value));
    if (mode == MODE_IMMEDIATE)
        return;
    set_flag(cpu, FLAG_OVERFLOW, value & FLAG_OVERFLOW);
    set_flag(cpu, FLAG_NEGATIVE, value & FLAG_NEGATIVE);
}

/* The bit that RMB, SMB, BBR or BBS names. */
static uint8_t named_bit(const Processor *cpu)
{
    return 1 << (cpu->memory[cpu->instruction] >> 4 & 7);
}

static inline CpuPause jump(Processor *cpu, uint16_t target)
{
    cpu->pc = target;
    return target == cpu->instruction ? PAUSE_LOOP : PAUSE_ORDINARY;
}

static inline CpuPause branch(Processor *cpu, bool taken)
{
    if (!taken)
        return PAUSE_ORDINARY;
    uint16_t target = cpu->pc + (cpu_load(cpu, cpu->pc - 1) ^ 0x80) - 0x80;
    cpu->cycles += target >> 8 == cpu->pc >> 8 ? 1 : 2;
    return jump(cpu, target);
}

static inline uint8_t shifted(Processor *cpu, unsigned result, bool carry)
{
    set_flag(cpu, FLAG_CARRY, carry);
    return cpu_with_flags(cpu, result);
}

static inline uint8_t modified(Processor *cpu, Operation operation, uint8_t value)
{
    switch (operation) {
    case OP_INC: return cpu_with_flags(cpu, value + 1);
    case OP_DEC: return cpu_with_flags(cpu, value - 1);
    case OP_ASL: return shifted(cpu, value << 1, value & 0x80);
    case OP_LSR: return shifted(cpu, value >> 1, value & 0x01);
    case OP_ROL: return shifted(cpu, value << 1 | (cpu->p & FLAG_CARRY), value & 0x80);
    case OP_ROR: return shifted(cpu, value >> 1 | (cpu->p & FLAG_CARRY) << 7, value & 0x01);
    case OP_RMB: return value & ~named_bit(cpu);
    case OP_SMB: return value | named_bit(cpu);
    default:
        set_flag(cpu, FLAG_ZERO, !(cpu->a & value));
        return operation == OP_TSB ? value | cpu->a : value & ~cpu->a;
    }
}

static void modify_through_bus(Processor *cpu, Operation operation, uint16_t address)
{
    cpu->cycles -= 2;
    uint8_t value = cpu_load(cpu, address);
    cpu->cycles++;
    if (cpu->model == CPU_6502)
        cpu_store(cpu, address, value);
    cpu->cycles++;
    cpu_store(cpu, address, modified(cpu, operation, value));
}

static inline void modify(Processor *cpu, Operation operation, Mode mode, uint16_t address)
{
    if (mode == MODE_ACCUMULATOR)
        cpu->a = modified(cpu, operation, cpu->a);
    else if (cpu->traps[address])
        modify_through_bus(cpu, operation, address);
    else
        cpu->memory[address] = modified(cpu, operation, cpu->memory[address]);
}

static void set_status(Processor *cpu, uint8_t status, bool acts_late)
{
    if ((status ^ cpu->p) & FLAG_INTERRUPT) {
        cpu->until = 0;
        if (acts_late)
            cpu->mask_changed_at = cpu->cycles;
    }
    cpu->p = status & ~FLAGS_ONLY_PUSHED;
}

static CpuPause stay(Processor *cpu, CpuPause pause)
{
    cpu->pc = cpu->instruction;
    return pause;
}

/* The instructions that programs spend little time in. */
static CpuPause execute_rare(Processor *cpu, Decoded decoded, uint16_t address)
{
    switch (decoded.operation) {
    case OP_TSX: cpu->x = cpu_with_flags(cpu, cpu->s); break;
    case OP_TXS: cpu->s = cpu->x; break;
    case OP_PHP: cpu_push(cpu, cpu->p | FLAGS_ONLY_PUSHED); break;
    case OP_PHX: cpu_push(cpu, cpu->x); break;
    case OP_PHY: cpu_push(cpu, cpu->y); break;
    case OP_PLP: set_status(cpu, cpu_pull(cpu), true); break;
    case OP_PLX: cpu->x = cpu_with_flags(cpu, cpu_pull(cpu)); break;
    case OP_PLY: cpu->y = cpu_with_flags(cpu, cpu_pull(cpu)); break;
    case OP_CLI: set_status(cpu, cpu->p & ~FLAG_INTERRUPT, true); break;
    case OP_SEI: set_status(cpu, cpu->p | FLAG_INTERRUPT, true); break;
    case OP_CLD: set_flag(cpu, FLAG_DECIMAL, false); break;
    case OP_SED: set_flag(cpu, FLAG_DECIMAL, true); break;
    case OP_CLV: set_flag(cpu, FLAG_OVERFLOW, false); break;
    case OP_STZ: cpu_store(cpu, address, 0); break;
    case OP_RMB:
    case OP_SMB:
    case OP_TRB:
    case OP_TSB: modify_through_bus(cpu, decoded.operation, address); break;
    case OP_BVC: return branch(cpu, !(cpu->p & FLAG_OVERFLOW));
    case OP_BVS: return branch(cpu, cpu->p & FLAG_OVERFLOW);
    case OP_BRA: return branch(cpu, true);
    /* These two may branch to themselves to wait for a port. */
    case OP_BBR: branch(cpu, !(cpu_load(cpu, address) & named_bit(cpu))); break;
    case OP_BBS: branch(cpu, cpu_load(cpu, address) & named_bit(cpu)); break;
    case OP_RTI:
        set_status(cpu, cpu_pull(cpu), false);
        cpu->pc = pull_word(cpu);
        break;
    case OP_BRK: return stay(cpu, PAUSE_BRK);
    case OP_WAI: return stay(cpu, PAUSE_WAI);
    case OP_STP: return stay(cpu, PAUSE_STP);
    case OP_UNDOCUMENTED: return stay(cpu, PAUSE_UNDOCUMENTED);
    default: break;
    }
    return PAUSE_ORDINARY;
}

static inline CpuPause execute(Processor *cpu, Decoded decoded, uint16_t address)
{
    switch (decoded.operation) {
    case OP_LDA: cpu->a = cpu_with_flags(cpu, cpu_load(cpu, address)); break;
    case OP_LDX: cpu->x = cpu_with_flags(cpu, cpu_load(cpu, address)); break;
    case OP_LDY: cpu->y = cpu_with_flags(cpu, cpu_load(cpu, address)); break;
    case OP_STA: cpu_store(cpu, address, cpu->a); break;
    case OP_STX: cpu_store(cpu, address, cpu->x); break;
    case OP_STY: cpu_store(cpu, address, cpu->y); break;
    case OP_AND: cpu->a = cpu_with_flags(cpu, cpu->a & cpu_load(cpu, address)); break;
    case OP_ORA: cpu->a = cpu_with_flags(cpu, cpu->a | cpu_load(cpu, address)); break;
    case OP_EOR: cpu->a = cpu_with_flags(cpu, cpu->a ^ cpu_load(cpu, address)); break;
    case OP_ADC: cpu_add(cpu, cpu_load(cpu, address)); break;
    case OP_SBC: subtract(cpu, cpu_load(cpu, address)); break;
    case OP_CMP: cpu_compare(cpu, cpu->a, cpu_load(cpu, address)); break;
    case OP_CPX: cpu_compare(cpu, cpu->x, cpu_load(cpu, address)); break;
    case OP_CPY: cpu_compare(cpu, cpu->y, cpu_load(cpu, address)); break;
    case OP_BIT: cpu_test_bits(cpu, decoded.mode, cpu_load(cpu, address)); break;
    case OP_INC: modify(cpu, OP_INC, decoded.mode, address); break;
    case OP_DEC: modify(cpu, OP_DEC, decoded.mode, address); break;
    case OP_ASL: modify(cpu, OP_ASL, decoded.mode, address); break;
    case OP_LSR: modify(cpu, OP_LSR, decoded.mode, address); break;
    case OP_ROL: modify(cpu, OP_ROL, decoded.mode, address); break;
    case OP_ROR: modify(cpu, OP_ROR, decoded.mode, address); break;
    case OP_INX: cpu->x = cpu_with_flags(cpu, cpu->x + 1); break;
    case OP_INY: cpu->y = cpu_with_flags(cpu, cpu->y + 1); break;
    case OP_DEX: cpu->x = cpu_with_flags(cpu, cpu->x - 1); break;
    case OP_DEY: cpu->y = cpu_with_flags(cpu, cpu->y - 1); break;
    case OP_TAX: cpu->x = cpu_with_flags(cpu, cpu->a); break;
    case OP_TAY: cpu->y = cpu_with_flags(cpu, cpu->a); break;
    case OP_TXA: cpu->a = cpu_with_flags(cpu, cpu->x); break;
    case OP_TYA: cpu->a = cpu_with_flags(cpu, cpu->y); break;
    case OP_PHA: cpu_push(cpu, cpu->a); break;
    case OP_PLA: cpu->a = cpu_with_flags(cpu, cpu_pull(cpu)); break;
    case OP_CLC: set_flag(cpu, FLAG_CARRY, false); break;
    case OP_SEC: set_flag(cpu, FLAG_CARRY, true); break;
    case OP_BCC: return branch(cpu, !(cpu->p & FLAG_CARRY));
    case OP_BCS: return branch(cpu, cpu->p & FLAG_CARRY);
    case OP_BNE: return branch(cpu, !(cpu->p & FLAG_ZERO));
    case OP_BEQ: return branch(cpu, cpu->p & FLAG_ZERO);
    case OP_BPL: return branch(cpu, !(cpu->p & FLAG_NEGATIVE));
    case OP_BMI: return branch(cpu, cpu->p & FLAG_NEGATIVE);
    case OP_JMP: return jump(cpu, address);
    case OP_JSR: cpu_call(cpu, address); break;
    case OP_RTS: cpu_return(cpu); break;
    default: return execute_rare(cpu, decoded, address);
    }
    return PAUSE_ORDINARY;
}

CpuPause cpu_run(Processor *cpu, uint64_t until)
{
    cpu->until = until;
    cpu->instruction = cpu->pc;
    for (uint8_t opcode = cpu_load(cpu, cpu->pc);; opcode = cpu->memory[cpu->pc]) {
        Decoded decoded = cpu->decoded[opcode];
        cpu->instruction = cpu->pc;
        cpu->cycles += decoded.cycles;
        CpuPause pause = execute(cpu, decoded, operand_address(cpu, decoded, cpu->pc + 1));
        if (pause != PAUSE_ORDINARY)
            return pause;
        if (cpu->cycles >= cpu->until || cpu->traps[cpu->pc] & (TRAP_READ | TRAP_RUN))
            return PAUSE_ORDINARY;
    }
}

bool cpu_masks_irq(const Processor *cpu)
{
    return (cpu->p & FLAG_INTERRUPT) != 0 ? cpu->mask_changed_at != cpu->cycles
                                          : cpu->mask_changed_at == cpu->cycles;
}

void cpu_begin_interrupt(Processor *cpu, Interrupt interrupt)
{
    bool by_brk = interrupt == INTERRUPT_BRK;
    cpu->cycles += INTERRUPT_CYCLES;
    push_word(cpu, cpu->pc + (by_brk ? 2 : 0));
    cpu_push(cpu, (cpu->p | FLAGS_ONLY_PUSHED) & ~(by_brk ? 0 : FLAG_BREAK));
    cpu->p |= FLAG_INTERRUPT;
    if (cpu->model == CPU_65C02)
        cpu->p &= ~FLAG_DECIMAL;
}

/* Each takes the size and time of its column's addressing mode. */
void cpu_skip_undocumented(Processor *cpu)
{
    uint8_t opcode = cpu->memory[cpu->pc];
    switch (opcode & 0x0F) {
    case 0x02: cpu->pc += 2, cpu->cycles += 2; break;
    case 0x04: cpu->pc += 2, cpu->cycles += opcode == 0x44 ? 3 : 4; break;
    case 0x0C: cpu->pc += 3, cpu->cycles += opcode == 0x5C ? 8 : 4; break;
    default: cpu->pc++, cpu->cycles++;
    }
}

void cpu_call(Processor *cpu, uint16_t address)
{
    push_word(cpu, cpu->pc - 1);
    cpu->pc = address;
}

void cpu_return(Processor *cpu)
{
    cpu->pc = pull_word(cpu) + 1;
}
