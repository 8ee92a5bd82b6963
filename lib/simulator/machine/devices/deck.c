/* The deck is worked as an owner would who has no motor control. It plays when the machine listens,
 * and does not wait for it. It is stopped only to press keys, and after those it is rewound if the
 * machine still listens at the end. It records whenever the machine makes a tone. */
#include "lib/simulator/machine/computer.h"

#include <math.h>

enum { LISTENING_CYCLES = 100 };
enum { LONGEST_HALF_CYCLE = 5000, LONGEST_PAUSE = 2 * CYCLES_PER_SECOND };
enum { KIM_WRITES = 0x20, SYM_TAPE_OUTPUT = 7, AIM_MOTORS = 0x30 };

/* The KIM-1's phase-locked loop follows the tone within its range, and says which side it is on. */
static const double LOWEST_HZ = 2000, MIDDLE_HZ = 3000, HIGHEST_HZ = 4000, LOOP_CYCLES = 120;

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    const Setup *setup = &computer->setup;
    device->deck = setup->tape_in.mask
                       ? (Deck){computer_pin_at(computer, setup->tape_in),
                                computer_pin_at(computer, setup->tape_out), .wiring = MONITOR_NONE}
                       : (Deck){computer->pins[PIN_TAPE_IN], computer->pins[PIN_TAPE_OUT],
                                .wiring = computer->monitor_kind};
    return fitting->description->is_machine;
}

uint64_t deck_busy_until(const Computer *computer)
{
    const Deck *deck = deck_of(computer);
    return later(deck->runs_until, deck->recorded_at ? deck->recorded_at + RUN_ON_CYCLES : 0);
}

/* ---- Playing ---- */

bool deck_is_heard(const Computer *computer)
{
    Pin pin = deck_of(computer)->in;
    const Port *port = &pin.chip->ports[pin.port];
    unsigned high = port_driven(port), motors = high & AIM_MOTORS;
    if (port->direction & pin.mask)
        return false;
    if (deck_of(computer)->wiring == MONITOR_AIM)
        return via_drives(&pin.chip->via, VIA_CA2, true) && motors && motors != AIM_MOTORS;
    return deck_of(computer)->wiring != MONITOR_KIM || !(high & KIM_WRITES);
}

void deck_give_up(Computer *computer)
{
    if (!computer->setup.is_attended)
        computer_stop_waiting(computer, computer->setup.cassette ? OUT_OF_TAPE : NO_TAPE);
}

static bool rewind_tape(Deck *deck)
{
    if (!deck->may_rewind)
        return false;
    deck->position = deck->span_start = deck->span = 0;
    deck->may_rewind = deck->level = false;
    return true;
}

static double pitch_after(const Deck *deck, unsigned span, uint64_t cycles)
{
    double heard = fmin(fmax(CYCLES_PER_SECOND / 2.0 / span, LOWEST_HZ), HIGHEST_HZ);
    return heard + (deck->pitch - heard) * exp(-(double)cycles / LOOP_CYCLES);
}

/* Brings the span under the head up to the position. Returns false at the end of the tape. */
static bool roll(Deck *deck, const Cassette *cassette, bool follows_pitch)
{
    for (; deck->span < cassette->spans.count; deck->span++) {
        unsigned span = cassette->spans.items[deck->span];
        if (deck->position < deck->span_start + span)
            return true;
        deck->span_start += span;
        deck->level ^= span != LONGEST_SPAN;
        deck->pitch = follows_pitch && span ? pitch_after(deck, span, span) : deck->pitch;
    }
    return false;
}

