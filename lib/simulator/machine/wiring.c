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
    static const ChipKind *const kinds[] = {&chip_6520, &chip_6522, &chip_6530, &chip_6532,
                                            &chip_6845};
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

static bool fit_pin(Computer *computer, const Fitting *fitting, const Fact *fact)
{
    static const char *const names[PIN_COUNT] = {"terminal_in", "terminal_out", "terminal_switch",
                                                 "protect",     "tape_in",      "tape_out"};
    Access at = computer_access_to(computer, fitting->base + fact->offset);
    /* A machine that borrows a monitor need not have declared its chips. */
    if (!at.chip || strcasecmp(fact->text, TV_JUMPER) == 0)
        return true;
    if (at.port == NO_PORT)
        return refuse(fitting, fact, "is not on a port");
    for (PinId id = 0; id < PIN_COUNT; id++)
        if (strcasecmp(fact->text, names[id]) == 0) {
            computer->pins[id] = (Pin){at.chip, at.port, fact->pin_mask, fact->inverted};
            if (id == PIN_TERMINAL_SWITCH)
                pin_feed(computer->pins[id], !computer->setup.without_terminal);
            return true;
        }
    return refuse(fitting, fact, "is no pin that can be simulated");
}

static bool fit_pins(Computer *computer, const Fitting *fitting)
{
    for (const Fact *fact = NULL; fitting_next_fact(fitting, FACT_PIN, &fact);)
        if (!fit_pin(computer, fitting, fact))
            return false;
    return true;
}

static void fit_devices(Computer *computer, const Fitting *fitting)
{
    static const DeviceKind *const kinds[DEVICE_COUNT] = {
        &device_keypad, &device_digits,   &device_display, &device_printer,
        &device_deck,   &device_teletype, &device_speaker, &device_video};
    for (DeviceId id = 0; id < DEVICE_COUNT; id++) {
        Device *device = &computer->devices[id];
        if (!device->kind && kinds[id]->fit(device, computer, fitting))
            device->kind = kinds[id];
    }
}

/* A machine has the pins of its monitor's own machine, unless it says otherwise. */
bool wiring_fit(Computer *computer)
{
    const Fitting *first = computer->hardware->fittings.items;
    const Fitting *end = LIST_END(computer->hardware->fittings);
    for (const Fitting *fitting = first; fitting < end; fitting++)
        if (!fit_chips(computer, fitting))
            return false;
    if (computer->monitor_kind != MONITOR_NONE) {
        Fitting original = fitting_default(monitor_machine(computer->monitor_kind), NULL);
        if (!fit_pins(computer, &original))
            return false;
    }
    for (const Fitting *fitting = first; fitting < end; fitting++)
        if (!fit_pins(computer, fitting))
            return false;
    for (const Fitting *fitting = first; fitting < end; fitting++)
        fit_devices(computer, fitting);
    return true;
}

/* Steps through those that the system has. */
#define EACH_DEVICE(device, hook)                                                                  \
    for (Device * (device) = computer->devices; (device) < computer->devices + DEVICE_COUNT;       \
         (device)++)                                                                               \
        if ((device)->kind && (device)->kind->hook)

void wiring_reset(Computer *computer)
{
    for (Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++) {
        if (chip->kind != &chip_6845)
            *chip = (Chip){.kind = chip->kind,
                           .range = chip->range,
                           .ports = {{.outside = chip->ports[PORT_A].outside},
                                     {.outside = chip->ports[PORT_B].outside}}};
        EACH_DEVICE (device, after_write)
            device->kind->after_write(device, computer, (Access){chip->range.start, chip, NO_PORT});
    }
}

uint8_t wiring_read(Computer *computer, uint16_t address)
{
    Access access = computer_access_to(computer, address);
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
    Access access = computer_access_to(computer, address);
    Chip *chip = access.chip;
    if (!chip) {
        computer_mistake(computer, USE_OF_UNKNOWN_CHIP, address);
        return;
    }
    uint64_t now = computer->cpu.cycles, due = chip->kind->interrupt_due(chip);
    if (chip->kind->lacks && chip->kind->lacks(address - chip->range.start, value))
        computer_mistake(computer, USE_OF_UNKNOWN_MODE, address);
    chip->kind->write(chip, now, address - chip->range.start, value);
    if (chip->kind->interrupt_due(chip) != due)
        computer->cpu.until = 0;
    EACH_DEVICE (device, after_write)
        device->kind->after_write(device, computer, access);
    computer->polls = 0;
}

uint64_t wiring_act(Computer *computer)
{
    uint64_t first = NEVER;
    EACH_DEVICE (device, due) {
        uint64_t due = device->kind->due(device, computer);
        if (due <= computer->cpu.cycles) {
            device->kind->act(device, computer);
            due = device->kind->due(device, computer);
        }
        first = sooner(first, due);
    }
    return first;
}

/* The chip that has a KIM-1's or a SYM-1's digits is wired to neither line. */
uint64_t wiring_interrupt_due(const Computer *computer, Interrupt line)
{
    uint64_t first = NEVER;
    for (const Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++) {
        if (chip == computer->devices[DEVICE_DIGITS].digits.chip)
            continue;
        bool on_nmi = computer->setup.timer_on_nmi && chip->kind == &chip_6530;
        uint64_t due = on_nmi == (line == INTERRUPT_NMI) ? chip->kind->interrupt_due(chip) : NEVER;
        first = sooner(first, due);
    }
    return first;
}
