/* The K-1008 library against a picture computed here, from geometry and not from its methods.
 * Each test starts from random memory, and compares all 8K after every call. */
#include "lib/simulator/machine/bus.h"
#include "tests/lib/6502/library.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <string.h>

enum { WIDTH = 320, HEIGHT = 200, PICTURE_SIZE = 8000, BOARD_SIZE = 0x2000 };
enum { CELL_WIDTH = 6, CELL_HEIGHT = 8, LINE_PITCH = 10 };

/* The figures in ksa65-k1008(3). */
enum { DOT_CYCLES = 195, LINE_CYCLES = 630, STEP_CYCLES = 104, CHAR_CYCLES = 2600 };
enum { CLEAR_CYCLES = 89000 };

typedef enum { SET, CLEAR, FLIP, INKS } Ink;

static const char *const NAMES[] = {"GFX_SET_DOT",
                                    "GFX_CLEAR_DOT",
                                    "GFX_FLIP_DOT",
                                    "GFX_SET_LINE",
                                    "GFX_CLEAR_LINE",
                                    "GFX_FLIP_LINE",
                                    "GFX_READ_DOT",
                                    "GFX_CLEAR",
                                    "GFX_MOVE",
                                    "GFX_CHAR",
                                    "GFX_STRING",
                                    "GFX_FONT",
                                    NULL};

typedef struct {
    int x, y;
} Point;

typedef struct {
    Library library;
    uint16_t base;
    Range shown; /* as offsets */
    uint8_t wanted[BOARD_SIZE];
    Random random;
} Screen;

static Screen *blanked_screen_at(uint16_t base, const char *blank, Range shown)
{
    Screen *screen = alloc_zeroed(1, sizeof *screen);
    char *board = alloc_format("k1008@%04X,blank=%s", base, blank);
    char *flags = alloc_format("--board %s -lk1008", board);
    Testbed *testbed =
        testbed_new("kim1", (const char *[]){LIBRARY_RAM, board, NULL}, unforgiving, false);
    Computer *computer = testbed->computer;
    /* The tests draw on whatever the screen starts with. */
    for (uint32_t i = 0; i < BOARD_SIZE; i++)
        bus_mark(computer, base + i, MARK_FILLED, 0);
    screen->library = library_link(testbed, NAMES, flags);
    free(flags);
    free(board);
    screen->shown = shown;
    screen->base = screen->random.state = base;
    memcpy(screen->wanted, computer->cpu.memory + base, BOARD_SIZE);
    return screen;
}

static Screen *screen_at(uint16_t base)
{
    return blanked_screen_at(base, "none", (Range){0, PICTURE_SIZE});
}

static void finish(Screen *screen)
{
    library_assert_wrote_only(&screen->library,
                              (Range){screen->base + screen->shown.start, screen->shown.size});
    testbed_free(screen->library.testbed);
    free(screen);
}

static void assert_picture(const Screen *screen, const char *after, Point point)
{
    if (memcmp(screen->library.computer->cpu.memory + screen->base, screen->wanted, BOARD_SIZE) !=
        0)
        fail_msg("wrong picture after %s at %d,%d", after, point.x, point.y);
}

static bool on_screen(const Screen *screen, Point point)
{
    int row_start = (HEIGHT - 1 - point.y) * (WIDTH / 8) - (int)screen->shown.start;
    return point.x < WIDTH && row_start >= 0 && row_start + WIDTH / 8 <= (int)screen->shown.size;
}

static bool cell_on_screen(const Screen *screen, Point pen)
{
    return on_screen(screen, pen) &&
           on_screen(screen, (Point){pen.x + CELL_WIDTH - 1, pen.y + CELL_HEIGHT - 1});
}

static unsigned dot_number(Point point)
{
    return (HEIGHT - 1 - point.y) * WIDTH + point.x;
}

static bool is_lit(const Screen *screen, Point point)
{
    return screen->wanted[dot_number(point) / 8] & 0x80 >> dot_number(point) % 8;
}

static void want_dot(Screen *screen, Point point, Ink ink)
{
    if (ink == FLIP || is_lit(screen, point) == (ink == CLEAR))
        screen->wanted[dot_number(point) / 8] ^= 0x80 >> dot_number(point) % 8;
}

/* The whole number nearest to step * length / steps; of two, the one nearer zero. */
static int nearest(int step, int length, int steps)
{
    int distance = steps ? (2 * step * abs(length) + steps - 1) / (2 * steps) : 0;
    return length < 0 ? -distance : distance;
}

