/* Finds where a sound card dropped or repeated samples, by the step that leaves in the bit clock.
 */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_STEPS_H
#define LIB_CASSETTE_RECEIVER_RECORDS_STEPS_H

#include "lib/cassette/model/evidence.h"

/* Marks the bits at each step in a KIM record's clock, and limits their odds. */
void steps_mark(Evidence *evidence);

#endif
