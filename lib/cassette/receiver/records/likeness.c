/* Nearly any tape of the period has long and short half-cycles, and so passes for a SYM's bits. Its
 * characters give it away. A KIM's are hex digits, a SYM's each begin with a 0, and an AIM's come
 * in short blocks of text or of object records. */
#include "lib/cassette/receiver/records/reader.h"

#include "lib/cassette/receiver/records/aim_blocks.h"

#include <math.h>

/* Characters in a row that chance does not give: under once in ten million bits. */
enum { LEADER_RUN = 6, HEX_RUN = 8, TEXT_RUN = 12 };

/* A SYM's start bits are sought in groups of frames. A group counts if most of the other bits vary
 * from frame to frame, which those of a note or a run of zeros do not. */
enum { SYM_GROUP = 12, FEWEST_GROUPS = 2, FEWEST_VARYING = 5 };
static const double least_framed_share = 0.6;

/* Nats: against a character that still passes, and of a bit that is more than a guess. Tuned. */
static const float most_against = 3;
static const float least_heard = 1;

/* Sure bits, and changes among them, that are more than a leader's ragged end. Tuned. */
enum { SIGNAL_BITS = 24, SIGNAL_CHANGES = 6 };

typedef bool CharacterTest(const Evidence *evidence, long at);

static bool is_syn(const Evidence *evidence, long at)
{
    return evidence_shows(evidence, at, MARK_SYN);
}

static bool is_hex_digit(const Evidence *evidence, long at)
{
    int heard = 0;
    for (int bit = 0; bit < 8; bit++)
        heard += fabsf(evidence_at(evidence, at + bit)) > least_heard;
    return heard >= 7 && against_hex_digit(evidence, at) < most_against;
}

/* Of the AIM's keyboard, which has no small letters. */
static bool is_text(const Evidence *evidence, long at)
{
    float weakest = 0;
    unsigned value = evidence_value(evidence, at, 8, &weakest);
    return weakest > 0 && ((value >= ' ' && value <= 'Z') || value == CARRIAGE_RETURN);
}

static bool has_run(const Evidence *evidence, long first, CharacterTest *test, int length)
{
    int frame = frame_length(evidence->format);
    for (long at = first; at < evidence_length(evidence); at++) {
        int run = 0;
        while (run < length && test(evidence, at + run * frame))
            run++;
        if (run == length)
            return true;
    }
    return false;
}

static bool has_start_bits(const Evidence *evidence, long first)
{
    int frame = frame_length(FORMAT_SYM), bits = SYM_GROUP * frame;
    long groups = 0, framed = 0;
    for (long group = first; group + bits <= evidence_length(evidence); group += bits) {
        int ones[LONGEST_FRAME] = {0}, holes = 0, varying = 0;
        for (int i = 0; i < bits; i++) {
            ones[i % frame] += evidence_at(evidence, group + i) > least_heard;
            holes += evidence_at(evidence, group + i) == 0;
        }
        bool has_start_bit = false;
        for (int phase = 0; phase < frame; phase++) {
            varying += ones[phase] > 1 && ones[phase] < SYM_GROUP - 1;
            has_start_bit |= ones[phase] == 0;
        }
        bool counts = holes == 0 && varying >= FEWEST_VARYING;
        groups += counts;
        framed += counts && has_start_bit;
    }
    return framed >= FEWEST_GROUPS && framed > least_framed_share * groups;
}

static bool is_part_of_aim_block(const Evidence *evidence, long first)
{
    if (evidence_length(evidence) - first > 2 * AIM_BLOCK_BITS)
        return false;
    for (long at = first; at < evidence_length(evidence); at++)
        if (evidence_shows(evidence, at, CARRIAGE_RETURN) && evidence_shows(evidence, at + 8, ';'))
            return true;
    return has_run(evidence, first, is_text, TEXT_RUN);
}

bool likeness_is_ours(const Evidence *evidence, long first)
{
    if (has_run(evidence, first, is_syn, LEADER_RUN))
        return true;
    if (evidence->format == FORMAT_SYM)
        return has_start_bits(evidence, first);
    if (evidence->format == FORMAT_AIM)
        return is_part_of_aim_block(evidence, first);
    return has_run(evidence, first, is_hex_digit, HEX_RUN);
}

bool likeness_has_signal_after_leader(const Evidence *evidence)
{
    int frame = frame_length(evidence->format), sure = 0, changes = 0;
    for (long at = evidence_length(evidence) - 1; at >= 2 * frame - 1; at--) {
        if (is_syn(evidence, at + 1 - frame) && is_syn(evidence, at + 1 - 2 * frame))
            return sure >= SIGNAL_BITS && changes >= SIGNAL_CHANGES;
        float log_odds = evidence_at(evidence, at);
        bool is_sure = fabsf(log_odds) >= SURE_LOG_ODDS;
        sure += is_sure;
        changes += is_sure && log_odds * evidence_at(evidence, at - 1) < 0;
    }
    return false;
}
