/* Other programs that turn a file into a form that these tools read. Each gets the open file and
 * never its name, so no name can be taken for an option or a place on the network. */
#ifndef LIB_BASE_CONVERSION_H
#define LIB_BASE_CONVERSION_H

#include "lib/base/buffer.h"

typedef struct {
    int status;
    FILE *output;    /* a scratch file */
    Buffer messages; /* the first of them, as a string */
} Conversion;

/* The words are a command for ffmpeg or pdftoppm. If it cannot be started, this says how to get it,
 * and returns false. Either way the conversion must be freed. */
bool conversion_run(Conversion *conversion, const char *const words[], FILE *input,
                    const char *name);
void conversion_free(Conversion *conversion);

#endif
