/* A scan as a noisy channel: what it costs to suppose that one text was printed and another read.
 */
#ifndef ASM_LISTING_SCAN_CHANNEL_H
#define ASM_LISTING_SCAN_CHANNEL_H

#include "lib/base/lookalikes.h"

/* Minus the logarithm of a chance, in tenths of a nat: 23 is one in ten. */
typedef int Cost;

/* Of one character. Tuned, as are the other costs in this folder. */
enum { COST_NEAR = 25, COST_FAR = 50, COST_UNLIKE = 75, COST_LOST = 60, COST_NEVER = 1 << 28 };

static inline Cost cheaper(Cost one, Cost other)
{
    return one < other ? one : other;
}

enum { CHARACTERS = 128, HEX_DIGITS = 16, LONGEST_COMPARED = 72 };

/* In a printed text, it stands for whichever hex digit fits best. */
#define ANY_DIGIT '?'

typedef struct {
    uint8_t costs[CHARACTERS][CHARACTERS]; /* by what was printed, then by what was read */
    uint8_t best_digits[CHARACTERS];
    uint32_t counts[CHARACTERS][CHARACTERS];
    bool has_slipped; /* in the hex observed */
    bool is_worn;     /* else a disagreement is likelier the printer's error than the scanner's */
} Channel;

/* One that knows only which characters look alike, in any face. */
void channel_start(Channel *channel);

/* These count how a text that is known was read. Adapting puts the counts to use. */
void channel_observe(Channel *channel, Word printed, Word seen);
void channel_observe_hex(Channel *channel, uint32_t value, int digits, Word seen);
void channel_adapt(Channel *channel);

/* `printed` may be in either case. */
Cost channel_cost(const Channel *channel, Word printed, Word seen);
Cost channel_hex_cost(const Channel *channel, uint32_t value, int digits, Word seen);

static inline Cost channel_digit_cost(const Channel *channel, int seen)
{
    return channel->costs[ANY_DIGIT][seen & (CHARACTERS - 1)];
}

/* Whether two characters are this byte, or look like it where they are no digits. */
bool channel_fits(const Channel *channel, int byte, Word pair);

/* Of the likeliest hex that has so many digits. */
Cost channel_least_cost(const Channel *channel, int digits, Word seen);

/* The likeliest value of up to seven digits, or -1 if one of them looks like none. */
int32_t channel_read_hex(const Channel *channel, Word seen);

/* Whether this scan so often misreads another byte as this one that a few readings which agree
 * may all be wrong. */
bool channel_could_repeat_slip(const Channel *channel, uint8_t byte, int readings);

/* The most that the source may weigh against the printed bytes. */
Cost channel_misprint_cost(const Channel *channel);

bool is_clean_hex_word(Word word);

#endif
