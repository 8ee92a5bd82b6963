/* A script is words: AD 0200 GO 2s 5:300ms show "TEXT". It may be copied from what ksa-tape prints,
 * which has keys in square brackets and the machine's own words in round ones. */
#include "lib/simulator/debug/key_script.h"

#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/base/word.h"

#include <stdlib.h>
#include <string.h>

/* Long enough for programs that wait out the bounce of the contacts. The AIM 65 is typed on. */
enum { STROKE_CYCLES = 100000, TYPED_DOWN_CYCLES = 30000, TYPED_UP_CYCLES = 70000 };

enum { CYCLES_PER_MS = 1000, MOST_MS = 3600 * 1000, USUAL_TIME = 0 };

/* The KIM-1's monitor is always ready for a key. The others stop to beep and to print, so
 * there a script waits for them, unless it says how long to wait. */
static void add_event(KeyScript *script, const KeyMatrix *matrix, int key, bool may_wait)
{
    LIST_ADD(script->events,
             (KeyEvent){key, script->rest,
                        may_wait && !script->rests_on_purpose && matrix->monitor != MONITOR_KIM,
                        0});
    script->rest = 0;
    script->rests_on_purpose = false;
}

static int last_pressed(const KeyScript *script)
{
    for (size_t i = script->events.count; i-- > 0;)
        if (script->events.items[i].key != KEY_NONE && script->events.items[i].key != CUE_SHOW)
            return script->events.items[i].key;
    return KEY_NONE;
}

/* The SYM-1's SHIFT is pressed before the key, and not with it. */
static void add_press(KeyScript *script, const KeyMatrix *matrix, int key, uint64_t held)
{
    bool is_typed = matrix->monitor == MONITOR_AIM, is_in_matrix = (key & KEY_MASK) < MOST_KEYS;
    if (key & WITH_SHIFT && !is_typed && last_pressed(script) != matrix->shift)
        add_press(script, matrix, matrix->shift, USUAL_TIME);
    add_event(script, matrix, is_typed ? key : key & KEY_MASK, true);
    script->rest = held ? held : is_typed ? TYPED_DOWN_CYCLES : STROKE_CYCLES;
    add_event(script, matrix, KEY_NONE, is_in_matrix && !held);
    script->rest = is_typed ? TYPED_UP_CYCLES : STROKE_CYCLES;
}

void key_script_cue(KeyScript *script, const KeyMatrix *matrix, int cue)
{
    add_event(script, matrix, cue, last_pressed(script) != KEY_NONE);
}

bool key_script_holds(const KeyScript *script, const Keypad *keypad, int key)
{
    return keypad->next < script->events.count && last_pressed(script) == key;
}

