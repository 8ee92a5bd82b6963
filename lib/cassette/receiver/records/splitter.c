/* A record's evidence runs from the last few SYN of its leader to its end mark. Where that mark is
 * lost, the next leader or a long silence ends it. Bits that follow no start mark are kept too:
 * they are a record whose start was lost, which another take may supply.
 *
 * Nothing is judged here. A record is only cut out, and the reader starts afresh on its bits. */
#include "lib/cassette/receiver/records/splitter.h"

#include "lib/cassette/receiver/records/aim_blocks.h"
#include "lib/cassette/receiver/records/reader.h"
#include "lib/cassette/receiver/signal/dsp.h"

#include <string.h>

/* Seconds of silence that end a record, and a passage with nothing in it yet. A policy. */
static const double longest_hole = 10;
static const double longest_pause = 0.5;

/* Seconds of hole over which wow has averaged out: one turn of it at about 3 Hz. */
static const double wow_time = 0.3;

/* Bit times between two bits, under which they are one and over which one was lost. Halfway to 0
 * and to 2, with room for an AIM's unequal bits. */
static const double repeated_gap = 0.45;
static const double hole_gap = 1.75;

enum {
    NEW_LEADER_SYN = 6,
    KEPT_SYN = 12,
    KEPT_SYN_BETWEEN_BLOCKS = 90, /* more than a block can hold */
    SYN_BEYOND_DATA = 32,
    LONE_LEADER_SYN = 16,
    CUT_LEADER_SYN = 2,  /* of one in which the recording stops */
    MOST_BITS = 1700000, /* all of memory, in any format */
};

static long length_of(const Splitter *splitter)
{
    return evidence_length(splitter->passage.evidence);
}

static void open_passage(Splitter *splitter, double time)
{
    splitter->passage = (Passage){.evidence = alloc_zeroed(1, sizeof(Evidence)),
                                  .bits_since_leader = MOST_BITS,
                                  .block_number = -1};
    *splitter->passage.evidence = (Evidence){.format = splitter->format, .origin = time};
}

void splitter_close(Splitter *splitter)
{
    Passage passage = splitter->passage;
    splitter->passage = (Passage){0};
    if (!passage.evidence)
        return;
    steps_mark(passage.evidence);
    evidence_doubt_hole_edges(passage.evidence);
    Record record;
    if (!read_record(passage.evidence, &record)) {
        evidence_free(passage.evidence);
        return;
    }
    record.evidence = passage.evidence;
    bool is_cut = record.end_time > splitter->end_time - RECORD_ENDING_TIME;
    if (record.state == RECORD_LEADER &&
        passage.syn_count < (is_cut ? CUT_LEADER_SYN : LONE_LEADER_SYN))
        record_free(&record);
    else
        LIST_ADD(*splitter->finished, record);
}

/* Ends the passage before its last `count` bits, which begin the next. */
static void split_before_last(Splitter *splitter, long count)
{
    Evidence *evidence = splitter->passage.evidence;
    Evidence *next = alloc_zeroed(1, sizeof *next);
    long cut = count < length_of(splitter) ? length_of(splitter) - count : 0;
    *next = (Evidence){.format = splitter->format, .origin = evidence_time(evidence, cut)};
    for (long at = cut; at < length_of(splitter); at++)
        evidence_add(next, evidence_time(evidence, at), evidence_at(evidence, at));
    while (cut > 0 && evidence_at(evidence, cut - 1) == 0)
        cut--;
    evidence->bits.count = cut;
    splitter_close(splitter);
    splitter->passage = (Passage){.evidence = next, .block_number = -1};
}

/* A leader can be endless, so only its end is kept. */
static void shorten_leader(Splitter *splitter, int *run)
{
    Passage *passage = &splitter->passage;
    SoftBit *bits = passage->evidence->bits.items;
    long frame = frame_length(splitter->format), length = length_of(splitter);
    long kept = passage->start ? KEPT_SYN_BETWEEN_BLOCKS : KEPT_SYN;
    if (*run <= kept)
        return;
    /* Whole frames go, so that the phases of the runs hold. */
    long from = passage->start ? length - *run * frame : 0;
    long dropped = (length - kept * frame - from) / frame * frame;
    memmove(bits + from, bits + from + dropped, (length - from - dropped) * sizeof *bits);
    passage->evidence->bits.count -= dropped;
    passage->erased = passage->start ? passage->erased : 0;
    *run = (int)kept;
}

