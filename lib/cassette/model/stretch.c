#include "lib/cassette/model/stretch.h"

#include "lib/base/report.h"
#include "lib/cassette/model/describe.h"

static const char *const KIND_NAMES[] = {
    [STRETCH_UNREAD] = "unread",
    [STRETCH_FOREIGN] = "foreign",
    [STRETCH_GHOST] = "ghost",
};

bool stretch_report(const Stretch *stretch, const char *name, bool may_fail)
{
    ShortText start = clock_label(stretch->span.start, 1), end = clock_label(stretch->span.end, 1);
    bool fails = may_fail && stretch->kind == STRETCH_UNREAD;
    Severity severity = fails ? SEVERITY_ERROR : SEVERITY_WARNING;
    if (stretch->kind == STRETCH_GHOST)
        report_note("%s: %s to %s is a ghost: a faint trace of another recording, %.0f dB under "
                    "the record beside it",
                    name, start.text, end.text, stretch->depth);
    else if (stretch->kind == STRETCH_FOREIGN)
        report_warning("%s: %s to %s sounds like another kind of data, and gave no record", name,
                       start.text, end.text);
    else if (stretch->is_cut_off)
        report_at(
            severity, NULL, 0, 0,
            "%s stops within the leader that starts at %s, so a record is lost; record the tape "
            "to its end, or give --end %s",
            name, start.text, start.text);
    else
        report_at(severity, NULL, 0, 0,
                  "%s: %s to %s sounds like a record in %s format, but could not be read", name,
                  start.text, end.text, format_name(stretch->format));
    return !fails;
}

bool stretches_report(const StretchList *stretches, const char *name)
{
    bool are_harmless = true;
    for (size_t i = 0; i < stretches->count; i++)
        are_harmless &= stretch_report(&stretches->items[i], name, true);
    return are_harmless;
}

void stretches_as_json(FILE *stream, const StretchList *stretches)
{
    fputs(", \"stretches\": [", stream);
    for (size_t i = 0; i < stretches->count; i++) {
        const Stretch *stretch = &stretches->items[i];
        fprintf(stream, "%s\n  {\"kind\": \"%s\"", i ? "," : "", KIND_NAMES[stretch->kind]);
        if (stretch->kind == STRETCH_UNREAD)
            fprintf(stream, ", \"format\": \"%s\"", format_name(stretch->format));
        json_number(stream, "start_time", stretch->span.start, 3);
        json_number(stream, "end_time", stretch->span.end, 3);
        json_number(stream, "channel", stretch->channel + 1, 0);
        json_number(stream, "level_db", stretch->level, 1);
        if (stretch->kind == STRETCH_GHOST)
            json_number(stream, "depth_db", stretch->depth, 1);
        fputc('}', stream);
    }
    fputs(stretches->count ? "\n]" : "]", stream);
}
