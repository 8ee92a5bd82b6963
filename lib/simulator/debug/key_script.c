/* A script is words: "AD 0200 GO 2s 5:300ms show". */
#include "lib/simulator/debug/key_script.h"

#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/base/word.h"

#include <stdlib.h>
#include <string.h>

/* A key is up for this long, and then down for as long: enough for programs that wait out the
 * bounce of its contacts. */
enum { STROKE_CYCLES = 100000 };

enum { CYCLES_PER_MS = 1000, MOST_MS = 3600 * 1000 };

static void add_press(KeyScript *script, int key, uint64_t held)
{
    LIST_ADD(script->events, (KeyEvent){script->end, key});
    LIST_ADD(script->events, (KeyEvent){script->end + held, KEY_NONE});
    script->end += held + STROKE_CYCLES;
}

void key_script_strike(KeyScript *script, uint64_t time, int key, bool repeats)
{
    size_t count = script->events.count;
    if (repeats && script->next < count && count >= 2 &&
        script->events.items[count - 2].key == key) {
        KeyEvent *release = &script->events.items[count - 1];
        if (release->time < time + STROKE_CYCLES)
            release->time = time + STROKE_CYCLES;
        script->end = release->time + STROKE_CYCLES;
        return;
    }
    if (script->end < time)
        script->end = time;
    add_press(script, key, STROKE_CYCLES);
}

/* "300ms", "2s" or "1.5s". */
static bool parse_time(Word word, uint64_t *cycles)
{
    size_t digits = strspn(word.text, "0123456789.");
    Word unit = {word.text + digits, word.length - (int)digits};
    char *end;
    double ms = strtod(word.text, &end) * (word_is(unit, "s") ? 1000 : 1);
    if (digits == 0 || end != unit.text || !(word_is(unit, "s") || word_is(unit, "ms")) ||
        ms > MOST_MS)
        return false;
    *cycles = (uint64_t)(ms * CYCLES_PER_MS);
    return true;
}

static bool parse_word(KeyScript *script, const KeyMatrix *matrix, Word word)
{
    const char *colon = memchr(word.text, ':', word.length);
    int key = key_named(matrix, (Word){word.text, colon ? (int)(colon - word.text) : word.length});
    uint64_t cycles = STROKE_CYCLES;
    if (colon && (key == NO_SUCH_KEY ||
                  !parse_time((Word){colon + 1, (int)(word_end(word) - colon - 1)}, &cycles)))
        return false;
    if (key != NO_SUCH_KEY)
        add_press(script, key, cycles);
    else if (word_is(word, "show"))
        LIST_ADD(script->events, (KeyEvent){script->end, SHOW_DISPLAY});
    else if (parse_time(word, &cycles))
        script->end += cycles;
    else
        for (int i = 0; i < word.length; i++) {
            key = key_named(matrix, (Word){word.text + i, 1});
            if (key == NO_SUCH_KEY || !is_name_character(word.text[i]))
                return false;
            add_press(script, key, STROKE_CYCLES);
        }
    return true;
}

bool key_script_parse(KeyScript *script, const KeyMatrix *matrix, const char *path, Buffer *content)
{
    if (!text_normalise(content, path))
        return false;
    if (script->end == 0)
        script->end = STROKE_CYCLES;
    unsigned number = 1;
    for (const char *line = (char *)content->bytes; line && *line; line = next_line(line), number++)
        for (Word word = word_at(line); word.length && *word.text != '#'; word = word_after(word))
            if (!parse_word(script, matrix, word)) {
                report_at(SEVERITY_ERROR, path, number, (unsigned)(word.text - line) + 1,
                          "'%.*s' is not hex digits, AD, DA, +, GO, PC, ST, RS, a wait of up to an "
                          "hour such as 300ms or 2s, a held key such as 5:2s, or 'show'",
                          word.length < 40 ? word.length : 40, word.text);
                return false;
            }
    return true;
}
