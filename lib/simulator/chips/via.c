/* The 6522's ports, timers and interrupt flags. Its shift register keeps time, but nothing is wired
 * to it, nor to PB6 for timer 2 to count. */
#include "lib/simulator/chips/chip.h"

enum {
    DATA_B,
    DATA_A,
    DIRECTION_B,
    DIRECTION_A,
    T1_LOW,
    T1_HIGH,
    LATCH_LOW,
    LATCH_HIGH,
    T2_LOW,
    T2_HIGH,
    SHIFT,
    AUXILIARY,
    PERIPHERAL,
    FLAGS,
    ENABLED,
    QUIET_DATA_A,
    REGISTERS
};

enum { T1, T2 };
enum { T1_FLAG = 0x40, T2_FLAG = 0x20, ANY_FLAG = 0x80, SET_ENABLED = 0x80, PB7 = 0x80 };
enum { T2_COUNTS_PULSES = 0x20, T1_REPEATS = 0x40, T1_DRIVES_PB7 = 0x80 };
enum { SHIFT_FLAG = 0x04, SHIFTS_OUT = 0x10, SHIFT_CLOCK = 0x0C };
enum { BY_T2 = 0x04, BY_PROCESSOR = 0x08, BY_CB1 = 0x0C, SHIFT_EDGES = 16 };

/* In each half of the register PERIPHERAL. */
enum {
    HEEDS_RISE = 0x01,
    SECOND_MODE = 0x0E,
    HELD_LOW = 0x0C,
    HELD_HIGH = 0x0E,
    HANDSHAKES = 0x08
};

/* Longer than any instruction, which is how late a device may look. */
enum { MOMENT_CYCLES = 10 };

/* A count of N reads N a cycle after it is written, and FFFF after 0. */
enum { SPARE_CYCLES = 2 };

static int port_at(unsigned offset)
{
    offset %= REGISTERS;
    return offset == DATA_B                             ? PORT_B
           : offset == DATA_A || offset == QUIET_DATA_A ? PORT_A
                                                        : NO_PORT;
}

static bool t2_runs(const Via *via)
{
    return via->timers[T2].armed && !(via->auxiliary & T2_COUNTS_PULSES);
}

/* Timer 1 reloads in either mode, but as a one-shot it raises its flag only once. */
static void catch_up(Via *via, uint64_t now)
{
    ViaTimer *timer = &via->timers[T1];
    if (now >= timer->due) {
        uint64_t period = timer->latch + SPARE_CYCLES, rounds = (now - timer->due) / period + 1;
        timer->due += rounds * period;
        timer->passed = timer->due - period;
        if (timer->armed) {
            via->flags |= T1_FLAG;
            timer->armed = via->auxiliary & T1_REPEATS;
            via->pb7 = !timer->armed || via->pb7 != rounds % 2;
        }
    }
    if (t2_runs(via) && now >= via->timers[T2].due) {
        via->flags |= T2_FLAG;
        via->timers[T2].armed = false;
    }
    if (via->is_shifting && now >= via->shifted_at) {
        via->flags |= SHIFT_FLAG;
        via->is_shifting = false;
        via->shift |= via->auxiliary & SHIFTS_OUT ? 0 : 0xFF;
    }
}

static uint64_t interrupt_due(const Chip *chip)
{
    const Via *via = &chip->via;
    if (via->flags & via->enabled)
        return 0;
    uint64_t first = via->timers[T1].armed && via->enabled & T1_FLAG ? via->timers[T1].due : NEVER;
    uint64_t second = t2_runs(via) && via->enabled & T2_FLAG ? via->timers[T2].due : NEVER;
    uint64_t third = via->is_shifting && via->enabled & SHIFT_FLAG ? via->shifted_at : NEVER;
    return sooner(sooner(first, second), third);
}

static uint16_t count_of(const Via *via, int number, uint64_t now)
{
    const ViaTimer *timer = &via->timers[number];
    if (number == T2 && via->auxiliary & T2_COUNTS_PULSES)
        return timer->latch;
    return now == timer->passed ? 0xFFFF : timer->due - 1 - now;
}

static uint8_t read_port_b(const Chip *chip)
{
    uint8_t levels = port_levels(&chip->ports[PORT_B]);
    return chip->via.auxiliary & T1_DRIVES_PB7 ? (levels & ~PB7) | chip->via.pb7 * PB7 : levels;
}

uint8_t chip_driven_levels(Chip *chip, int port, uint64_t *time)
{
    uint8_t levels = port_driven(&chip->ports[port]);
    if (port != PORT_B || chip->kind != &chip_6522 || !(chip->via.auxiliary & T1_DRIVES_PB7))
        return levels;
    catch_up(&chip->via, *time);
    if (*time - chip->via.timers[T1].passed < MOMENT_CYCLES)
        *time = chip->via.timers[T1].passed;
    return (levels & ~PB7) | chip->via.pb7 * PB7;
}

uint64_t chip_next_change(const Chip *chip)
{
    const Via *via = &chip->via;
    bool runs = chip->kind == &chip_6522 && via->auxiliary & T1_DRIVES_PB7 && via->timers[T1].armed;
    return runs ? via->timers[T1].due : NEVER;
}

