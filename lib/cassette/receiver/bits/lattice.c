/* The Viterbi algorithm over time itself. Every node of the grid may end a stroke, in any state
 * and either polarity, so every timing stays alive: there is no loop to lose lock, and the first
 * whole bit after a dropout is read. Between strokes the timing may slip a few nodes, at a cost.
 *
 * A square stroke's matched filter is a few look-ups in the running sum of the signal. The forward
 * pass is dense and works a cell at a time, which a stroke longer than a cell permits. */
#include "lib/cassette/receiver/bits/lattice_rows.h"

#include "lib/base/alloc.h"

#include <string.h>

/* Of a signal brought to 1: a guard against dividing by silence. */
static const float least_power = 1e-4F;

/* The correlation of a stroke's first `length` nodes with a running sum. */
static float correlate(const Stroke *stroke, const float *sum, int length)
{
    float total = 0, sign = 1;
    for (int i = 0; i < stroke->halves && stroke->edges[i] < length; i++, sign = -sign) {
        int end = stroke->edges[i + 1] < length ? stroke->edges[i + 1] : length;
        total += sign * (sum[end] - sum[stroke->edges[i]]);
    }
    return total;
}

/* The correlation of the two strokes with each other, over the shorter one. */
static float stroke_overlap(const LineCode *code)
{
    float sum[LONGEST_ARC + 1] = {0};
    const Stroke *stroke = &code->strokes[0];
    for (int half = 0; half < stroke->halves; half++)
        for (int node = stroke->edges[half]; node < stroke->edges[half + 1]; node++)
            sum[node + 1] = sum[node] + sign_of(half);
    return correlate(&code->strokes[1], sum, line_code_shortest_stroke(code));
}

static float *new_row(void)
{
    return memset(alloc_resize(NULL, ROW, sizeof(float)), 0, FRONT * sizeof(float));
}

Lattice *lattice_new(const LineCode *code)
{
    Lattice *lattice = alloc_zeroed(1, sizeof *lattice);
    lattice->code = code;
    lattice->end = FRONT;
    lattice->overlap = stroke_overlap(code);
    lattice->sum = new_row();
    lattice->energy = new_row();
    for (int kind = 0; kind < STROKE_KINDS; kind++)
        lattice->match[kind] = new_row();
    for (int lane = 0; lane < lane_count(lattice); lane++) {
        lattice->arrive[lane] = new_row();
        lattice->depart[lane] = new_row();
        lattice->after_arriving[lane] = new_row();
        lattice->after_departing[lane] = new_row();
    }
    return lattice;
}

void lattice_free(Lattice *lattice)
{
    free(lattice->sum);
    free(lattice->energy);
    for (int kind = 0; kind < STROKE_KINDS; kind++)
        free(lattice->match[kind]);
    for (int lane = 0; lane < LANES; lane++) {
        free(lattice->arrive[lane]);
        free(lattice->depart[lane]);
        free(lattice->after_arriving[lane]);
        free(lattice->after_departing[lane]);
    }
    free(lattice);
}

int lattice_length(const Lattice *lattice)
{
    return lattice->end - FRONT;
}

static void match_block(float *restrict match, const float *restrict sum, const Stroke *stroke,
                        float weight)
{
    const float *start = sum - stroke_length(stroke);
    const int *edge = stroke->edges + 1, *last = stroke->edges + stroke->halves;
    float last_sign = stroke->halves & 1 ? 1 : -1;
    for (int i = 0; i < BLOCK_NODES; i++)
        match[i] = weight * (last_sign * sum[i] - start[i]);
    /* Inner edges fall and rise by turns. Taking several at once spares the stores. */
    for (; edge + 4 <= last; edge += 4) {
        const float *a = start + edge[0], *b = start + edge[1], *c = start + edge[2],
                    *d = start + edge[3];
        for (int i = 0; i < BLOCK_NODES; i++)
            match[i] += 2 * weight * ((a[i] - b[i]) + (c[i] - d[i]));
    }
    for (float gain = 2 * weight; edge < last; edge++) {
        const float *from = start + *edge;
        for (int i = 0; i < BLOCK_NODES; i++)
            match[i] += gain * from[i];
        gain = -gain;
    }
}

