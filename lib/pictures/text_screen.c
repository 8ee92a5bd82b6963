/* A board's character ROM is its maker's, so the letters are drawn in our own font. */
#include "lib/pictures/text_screen.h"

#include "lib/pictures/png_file.h"

enum { FIRST_GLYPH = 0x80, TOP_MARGIN = 1, RIGHT_MARGIN = 2 };

static uint8_t dots_of(const TextScreen *screen, uint8_t code, uint32_t line)
{
    if (code >= FIRST_GLYPH) {
        uint32_t offset = (code - FIRST_GLYPH) * GLYPH_HEIGHT + line % GLYPH_HEIGHT;
        return offset < screen->glyph_bytes ? screen->glyphs[offset] : 0;
    }
    uint32_t row = line - (screen->row_lines > sizeof text_font[0] ? TOP_MARGIN : 0);
    return code >= ' ' && row < sizeof text_font[0] ? text_font[code - ' '][row] << RIGHT_MARGIN
                                                    : 0;
}

bool text_screen_show(const TextScreen *screen, Buffer *content)
{
    uint32_t height = screen->rows * screen->row_lines;
    uint8_t *dots = alloc_zeroed(height, screen->columns);
    for (uint32_t y = 0; y < height; y++)
        for (uint32_t column = 0; column < screen->columns; column++) {
            uint32_t cell = y / screen->row_lines * screen->columns + column;
            uint32_t line = y % screen->row_lines;
            bool in_cursor = cell == screen->cursor && line >= screen->cursor_top &&
                             line <= screen->cursor_bottom;
            dots[y * screen->columns + column] =
                dots_of(screen, screen->codes[cell], line) ^ (in_cursor ? 0xFF : 0);
        }
    bool sound = png_file_serialise(dots, screen->columns * GLYPH_WIDTH, height, 1, content);
    free(dots);
    return sound;
}