/* The machine listens if it reads the pin twice in quick succession. */
static int play(Device *device, Computer *computer, Access access)
{
    Deck *deck = &device->deck;
    const Cassette *cassette = computer->setup.cassette;
    if (!access.chip || !access_reaches(access, deck->in) || computer->is_serving)
        return NO_ANSWER;
    uint64_t now = computer->cpu.cycles, before = deck->read_at;
    bool listens = now - before <= LISTENING_CYCLES && deck_is_heard(computer);
    deck->read_at = now;
    if (!cassette) {
        if (listens && computer_is_in_monitor(computer))
            deck_give_up(computer);
        return NO_ANSWER;
    }
    deck->position += before < deck->runs_until ? sooner(now, deck->runs_until) - before : 0;
    if (listens && now > deck->runs_until && deck->runs_until) {
        const Keypad *keypad = keypad_of(computer);
        deck->may_rewind =
            later(keypad ? keypad->changed_at : 0, teletype_of(computer)->key_start) >
            deck->runs_until - RUN_ON_CYCLES;
        deck->position += deck->may_rewind ? 0 : now - deck->runs_until;
    }
    bool is_kim = deck->wiring == MONITOR_KIM;
    if (!roll(deck, cassette, is_kim)) {
        if (listens && rewind_tape(deck))
            deck->runs_until = now + RUN_ON_CYCLES;
        else if (listens)
            deck_give_up(computer);
        return NO_ANSWER;
    }
    deck->runs_until = listens ? now + RUN_ON_CYCLES : deck->runs_until;
    pin_feed(deck->in, is_kim ? pitch_after(deck, cassette->spans.items[deck->span],
                                            deck->position - deck->span_start) < MIDDLE_HZ
                              : deck->level);
    return NO_ANSWER;
}

const Record *deck_next_record(Computer *computer, bool is_first)
{
    Deck *deck = deck_of(computer);
    const Cassette *cassette = computer->setup.cassette;
    deck->may_rewind = is_first ? deck->position > 0 : deck->may_rewind;
    do {
        for (size_t i = 0; cassette && i < cassette->records.count; i++) {
            const Record *record = &cassette->records.items[i];
            uint64_t mark = (uint64_t)(record->data_time * CYCLES_PER_SECOND);
            if (mark >= deck->position) {
                deck->position = later(mark + 1, (uint64_t)(record->end_time * CYCLES_PER_SECOND));
                return deck->record = record;
            }
        }
    } while (rewind_tape(deck));
    return deck->record = NULL;
}

/* ---- Recording ---- */

static void put_span(Computer *computer, int64_t length)
{
    computer->host.record(computer->host.context, (int32_t)length);
}

/* The pin has other uses, so a few edges alone are clicks and are left out. A tone begins
 * with a rise, which keeps its polarity. */
static void record_edge(Deck *deck, Computer *computer, uint64_t time)
{
    uint64_t *times = deck->edge_times;
    if (deck->edges == EDGES_IN_TONE && time - deck->recorded_at <= LONGEST_HALF_CYCLE) {
        put_span(computer, (int64_t)(time - deck->recorded_at));
        deck->recorded_at = time;
        return;
    }
    if (deck->edges == EDGES_IN_TONE ||
        (deck->edges && time - times[deck->edges - 1] > LONGEST_HALF_CYCLE))
        deck->edges = 0;
    if (deck->edges == 0 && deck->out_level)
        return;
    times[deck->edges++] = time;
    if (deck->edges < EDGES_IN_TONE)
        return;
    put_span(computer, -(int64_t)sooner(times[0] - deck->recorded_at, LONGEST_PAUSE));
    for (int i = 1; i < EDGES_IN_TONE; i++)
        put_span(computer, (int64_t)(times[i] - times[i - 1]));
    deck->recorded_at = time;
}

static void record(Device *device, Computer *computer)
{
    Deck *deck = &device->deck;
    uint64_t time = computer->cpu.cycles;
    bool level = deck->wiring == MONITOR_SYM
                     ? decoder_output(deck->out.chip, MONITOR_SYM) != SYM_TAPE_OUTPUT
                     : chip_driven_levels(deck->out.chip, deck->out.port, &time) & deck->out.mask;
    if (level != deck->out_level)
        record_edge(deck, computer, time);
    deck->out_level = level;
}

static uint64_t edge_due(const Device *device, const Computer *computer)
{
    return computer->setup.records_tape ? chip_next_change(device->deck.out.chip) : NEVER;
}

/* A read counts too, since it may bring the chip's timer past an edge. */
static void follow_output(Device *device, Computer *computer, Access access)
{
    if (access.chip != device->deck.out.chip || !computer->setup.records_tape)
        return;
    record(device, computer);
    computer->cpu.until = sooner(computer->cpu.until, edge_due(device, computer));
}

const DeviceKind device_deck = {fit, play, follow_output, follow_output, edge_due, record};
