/* The user's keys: a script's, or those struck at a live console. Those go to whichever the program
 * last looked at, its terminal or the board's own keys. */
#include "link/front/console.h"

#include "lib/platform/keyboard.h"
#include "lib/platform/stopwatch.h"

#define CONTROL(letter) ((letter) - '@')

enum { ESCAPE = 0x1B };

static const double MOST_LAG_SECONDS = 0.25;

/* A terminal tells nothing of a key's release, but no hand strikes as fast as a key repeats. */
static const double REPEAT_SECONDS = 0.06;

/* A key that is not needed is waited for once, for so long, in case its writer is slow to start. */
static const double SLOW_PIPE_SECONDS = 0.5;

/* A script's lines end in LF or CR LF, where a typist presses Return. */
static int read_script_key(Console *console, bool is_needed)
{
    double patience = is_needed ? KEYBOARD_WAIT_FOR_EVER : console->is_dry ? 0 : SLOW_PIPE_SECONDS;
    fflush(stdout);
    int key = keyboard_read(patience);
    console->is_dry = key == KEYBOARD_NO_KEY;
    console->has_ended = key == KEYBOARD_ENDED;
    if (key < 0)
        return console->has_ended ? NO_MORE_KEYS : NO_KEY_YET;
    bool is_second_half = key == '\n' && console->after_return;
    console->after_return = key == '\r';
    return is_second_half ? read_script_key(console, is_needed) : key == '\n' ? '\r' : key;
}

int console_read_key(void *context, bool is_needed)
{
    Console *console = context;
    if (!console->is_live)
        return console->has_ended ? NO_MORE_KEYS : read_script_key(console, is_needed);
    console->was_asked |= is_needed;
    return console->taken < console->typed.size ? console->typed.bytes[console->taken++]
                                                : NO_KEY_YET;
}

/* ---- The board's keys ---- */

typedef struct {
    char character;
    const char *name;
} KeyAlias;

static const struct {
    const char *legend;
    KeyAlias aliases[12];
} keypads[] = {
    [MONITOR_KIM] = {"0-F +  ^A AD  ^D DA  Return GO  ^P PC  ^T ST  ^R RS  ^S SST",
                     {{CONTROL('A'), "AD"},
                      {CONTROL('D'), "DA"},
                      {'=', "+"},
                      {'\r', "GO"},
                      {'G', "GO"},
                      {CONTROL('G'), "GO"},
                      {CONTROL('P'), "PC"},
                      {CONTROL('T'), "ST"},
                      {CONTROL('R'), "RS"},
                      {CONTROL('S'), "SST"}}},
    [MONITOR_SYM] = {"0-F + - < > Return  Go Mem Reg Ld2 Sav2  Tab SHIFT  ^R RST",
                     {{'\r', "CR"},
                      {'G', "GO"},
                      {'M', "MEM"},
                      {'R', "REG"},
                      {'L', "LD2"},
                      {'S', "SAV2"},
                      {'>', "RIGHT"},
                      {'<', "LEFT"},
                      {'\t', "SHIFT"},
                      {CONTROL('R'), "RST"}}},
    [MONITOR_AIM] = {"[ ] ^ F1-F3  ^F LF  ^P PRINT  ^R RESET  ^S STEP",
                     {{'\b', "DEL"},
                      {CONTROL('F'), "LF"},
                      {CONTROL('P'), "PRINT"},
                      {CONTROL('R'), "RESET"},
                      {CONTROL('S'), "STEP"}}},
};

const char *console_key_legend(const Computer *computer)
{
    return keypads[keypad_of(computer)->matrix.monitor].legend;
}

static int board_key(const KeyMatrix *matrix, char character)
{
    for (const KeyAlias *alias = keypads[matrix->monitor].aliases; alias->name; alias++)
        if (alias->character == upper_case(character))
            return key_named(matrix, word_of(alias->name));
    return matrix->monitor == MONITOR_AIM ? key_for_character(matrix, character)
                                          : key_named(matrix, (Word){&character, 1});
}

/* An arrow key's sequence is no key of the board's. Returns whether that was one. */
static bool skip_sequence(int character)
{
    int next = character == ESCAPE ? keyboard_read(0) : KEYBOARD_NO_KEY;
    if (next != '[' && next != 'O')
        return next >= 0;
    while ((next = keyboard_read(0)) >= 0 && next < '@')
        continue;
    return true;
}

/* The keys that stop a program also work beside a terminal, where they lead to the monitor. */
static void strike(Console *console, int character, Simulation *simulation)
{
    const Computer *computer = simulation->computer;
    const Keypad *keypad = keypad_of(computer);
    double now = stopwatch_seconds(), gap = now - console->struck_time;
    int key = keypad ? board_key(&keypad->matrix, (char)character) : NO_SUCH_KEY;
    console->struck_time = now;
    if (!keypad || (!console->works_keypad &&
                    !(key_is_switch(key) && !computer->ends_in_monitor && !video_of(computer)))) {
        buffer_append_byte(&console->typed, character);
        return;
    }
    /* What is pasted comes faster still than a repeat. */
    bool repeats = gap < REPEAT_SECONDS && gap > REPEAT_SECONDS / 10 && digits_of(computer);
    console->taken = console->typed.size;
    if (!skip_sequence(character) && key != NO_SUCH_KEY)
        key_script_strike(&simulation->keys, keypad, simulation_latest_cycle(simulation), key,
                          repeats);
}

static void follow_attention(Console *console, const Computer *computer)
{
    uint64_t scans = keypad_of(computer) ? keypad_of(computer)->scans : 0;
    bool has_scanned = scans != console->scans;
    console->works_keypad = !console->was_asked && (has_scanned || console->works_keypad);
    console->scans = scans;
    console->was_asked = false;
}

/* Time that was lost to a busy computer or at the prompt is not made up. Once the debugger is open,
 * Ctrl-C goes back to it. */
void console_take_keys(Console *console, Simulation *simulation)
{
    follow_attention(console, simulation->computer);
    double elapsed = (double)simulation_time(simulation) / CYCLES_PER_SECOND / console->speed;
    if (stopwatch_seconds() - console->zero_time > elapsed + MOST_LAG_SECONDS)
        console->zero_time = stopwatch_seconds() - elapsed;
    while (!console->has_quit && !debugger_waits(simulation)) {
        double left = console->zero_time + elapsed - stopwatch_seconds();
        int key = keyboard_read(left > 0 ? left : 0);
        if (key == KEYBOARD_NO_KEY)
            return;
        if (key == CONTROL(']') || (key == CONTROL('C') && debugger_is_open(simulation)))
            debugger_open(simulation);
        else if (key == KEYBOARD_ENDED || key == CONTROL('C'))
            console->has_quit = true;
        else
            strike(console, key, simulation);
    }
}
