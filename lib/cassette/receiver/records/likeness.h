/* Tells our formats from other machines' tapes, which the detector will turn into bits as well. */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_LIKENESS_H
#define LIB_CASSETTE_RECEIVER_RECORDS_LIKENESS_H

#include "lib/cassette/model/evidence.h"

/* Whether the bits from `first` on have a leader or the build of their format's characters. */
bool likeness_is_ours(const Evidence *evidence, long first);

/* Whether a leader is followed by bits that are neither more of it nor a steady tone. */
bool likeness_has_signal_after_leader(const Evidence *evidence);

#endif