static int want_line(Screen *screen, Point from, Point to, Ink ink)
{
    Point left = from.x <= to.x ? from : to, right = from.x <= to.x ? to : from;
    int across = right.x - left.x, up = right.y - left.y;
    int steps = across > abs(up) ? across : abs(up);
    for (int step = 0; step <= steps; step++)
        want_dot(screen,
                 (Point){left.x + nearest(step, across, steps), left.y + nearest(step, up, steps)},
                 ink);
    return steps;
}

static void want_char(Screen *screen, Point pen, uint8_t code)
{
    if (!cell_on_screen(screen, pen))
        return;
    int glyph = (code < ' ' || code > 0x7F ? 0x7F : code) - ' ';
    const uint8_t *band = screen->library.computer->cpu.memory +
                          library_address(&screen->library, "GFX_FONT") + glyph / 8 * 64;
    for (int row = 0; row < CELL_HEIGHT; row++)
        for (int column = 0; column < CELL_WIDTH; column++)
            want_dot(screen, (Point){pen.x + column, pen.y + CELL_HEIGHT - 1 - row},
                     band[row * 8 + glyph % 8] & 0x10 >> column ? SET : CLEAR);
}

static Registers registers_for(Point point)
{
    return (Registers){point.x >> 8, point.x & 0xFF, point.y};
}

static bool call_at(Screen *screen, const char *name, Point point)
{
    return library_call_keeping(&screen->library, name, registers_for(point));
}

static Point anywhere(Screen *screen)
{
    int x = random_below(&screen->random, WIDTH);
    return (Point){x, random_below(&screen->random, HEIGHT)};
}

static void check_dot(Screen *screen, Point point, Ink ink)
{
    assert_int_equal(call_at(screen, NAMES[ink], point), !on_screen(screen, point));
    assert_in_range(screen->library.cycles, 1, DOT_CYCLES);
    if (on_screen(screen, point))
        want_dot(screen, point, ink);
    assert_picture(screen, NAMES[ink], point);

    Registers read = library_call(&screen->library, "GFX_READ_DOT", registers_for(point));
    bool lit = on_screen(screen, point) && is_lit(screen, point);
    assert_true(read.a == lit && read.x == (point.x & 0xFF) && read.y == point.y);
    assert_int_equal(screen->library.computer->cpu.p & (FLAG_ZERO | FLAG_CARRY),
                     (lit ? 0 : FLAG_ZERO) | !on_screen(screen, point));
    assert_in_range(screen->library.cycles, 1, DOT_CYCLES);
}

/* The pen must be at `from` already. */
static void check_line(Screen *screen, Point from, Point to, Ink ink)
{
    bool fits = on_screen(screen, from) && on_screen(screen, to);
    assert_int_equal(call_at(screen, NAMES[INKS + ink], to), !fits);
    int steps = fits ? want_line(screen, from, to, ink) : 0;
    assert_in_range(screen->library.cycles, 1, LINE_CYCLES + steps * STEP_CYCLES);
    assert_picture(screen, NAMES[INKS + ink], to);
}

static void check_line_both_ways(Screen *screen, Point from, Point to)
{
    call_at(screen, "GFX_MOVE", from);
    check_line(screen, from, to, FLIP);
    check_line(screen, to, from, FLIP);
}

static const Point EDGES[] = {{0, 0},     {319, 0},    {0, 199},   {319, 199}, {255, 100},
                              {256, 100}, {320, 0},    {0, 200},   {319, 255}, {511, 10},
                              {512, 10},  {0x8000, 1}, {0xFFFF, 5}};

static void every_dot_is_in_its_place(void **state)
{
    (void)state;
    Screen *screen = screen_at(0x2000);
    for (int dot = 0; dot < WIDTH * HEIGHT; dot++)
        check_dot(screen, (Point){dot % WIDTH, dot / WIDTH}, FLIP);
    for (size_t i = 0; i < COUNT_OF(EDGES) * INKS; i++)
        check_dot(screen, EDGES[i / INKS], i % INKS);
    finish(screen);
}

static void lines_of_every_slope_take_the_nearest_dots(void **state)
{
    (void)state;
    Screen *screen = screen_at(0x2000);
    for (int across = -12; across <= 12; across++)
        for (int up = -12; up <= 12; up++)
            check_line_both_ways(screen, (Point){252, 100}, (Point){252 + across, 100 + up});
    for (int x = 0; x < WIDTH; x++)
        check_line_both_ways(screen, (Point){0, HEIGHT - 1}, (Point){x, 0});
    for (int y = 0; y < HEIGHT; y++)
        check_line_both_ways(screen, (Point){0, 0}, (Point){WIDTH - 1, y});
    for (size_t i = 0; i < COUNT_OF(EDGES) * COUNT_OF(EDGES); i++)
        check_line_both_ways(screen, EDGES[i / COUNT_OF(EDGES)], EDGES[i % COUNT_OF(EDGES)]);
    finish(screen);
}