static bool begins_new_record(const Splitter *splitter, int run)
{
    const Passage *passage = &splitter->passage;
    long frame = frame_length(splitter->format), leader = length_of(splitter) - run * frame;
    bool is_between_blocks = splitter->format == FORMAT_AIM && passage->start &&
                             leader - passage->start >= AIM_BLOCK_BITS;
    bool is_outshone = splitter->last_time > splitter->jump_time &&
                       evidence_time(passage->evidence, passage->start) < splitter->jump_time;
    if (is_outshone && !is_between_blocks)
        return run == NEW_LEADER_SYN;
    if (!passage->start)
        return run == NEW_LEADER_SYN && evidence_has_content(passage->evidence, leader);
    if (splitter->format != FORMAT_SYM)
        return splitter->format != FORMAT_AIM && run == NEW_LEADER_SYN;
    /* A SYM's data may be SYN too, unless the record is over or was interrupted. */
    if (run == NEW_LEADER_SYN)
        return leader > sym_promised_end(passage->evidence, passage->start) - passage->erased;
    return run == SYN_BEYOND_DATA && passage->last_weak > leader - 3 * frame &&
           passage->last_weak < leader + frame;
}

static void watch_for_leader(Splitter *splitter)
{
    Passage *passage = &splitter->passage;
    long frame = frame_length(splitter->format);
    int *run = &passage->syn_runs[length_of(splitter) % frame];
    *run = evidence_shows(passage->evidence, length_of(splitter) - frame, MARK_SYN) ? *run + 1 : 0;
    passage->bits_since_leader++;
    if (*run < 2)
        return;
    if (begins_new_record(splitter, *run)) {
        int syn_count = *run;
        split_before_last(splitter, syn_count * frame);
        passage->syn_count = passage->syn_runs[0] = syn_count;
        return;
    }
    Evidence *evidence = passage->evidence;
    if (passage->syn_count++ == 0 && !passage->start &&
        !evidence_has_content(evidence, length_of(splitter)))
        evidence->leader_time =
            evidence_time(evidence, length_of(splitter) - 2 * frame) - evidence->origin;
    bool may_be_data = passage->start && splitter->format != FORMAT_AIM;
    if (*run >= NEW_LEADER_SYN && !may_be_data) {
        passage->bits_since_leader = 0;
        shorten_leader(splitter, run);
    }
}

/* A block that does not follow on begins another file. */
static void check_block_number(Splitter *splitter)
{
    Passage *passage = &splitter->passage;
    float weakest = 0;
    int number = (int)evidence_value(passage->evidence, passage->start, 8, &weakest);
    double time = evidence_time(passage->evidence, passage->start);
    if (weakest < SURE_LOG_ODDS) {
        number = passage->block_number + 1;
    } else if (passage->block_number >= 0 &&
               !aim_block_can_follow(passage->block_number, number, time - passage->block_time)) {
        long leader = passage->start - 8;
        while (evidence_shows(passage->evidence, leader - 8, MARK_SYN))
            leader -= 8;
        split_before_last(splitter, length_of(splitter) - leader);
        passage->start = length_of(splitter) - 8;
    }
    passage->block_number = number;
    passage->block_time = time;
}

static bool is_whole_aim_file(const Evidence *evidence)
{
    Record trial = {.fault = FAULT_NO_END};
    read_aim_file(evidence, &trial);
    bool has_end = trial.fault != FAULT_NO_END;
    record_free(&trial);
    return has_end;
}

static bool follow_aim_blocks(Splitter *splitter)
{
    Passage *passage = &splitter->passage;
    Evidence *evidence = passage->evidence;
    long length = length_of(splitter), into_block = length - passage->start;
    bool is_unbroken = passage->start && passage->erased == 0;
    if (!(is_unbroken && into_block <= AIM_BLOCK_BITS) && evidence_starts_at(evidence, length)) {
        passage->start = length;
        passage->erased = 0;
    } else if (passage->start && into_block == 8) {
        check_block_number(splitter);
    } else if (is_unbroken && into_block == AIM_BLOCK_BITS) {
        return aim_block_may_end_file(evidence, passage->start) && is_whole_aim_file(evidence);
    } else if (is_unbroken && into_block > AIM_BLOCK_BITS && into_block <= AIM_BLOCK_BITS + 8) {
        /* The byte after the sum means nothing, and must not tell two copies apart. */
        evidence->bits.items[length - 1].log_odds = 0;
    }
    return false;
}

