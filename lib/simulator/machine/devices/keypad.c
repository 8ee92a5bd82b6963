/* A key joins a row to a column, and a low level crosses it either way. The columns are port A's.
 * The rows come from the KIM-1's decoder, and on the other machines are pins. */
#include "lib/simulator/machine/computer.h"

enum { JUMPER_ROW = 3, JUMPER_PIN = 0x01, SYM_TOP_ROW = 0x80, SYM_TTY_IN = 0x40 };

/* How long a patient hand waits for the machine, since the keys or the paper last moved. */
enum { PATIENCE_CYCLES = 5 * CYCLES_PER_SECOND };

/* A machine is ready for a key when it has scanned for so long, with no longer gap. */
enum { STEADY_CYCLES = 50000 };

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    uint16_t address = computer_cell(computer, "keypad");
    Keypad *keypad = &device->keypad;
    *keypad = (Keypad){address ? computer_chip_at(computer, address) : NULL, .key = KEY_NONE};
    if (keypad->chip)
        key_matrix_read(&keypad->matrix, fitting->description);
    return keypad->chip;
}

bool keypad_is_read_at(const Keypad *keypad, const Chip *chip, int port)
{
    if (!keypad || chip != keypad->chip)
        return false;
    Monitor monitor = keypad->matrix.monitor;
    return port == (monitor == MONITOR_AIM ? PORT_B : PORT_A) &&
           (monitor != MONITOR_KIM || decoder_output(chip, monitor) < JUMPER_ROW);
}

/* Adds the pins that a key pulls low. */
static void close_contact(const Keypad *keypad, int index, uint8_t low[2])
{
    if (index < 0 || index >= keypad->matrix.count)
        return;
    const MatrixKey *key = &keypad->matrix.keys[index];
    Monitor monitor = keypad->matrix.monitor;
    if (monitor == MONITOR_KIM) {
        low[PORT_A] |= key->row == decoder_output(keypad->chip, monitor) ? key->mask : 0;
        return;
    }
    bool is_on_a = monitor == MONITOR_SYM && key->row == 0;
    Pin column = {keypad->chip, PORT_A, key->mask, false};
    Pin row = {keypad->chip, is_on_a ? PORT_A : PORT_B,
               is_on_a ? SYM_TOP_ROW : 1 << (key->row - (monitor == MONITOR_SYM)), false};
    low[PORT_A] |= pin_is_driven_to(row, false) ? column.mask : 0;
    low[row.port] |= pin_is_driven_to(column, false) ? row.mask : 0;
}

/* A glance between two lines of print would swallow a key, so that does not count as ready. */
static void note_scan(Keypad *keypad, Processor *cpu)
{
    uint64_t now = cpu->cycles;
    if (now - keypad->scanned_at > STEADY_CYCLES || keypad->scanned_at < keypad->changed_at)
        keypad->steady_since = now;
    keypad->scanned_at = now;
    keypad->scans++;
    if (keypad->seen_at == NEVER &&
        (keypad->key != KEY_NONE || now - keypad->steady_since >= STEADY_CYCLES)) {
        keypad->seen_at = keypad->steady_since;
        cpu->until = 0;
    }
}

static int drive_ports(Device *device, Computer *computer, Access access)
{
    Keypad *keypad = &device->keypad;
    const KeyMatrix *matrix = &keypad->matrix;
    if (access.chip != keypad->chip || access.port == NO_PORT)
        return NO_ANSWER;
    uint8_t low[2] = {0, matrix->monitor == MONITOR_SYM ? SYM_TTY_IN : 0};
    close_contact(keypad, keypad->key & KEY_MASK, low);
    close_contact(keypad, keypad->key & WITH_SHIFT ? matrix->shift : KEY_NONE, low);
    close_contact(keypad, keypad->key & WITH_CTRL ? matrix->ctrl : KEY_NONE, low);
    if (matrix->monitor == MONITOR_KIM && !computer->setup.without_terminal &&
        decoder_output(access.chip, MONITOR_KIM) == JUMPER_ROW)
        low[PORT_A] |= JUMPER_PIN;
    access.chip->ports[access.port].outside = ~low[access.port];
    if (keypad_is_read_at(keypad, access.chip, access.port))
        note_scan(keypad, &computer->cpu);
    return NO_ANSWER;
}

/* ---- The hand ---- */

void keypad_follow(Keypad *keypad, const KeyScript *script, uint64_t now)
{
    keypad->script = script;
    keypad->event_at = keypad->changed_at = now;
    keypad->seen_at = keypad->scans = 0;
}

void keypad_press(Computer *computer, int key)
{
    keypad_of(computer)->key = key;
    computer->steps ^= key == KEY_STEP;
    computer->owes_nmi |= key == KEY_ST;
    computer->owes_reset |= key == KEY_RS;
}

static const KeyEvent *next_event(const Keypad *keypad)
{
    const KeyScript *script = keypad->script;
    return script && keypad->next < script->events.count ? &script->events.items[keypad->next]
                                                         : NULL;
}

/* A script also waits for the tape, as an owner does, but lets go of a key in any case. */
static uint64_t event_due(const Device *device, const Computer *computer)
{
    const Keypad *keypad = &device->keypad;
    const KeyEvent *event = next_event(keypad);
    if (!event)
        return NEVER;
    uint64_t start = keypad->event_at;
    uint64_t moved_at =
        later(keypad->changed_at, printer_of(computer) ? printer_of(computer)->fed_at : 0);
    if (event->is_patient)
        start = later(start, sooner(keypad->seen_at, moved_at + PATIENCE_CYCLES));
    bool heeds_tape = event->key != KEY_NONE && !event->struck_at;
    return later(start + event->delay, heeds_tape ? deck_busy_until(computer) : event->struck_at);
}

static void follow_script(Device *device, Computer *computer)
{
    Keypad *keypad = &device->keypad;
    int key = next_event(keypad)->key;
    keypad->event_at = event_due(device, computer);
    keypad->next++;
    if (key == CUE_SHOW) {
        computer->host.show(computer->host.context);
    } else if (key == CUE_END) {
        computer_stop(computer, OUT_OF_KEYS, computer->cpu.pc);
    } else {
        keypad->changed_at = keypad->event_at;
        keypad->seen_at = key_is_switch(key) ? 0 : NEVER;
        keypad_press(computer, key);
    }
}

void keypad_await(Computer *computer)
{
    const Keypad *keypad = keypad_of(computer);
    if (keypad->script && !next_event(keypad) && keypad->key == KEY_NONE &&
        !computer->setup.is_attended && !computer->setup.has_limit)
        computer_stop(computer, OUT_OF_INPUT, computer->cpu.pc);
}

const DeviceKind device_keypad = {fit, drive_ports, .due = event_due, follow_script};
