/* An access to I/O goes to its chip, and every device sees it pass. */
#include "lib/simulator/machine/wiring.h"

#include "lib/base/report.h"

#include <strings.h>

enum { UNDRIVEN = 0xFF };

static bool refuse(const Fitting *fitting, const Fact *fact, const char *why)
{
    return report_error_in(fitting->description->path, fact->line, "%s %s", fact->text, why);
}

static bool fit_chips(Computer *computer, const Fitting *fitting)
{
    static const ChipKind *const kinds[] = {&chip_6522, &chip_6530, &chip_6532, &chip_6845};
    for (const Fact *fact = NULL; fitting_next_fact(fitting, FACT_CHIP, &fact);) {
        Chip chip = {.range = fitting_region_range(fitting, fact),
                     .ports = {{.outside = UNDRIVEN}, {.outside = UNDRIVEN}}};
        for (size_t i = 0; i < COUNT_OF(kinds); i++)
            if (strcasecmp(kinds[i]->name, fact->text) == 0)
                chip.kind = kinds[i];
        if (!chip.kind)
            return refuse(fitting, fact, "is no chip that can be simulated");
        if (chip.range.start >= ADDRESS_SPACE || computer->fitted[chip.range.start] != FITTED_IO)
            return refuse(fitting, fact, "does not lie in a region of the kind io");
        LIST_ADD(computer->chips, chip);
    }
    return true;
}

static Access access_to(const Computer *computer, uint16_t address)
{
    Chip *chip = computer_chip_at(computer, address);
    return (Access){address, chip,
                    chip ? chip->kind->port_at(address - chip->range.start) : NO_PORT};
}

static bool fit_pin(Computer *computer, const Fitting *fitting, const Fact *fact)
{
    static const char *const names[PIN_COUNT] = {"terminal_in", "terminal_out", "terminal_switch",
                                                 "protect"};
    Access at = access_to(computer, fitting->base + fact->offset);
    /* A machine that borrows a monitor need not have declared its chips. */
    if (!at.chip || strcasecmp(fact->text, TV_JUMPER) == 0)
        return true;
    if (at.port == NO_PORT)
        return refuse(fitting, fact, "is not on a port");
    for (PinId id = 0; id < PIN_COUNT; id++)
        if (strcasecmp(fact->text, names[id]) == 0) {
            computer->pins[id] = (Pin){at.chip, at.port, fact->pin_mask, fact->inverted};
            if (id == PIN_TERMINAL_SWITCH)
                pin_feed(computer->pins[id], true);
            return true;
        }
    return refuse(fitting, fact, "is no pin that can be simulated");
}

static void fit_devices(Computer *computer, const Fitting *fitting)
{
    static const DeviceKind *const kinds[DEVICE_COUNT] = {&device_keypad, &device_teletype,
                                                          &device_video};
    for (DeviceId id = 0; id < DEVICE_COUNT; id++) {
        Device device = {.kind = kinds[id]};
        if (!computer->devices[id] && kinds[id]->fit(&device, computer, fitting))
            computer->devices[id] = alloc_copy(&device, sizeof device);
    }
}

bool wiring_fit(Computer *computer)
{
    const Fitting *first = computer->hardware->fittings.items;
    const Fitting *end = LIST_END(computer->hardware->fittings);
    for (const Fitting *fitting = first; fitting < end; fitting++)
        if (!fit_chips(computer, fitting))
            return false;
    for (const Fitting *fitting = first; fitting < end; fitting++) {
        for (const Fact *fact = NULL; fitting_next_fact(fitting, FACT_PIN, &fact);)
            if (!fit_pin(computer, fitting, fact))
                return false;
        fit_devices(computer, fitting);
    }
    return true;
}

void wiring_reset(Computer *computer)
{
    for (Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++)
        if (chip->kind != &chip_6845)
            *chip = (Chip){.kind = chip->kind,
                           .range = chip->range,
                           .ports = {{.outside = chip->ports[PORT_A].outside},
                                     {.outside = chip->ports[PORT_B].outside}}};
}

/* Steps through those that the system has. */
#define EACH_DEVICE(device, hook)                                                                  \
    for (Device **at = computer->devices, *(device); at < computer->devices + DEVICE_COUNT; at++)  \
        if (((device) = *at) && (device)->kind->hook)

uint8_t wiring_read(Computer *computer, uint16_t address)
{
    Access access = access_to(computer, address);
    Chip *chip = access.chip;
    EACH_DEVICE (device, before_read) {
        int answer = device->kind->before_read(device, computer, access);
        if (answer != NO_ANSWER)
            return answer;
    }
    if (!chip) {
        computer_mistake(computer, USE_OF_UNKNOWN_CHIP, address);
        return UNDRIVEN;
    }
    uint64_t due = chip->kind->interrupt_due(chip);
    uint8_t value = chip->kind->read(chip, computer->cpu.cycles, address - chip->range.start);
    EACH_DEVICE (device, after_read)
        device->kind->after_read(device, computer, access);
    if (chip->kind->interrupt_due(chip) != due)
        computer->cpu.until = 0;
    return value;
}

void wiring_write(Computer *computer, uint16_t address, uint8_t value)
{
    Access access = access_to(computer, address);
    Chip *chip = access.chip;
    if (!chip) {
        computer_mistake(computer, USE_OF_UNKNOWN_CHIP, address);
        return;
    }
    uint64_t now = computer->cpu.cycles, due = chip->kind->interrupt_due(chip);
    chip->kind->write(chip, now, address - chip->range.start, value);
    if (chip->kind->interrupt_due(chip) != due)
        computer->cpu.until = 0;
    EACH_DEVICE (device, after_write)
        device->kind->after_write(device, computer, access);
    computer->polls = 0;
}

bool wiring_catch_up(Computer *computer, bool is_waiting)
{
    bool interrupts = false;
    EACH_DEVICE (device, catch_up)
        interrupts |= device->kind->catch_up(device, computer, is_waiting);
    return interrupts;
}

uint64_t wiring_interrupt_due(const Computer *computer, Interrupt line)
{
    uint64_t first = NEVER;
    for (const Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++) {
        bool on_nmi = computer->setup.timer_on_nmi && chip->kind == &chip_6530;
        uint64_t due = on_nmi == (line == INTERRUPT_NMI) ? chip->kind->interrupt_due(chip) : NEVER;
        first = sooner(first, due);
    }
    return first;
}
