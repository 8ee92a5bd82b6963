/* An AIM's 0 is longer than its 1, so a hole's time says little about its count of bits. What
 * comes before a hole is counted from the block's mark, and what comes after it is counted back
 * from the pause that ends the block. */
#include "lib/cassette/receiver/records/aim_blocks.h"

#include <stdlib.h>

/* Seconds: a little under the 0.55 that a block and its sum last if all their bits are 1. */
static const double shortest_block_time = 0.45;

/* Points for a division into bytes that shows a CR and a semicolon, a CR alone, or only ASCII. Each
 * point outweighs one bit of shift. Tuned. */
enum { RECORD_JOINT_SCORE = 40, LINE_END_SCORE = 4, ASCII_SCORE = 8 };

enum { BLOCK_BYTES = AIM_BLOCK_BITS / 8, SPARE_BITS = 8, END_UNCERTAINTY = 3, LEAST_RUN = 24 };

bool aim_block_can_follow(int last, int next, double seconds)
{
    int steps = (next - last) & 0xFF;
    return steps >= 1 && (steps == 1 || steps <= seconds / shortest_block_time);
}

static unsigned byte_at(const Evidence *evidence, long at)
{
    float weakest = 0;
    return evidence_value(evidence, at, 8, &weakest);
}

bool aim_block_may_end_file(const Evidence *evidence, long start)
{
    long last = start + 8 * (AIM_BLOCK_SIZE - 1);
    while (last > start && byte_at(evidence, last) == 0)
        last -= 8;
    if (byte_at(evidence, last) != CARRIAGE_RETURN)
        return byte_at(evidence, last) == AIM_BASIC_END;
    /* An empty line, or the last record's count twice over; either may begin a block earlier. */
    return last < start + 8 * 7 || byte_at(evidence, last - 8) == CARRIAGE_RETURN ||
           (byte_at(evidence, last - 8 * 6) == ';' && byte_at(evidence, last - 8 * 5) == 0);
}

static long next_erased(const Evidence *evidence, long at, long limit)
{
    while (at < limit && evidence_at(evidence, at) != 0)
        at++;
    return at;
}

/* The last heard run before `limit` that is not the next block's leader. */
static bool find_last_run(const Evidence *evidence, long from, long limit, long *start, long *end)
{
    bool found = false;
    for (long at = from; at < limit; at++) {
        long stop = next_erased(evidence, at, limit);
        bool is_leader = false;
        for (long phase = stop - 32; phase < stop - 24; phase++)
            is_leader |= evidence_shows(evidence, phase, MARK_SYN) &&
                         evidence_shows(evidence, phase + 8, MARK_SYN);
        if (stop - at >= LEAST_RUN && !is_leader) {
            *start = at;
            *end = stop;
            found = true;
        }
        at = stop;
    }
    return found;
}

/* Where the block would have begun, for the run to fall into bytes that look like a file's. */
static long origin_of_run(const Evidence *evidence, long start, long end)
{
    long expected = end - SPARE_BITS - AIM_BLOCK_BITS, best = expected, best_score = -1;
    for (long shift = -END_UNCERTAINTY; shift <= END_UNCERTAINTY; shift++) {
        long score = END_UNCERTAINTY - labs(shift), origin = expected + shift;
        bool is_ascii = true;
        for (long at = origin + 8 * (AIM_BLOCK_SIZE - 1); at >= start; at -= 8) {
            is_ascii &= byte_at(evidence, at) < 0x80;
            if (byte_at(evidence, at) == CARRIAGE_RETURN)
                score += byte_at(evidence, at + 8) == ';' ? RECORD_JOINT_SCORE : LINE_END_SCORE;
        }
        score += is_ascii ? ASCII_SCORE : 0;
        if (score > best_score) {
            best_score = score;
            best = origin;
        }
    }
    return best;
}

