/* Decides which records are copies of one another, and makes one of them. */
#ifndef LIB_CASSETTE_RECEIVER_TAKES_COMBINE_H
#define LIB_CASSETTE_RECEIVER_TAKES_COMBINE_H

#include "lib/cassette/model/record.h"

/* Makes one record of each that was heard on several channels at once. */
void combine_channels(RecordList *records);

/* Finds the records that are copies of one another, from any takes, and replaces each such group
 * that holds a damaged copy with one record made from all of them. Order is kept. A
 * damaged record that is not proven to be a copy stays, marked `may_be_copy`. */
void combine_takes(RecordList *records);

#endif
