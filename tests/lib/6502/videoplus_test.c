/* The Video Plus library, judged by what the 6845 would show. Output is compared, after every
 * character, with a terminal modelled here. */
#include "tests/lib/6502/library.h"
#include "tests/unit.h"

#include <stdlib.h>
#include <string.h>

enum {
    DISPLAY_SIZE = 0x800,
    GLYPH_BYTES = 16,
    VIDEOPLUS_GLYPHS = 0x1000,
    VIDEOPLUS_EPROM = 0x1820
};

static const char *const NAMES[] = {
    "VP_INIT",     "VP_INIT_50HZ", "VP_INIT_TABLE",  "VP_TV_50HZ",     "VP_OUT",
    "VP_STRING",   "VP_CLEAR",     "VP_MOVE",        "VP_WHERE",       "VP_ADDRESS",
    "VP_READ",     "VP_WRITE",     "VP_SHOW_CURSOR", "VP_HIDE_CURSOR", "VP_SET_REGISTER",
    "VP_KEY_WAIT", "VP_KEY_READY", "VP_IN",          "VP_LOAD_GLYPHS", NULL};

static const Registers ANY = {0x11, 0x22, 0x33};

typedef struct {
    int columns, size, cursor;
    uint8_t cells[DISPLAY_SIZE], filler;
} Model;

static Library start_at(uint16_t base, bool tv, const char *placement)
{
    char *board = alloc_format("videoplus@%04X,glyphs=2k", base);
    char *flags = alloc_format("--board %s %s -lvideoplus", board, placement);
    Setup setup = unforgiving;
    setup.tv = tv;
    Testbed *testbed =
        testbed_new("kim1", (const char *[]){LIBRARY_RAM, board, NULL}, setup, false);
    Library library = library_link(testbed, NAMES, flags);
    free(flags);
    free(board);
    assert_false(library_call_keeping(&library, "VP_INIT", ANY));
    return library;
}

static Library start(void)
{
    return start_at(0x4000, false, "");
}

static Model blank_model(const Library *library)
{
    const uint8_t *crtc = video_of(library->computer)->crtc->crtc.registers;
    Model model = {crtc[CRTC_COLUMNS], crtc[CRTC_COLUMNS] * crtc[CRTC_ROWS], .filler = ' '};
    memset(model.cells, ' ', sizeof model.cells);
    return model;
}

static void scroll(Model *model, bool up)
{
    int kept = model->size - model->columns;
    uint8_t *top = model->cells, *second = top + model->columns;
    memmove(up ? top : second, up ? second : top, kept);
    memset(up ? top + kept : top, ' ', model->columns);
}

static void model_output(Model *model, uint8_t code)
{
    uint8_t *here = model->cells + model->cursor;
    int rest_of_line = model->columns - model->cursor % model->columns;
    int rest_of_screen = model->size - model->cursor;
    switch (code) {
    case 0x08: model->cursor -= model->cursor > 0; break;
    case 0x09: model->cursor = model->size - 1; break;
    case 0x0A: model->cursor += model->columns; break;
    case 0x0B: model->cursor -= model->cursor >= model->columns ? model->columns : 0; break;
    case 0x0C: model->cursor = 0; break;
    case 0x0D: model->cursor += rest_of_line; break;
    case 0x0E: scroll(model, true); break;
    case 0x0F: scroll(model, false); break;
    case 0x11: memset(here, ' ', rest_of_line); break;
    case 0x12: memset(here, ' ', rest_of_screen); break;
    case 0x13: memset(here, model->filler, rest_of_line); break;
    case 0x14: memset(here, model->filler, rest_of_screen); break;
    case 0x1C: model->cursor++; break;
    default:
        if (code >= ' ')
            model->cells[model->cursor++] = model->filler = code;
    }
    if (model->cursor >= model->size) {
        scroll(model, true);
        model->cursor -= model->columns;
    }
}

static void assert_screen(const Library *library, const Model *model)
{
    const Computer *computer = library->computer;
    const Crtc *crtc = &video_of(computer)->crtc->crtc;
    uint16_t start = video_of(computer)->display.start + crtc_address(crtc, CRTC_DISPLAY);
    assert_memory_equal(computer->cpu.memory + start, model->cells, model->size);
    assert_int_equal(crtc_address(crtc, CRTC_CURSOR) - crtc_address(crtc, CRTC_DISPLAY),
                     model->cursor);
}

static void check_random_output(Library *library)
{
    Model model = blank_model(library);
    Random random = {model.size};
    for (int i = 0; i < 1500; i++) {
        assert_screen(library, &model);
        uint8_t code = random_below(&random, i % 3 ? 256 : ' ');
        library_call_keeping(library, "VP_OUT", (Registers){code, i, i >> 1});
        model_output(&model, code);
    }
    library_call_keeping(library, "VP_CLEAR", ANY);
    model = blank_model(library);
    assert_screen(library, &model);
}

