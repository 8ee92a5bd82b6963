/* Whether a run went well, and its last words. A tape that was not loaded or recorded whole is a
 * failure, even where the machine itself ran on. */
#include "lib/simulator/parts.h"

#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/view/displays.h"

/* Under the debugger a mistake is only a place to look about. */
static bool has_crashed(const Simulation *simulation)
{
    State state = simulation->computer->state;
    return state_is_crash(state) && (state != AT_MISTAKE || simulation->settings->strict);
}

/* An AIM 65 pauses for less than this between its blocks. */
static bool is_recent(const Computer *computer, uint64_t time)
{
    return time && computer->cpu.cycles - time < 2ULL * AIM_PAUSE;
}

static const char *fault_of_tape_out(const Simulation *simulation)
{
    const Computer *computer = simulation->computer;
    if (recorder_is_full(&simulation->tape))
        return "the tape is full";
    bool has_open_file = computer->monitor_kind == MONITOR_AIM && simulation->tape.has_sound &&
                         bus_peek(computer, computer_cell(computer, "OUTFLG")) == 'T';
    if (has_open_file ||
        (computer->state == RUNNING && is_recent(computer, deck_of(computer)->recorded_at)))
        return "the run ended while the machine was writing, so the tape is cut short";
    return simulation->settings->tape_out && !simulation->tape.has_sound
               ? "the machine wrote nothing to tape"
               : NULL;
}

/* Whoever watches the machine sees for themselves how far it got. */
static const char *fault_of_tape_in(const Simulation *simulation)
{
    const Computer *computer = simulation->computer;
    const Deck *deck = deck_of(computer);
    if (!simulation->settings->tape_in || computer->state == OUT_OF_TAPE)
        return NULL;
    if (computer->refusals)
        return "the monitor found an error on the tape; ksa-tape analyze may tell why";
    if (simulation->debugger || has_crashed(simulation))
        return NULL;
    if (deck->position == 0)
        return "the machine never listened to the tape";
    return computer->state == RUNNING && deck->runs_until > RUN_ON_CYCLES &&
                   is_recent(computer, deck->runs_until - RUN_ON_CYCLES)
               ? "the run ended while the machine was reading the tape"
               : NULL;
}

/* A tape with nothing on it is not kept at all. */
bool simulation_close_audio(Simulation *simulation, bool has_failed)
{
    const SimulatorSettings *settings = simulation->settings;
    recorder_put_level(&simulation->sound, simulation->computer->cpu.cycles,
                       simulation->sound.level);
    bool is_encoded = recorder_close(&simulation->tape);
    is_encoded &= recorder_close(&simulation->sound);
    if (settings->tape_out && !simulation->tape.has_sound)
        output_discard(settings->tape_out);
    if (has_failed) {
        output_keep_old_file(settings->tape_out);
        output_keep_old_file(settings->sound);
    }
    return is_encoded;
}

static const char *fault_of_audio(const Simulation *simulation)
{
    const char *fault = fault_of_tape_in(simulation);
    fault = fault ? fault : fault_of_tape_out(simulation);
    return fault || !recorder_is_full(&simulation->sound)
               ? fault
               : "the sound has reached its limit; give --cycles";
}

bool simulation_has_failed(const Simulation *simulation)
{
    return has_crashed(simulation) || fault_of_audio(simulation);
}

static size_t count_unpressed(const Simulation *simulation)
{
    const Keypad *keypad = keypad_of(simulation->computer);
    size_t count = 0;
    for (size_t i = keypad ? keypad->next : 0; i < simulation->keys.events.count; i++) {
        int key = simulation->keys.events.items[i].key;
        count += key != KEY_NONE && key != CUE_SHOW && key != CUE_END;
    }
    return count;
}

void simulation_report_end(const Simulation *simulation, const char *reason)
{
    const Computer *computer = simulation->computer;
    simulation_report_unshown(simulation);
    size_t unpressed = simulation->debugger ? 0 : count_unpressed(simulation);
    if (unpressed)
        report_note("the run ended with %zu key%s still to press", unpressed, plural(unpressed));
    if (deck_of(computer)->record)
        report_note(
            "without --rom the tape is read by ksa-tape, which hears more than a board can");
    if (simulation->settings->sound && !simulation->sound.has_sound)
        report_warning("the sound is all silence; --speaker names the port that it is on");
    if (fault_of_audio(simulation))
        report_error("%s", fault_of_audio(simulation));

    ShortText digits;
    bool is_lit = digits_label(computer, &digits);
    report_at(SEVERITY_REMARK, NULL, 0, 0, is_lit ? "%s, digits [%s]" : "%s",
              registers_label(&computer->cpu).text, digits.text);
    Buffer text = {0};
    simulation_describe_end(simulation, reason, &text);
    report_at(has_crashed(simulation) ? SEVERITY_ERROR : SEVERITY_REMARK, NULL, 0, 0, "%s",
              (char *)text.bytes);
    buffer_free(&text);
}
