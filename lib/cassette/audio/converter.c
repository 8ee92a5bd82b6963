/* ffmpeg may open nothing but the file that it is handed, so no playlist can send it elsewhere. It
 * passes over damage with status 0, and only says so. */
#include "lib/cassette/audio/converter.h"

#include "lib/base/conversion.h"
#include "lib/base/report.h"

#include <string.h>

/* The cache lets it seek, since an m4a file keeps its index at the end. */
/* clang-format off */
static const char *const COMMAND[] = {
    "ffmpeg", "-nostdin", "-loglevel", "error",
    "-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-i", "cache:pipe:0",
    "-map", "0:a:0", "-f", "wav", "pipe:1", NULL};
/* clang-format on */

/* A line may start with "[NAME @ ADDRESS] ". The cache complains of every pipe. */
static void find_complaint(const char *line, Buffer *complaint)
{
    for (; complaint->size == 0 && *line; line += strspn(line, "\r\n")) {
        const char *text = line, *end = line + strcspn(line, "\r\n"), *bracket;
        while (*text == '[' && (bracket = strstr(text, "] ")) && bracket < end)
            text = bracket + 2;
        if (strncmp(line, "[cache ", 7) != 0 && *line != ' ')
            buffer_append(complaint, text, (size_t)(end - text));
        line = end;
    }
}

FILE *converter_run(FILE *sound, const char *name, Buffer *complaint)
{
    Conversion conversion;
    FILE *wav = NULL;
    if (conversion_run(&conversion, COMMAND, sound, name)) {
        find_complaint((const char *)conversion.messages.bytes, complaint);
        if (conversion.status == 0) {
            wav = conversion.output;
            conversion.output = NULL;
        } else {
            report_error("cannot read %s as sound; ffmpeg says: %s", name,
                         complaint->size ? (const char *)complaint->bytes : "nothing");
        }
    }
    conversion_free(&conversion);
    return wav;
}
