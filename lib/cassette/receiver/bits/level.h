/* Gain control: brings a block of the signal to a power near 1. */
#ifndef LIB_CASSETTE_RECEIVER_BITS_LEVEL_H
#define LIB_CASSETTE_RECEIVER_BITS_LEVEL_H

#include "lib/cassette/receiver/bits/lattice.h"
#include "lib/cassette/receiver/signal/dsp.h"

enum { LEVEL_MARGIN = 64, GRID_NODES = BLOCK_NODES + 2 * LEVEL_MARGIN };
enum { HISTORY_CELLS = LATTICE_NODES / CELL };

typedef struct {
    float power;                  /* the one that is being brought to 1 */
    float history[HISTORY_CELLS]; /* each cell's power, before any gain */
    float typical;                /* their mean over the last half second, less any clicks */
} Level;

/* `grid` is the block that starts at `node`, with a margin on each side. `is_clear` says that the
 * signal is far above the noise. */
void level_even_out(Level *level, int node, const float grid[GRID_NODES], bool is_clear,
                    float values[BLOCK_NODES]);

/* What the gain hid: by what share of its power a stretch stands out from both its sides. */
float level_surprise(const Level *level, int start, int end);

void level_forget(Level *level, int nodes);

#endif
