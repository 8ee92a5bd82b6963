/* Text for the AIM's editor, and times on the command line. Whatever is accepted must come back
 * the same from what it is written as. */
#include "lib/cassette/model/clock.h"
#include "tape/content/aim_text.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_time(const char *text)
{
    double seconds = 0, again = 0;
    if (clock_parse(text, &seconds) &&
        !(clock_parse(clock_label(seconds, 2).text, &again) && fabs(again - seconds) < 0.0051))
        abort();
}

static void check_lines(const Buffer *lines)
{
    /* An empty line would end the file early. */
    if (lines->bytes[0] == '\r' || strstr((const char *)lines->bytes, "\r\r"))
        abort();
    Buffer file = {0}, again = {0};
    aim_text_serialise(lines, &file);
    if (!aim_text_parse("again", &file, &again) || again.size != lines->size ||
        memcmp(again.bytes, lines->bytes, again.size) != 0)
        abort();
    buffer_free(&file);
    buffer_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer content = {0}, lines = {0};
    buffer_append(&content, data, size);
    check_time((const char *)content.bytes);
    if (aim_text_parse("input", &content, &lines))
        check_lines(&lines);
    buffer_free(&content);
    buffer_free(&lines);
    return 0;
}
