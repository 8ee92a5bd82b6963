/* Each rule scores every record, and speaks once, of the worst, if that passes its limit. The
 * limits are where a monitor's simple loader starts to be at risk, well before ksa-tape's own
 * receiver is. */
#include "tape/analysis/measure.h"

#include "lib/cassette/model/describe.h"
#include "lib/hardware/monitor.h"

#include <math.h>

enum { SYNS_NEEDED = 12, HSBDRY_MARGIN = 3 };

static const double SILENCE_LEVEL = -70, GHOST_DEPTH = 25; /* decibels */
static const double LONGEST_PLAIN_DECAY = 11;              /* milliseconds */

static double quietness(const Examination *finding)
{
    return -finding->levels.level;
}

static double first_channel_loss(const Examination *finding)
{
    double loss = finding->first_channel_loss;
    return loss > -SILENCE_LEVEL ? -SILENCE_LEVEL : loss;
}

static double clipped_percent(const Examination *finding)
{
    return 100 * finding->levels.clipped;
}

static double offset_percent(const Examination *finding)
{
    return 100 * fabs(finding->levels.offset);
}

static double hum(const Examination *finding)
{
    return finding->levels.hum;
}

static double buzz(const Examination *finding)
{
    return finding->background.buzz;
}

static double whistle(const Examination *finding)
{
    return finding->background.whistle;
}

/* Loud hum, buzz and a whistle are all heard as noise too. */
static double noise(const Examination *finding)
{
    Background heard = finding->background;
    bool is_explained =
        finding->levels.hum > 0 || fmax(heard.buzz, heard.whistle) > heard.noise - 3;
    return is_explained ? NAN : heard.noise;
}

static double echo_milliseconds(const Examination *finding)
{
    return 1000 * finding->decay;
}

/* An echo also makes dips in the level, and moves the edges. */
static bool has_echo(const Examination *finding)
{
    return echo_milliseconds(finding) > LONGEST_PLAIN_DECAY;
}

/* A SYM record's speed cannot be told from its TAPET values; HSBDRY answers for both. */
static double fast_percent(const Examination *finding)
{
    const Record *record = finding->record;
    return record && record->format != FORMAT_SYM ? 100 * (record->speed - 1) : NAN;
}

static double slow_percent(const Examination *finding)
{
    return -fast_percent(finding);
}

static double wow_percent(const Examination *finding)
{
    return finding->record ? 100 * finding->record->wow : NAN;
}

static double dropouts(const Examination *finding)
{
    return has_echo(finding) ? NAN : (double)finding->levels.dropout_count;
}

/* For a SYM record the monitor's own rule says more. */
static double stray_percent(const Examination *finding)
{
    const Record *record = finding->record;
    if (!record || record->format == FORMAT_SYM || has_echo(finding))
        return NAN;
    return 100 * intervals_stray_share(&finding->intervals, record->format, record->speed);
}

static double syns_lacking(const Examination *finding)
{
    const Record *record = finding->record;
    if (!record || !record_is_sound(record))
        return NAN;
    Timing one_syn = timing_default(record->format);
    one_syn.leader = 1;
    uint64_t length = 0;
    modulate_leader(record->format, one_syn, half_cycles_timer(&length));
    double leader = (record->data_time - record->start_time) * record->speed;
    return SYNS_NEEDED - leader * 1e6 / (double)length;
}

