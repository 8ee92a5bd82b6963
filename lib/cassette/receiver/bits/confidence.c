/* In Gaussian noise a bit's log-odds are its margin times amplitude over noise density. The density
 * that matters is the one at the strokes' own frequencies, which is what the other stroke finds in
 * each link's remainder. That takes hundreds of links to measure, so it gives the usual figure.
 *
 * Clicks, speech and dropouts are not usual. They show at once as more unexplained power in a link
 * and its neighbours, and the excess is counted as if it all lay in the signal's band. */
#include "lib/cassette/receiver/bits/confidence.h"

#include "lib/cassette/model/evidence.h"
#include "lib/cassette/receiver/signal/dsp.h"

/* Seconds: the time for which noise that fills the band is alike, a sample at about 21 kHz; and the
 * same for a burst, taken to lie in the signal's 5 kHz. */
static const double white_noise_time = 48e-6;
static const double burst_time = 200e-6;

/* Nats that a bit can expect. Noise alone reaches about the first; the second is ten times that. */
static const double least_heard_strength = 4;
static const double clear_strength = 40;

/* Share of the power, over three links, past which they are noise whatever their odds. Tuned. */
static const double most_unexplained = 0.87;

/* Shares of the power added to the spread and to the noise, so that no signal seems better than 20
 * dB. */
static const double least_spread = 0.01;
static const double least_noise = 0.01;

/* Standard deviations above the usual, at which three links count as noisier, three as a burst, and
 * one alone as a burst or a change of signal. Tuned. */
static const double rise_spreads = 1.3;
static const double burst_spreads = 2.5;
static const double outlier_spreads = 4.0;

/* Share of a steady leak that is put down to an echo, and not to noise. Tuned. */
static const double echo_share = 0.75;

/* Crackle can be so dense that it passes for usual, with more than this spread. A click may then
 * mimic the other tone, so a tone with under this share of the usual fit is barely sure. Tuned. */
static const double crackle_spread = 0.12;
static const double least_fit_in_crackle = 0.8;

/* The most nodes over which white noise may count as alike. Tuned. */
static const double most_alike_nodes = 3.0;

enum { USUAL_LINKS = 600 };

static double unexplained(const Link *link)
{
    return link->fit > 0 ? 1 - link->fit * link->fit : 1;
}

static double spread_of(const Usual *usual)
{
    double variance = usual->unexplained_squared - usual->unexplained * usual->unexplained;
    return sqrt(variance > 0 ? variance : 0) + least_spread;
}

void usual_add(Usual *usual, const Link *links, int count)
{
    /* Bursts are clipped, or they would soon pass for usual. */
    double most = usual->links > 0 ? usual->unexplained + outlier_spreads * spread_of(usual) : 1;
    double change = 0;
    for (int i = 0; i < count; i++)
        change += clamp(unexplained(&links[i]), 0, most) - usual->unexplained;
    /* Where the signal has plainly changed, the past counts for little. */
    if (fabs(change) > outlier_spreads * spread_of(usual) * sqrt(count))
        usual->links = fmin(usual->links, count / 2.0);
    for (const Link *link = links; link < links + count; link++) {
        double share = clamp(unexplained(link), 0, most);
        usual->links += usual->links < USUAL_LINKS;
        double pull = 1 / usual->links;
        usual->fit += pull * (link->fit - usual->fit);
        usual->leak_squared += pull * (link->leak * link->leak - usual->leak_squared);
        double *leak = &usual->leaks[link->arc->stroke];
        *leak += pull * (link->leak - *leak);
        usual->unexplained += pull * (share - usual->unexplained);
        usual->unexplained_squared += pull * (share * share - usual->unexplained_squared);
    }
}

static double usual_density(const Usual *usual, const LineCode *code)
{
    /* On the fine grid of a very fast SYM, what is unexplained is mostly the missing harmonics. */
    double white = (usual->unexplained + least_noise) *
                   fmin(white_noise_time / code->node_time, most_alike_nodes);
    /* An echo leaks the same every time, and the margins have paid for that already. */
    double steady = (usual->leaks[0] * usual->leaks[0] + usual->leaks[1] * usual->leaks[1]) / 2;
    return fmax(usual->leak_squared - echo_share * steady, white);
}

static double strength(double fit, double density, const LineCode *code)
{
    return fit * fit * line_code_shortest_stroke(code) / density;
}

double usual_strength(const Usual *usual, const LineCode *code)
{
    return strength(usual->fit, usual_density(usual, code), code);
}

bool usual_is_clear(const Usual *usual, const LineCode *code)
{
    return usual_strength(usual, code) > clear_strength;
}

Confidence confidence_of(const Chain *chain, int index, const Usual *usual, const LineCode *code)
{
    const Link *link = &chain->links[index];
    const Link *before = index > 0 ? link - 1 : link;
    const Link *after = index + 1 < chain->count ? link + 1 : link;
    double around = (unexplained(before) + unexplained(link) + unexplained(after)) / 3;
    double mean = usual->unexplained, spread = spread_of(usual);
    /* Noise that narrows a link's margin also lowers its fit, so a rise is judged on all three. */
    double rise = around - mean - rise_spreads * spread;
    double burst = fmax(around - mean - burst_spreads * spread,
                        unexplained(link) - mean - outlier_spreads * spread);
    rise = fmax(rise, 0);
    /* Where an error takes two bits, it can start in either neighbour. */
    double surprise = code->bits_per_error == 1
                          ? link->surprise
                          : fmaxf(link->surprise, fmaxf(before->surprise, after->surprise));
    burst = fmax(burst, 0) + surprise;

    double density = usual_density(usual, code) +
                     (rise * white_noise_time + burst * burst_time) / code->node_time;
    double fit = sqrt(clamp(usual->fit * usual->fit - rise, 0, 1) * (1 - surprise));
    double log_odds = link->margin / (code->weight * code->bits_per_error) * fit / density;
    bool may_be_click = code->bits_per_error == 1 && spread > crackle_spread &&
                        link->fit < least_fit_in_crackle * usual->fit;
    return (Confidence){
        .log_odds = may_be_click ? fmin(log_odds, SURE_LOG_ODDS) : log_odds,
        .heard = strength(fit, density, code) > least_heard_strength && around < most_unexplained,
        .is_calm = burst == 0,
    };
}
