/* The backward pass. With the forward scores it knows each node's exact total, so it visits only
 * the nodes close to the best chain: few on a good tape, and more only where the signal is in
 * doubt. */
#include "lib/cassette/receiver/bits/lattice_rows.h"

#include <string.h>

static void raise_score(float *score, uint16_t *lanes, int lane, float offered)
{
    if (!(*lanes >> lane & 1) || offered > *score)
        *score = offered;
    *lanes |= 1U << lane;
}

static void step_back_over_slips(Lattice *lattice, int lane, int at, float lowest)
{
    float after = lattice->after_departing[lane][at];
    for (int reversed = 0; reversed < 2; reversed++) {
        int source = lane ^ reversed;
        for (int slip = -MOST_SLIP; slip <= MOST_SLIP; slip++) {
            float rest = after - joint_cost(lattice, slip, reversed);
            if (lattice->arrive[source][at - slip] + rest > lowest)
                raise_score(&lattice->after_arriving[source][at - slip],
                            &lattice->arrivals[at - slip], source, rest);
        }
    }
}

static int middle_of(const Link *link)
{
    return FRONT + link_middle(link);
}

/* An arc is a rival to the links whose middles it covers, which are among the `earlier_links`. */
static void step_back_over_arcs(Lattice *lattice, int lane, int at, float best, float lowest,
                                Chain *chain, int earlier_links)
{
    const LineCode *code = lattice->code;
    for (const Arc *arc = code->arcs; arc < code->arcs + code->arc_count; arc++) {
        if (arc->to != lane / 2)
            continue;
        int source = source_lane(code, arc, lane), start = at - arc_length(code, arc);
        float rest = lattice->after_arriving[lane][at] + arc_score(lattice, arc, source, at);
        float total = lattice->depart[source][start] + rest;
        if (total <= lowest)
            continue;
        raise_score(&lattice->after_departing[source][start], &lattice->departures[start], source,
                    rest);
        for (int i = earlier_links - 1;
             arc->bit != NO_BIT && i >= 0 && middle_of(&chain->links[i]) >= start; i--) {
            Link *link = &chain->links[i];
            if (link->arc->bit != arc->bit && best - total < link->margin)
                link->margin = larger(best - total, 0);
        }
    }
}

/* Skips nodes that no close chain touches, four at a time. */
static int last_marked(const Lattice *lattice, int at, int first)
{
    for (; at - 4 >= first; at -= 4) {
        uint64_t arrivals = 0, departures = 0;
        memcpy(&arrivals, &lattice->arrivals[at - 3], sizeof arrivals);
        memcpy(&departures, &lattice->departures[at - 3 - MOST_SLIP], sizeof departures);
        if (arrivals | departures)
            break;
    }
    return at;
}

void lattice_weigh(Lattice *lattice, int first, float widest, Chain *chain)
{
    int last_lane = 0, at = 0;

    float best = lattice_best_ending(lattice, &last_lane, &at), lowest = best - widest;
    for (int i = 0; i < chain->count; i++)
        chain->links[i].margin = widest;

    memset(lattice->arrivals, 0, sizeof lattice->arrivals);
    memset(lattice->departures, 0, sizeof lattice->departures);
    for (int lane = 0; lane < lane_count(lattice); lane++)
        for (at = first_ending(lattice); at < lattice->end; at++)
            if (lattice->arrive[lane][at] + ending_credit(lattice, at) > lowest)
                raise_score(&lattice->after_arriving[lane][at], &lattice->arrivals[at], lane,
                            ending_credit(lattice, at));
    int earlier_links = chain->count;
    for (at = lattice->end - 1; at >= FRONT + first; at--) {
        at = last_marked(lattice, at, FRONT + first);
        while (earlier_links > 0 && middle_of(&chain->links[earlier_links - 1]) >= at)
            earlier_links--;
        for (int lane = 0, lanes = lattice->departures[at - MOST_SLIP]; lanes; lane++, lanes >>= 1)
            if (lanes & 1)
                step_back_over_slips(lattice, lane, at - MOST_SLIP, lowest);
        for (int lane = 0, lanes = lattice->arrivals[at]; lanes; lane++, lanes >>= 1)
            if (lanes & 1)
                step_back_over_arcs(lattice, lane, at, best, lowest, chain, earlier_links);
    }
}
