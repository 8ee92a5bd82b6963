/* A key is a frame of bits on the line, which runs its course whoever looks, and every reader gets
 * its keys from there. What is left to decide is when the typist strikes one: see Attention. */
#include "lib/simulator/machine/computer.h"

enum { DATA_BITS = 8, FRAME_BITS = 10 };

/* A served call that waits gets its key at about 9600 baud. */
enum { SERVED_BIT_CYCLES = 100 };

enum { GLANCE_CYCLES = CYCLES_PER_SECOND / 100, WATCH_CYCLES = CYCLES_PER_SECOND / 2 };

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    (void)computer;
    device->teletype.first_glance = device->teletype.echo_at = NEVER;
    return fitting->description->is_machine;
}

/* ---- From the machine ---- */

/* Follows the line up to now, and prints any character that has come in. */
static void listen(Device *device, Computer *computer)
{
    Teletype *teletype = &device->teletype;
    uint64_t now = computer->cpu.cycles;
    bool space = pin_is_driven_to(computer->pins[PIN_TERMINAL_OUT], false);
    while (teletype->bits_due && teletype->next_sample <= now) {
        bool false_start = teletype->bits_due > DATA_BITS && !teletype->space;
        teletype->received = teletype->received >> 1 | (teletype->space ? 0 : 0x80);
        teletype->next_sample += BIT_CYCLES;
        if (false_start)
            teletype->bits_due = 0;
        else if (--teletype->bits_due == 0)
            computer_print(computer, teletype->received);
    }
    if (space && !teletype->space && !teletype->bits_due) {
        teletype->bits_due = 1 + DATA_BITS;
        teletype->next_sample = now + BIT_CYCLES / 2;
        computer->cpu.until = 0;
    }
    teletype->space = space;
}

/* A KIM-1's own wiring echoes a key, unless the program holds its output at a space. FOCAL does
 * that only when it has seen the start bit. */
static void listen_and_echo(Device *device, Computer *computer)
{
    Teletype *teletype = &device->teletype;
    listen(device, computer);
    if (teletype->echo_at > computer->cpu.cycles)
        return;
    if (!teletype->space)
        computer_print(computer, teletype->key);
    teletype->echo_at = NEVER;
}

static uint64_t character_due(const Device *device, const Computer *computer)
{
    (void)computer;
    const Teletype *teletype = &device->teletype;
    return sooner(teletype->echo_at,
                  teletype->bits_due
                      ? teletype->next_sample + (teletype->bits_due - 1ULL) * BIT_CYCLES
                      : NEVER);
}

/* A program that writes the port has read it for the sake of its other bits. */
static void follow_line(Device *device, Computer *computer, Access access)
{
    Pin in = computer->pins[PIN_TERMINAL_IN];
    if (access.chip == computer->pins[PIN_TERMINAL_OUT].chip)
        listen(device, computer);
    if (access_reaches(access, in) && !computer_is_in_monitor(computer))
        device->teletype.first_glance = NEVER;
}

/* ---- To the machine ---- */

static bool sends_mark(const Teletype *teletype, uint64_t now)
{
    if (now >= teletype->key_end)
        return true;
    uint64_t bit = (now - teletype->key_start) / teletype->bit_cycles;
    return bit > DATA_BITS || (bit > 0 && teletype->key >> (bit - 1) & 1);
}

/* A KIM-1's jumper leaves the terminal connected, where the other machines go without. */
static void offer_key(Computer *computer, Attention attention, unsigned bit_cycles)
{
    Teletype *teletype = teletype_of(computer);
    bool is_kim = computer->monitor_kind == MONITOR_KIM;
    bool wakes = teletype->wake_key && attention == KEY_AWAITED;
    if (computer->setup.without_terminal && !is_kim)
        return;
    int key = wakes ? teletype->wake_key : computer_take_key(computer, attention);
    teletype->has_waited |= attention == KEY_AWAITED;
    if (key < 0)
        return;
    computer->polls = 0;
    teletype->wake_key = 0;
    teletype->first_glance = NEVER;
    teletype->key = key;
    teletype->bit_cycles = bit_cycles;
    teletype->key_start = computer->cpu.cycles;
    teletype->key_end = teletype->key_start + (uint64_t)FRAME_BITS * bit_cycles;
    teletype->echo_at = is_kim ? teletype->key_start + bit_cycles / 2 : NEVER;
    computer->cpu.until = 0;
}

/* Nobody breaks into a tape. */
static void glance(Computer *computer, Attention watching)
{
    Teletype *teletype = teletype_of(computer);
    uint64_t now = computer->cpu.cycles;
    if (now < teletype->key_end || now < teletype->last_glance + GLANCE_CYCLES)
        return;
    teletype->last_glance = now;
    teletype->first_glance =
        now < deck_busy_until(computer) ? now : sooner(teletype->first_glance, now);
    offer_key(computer,
              now - teletype->first_glance < WATCH_CYCLES ? KEY_GLANCED_AT
              : teletype->has_waited                      ? watching
                                                          : KEY_POLLED_FOR,
              BIT_CYCLES);
}

void teletype_glance(Computer *computer)
{
    glance(computer, KEY_CHECKED_FOR);
}

/* The monitors also read the port as they print, so their true glances are landmarks. */
static int drive_line(Device *device, Computer *computer, Access access)
{
    Teletype *teletype = &device->teletype;
    Pin pin = computer->pins[PIN_TERMINAL_IN];
    if (!pin.chip || !access_reaches(access, pin))
        return NO_ANSWER;
    bool is_for_other = keypad_is_read_at(keypad_of(computer), access.chip, access.port) ||
                        (access_reaches(access, deck_of(computer)->in) && deck_is_heard(computer));
    if (!is_for_other && !computer->is_serving && computer->cpu.cycles >= teletype->key_end) {
        if (computer_polls_in_tight_loop(computer))
            offer_key(computer, KEY_AWAITED, BIT_CYCLES);
        else if (!computer_is_in_monitor(computer))
            glance(computer, KEY_WATCHED_FOR);
    }
    pin_feed(pin, sends_mark(teletype, computer->cpu.cycles));
    return NO_ANSWER;
}

/* It takes the first space for a start bit, so a call that comes late gets a wrong key. */
int teletype_receive(Computer *computer)
{
    const Teletype *teletype = teletype_of(computer);
    uint64_t *now = &computer->cpu.cycles;
    while (*now < teletype->key_end && sends_mark(teletype, *now))
        ++*now;
    if (*now >= teletype->key_end)
        offer_key(computer, KEY_AWAITED, SERVED_BIT_CYCLES);
    if (*now >= teletype->key_end) {
        *now += computer->state == RUNNING ? FRAME_BITS * SERVED_BIT_CYCLES : 0;
        return NO_KEY_YET;
    }
    int key = 0;
    for (uint64_t bit = 0; bit < DATA_BITS; bit++)
        key |= sends_mark(teletype, *now + (2 * bit + 3) * teletype->bit_cycles / 2) << bit;
    *now += (uint64_t)FRAME_BITS * teletype->bit_cycles;
    return key;
}

const DeviceKind device_teletype = {fit,         drive_line,    NULL,
                                    follow_line, character_due, listen_and_echo};