static void check_chars(Screen *screen, Point pen, uint8_t code)
{
    call_at(screen, "GFX_MOVE", pen);
    for (int i = 0; i < 2; i++, pen.x = (pen.x + CELL_WIDTH) & 0xFFFF) {
        bool refused = library_call_keeping(&screen->library, "GFX_CHAR", (Registers){code, 1, 2});
        assert_int_equal(refused, !cell_on_screen(screen, pen));
        assert_in_range(screen->library.cycles, 1, CHAR_CYCLES);
        want_char(screen, pen, code);
        assert_picture(screen, "GFX_CHAR", pen);
    }
}

static void characters_replace_their_cells(void **state)
{
    (void)state;
    Screen *screen = screen_at(0x2000);
    for (int code = 0; code < 256; code++)
        check_chars(screen, anywhere(screen), code);
    for (int x = 0; x <= WIDTH; x++)
        check_chars(screen, (Point){x, 0}, 'A' + x % 58);
    for (int y = 0; y < 256; y++)
        check_chars(screen, (Point){WIDTH - CELL_WIDTH, y}, '#');
    finish(screen);
}

static void strings_return_to_their_margin_and_run_off_the_bottom(void **state)
{
    (void)state;
    Screen *screen = screen_at(0x2000);
    Buffer text = {0};
    for (int line = 0; line < 40; line++)
        buffer_printf(&text, "Line %d, jqy\r\n", line);
    Point margin = {259, 185}, pen = margin;
    call_at(screen, "GFX_MOVE", pen);
    library_call_keeping(&screen->library, "GFX_STRING",
                         library_place(&screen->library, text.bytes, text.size + 1));
    for (const uint8_t *next = text.bytes; *next; next++) {
        if (*next == '\r') {
            pen = (Point){margin.x, pen.y - LINE_PITCH};
        } else if (*next != '\n') {
            want_char(screen, pen, *next);
            pen.x += CELL_WIDTH;
        }
    }
    assert_picture(screen, "GFX_STRING", margin);
    buffer_free(&text);
    finish(screen);
}

static void no_two_glyphs_are_alike(void **state)
{
    (void)state;
    Screen *screen = screen_at(0x2000);
    const uint8_t *font =
        screen->library.computer->cpu.memory + library_address(&screen->library, "GFX_FONT");
    uint64_t shapes[96] = {0};
    for (int glyph = 0; glyph < 96; glyph++) {
        for (int row = 0; row < CELL_HEIGHT; row++)
            shapes[glyph] = shapes[glyph] << 8 | font[glyph / 8 * 64 + row * 8 + glyph % 8];
        for (int other = 0; other < glyph; other++)
            assert_int_not_equal(shapes[glyph], shapes[other]);
    }
    finish(screen);
}

static void check_everything(Screen *screen)
{
    Point pen = {0, 0};
    for (int y = 0; y < HEIGHT; y++) {
        Point end = {anywhere(screen).x, y};
        check_chars(screen, end, ' ' + y);
        check_dot(screen, end, y % INKS);
        call_at(screen, "GFX_MOVE", pen);
        check_line(screen, pen, end, y % INKS);
        pen = anywhere(screen);
    }
    call_at(screen, "GFX_CLEAR", pen);
    assert_in_range(screen->library.cycles, 1, CLEAR_CYCLES);
    memset(screen->wanted + screen->shown.start, 0, screen->shown.size);
    assert_picture(screen, "GFX_CLEAR", pen);
    finish(screen);
}

static void everything_works_at_every_base(void **state)
{
    (void)state;
    for (unsigned base = 0x2000; base <= 0xC000; base += BOARD_SIZE)
        check_everything(screen_at(base));
}

static void a_blanked_half_is_left_alone(void **state)
{
    (void)state;
    check_everything(blanked_screen_at(0x4000, "first", (Range){0x1000, PICTURE_SIZE - 0x1000}));
    check_everything(blanked_screen_at(0x4000, "second", (Range){0, 0x1000}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_dot_is_in_its_place),
        cmocka_unit_test(lines_of_every_slope_take_the_nearest_dots),
        cmocka_unit_test(characters_replace_their_cells),
        cmocka_unit_test(strings_return_to_their_margin_and_run_off_the_bottom),
        cmocka_unit_test(no_two_glyphs_are_alike),
        cmocka_unit_test(everything_works_at_every_base),
        cmocka_unit_test(a_blanked_half_is_left_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
