/* Times on a tape, as a recorder's display shows them. */
#ifndef LIB_CASSETTE_MODEL_CLOCK_H
#define LIB_CASSETTE_MODEL_CLOCK_H

#include "lib/base/buffer.h"

/* "1:30.25" or "1:02:03.25", with that many decimals. */
ShortText clock_label(double seconds, int decimals);

/* Reads "90", "1:30" or "1:02:03.5". */
bool clock_parse(const char *text, double *seconds);

#endif
