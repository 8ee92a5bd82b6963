/* A KIM record has no length, and its sum cannot see a byte of 00 gained or lost. So a record
 * whose count of bits had to be corrected is never accepted, whatever its sum says, and nor
 * is one with a step in its bit clock. */
#include "lib/cassette/receiver/records/frames.h"
#include "lib/cassette/receiver/records/reader.h"

/* Nats by which an end mark must beat a hex digit, as one firm bit would. Tuned. */
static const float convincing_end = 12;

enum { HEADER_CHARACTERS = 6, SUM_CHARACTERS = 4 };

/* The nats by which a character is likelier to be this mark than a hex digit. */
static float favours_mark(const Evidence *evidence, long at, unsigned mark)
{
    return against_hex_digit(evidence, at) - evidence_against(evidence, at, mark, 7);
}

bool kim_record_ends(const Evidence *evidence)
{
    long mark = evidence_length(evidence) - 8 * (1 + SUM_CHARACTERS);
    if (!evidence_shows(evidence, mark, MARK_END) ||
        favours_mark(evidence, mark, MARK_END) < 2 * convincing_end)
        return false;
    float against = 0;
    for (int i = -2; i <= SUM_CHARACTERS; i++)
        against += i ? against_hex_digit(evidence, mark + 8 * i) : 0;
    return against < SURE_LOG_ODDS;
}

/* The index of the end mark, or the count of frames if there is none. */
static size_t find_end_mark(const Frames *frames, const Evidence *evidence)
{
    size_t end = frames->list.count;
    float best = convincing_end;
    for (size_t i = 0; i < frames->list.count; i++) {
        float favour = favours_mark(evidence, frames_bits(frames, evidence, i), MARK_END);
        /* The SYM-1 writes each EOT as hex digits, so those never count against. */
        for (size_t after = i + SUM_CHARACTERS + 1; after <= i + SUM_CHARACTERS + 2; after++) {
            float closing = favours_mark(evidence, frames_bits(frames, evidence, after), MARK_EOT);
            favour += closing > 0 ? closing / 2 : 0;
        }
        if (favour > best) {
            best = favour;
            end = i;
        }
    }
    return end;
}

static SoftByte byte_at(const Frames *frames, const Evidence *evidence, size_t index)
{
    SoftByte byte = soft_byte_from_hex(evidence, frames_bits(frames, evidence, index),
                                       frames_bits(frames, evidence, index + 1));
    byte.time = frames_time(frames, evidence, index);
    return byte;
}

/* Without a start, the end mark tells which characters make a pair. */
static RecordFields lay_out_fragment(const Frames *frames, const Evidence *evidence, size_t end)
{
    RecordFields fields = {.fault = FAULT_NO_START};
    for (size_t i = end % 2; i + 1 < end; i += 2)
        LIST_ADD(fields.summed, byte_at(frames, evidence, i));
    return fields;
}

/* The index of the first character before `end` at which the bit clock steps, or SIZE_MAX. */
static size_t find_step(const Frames *frames, const Evidence *evidence, size_t end)
{
    for (size_t i = 0; i < end && i < frames->list.count; i++)
        for (int bit = 0; bit < 8; bit++)
            if (evidence_steps_at(evidence, frames->list.items[i].at + bit))
                return i;
    return SIZE_MAX;
}

static RecordFields lay_out(Frames *frames, const Evidence *evidence, size_t end)
{
    bool has_end = end < frames->list.count && end >= HEADER_CHARACTERS;
    int change = frames->correction > 0 ? 1 : -1;
    if (has_end && end % 2 && frames_resize_hole(frames, evidence, end, change))
        end += change;
    size_t step = find_step(frames, evidence, end);
    size_t first_gap = step < frames->first_gap ? step : frames->first_gap;
    RecordFields fields = {
        .id = byte_at(frames, evidence, 0),
        .header_size = 2,
        .sum_low = byte_at(frames, evidence, end + 1),
        .sum_high = byte_at(frames, evidence, end + 3),
        .first_misplaced = evidence->count_is_unsure || first_gap < 2 ? 0 : first_gap / 2 - 1,
        .end_misplaced = SIZE_MAX,
    };
    for (size_t i = 2; i + 1 < end; i += 2)
        LIST_ADD(fields.summed, byte_at(frames, evidence, i));
    if (!has_end || end + SUM_CHARACTERS >= frames->list.count)
        fields.fault = FAULT_NO_END;
    else if (end % 2 || frames->first_gap < end || evidence->count_is_unsure)
        fields.fault = FAULT_HOLE;
    else if (fields.summed.count > fields.header_size + ADDRESS_SPACE)
        fields.fault = "it is longer than memory";
    for (size_t i = 0; !fields.fault && i <= end + SUM_CHARACTERS; i++)
        if (frames->list.items[i].lost)
            fields.fault = FAULT_HOLE;
    if (!fields.fault && step < end)
        fields.fault = "its timing jumps, as when a sound card drops samples";
    return fields;
}

void read_kim_record(const Evidence *evidence, long start, Record *record)
{
    Frames frames = frames_find(evidence, start);
    size_t end = find_end_mark(&frames, evidence);
    RecordFields fields =
        start < 0 ? lay_out_fragment(&frames, evidence, end) : lay_out(&frames, evidence, end);
    record_from_fields(record, &fields);
    free(frames.list.items);
}