static unsigned controls_of(const Via *via, unsigned line)
{
    return via->peripheral >> (line >= VIA_CB2 ? 4 : 0);
}

void via_feed_edge(Via *via, unsigned line, bool is_rising)
{
    via->flags |= (controls_of(via, line) & HEEDS_RISE) == is_rising ? line : 0;
}

bool via_drives(const Via *via, unsigned line, bool is_high)
{
    return (controls_of(via, line) & SECOND_MODE) == (is_high ? HELD_HIGH : HELD_LOW);
}

/* Any use of the register starts eight more bits. */
static void start_shift(Via *via, uint64_t now)
{
    unsigned clock = via->auxiliary & SHIFT_CLOCK;
    unsigned edge_cycles = clock == BY_T2 ? (via->timers[T2].latch & 0xFF) + SPARE_CYCLES : 1;
    via->flags &= ~SHIFT_FLAG;
    via->is_shifting = clock == BY_T2 || clock == BY_PROCESSOR;
    via->shifted_at = now + SHIFT_EDGES * edge_cycles + SPARE_CYCLES;
}

static uint8_t read_via(Chip *chip, uint64_t now, unsigned offset)
{
    Via *via = &chip->via;
    catch_up(via, now);
    switch (offset % REGISTERS) {
    case DATA_B: via->flags &= ~VIA_CB1; return read_port_b(chip);
    case DATA_A: via->flags &= ~VIA_CA1; return port_levels(&chip->ports[PORT_A]);
    case DIRECTION_B: return chip->ports[PORT_B].direction;
    case DIRECTION_A: return chip->ports[PORT_A].direction;
    case T1_LOW: via->flags &= ~T1_FLAG; return count_of(via, T1, now);
    case T1_HIGH: return count_of(via, T1, now) >> 8;
    case LATCH_LOW: return via->timers[T1].latch;
    case LATCH_HIGH: return via->timers[T1].latch >> 8;
    case T2_LOW: via->flags &= ~T2_FLAG; return count_of(via, T2, now);
    case T2_HIGH: return count_of(via, T2, now) >> 8;
    case SHIFT: start_shift(via, now); return via->shift;
    case AUXILIARY: return via->auxiliary;
    case PERIPHERAL: return via->peripheral;
    case FLAGS: return via->flags | (via->flags & via->enabled ? ANY_FLAG : 0);
    case ENABLED: return via->enabled | SET_ENABLED;
    default: return port_levels(&chip->ports[PORT_A]);
    }
}

static void latch_high(Via *via, int number, uint8_t value)
{
    via->timers[number].latch = value << 8 | (via->timers[number].latch & 0xFF);
    via->flags &= number == T1 ? ~T1_FLAG : ~T2_FLAG;
}

static void start_timer(Via *via, int number, uint64_t now, uint8_t high)
{
    ViaTimer *timer = &via->timers[number];
    latch_high(via, number, high);
    timer->due = now + timer->latch + SPARE_CYCLES;
    timer->armed = true;
    via->pb7 &= number != T1;
}

static void write_via(Chip *chip, uint64_t now, unsigned offset, uint8_t value)
{
    Via *via = &chip->via;
    catch_up(via, now);
    switch (offset % REGISTERS) {
    case DATA_B:
        via->flags &= ~VIA_CB1;
        chip->ports[PORT_B].output = value;
        break;
    case DATA_A:
        via->flags &= ~VIA_CA1;
        chip->ports[PORT_A].output = value;
        break;
    case DIRECTION_B: chip->ports[PORT_B].direction = value; break;
    case DIRECTION_A: chip->ports[PORT_A].direction = value; break;
    case T1_LOW:
    case LATCH_LOW: via->timers[T1].latch = (via->timers[T1].latch & 0xFF00) | value; break;
    case T1_HIGH: start_timer(via, T1, now, value); break;
    case LATCH_HIGH: latch_high(via, T1, value); break;
    case T2_LOW: via->timers[T2].latch = (via->timers[T2].latch & 0xFF00) | value; break;
    case T2_HIGH: start_timer(via, T2, now, value); break;
    case SHIFT:
        start_shift(via, now);
        via->shift = value;
        break;
    case AUXILIARY: via->auxiliary = value; break;
    case PERIPHERAL: via->peripheral = value; break;
    case FLAGS: via->flags &= ~value; break;
    case ENABLED:
        via->enabled = (value & SET_ENABLED ? via->enabled | value : via->enabled & ~value) & 0x7F;
        break;
    default: chip->ports[PORT_A].output = value;
    }
}

static bool needs_outside(unsigned offset, uint8_t value)
{
    if (offset % REGISTERS == PERIPHERAL)
        return (value & HELD_LOW) == HANDSHAKES || (value >> 4 & HELD_LOW) == HANDSHAKES;
    return offset % REGISTERS == AUXILIARY &&
           (value & T2_COUNTS_PULSES || (value & SHIFT_CLOCK) == BY_CB1);
}

const ChipKind chip_6522 = {"6522", read_via, write_via, port_at, interrupt_due, needs_outside};
