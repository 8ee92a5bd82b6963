#include "lib/cassette/receiver/bits/line_code.h"

#include "lib/base/alloc.h"
#include "lib/cassette/receiver/signal/dsp.h"

#include <string.h>

/* Nats for a change of polarity where it carries over, since even there it may be either way after
 * a pause; and where writers often lose it. Tuned. */
static const float rare_reversal = 35;
static const float common_reversal = 9.0F;

/* Nats that a whole stroke of full fit is worth. They set the balance between the signal and the
 * lattice's costs, and cancel out of a bit's odds. Tuned. */
static const float kim_stroke_worth = 42.0F;
static const float bit_stroke_worth = 26.0F;

/* Nats for a writer's pause: rare in a KIM record, and in every byte of a SYM's. Tuned. */
static const float kim_pause_cost = 5.0F;
static const float sym_pause_cost = 1.0F;

/* Seconds: a 32nd of the SYM's usual bit. Its bit gets from 32 to 64 nodes, and its pause up to 12,
 * which keeps arcs between SHORTEST_STROKE and LONGEST_ARC. */
static const double sym_node_time = 23e-6;
enum { FEWEST_SYM_NODES = 32, MOST_SYM_NODES = 64, LONGEST_SYM_PAUSE = 12 };

/* Nodes at 1x: about the 150 microseconds that a SYM-1 lingers between KIM characters. */
enum { KIM_PAUSE = 4 };

/* Nodes in an AIM's short half-cycle. The long one has twice as many. */
enum { AIM_SHORT_NODES = 9 };

enum { HIGH_TONE, LOW_TONE };
enum {
    SYM_FIRST_HALF = SYM_LOOP * SYM_DEFAULT_TAPET1 + SYM_FIRST_OVERHEAD,
    SYM_BIT = SYM_FIRST_HALF + SYM_LOOP * SYM_DEFAULT_TAPET2 + SYM_SECOND_OVERHEAD,
    SYM_LEADER_PAUSE = 30, /* between the monitor's 40 and other writers' none */
    SYM_DATA_PAUSE = 92,
};

static Stroke tone(int halves, double half_length)
{
    Stroke stroke = {.halves = halves};
    for (int i = 0; i <= halves; i++)
        stroke.edges[i] = (int)lround(i * half_length);
    return stroke;
}

LineCode line_code_kim(TapeFormat format, double tone_ratio)
{
    int speed = format_kim_speed(format);
    /* Fast formats have less signal to spare for the grid's rounding, and 1x is long to read. */
    int high_half = speed == 1 ? 4 : speed == 2 ? 6 : 8;
    LineCode code = {
        .format = format,
        .node_time = 1e-6 * KIM_HIGH_HALF / high_half,
        .strokes = {[HIGH_TONE] = tone(18 / speed, high_half),
                    [LOW_TONE] = tone(12 / speed, high_half * tone_ratio)},
        .arcs = {{.from = 0, .to = 1, .stroke = HIGH_TONE, .bit = NO_BIT},
                 {.from = 1, .to = 2, .stroke = HIGH_TONE, .bit = 0},
                 {.from = 1, .to = 2, .stroke = LOW_TONE, .bit = 1},
                 {.from = 2, .to = 0, .stroke = LOW_TONE, .bit = NO_BIT},
                 /* The SYM-1 lingers between characters. */
                 {.from = 2,
                  .to = 0,
                  .stroke = LOW_TONE,
                  .bit = NO_BIT,
                  .pause = KIM_PAUSE,
                  .cost = kim_pause_cost}},
        .arc_count = speed == 1 ? 5 : 4,
        .state_count = 3,
        /* Programs that make slow tapes do not all keep the phase from one tone to the next. */
        .reversal_cost = speed == 6 ? rare_reversal : common_reversal,
        .bits_per_error = speed == 6 ? 2 : 1,
    };
    code.weight =
        kim_stroke_worth / (float)(line_code_shortest_stroke(&code) * code.bits_per_error);
    return code;
}