static void output_works_from_ram_character_ram_and_eprom(void **state)
{
    (void)state;
    static const char *const PLACES[] = {"", "--place code=videoplus.glyphs",
                                         "--place code=videoplus.eprom"};
    static const uint16_t OFFSETS[] = {0, VIDEOPLUS_GLYPHS, VIDEOPLUS_EPROM};
    for (unsigned i = 0; i < 7; i++) {
        uint16_t base = 0x2000 * (i + 1);
        Library library = start_at(base, i % 2, PLACES[i % 3]);
        uint16_t origin = i % 3 ? base + OFFSETS[i % 3] : 0x200;
        assert_in_range(library_address(&library, "VP_OUT"), origin, origin + 0x7DF);
        check_random_output(&library);
        library_assert_wrote_only(&library, (Range){base, blank_model(&library).size});
        testbed_free(library.testbed);
    }
}

static void assert_timing(const Computer *computer, unsigned frames_a_second)
{
    const uint8_t *crtc = video_of(computer)->crtc->crtc.registers;
    unsigned line_rate = (computer->setup.tv ? 1000000 : 2000000) / (crtc[CRTC_LINE_TOTAL] + 1);
    unsigned row_lines = crtc[CRTC_ROW_LINES] + 1;
    unsigned lines = (crtc[CRTC_ROW_TOTAL] + 1) * row_lines + crtc[CRTC_SPARE_LINES];
    assert_in_range(line_rate, 15625, 15750);
    assert_in_range(line_rate * 100 / lines, frames_a_second * 100 - 15,
                    frames_a_second * 100 + 15);
    assert_int_equal(crtc[CRTC_COLUMNS], computer->setup.tv ? 40 : 80);
    assert_in_range(crtc[CRTC_LINE_SYNC], crtc[CRTC_COLUMNS] + 1,
                    crtc[CRTC_LINE_TOTAL] - crtc[CRTC_SYNC_WIDTH]);
    assert_in_range(crtc[CRTC_FRAME_SYNC] * row_lines, crtc[CRTC_ROWS] * row_lines, lines - 16);
    assert_int_equal(crtc[CRTC_INTERLACE], 0);
    assert_int_equal(crtc_address(&video_of(computer)->crtc->crtc, CRTC_DISPLAY), 0);
}

static void set_up_gives_standard_video_for_monitor_and_tv(void **state)
{
    (void)state;
    for (int tv = 0; tv < 2; tv++) {
        Library library = start_at(0x4000, tv, "");
        assert_timing(library.computer, 60);
        assert_false(library_call_keeping(&library, "VP_INIT_50HZ", ANY));
        assert_timing(library.computer, 50);
        check_random_output(&library);
        testbed_free(library.testbed);
    }
}

static bool refuses_size(Library *library, uint8_t columns, uint8_t rows)
{
    uint8_t table[CRTC_DISPLAY];
    memcpy(table, library->computer->cpu.memory + library_address(library, "VP_TV_50HZ"),
           sizeof table);
    table[CRTC_COLUMNS] = columns;
    table[CRTC_ROWS] = rows;
    return library_call_keeping(library, "VP_INIT_TABLE",
                                library_place(library, table, sizeof table));
}

static void a_table_must_fit_the_display_ram(void **state)
{
    (void)state;
    Library library = start_at(0xE000, false, "");
    static const uint8_t UNFIT[][2] = {{0, 16}, {64, 0}, {64, 33}, {129, 16}, {255, 127}};
    static const uint8_t FIT[][2] = {{64, 32}, {1, 1}, {255, 8}};
    for (size_t i = 0; i < COUNT_OF(UNFIT); i++)
        assert_true(refuses_size(&library, UNFIT[i][0], UNFIT[i][1]));
    assert_timing(library.computer, 60);
    check_random_output(&library);
    for (size_t i = 0; i < COUNT_OF(FIT); i++) {
        assert_false(refuses_size(&library, FIT[i][0], FIT[i][1]));
        assert_int_equal(blank_model(&library).size, FIT[i][0] * FIT[i][1]);
        check_random_output(&library);
    }
    testbed_free(library.testbed);
}

static void check_place(Library *library, Model *model, Registers place)
{
    bool outside = place.x >= model->columns || place.y >= model->size / model->columns;
    assert_int_equal(library_call_keeping(library, "VP_MOVE", place), outside);
    Registers address = library_call(library, "VP_ADDRESS", place);
    assert_int_equal(library->computer->cpu.p & FLAG_CARRY, outside);
    assert_int_equal(address.y, place.y);
    if (!outside) {
        model->cursor = place.y * model->columns + place.x;
        assert_int_equal(address.a << 8 | address.x, 0x4000 + model->cursor);
    }
    library_call_keeping(library, "VP_WRITE", place);
    model->cells[model->cursor] = place.a;
    assert_screen(library, model);
    Registers read = library_call(library, "VP_READ", ANY);
    assert_true(read.a == place.a && read.x == ANY.x && read.y == ANY.y);
    Registers where = library_call(library, "VP_WHERE", ANY);
    assert_true(where.a == ANY.a && where.y * model->columns + where.x == model->cursor);
}

