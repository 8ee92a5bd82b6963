/* Only the offset is removed here, and slowly. A filter sharp enough for hum would smear loud
 * signal into the first milliseconds of each dropout, so hum is left to the equaliser, which
 * pays that price only where there is some. */
#include "lib/cassette/receiver/signal/sound.h"

#include "lib/cassette/receiver/signal/dsp.h"

#include <assert.h>
#include <string.h>

/* Cycles for each sample at the working rate: just under half. */
static const double cutoff = 0.45;

/* Of full scale: 180 dB down and 120 dB up, outside which nothing is sound. */
static const float faintest_sample = 1e-9F;
static const float loudest_sample = 1e6F;

enum { CHUNK = 512, MOST_PHASE_TAPS = 75, OFFSET_HERTZ = 5 };

static float *extend(FloatList *list, size_t count)
{
    while (!list->items || list->capacity < list->count + count)
        list->items = alloc_grow(list->items, &list->capacity, sizeof *list->items);
    float *added = memset(LIST_END(*list), 0, count * sizeof *added);
    list->count += count;
    return added;
}

static void drop_front(FloatList *list, size_t count)
{
    list->count -= count;
    memmove(list->items, list->items + count, list->count * sizeof *list->items);
}

void sound_init(Sound *sound, int input_rate, double start_time, double lead_in)
{
    int up = (LOWEST_WORKING_RATE + input_rate - 1) / input_rate;
    int down = up > 1 ? 1 : input_rate / LOWEST_WORKING_RATE;
    /* A slow recording has signal close to its band's edge, and needs the sharper filter. */
    int phase_taps = up > 1 ? 24 * up + 1 : down > 1 ? 8 : 1;
    assert(phase_taps <= MOST_PHASE_TAPS);
    *sound = (Sound){
        .rate = (double)input_rate * up / down, .up = up, .down = down, .phase_taps = phase_taps};

    int tap_count = phase_taps * down;
    float *taps = alloc_zeroed(tap_count, sizeof *taps);
    dsp_add_low_pass(taps, tap_count, up > 1 ? 0.5 / up : cutoff / down, up);
    sound->taps = alloc_zeroed(tap_count, sizeof *taps);
    for (int i = 0; i < tap_count; i++)
        sound->taps[i % down * phase_taps + i / down] = taps[i];
    free(taps);

    extend(&sound->pending, tap_count / 2);
    extend(&sound->samples, (size_t)(lead_in * sound->rate));
    sound->origin = start_time - sound->samples.count / sound->rate;
}

void sound_free(Sound *sound)
{
    free(sound->samples.items);
    free(sound->pending.items);
    free(sound->taps);
}

static void remove_offset(Sound *sound, float *samples)
{
    float pull = 2 * M_PI * OFFSET_HERTZ / sound->rate, offset = sound->offset;
    for (float *cell = samples; cell < samples + CHUNK; cell += CELL) {
        float sums[4];
        for (int i = 0; i < 4; i++)
            sums[i] = cell[i] + cell[i + 4] + cell[i + 8] + cell[i + 12];
        float change = pull * (sums[0] + sums[1] + sums[2] + sums[3] - CELL * offset);
        /* A step at each cell would be a tone, and in silence would be heard as a SYM's 1. */
        for (int i = 0; i < CELL; i++)
            cell[i] -= offset + change * ((float)i / CELL);
        offset += change;
    }
    /* Left to decay in silence, it would reach the slow subnormal numbers. */
    sound->offset = fabsf(offset) < faintest_sample ? 0 : offset;
}

/* With the usual stride as a constant, the copy vectorises. */
static void gather(float *restrict out, const float *restrict in, int count, int stride)
{
    int done = stride == 2 ? CHUNK : 0;
    for (int i = 0; done > 0 && i < CHUNK; i++)
        out[i] = in[2 * i];
    for (int i = done; i < count; i++)
        out[i] = in[i * stride];
}

WIDE_VECTORS static void resample_pending(Sound *sound)
{
    int down = sound->down, span = CHUNK + sound->phase_taps - 1;
    size_t used = 0;
    for (; used + (size_t)span * down <= sound->pending.count; used += (size_t)CHUNK * down) {
        float *out = extend(&sound->samples, CHUNK), phase[CHUNK + MOST_PHASE_TAPS];
        for (int step = 0; step < down; step++) {
            const float *in = sound->pending.items + used + step;
            gather(phase, in, span, down);
            dsp_filter(out, phase, CHUNK, sound->taps + step * sound->phase_taps,
                       sound->phase_taps);
        }
        remove_offset(sound, out);
    }
    drop_front(&sound->pending, used);
}

/* Floating-point files can hold infinities, NaNs and numbers too small to square. */
static void silence_absurd_values(float *cell)
{
    for (int i = 0; i < CELL; i++)
        cell[i] =
            ((fabsf(cell[i]) < loudest_sample) & (fabsf(cell[i]) > faintest_sample)) ? cell[i] : 0;
}

void sound_append(Sound *sound, const float *input, size_t count, int stride)
{
    size_t up = sound->up;
    float *added = extend(&sound->pending, count * up + CELL);
    sound->pending.count -= CELL;
    if (up == 1 && stride == 1)
        memcpy(added, input, count * sizeof *added);
    else
        for (size_t i = 0; i < count; i++)
            added[i * up] = input[i * stride];
    for (size_t at = 0; at < count * up; at += CELL)
        silence_absurd_values(added + at);
    resample_pending(sound);
}

void sound_append_silence(Sound *sound, double seconds)
{
    extend(&sound->pending, (size_t)(seconds * sound->rate) * sound->down);
    resample_pending(sound);
}

void sound_forget_before(Sound *sound, int64_t position)
{
    int64_t spent = position - sound->first;
    /* Waiting until half is spent keeps the copying in proportion. */
    if (spent > 0 && spent <= (int64_t)sound->samples.count &&
        2 * spent > (int64_t)sound->samples.count) {
        drop_front(&sound->samples, spent);
        sound->first = position;
    }
}

const float *sound_at(const Sound *sound, int64_t position, int count)
{
    assert(position >= sound->first && position + count <= sound_end(sound));
    (void)count;
    return sound->samples.items + (position - sound->first);
}
