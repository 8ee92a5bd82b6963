/* What a computer's displays show: as text for a script, as drawings for a terminal, or as a PNG.
 */
#ifndef LIB_SIMULATOR_VIEW_DISPLAYS_H
#define LIB_SIMULATOR_VIEW_DISPLAYS_H

#include "lib/platform/terminal.h"
#include "lib/simulator/machine/computer.h"

/* "0200 A9", with a blank for a dark digit and ? for a pattern that is like no character. A point
 * follows its digit. Returns whether any is lit. */
bool digits_label(const Computer *computer, ShortText *label);

bool display_is_lit(const Computer *computer);

/* These append whole lines, and nothing for a part that the system lacks. */
void draw_digits(const Computer *computer, Buffer *lines);

/* An AIM 65's display between bars. */
void list_display(const Computer *computer, Buffer *lines);

/* The last `count` lines of its paper. */
void list_paper(const Computer *computer, size_t count, Buffer *lines);

/* Rows of sixteen, with -- for a byte that is not there. */
void list_bytes(const Computer *computer, Range range, Buffer *lines);

/* The digits in brackets or that display, and then any video board's text. */
void list_displays(const Computer *computer, Buffer *lines);

/* A video board's text, with one cell for each code, and the cursor. */
void draw_text(const Computer *computer, Buffer *lines);

/* The first bitmap, if there is one, in Braille cells and shrunk to fit. */
void draw_bitmap(const Computer *computer, TerminalSize room, Buffer *lines);

bool has_screen(const Computer *computer);

/* It has one, and that is not a Video Plus whose 6845 is still to be set up. */
bool has_picture(const Computer *computer);

/* Appends a PNG of the first board that has a screen, or reports why it cannot. */
bool screen_picture(const Computer *computer, Buffer *content);

/* The RAM within a range, for the caller to free. */
Image *ram_image(const Computer *computer, Range range);

#endif
