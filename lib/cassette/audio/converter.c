/* ffmpeg gets the open file and never a name, and may open nothing else, so neither a file's name
 * nor a playlist can send it elsewhere. It passes over damage with status 0, and only says so. */
#include "lib/cassette/audio/converter.h"

#include "lib/base/report.h"
#include "lib/platform/files.h"
#include "lib/platform/process.h"

#include <errno.h>
#include <string.h>

/* The cache lets it seek, since an m4a file keeps its index at the end. */
/* clang-format off */
static const char *const COMMAND[] = {
    "ffmpeg", "-nostdin", "-loglevel", "error",
    "-protocol_whitelist", "cache,pipe", "-read_ahead_limit", "-1", "-i", "cache:pipe:0",
    "-map", "0:a:0", "-f", "wav", "pipe:1", NULL};
/* clang-format on */

/* A line may start with "[NAME @ ADDRESS] ". The cache complains of every pipe. */
static void read_complaint(FILE *messages, Buffer *complaint)
{
    char line[512];
    stream_seek(messages, 0, SEEK_SET);
    while (complaint->size == 0 && fgets(line, sizeof line, messages)) {
        const char *text = line, *end;
        while (*text == '[' && (end = strstr(text, "] ")))
            text = end + 2;
        if (strncmp(line, "[cache ", 7) != 0 && *line != ' ')
            buffer_printf(complaint, "%.*s", (int)strcspn(text, "\r\n"), text);
    }
}

static void report_failure(const char *name, int status, const Buffer *complaint)
{
    if (status > 0) {
        report_error("cannot read %s as sound; ffmpeg says: %s", name,
                     complaint->size ? (const char *)complaint->bytes : "nothing");
    } else if (errno == ENOENT) {
        report_error("cannot read %s without ffmpeg, which is not installed", name);
        report_note("get it with 'winget install ffmpeg' on Windows, 'brew install ffmpeg' on a "
                    "Mac, or 'sudo apt install ffmpeg' on Debian");
    } else {
        report_error("cannot read %s through ffmpeg: %s", name, strerror(errno));
    }
}

FILE *converter_run(FILE *sound, const char *name, Buffer *complaint)
{
    FILE *wav = file_open_scratch(), *messages = wav ? file_open_scratch() : NULL;
    int status = messages ? process_run(COMMAND, sound, wav, messages) : -1;
    if (status >= 0)
        read_complaint(messages, complaint);
    if (!messages)
        report_error("cannot convert %s in a temporary file: %s", name, strerror(errno));
    else if (status != 0)
        report_failure(name, status, complaint);
    if (messages)
        fclose(messages);
    if (wav && status != 0)
        fclose(wav);
    return status == 0 ? wav : NULL;
}
