/* A call that has called another routine has left its frame on the stack, under the one address to
 * which all such routines return. */
#include "lib/simulator/machine/monitors/services.h"

#include "lib/simulator/machine/bus.h"

#include <stddef.h>
#include <string.h>

enum { CHARACTER_CYCLES = 1000, RTS_CYCLES = 6, JMP_CYCLES = 3 };

/* The place of the call's number in a frame, from the stack pointer. */
enum { FRAME_CALL = 1 + offsetof(CallFrame, call) };

static const Call *find_call(const Computer *computer, uint16_t address, unsigned kind)
{
    for (const Call *call = computer->calls.items; call < LIST_END(computer->calls); call++)
        if (call->address == address && (call->service->traits & IS_LANDMARK) == kind)
            return call;
    return NULL;
}

const Call *service_at(const Computer *computer, uint16_t address)
{
    uint8_t number = bus_peek(computer, STACK_PAGE + (uint8_t)(computer->cpu.s + FRAME_CALL));
    if (address != computer->resume_address)
        return find_call(computer, address, 0);
    return number < computer->calls.count ? &computer->calls.items[number] : NULL;
}

void service_pass_landmark(Computer *computer)
{
    find_call(computer, computer->cpu.pc, IS_LANDMARK)->service->serve(computer);
}

/* Protected system RAM troubles only a SYM-1 without a terminal, so it counts only where the worst
 * is assumed. */
static void check_call(Computer *computer)
{
    const Processor *cpu = &computer->cpu;
    if (cpu->p & FLAG_DECIMAL)
        computer_mistake(computer, CALL_IN_DECIMAL, cpu->pc);
    if (computer->setup.seed && pin_is_driven_to(computer->pins[PIN_PROTECT], true))
        computer_mistake(computer, CALL_WHILE_PROTECTED, cpu->pc);
}

bool service_serve(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    const Call *call = service_at(computer, cpu->pc);
    if (!call)
        return false;
    bool uses_text = call->service->traits & USES_TEXT, resumes = cpu->pc != call->address;
    computer->frame = (CallFrame){cpu->a, cpu->x, cpu->y, cpu->p, call - computer->calls.items, 0};
    for (size_t i = 0; resumes && i < sizeof(CallFrame); i++)
        ((uint8_t *)&computer->frame)[i] = cpu_pull(cpu);
    cpu->pc = call->address;
    if (uses_text && !resumes)
        check_call(computer);
    computer->is_serving = true;
    if (call->service->serve(computer)) {
        for (unsigned i = 0;
             uses_text && computer->setup.seed && i < computer->monitor->stack_bytes; i++)
            cpu->memory[STACK_PAGE + (uint8_t)(cpu->s - i)] = random_next(&computer->random);
        cpu->cycles += RTS_CYCLES;
        cpu_return(cpu);
    }
    computer->is_serving = false;
    return true;
}

/* ---- Steps ---- */

static void leave_frame(Computer *computer, uint8_t step)
{
    computer->frame.step = step;
    for (size_t i = sizeof(CallFrame); i-- > 0;)
        cpu_push(&computer->cpu, ((uint8_t *)&computer->frame)[i]);
    computer->cpu.pc = computer->resume_address;
}

bool service_call(Computer *computer, uint16_t routine)
{
    leave_frame(computer, computer->frame.step + 1);
    cpu_call(&computer->cpu, routine);
    computer->cpu.cycles += RTS_CYCLES;
    return false;
}

bool service_jump(Computer *computer, uint16_t routine)
{
    computer->cpu.pc = routine;
    computer->cpu.cycles += JMP_CYCLES;
    return false;
}

bool service_pause(Computer *computer, unsigned cycles, uint8_t step)
{
    leave_frame(computer, step);
    computer->cpu.cycles += cycles;
    return false;
}

bool service_lacks(Computer *computer)
{
    computer_stop(computer, NEEDS_ROM, computer->cpu.pc);
    return false;
}

bool call_named(Computer *computer, const char *name)
{
    return service_call(computer, computer_cell(computer, name));
}

bool jump_named(Computer *computer, const char *name)
{
    return service_jump(computer, computer_cell(computer, name));
}

bool service_has_said(Computer *computer, const char *routine, const char *text, unsigned first)
{
    unsigned place = computer->frame.step - first;
    return place >= strlen(text) ||
           (load_a(&computer->cpu, text[place]) && call_named(computer, routine));
}

bool service_restore_index(Computer *computer)
{
    computer->cpu.x = computer->frame.x;
    computer->cpu.y = computer->frame.y;
    return true;
}

bool service_restore(Computer *computer)
{
    computer->cpu.a = computer->frame.a;
    computer->cpu.p = computer->frame.p & ~FLAGS_ONLY_PUSHED;
    return service_restore_index(computer);
}

/* ---- Cells and devices ---- */

uint8_t cell_load(Computer *computer, const char *name)
{
    return cpu_load(&computer->cpu, computer_cell(computer, name));
}

uint16_t cell_load_word(Computer *computer, const char *name)
{
    return cpu_load_word(&computer->cpu, computer_cell(computer, name));
}

void cell_store(Computer *computer, const char *name, uint8_t value)
{
    cpu_store(&computer->cpu, computer_cell(computer, name), value);
}

void cell_store_word(Computer *computer, const char *name, uint16_t value)
{
    cell_store(computer, name, value);
    cpu_store(&computer->cpu, computer_cell(computer, name) + 1, value >> 8);
}

bool cell_step(Computer *computer, const char *name)
{
    uint16_t value = cell_load_word(computer, name) + 1;
    bool carries = (value & 0xFF) == 0;
    cell_store_word(computer, name, value);
    cpu_with_flags(&computer->cpu, carries ? value >> 8 : value);
    return carries;
}

void cells_add(Computer *computer, uint16_t low, uint16_t high)
{
    Processor *cpu = &computer->cpu;
    set_carry(cpu, false);
    cpu_add(cpu, cpu_load(cpu, low));
    cpu_store(cpu, low, cpu->a);
    cpu->a = 0;
    cpu_add(cpu, cpu_load(cpu, high));
    cpu_store(cpu, high, cpu->a);
}

void cells_fill(Computer *computer, const char *name, unsigned offset, const uint8_t *bytes,
                size_t count)
{
    for (size_t i = 0; i < count; i++)
        bus_fill(computer, computer_cell(computer, name) + offset + i, bytes[i]);
}

void cells_fill_vectors(Computer *computer, const char *name, const char *const *routines)
{
    for (unsigned i = 0; routines[i]; i++) {
        uint16_t address = computer_cell(computer, routines[i]);
        cells_fill(computer, name, 2 * i, (uint8_t[]){address, address >> 8}, 2);
    }
}

uint8_t panel_load(Computer *computer, unsigned offset)
{
    return cpu_load(&computer->cpu, computer_cell(computer, "keypad") + offset);
}

void panel_store(Computer *computer, unsigned offset, uint8_t value)
{
    cpu_store(&computer->cpu, computer_cell(computer, "keypad") + offset, value);
}

void service_put(Computer *computer, uint8_t character)
{
    computer_print(computer, character);
    computer->cpu.cycles += CHARACTER_CYCLES;
}

bool service_note_glance(Computer *computer)
{
    teletype_glance(computer);
    return true;
}

bool service_note_wait(Computer *computer)
{
    if (keypad_of(computer))
        keypad_await(computer);
    return true;
}
