/* From the text of one scan to rows that have their places. */
#ifndef ASM_LISTING_SCAN_PASSES_H
#define ASM_LISTING_SCAN_PASSES_H

#include "asm/listing/scan/take.h"

enum { MOST_SCANNED_LINES = 100000, MOST_SCANNED_SIZE = 8 << 20 };

bool scan_is_within_limits(const Buffer *text);

/* Reads, pairs and places one. */
Take *take_recover(const char *name, const Buffer *text, Cpu cpu);

/* These are its stages, in their order. A page may be set in columns side by side, so the first
 * fills the take's lines from its transcript with each column below the one to its left. */
void take_unfold(Take *take);

/* Ties a take's statements to its rows. An instruction that finds no row gets one with no address
 * or bytes. Each statement's home becomes its own row, or the next. */
void take_pair(Take *take);

/* Notes what the text round a row leads us to expect of its address. The take must have been
 * paired. */
void take_note_moves(Take *take);

/* Gives each row of a take its address and size. Its moves must have been noted. A row that fits
 * nowhere is left UNPLACED. */
void take_place(Take *take);

/* A gap of no more than this is a few lost rows. */
enum { NEAR_BYTES = 64 };

/* Judges the places that the search gave: sets which rows are firm, and takes the place from those
 * that nothing speaks for. */
void take_judge_runs(Take *take);

#endif
