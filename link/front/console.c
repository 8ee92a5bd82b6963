/* The displays are a panel under the cursor, so that what the machine prints scrolls as any
 * program's output does, and both stay on the screen afterwards. */
#include "link/front/console.h"

#include "lib/base/word.h"
#include "lib/platform/keyboard.h"
#include "lib/platform/stopwatch.h"
#include "lib/simulator/view/displays.h"

#include <string.h>

#define CONTROL(letter) ((letter) - '@')
#define ERASE_BELOW "\033[J"
#define PLAIN_AND_WRAPPING "\033[0m\033[?7h"

enum { ESCAPE = 0x1B };

static const double FRAME_SECONDS = 0.04;
static const double MOST_LAG_SECONDS = 0.25;

/* A terminal tells nothing of a key's release, but no hand strikes as fast as a key repeats. */
static const double REPEAT_SECONDS = 0.06;

void console_go_live(Console *console, double speed)
{
    console->is_live = stream_is_terminal(stdin) && console->shows_on_terminal;
    console->draws = console->is_live && terminal_obeys_escapes(stdout);
    console->speed = speed;
    if (console->is_live)
        keyboard_open(CONTROL_C_IS_A_KEY);
    if (console->draws)
        terminal_set_farewell(PLAIN_AND_WRAPPING);
}

/* ---- Printing ---- */

static void set_panel_rows(Console *console, int rows)
{
    terminal_set_farewell(PLAIN_AND_WRAPPING);
    console->panel_rows = rows;
    snprintf(console->farewell, sizeof console->farewell, PLAIN_AND_WRAPPING "\033[%dB\r\n", rows);
    if (rows)
        terminal_set_farewell(console->farewell);
}

static void erase_panel(Console *console)
{
    if (console->panel_rows == 0)
        return;
    fputs("\0337\r\n" ERASE_BELOW "\0338", stdout);
    console->panel.size = 0;
    set_panel_rows(console, 0);
}

static void print(void *context, uint8_t character)
{
    Console *console = context;
    erase_panel(console);
    if (console->shows_on_terminal)
        terminal_filter_put(&console->filter, stdout, character);
    else
        putchar(character);
    if (character != '\r')
        console->in_mid_line = character != '\n';
}

void console_make_way(void *context, bool on_output)
{
    Console *console = context;
    erase_panel(console);
    if (console->in_mid_line && (on_output || console->shows_on_terminal)) {
        putchar('\n');
        console->in_mid_line = false;
    }
    fflush(stdout);
}

/* ---- The panel ---- */

static int count_lines(const Buffer *lines)
{
    int count = 0;
    for (size_t i = 0; i < lines->size; i++)
        count += lines->bytes[i] == '\n';
    return count;
}

static void compose_panel(Console *console, const Computer *computer, TerminalSize room,
                          Buffer *lines)
{
    Buffer foot = {0};
    uint8_t segments[DIGITS];
    console->has_digits |= keypad_look(keypad_of(computer), computer->cpu.cycles, segments);
    if (console->has_digits)
        draw_digits(segments, &foot);
    if (console->works_keypad)
        buffer_printf(&foot,
                      "\n 0-9 A-F +  ^A AD  ^D DA  Return GO  ^P PC  ^T ST  ^R RS  ^C quit\n");
    if (video_of(computer))
        draw_text(computer, lines);
    room.rows -= count_lines(lines) + count_lines(&foot);
    draw_bitmap(computer, room, lines);
    if (foot.size)
        buffer_append(lines, foot.bytes, foot.size);
    buffer_free(&foot);
}

/* Room is made first, since scrolling would spoil the saved place of the cursor. */
static void put_panel(const Buffer *lines, int rows)
{
    Buffer out = {0};
    for (int row = 0; row < rows; row++)
        buffer_printf(&out, "\033D");
    buffer_printf(&out, "\033[%dA\0337\033[0m\033[?7l", rows);
    const char *line = (char *)lines->bytes;
    for (int row = 0; row < rows; row++, line = next_line(line))
        buffer_printf(&out, "\r\n\033[K%.*s", WORD_TEXT(word_to_line_end(line)));
    buffer_printf(&out, "\0338\033[?7h");
    fwrite(out.bytes, 1, out.size, stdout);
    buffer_free(&out);
}

static void draw_panel(Console *console, const Computer *computer)
{
    TerminalSize room = terminal_size();
    room.rows--;
    Buffer lines = {0};
    compose_panel(console, computer, room, &lines);
    int rows = count_lines(&lines) < room.rows ? count_lines(&lines) : room.rows;
    if (rows != console->panel_rows)
        erase_panel(console);
    if (rows > 0 && (lines.size != console->panel.size ||
                     memcmp(lines.bytes, console->panel.bytes, lines.size) != 0)) {
        put_panel(&lines, rows);
        set_panel_rows(console, rows);
    }
    buffer_free(&console->panel);
    console->panel = lines;
}

