/* Looking changes nothing in the computer. */
#include "lib/simulator/view/displays.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/pictures/screen.h"
#include "lib/pictures/text_screen.h"
#include "lib/simulator/machine/bus.h"

#include <string.h>

enum { TOP = 1, UPPER_RIGHT = 2, LOWER_RIGHT = 4, BOTTOM = 8, LOWER_LEFT = 16, UPPER_LEFT = 32 };
enum { MIDDLE = 64 };

/* The letters that programs make of seven segments, beyond the hex digits. */
static const char shapes[128] = {
    [0x00] = ' ', [0x01] = '^', [0x04] = 'i', [0x08] = '_', [0x0E] = 'J', [0x10] = 'i',
    [0x1C] = 'u', [0x1E] = 'J', [0x27] = '7', [0x30] = 'I', [0x31] = 'T', [0x33] = 'R',
    [0x37] = 'N', [0x38] = 'L', [0x3D] = 'G', [0x3E] = 'U', [0x40] = '-', [0x48] = '=',
    [0x50] = 'r', [0x54] = 'n', [0x58] = 'c', [0x5C] = 'o', [0x67] = 'q', [0x6E] = 'Y',
    [0x73] = 'P', [0x74] = 'h', [0x76] = 'H', [0x78] = 't', [0x7B] = 'e',
};

/* SUPERMON has shapes of its own: its 9 has no tail, and with one is its G. */
static char character_of(const Computer *computer, uint8_t segments)
{
    static const char supermon[128] = {[0x67] = '9', [0x6F] = 'g', [0x70] = '>', [0x46] = '<'};
    const uint8_t *digit = memchr(hex_segments, segments, sizeof hex_segments);
    if (computer->monitor_kind == MONITOR_SYM && supermon[segments])
        return supermon[segments];
    return (char)(digit              ? "0123456789ABCDEF"[digit - hex_segments]
                  : shapes[segments] ? shapes[segments]
                                     : '?');
}

bool digits_label(const Computer *computer, ShortText *label)
{
    uint8_t segments[DIGITS];
    bool is_lit = digits_look(digits_of(computer), computer->cpu.cycles, segments);
    *label = (ShortText){""};
    char *next = label->text;
    for (int i = 0; i < DIGITS; i++) {
        if (i == ADDRESS_DIGITS)
            *next++ = ' ';
        *next++ = segments[i] == SEGMENT_POINT
                      ? '.'
                      : character_of(computer, segments[i] & ~SEGMENT_POINT);
        if (segments[i] > SEGMENT_POINT)
            *next++ = '.';
    }
    return is_lit;
}

void draw_digits(const Computer *computer, Buffer *lines)
{
    static const uint8_t cells[3][4] = {{0, TOP, 0, 0},
                                        {UPPER_LEFT, MIDDLE, UPPER_RIGHT, 0},
                                        {LOWER_LEFT, BOTTOM, LOWER_RIGHT, SEGMENT_POINT}};
    uint8_t segments[DIGITS];
    digits_look(digits_of(computer), computer->cpu.cycles, segments);
    for (int row = 0; row < 3 && digits_of(computer); row++) {
        for (int i = 0; i < DIGITS; i++)
            buffer_printf(
                lines, "%s%c%s%c%c",
                i == ADDRESS_DIGITS ? "   "
                : i                 ? ""
                                    : " ",
                segments[i] & cells[row][0] ? '|' : ' ', segments[i] & cells[row][1] ? "__" : "  ",
                segments[i] & cells[row][2] ? '|' : ' ', segments[i] & cells[row][3] ? '.' : ' ');
        buffer_append_byte(lines, '\n');
    }
}

bool display_is_lit(const Computer *computer)
{
    const Display *display = display_of(computer);
    for (int i = 0; display && i < LINE_COLUMNS; i++)
        if (display->text[i] != ' ' || display->cursors[i])
            return true;
    return false;
}

/* A cursor lights every segment. */
void list_display(const Computer *computer, Buffer *lines)
{
    const Display *display = display_of(computer);
    for (int i = 0; display && i < LINE_COLUMNS; i++)
        buffer_printf(lines, "%s%c%s", i ? "" : "|", display->cursors[i] ? '*' : display->text[i],
                      i + 1 < LINE_COLUMNS ? "" : "|\n");
}

