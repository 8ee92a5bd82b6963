/* ksa-tape calibrate: one short pattern of half-cycles, repeated. */
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/cassette/model/clock.h"
#include "tape/commands/target.h"
#include "tape/tape.h"

#include <math.h>

/* The first is the tone of the KIM-1 monitor's own PLL routine, midway between the other two. */
static const int32_t TONES[][2] = {
    {166, 167},
    {KIM_HIGH_HALF, KIM_HIGH_HALF},
    {KIM_LOW_HALF, KIM_LOW_HALF},
};

static void make_pattern(const TapeSettings *settings, Target target, HalfCycleSink sink)
{
    target.timing.leader = 1;
    if (settings->tone == NOT_GIVEN)
        modulate_leader(target.format, target.timing, sink);
    else
        sink.take(sink.context, TONES[settings->tone], 2);
}

static void print_summary(FILE *stream, const TapeSettings *settings, const Target *target)
{
    if (settings->tone == NOT_GIVEN)
        fprintf(stream, "SYN characters in the %s format", format_name(target->format));
    else
        fprintf(stream, "A tone of %.0f Hz",
                1e6 / (TONES[settings->tone][0] + TONES[settings->tone][1]));
    if (isfinite(settings->duration))
        fprintf(stream, " for %s", clock_label(settings->duration, 1).text);
    fputs(".\n", stream);
    target_advise_hsbdry(target, stream);
}

bool tape_calibrate(const TapeSettings *settings)
{
    Target target;
    bool endless = isinf(settings->duration);
    if (!target_choose(settings, &target))
        return false;
    if (settings->tone != NOT_GIVEN && !format_kim_speed(target.format))
        return report_misuse("--tone gives the tones of the KIM formats only");
    if (!target_check_timing(&target))
        return false;

    uint64_t period = 0;
    make_pattern(settings, target, half_cycles_timer(&period));
    uint64_t repeats = endless ? UINT64_MAX : (uint64_t)ceil(settings->duration * 1e6 / period);
    SoundOutput *sound =
        sound_output_open(settings->output, settings->sound_format, settings->voice,
                          endless ? SOUND_ENDLESS : repeats * period);
    if (!sound)
        return false;
    FILE *stream = sound_output_stream(sound);
    print_summary(stream == results() ? run_current()->asides : results(), settings, &target);
    for (uint64_t i = 0; i < repeats && !ferror(stream); i++)
        make_pattern(settings, target, sound_output_sink(sound));
    return sound_output_finish(sound) && output_commit_all();
}
