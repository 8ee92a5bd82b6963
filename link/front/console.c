/* The displays are a panel under the cursor, so that what the machine prints scrolls as any
 * program's output does, and both stay on the screen afterwards. */
#include "link/front/console.h"

#include "lib/base/word.h"
#include "lib/platform/keyboard.h"
#include "lib/platform/stopwatch.h"
#include "lib/simulator/view/displays.h"

#include <math.h>
#include <string.h>

#define ERASE_BELOW "\033[J"
#define PLAIN_AND_WRAPPING "\033[0m\033[?7h"

enum { PAPER_LINES = 5 };

static const double FRAME_SECONDS = 0.04;

bool console_could_be_live(void)
{
    return stream_is_terminal(stdin) && stream_is_terminal(stdout);
}

void console_go_live(Console *console, double speed)
{
    console->is_live = true;
    console->draws = terminal_obeys_escapes(stdout);
    console->speed = speed;
    console->zero_time = -INFINITY;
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
    ShortText digits;
    console->has_digits |= digits_label(computer, &digits);
    console->has_display |= display_is_lit(computer);
    if (console->has_digits)
        draw_digits(computer, &foot);
    list_paper(computer, PAPER_LINES, &foot);
    if (console->has_display)
        list_display(computer, &foot);
    if (console->works_keypad)
        buffer_printf(&foot, "\n %s  ^] debug  ^C quit\n", console_key_legend(computer));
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

Operator console_open(Console *console)
{
    *console = (Console){.shows_on_terminal = stream_is_terminal(stdout)};
    return (Operator){console, console_read_key, print, console_make_way, NULL};
}

void console_keep_up(Console *console, Simulation *simulation)
{
    bool runs = !debugger_waits(simulation);
    if (runs && console->draws && stopwatch_seconds() - console->drawn_time >= FRAME_SECONDS) {
        console->drawn_time = stopwatch_seconds();
        draw_panel(console, simulation->computer);
    }
    console->has_quit = fflush(stdout) != 0;
    if (runs && console->is_live)
        console_take_keys(console, simulation);
}
