/* The processor runs freely between the moments that need a decision: an interrupt, or an address
 * with a trap. Those are made here. */
#include "lib/simulator/machine/run.h"

#include "lib/base/report.h"
#include "lib/hardware/monitor.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/monitors/services.h"
#include "lib/simulator/machine/wiring.h"

enum { RTS_CYCLES = 6 };
enum { MOST_BOOT_CYCLES = 5 * CYCLES_PER_SECOND, KEYPAD_BOOT_CYCLES = CYCLES_PER_SECOND / 50 };

/* ---- Interrupts ---- */

static const Vector *vector_set_by_program(const Computer *computer, Interrupt interrupt)
{
    const Vector *vectors = computer->monitor->vectors[interrupt];
    for (const Vector *vector = vectors; vector < vectors + MOST_VECTORS && vector->name; vector++)
        if (computer->marks[(uint16_t)(computer_cell(computer, vector->name) + 1)] &
            (MARK_GIVEN | MARK_WRITTEN))
            return vector;
    return NULL;
}

/* Returns false if there is no handler but the monitor's own. */
static bool enter_handler(Computer *computer, Interrupt interrupt)
{
    Processor *cpu = &computer->cpu;
    uint16_t top = interrupt == INTERRUPT_NMI ? NMI_VECTOR : IRQ_VECTOR;
    const Vector *vector = vector_set_by_program(computer, interrupt);
    bool through_top = (computer->marks[top] & (MARK_FILLED | MARK_MONITOR)) == MARK_FILLED ||
                       (computer->has_rom && (vector || !computer->runs_program));
    if (!through_top && !vector)
        return false;
    cpu_begin_interrupt(cpu, interrupt);
    cpu->pc = cpu_load_word(cpu, through_top ? top : computer_cell(computer, vector->name));
    cpu->cycles += through_top ? 0 : vector->cycles;
    computer->asleep = false;
    return true;
}

static void take_brk(Computer *computer)
{
    if (enter_handler(computer, INTERRUPT_BRK))
        return;
    uint16_t vector = computer_cell(computer, "irq_vector");
    if (vector && !computer->monitor->catches_brk)
        computer_mistake(computer, BRK_WITHOUT_VECTOR, vector);
    computer_stop(computer, vector ? AT_BRK : NO_HANDLER, computer->cpu.pc);
}

/* A line is heeded if it fell before the last cycle of an instruction. Failing that, `until` is
 * brought forward to when one will be. */
static bool take_interrupt(Computer *computer, uint64_t *until)
{
    Processor *cpu = &computer->cpu;
    uint64_t nmi = wiring_interrupt_due(computer, INTERRUPT_NMI);
    uint64_t irq = wiring_interrupt_due(computer, INTERRUPT_IRQ);
    bool nmi_fell = nmi < cpu->cycles && !computer->nmi_low;
    computer->nmi_low = nmi < cpu->cycles;
    computer->asleep &= irq >= cpu->cycles;
    if (nmi_fell || (irq < cpu->cycles && !cpu_masks_irq(cpu))) {
        if (!enter_handler(computer, nmi_fell ? INTERRUPT_NMI : INTERRUPT_IRQ))
            computer_stop(computer, NO_HANDLER, cpu->pc);
        return true;
    }
    if (nmi != NEVER && !computer->nmi_low)
        *until = sooner(*until, nmi + 1);
    if (irq != NEVER && (computer->asleep || !(cpu->p & FLAG_INTERRUPT)))
        *until = sooner(*until, irq + 1);
    return false;
}

static bool will_be_interrupted(Computer *computer, bool heeds_irq)
{
    if (wiring_interrupt_due(computer, INTERRUPT_NMI) != NEVER && !computer->nmi_low)
        return true;
    return heeds_irq && (wiring_interrupt_due(computer, INTERRUPT_IRQ) != NEVER ||
                         wiring_catch_up(computer, true));
}

/* ---- The monitor's calls ---- */

const Service *computer_service_at(const Computer *computer, uint16_t address)
{
    for (const Call *call = computer->calls.items; call < LIST_END(computer->calls); call++)
        if (call->address == address && !(computer->marks[address] & MARK_FILLED))
            return call->service;
    return NULL;
}

