/* A stroke is plain if it is nearly all one tone, the one that the code allows there, at the phase
 * and level that the strokes before it foretell. A run of such strokes has no second reading worth
 * weighing. Anything else, be it a click, a slip or a dropout, is left to the lattice.
 *
 * To a pure tone the equaliser is only a gain and a turn of phase, so the sound is not filtered. */
#include "lib/cassette/receiver/bits/tracker.h"

#include "lib/cassette/model/evidence.h"

/* Shares: of a stroke's power that its tone must have, where a square wave's fundamental has 0.81;
 * and of that, the most that the other tone may have, 13 dB down. */
static const float least_purity = 0.7F;
static const float most_rivalry = 0.05F;

/* Power ratio to the last stroke of that tone, either way: 3 dB. */
static const float most_level_change = 2;

/* Radians: an eighth of a cycle, which is a third of the least step that marks a slip. */
static const double most_phase_error = M_PI / 4;

/* Share of a stroke's timing error that corrects the speed. Tuned. */
static const double speed_gain = 0.15;

/* A slip can keep the phase of one tone, but shows at the next change of tone, which every bit has.
 * So this many more must be plain. */
enum { BITS_AHEAD = 2 };

enum { MOST_SAMPLES = LONGEST_ARC * MOST_STEP + 1 };

typedef struct {
    double frequency; /* radians for each sample */
    double turn;      /* radians by which the equaliser advances it */
    float cosines[MOST_SAMPLES], sines[MOST_SAMPLES];
} Tone;

typedef struct {
    const LineCode *code;
    int span; /* samples that a stroke lasts */
    Tone tones[STROKE_KINDS];
} Detector;

static void tune(Tone *tone, const Stroke *stroke, const Equaliser *equaliser, double step,
                 int span)
{
    tone->frequency = M_PI * stroke->halves / (stroke_length(stroke) * step);
    int taps = 2 * equaliser->reach + 1;
    dsp_sinusoid(tone->cosines, tone->sines, span > taps ? span : taps, tone->frequency);
    tone->turn = atan2f(dsp_dot(equaliser->taps, tone->sines, taps),
                        dsp_dot(equaliser->taps, tone->cosines, taps)) -
                 tone->frequency * equaliser->reach;
}

static const Arc *arc_for(const LineCode *code, int state, int stroke)
{
    for (const Arc *arc = code->arcs; arc < code->arcs + code->arc_count; arc++)
        if (arc->from == state && arc->stroke == stroke)
            return arc;
    return NULL;
}

static bool keeps_level(float *last, float power)
{
    bool is_kept =
        *last == 0 || (power < most_level_change * *last && *last < most_level_change * power);
    *last = power;
    return is_kept;
}

static void advance(Tracker *tracker, const LineCode *code, const Arc *arc, double delay)
{
    const Stroke *stroke = &code->strokes[arc->stroke];
    tracker->position += delay + stroke_length(stroke) * tracker->step;
    tracker->step += speed_gain * delay / stroke_length(stroke);
    tracker->state = arc->to;
    tracker->sign *= stroke->halves & 1 ? -1 : 1;
}

/* NULL if the next stroke is not plain. */
static const Arc *read_stroke(Tracker *tracker, const Detector *detector, const Sound *sound)
{
    int64_t origin = (int64_t)tracker->position + 1;
    int span = detector->span;
    if (origin + span > sound_end(sound))
        return NULL;
    const float *samples = sound_at(sound, origin, span);
    float cosines[STROKE_KINDS], sines[STROKE_KINDS], powers[STROKE_KINDS];
    for (int kind = 0; kind < STROKE_KINDS; kind++) {
        cosines[kind] = tracker->sign * dsp_dot(samples, detector->tones[kind].cosines, span);
        sines[kind] = tracker->sign * dsp_dot(samples, detector->tones[kind].sines, span);
        powers[kind] = 2 * (cosines[kind] * cosines[kind] + sines[kind] * sines[kind]) / span;
    }
    int kind = powers[1] > powers[0];
    const Tone *tone = &detector->tones[kind];
    const Arc *arc = arc_for(detector->code, tracker->state, kind);
    double lead = atan2f(cosines[kind], sines[kind]) + tone->turn -
                  tone->frequency * (origin - tracker->position);
    lead -= 2 * M_PI * floor(lead / (2 * M_PI) + 0.5);
    if (!arc || !(powers[kind] > least_purity * dsp_dot(samples, samples, span)) ||
        powers[!kind] > most_rivalry * powers[kind] || fabs(lead) > most_phase_error ||
        !keeps_level(&tracker->powers[kind], powers[kind]))
        return NULL;
    advance(tracker, detector->code, arc, -lead / tone->frequency);
    return arc;
}

/* Reads to the end of a bit. */
static bool read_bit(Tracker *tracker, const Detector *detector, const Sound *sound,
                     DetectedBits *bits)
{
    do {
        const Arc *arc = read_stroke(tracker, detector, sound);
        if (!arc)
            return false;
        if (arc->bit == NO_BIT)
            continue;
        double length = stroke_length(&detector->code->strokes[arc->stroke]) * tracker->step;
        LIST_ADD(*bits, (DetectedBit){sound_time(sound, tracker->position - length / 2),
                                      arc->bit ? MOST_LOG_ODDS : -MOST_LOG_ODDS, true});
    } while (tracker->state != 0);
    return true;
}

Tracker tracker_after(const Pass *pass, const Link *link, double step)
{
    int halves = pass->tuning->code.strokes[link->arc->stroke].halves;
    return (Tracker){.position = pass_position_of(pass, link->end + link->arc->pause),
                     .step = step,
                     .state = link->arc->to,
                     .sign = halves & 1 ? -link->sign : link->sign};
}

bool tracker_read(Tracker *tracker, const Tuning *tuning, const Sound *sound, int nodes,
                  DetectedBits *bits)
{
    if (!format_kim_speed(tuning->code.format) || tracker->step > MOST_STEP)
        return false;
    Detector detector;
    detector.code = &tuning->code;
    detector.span = (int)lround(line_code_shortest_stroke(&tuning->code) * tracker->step);
    for (int kind = 0; kind < STROKE_KINDS; kind++)
        tune(&detector.tones[kind], &tuning->code.strokes[kind], &tuning->equaliser, tracker->step,
             detector.span);

    size_t old_count = bits->count;
    Tracker reached = *tracker;
    bool is_plain = true;
    while (is_plain && reached.position < tracker->position + nodes * tracker->step)
        is_plain = read_bit(&reached, &detector, sound, bits);
    size_t new_count = bits->count;
    Tracker ahead = reached;
    for (int i = 0; is_plain && i < BITS_AHEAD; i++)
        is_plain = read_bit(&ahead, &detector, sound, bits);
    bits->count = is_plain ? new_count : old_count;
    if (is_plain)
        *tracker = reached;
    return is_plain;
}
