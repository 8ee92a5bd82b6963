#include "lib/cassette/receiver/moments.h"

#include "lib/cassette/receiver/signal/dsp.h"

#include <string.h>

/* Of full scale: 140 dB down, a guard against silence. */
static const double least_power = 1e-14;

/* Moments for which a level must last, so that a click or a thump is none. */
enum { LASTING = 3 };

double decibels_of(double power)
{
    return 10 * log10(power + least_power);
}

void moments_init(Moments *moments, const Sound *sound, double start_time)
{
    *moments = (Moments){.origin = start_time};
    band_init(&moments->band, sound->rate);
}

/* From 0 to their count. */
static size_t index_at(const Moments *moments, double time)
{
    return (size_t)clamp((time - moments->origin) / MOMENT_TIME, 0, (double)moments->list.count);
}

static int64_t position_of(const Moments *moments, const Sound *sound, size_t index)
{
    return (int64_t)((moments->origin + index * MOMENT_TIME - sound->origin) * sound->rate);
}

void moments_extend(Moments *moments, const Sound *sound)
{
    while (position_of(moments, sound, moments->list.count + 1) + TEXTURE_MARGIN <
           sound_end(sound)) {
        float power =
            band_power(&moments->band, sound, position_of(moments, sound, moments->list.count));
        LIST_ADD(moments->list, (Moment){.power = power, .sighted = NO_FORMAT, .owner = NO_FORMAT});
    }
}

void moments_study(Moments *moments, const Sound *sound, double until)
{
    for (size_t end = index_at(moments, until); moments->textured < end; moments->textured++) {
        Moment *moment = &moments->list.items[moments->textured];
        if (!moment->is_settled)
            moment->texture =
                texture_at(&moments->band, sound, position_of(moments, sound, moments->textured),
                           &moment->power);
    }
}

void moments_note_heard(Moments *moments, TimeSpan span, bool is_settled)
{
    size_t last = index_at(moments, span.end);
    for (size_t i = index_at(moments, span.start); i <= last && i < moments->list.count; i++) {
        moments->list.items[i].is_heard = true;
        moments->list.items[i].is_settled |= is_settled;
    }
}

void moments_note_sighting(Moments *moments, double time, TapeFormat format)
{
    size_t index = index_at(moments, time);
    if (index < moments->list.count)
        moments->list.items[index].sighted = format;
}

static double lasting_power(const Moments *moments, size_t first)
{
    double power = first + LASTING <= moments->list.count ? INFINITY : 0;
    for (size_t i = first; power > 0 && i < first + LASTING; i++)
        power = smaller(power, moments->list.items[i].power);
    return power + least_power;
}

double moments_lasting_power(const Moments *moments, double time)
{
    return lasting_power(moments, index_at(moments, time));
}

double moments_level(const Moments *moments, TimeSpan span)
{
    size_t first = index_at(moments, span.start), end = index_at(moments, span.end);
    /* It may start in the dying tail of a louder sound. */
    first += first + LASTING + LASTING <= end ? LASTING : 0;
    double power = lasting_power(moments, first);
    for (size_t i = first; i + LASTING <= end; i++)
        if (moments->list.items[i + LASTING / 2].is_heard)
            power = fmax(power, lasting_power(moments, i));
    return decibels_of(power);
}

void moments_claim(Moments *moments, const Record *record, double loudest)
{
    size_t last = index_at(moments, record->end_time);
    double most = pow(10, loudest / 10);
    for (size_t i = index_at(moments, record->start_time); i <= last && i < moments->list.count;
         i++) {
        Moment *moment = &moments->list.items[i];
        if (moment->power > most)
            continue;
        moment->owner = record->format;
        moment->ends_lone_leader = i == last && record->state == RECORD_LEADER;
    }
}

void moments_forget(Moments *moments, size_t count)
{
    if (count == 0)
        return;
    moments->list.count -= count;
    moments->textured -= count;
    moments->origin += count * MOMENT_TIME;
    memmove(moments->list.items, moments->list.items + count, moments->list.count * sizeof(Moment));
}