void key_script_strike(KeyScript *script, const Keypad *keypad, uint64_t time, int key,
                       bool repeats)
{
    size_t count = script->events.count;
    if (repeats && key_script_holds(script, keypad, key)) {
        script->events.items[count - 1].struck_at = time + STROKE_CYCLES;
        return;
    }
    add_press(script, &keypad->matrix, key, USUAL_TIME);
    for (KeyEvent *event = script->events.items + count; event < LIST_END(script->events);
         event++) {
        event->struck_at = later(time, 1);
        event->is_patient &= (key & KEY_MASK) < MOST_KEYS;
    }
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

/* "CTRL+C" is one key held with another. */
static int key_or_chord(const KeyMatrix *matrix, Word name)
{
    const char *plus = name.length > 2 ? memchr(name.text, '+', name.length - 1) : NULL;
    if (!plus || matrix->monitor != MONITOR_AIM)
        return key_named(matrix, name);
    int held = key_named(matrix, (Word){name.text, (int)(plus - name.text)});
    int key = key_named(matrix, (Word){plus + 1, (int)(word_end(name) - plus - 1)});
    if (key == NO_SUCH_KEY || key >= MOST_KEYS || held == NO_SUCH_KEY)
        return NO_SUCH_KEY;
    return held == matrix->ctrl    ? key | WITH_CTRL
           : held == matrix->shift ? key | WITH_SHIFT
                                   : NO_SUCH_KEY;
}

/* A key for each character. A doubled quote is one. */
static bool add_characters(KeyScript *script, const KeyMatrix *matrix, Word text)
{
    for (const char *at = text.text; at < word_end(text); at += *at == '"' ? 2 : 1) {
        int key = matrix->monitor == MONITOR_AIM ? key_for_character(matrix, *at)
                                                 : key_named(matrix, (Word){at, 1});
        if (key == NO_SUCH_KEY)
            return false;
        add_press(script, matrix, key, USUAL_TIME);
    }
    return true;
}

/* Its name is printed with blanks, as in [LD 2]. */
static bool add_printed_key(KeyScript *script, const KeyMatrix *matrix, Word inner)
{
    ShortText name = {""};
    size_t length = 0;
    for (int i = 0; i < inner.length && length + 1 < sizeof name.text; i++)
        if (!is_blank(inner.text[i]))
            name.text[length++] = inner.text[i];
    int key = key_or_chord(matrix, word_of(name.text));
    if (key != NO_SUCH_KEY)
        add_press(script, matrix, key, USUAL_TIME);
    return key != NO_SUCH_KEY;
}

/* On a line that has keys in brackets, the others are single characters, even in AD or F1. A
 * small s shows a wait, a held key or `show`. */
static bool parse_word(KeyScript *script, const KeyMatrix *matrix, Word word, bool is_sheet)
{
    Word inner = {word.text + 1, word.length - 2};
    if (strchr("\"[(", *word.text))
        return inner.length >= 0 &&
               (*word.text == '(' ||
                (*word.text == '[' ? add_printed_key : add_characters)(script, matrix, inner));
    bool is_hex = strspn(word.text, "0123456789ABCDEFabcdef") >= (size_t)word.length;
    if (is_sheet && (is_hex || (matrix->monitor == MONITOR_AIM && !word_has(word, 's'))))
        return add_characters(script, matrix, word);
    const char *colon = memchr(word.text + 1, ':', word.length - 1);
    int key =
        key_or_chord(matrix, (Word){word.text, colon ? (int)(colon - word.text) : word.length});
    uint64_t cycles = USUAL_TIME;
    if (colon && (key == NO_SUCH_KEY ||
                  !parse_time((Word){colon + 1, (int)(word_end(word) - colon - 1)}, &cycles)))
        return false;
    if (key != NO_SUCH_KEY) {
        add_press(script, matrix, key, later(cycles, colon != NULL));
    } else if (word_is(word, "show")) {
        key_script_cue(script, matrix, CUE_SHOW);
    } else if (parse_time(word, &cycles)) {
        script->rest += cycles;
        script->rests_on_purpose = true;
    } else {
        /* Letters alone would hide a misspelt name, so of those only one goes without quotes. */
        return (is_hex || word.length == 1 || matrix->monitor != MONITOR_AIM) &&
               add_characters(script, matrix, word);
    }
    return true;
}

/* A word in quotes or brackets runs to their end. If there is none, it is the opening alone. */
static Word next_word(const char *text)
{
    Word word = word_at(text);
    const char *open = word.length ? strchr("\"[(", *word.text) : NULL;
    if (!open)
        return word;
    int close = *open == '"' ? '"' : *open == '[' ? ']' : ')';
    for (const char *at = word.text + 1; *at && *at != '\n'; at++)
        if (*at == close && close == '"' && at[1] == '"')
            at++;
        else if (*at == close)
            return (Word){word.text, (int)(at + 1 - word.text)};
    return (Word){word.text, 1};
}

static void report_word(const KeyMatrix *matrix, const char *path, unsigned number,
                        const char *line, Word word)
{
    static const char *const keys[] = {
        [MONITOR_KIM] = "hex digits, AD, DA, +, GO, PC, ST, RS, SST",
        [MONITOR_SYM] = "hex digits, a key such as CR, GO, MEM, LD2, SHIFT or RST",
        [MONITOR_AIM] = "the keyboard's text in double quotes, a key such as RETURN or CTRL+C"};
    unsigned column = (unsigned)(word.text - line) + 1;
    if (word.length == 1 && strchr("\"[(", *word.text))
        report_at(SEVERITY_ERROR, path, number, column, "this %c is not closed on its line",
                  *word.text);
    else
        report_at(
            SEVERITY_ERROR, path, number, column,
            "'%.*s' is not %s, a wait of up to an hour such as 300ms or 2s, a held key such as "
            "5:2s, or 'show'",
            word.length < 40 ? word.length : 40, word.text, keys[matrix->monitor]);
}

static bool ends_line(Word word)
{
    return word.length == 0 || *word.text == '#';
}

static bool is_from_sheet(const char *line)
{
    Word word = next_word(line);
    while (!ends_line(word) && *word.text != '[')
        word = next_word(word_end(word));
    return !ends_line(word);
}

bool key_script_parse(KeyScript *script, const KeyMatrix *matrix, const char *path, Buffer *content)
{
    if (!text_normalise(content, path))
        return false;
    if (script->events.count == 0 && script->rest == 0)
        script->rest = STROKE_CYCLES;
    unsigned number = 1;
    for (const char *line = (char *)content->bytes; line && *line;
         line = next_line(line), number++) {
        bool is_sheet = is_from_sheet(line);
        for (Word word = next_word(line); !ends_line(word); word = next_word(word_end(word)))
            if (!parse_word(script, matrix, word, is_sheet)) {
                report_word(matrix, path, number, line, word);
                return false;
            }
    }
    return true;
}
