/* The equaliser is the best for a steady signal, which is not what spoils single bits. Where the
 * level falls by 30 dB, the tail of any filter, ours or the deck's, is louder than what follows. A
 * thump or a click lifts the baseline likewise. Filters with no tail and no bass get through those,
 * though they would be worse in noise. So they are tried on the same grid, for this batch only.
 * KIM 1x has no bass to lose, but its long strokes suffer when the tape snags, and get shorter
 * ones.
 *
 * The opinions share their noise, so the odds are those of the best one and are never added. */
#include "lib/cassette/receiver/bits/pass.h"

/* Nats under which a bit gets a second opinion, a little above SURE_LOG_ODDS; and the share of that
 * opinion's odds that counts, for having been picked among several. Tuned. */
static const float doubtful = 10;
static const float discount = 0.8F;

/* Nats, the most that an opinion counts on a clear tape. A bit is doubtful there because something
 * hit it, and through a short filter that can mimic the other value perfectly. This is over
 * SURE_LOG_ODDS, but leaves a rival that also fits the checksum enough odds to be heeded. */
static const float most_after_a_hit = 9;

/* In bit times: how far the equaliser may reach, and the span of the baseline that is taken off. */
static const struct {
    double reach, baseline;
} filters[] = {{0.5, 0}, {0.5, 2}, {2, 2}, {0.5, 1}};

static bool needs_review(const DetectedBits *bits)
{
    size_t heard = 0, weak = 0;
    for (size_t i = 0; i < bits->count; i++) {
        heard += bits->items[i].heard;
        weak += fabsf(bits->items[i].log_odds) < doubtful;
    }
    return weak > 0 && heard > bits->count / 4;
}

static float weakest_of(const DetectedBit *bits, size_t count)
{
    float weakest = count ? INFINITY : 0;
    for (size_t i = 0; i < count; i++)
        weakest = fminf(weakest, fabsf(bits[i].log_odds));
    return weakest;
}

static DetectedBit better_of(DetectedBit own, DetectedBit other)
{
    bool agree = (own.log_odds > 0) == (other.log_odds > 0);
    if (agree && fabsf(other.log_odds) > fabsf(own.log_odds))
        own.log_odds = other.log_odds;
    else if (!agree)
        own.log_odds += other.log_odds;
    own.heard |= other.heard && fabsf(own.log_odds) > doubtful / 2;
    return own;
}

/* Between two bits on which they firmly agree. They may even differ in how many bits there are. */
static void settle_stretch(const DetectedBit *own, size_t own_count, const DetectedBit *other,
                           size_t other_count, double tolerance, DetectedBits *settled)
{
    bool are_in_step = own_count == other_count;
    for (size_t i = 0; are_in_step && i < own_count; i++)
        are_in_step = fabs(own[i].time - other[i].time) < 2 * tolerance;
    float own_weakest = weakest_of(own, own_count), other_weakest = weakest_of(other, other_count);
    if (!are_in_step && other_weakest > own_weakest + doubtful / 2) {
        for (size_t i = 0; i < other_count; i++) {
            DetectedBit bit = other[i];
            bit.log_odds -= copysignf(own_weakest, bit.log_odds);
            LIST_ADD(*settled, bit);
        }
        return;
    }
    for (size_t i = 0; i < own_count; i++)
        LIST_ADD(*settled, are_in_step ? better_of(own[i], other[i]) : own[i]);
}

static void take_opinion(DetectedBits *bits, const DetectedBits *opinion, double tolerance)
{
    const DetectedBit *own = bits->items, *other = opinion->items;
    DetectedBits settled = {0};
    size_t own_start = 0, other_start = 0, at = 0;
    while (other_start < opinion->count && other[other_start].time < own[0].time - tolerance)
        at = ++other_start;
    for (size_t i = 0; i < bits->count; i++) {
        while (at < opinion->count && other[at].time < own[i].time - tolerance)
            at++;
        bool is_paired = at < opinion->count && other[at].time < own[i].time + tolerance;
        bool is_firm = is_paired && own[i].log_odds * other[at].log_odds > doubtful * doubtful;
        if (!is_firm && i + 1 < bits->count)
            continue;
        size_t other_end = is_paired ? at + 1 : other_start;
        settle_stretch(own + own_start, i + 1 - own_start, other + other_start,
                       other_end - other_start, tolerance, &settled);
        own_start = i + 1;
        at = other_start = other_end;
    }
    free(bits->items);
    *bits = settled;
}

static void hear_again(const Pass *first, Tuning *tuning, const Sound *sound, DetectedBits *opinion)
{
    Pass *pass = pass_new(tuning, first->block_starts[0]);
    for (const double *start = first->block_starts; start < first->block_starts + LATTICE_BLOCKS;
         start++)
        pass_read_block(pass, sound, (start[1] - start[0]) / BLOCK_NODES);
    pass_weigh(pass, 0);
    /* What is usual for this filter is measured where the first pass heard the signal. */
    Link *heard = alloc_zeroed(pass->chain.count, sizeof *heard);
    int count = 0;
    for (int i = 0, at = 0; i < pass->chain.count; i++) {
        while (at + 1 < first->chain.count &&
               first->chain.links[at].end < link_middle(&pass->chain.links[i]))
            at++;
        if (confidence_of(&first->chain, at, &first->tuning->usual, &first->tuning->code).heard)
            heard[count++] = pass->chain.links[i];
    }
    tuning->usual = (Usual){0};
    usual_add(&tuning->usual, heard, count);
    opinion->count = 0;
    if (count > pass->chain.count / 8)
        pass_give_bits(pass, sound, 0, LATTICE_NODES, opinion);
    float most =
        usual_is_clear(&first->tuning->usual, &first->tuning->code) ? most_after_a_hit : INFINITY;
    for (DetectedBit *bit = opinion->items; bit < LIST_END(*opinion); bit++)
        bit->log_odds = clamp(bit->log_odds * discount, -most, most);
    free(heard);
    pass_free(pass);
}

static void consult(const Pass *pass, Tuning variant, const Sound *sound, DetectedBits *bits)
{
    DetectedBits opinion = {0};
    hear_again(pass, &variant, sound, &opinion);
    double bit_time = (bits->items[bits->count - 1].time - bits->items[0].time) / bits->count;
    take_opinion(bits, &opinion, bit_time / 8);
    free(opinion.items);
}

void review_bits(const Pass *pass, const Sound *sound, DetectedBits *bits)
{
    const Tuning *tuning = pass->tuning;
    double bit_samples = line_code_shortest_stroke(&tuning->code) * tuning->step;
    for (size_t i = 0; tuning->code.has_bass && i < COUNT_OF(filters) && needs_review(bits); i++) {
        Tuning variant = *tuning;
        equaliser_shorten(&variant.equaliser, filters[i].reach * bit_samples,
                          filters[i].baseline * bit_samples);
        consult(pass, variant, sound, bits);
    }
    if (tuning->code.format == FORMAT_KIM && usual_is_clear(&tuning->usual, &tuning->code) &&
        needs_review(bits)) {
        Tuning variant = *tuning;
        variant.code = line_code_supple_kim();
        consult(pass, variant, sound, bits);
    }
}
