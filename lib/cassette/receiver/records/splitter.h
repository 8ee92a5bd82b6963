/* Cuts one format's endless stream of soft bits into the evidence for each record. */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_SPLITTER_H
#define LIB_CASSETTE_RECEIVER_RECORDS_SPLITTER_H

#include "lib/cassette/model/record.h"

/* What is known of the evidence being gathered. */
typedef struct {
    Evidence *evidence; /* NULL between records */
    long erased, last_weak;
    int syn_runs[LONGEST_FRAME]; /* by the phase at which they end */
    long syn_count, bits_since_leader;
    long start;       /* the index after the latest start mark, or 0 */
    int block_number; /* of the AIM's last block, or -1 */
    double block_time;
} Passage;

typedef struct {
    TapeFormat format;
    RecordList *finished; /* where records go, each with its evidence */
    Passage passage;
    double last_time;
    double jump_time; /* when the level last jumped */
    double end_time;  /* of the recording; infinite until it is known */
    double recent_bit_time, mean_bit_time, intervals;
} Splitter;

/* Takes a bit that was heard. Time that has passed since the last one becomes a hole. */
void splitter_add(Splitter *splitter, double time, float log_odds);

/* Nothing has been heard up to this time: ends a record that has been silent too long. */
void splitter_wait(Splitter *splitter, double time);

void splitter_close(Splitter *splitter);

/* Forgets a passage that has no leader, record or other content. */
bool splitter_drop_if_empty(Splitter *splitter);

/* From this time on the sound is far louder, so the next leader is another record's. */
void splitter_note_jump(Splitter *splitter, double time);

/* Whether its latest bits could be those of a record whose start was lost. */
bool splitter_is_in_fragment(const Splitter *splitter);

bool splitter_is_in_leader(const Splitter *splitter);
bool splitter_is_in_record(const Splitter *splitter);

#endif
