/* A byte of RAM is trapped until it is first written, and from then on costs nothing. */
#include "lib/simulator/machine/bus.h"

#include "lib/simulator/machine/wiring.h"

enum { OPCODE_RTS = 0x60 };

static bool is_faulty(const Computer *computer, uint16_t address)
{
    const Faults *faults = &computer->setup.faults;
    if ((faults->shorted_lines || faults->shorted_data) && computer->marks[address] & MARK_BOARD)
        return true;
    return address == faults->address && (faults->stuck_high | faults->stuck_low | faults->leaking);
}

static bool can_be_protected(const Computer *computer, uint16_t address)
{
    return address - computer->protected_ram.start < computer->protected_ram.size;
}

void bus_mark(Computer *computer, uint16_t address, uint8_t set, uint8_t cleared)
{
    uint8_t marks = computer->marks[address] = (computer->marks[address] | set) & ~cleared;
    Fitted fitted = computer->fitted[address];
    bool sound_ram = fitted == FITTED_RAM && !is_faulty(computer, address);
    bool reads_plainly = (sound_ram || fitted == FITTED_ROM) && marks & MARK_FILLED;
    bool writes_plainly = sound_ram && marks & MARK_WRITTEN && !(marks & MARK_WATCHPOINT) &&
                          !can_be_protected(computer, address);
    computer->cpu.traps[address] = (reads_plainly ? 0 : TRAP_READ) |
                                   (writes_plainly ? 0 : TRAP_WRITE) |
                                   (marks & (MARK_EXIT | MARK_BREAKPOINT) ? TRAP_RUN : 0);
}

void bus_fill(Computer *computer, uint16_t address, uint8_t value)
{
    computer->cpu.memory[address] = value;
    bus_mark(computer, address, MARK_FILLED, 0);
}

void bus_give(Computer *computer, uint16_t address, uint8_t value)
{
    bus_fill(computer, address, value);
    bus_mark(computer, address, MARK_GIVEN, 0);
}

static uint16_t original_of(const Computer *computer, uint16_t address)
{
    return computer->fitted[address] == FITTED_COPY ? address + computer->copy_offset : address;
}

uint8_t bus_peek(const Computer *computer, uint16_t address)
{
    return computer->cpu.memory[original_of(computer, address)];
}

static uint8_t *ram_cell(Computer *computer, uint16_t address)
{
    const Faults *faults = &computer->setup.faults;
    uint16_t lines = computer->marks[address] & MARK_BOARD ? faults->shorted_lines : 0;
    bool grounded = (lines & (lines - 1)) == 0;
    if (grounded || (address & lines) != lines)
        address &= ~lines;
    uint8_t *cell = &computer->cpu.memory[address];
    if (address == faults->address) {
        if (computer->cpu.cycles > computer->leak_touched + LEAK_CYCLES)
            *cell ^= faults->leaking;
        computer->leak_touched = computer->cpu.cycles;
        *cell = (*cell | faults->stuck_high) & ~faults->stuck_low;
    }
    return cell;
}

static uint8_t read_bus(void *context, uint16_t address)
{
    Computer *computer = context;
    address = original_of(computer, address);
    bool filled = computer->marks[address] & MARK_FILLED;
    switch (computer->fitted[address]) {
    case FITTED_IO: return wiring_read(computer, address);
    case FITTED_RAM:
        if (!filled) {
            computer_mistake(computer, READ_OF_UNWRITTEN, address);
            bus_mark(computer, address, MARK_FILLED, 0);
        }
        return *ram_cell(computer, address);
    case FITTED_ROM:
        if (!filled)
            computer_mistake(computer, READ_OF_MISSING_ROM, address);
        return computer->cpu.memory[address];
    default:
        /* The data bus keeps the last byte fetched, which is as a rule the page. */
        computer_mistake(computer, READ_OF_NOTHING, address);
        return address >> 8;
    }
}

static void write_ram(Computer *computer, uint16_t address, uint8_t value)
{
    if (can_be_protected(computer, address) &&
        pin_is_driven_to(computer->pins[PIN_PROTECT], true)) {
        computer_mistake(computer, STORE_TO_PROTECTED, address);
        return;
    }
    uint8_t lines = computer->marks[address] & MARK_BOARD ? computer->setup.faults.shorted_data : 0;
    *ram_cell(computer, address) = (value & lines) == lines ? value : value & ~lines;
    ram_cell(computer, address);
    bus_mark(computer, address, MARK_FILLED | MARK_WRITTEN, 0);
}

static void write_bus(void *context, uint16_t address, uint8_t value)
{
    Computer *computer = context;
    uint16_t original = original_of(computer, address);
    switch (computer->fitted[original]) {
    case FITTED_RAM: write_ram(computer, original, value); break;
    case FITTED_IO: wiring_write(computer, original, value); break;
    case FITTED_ROM: computer_mistake(computer, STORE_TO_ROM, address); break;
    default: computer_mistake(computer, STORE_TO_NOTHING, address);
    }
    if (computer->marks[original] & MARK_WATCHPOINT)
        computer_stop(computer, AT_WATCHPOINT, original);
}

/* A stack that was set low wraps to and fro with each call, so only the first overflow counts, and
 * a pull that undoes one is no underflow. */
static void stack_wrapped(void *context, bool pushing)
{
    Computer *computer = context;
    const Processor *cpu = &computer->cpu;
    if (pushing) {
        if (!computer->has_overflowed)
            computer_mistake(computer, STACK_OVERFLOW, STACK_PAGE);
        computer->has_overflowed = true;
        computer->stack_wraps++;
    } else if (computer->stack_wraps > 0) {
        computer->stack_wraps--;
    } else if (cpu->memory[cpu->instruction] == OPCODE_RTS) {
        computer_stop(computer, NO_CALLER, cpu->instruction);
    } else {
        computer_mistake(computer, STACK_UNDERFLOW, STACK_PAGE);
    }
}

Bus bus_of(Computer *computer)
{
    return (Bus){computer, read_bus, write_bus, stack_wrapped};
}