void list_paper(const Computer *computer, size_t count, Buffer *lines)
{
    size_t end = printer_of(computer) ? printer_of(computer)->paper_size : 0, start = end;
    while (start > 0 && (computer->paper->bytes[start - 1] != '\n' || count-- > 0))
        start--;
    if (start < end)
        buffer_append(lines, computer->paper->bytes + start, end - start);
}

void list_bytes(const Computer *computer, Range range, Buffer *lines)
{
    enum { BYTES_IN_ROW = 16 };
    for (uint32_t i = 0; i < range.size; i++) {
        int byte = bus_inspect(computer, range.start + i);
        if (i % BYTES_IN_ROW == 0)
            buffer_printf(lines, "%s%04X:", i ? "\n" : "", (unsigned)(range.start + i));
        buffer_printf(lines, " %s", byte < 0 ? "--" : short_text("%02X", byte).text);
    }
    buffer_append_byte(lines, '\n');
}

/* The caller frees the codes. */
static TextScreen text_of(const Computer *computer)
{
    enum { DISPLAY_LINES = 0x0FFF, CRTC_LINES = 0x3FFF, LINE_BITS = 0x1F, MODE_BITS = 0x60 };
    enum { CURSOR_HIDDEN = 0x20, UNDRIVEN = 0xFF };
    const Video *video = video_of(computer);
    const Crtc *crtc = &video->crtc->crtc;
    const uint8_t *registers = crtc->registers, *memory = computer->cpu.memory;
    unsigned start = crtc_address(crtc, CRTC_DISPLAY);
    bool hides_cursor = (registers[CRTC_CURSOR_START] & MODE_BITS) == CURSOR_HIDDEN;
    TextScreen screen = {.columns = registers[CRTC_COLUMNS],
                         .rows = registers[CRTC_ROWS],
                         .row_lines = registers[CRTC_ROW_LINES] + 1,
                         .glyphs = memory + video->glyphs.start,
                         .glyph_bytes = video->glyphs.size,
                         .cursor = hides_cursor
                                       ? UINT32_MAX
                                       : (crtc_address(crtc, CRTC_CURSOR) - start) & CRTC_LINES,
                         .cursor_top = registers[CRTC_CURSOR_START] & LINE_BITS,
                         .cursor_bottom = registers[CRTC_CURSOR_END]};
    screen.codes = alloc_zeroed(screen.columns * screen.rows + 1, 1);
    for (unsigned cell = 0; cell < screen.columns * screen.rows; cell++) {
        unsigned offset = (start + cell) & DISPLAY_LINES;
        screen.codes[cell] =
            offset < video->display.size ? memory[video->display.start + offset] : UNDRIVEN;
    }
    return screen;
}

static bool is_ascii(uint8_t code)
{
    return code >= ' ' && code <= '~';
}

/* With \xNN for a code outside ASCII. */
static void list_text(const Computer *computer, Buffer *lines)
{
    TextScreen screen = text_of(computer);
    for (unsigned cell = 0; cell < screen.columns * screen.rows; cell++) {
        uint8_t code = screen.codes[cell];
        buffer_printf(lines, is_ascii(code) ? "%s%c%s" : "%s\\x%02X%s",
                      cell % screen.columns ? "" : "|", code,
                      (cell + 1) % screen.columns ? "" : "|\n");
    }
    free(screen.codes);
}

void list_displays(const Computer *computer, Buffer *lines)
{
    ShortText digits;
    if (digits_label(computer, &digits) || (digits_of(computer) && !video_of(computer)))
        buffer_printf(lines, "[%s]\n", digits.text);
    if (!video_of(computer) || display_is_lit(computer))
        list_display(computer, lines);
    if (video_of(computer))
        list_text(computer, lines);
}

