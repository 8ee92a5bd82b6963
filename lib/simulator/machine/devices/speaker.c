/* The pins of a port that the program has moved are taken as the bits of a converter. One pin alone
 * is then a speaker, and all eight are MTU's K-1002. Beside them are heard the SYM-1's beeper, and
 * the KIM-1's tape output, to which owners wired a speaker. */
#include "lib/simulator/machine/computer.h"

enum { SYM_BEEPER_OUTPUT = 6 };

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    PortPins chosen = computer->setup.speaker;
    Speaker *speaker = &device->speaker;
    Pin pin = computer_pin_at(
        computer, chosen.mask ? chosen : (PortPins){computer_cell(computer, "user_port"), 0});
    *speaker =
        (Speaker){pin.chip, .own_output = chosen.mask ? MONITOR_NONE : computer->monitor_kind};
    for (int port = PORT_A; port <= PORT_B; port++)
        speaker->masks[port] = !chosen.mask ? 0xFF : port == pin.port ? chosen.mask : 0;
    bool is_heard = pin.chip || (speaker->own_output != MONITOR_NONE && digits_of(computer));
    return computer->setup.has_speaker && fitting->description->is_machine && is_heard;
}

static bool own_output_is_high(const Speaker *speaker, const Computer *computer)
{
    if (speaker->own_output == MONITOR_KIM)
        return pin_is_driven_to(computer->pins[PIN_TAPE_OUT], true);
    return speaker->own_output == MONITOR_SYM && digits_of(computer) &&
           decoder_output(digits_of(computer)->chip, MONITOR_SYM) == SYM_BEEPER_OUTPUT;
}

static void follow_pins(Device *device, Computer *computer)
{
    Speaker *speaker = &device->speaker;
    uint64_t time = computer->cpu.cycles;
    double level = own_output_is_high(speaker, computer);
    for (int port = PORT_A; speaker->chip && port <= PORT_B; port++) {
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
    return device->speaker.chip ? chip_next_change(device->speaker.chip) : NEVER;
}

static void follow_access(Device *device, Computer *computer, Access access)
{
    (void)access;
    follow_pins(device, computer);
    computer->cpu.until = sooner(computer->cpu.until, change_due(device, computer));
}

const DeviceKind device_speaker = {fit,           NULL,       follow_access,
                                   follow_access, change_due, follow_pins};
