/* The names of addresses, from a link or from the files that ksa-ld --labels writes. */
#ifndef LIB_OBJECTS_LABELS_H
#define LIB_OBJECTS_LABELS_H

#include "lib/base/buffer.h"
#include "lib/base/word.h"

enum { LABEL_FILE_LIMIT = 4 << 20, LABEL_REACH = 0x1000 };

typedef struct {
    char *name;
    unsigned line; /* of the file of that name; 0 for a label */
    uint16_t address;
    size_t order; /* in which they came */
} AddressLabel;

typedef LIST_OF(AddressLabel) LabelList;

/* Empty when zeroed. */
typedef struct {
    LabelList names, lines;
    LabelList constants; /* which can be asked for, but name no address */
} Labels;

/* The comments of a label file that ksa-run heeds. All after the first are constants. The second
 * is followed by an address, a line's number and its file. */
#define LABELS_OF_CONSTANTS "; constants"
#define LABEL_OF_LINE "; line"

/* Once all are added, they must be sorted. */
void labels_add(LabelList *list, Word name, unsigned line, uint16_t address);
void labels_sort(Labels *labels);

/* Adds and sorts a file's labels, or reports its first fault. It rewrites the content. */
bool labels_parse(Labels *labels, const char *path, Buffer *content);

void labels_free(Labels *labels);

/* The one at the address, or the nearest within LABEL_REACH below it, or NULL. */
const AddressLabel *labels_nearest(const Labels *labels, uint16_t address);

/* The line whose bytes start there, or NULL; and the same as "game.asm:12", or "". */
const AddressLabel *labels_source_at(const Labels *labels, uint16_t address);
ShortText labels_line_at(const Labels *labels, uint16_t address);

/* "0203 (LOOP+3, game.asm:12)", with as much of that as is known. */
ShortText labels_describe(const Labels *labels, uint16_t address);

/* The address that a label, FILE:LINE or else a hex number stands for, with any +OFFSET; or reports
 * why there is none. */
bool labels_find(const Labels *labels, const char *option, const char *text, uint16_t *address);

#endif