void draw_text(const Computer *computer, Buffer *lines)
{
    static const char middle_dot[] = "\xC2\xB7", shade[] = "\xE2\x96\x92";
    TextScreen screen = text_of(computer);
    for (unsigned cell = 0; cell < screen.columns * screen.rows; cell++) {
        uint8_t code = screen.codes[cell];
        const char letter[] = {(char)code, 0};
        buffer_printf(lines, cell == screen.cursor ? "\033[7m%s\033[27m%s" : "%s%s",
                      is_ascii(code) ? letter
                      : code < ' '   ? middle_dot
                                     : shade,
                      (cell + 1) % screen.columns ? "" : "\n");
    }
    free(screen.codes);
}

Image *ram_image(const Computer *computer, Range range)
{
    Image *image = image_new();
    for (uint32_t address = range.start; address < range_end(range); address++)
        if (computer->fitted[address] == FITTED_RAM)
            image_store(image, address, &computer->cpu.memory[address], 1);
    return image;
}

typedef struct {
    const uint8_t *dots;
    uint32_t width, height, scale;
} Shrunk;

/* Lit if as much of its square is as a thin line would light. */
static bool is_lit(const Shrunk *picture, uint32_t column, uint32_t row)
{
    uint32_t count = 0, scale = picture->scale;
    for (uint32_t y = row * scale; y < (row + 1) * scale && y < picture->height; y++)
        for (uint32_t x = column * scale; x < (column + 1) * scale && x < picture->width; x++)
            count += picture->dots[(y * picture->width + x) / 8] >> (7 - x % 8) & 1;
    return count > scale / 2;
}

void draw_bitmap(const Computer *computer, TerminalSize room, Buffer *lines)
{
    enum { CELL_WIDTH = 2, CELL_HEIGHT = 4 };
    static const uint8_t braille[CELL_HEIGHT][CELL_WIDTH] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    const Fitting *board = screen_first_bitmap(computer->hardware);
    if (!board || room.columns < 1 || room.rows < 1)
        return;
    Bitmap bitmap = board->description->bitmap;
    uint8_t *dots = screen_dots(computer->hardware, board, computer->cpu.memory);
    Shrunk picture = {dots, bitmap.width, bitmap.height, 1};
    while (bitmap.width > picture.scale * CELL_WIDTH * room.columns ||
           bitmap.height > picture.scale * CELL_HEIGHT * room.rows)
        picture.scale++;
    for (uint32_t row = 0; row * picture.scale < bitmap.height; row += CELL_HEIGHT) {
        for (uint32_t column = 0; column * picture.scale < bitmap.width; column += CELL_WIDTH) {
            unsigned cell = 0;
            for (int y = 0; y < CELL_HEIGHT; y++)
                for (int x = 0; x < CELL_WIDTH; x++)
                    cell |= is_lit(&picture, column + x, row + y) ? braille[y][x] : 0;
            /* U+2800 and on, in UTF-8. */
            buffer_append(lines, (uint8_t[]){0xE2, 0xA0 | cell >> 6, 0x80 | (cell & 0x3F)}, 3);
        }
        buffer_append_byte(lines, '\n');
    }
    free(dots);
}

bool has_screen(const Computer *computer)
{
    return video_of(computer) || screen_first_bitmap(computer->hardware);
}

static bool text_comes_first(const Computer *computer)
{
    const Chip *crtc = video_of(computer) ? video_of(computer)->crtc : NULL;
    const Fitting *bitmap = screen_first_bitmap(computer->hardware);
    return crtc &&
           (!bitmap || hardware_region_at(computer->hardware, crtc->range.start)->fitting < bitmap);
}

bool has_picture(const Computer *computer)
{
    if (!text_comes_first(computer))
        return has_screen(computer);
    const uint8_t *registers = video_of(computer)->crtc->crtc.registers;
    return registers[CRTC_COLUMNS] && registers[CRTC_ROWS];
}

bool screen_picture(const Computer *computer, Buffer *content)
{
    if (!has_picture(computer))
        return report_error("there is no picture to save: the program has not set up the 6845");
    bool sound = false;
    if (text_comes_first(computer)) {
        TextScreen screen = text_of(computer);
        sound = text_screen_show(&screen, content);
        free(screen.codes);
    } else {
        Image *image = ram_image(computer, (Range){0, ADDRESS_SPACE});
        sound = screen_show(computer->hardware, image, content);
        free(image);
    }
    return sound;
}