static void follow_arc(float *restrict arrive, const float *restrict depart,
                       const float *restrict match, float sign, float cost, bool first)
{
    if (first)
        for (int i = 0; i < CELL; i++)
            arrive[i] = depart[i] + sign * match[i] - cost;
    else
        for (int i = 0; i < CELL; i++)
            arrive[i] = larger(arrive[i], depart[i] + sign * match[i] - cost);
}

static void allow_slips(float *restrict depart, const float *restrict arrive)
{
    for (int i = 0; i < CELL; i++) {
        float one = larger(arrive[i - 1], arrive[i + 1]) - slip_costs[1];
        float two = larger(arrive[i - 2], arrive[i + 2]) - slip_costs[2];
        float three = larger(arrive[i - 3], arrive[i + 3]) - slip_costs[3];
        depart[i] = larger(larger(arrive[i], one), larger(two, three));
    }
}

static void allow_reversal(float *restrict upright, float *restrict reversed, float cost)
{
    for (int i = 0; i < CELL; i++) {
        float either = larger(upright[i], reversed[i]) - cost;
        upright[i] = larger(upright[i], either);
        reversed[i] = larger(reversed[i], either);
    }
}

/* Scores `count` nodes, which no stroke is short enough to fit inside. */
static void advance(Lattice *lattice, int at, int count)
{
    const LineCode *code = lattice->code;
    unsigned reached = 0;
    for (const Arc *arc = code->arcs; arc < code->arcs + code->arc_count; arc++) {
        for (int lane = 2 * arc->to; lane < 2 * arc->to + 2; lane++) {
            int source = source_lane(code, arc, lane);
            const float *depart = lattice->depart[source] + (at - arc_length(code, arc));
            const float *match = lattice->match[arc->stroke] + (at - arc->pause);
            for (int cell = 0; cell < count; cell += CELL)
                follow_arc(lattice->arrive[lane] + at + cell, depart + cell, match + cell,
                           sign_of(source), arc->cost, !(reached >> arc->to & 1));
        }
        reached |= 1U << arc->to;
    }
    for (int lane = 0; lane < lane_count(lattice); lane += 2)
        for (int cell = at - MOST_SLIP; cell < at + count - MOST_SLIP; cell += CELL) {
            allow_slips(lattice->depart[lane] + cell, lattice->arrive[lane] + cell);
            allow_slips(lattice->depart[lane + 1] + cell, lattice->arrive[lane + 1] + cell);
            allow_reversal(lattice->depart[lane] + cell, lattice->depart[lane + 1] + cell,
                           code->reversal_cost);
        }
}

WIDE_VECTORS void lattice_extend(Lattice *lattice, const float *values)
{
    const LineCode *code = lattice->code;
    int start = lattice->end, end = lattice->end += BLOCK_NODES;
    float sum = lattice->sum[start - 1], energy = lattice->energy[start - 1];
    for (int i = 0; i < BLOCK_NODES; i++) {
        lattice->sum[start + i] = sum += values[i];
        lattice->energy[start + i] = energy += values[i] * values[i];
    }
    for (int kind = 0; kind < STROKE_KINDS; kind++)
        match_block(lattice->match[kind] + start, lattice->sum + start, &code->strokes[kind],
                    code->weight);
    int stride = (line_code_shortest_stroke(code) - MOST_SLIP) / CELL * CELL;
    for (int at = start; at < end; at += stride)
        advance(lattice, at, at + stride < end ? stride : end - at);
}

static void keep_larger(float *restrict best, const float *restrict scores)
{
    for (int i = 0; i < ENDING_NODES; i++)
        best[i] = larger(best[i], scores[i]);
}

WIDE_VECTORS float lattice_best_ending(const Lattice *lattice, int *best_lane, int *best_at)
{
    int first = lattice->end - ENDING_NODES;
    float scores[ENDING_NODES], best = -INFINITY;
    memcpy(scores, lattice->arrive[0] + first, sizeof scores);
    for (int lane = 1; lane < lane_count(lattice); lane++)
        keep_larger(scores, lattice->arrive[lane] + first);
    *best_at = lattice->end - 1;
    for (int at = first_ending(lattice); at < lattice->end; at++) {
        float score = scores[at - first] + ending_credit(lattice, at);
        *best_at = score > best ? at : *best_at;
        best = larger(score, best);
    }
    for (*best_lane = lane_count(lattice) - 1; *best_lane > 0; --*best_lane)
        if (lattice->arrive[*best_lane][*best_at] == scores[*best_at - first])
            break;
    return best;
}