static void rows_and_columns_address_every_cell(void **state)
{
    (void)state;
    Library library = start();
    Model model = blank_model(&library);
    for (int row = 0; row <= 16; row++)
        for (int column = 0; column <= 80; column++)
            check_place(&library, &model, (Registers){row * 81 + column, column, row});
    testbed_free(library.testbed);
}

static void long_strings_wrap_and_scroll(void **state)
{
    (void)state;
    Library library = start_at(0x4000, true, "");
    Model model = blank_model(&library);
    uint8_t text[700] = {0};
    for (size_t i = 0; i + 1 < sizeof text; i++) {
        text[i] = i % 97 == 50 ? '\r' : '!' + i % 90;
        model_output(&model, text[i]);
    }
    library_call_keeping(&library, "VP_STRING", library_place(&library, text, sizeof text));
    assert_screen(&library, &model);
    testbed_free(library.testbed);
}

static void cursor_and_control_glyphs_turn_off_and_on(void **state)
{
    (void)state;
    Library library = start();
    Video *video = video_of(library.computer);
    library_call_keeping(&library, "VP_HIDE_CURSOR", ANY);
    assert_int_equal(video->crtc->crtc.registers[CRTC_CURSOR_START] & 0x60, 0x20);
    library_call_keeping(&library, "VP_SHOW_CURSOR", ANY);
    assert_int_equal(video->crtc->crtc.registers[CRTC_CURSOR_START], 0x6B);
    library_call_keeping(&library, "VP_SET_REGISTER", (Registers){7, CRTC_CURSOR_END, 1});
    assert_int_equal(video->crtc->crtc.registers[CRTC_CURSOR_END], 7);
    video->via->via.peripheral = 0x15;
    for (int i = 0; i < 3; i++) {
        library_call_keeping(&library, "VP_OUT", (Registers){0x18, 1, 2});
        assert_int_equal(video->via->via.peripheral, i % 2 ? 0xF5 : 0xD5);
    }
    testbed_free(library.testbed);
}

static void keys_are_taken_once_and_escape_sets_bit_7(void **state)
{
    (void)state;
    Library library = start();
    Video *video = video_of(library.computer);
    video->via->ports[PORT_A].direction = 0xFF;
    video_press(video, 'S');
    library_call_keeping(&library, "VP_INIT", ANY);
    assert_false(library_call_keeping(&library, "VP_KEY_READY", ANY));
    video_press(video, 0x1B);
    assert_true(library_call_keeping(&library, "VP_KEY_READY", ANY));
    assert_int_equal(library_call(&library, "VP_KEY_WAIT", ANY).a, 0x1B);
    assert_false(library_call_keeping(&library, "VP_KEY_READY", ANY));
    library.testbed->keys = "t\033t\r";
    for (const char *wanted = "t\364\r"; *wanted; wanted++) {
        Registers after = library_call(&library, "VP_IN", ANY);
        assert_true(after.a == (uint8_t)*wanted && after.x == ANY.x && after.y == ANY.y);
    }
    testbed_free(library.testbed);
}

static void glyphs_load_whole_or_not_at_all(void **state)
{
    (void)state;
    Library library = start();
    const uint8_t *ram = library.computer->cpu.memory + 0x4000 + VIDEOPLUS_GLYPHS;
    uint8_t wanted[0x800], set[1 + 40 * GLYPH_BYTES];
    memcpy(wanted, ram, sizeof wanted);
    Random random = {1};
    for (int i = 0; i < 256 * 4; i++) {
        for (size_t j = 0; j < sizeof set; j++)
            set[j] = random_next(&random);
        int first = i / 4, count = set[0] = (uint8_t[]){0, 1, 2, 40}[i % 4];
        Registers registers = library_place(&library, set, sizeof set);
        registers.y = first;
        bool fits = first >= 0x80 && first + count <= 0x100;
        assert_int_equal(library_call_keeping(&library, "VP_LOAD_GLYPHS", registers), !fits);
        if (fits)
            memcpy(wanted + (first - 0x80) * GLYPH_BYTES, set + 1, count * GLYPH_BYTES);
        assert_memory_equal(ram, wanted, sizeof wanted);
    }
    testbed_free(library.testbed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(output_works_from_ram_character_ram_and_eprom),
        cmocka_unit_test(set_up_gives_standard_video_for_monitor_and_tv),
        cmocka_unit_test(a_table_must_fit_the_display_ram),
        cmocka_unit_test(rows_and_columns_address_every_cell),
        cmocka_unit_test(long_strings_wrap_and_scroll),
        cmocka_unit_test(cursor_and_control_glyphs_turn_off_and_on),
        cmocka_unit_test(keys_are_taken_once_and_escape_sets_bit_7),
        cmocka_unit_test(glyphs_load_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
