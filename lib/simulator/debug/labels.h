/* The names of addresses, from the files that ksa-ld --labels writes. */
#ifndef LIB_SIMULATOR_DEBUG_LABELS_H
#define LIB_SIMULATOR_DEBUG_LABELS_H

#include "lib/base/buffer.h"
#include "lib/base/short_text.h"

#include <stdbool.h>

enum { LABEL_FILE_LIMIT = 4 << 20, LABEL_REACH = 0x1000 };

typedef struct {
    char *name;
    uint16_t address;
    size_t order; /* in the files */
} AddressLabel;

/* Empty when zeroed. They are kept in the order of their addresses. */
typedef LIST_OF(AddressLabel) Labels;

/* These add a file's labels, or report its first fault. The second rewrites the content. */
bool labels_read(Labels *labels, const char *path);
bool labels_parse(Labels *labels, const char *path, Buffer *content);

void labels_free(Labels *labels);

/* The one at the address, or the nearest within LABEL_REACH below it, or NULL. */
const AddressLabel *labels_nearest(const Labels *labels, uint16_t address);

/* "0203 (LOOP+3)", or "0203" where no label is near. */
ShortText labels_describe(const Labels *labels, uint16_t address);

/* The address that a label, or else a hex number, stands for; or reports why there is none. */
bool labels_find(const Labels *labels, const char *option, const char *text, uint16_t *address);

#endif