/* The score, as a whole number, goes between the two parts of the text. */
static const struct {
    double (*score)(const Examination *finding);
    double limit;
    const char *before, *after;
} RULES[] = {
    {quietness, 30, "The signal is weak, ",
     " dB below full scale. Turn the volume up, or record it again louder."},
    {first_channel_loss, 6, "The left channel, which is all that a mono plug takes, is ",
     " dB weaker than the one with the signal. Connect the machine to that one."},
    {clipped_percent, 1, "",
     "% of the samples are clipped. That does little harm alone, but with offset or hum it moves "
     "the edges. Record it again quieter."},
    {offset_percent, 10, "The signal sits ",
     "% of full scale off centre. A board's input removes that, but it leaves less room before "
     "clipping. Check the sound card's input."},
    {hum, -15, "Mains hum is at ",
     " dB against the signal. Run the player on batteries, use a shielded lead, and keep it away "
     "from power supplies."},
    {buzz, -26, "Mains buzz is at ",
     " dB against the signal. It comes from an earth loop, a charger or a dimmer: run the player "
     "or the computer on batteries, or put an isolating transformer in the lead."},
    {whistle, -20, "A steady whistle is at ",
     " dB against the signal. Move the player and its lead away from screens and power supplies."},
    {echo_milliseconds, LONGEST_PLAIN_DECAY, "There is an echo: the sound takes ",
     " ms to die away. Connect the player with a lead and not through a microphone, and turn off "
     "any sound effects."},
    {noise, -18, "Noise is at ",
     " dB against the signal. Clean the head, use a lead and not a microphone, and raise the "
     "player's volume before the sound card's gain."},
    {fast_percent, 6, "The tape runs ",
     "% fast, which moves its tones from where a machine listens. Adjust the motor, or try "
     "another player."},
    {slow_percent, 6, "The tape runs ",
     "% slow, which moves its tones from where a machine listens. Try fresh batteries, a new belt "
     "or another player."},
    {wow_percent, 2.5, "The speed wavers by ",
     "%. Wind the tape from end to end, clean the capstan and pinch roller, and check the belt."},
    {dropouts, 0.5, "Dropouts: ",
     ". A machine loses its place at the first deep one. Clean the head and play the "
     "tape again: dirt moves, a bald spot does not."},
    {stray_percent, 1, "",
     "% of the half-cycles are too short or too long for either tone. If nothing above explains "
     "that, the sound is distorted. Through a microphone, an echo does that: use a lead. "
     "Through a lead, try the tone control, the head's alignment or another player."},
    {syns_lacking, 0.5, "The leader is about ",
     " SYN characters short of what a machine needs to get in step. Start the recording earlier."},
};

/* By how many decibels the louder of its neighbours, read or not, is over it. */
static double depth_under_neighbours(const Measurements *measured, const Examination *finding)
{
    if (!finding->record)
        return 0;
    const Examination *before = finding > measured->findings ? finding - 1 : NULL;
    const Examination *after =
        finding + 1 < measured->findings + measured->count ? finding + 1 : NULL;
    double loudest = fmax(before ? before->levels.level : NAN, after ? after->levels.level : NAN);
    const StretchList *stretches = measured->stretches;
    for (const Stretch *stretch = stretches->items; stretch < LIST_END(*stretches); stretch++)
        if ((!before || stretch->span.end > before->record->end_time) &&
            (!after || stretch->span.start < after->record->start_time))
            loudest = fmax(loudest, stretch->level);
    return loudest - finding->levels.level;
}

/* Its faults are not the recording's, so no rule speaks of it. */
static bool is_ghost(const Measurements *measured, const Examination *finding)
{
    return depth_under_neighbours(measured, finding) > GHOST_DEPTH;
}

static void apply_rules(const Measurements *measured, const Examination *findings, size_t count,
                        Advice *advice)
{
    for (size_t rule = 0; rule < COUNT_OF(RULES); rule++) {
        const Examination *worst = NULL;
        double worst_score = RULES[rule].limit;
        for (const Examination *finding = findings; finding < findings + count; finding++) {
            double score = RULES[rule].score(finding);
            if (isfinite(score) && score > worst_score && !is_ghost(measured, finding)) {
                worst = finding;
                worst_score = score;
            }
        }
        if (!worst)
            continue;
        bool says_where = count > 1;
        LIST_ADD(*advice, alloc_format("%s%.0f%s%s%s%s", RULES[rule].before, worst_score,
                                       RULES[rule].after, says_where ? " It is worst in " : "",
                                       says_where ? record_label(worst->record).text : "",
                                       says_where ? "." : ""));
    }
}

static void advise_on_hsbdry(const Examination *finding, Advice *advice)
{
    ShortText label = record_label(finding->record);
    HsbdryRange range = finding->hsbdry;
    bool is_marginal = SYM_DEFAULT_HSBDRY < range.minimum + HSBDRY_MARGIN ||
                       SYM_DEFAULT_HSBDRY > range.maximum - HSBDRY_MARGIN;
    if (!range.exists && record_is_sound(finding->record))
        LIST_ADD(*advice, alloc_format("No HSBDRY lets a SYM-1 load %s as it sounds here. If "
                                       "nothing above explains that, the recorder has shifted the "
                                       "edges: try its tone control, or another recorder.",
                                       label.text));
    else if (range.exists && (finding->load != LOAD_DONE || is_marginal))
        LIST_ADD(*advice,
                 alloc_format("A SYM-1 %s %s with the usual HSBDRY of %02X. Set %04X to %02X.",
                              finding->load == LOAD_DONE ? "only just loads" : "will not load",
                              label.text, SYM_DEFAULT_HSBDRY,
                              monitor_address(machine_built_in("sym1"), "hsbdry"),
                              (unsigned)range.best));
}

