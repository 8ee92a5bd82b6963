/* What ksa-as's command line asks for. */
#ifndef ASM_FRONT_REQUEST_H
#define ASM_FRONT_REQUEST_H

#include "asm/front/source_options.h"
#include "lib/formats/image_file.h"

typedef struct {
    AsmSettings settings;
    ListingOptions listing;
    const char *object_path, *listing_path, *depend_path, *source_path, *guess_path, *patch_path;
    ImageFormat format; /* of the output; IMAGE_UNKNOWN for an object file */
    bool has_format, finds_listings, marks_lines;
    LineRange lines;
} Request;

/* Returns the number of operands, which it leaves from argv[1] on. */
int request_parse(Request *request, int argc, char **argv);

/* Reads the whole of "FIRST-LAST" or of one number, or gives an empty range. */
LineRange parse_lines(const char *text);
bool is_page_range(const char *text);
bool is_line_range(const char *text);

void refuse_binary_on_terminal(const char *path, ImageFormat format);

/* Does --best-guess or --find-listings. */
bool work_on_scans(Request *request, char **operands, int count);

#endif
