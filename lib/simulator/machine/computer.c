/* What every part of the machine may do. */
#include "lib/simulator/machine/computer.h"

#include "lib/hardware/monitor.h"

enum { DELETE = 0x7F };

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
    if (computer->setup.strict)
        computer_stop(computer, AT_MISTAKE, instruction);
}

void computer_print(Computer *computer, uint8_t character)
{
    character &= 0x7F;
    if (character != 0 && character != DELETE)
        computer->host.print(computer->host.context, character);
}

uint16_t computer_cell(const Computer *computer, const char *name)
{
    return monitor_address(computer->machine, name);
}