void console_close(Console *console, const Computer *computer)
{
    terminal_filter_end(&console->filter, stdout);
    if (console->draws) {
        console->works_keypad = false;
        draw_panel(console, computer);
        fputs(console->panel_rows ? console->farewell : PLAIN_AND_WRAPPING, stdout);
        console->in_mid_line &= console->panel_rows == 0;
        console->panel_rows = 0;
        fflush(stdout);
        terminal_set_farewell(NULL);
    }
    if (console->is_live)
        keyboard_close();
    buffer_free(&console->typed);
    buffer_free(&console->panel);
}

/* ---- Keys ---- */

/* A script's lines end in LF or CR LF, where a typist presses Return. */
static int read_script_key(Console *console)
{
    fflush(stdout);
    int key = keyboard_read(KEYBOARD_WAIT_FOR_EVER);
    if (key == '\n' && console->after_return)
        key = keyboard_read(KEYBOARD_WAIT_FOR_EVER);
    console->after_return = key == '\r';
    console->has_ended = key < 0;
    return key < 0 ? NO_MORE_KEYS : key == '\n' ? '\r' : key;
}

static int take_key(void *context)
{
    Console *console = context;
    if (!console->is_live)
        return console->has_ended ? NO_MORE_KEYS : read_script_key(console);
    console->was_asked = true;
    return console->taken < console->typed.size ? console->typed.bytes[console->taken++]
                                                : NO_KEY_YET;
}

Operator console_open(Console *console)
{
    *console = (Console){.shows_on_terminal = stream_is_terminal(stdout)};
    return (Operator){console, take_key, print, console_make_way};
}

static int keypad_key(const Keypad *keypad, char character)
{
    static const struct {
        char character;
        const char *name;
    } aliases[] = {{CONTROL('A'), "AD"}, {CONTROL('D'), "DA"}, {'=', "+"},
                   {'\r', "GO"},         {'G', "GO"},          {CONTROL('G'), "GO"},
                   {CONTROL('P'), "PC"}, {CONTROL('T'), "ST"}, {CONTROL('R'), "RS"}};
    Word name = {&character, 1};
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (aliases[i].character == upper_case(character))
            name = word_of(aliases[i].name);
    return key_named(&keypad->matrix, name);
}

/* An arrow key's sequence ends in a letter, which is not the keypad's. */
static bool ends_sequence(const Buffer *typed)
{
    const uint8_t *end = typed->bytes + typed->size;
    return typed->size >= 3 && end[-3] == ESCAPE && (end[-2] == '[' || end[-2] == 'O');
}

static void strike(Console *console, int character, Simulation *simulation)
{
    double now = stopwatch_seconds(), gap = now - console->struck_time;
    console->struck_time = now;
    buffer_append_byte(&console->typed, character);
    if (!console->works_keypad)
        return;
    console->taken = console->typed.size;
    /* What is pasted comes faster still than a repeat. */
    bool repeats = gap < REPEAT_SECONDS && gap > REPEAT_SECONDS / 10;
    int key = keypad_key(keypad_of(simulation->computer), (char)character);
    if (key != NO_SUCH_KEY && !ends_sequence(&console->typed))
        key_script_strike(&simulation->keys, simulation_time(simulation), key, repeats);
}

/* Keys go to whichever the program last looked at: the terminal or the keypad. */
static void follow_attention(Console *console, const Computer *computer)
{
    uint64_t scans = keypad_of(computer) ? keypad_of(computer)->scans : 0;
    bool has_scanned = scans != console->scans;
    console->works_keypad = !console->was_asked && (has_scanned || console->works_keypad);
    console->scans = scans;
    console->was_asked = false;
}

/* Time that was lost to a busy computer is not made up. */
static void take_keys_until_due(Console *console, Simulation *simulation)
{
    double elapsed = (double)simulation_time(simulation) / CYCLES_PER_SECOND / console->speed;
    if (stopwatch_seconds() - console->zero_time > elapsed + MOST_LAG_SECONDS)
        console->zero_time = stopwatch_seconds() - elapsed;
    while (!console->has_quit) {
        double left = console->zero_time + elapsed - stopwatch_seconds();
        int key = keyboard_read(left > 0 ? left : 0);
        if (key == KEYBOARD_NO_KEY)
            return;
        console->has_quit = key == KEYBOARD_ENDED || key == CONTROL('C');
        if (!console->has_quit)
            strike(console, key, simulation);
    }
}

void console_keep_up(Console *console, Simulation *simulation)
{
    const Computer *computer = simulation->computer;
    follow_attention(console, computer);
    if (console->draws && stopwatch_seconds() - console->drawn_time >= FRAME_SECONDS) {
        console->drawn_time = stopwatch_seconds();
        draw_panel(console, computer);
    }
    console->has_quit = fflush(stdout) != 0;
    if (console->is_live)
        take_keys_until_due(console, simulation);
}