static bool follow_record(Splitter *splitter)
{
    Passage *passage = &splitter->passage;
    if (splitter->format == FORMAT_AIM)
        return follow_aim_blocks(splitter);
    if (!passage->start && evidence_starts_at(passage->evidence, length_of(splitter))) {
        passage->start = length_of(splitter);
        passage->erased = 0;
    }
    return splitter->format == FORMAT_SYM
               ? sym_record_ends(passage->evidence, passage->start, passage->erased)
               : kim_record_ends(passage->evidence);
}

static void append(Splitter *splitter, double time, float log_odds)
{
    Passage *passage = &splitter->passage;
    if (!passage->evidence && log_odds == 0)
        return;
    if (!passage->evidence)
        open_passage(splitter, time);
    if (fabsf(log_odds) < SURE_LOG_ODDS)
        passage->last_weak = length_of(splitter);
    evidence_add(passage->evidence, time, log_odds);
    passage->erased += log_odds == 0;
    watch_for_leader(splitter);
    if (follow_record(splitter) || length_of(splitter) >= MOST_BITS)
        splitter_close(splitter);
}

void splitter_wait(Splitter *splitter, double time)
{
    const Passage *passage = &splitter->passage;
    double silence = time - splitter->last_time;
    if (passage->evidence && silence > longest_pause &&
        (silence > longest_hole ||
         !(passage->start || evidence_has_content(passage->evidence, length_of(splitter)))))
        splitter_close(splitter);
}

/* Wow averages out over a long hole, but sets the pace of a short one. */
static void append_hole(Splitter *splitter, double gap)
{
    double lasting = clamp(gap / wow_time, 0, 1);
    double bit_time = lasting * splitter->mean_bit_time + (1 - lasting) * splitter->recent_bit_time;
    long count = lround(gap / bit_time) - 1;
    count = count < 1 ? 1 : count;
    for (long i = 1; i <= count; i++)
        append(splitter, splitter->last_time + gap * i / (count + 1), 0);
}

static void time_bit(Splitter *splitter, double interval)
{
    enum { RECENT_BITS = 18, MEAN_BITS = 1000 };
    double count = ++splitter->intervals;
    splitter->recent_bit_time += (interval - splitter->recent_bit_time) / fmin(count, RECENT_BITS);
    splitter->mean_bit_time += (interval - splitter->mean_bit_time) / fmin(count, MEAN_BITS);
}

void splitter_add(Splitter *splitter, double time, float log_odds)
{
    /* After each new search the demodulator starts a little back, and repeats itself. */
    double gap = time - splitter->last_time;
    if (splitter->intervals > 0 && gap < repeated_gap * splitter->recent_bit_time)
        return;
    splitter_wait(splitter, time);
    if (!splitter->passage.evidence)
        splitter->intervals = 0;
    else if (splitter->intervals > 3 && gap > hole_gap * splitter->recent_bit_time)
        append_hole(splitter, gap);
    else if (gap > 0)
        time_bit(splitter, gap);
    if (splitter->last_time < splitter->jump_time && time >= splitter->jump_time)
        memset(splitter->passage.syn_runs, 0, sizeof splitter->passage.syn_runs);
    /* Only a hole may be exactly 0. */
    log_odds = copysignf(clamp(fabsf(log_odds), LEAST_LOG_ODDS, MOST_LOG_ODDS), log_odds);
    append(splitter, time, log_odds);
    splitter->last_time = time;
}

bool splitter_drop_if_empty(Splitter *splitter)
{
    const Passage *passage = &splitter->passage;
    if (!passage->evidence || passage->start || passage->syn_count >= NEW_LEADER_SYN ||
        evidence_has_content(passage->evidence, length_of(splitter)))
        return false;
    splitter->last_time = passage->evidence->origin;
    splitter_close(splitter);
    return true;
}

void splitter_note_jump(Splitter *splitter, double time)
{
    if (splitter->passage.evidence)
        splitter->jump_time = time;
}

bool splitter_is_in_fragment(const Splitter *splitter)
{
    enum { RECENT_BITS = 500 };
    const Evidence *evidence = splitter->passage.evidence;
    if (!evidence)
        return false;
    /* An AIM's bits may be anything for the length of a block. */
    long length = evidence_length(evidence);
    return (splitter->format == FORMAT_AIM && length < AIM_BLOCK_BITS) ||
           likeness_is_ours(evidence, length > RECENT_BITS ? length - RECENT_BITS : 0);
}

bool splitter_is_in_leader(const Splitter *splitter)
{
    const Passage *passage = &splitter->passage;
    return passage->evidence && passage->bits_since_leader < 8 * LONGEST_FRAME;
}

bool splitter_is_in_record(const Splitter *splitter)
{
    return splitter->passage.start > 0;
}
