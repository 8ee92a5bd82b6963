#include "lib/base/conversion.h"

#include "lib/base/report.h"
#include "lib/platform/process.h"

#include <errno.h>
#include <string.h>

enum { MOST_MESSAGE_BYTES = 16 << 10 };

static void report_unstarted(const char *program, const char *name)
{
    bool is_poppler = strcmp(program, "pdftoppm") == 0;
    if (errno != ENOENT) {
        report_error("cannot read %s through %s: %s", name, program, strerror(errno));
        return;
    }
    report_error("cannot read %s without %s, which is not installed", name, program);
    report_note("get it with 'winget install %s' on Windows, 'brew install %s' on a Mac, or "
                "'sudo apt install %s' on Debian",
                is_poppler ? "poppler" : program, is_poppler ? "poppler" : program,
                is_poppler ? "poppler-utils" : program);
}

bool conversion_run(Conversion *conversion, const char *const words[], FILE *input,
                    const char *name)
{
    *conversion = (Conversion){.output = file_open_scratch()};
    FILE *messages = conversion->output ? file_open_scratch() : NULL;
    if (!messages)
        return report_error("cannot convert %s in a temporary file: %s", name, strerror(errno));
    conversion->status = process_run(words, input, conversion->output, messages);
    if (conversion->status < 0)
        report_unstarted(words[0], name);
    char text[MOST_MESSAGE_BYTES];
    stream_seek(messages, 0, SEEK_SET);
    buffer_append(&conversion->messages, text, fread(text, 1, sizeof text, messages));
    fclose(messages);
    return conversion->status >= 0;
}

void conversion_free(Conversion *conversion)
{
    if (conversion->output)
        fclose(conversion->output);
    buffer_free(&conversion->messages);
}
