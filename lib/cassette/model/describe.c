#include "lib/cassette/model/describe.h"

#include "lib/base/escape.h"

#include <math.h>
#include <string.h>

enum { FLAWS_IN_A_ROW = 8 };

static const char *const FLAW_NAMES[] = {
    [FLAW_REPAIRED] = "repaired",
    [FLAW_DOUBTFUL] = "doubtful",
    [FLAW_MISSING] = "missing",
};

ShortText record_id_label(const Record *record)
{
    ShortText label = {"?"};
    if (record->state == RECORD_LEADER)
        return (ShortText){"-"};
    if (record->id != NO_ID)
        label = short_text("%02X", (unsigned)record->id);
    char *end = label.text;
    for (const unsigned char *letter = (const unsigned char *)record->name; *letter; letter++)
        end += snprintf(end, sizeof "\\xFF", *letter >= ' ' && *letter <= '~' ? "%c" : "\\x%02X",
                        *letter);
    return label;
}

ShortText record_range_label(const Record *record)
{
    Range extent = record_extent(record);
    if (extent.size)
        return range_label(extent);
    return record->is_text ? (ShortText){"text"} : (ShortText){"-"};
}

ShortText record_label(const Record *record)
{
    ShortText time = clock_label(record->start_time, 1);
    if (record->state == RECORD_LEADER)
        return short_text("leader at %s", time.text);
    return short_text("%s %s at %s", record->format == FORMAT_AIM ? "file" : "record",
                      record_id_label(record).text, time.text);
}

const char *record_state_name(const Record *record)
{
    static const char *const names[] = {
        [RECORD_GOOD] = "good",
        [RECORD_REPAIRED] = "repaired",
        [RECORD_DAMAGED] = "damaged",
        [RECORD_LEADER] = "leader",
    };
    return names[record->state];
}

double record_speed_percent(const Record *record)
{
    /* Adding zero turns -0 into 0. */
    return round((record->speed - 1) * 1000) / 10 + 0.0;
}

void describe_heading(FILE *stream)
{
    fputs("  #       time  format   speed  ID     range      bytes  state\n", stream);
}

void describe_row(FILE *stream, const Record *record, int number)
{
    if (number)
        fprintf(stream, "%3d", number);
    fprintf(stream, "%*s  %-6s %+6.1f%%  %-5s  %-9s  %5zu  %s", number ? 11 : 14,
            clock_label(record->start_time, 1).text, format_name(record->format),
            record_speed_percent(record), record_id_label(record).text,
            record_range_label(record).text, record_size(record), record_state_name(record));
    if (record->copies > 1)
        fprintf(stream, ", from %d copies", record->copies);
    if (record->state == RECORD_LEADER)
        fputs(" alone", stream);
    if (record->state == RECORD_DAMAGED)
        fprintf(stream, ": %s", record->fault);
    fputc('\n', stream);
    /* Every repair is named, since those bytes go into the output. */
    describe_flaws(stream, record, ROW_INDENT, record_is_sound(record) ? SIZE_MAX : FLAWS_IN_A_ROW);
}

ShortText flaw_label(const Record *record, const Flaw *flaw)
{
    return short_text("%.8s %s%.20s at %.20s", FLAW_NAMES[flaw->kind],
                      record->is_text ? "offset " : "", range_label(flaw->range).text,
                      clock_label(flaw->time, 2).text);
}

void describe_flaws(FILE *stream, const Record *record, const char *indent, size_t limit)
{
    for (size_t i = 0; i < record->flaws.count && i < limit; i++)
        fprintf(stream, "%s%s\n", indent, flaw_label(record, &record->flaws.items[i]).text);
    if (record->flaws.count > limit)
        fprintf(stream, "%sand %zu more\n", indent, record->flaws.count - limit);
}

void json_number(FILE *stream, const char *name, double value, int decimals)
{
    if (isfinite(value))
        fprintf(stream, ", \"%s\": %.*f", name, decimals, value);
    else
        fprintf(stream, ", \"%s\": null", name);
}

void json_string(FILE *stream, const char *name, const char *text)
{
    fprintf(stream, ", \"%s\": ", name);
    if (text)
        escape_for_json(stream, text, strlen(text));
    else
        fputs("null", stream);
}

static void json_content(FILE *stream, const Record *record)
{
    fprintf(stream, ", \"text\": %s, \"size\": %zu, \"ranges\": [",
            record->is_text ? "true" : "false", record_size(record));
    for (size_t i = 0; i < record->segments.count; i++) {
        const Segment *segment = &record->segments.items[i];
        fprintf(stream, "%s{\"address\": %u, \"size\": %zu}", i ? ", " : "",
                (unsigned)segment->address, segment->data.size);
    }
    fputs("], \"flaws\": [", stream);
    for (size_t i = 0; i < record->flaws.count; i++) {
        const Flaw *flaw = &record->flaws.items[i];
        fprintf(stream, "%s{\"kind\": \"%s\", \"address\": %u, \"size\": %u", i ? ", " : "",
                FLAW_NAMES[flaw->kind], (unsigned)flaw->range.start, (unsigned)flaw->range.size);
        json_number(stream, "time", flaw->time, 3);
        fputc('}', stream);
    }
    fputc(']', stream);
}

void describe_as_json(FILE *stream, const Record *record)
{
    fprintf(stream, "\"format\": \"%s\"", format_name(record->format));
    json_string(stream, "state", record_state_name(record));
    json_string(stream, "fault", record->state == RECORD_DAMAGED ? record->fault : NULL);
    json_number(stream, "id", record->id == NO_ID ? NAN : record->id, 0);
    json_string(stream, "name", *record->name ? record->name : NULL);
    json_number(stream, "start_time", record->start_time, 3);
    json_number(stream, "end_time", record->end_time, 3);
    json_number(stream, "channel", record->channel + 1, 0);
    json_number(stream, "speed", record->speed, 4);
    json_content(stream, record);
}
