/* --best-guess and --find-listings: from scans to files and messages. */
#ifndef ASM_LISTING_BEST_GUESS_H
#define ASM_LISTING_BEST_GUESS_H

#include "asm/core/settings.h"
#include "asm/listing/excerpt.h"
#include "lib/formats/image_file.h"

typedef struct {
    const char *image_path, *source_path; /* the second may be NULL */
    ImageFormat format;
    LineRange lines;
    const AsmSettings *settings;
} GuessRequest;

/* Writes what can be recovered. Returns whether that is the whole listing, confirmed. */
bool best_guess_run(const GuessRequest *request, Sources *sources, char **operands, int count);

/* Lists them on standard output. Returns whether every file could be read, and held one. */
bool listings_find(const GuessRequest *request, Sources *sources, char **operands, int count);

#endif
