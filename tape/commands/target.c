/* The format follows from --format, else --machine, else an option that only one format has,
 * else an input that only one machine can use. The machine follows from --machine, else the format.
 */
#include "tape/commands/target.h"

#include "lib/base/report.h"
#include "lib/base/text.h"
#include "tape/analysis/sym_loader.h"
#include "tape/content/content.h"

#include <math.h>
#include <string.h>

TapeSettings tape_defaults(void)
{
    enum { DEFAULT_DECIBELS = -3 };
    return (TapeSettings){
        .input_format = IMAGE_UNKNOWN,
        .output_format = IMAGE_UNKNOWN,
        .fill = NOT_GIVEN,
        .format = NOT_GIVEN,
        .sound_format = NOT_GIVEN,
        .tone = NOT_GIVEN,
        .tapet1 = NOT_GIVEN,
        .tapet2 = NOT_GIVEN,
        .tapdel = NOT_GIVEN,
        .leader = NOT_GIVEN,
        .hsbdry = NOT_GIVEN,
        .voice = {44100, WAVE_SQUARE, pow(10, DEFAULT_DECIBELS / 20.0)},
        .silence = 1,
        .duration = 60,
        .excerpt = {0, INFINITY},
        .connection = {.baud = 1200, .timeout = 3},
        .run = NOT_GIVEN,
    };
}

static bool has_sym_timing(const TapeSettings *settings)
{
    return settings->tapet1 != NOT_GIVEN || settings->tapet2 != NOT_GIVEN ||
           settings->tapdel != NOT_GIVEN;
}

static bool has_rae_source(const TapeSettings *settings)
{
    for (size_t i = 0; i < settings->programs.count && settings->addresses.count == 0; i++)
        if (text_has_extension(settings->programs.items[i].path,
                               language_of(LISTING_RAE)->extension))
            return true;
    return false;
}

static TapeFormat choose_format(const TapeSettings *settings)
{
    if (settings->format != NOT_GIVEN)
        return settings->format;
    if (settings->board)
        return machine_own_format(settings->board);
    if (settings->text)
        return FORMAT_AIM;
    return has_sym_timing(settings) || has_rae_source(settings) ? FORMAT_SYM : FORMAT_KIM;
}

static bool refuse_format(const Description *machine, TapeFormat refused)
{
    char others[sizeof TAPE_FORMAT_CHOICES * 2] = "";
    for (TapeFormat format = 0; format < FORMAT_COUNT; format++) {
        size_t used = strlen(others);
        if (machine_loads(machine, format))
            snprintf(others + used, sizeof others - used, "%s%s", used ? ", " : "",
                     format_name(format));
    }
    return report_misuse("the %s cannot load %s tapes; it loads %s", machine->model,
                         format_name(refused), others);
}

const Description *tape_machine(const TapeSettings *settings)
{
    return settings->board ? settings->board : machine_of_format(choose_format(settings));
}

bool target_choose(const TapeSettings *settings, Target *chosen)
{
    Target target = {tape_machine(settings), .format = choose_format(settings)};
    if (!machine_loads(target.machine, target.format))
        return refuse_format(target.machine, target.format);
    if (target.machine->cassette)
        report_note("%s", target.machine->cassette);

    target.timing = timing_default(target.format);
    if (settings->tapet1 != NOT_GIVEN)
        target.timing.tapet1 = settings->tapet1;
    if (settings->tapet2 != NOT_GIVEN)
        target.timing.tapet2 = settings->tapet2;
    if (settings->tapdel != NOT_GIVEN && target.format == FORMAT_SYM)
        target.timing.leader = 256 * settings->tapdel - 128;
    if (settings->leader != NOT_GIVEN)
        target.timing.leader = settings->leader;
    if (has_sym_timing(settings) && target.format != FORMAT_SYM)
        report_warning(
            "--tapet1, --tapet2 and --tapdel are not used: only the sym format has them");
    *chosen = target;
    return true;
}

static bool has_usual_timing(const Target *target)
{
    return target->format != FORMAT_SYM || (target->timing.tapet1 == SYM_DEFAULT_TAPET1 &&
                                            target->timing.tapet2 == SYM_DEFAULT_TAPET2);
}

static HsbdryRange hsbdry_range(Timing timing)
{
    timing.leader = timing_default(FORMAT_SYM).leader;
    return sym_ideal_range(timing);
}

bool target_check_timing(const Target *target)
{
    return has_usual_timing(target) || hsbdry_range(target->timing).exists ||
           report_error(
               "no HSBDRY lets a SYM-1 load TAPET1 %02X with TAPET2 %02X; give --tapet1 and "
               "--tapet2 nearer to the usual %02X and %02X",
               (unsigned)target->timing.tapet1, (unsigned)target->timing.tapet2,
               (unsigned)SYM_DEFAULT_TAPET1, (unsigned)SYM_DEFAULT_TAPET2);
}

int target_advise_hsbdry(const Target *target, FILE *stream)
{
    if (has_usual_timing(target))
        return SYM_DEFAULT_HSBDRY;
    HsbdryRange range = hsbdry_range(target->timing);
    fprintf(stream, "TAPET1 %02X and TAPET2 %02X need HSBDRY from %02X to %02X; %02X is best.\n",
            (unsigned)target->timing.tapet1, (unsigned)target->timing.tapet2,
            (unsigned)range.minimum, (unsigned)range.maximum, (unsigned)range.best);
    return range.best;
}
