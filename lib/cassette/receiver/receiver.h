/* From samples to records, as a stream. Format, speed, polarity and channel are found for each
 * record. Memory does not grow with the length of the recording. */
#ifndef LIB_CASSETTE_RECEIVER_RECEIVER_H
#define LIB_CASSETTE_RECEIVER_RECEIVER_H

#include "lib/cassette/model/stretch.h"

enum { RECEIVER_LOWEST_RATE = 8000, RECEIVER_HIGHEST_RATE = 768000, RECEIVER_MOST_CHANNELS = 8 };

typedef struct Receiver Receiver;

/* Called soon after each record ends, in tape order; a faint, damaged one waits for the next, which
 * may show it to be a ghost. The handler now owns the record's parts. */
typedef void RecordHandler(void *context, Record record);

/* `start_time` is that of the first sample, in seconds. */
Receiver *receiver_new(int rate, int channels, double start_time, RecordHandler *handler,
                       void *context);

/* Interleaved frames, full scale 1, in pieces of any size. */
void receiver_feed(Receiver *receiver, const float *frames, size_t frame_count);

/* Delivers what is still pending, then releases the receiver. Returns the stretches that gave no
 * record, in tape order; the caller frees their items. */
StretchList receiver_finish(Receiver *receiver);

#endif
