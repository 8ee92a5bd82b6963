/* The line changes only when the program writes its port, so the samples that have fallen due
 * are taken then. */
#include "lib/simulator/machine/computer.h"

/* 1200 baud, the fastest rate that all three monitors measure well. */
enum { BIT_CYCLES = 833 };

enum { DATA_BITS = 8, IDLE_BITS = 2, STOP_BITS = 1 };

static bool sends_mark(const Teletype *teletype, uint64_t now)
{
    if (now < teletype->key_start || now >= teletype->key_end)
        return true;
    uint64_t bit = (now - teletype->key_start) / BIT_CYCLES;
    return bit > DATA_BITS || (bit > 0 && teletype->key >> (bit - 1) & 1);
}

/* Follows the machine's line up to now, and prints any character that has come in. */
static void listen(Teletype *teletype, Computer *computer)
{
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
    }
    teletype->space = space;
}

/* A KIM-1's own wiring echoes the key, unless the program holds its output at a space. */
static void poll_keys(Teletype *teletype, Computer *computer)
{
    uint64_t now = computer->cpu.cycles;
    if (now < teletype->key_end || !computer_polls_in_tight_loop(computer))
        return;
    int key = computer_take_key(computer, true);
    if (key < 0)
        return;
    listen(teletype, computer);
    teletype->key = key;
    teletype->key_start = now + IDLE_BITS * BIT_CYCLES;
    teletype->key_end = teletype->key_start + (1 + DATA_BITS + STOP_BITS) * BIT_CYCLES;
    if (keypad_of(computer) && !teletype->space)
        computer_print(computer, key);
}

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    (void)device, (void)computer;
    return fitting->description->is_machine;
}

static int drive_line(Device *device, Computer *computer, Access access)
{
    Pin pin = computer->pins[PIN_TERMINAL_IN];
    if (!pin.chip || access.chip != pin.chip || access.port != pin.port)
        return NO_ANSWER;
    if (!keypad_is_read_at(keypad_of(computer), access.chip, access.port))
        poll_keys(&device->teletype, computer);
    pin_feed(pin, sends_mark(&device->teletype, computer->cpu.cycles));
    return NO_ANSWER;
}

static void follow_line(Device *device, Computer *computer, Access access)
{
    if (access.chip == computer->pins[PIN_TERMINAL_OUT].chip)
        listen(&device->teletype, computer);
}

static bool catch_up(Device *device, Computer *computer, bool is_waiting)
{
    if (!is_waiting)
        listen(&device->teletype, computer);
    return false;
}

const DeviceKind device_teletype = {fit, drive_line, .after_write = follow_line, catch_up};
