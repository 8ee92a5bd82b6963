/* Lines up two readings of what may be one record, and adds their evidence bit by bit. */
#ifndef LIB_CASSETTE_RECEIVER_TAKES_ALIGN_H
#define LIB_CASSETTE_RECEIVER_TAKES_ALIGN_H

#include "lib/cassette/model/evidence.h"

typedef struct {
    Evidence *merged;    /* on the first one's clock; NULL if they could not be lined up */
    Evidence *projected; /* the second one's odds for each bit of the first */
    long agreements;     /* bits of content that both are sure of */
    long contradictions; /* bits of which they are sure and differ; erased in the merge */
    long overhangs[2];   /* sure bits that each has after the other has ended */
} Alignment;

Alignment align_evidence(const Evidence *first, const Evidence *second);
void alignment_free(Alignment *alignment);

#endif