/* Whatever the real call may change gets a random value. */
static void scramble(Computer *computer, unsigned traits)
{
    Processor *cpu = &computer->cpu;
    Random *random = &computer->random;
    cpu->a = traits & LOSES_A ? random_next(random) : cpu->a;
    cpu->x = traits & LOSES_X ? random_next(random) : cpu->x;
    cpu->y = traits & LOSES_Y ? random_next(random) : cpu->y;
    if (traits & LOSES_FLAGS)
        cpu->p ^= random_next(random) & (FLAG_CARRY | FLAG_ZERO | FLAG_OVERFLOW | FLAG_NEGATIVE);
    if (!(traits & USES_TERMINAL))
        return;
    Range cells = monitor_range(computer->machine, "scratch");
    for (uint32_t i = 0; i < cells.size; i++)
        cpu->memory[(uint16_t)(cells.start + i)] = random_next(random);
    for (unsigned i = 0; i < SERVICE_STACK_BYTES; i++)
        cpu->memory[STACK_PAGE + (uint8_t)(cpu->s - i)] = random_next(random);
}

/* Protected system RAM troubles only a SYM-1 without a terminal, so it counts only where the worst
 * is assumed. */
static void serve(Computer *computer, const Service *service)
{
    Processor *cpu = &computer->cpu;
    if (service->traits & USES_TERMINAL && cpu->p & FLAG_DECIMAL)
        computer_mistake(computer, CALL_IN_DECIMAL, cpu->pc);
    if (service->traits & USES_TERMINAL && computer->setup.seed &&
        pin_is_driven_to(computer->pins[PIN_PROTECT], true))
        computer_mistake(computer, CALL_WHILE_PROTECTED, cpu->pc);
    if (computer->state != RUNNING || !service->serve(computer))
        return;
    computer->call_progress = 0;
    if (computer->setup.seed)
        scramble(computer, service->traits);
    cpu->cycles += RTS_CYCLES;
    cpu_return(cpu);
}

/* ---- Running ---- */

static Stride stop_before(Computer *computer, State state)
{
    computer_stop(computer, state, computer->cpu.pc);
    return STRIDE_NOTHING;
}

/* Returns STRIDE_INSTRUCTIONS if the processor may go on. */
static Stride look_at_trap(Computer *computer)
{
    uint16_t pc = computer->cpu.pc;
    uint8_t marks = computer->marks[pc];
    if (marks & MARK_BREAKPOINT)
        return stop_before(computer, AT_BREAKPOINT);
    if (marks & MARK_EXIT && computer->runs_program)
        return stop_before(computer, IN_MONITOR);
    if (marks & MARK_FILLED)
        return STRIDE_INSTRUCTIONS;
    const Service *service = computer_service_at(computer, pc);
    if (!service)
        return stop_before(computer, marks & MARK_MONITOR ? NEEDS_ROM : NOTHING_TO_RUN);
    serve(computer, service);
    return STRIDE_CALL;
}

static void meet_undocumented(Computer *computer)
{
    Processor *cpu = &computer->cpu;
    if (cpu->model == CPU_6502) {
        computer_stop(computer, AT_UNDOCUMENTED, cpu->pc);
        return;
    }
    computer_mistake(computer, UNDOCUMENTED_NOP, cpu->pc);
    cpu_skip_undocumented(cpu);
}

static void run_processor(Computer *computer, uint64_t until)
{
    Processor *cpu = &computer->cpu;
    switch (cpu_run(cpu, until)) {
    case PAUSE_ORDINARY: break;
    case PAUSE_BRK: take_brk(computer); break;
    case PAUSE_UNDOCUMENTED: meet_undocumented(computer); break;
    case PAUSE_STP: computer_stop(computer, HALTED, cpu->pc); break;
    case PAUSE_LOOP:
        if (!will_be_interrupted(computer, !(cpu->p & FLAG_INTERRUPT)))
            computer_stop(computer, LOOPING, cpu->pc);
        break;
    case PAUSE_WAI:
        if (!will_be_interrupted(computer, true))
            computer_stop(computer, HALTED, cpu->pc);
        computer->asleep = true;
        cpu->pc++;
    }
}

