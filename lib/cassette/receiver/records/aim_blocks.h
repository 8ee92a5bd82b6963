/* The AIM 65's blocks, and the stream of bytes that they carry. */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_AIM_BLOCKS_H
#define LIB_CASSETTE_RECEIVER_RECORDS_AIM_BLOCKS_H

#include "lib/cassette/receiver/records/soft_byte.h"

enum {
    AIM_PAYLOAD = AIM_BLOCK_SIZE - 1,
    AIM_BLOCK_BITS = 8 * (AIM_BLOCK_SIZE + 2), /* from the mark to the end of the sum */
    CARRIAGE_RETURN = '\r',
};

typedef struct {
    SoftBytes bytes;         /* a lost block stands as AIM_PAYLOAD unknown bytes */
    SoftByte past_end;       /* unknown, at the time when the file breaks off */
    LIST_OF(bool) confirmed; /* for each block, by its sum */
    size_t first_break;      /* the end of the first block with a hole in it, or SIZE_MAX */
    bool has_first_block;
    SumVerdict worst_verdict;
} AimStream;

/* Also notes each block's times in the record. */
AimStream aim_stream_read(const Evidence *evidence, Record *record);
void aim_stream_free(AimStream *stream);

/* Whether block `next` can follow block `last` in one file, so many seconds later. */
bool aim_block_can_follow(int last, int next, double seconds);

/* Whether the block just read, which began at `start`, looks like a file's last. */
bool aim_block_may_end_file(const Evidence *evidence, long start);

#endif
