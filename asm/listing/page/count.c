/* Viterbi's search, forwards and backwards, so that each row also learns how near the next best
 * path comes. It runs over the addresses' low bytes, and then over their pages. */
#include "asm/listing/page/count.h"

#include "lib/formats/image.h"

enum { VALUES = 256, NO_COUNTER = VALUES, STATES = VALUES + 1 };

enum {
    COST_JUMP = 80,
    COST_WRONG_DIGIT = 50, /* at most, since a typist slips too */
    COST_NEW_PAGE = 20,    /* where the low byte jumps */
    COST_PAGE_ALONE = 130, /* where it does not */
};

/* What one line may do to one byte of the counter, and what it was found to do. */
typedef struct {
    const DigitOdds *digits;
    int first, last; /* of the steps that it may take */
    const Cost *step_costs;
    Cost jump, pass;
    int value, step; /* the step is -1 if it is passed over */
    bool has_jumped;
    Cost lead;
} CounterLeg;

typedef struct {
    Cost costs[STATES];
} CounterCosts;

static Cost value_cost(const CounterLeg *leg, int value)
{
    return cheaper(COST_WRONG_DIGIT, leg->digits[0].costs[value >> 4]) +
           cheaper(COST_WRONG_DIGIT, leg->digits[1].costs[value & 0xF]);
}

static Cost least_of(const CounterCosts *counter)
{
    Cost least = COST_NEVER;
    for (int state = 0; state < STATES; state++)
        least = cheaper(least, counter->costs[state]);
    return least;
}

static Cost onward_cost(const CounterLeg *leg, const CounterCosts *ahead, int value, int step)
{
    return value_cost(leg, value) + leg->step_costs[step] + ahead->costs[(value + step) % VALUES];
}

static void look_back(const CounterLeg *leg, const CounterCosts *ahead, CounterCosts *here)
{
    for (int state = 0; state < STATES; state++) {
        here->costs[state] = COST_NEVER;
        for (int step = leg->first; step <= leg->last && state < VALUES; step++)
            here->costs[state] = cheaper(here->costs[state], onward_cost(leg, ahead, state, step));
    }
    Cost jump = leg->jump + least_of(here);
    for (int state = 0; state < STATES; state++)
        here->costs[state] =
            cheaper(cheaper(here->costs[state], jump), leg->pass + ahead->costs[state]);
}

/* Takes the cheapest way on from this state, and returns the next. */
static int choose(CounterLeg *leg, const CounterCosts *ahead, int state)
{
    Cost least = leg->pass + ahead->costs[state];
    leg->step = -1;
    for (int value = 0; value < VALUES; value++)
        for (int step = leg->first; step <= leg->last; step++) {
            Cost cost = (value == state ? 0 : leg->jump) + onward_cost(leg, ahead, value, step);
            if (cost < least) {
                least = cost;
                leg->value = value;
                leg->step = step;
            }
        }
    leg->has_jumped = leg->step >= 0 && leg->value != state;
    return leg->step < 0 ? state : (leg->value + leg->step) % VALUES;
}

/* Moves the costs so far on past the leg, and finds the cheapest path that differs there. */
static Cost look_on(const CounterLeg *leg, const CounterCosts *ahead, CounterCosts *behind)
{
    CounterCosts next;
    Cost jump = leg->jump + least_of(behind), rival = COST_NEVER;
    for (int state = 0; state < STATES; state++) {
        next.costs[state] = cheaper(COST_NEVER, behind->costs[state] + leg->pass);
        rival = leg->step < 0 ? rival : cheaper(rival, next.costs[state] + ahead->costs[state]);
    }
    for (int value = 0; value < VALUES; value++) {
        Cost entry = cheaper(behind->costs[value], jump) + value_cost(leg, value);
        for (int step = leg->first; step <= leg->last; step++) {
            int after = (value + step) % VALUES;
            Cost cost = entry + leg->step_costs[step];
            next.costs[after] = cheaper(next.costs[after], cost);
            if (value != leg->value || step != leg->step)
                rival = cheaper(rival, cost + ahead->costs[after]);
        }
    }
    *behind = next;
    return rival;
}

static void search(CounterLeg *legs, size_t count)
{
    CounterCosts *aheads = alloc_zeroed(count + 1, sizeof *aheads), behind;
    for (size_t i = count; i-- > 0;)
        look_back(&legs[i], &aheads[i + 1], &aheads[i]);
    for (int state = 0; state < STATES; state++)
        behind.costs[state] = state == NO_COUNTER ? 0 : COST_NEVER;
    for (size_t i = 0, state = NO_COUNTER; i < count; i++) {
        state = (size_t)choose(&legs[i], &aheads[i + 1], (int)state);
        legs[i].lead = look_on(&legs[i], &aheads[i + 1], &behind) - aheads[0].costs[NO_COUNTER];
    }
    free(aheads);
}

void lines_count(const CountedLines *lines)
{
    static const Cost carry_costs[2] = {0};
    CounterLeg *lows = alloc_zeroed(2 * lines->count + 1, sizeof *lows),
               *pages = lows + lines->count;
    for (size_t i = 0; i < lines->count; i++) {
        const CountedLine *line = lines->items[i];
        lows[i] = (CounterLeg){line->digits + 2,
                               0,
                               line->most,
                               line->size_costs,
                               line->has_address ? COST_JUMP : COST_NEVER,
                               .pass = line->other_cost};
    }
    search(lows, lines->count);
    bool has_jumped = false;
    for (size_t i = 0; i < lines->count; i++) {
        int carry = (lows[i].value + lows[i].step) / VALUES;
        has_jumped |= lows[i].has_jumped;
        pages[i] = (CounterLeg){.digits = lines->items[i]->digits, .last = -1, .jump = COST_NEVER};
        if (lows[i].step <= 0)
            continue;
        pages[i] = (CounterLeg){pages[i].digits,
                                carry,
                                carry,
                                carry_costs,
                                has_jumped ? COST_NEW_PAGE : COST_PAGE_ALONE,
                                .pass = COST_NEVER};
        has_jumped = false;
    }
    search(pages, lines->count);
    CountedLine *last = NULL;
    for (size_t i = 0; i < lines->count; i++) {
        CountedLine *line = lines->items[i];
        int32_t address = pages[i].value * VALUES + lows[i].value;
        bool is_row = lows[i].step > 0 && address + lows[i].step <= ADDRESS_SPACE;
        line->address = is_row ? address : UNPLACED;
        line->size = is_row ? lows[i].step : 0;
        line->lead = lows[i].lead;
        line->after = NULL;
        line->before = is_row && last && last->address + last->size == address ? last : NULL;
        if (line->before)
            last->after = line;
        last = is_row ? line : last;
    }
    free(lows);
}