Stride computer_step(Computer *computer, uint64_t until)
{
    Processor *cpu = &computer->cpu;
    if (take_interrupt(computer, &until))
        return STRIDE_INTERRUPT;
    if (computer->asleep) {
        cpu->cycles = until > cpu->cycles ? until : cpu->cycles + 1;
        return STRIDE_NOTHING;
    }
    Stride step = STRIDE_INSTRUCTIONS;
    if (cpu->traps[cpu->pc] & (TRAP_READ | TRAP_RUN))
        step = look_at_trap(computer);
    if (step == STRIDE_INSTRUCTIONS)
        run_processor(computer, until);
    if (computer->state == NO_CALLER && computer->monitor->calls_program)
        computer->state = RETURNED;
    return step;
}

void computer_run(Computer *computer, uint64_t until)
{
    while (computer->state == RUNNING && computer->cpu.cycles < until)
        computer_step(computer, until);
}

/* ---- Starting ---- */

typedef struct {
    Computer *computer;
    Host host; /* the true one */
    bool has_woken, shows_greeting;
} Owner;

static int press_wake_key(void *context)
{
    Owner *owner = context;
    bool has_woken = owner->has_woken;
    owner->has_woken = true;
    return has_woken ? NO_MORE_KEYS : owner->computer->monitor->wake_key;
}

static void show_greeting(void *context, uint8_t character)
{
    const Owner *owner = context;
    if (owner->shows_greeting)
        owner->host.print(owner->host.context, character);
}

static void notice_nothing(void *context, Mistake mistake)
{
    (void)context, (void)mistake;
}

/* At reset every one of the machines shows the end of its ROM at the top of memory. */
bool computer_boot(Computer *computer, bool shows_greeting)
{
    Processor *cpu = &computer->cpu;
    Owner owner = {computer, computer->host, false, shows_greeting};
    bool by_keypad = computer->setup.without_terminal;
    computer->host = (Host){&owner, press_wake_key, show_greeting, notice_nothing};
    wiring_reset(computer);
    cpu->p |= FLAG_INTERRUPT;
    cpu->pc = cpu_load_word(cpu, range_end(computer_rom_range(computer)) + RESET_VECTOR);
    computer_run(computer, cpu->cycles + (by_keypad ? KEYPAD_BOOT_CYCLES : MOST_BOOT_CYCLES));
    wiring_catch_up(computer, false);
    computer->host = owner.host;
    if (computer->state != (by_keypad ? RUNNING : OUT_OF_INPUT))
        return report_error(
            "the ROM does not start as a %s's monitor does: after a reset it ends up at "
            "%04X, and asks for no command",
            computer->machine->model, cpu->pc);
    computer->state = RUNNING;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++)
        bus_mark(computer, address, 0, MARK_WRITTEN);
    return true;
}

void computer_start(Computer *computer, uint16_t entry)
{
    Processor *cpu = &computer->cpu;
    bool at_random = computer->setup.seed;
    cpu->a = at_random ? random_next(&computer->random) : 0;
    cpu->x = at_random ? random_next(&computer->random) : 0;
    cpu->y = at_random ? random_next(&computer->random) : 0;
    /* A monitor starts a program with whatever flags its cell for them holds. */
    cpu->p = FLAG_INTERRUPT | (at_random ? FLAG_DECIMAL | FLAG_CARRY : 0);
    cpu->s = 0xFF;
    cpu->pc = cpu->instruction = entry;
    computer->runs_program = true;
    if (computer->monitor->prepare)
        computer->monitor->prepare(computer, entry);
}

/* Owners point the vector of ST at the monitor. */
void computer_press(Computer *computer, int key)
{
    keypad_of(computer)->key = key;
    if (key == KEY_ST && !enter_handler(computer, INTERRUPT_NMI))
        computer_stop(computer, IN_MONITOR, computer_cell(computer, "MON_EXIT"));
    if (key == KEY_RS && (computer->runs_program || !computer_boot(computer, true)))
        computer_stop(computer, IN_MONITOR, computer_cell(computer, "reset"));
}
