/* Neither a serial pin nor a video board's keyboard has a buffer, so a key is typed only when the
 * program looks for one. It is taken to be waiting if it looks again and again in a tight loop. */
#include "lib/simulator/machine/wiring.h"

#include "lib/base/report.h"

#include <strings.h>

enum { TIGHT_LOOP_CYCLES = 64, POLLS_WHEN_WAITING = 16 };
enum { UNDRIVEN = 0xFF, UNDRIVEN_PA7 = 0x80, JUMPER_FLOATING_BITS = 0xFC };

static Chip *chip_at(const Computer *computer, uint32_t address)
{
    for (Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++)
        if (address - chip->range.start < chip->range.size)
            return chip;
    return NULL;
}

static bool refuse(const Fitting *fitting, const Fact *fact, const char *why)
{
    report_at(SEVERITY_ERROR, fitting->description->path, fact->line, 0, "%s %s", fact->text, why);
    return false;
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

static void pin_feed(Pin pin, bool active)
{
    Port *port = &pin.chip->ports[pin.port];
    port->outside = active != pin.inverted ? port->outside | pin.mask : port->outside & ~pin.mask;
}

void pin_drive(Pin pin, bool active)
{
    if (!pin.chip)
        return;
    Port *port = &pin.chip->ports[pin.port];
    port->direction |= pin.mask;
    port->output = active != pin.inverted ? port->output | pin.mask : port->output & ~pin.mask;
}

static bool pin_is_driven_to(Pin pin, bool active)
{
    const Port *port = pin.chip ? &pin.chip->ports[pin.port] : NULL;
    return port && port->direction & pin.mask &&
           ((port->output & pin.mask) != 0) == (active != pin.inverted);
}

bool pin_is_active(Pin pin)
{
    return pin_is_driven_to(pin, true);
}

static bool fit_pin(Computer *computer, const Fitting *fitting, const Fact *fact)
{
    uint32_t address = fitting->base + fact->offset;
    Chip *chip = chip_at(computer, address);
    if (strcasecmp(fact->text, "tv_jumper") == 0) {
        computer->video.jumper_address = address;
        computer->video.jumper_mask = computer->setup.tv != fact->inverted ? fact->pin_mask : 0;
        return true;
    }
    /* A machine that borrows a monitor need not have declared its chips. */
    if (!chip)
        return true;
    Pin pin = {chip, chip->kind->port_at(address - chip->range.start), fact->pin_mask,
               fact->inverted};
    if (pin.port == NO_PORT)
        return refuse(fitting, fact, "is not on a port");
    if (strcasecmp(fact->text, "terminal_in") == 0)
        computer->terminal_in = pin;
    else if (strcasecmp(fact->text, "terminal_out") == 0)
        computer->terminal_out = pin;
    else if (strcasecmp(fact->text, "protect") == 0)
        computer->protect = pin;
    else if (strcasecmp(fact->text, "terminal_switch") == 0)
        pin_feed(pin, true);
    else
        return refuse(fitting, fact, "is no pin that can be simulated");
    return true;
}

static Chip *chip_on_board(const Computer *computer, const Fitting *board, const ChipKind *kind)
{
    for (Chip *chip = computer->chips.items; chip < LIST_END(computer->chips); chip++)
        if (chip->kind == kind &&
            hardware_region_at(computer->hardware, chip->range.start)->fitting == board)
            return chip;
    return NULL;
}

static void fit_video(Computer *computer, const Fitting *board)
{
    Video *video = &computer->video;
    video->crtc = chip_on_board(computer, board, &chip_6845);
    if (!video->crtc)
        return;
    video->via = chip_on_board(computer, board, &chip_6522);
    for (const Fact *fact = NULL; fitting_next_fact(board, FACT_REGION, &fact);)
        if (fact->region_kind == REGION_PICTURE)
            video->display = fitting_region_range(board, fact);
        else if (fact->region_kind == REGION_GLYPHS)
            video->glyphs = fitting_region_range(board, fact);
    for (unsigned number = 0; computer->setup.seed && number < CRTC_REGISTERS; number++) {
        chip_6845.write(video->crtc, 0, 0, number);
        chip_6845.write(video->crtc, 0, 1, random_next(&computer->random));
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
        if (!computer->video.crtc)
            fit_video(computer, fitting);
    }
    uint16_t keypad = computer_cell(computer, "keypad");
    computer->keypad = (Keypad){.chip = keypad ? chip_at(computer, keypad) : NULL,
                                .key = KEY_NONE,
                                .terminal_jumper = !computer->setup.without_terminal};
    return true;
}

static void listen(Computer *computer, uint64_t time)
{
    bool space = pin_is_driven_to(computer->terminal_out, false);
    int character = teletype_listen(&computer->teletype, time, space);
    if (character != NOTHING_RECEIVED)
        computer_print(computer, character);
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

static bool polls_in_tight_loop(Computer *computer)
{
    uint64_t now = computer->cpu.cycles;
    computer->polls = now - computer->last_poll <= TIGHT_LOOP_CYCLES ? computer->polls + 1 : 0;
    computer->last_poll = now;
    return computer->polls >= POLLS_WHEN_WAITING;
}

static int take_key(Computer *computer, bool waiting)
{
    int key = computer->host.take_key(computer->host.context);
    if (key == NO_MORE_KEYS && waiting)
        computer_stop(computer, OUT_OF_INPUT, computer->cpu.instruction);
    if (key >= 0 || computer->state != RUNNING)
        computer->polls = 0;
    return key;
}

/* A KIM-1's own wiring echoes the key, unless the program holds its output at a space. */
static void poll_terminal(Computer *computer)
{
    Teletype *teletype = &computer->teletype;
    uint64_t now = computer->cpu.cycles;
    if (now < teletype->key_end || !polls_in_tight_loop(computer))
        return;
    int key = take_key(computer, true);
    if (key < 0)
        return;
    listen(computer, now);
    teletype_press(teletype, now, key);
    if (computer->keypad.chip && !teletype->space)
        computer_print(computer, key);
}

static void feed_port(Computer *computer, Chip *chip, int port)
{
    Keypad *keypad = &computer->keypad;
    bool reads_keys = false;
    if (chip == keypad->chip && port == PORT_A) {
        chip->ports[PORT_A].outside = keypad_levels(keypad);
        reads_keys = keypad_selects_keys(keypad);
        keypad->scans += reads_keys;
    }
    if (chip == computer->terminal_in.chip && port == computer->terminal_in.port) {
        if (!reads_keys)
            poll_terminal(computer);
        pin_feed(computer->terminal_in,
                 teletype_sends_mark(&computer->teletype, computer->cpu.cycles));
    }
}

void video_press(Video *video, uint8_t key)
{
    video->via->ports[PORT_A].outside = key | UNDRIVEN_PA7;
    video->via->via.flags |= VIA_CA1;
}

static void poll_keyboard(Computer *computer, bool waiting)
{
    if (computer->video.via->via.flags & VIA_CA1)
        return;
    int key = take_key(computer, waiting);
    if (key >= 0)
        video_press(&computer->video, key);
}

uint8_t wiring_read(Computer *computer, uint16_t address)
{
    const Video *video = &computer->video;
    Chip *chip = chip_at(computer, address);
    if (video->crtc && address == video->jumper_address)
        return JUMPER_FLOATING_BITS | video->jumper_mask;
    if (!chip) {
        computer_mistake(computer, USE_OF_UNKNOWN_CHIP, address);
        return UNDRIVEN;
    }
    unsigned offset = address - chip->range.start;
    feed_port(computer, chip, chip->kind->port_at(offset));
    uint64_t due = chip->kind->interrupt_due(chip);
    uint8_t value = chip->kind->read(chip, computer->cpu.cycles, offset);
    if (chip == video->via && offset == VIA_FLAGS_REGISTER) {
        bool timing = chip->via.timers[0].armed || chip->via.timers[1].armed;
        poll_keyboard(computer, polls_in_tight_loop(computer) && !timing);
    }
    if (chip->kind->interrupt_due(chip) != due)
        computer->cpu.until = 0;
    return value;
}

void wiring_write(Computer *computer, uint16_t address, uint8_t value)
{
    Chip *chip = chip_at(computer, address);
    if (!chip) {
        computer_mistake(computer, USE_OF_UNKNOWN_CHIP, address);
        return;
    }
    uint64_t now = computer->cpu.cycles, due = chip->kind->interrupt_due(chip);
    chip->kind->write(chip, now, address - chip->range.start, value);
    if (chip->kind->interrupt_due(chip) != due)
        computer->cpu.until = 0;
    if (chip == computer->keypad.chip)
        keypad_follow_ports(&computer->keypad, now);
    if (chip == computer->terminal_out.chip)
        listen(computer, now);
    computer->polls = 0;
}

static bool keyboard_interrupts(const Computer *computer)
{
    return computer->video.via && computer->video.via->via.enabled & VIA_CA1;
}

bool wiring_await_key(Computer *computer)
{
    if (keyboard_interrupts(computer))
        poll_keyboard(computer, true);
    return keyboard_interrupts(computer);
}

void wiring_catch_up(Computer *computer)
{
    listen(computer, computer->cpu.cycles);
    if (keyboard_interrupts(computer))
        poll_keyboard(computer, false);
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
