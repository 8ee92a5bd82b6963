/* The equalised sound is sampled on a grid that runs at the tape's speed, brought to an even level,
 * and fed to the lattice. The grid is about twice as fine as the samples, so that straight lines
 * between them are exact enough. */
#include "lib/cassette/receiver/bits/pass.h"

#include <string.h>

/* Nats: the widest margin that is measured, and the odds that are enough. Both leave room above
 * MOST_LOG_ODDS. */
static const double widest_per_bit = 38;
static const double ample_log_odds = 36;

/* Samples for each node, and nats: guards against a standstill and a division by 0. */
static const double least_step = 0.1;
static const double least_log_odds = 1e-3;

Pass *pass_new(Tuning *tuning, double position)
{
    Pass *pass = alloc_zeroed(1, sizeof *pass);
    pass->tuning = tuning;
    pass->lattice = lattice_new(&tuning->code);
    pass->block_starts[0] = position;
    return pass;
}

void pass_free(Pass *pass)
{
    lattice_free(pass->lattice);
    free(pass);
}

void pass_move(Pass *pass, double position)
{
    lattice_free(pass->lattice);
    pass->lattice = lattice_new(&pass->tuning->code);
    pass->block_starts[0] = position;
}

int pass_block_count(const Pass *pass)
{
    return lattice_length(pass->lattice) / BLOCK_NODES;
}

double pass_position(const Pass *pass)
{
    return pass->block_starts[pass_block_count(pass)];
}

double pass_position_of(const Pass *pass, int node)
{
    const double *start = &pass->block_starts[node / BLOCK_NODES];
    return start[0] + (start[1] - start[0]) * (node % BLOCK_NODES + 0.5) / BLOCK_NODES;
}

WIDE_VECTORS static void sample_grid(const Pass *pass, const Sound *sound, float step, float *grid)
{
    float equalised[GRID_NODES * MOST_STEP + 2 * CELL];
    double first = pass_position(pass) - LEVEL_MARGIN * step;
    int64_t origin = (int64_t)first;
    float offset = first - origin;
    equaliser_apply(&pass->tuning->equaliser, sound, origin, (int)(GRID_NODES * step) + 3,
                    equalised);
    int whole[GRID_NODES];
    for (int node = 0; node < GRID_NODES; node++) {
        float at = offset + step * node;
        whole[node] = (int)at;
        grid[node] = at - whole[node];
    }
    for (int node = 0; node < GRID_NODES; node++) {
        const float *pair = equalised + whole[node];
        grid[node] = pair[0] + grid[node] * (pair[1] - pair[0]);
    }
}

bool pass_read_block(Pass *pass, const Sound *sound, double step)
{
    step = clamp(step, least_step, MOST_STEP);
    double position = pass_position(pass);
    if (position + GRID_NODES * step + EQUALISER_MARGIN >= sound_end(sound))
        return false;
    float grid[GRID_NODES], values[BLOCK_NODES];
    sample_grid(pass, sound, step, grid);
    level_even_out(&pass->level, lattice_length(pass->lattice), grid,
                   usual_is_clear(&pass->tuning->usual, &pass->tuning->code), values);
    lattice_extend(pass->lattice, values);
    pass->block_starts[pass_block_count(pass)] = position + BLOCK_NODES * step;
    return true;
}

/* The least log-odds that a nat of margin gives to any bit that is not in a hole. */
static double least_worth(const Pass *pass, int first)
{
    const Chain *chain = &pass->chain;
    double least = INFINITY, least_unheard = INFINITY;
    int unheard = 0;
    for (int i = chain_index_at(chain, first); i + 1 < chain->count; i++) {
        if (chain->links[i].arc->bit == NO_BIT)
            continue;
        Confidence unit = confidence_of(chain, i, &pass->tuning->usual, &pass->tuning->code);
        if (unit.heard)
            least = smaller(least, unheard < HOLE_OPENS ? smaller(unit.log_odds, least_unheard)
                                                        : unit.log_odds);
        least_unheard = unit.heard ? INFINITY : smaller(least_unheard, unit.log_odds);
        unheard = unit.heard ? 0 : unheard + 1;
    }
    return least;
}

void pass_weigh(Pass *pass, int first)
{
    Chain *chain = &pass->chain;
    lattice_trace(pass->lattice, 0, chain);
    for (Link *link = chain->links; link < chain->links + chain->count; link++) {
        link->surprise = level_surprise(&pass->level, link->start, link->end);
        link->margin = 1;
    }
    /* Where every bit is clear, a narrow margin already gives all the odds that are wanted. */
    double widest = fmin(widest_per_bit * pass->tuning->code.bits_per_error,
                         ample_log_odds / (least_worth(pass, first) + least_log_odds));
    lattice_weigh(pass->lattice, first, widest, chain);
}

void pass_give_bits(const Pass *pass, const Sound *sound, int first, int end, DetectedBits *bits)
{
    const Chain *chain = &pass->chain;
    for (int i = chain_index_at(chain, first), stop = chain_index_at(chain, end); i < stop; i++) {
        const Link *link = &chain->links[i];
        if (link->arc->bit == NO_BIT)
            continue;
        Confidence confidence = confidence_of(chain, i, &pass->tuning->usual, &pass->tuning->code);
        /* The two bits of an error share its odds, so that a repair pays for them once. Where bytes
         * are weighed by such pairs, each has them whole, unless a burst may do other harm. */
        if (pass->tuning->code.is_weighed_in_pairs && confidence.is_calm)
            confidence.log_odds *= 2;
        LIST_ADD(*bits,
                 (DetectedBit){sound_time(sound, pass_position_of(pass, link_middle(link))),
                               confidence.log_odds * (link->arc->bit ? 1 : -1), confidence.heard});
    }
}

void pass_forget(Pass *pass, int blocks)
{
    lattice_forget(pass->lattice, blocks * BLOCK_NODES);
    level_forget(&pass->level, blocks * BLOCK_NODES);
    memmove(pass->block_starts, pass->block_starts + blocks,
            (LATTICE_BLOCKS + 1 - blocks) * sizeof *pass->block_starts);
}
