/* What a computer's displays show: as text for a script, as drawings for a terminal, or as a PNG.
 */
#ifndef LIB_SIMULATOR_VIEW_DISPLAYS_H
#define LIB_SIMULATOR_VIEW_DISPLAYS_H

#include "lib/platform/terminal.h"
#include "lib/simulator/machine/computer.h"

/* "0200 A9", with a blank for a dark digit and ? for a pattern that is like no character. */
ShortText digits_label(const uint8_t segments[DIGITS]);

/* These append whole lines. */
void draw_digits(const uint8_t segments[DIGITS], Buffer *lines);

/* A video board's rows between bars, with \xNN for a code outside ASCII. */
void list_text(const Computer *computer, Buffer *lines);

/* The same with one cell for each code, and the cursor. */
void draw_text(const Computer *computer, Buffer *lines);

/* The first bitmap, if there is one, in Braille cells and shrunk to fit. */
void draw_bitmap(const Computer *computer, TerminalSize room, Buffer *lines);

bool has_screen(const Computer *computer);

/* Appends a PNG of the first board that has a screen, or reports why it cannot. */
bool screen_picture(const Computer *computer, Buffer *content);

/* The RAM within a range, for the caller to free. */
Image *ram_image(const Computer *computer, Range range);

#endif
