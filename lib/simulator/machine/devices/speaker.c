/* The pins of a port that the program has moved are taken as the bits of a converter. One pin alone
 * is then a speaker, and all eight are MTU's K-1002. The SYM-1's beeper is heard beside them. */
#include "lib/simulator/machine/computer.h"

enum { SYM_BEEPER_OUTPUT = 6 };

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    const Setup *setup = &computer->setup;
    Speaker *speaker = &device->speaker;
    bool is_chosen = setup->speaker_mask;
    uint16_t address = is_chosen ? setup->speaker_port : computer_cell(computer, "user_port");
    Chip *chip = computer_chip_at(computer, address);
    int port = chip ? chip->kind->port_at(address - chip->range.start) : NO_PORT;
    if (!setup->has_speaker || !fitting->description->is_machine || port == NO_PORT)
        return false;
    *speaker = (Speaker){chip, .has_beeper = !is_chosen && computer->monitor_kind == MONITOR_SYM};
    for (int each = PORT_A; each <= PORT_B; each++)
        speaker->masks[each] = !is_chosen ? 0xFF : each == port ? setup->speaker_mask : 0;
    return true;
}

static void follow_pins(Device *device, Computer *computer)
{
    Speaker *speaker = &device->speaker;
    uint64_t time = computer->cpu.cycles;
    double level = speaker->has_beeper && keypad_of(computer) &&
                   decoder_output(keypad_of(computer)->chip, MONITOR_SYM) == SYM_BEEPER_OUTPUT;
    for (int port = PORT_A; port <= PORT_B; port++) {
        uint8_t levels = chip_driven_levels(speaker->chip, port, &time) & speaker->masks[port];
        speaker->changed[port] |= levels ^ speaker->levels[port];
        speaker->levels[port] = levels;
        level += levels ? (double)levels / speaker->changed[port] : 0;
    }
    if (level != speaker->level)
        computer->host.sound(computer->host.context, time, level);
    speaker->level = level;
}

static uint64_t change_due(const Device *device, const Computer *computer)
{
    (void)computer;
    return chip_next_change(device->speaker.chip);
}

static void follow_access(Device *device, Computer *computer, Access access)
{
    (void)access;
    follow_pins(device, computer);
    computer->cpu.until = sooner(computer->cpu.until, change_due(device, computer));
}

const DeviceKind device_speaker = {fit,           NULL,       follow_access,
                                   follow_access, change_due, follow_pins};