LineCode line_code_supple_kim(void)
{
    static const Arc arcs[] = {
        {0, 1, HIGH_TONE, NO_BIT, 0, 0}, {1, 2, HIGH_TONE, NO_BIT, 0, 0},
        {2, 3, HIGH_TONE, 0, 0, 0},      {3, 5, HIGH_TONE, NO_BIT, 0, 0},
        {2, 4, LOW_TONE, 1, 0, 0},       {4, 5, LOW_TONE, NO_BIT, 0, 0},
        {5, 6, LOW_TONE, NO_BIT, 0, 0},  {6, 0, LOW_TONE, NO_BIT, 0, 0},
    };
    LineCode code = line_code_nominal(FORMAT_KIM);
    for (int kind = 0; kind < STROKE_KINDS; kind++)
        code.strokes[kind].halves /= 2;
    memcpy(code.arcs, arcs, sizeof arcs);
    code.arc_count = COUNT_OF(arcs);
    code.state_count = 7;
    code.reversal_cost *= 2;
    return code;
}

static LineCode one_stroke_per_bit(TapeFormat format, double node_time, Stroke zero, Stroke one)
{
    LineCode code = {
        .format = format,
        .node_time = node_time,
        .strokes = {zero, one},
        .arcs = {{.stroke = 0, .bit = 0}, {.stroke = 1, .bit = 1}},
        .arc_count = 2,
        .state_count = 1,
        .has_bass = true,
        .reversal_cost = rare_reversal,
        .bits_per_error = 2,
    };
    code.weight = bit_stroke_worth / (float)line_code_shortest_stroke(&code);
    return code;
}

LineCode line_code_sym(double bit_time, double first_share)
{
    int nodes = (int)lround(clamp(bit_time / sym_node_time, FEWEST_SYM_NODES, MOST_SYM_NODES));
    int inner_edge = (int)lround(first_share * nodes);
    LineCode code = one_stroke_per_bit(FORMAT_SYM, bit_time / nodes, (Stroke){1, {0, nodes}},
                                       (Stroke){2, {0, inner_edge, nodes}});
    int pause = (int)lround(clamp(1e-6 * SYM_DATA_PAUSE / code.node_time, 2, LONGEST_SYM_PAUSE));
    code.arcs[code.arc_count++] =
        (Arc){.stroke = 0, .bit = 0, .pause = pause, .cost = sym_pause_cost};
    code.pauses_routinely = code.is_weighed_in_pairs = true;
    return code;
}

LineCode line_code_nominal(TapeFormat format)
{
    if (format == FORMAT_SYM)
        return line_code_sym(1e-6 * SYM_BIT, (double)SYM_FIRST_HALF / SYM_BIT);
    if (format == FORMAT_AIM)
        return one_stroke_per_bit(format, 1e-6 * AIM_LONG_HALF / (2 * AIM_SHORT_NODES),
                                  (Stroke){4,
                                           {0, AIM_SHORT_NODES, 3 * AIM_SHORT_NODES,
                                            5 * AIM_SHORT_NODES, 7 * AIM_SHORT_NODES}},
                                  tone(4, AIM_SHORT_NODES));
    return line_code_kim(format, (double)KIM_LOW_HALF / KIM_HIGH_HALF);
}

int line_code_shortest_stroke(const LineCode *code)
{
    int first = stroke_length(&code->strokes[0]), second = stroke_length(&code->strokes[1]);
    return first < second ? first : second;
}

const Arc *line_code_arc(const LineCode *code, int state, int bit)
{
    const Arc *arc = code->arcs;
    while (arc->from != state || (arc->bit != NO_BIT && arc->bit != bit))
        arc++;
    return arc;
}

int line_code_leader(const LineCode *code, double edges[MOST_LEADER_EDGES])
{
    int halves = 0, state = 0;
    edges[0] = 0;
    for (int bit = 0; bit < frame_length(code->format); bit += state == 0) {
        const Arc *arc =
            line_code_arc(code, state, (int)(frame_of(code->format, MARK_SYN) >> bit & 1));
        const Stroke *stroke = &code->strokes[arc->stroke];
        double start = edges[halves];
        for (int i = 1; i <= stroke->halves; i++)
            edges[++halves] = start + stroke->edges[i];
        if (code->format == FORMAT_SYM && bit == 0)
            edges[halves] += 1e-6 * SYM_LEADER_PAUSE / code->node_time;
        state = arc->to;
    }
    return halves;
}

double nominal_bit_time(TapeFormat format, int bit)
{
    if (format == FORMAT_SYM)
        return 1e-6 * (SYM_BIT + SYM_DATA_PAUSE / 9.0);
    if (format == FORMAT_AIM)
        return 1e-6 * (AIM_SHORT_HALF + 3 * (bit ? AIM_SHORT_HALF : AIM_LONG_HALF));
    return 3e-6 * KIM_THIRD / format_kim_speed(format);
}