static const Arc *best_arc(const Lattice *lattice, int lane, int at)
{
    const LineCode *code = lattice->code;
    const Arc *best = code->arcs;
    float best_score = -INFINITY;
    for (const Arc *arc = code->arcs; arc < code->arcs + code->arc_count; arc++) {
        if (arc->to != lane / 2)
            continue;
        int source = source_lane(code, arc, lane);
        float score = lattice->depart[source][at - arc_length(code, arc)] +
                      arc_score(lattice, arc, source, at);
        if (score > best_score) {
            best_score = score;
            best = arc;
        }
    }
    return best;
}

/* The slip before a departure. `lane` becomes that of the arrival. */
static int best_slip(const Lattice *lattice, int *lane, int at)
{
    int departed = *lane, best = 0;
    float best_score = -INFINITY;
    for (int reversed = 0; reversed < 2; reversed++)
        for (int slip = -MOST_SLIP; slip <= MOST_SLIP; slip++) {
            float score = lattice->arrive[departed ^ reversed][at - slip] -
                          joint_cost(lattice, slip, reversed);
            if (score > best_score) {
                best_score = score;
                best = slip;
                *lane = departed ^ reversed;
            }
        }
    return best;
}

static void measure(const Lattice *lattice, Link *link)
{
    const LineCode *code = lattice->code;
    float overlap = lattice->overlap;
    int start = FRONT + link->start, end = FRONT + link->end, kind = link->arc->stroke;
    int shorter = line_code_shortest_stroke(code);
    float amplitude = link->sign * lattice->match[kind][end] / code->weight / (end - start);
    float power = (lattice->energy[end] - lattice->energy[start]) / (end - start);
    float other = link->sign * correlate(&code->strokes[!kind], lattice->sum + start, shorter);
    float level = sqrtf(larger(power, least_power));
    link->fit = clamp(amplitude / level, -1, 1);
    float leak = (other - amplitude * overlap) / level;
    link->leak = leak / sqrtf(shorter - overlap * overlap / (end - start));
}

void lattice_trace(const Lattice *lattice, int first, Chain *chain)
{
    const LineCode *code = lattice->code;
    int lane = 0, at = 0, slot = COUNT_OF(chain->links);
    lattice_best_ending(lattice, &lane, &at);
    for (;;) {
        const Arc *arc = best_arc(lattice, lane, at);
        int start = at - arc_length(code, arc);
        if (start < FRONT + first)
            break;
        lane = source_lane(code, arc, lane);
        Link *link = &chain->links[--slot];
        *link = (Link){arc, start - FRONT, at - arc->pause - FRONT, .sign = sign_of(lane)};
        link->slip = best_slip(lattice, &lane, start);
        measure(lattice, link);
        at = start - link->slip;
    }
    chain->count = (int)COUNT_OF(chain->links) - slot;
    memmove(chain->links, chain->links + slot, chain->count * sizeof(Link));
}

int chain_index_at(const Chain *chain, int node)
{
    int index = 0;
    while (index < chain->count && link_middle(&chain->links[index]) < node)
        index++;
    return index;
}

/* Subtracting a base keeps the floats small, and so exact enough. */
static void shift_row(float *row, int nodes, int kept, float base)
{
    memmove(row, row + nodes, kept * sizeof *row);
    for (int at = 0; at < kept; at += CELL)
        for (int i = 0; i < CELL; i++)
            row[at + i] -= base;
}

WIDE_VECTORS void lattice_forget(Lattice *lattice, int nodes)
{
    int kept = lattice->end -= nodes;
    float score = lattice->arrive[0][nodes];
    shift_row(lattice->sum, nodes, kept, lattice->sum[nodes]);
    shift_row(lattice->energy, nodes, kept, lattice->energy[nodes]);
    for (int kind = 0; kind < STROKE_KINDS; kind++)
        shift_row(lattice->match[kind], nodes, kept, 0);
    for (int lane = 0; lane < lane_count(lattice); lane++) {
        shift_row(lattice->arrive[lane], nodes, kept, score);
        shift_row(lattice->depart[lane], nodes, kept, score);
    }
}
