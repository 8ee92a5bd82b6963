/* What every part of the machine may do. */
#include "lib/simulator/machine/computer.h"

enum { DELETE = 0x7F, TIGHT_LOOP_CYCLES = 64, POLLS_WHEN_WAITING = 16 };

void computer_stop(Computer *computer, State state, uint16_t where)
{
    if (computer->state != RUNNING)
        return;
    computer->state = state;
    computer->where = where;
    computer->cpu.until = 0;
}

void computer_mistake(Computer *computer, MistakeKind kind, uint16_t address)
{
    uint16_t instruction = computer->cpu.instruction;
    if (computer->state != RUNNING ||
        (computer->has_rom && computer->marks[instruction] & MARK_MONITOR))
        return;
    computer->host.notice(computer->host.context, (Mistake){kind, instruction, address});
}

void computer_print(Computer *computer, uint8_t character)
{
    character &= 0x7F;
    if (character != 0 && character != DELETE)
        computer->host.print(computer->host.context, character);
}

Chip *computer_chip_at(const Computer *computer, uint32_t address)
{
    for (Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++)
        if (address - chip->range.start < chip->range.size)
            return chip;
    return NULL;
}

Access computer_access_to(const Computer *computer, uint16_t address)
{
    Chip *chip = computer_chip_at(computer, address);
    return (Access){address, chip,
                    chip ? chip->kind->port_at(address - chip->range.start) : NO_PORT};
}

Pin computer_pin_at(const Computer *computer, PortPins pins)
{
    Access at = computer_access_to(computer, pins.port);
    return (Pin){at.port == NO_PORT ? NULL : at.chip, at.port, pins.mask, false};
}

bool computer_polls_in_tight_loop(Computer *computer)
{
    uint64_t now = computer->cpu.cycles;
    computer->polls = now - computer->last_poll <= TIGHT_LOOP_CYCLES ? computer->polls + 1 : 0;
    computer->last_poll = now;
    return computer->polls >= POLLS_WHEN_WAITING;
}

void computer_stop_waiting(Computer *computer, State state)
{
    const Processor *cpu = &computer->cpu;
    computer_stop(computer, state, computer->is_serving ? cpu->pc : cpu->instruction);
}

int computer_take_key(Computer *computer, Attention attention)
{
    int key = computer->host.take_key(computer->host.context, attention);
    if (key == NO_MORE_KEYS && attention == KEY_AWAITED)
        computer_stop_waiting(computer, OUT_OF_INPUT);
    return key;
}

uint16_t computer_cell(const Computer *computer, const char *name)
{
    uint16_t address = monitor_address(computer->machine, name);
    return address || computer->monitor_kind == MONITOR_NONE
               ? address
               : monitor_address(monitor_machine(computer->monitor_kind), name);
}
