/* The format follows from --format, else --machine, else an option that only one format has,
 * else an input that only one machine can use. The machine follows from --machine, else the format.
 */
#include "tape/commands/target.h"

#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/platform/files.h"
#include "lib/platform/terminal.h"
#include "tape/analysis/sym_loader.h"
#include "tape/content/content.h"

#include <string.h>

static bool has_sym_timing(const TapeSettings *settings)
{
    return settings->tapet1 != NOT_GIVEN || settings->tapet2 != NOT_GIVEN ||
           settings->tapdel != NOT_GIVEN;
}

static bool has_rae_source(const TapeSettings *settings)
{
    for (int i = 0; i < settings->operand_count && settings->addresses.count == 0; i++)
        if (text_has_extension(settings->operands[i], language_of(LISTING_RAE)->extension))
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

static _Noreturn void refuse_format(const Description *machine, TapeFormat refused)
{
    char others[sizeof TAPE_FORMAT_CHOICES * 2] = "";
    for (TapeFormat format = 0; format < FORMAT_COUNT; format++) {
        size_t used = strlen(others);
        if (machine_loads(machine, format))
            snprintf(others + used, sizeof others - used, "%s%s", used ? ", " : "",
                     format_name(format));
    }
    report_usage("the %s cannot load %s tapes; it loads %s", machine->model, format_name(refused),
                 others);
}

static SoundFormat choose_sound_format(const TapeSettings *settings)
{
    const char *path = settings->output;
    FileStatus file;
    if (!path)
        report_usage("name the sound file to write with -o");
    if (strcmp(path, "-") == 0 && stream_is_terminal(stdout))
        report_usage("standard output is a terminal; pipe the sound to a player, such as aplay");
    if (settings->sound_format != NOT_GIVEN)
        return settings->sound_format;
    if (text_has_extension(path, ".flac"))
        return SOUND_FLAC;
    bool is_stream =
        strcmp(path, "-") == 0 || (file_status(path, &file) && file.kind != FILE_IS_REGULAR);
    if (!is_stream && !text_has_extension(path, ".wav"))
        report_usage("%s does not end in .wav or .flac; rename it, or give --sound-format", path);
    return SOUND_WAV;
}

Target target_choose(const TapeSettings *settings)
{
    Target target = {.format = choose_format(settings)};
    target.machine = settings->board ? settings->board : machine_of_format(target.format);
    if (!machine_loads(target.machine, target.format))
        refuse_format(target.machine, target.format);
    target.sound_format = choose_sound_format(settings);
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
    return target;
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
    if (has_usual_timing(target) || hsbdry_range(target->timing).exists)
        return true;
    report_error("no HSBDRY lets a SYM-1 load TAPET1 %02X with TAPET2 %02X; give --tapet1 and "
                 "--tapet2 nearer to the usual %02X and %02X",
                 (unsigned)target->timing.tapet1, (unsigned)target->timing.tapet2,
                 (unsigned)SYM_DEFAULT_TAPET1, (unsigned)SYM_DEFAULT_TAPET2);
    return false;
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
