/* Edit distance with transpositions, in which the slips of a scanner cost less than a typist's. */
#include "lib/base/suggest.h"

#include "lib/base/lookalikes.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST = 48, COST_CASE = 1, COST_LOOKALIKE = 2, COST_SWAP = 5, COST_EDIT = 6 };

static int substitution_cost(char a, char b)
{
    if (upper_case(a) == upper_case(b))
        return a == b ? 0 : COST_CASE;
    return look_alike(a, b, false) ? COST_LOOKALIKE : COST_EDIT;
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

static int distance_between(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST + 1][LONGEST + 1];
    for (int i = 0; i <= a_length; i++)
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (i + j) * COST_EDIT;
                continue;
            }
            int best = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + COST_EDIT,
                               cost[i - 1][j - 1] + substitution_cost(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + COST_SWAP);
            cost[i][j] = best;
        }
    return cost[a_length][b_length];
}

void suggestion_consider(Suggestion *suggestion, const char *candidate)
{
    int length = (int)strnlen(suggestion->word, LONGEST + 1);
    int other = (int)strnlen(candidate, LONGEST + 1);
    /* No whole edit in a name of one or two characters, one in up to five, then two. */
    int allowed = (length < 3 ? 0 : length < 6 ? 1 : 2) * COST_EDIT + COST_EDIT - 1;
    if (length > LONGEST || other > LONGEST || abs(length - other) * COST_EDIT > allowed)
        return;
    int distance = distance_between(suggestion->word, length, candidate, other);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