/* Returns whether the block was heard without a break. */
static bool read_block(const Evidence *evidence, long start, long next, SoftByte *bytes)
{
    long end = start + AIM_BLOCK_BITS, hole = next_erased(evidence, start, end);
    long run_start = 0, run_end = 0, origin = 0;
    long limit = end + AIM_BLOCK_BITS / 2 < next ? end + AIM_BLOCK_BITS / 2 : next;
    bool has_tail = hole < end && find_last_run(evidence, hole, limit, &run_start, &run_end) &&
                    run_end > end - AIM_BLOCK_BITS / 4;
    if (has_tail)
        origin = origin_of_run(evidence, run_start, run_end);
    for (long i = 0; i < BLOCK_BYTES; i++) {
        long at = start + 8 * i + 8 <= hole                 ? start + 8 * i
                  : has_tail && origin + 8 * i >= run_start ? origin + 8 * i
                                                            : NOWHERE;
        bytes[i] = soft_byte_from_bits(evidence, at);
        bytes[i].time = evidence_time(evidence, at == NOWHERE ? start + 8 * i : at);
    }
    return hole == end;
}

static void add_block(AimStream *stream, const SoftByte *payload, double time, bool confirmed)
{
    for (int i = 0; i < AIM_PAYLOAD; i++)
        LIST_ADD(stream->bytes, payload ? payload[i] : (SoftByte){.time = time});
    LIST_ADD(stream->confirmed, confirmed);
}

/* A block's data may hold what looks like a mark, so none is sought in its heard part. */
static long find_next_start(const Evidence *evidence, long start)
{
    return evidence_find_start(evidence, next_erased(evidence, start, start + AIM_BLOCK_BITS) + 8);
}

AimStream aim_stream_read(const Evidence *evidence, Record *record)
{
    AimStream stream = {.past_end = {.time = record->end_time}, .first_break = SIZE_MAX};
    int last_number = -1;
    for (long start = evidence_find_start(evidence, 0), next = 0; start >= 0; start = next) {
        next = find_next_start(evidence, start);
        SoftByte bytes[BLOCK_BYTES];
        long limit = next < 0 ? evidence_length(evidence) : next - 8;
        bool is_unbroken = read_block(evidence, start, limit, bytes);
        SumVerdict verdict = is_unbroken
                                 ? settle_by_sum(bytes, AIM_BLOCK_SIZE, &bytes[AIM_BLOCK_SIZE],
                                                 &bytes[AIM_BLOCK_SIZE + 1])
                                 : SUM_LEAVES_DOUBT;
        if (stream.worst_verdict != SUM_DISAGREES && verdict != SUM_CONFIRMS)
            stream.worst_verdict = verdict;

        int number = soft_byte_is_sure(&bytes[0]) ? soft_byte_value(&bytes[0]) : last_number + 1;
        size_t count = record->blocks.count;
        TimeSpan span = {evidence_time(evidence, start - 8), bytes[BLOCK_BYTES - 1].time};
        if (count == 0)
            stream.has_first_block = number == 0;
        else if (!aim_block_can_follow(last_number, number,
                                       span.start - record->blocks.items[count - 1].start))
            verdict = SUM_LEAVES_DOUBT;
        else
            for (int lost = (number - last_number - 1) & 0xFF; lost > 0; lost--)
                add_block(&stream, NULL, record->blocks.items[count - 1].end, false);
        add_block(&stream, bytes + 1, span.start, verdict == SUM_CONFIRMS);
        if (!is_unbroken && stream.first_break == SIZE_MAX)
            stream.first_break = stream.bytes.count;
        LIST_ADD(record->blocks, span);
        record_note_sum(record, bytes, AIM_BLOCK_SIZE, &bytes[AIM_BLOCK_SIZE],
                        &bytes[AIM_BLOCK_SIZE + 1]);
        last_number = number;
    }
    return stream;
}

void aim_stream_free(AimStream *stream)
{
    free(stream->bytes.items);
    free(stream->confirmed.items);
}
