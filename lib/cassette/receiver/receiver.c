/* Each channel is received on its own, since one may be silent, inverted, delayed or hold
 * something else. Records wait here until every channel has passed them, and those that were heard
 * on several are then combined like any other copies. What no record accounts for, on any
 * channel, is searched for data. */
#include "lib/cassette/receiver/receiver.h"

#include "lib/cassette/model/evidence.h"
#include "lib/cassette/receiver/ghosts.h"
#include "lib/cassette/receiver/leftovers.h"
#include "lib/cassette/receiver/listener.h"
#include "lib/cassette/receiver/takes/combine.h"

#include <math.h>
#include <string.h>

enum { FRAMES_AT_ONCE = 8192 };

/* A record's closing characters open a passage of their own, which need not be waited for.
 * Seconds: one hop of the search. */
static const double closing_time = 0.05;

/* dB over a record's level, at which a sound in one of its holes is something else. */
static const double outshining_level = 15;

typedef struct {
    Listener *listener;
    RecordList finished;
    Moments moments;
    Leftovers leftovers;
} HeardChannel;

struct Receiver {
    int stride, channel_count;
    HeardChannel channels[RECEIVER_MOST_CHANNELS];
    RecordList waiting; /* in order of their start */
    GhostFilter ghosts;
};

Receiver *receiver_new(int rate, int channels, double start_time, RecordHandler *handler,
                       void *context)
{
    Receiver *receiver = alloc_zeroed(1, sizeof *receiver);
    receiver->stride = channels;
    receiver->channel_count = channels < RECEIVER_MOST_CHANNELS ? channels : RECEIVER_MOST_CHANNELS;
    receiver->ghosts = (GhostFilter){.handler = handler, .context = context};
    for (HeardChannel *channel = receiver->channels;
         channel < receiver->channels + receiver->channel_count; channel++)
        channel->listener = listener_new(rate, start_time, &channel->finished, &channel->moments);
    return receiver;
}

static void add_in_order(RecordList *records, Record record)
{
    LIST_ADD(*records, record);
    size_t at = records->count - 1;
    for (; at > 0 && records->items[at - 1].start_time > record.start_time; at--)
        records->items[at] = records->items[at - 1];
    records->items[at] = record;
}

/* What another channel has at the same time is the same sound, unless it is far louder. Even then
 * it is, if this one was read. */
static void claim_time(Receiver *receiver, const Record *record)
{
    double loudest = record_is_sound(record) ? INFINITY : record->level + outshining_level;
    for (int i = 0; i < receiver->channel_count; i++)
        moments_claim(&receiver->channels[i].moments, record, loudest);
}

static void collect(Receiver *receiver)
{
    size_t count = receiver->waiting.count;
    for (int i = 0; i < receiver->channel_count; i++) {
        RecordList *finished = &receiver->channels[i].finished;
        for (size_t k = 0; k < finished->count; k++) {
            Record *record = &finished->items[k];
            record->channel = i;
            record->level = moments_level(&receiver->channels[i].moments,
                                          (TimeSpan){record->start_time, record->end_time});
            claim_time(receiver, record);
            add_in_order(&receiver->waiting, *record);
        }
        finished->count = 0;
    }
    if (receiver->waiting.count > count)
        combine_channels(&receiver->waiting);
}

static void deliver_before(Receiver *receiver, double horizon)
{
    RecordList *waiting = &receiver->waiting;
    while (waiting->count > 0 && waiting->items[0].end_time < horizon + closing_time) {
        Record record = waiting->items[0];
        memmove(waiting->items, waiting->items + 1, --waiting->count * sizeof record);
        if (record.state == RECORD_LEADER)
            record_drop_evidence(&record);
        else if (record.state != RECORD_DAMAGED)
            evidence_pack(record.evidence);
        ghosts_take_record(&receiver->ghosts, record);
    }
    for (int i = 0; i < receiver->channel_count; i++)
        leftovers_take(&receiver->channels[i].leftovers, &receiver->channels[i].moments, horizon);
}

void receiver_feed(Receiver *receiver, const float *frames, size_t frame_count)
{
    for (size_t at = 0; at < frame_count; at += FRAMES_AT_ONCE) {
        size_t count = frame_count - at < FRAMES_AT_ONCE ? frame_count - at : FRAMES_AT_ONCE;
        double horizon = INFINITY;
        for (int i = 0; i < receiver->channel_count; i++) {
            Listener *listener = receiver->channels[i].listener;
            listener_feed(listener, frames + at * receiver->stride + i, count, receiver->stride);
            horizon = fmin(horizon, listener_horizon(listener));
        }
        collect(receiver);
        deliver_before(receiver, horizon);
    }
}

StretchList receiver_finish(Receiver *receiver)
{
    for (int i = 0; i < receiver->channel_count; i++)
        listener_finish(receiver->channels[i].listener);
    collect(receiver);
    deliver_before(receiver, INFINITY);
    for (int i = 0; i < receiver->channel_count; i++) {
        HeardChannel *channel = &receiver->channels[i];
        leftovers_finish(&channel->leftovers);
        for (size_t k = 0; k < channel->leftovers.found.count; k++) {
            channel->leftovers.found.items[k].channel = i;
            LIST_ADD(receiver->ghosts.stretches, channel->leftovers.found.items[k]);
        }
        free(channel->leftovers.found.items);
        free(channel->moments.list.items);
        free(channel->finished.items);
    }
    StretchList stretches = ghosts_finish(&receiver->ghosts);
    free(receiver->waiting.items);
    free(receiver);
    return stretches;
}
