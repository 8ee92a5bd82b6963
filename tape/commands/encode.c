/* ksa-tape encode. The tape is played twice: once to time it, which the summary and the WAV header
 * need, and once into the sound file. */
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"
#include "tape/commands/compose.h"
#include "tape/commands/load_instructions.h"
#include "tape/commands/target.h"
#include "tape/tape.h"

#include <math.h>

static bool suits_format(const TapeSettings *settings, TapeFormat format)
{
    if (settings->text && format != FORMAT_AIM)
        return report_misuse("--text needs the aim format");
    if (format == FORMAT_AIM && settings->ids.count)
        report_warning("--id is not used: an AIM file has a --name");
    if (format != FORMAT_AIM && settings->names.count)
        report_warning("--name is not used: a %s record has an --id", format_name(format));
    return true;
}

static int32_t silence_length(const TapeSettings *settings)
{
    return (int32_t)lround(settings->silence * 1e6);
}

static Timing timing_for(const TapeSettings *settings, Timing timing, const Record *record)
{
    uint32_t least = settings->leader == NOT_GIVEN ? machine_least_leader(record) : 0;
    if (timing.leader < least)
        timing.leader = least;
    return timing;
}

/* Sets each record's times, and returns the tape's length in microseconds. */
static uint64_t time_tape(const TapeSettings *settings, Timing timing, RecordList *records)
{
    uint64_t time = silence_length(settings);
    for (Record *record = records->items; record < LIST_END(*records); record++) {
        record->start_time = time / 1e6;
        modulate_record(record, timing_for(settings, timing, record), half_cycles_timer(&time));
        record->end_time = time / 1e6;
        time += silence_length(settings);
    }
    return time;
}

static void play_tape(const TapeSettings *settings, Timing timing, const RecordList *records,
                      HalfCycleSink sink)
{
    int32_t silence = -silence_length(settings);
    sink.take(sink.context, &silence, 1);
    for (const Record *record = records->items; record < LIST_END(*records); record++) {
        modulate_record(record, timing_for(settings, timing, record), sink);
        sink.take(sink.context, &silence, 1);
    }
}

static void print_summary(FILE *stream, const Target *target, const Tape *tape, uint64_t length)
{
    const RecordList *records = &tape->records;
    fprintf(stream, "A tape of %s in the %s format:\n  %-5s  range      bytes   starts    plays\n",
            clock_label(length / 1e6, 1).text, format_name(target->format),
            target->format == FORMAT_AIM ? "name" : "ID");
    for (const Record *record = records->items; record < LIST_END(*records); record++)
        fprintf(stream, "  %-5s  %-9s  %5zu  %7s  %7s\n", record_id_label(record).text,
                record_range_label(record).text, record_size(record),
                clock_label(record->start_time, 1).text,
                clock_label(record->end_time - record->start_time, 1).text);
    int hsbdry = target_advise_hsbdry(target, stream);
    load_instructions_print(
        &(KeySheet){stream, target->machine, records, &tape->entries, .hsbdry = hsbdry});
}

static bool write_tape(const TapeSettings *settings, const Target *target, Tape *tape)
{
    RecordList *records = &tape->records;
    uint64_t length = time_tape(settings, target->timing, records);
    SoundOutput *sound =
        sound_output_open(settings->output, settings->sound_format, settings->voice, length);
    if (!sound)
        return false;

    /* Sound on standard output is being played, so the keys are needed first. */
    bool playing = sound_output_stream(sound) == results();
    if (playing)
        print_summary(run_current()->asides, target, tape, length);
    play_tape(settings, target->timing, records, sound_output_sink(sound));
    if (!sound_output_finish(sound) || !output_commit_all())
        return false;
    if (!playing)
        print_summary(results(), target, tape, length);
    return true;
}

bool tape_encode(const TapeSettings *settings)
{
    Target target;
    Tape tape = {0};
    bool done = target_choose(settings, &target) && suits_format(settings, target.format) &&
                target_check_timing(&target) && compose_tape(settings, &target, &tape) &&
                write_tape(settings, &target, &tape);
    record_list_free(&tape.records);
    free(tape.entries.items);
    return done;
}
