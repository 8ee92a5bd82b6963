/* The ports and timer of the 6530 and the 6532. The 6532's detector of edges on PA7 is left out. */
#include "lib/simulator/chips/chip.h"

/* Address lines. */
enum {
    DIRECTION = 0x01,
    FLAG = 0x01,
    DIVIDER = 0x03,
    TIMER = 0x04,
    ENABLE = 0x08,
    NOT_EDGE = 0x10
};

enum { TIMED_OUT = 0x80, PB7 = 0x80 };

static int port_at(unsigned offset)
{
    return offset & (TIMER | DIRECTION) ? NO_PORT : (int)(offset >> 1 & 1);
}

static uint64_t interrupt_due(const Chip *chip)
{
    return chip->riot.interrupts ? chip->riot.due : NEVER;
}

/* Past zero it counts every cycle, until a read clears the flag and brings the divider back. */
static uint8_t read_timer(Riot *riot, uint64_t now)
{
    uint64_t left = riot->due - 1 - now;
    if (now < riot->due)
        return left >> riot->shift;
    uint8_t count = left;
    if (now > riot->due)
        riot->due = now + 1 + (count << riot->shift) + left % (1U << riot->shift);
    return count;
}

static uint8_t read_6532(Chip *chip, uint64_t now, unsigned offset)
{
    const Port *port = &chip->ports[offset >> 1 & 1];
    if (!(offset & TIMER))
        return offset & DIRECTION ? port->direction : port_levels(port);
    if (offset & FLAG)
        return now >= chip->riot.due ? TIMED_OUT : 0;
    chip->riot.interrupts = offset & ENABLE;
    return read_timer(&chip->riot, now);
}

/* Its interrupt line is PB7, which an output holds at its own level. */
static uint64_t pb7_due(const Chip *chip)
{
    return chip->ports[PORT_B].direction & PB7 ? NEVER : interrupt_due(chip);
}

static uint8_t read_6530(Chip *chip, uint64_t now, unsigned offset)
{
    uint8_t value = read_6532(chip, now, offset);
    return port_at(offset) == PORT_B && now >= pb7_due(chip) ? value & ~PB7 : value;
}

static void write_6530(Chip *chip, uint64_t now, unsigned offset, uint8_t value)
{
    static const unsigned shifts[] = {0, 3, 6, 10};
    Port *port = &chip->ports[offset >> 1 & 1];
    unsigned shift = shifts[offset & DIVIDER];
    if (offset & TIMER)
        chip->riot = (Riot){now + 1 + (value << shift), shift, offset & ENABLE};
    else if (offset & DIRECTION)
        port->direction = value;
    else
        port->output = value;
}

static void write_6532(Chip *chip, uint64_t now, unsigned offset, uint8_t value)
{
    if (!(offset & TIMER) || offset & NOT_EDGE)
        write_6530(chip, now, offset, value);
}

static bool sets_edge_detector(unsigned offset, uint8_t value)
{
    (void)value;
    return (offset & (TIMER | NOT_EDGE)) == TIMER;
}

const ChipKind chip_6530 = {"6530", read_6530, write_6530, port_at, pb7_due, NULL};
const ChipKind chip_6532 = {"6532",  read_6532,     write_6532,
                            port_at, interrupt_due, sets_edge_detector};