static const Stretch *first_stretch(const Measurements *measured, StretchKind kind)
{
    const StretchList *stretches = measured->stretches;
    for (const Stretch *stretch = stretches->items; stretch < LIST_END(*stretches); stretch++)
        if (stretch->kind == kind)
            return stretch;
    return NULL;
}

static void advise_on_ghosts(const Measurements *measured, Advice *advice)
{
    const Stretch *stretch = first_stretch(measured, STRETCH_GHOST);
    double time = stretch ? stretch->span.start : INFINITY, depth = stretch ? stretch->depth : 0;
    for (const Examination *finding = measured->findings;
         finding < measured->findings + measured->count; finding++)
        if (finding->record->start_time < time && is_ghost(measured, finding)) {
            time = finding->record->start_time;
            depth = depth_under_neighbours(measured, finding);
        }
    if (isfinite(time))
        LIST_ADD(
            *advice,
            alloc_format("The signal at %s is %.0f dB fainter than the one beside it, so it is "
                         "likely a ghost: print-through, the other side, or an older record "
                         "that was poorly erased. Set the volume for the loud one.",
                         clock_label(time, 1).text, fmin(depth, -SILENCE_LEVEL)));
}

static void advise_on_unread(const Measurements *measured, Advice *advice)
{
    const Stretch *unread = first_stretch(measured, STRETCH_UNREAD);
    if (unread)
        LIST_ADD(*advice,
                 alloc_format("The data from %s to %s is too spoilt to give a record. An echo "
                              "can do that: connect the player with a lead and not through a "
                              "microphone, and turn off any sound effects.",
                              clock_label(unread->span.start, 1).text,
                              clock_label(unread->span.end, 1).text));
}

static const char *closing_advice(const Measurements *measured, bool has_faults)
{
    bool any_damaged = first_stretch(measured, STRETCH_UNREAD), any_sound = false;
    for (const Examination *finding = measured->findings;
         finding < measured->findings + measured->count; finding++) {
        any_sound |= record_is_sound(finding->record);
        if (is_ghost(measured, finding))
            continue;
        any_damaged |= finding->record->state == RECORD_DAMAGED;
        has_faults |= finding->record->state == RECORD_REPAIRED;
    }
    if (any_damaged)
        return "To rescue what is damaged, record the tape again, on another player if you can, "
               "and decode all the recordings together.";
    if (!any_sound && first_stretch(measured, STRETCH_FOREIGN))
        return "There is data, but no KIM-1, SYM-1 or AIM 65 record: the tape is another "
               "machine's, or is distorted past recognition, as through a microphone.";
    if (measured->count == 0)
        return "There is sound, but no KIM-1, SYM-1 or AIM 65 record in it. Listen to it: data is "
               "a steady warble or buzz. Use a lead and not a microphone, and turn off any noise "
               "suppression, which removes it.";
    if (!any_sound)
        return "There is a leader but no record: this is a calibration tape, or it stops early.";
    if (has_faults)
        return "Every record can be read here, so 'ksa-tape decode' and then 'ksa-tape encode' "
               "will make a clean copy.";
    return "The recording is clean. If it does not load, check the lead, the volume, and the ID "
           "and "
           "format that the machine was asked for, and turn off the player's sound effects.";
}

Advice advice_for(const Measurements *measured)
{
    Advice advice = {0};
    if (measured->count == 0 && !(measured->whole.levels.level > SILENCE_LEVEL) &&
        measured->stretches->count == 0) {
        LIST_ADD(advice, alloc_string("The recording is silent. Check the lead, and which input "
                                      "the sound card was recording."));
        return advice;
    }
    if (measured->count == 0)
        apply_rules(measured, &measured->whole, 1, &advice);
    apply_rules(measured, measured->findings, measured->count, &advice);
    for (size_t i = 0; i < measured->count; i++)
        if (measured->findings[i].was_tried && !is_ghost(measured, &measured->findings[i]))
            advise_on_hsbdry(&measured->findings[i], &advice);
    bool has_faults = advice.count > 0;
    advise_on_ghosts(measured, &advice);
    advise_on_unread(measured, &advice);
    LIST_ADD(advice, alloc_string(closing_advice(measured, has_faults)));
    return advice;
}

void advice_free(Advice *advice)
{
    for (size_t i = 0; i < advice->count; i++)
        free(advice->items[i]);
    free(advice->items);
}
