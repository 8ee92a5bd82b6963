/* The receiver for one channel: it searches for a signal, follows it, and searches again. */
#ifndef LIB_CASSETTE_RECEIVER_LISTENER_H
#define LIB_CASSETTE_RECEIVER_LISTENER_H

#include "lib/cassette/receiver/moments.h"

typedef struct Listener Listener;

/* Records are added to `finished`, each with its evidence. It sets up `moments`, and keeps them up
 * to date. */
Listener *listener_new(int rate, double start_time, RecordList *finished, Moments *moments);

/* Takes every `stride`th value. */
void listener_feed(Listener *listener, const float *input, size_t count, int stride);

/* No record that it has yet to finish begins before this time. */
double listener_horizon(const Listener *listener);

/* Finishes what is pending, and releases the listener. */
void listener_finish(Listener *listener);

#endif
