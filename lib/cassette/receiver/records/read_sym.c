/* A SYM record states its length. The end mark must stand where that says, and where it does not,
 * the difference tells how long a hole really was. */
#include "lib/cassette/receiver/records/frames.h"
#include "lib/cassette/receiver/records/reader.h"

/* Nats that each bit of a header needs for its length to steer the splitter. Tuned. */
static const double usable_log_odds = 2;

/* Odds of all other values under which a header's length is preferred to an end mark. Tuned. */
static const double stated_doubt = 0.1;

enum { FRAME = 9, HEADER_FRAMES = 5, SUM_FRAMES = 2, TRAILER_FRAMES = 5, SLIP_DELAY = 4 };

static long length_between(unsigned start, unsigned end)
{
    return (end - start) % ADDRESS_SPACE;
}

long sym_promised_end(const Evidence *evidence, long start)
{
    unsigned bytes[4];
    for (int i = 0; i < 4; i++) {
        float weakest = 0;
        bytes[i] = evidence_value(evidence, start + (i + 1) * FRAME + 1, 8, &weakest);
        if (weakest < usable_log_odds)
            return -1;
    }
    long length = length_between(bytes[0] | bytes[1] << 8, bytes[2] | bytes[3] << 8);
    return start + (HEADER_FRAMES + (length ? length : ADDRESS_SPACE) + 1 + SUM_FRAMES) * FRAME;
}

static bool shows_trailer(const Evidence *evidence, long mark)
{
    /* The last bit of a recording has no edge to end it. */
    return evidence_shows(evidence, mark, MARK_END) &&
           evidence_shows(evidence, mark + 3 * FRAME, MARK_EOT) &&
           evidence_against(evidence, mark + 4 * FRAME + 1, MARK_EOT, 6) < SURE_LOG_ODDS;
}

bool sym_record_ends(const Evidence *evidence, long start, long erased)
{
    long length = evidence_length(evidence), promised = sym_promised_end(evidence, start);
    if (!shows_trailer(evidence, length - TRAILER_FRAMES * FRAME + 2))
        return false;
    /* Data can look like a trailer. */
    return start == 0 || (length > start + HEADER_FRAMES * FRAME && length > promised - erased);
}

static SoftByte byte_at(const Frames *frames, const Evidence *evidence, size_t index)
{
    SoftByte byte = soft_byte_from_bits(evidence, frames_bits(frames, evidence, index));
    byte.time = frames_time(frames, evidence, index);
    return byte;
}

/* The index of the last end mark, or the count of frames if there is none. */
static size_t find_trailer(const Frames *frames, const Evidence *evidence)
{
    for (size_t i = frames->list.count; i-- > 0;)
        if (shows_trailer(evidence, frames_bits(frames, evidence, i) - 1))
            return i;
    return frames->list.count;
}

static long stated_length(const SoftByte *header)
{
    return length_between(soft_byte_value(&header[0]) | soft_byte_value(&header[1]) << 8,
                          soft_byte_value(&header[2]) | soft_byte_value(&header[3]) << 8);
}

/* Where the data ends, after correcting a hole's length if need be. It is confirmed if the header
 * and the end mark then agree. */
static size_t find_end(Frames *frames, const Evidence *evidence, const SoftByte *header,
                       bool *is_confirmed)
{
    bool is_stated = true;
    for (int i = 0; i < 4; i++)
        is_stated &= soft_byte_doubt(&header[i]) < stated_doubt;
    size_t found = find_trailer(frames, evidence), count = frames->list.count;
    size_t stated = HEADER_FRAMES + stated_length(header);
    if (!is_stated || (stated == HEADER_FRAMES && found < count))
        return found;
    if (stated == HEADER_FRAMES)
        stated += ADDRESS_SPACE;
    *is_confirmed =
        evidence_shows(evidence, frames_bits(frames, evidence, stated) - 1, MARK_END) ||
        (found < count && frames_resize_hole(frames, evidence, found, (long)stated - (long)found));
    return *is_confirmed || found == count ? stated : found;
}

static RecordFields lay_out(Frames *frames, const Evidence *evidence)
{
    RecordFields fields = {.id = byte_at(frames, evidence, 0), .header_size = HEADER_FRAMES - 1};
    for (size_t i = 1; i < HEADER_FRAMES; i++)
        LIST_ADD(fields.summed, byte_at(frames, evidence, i));
    bool is_confirmed = false;
    size_t end = find_end(frames, evidence, fields.summed.items, &is_confirmed);
    for (size_t i = HEADER_FRAMES; i < end && i < frames->list.count; i++)
        LIST_ADD(fields.summed, byte_at(frames, evidence, i));
    fields.sum_low = byte_at(frames, evidence, end + 1);
    fields.sum_high = byte_at(frames, evidence, end + 2);
    /* Start bits show a slip only some bytes after it. What follows the last gap is placed by the
     * end. */
    fields.first_misplaced = frames->first_gap > SLIP_DELAY ? frames->first_gap - SLIP_DELAY : 0;
    fields.end_misplaced = is_confirmed ? frames->last_gap : SIZE_MAX;
    if (end + SUM_FRAMES >= frames->list.count || end < HEADER_FRAMES ||
        evidence_against(evidence, frames_bits(frames, evidence, end), MARK_END, 8) > SURE_LOG_ODDS)
        fields.fault = FAULT_NO_END;
    for (size_t i = 0; !fields.fault && i <= end + SUM_FRAMES; i++)
        if (frames->list.items[i].lost)
            fields.fault = FAULT_HOLE;
    return fields;
}

/* The length is checked after the sum, which may have repaired the header. */
static void check_length(RecordFields *fields)
{
    SoftBytes *summed = &fields->summed;
    size_t length = summed->count - fields->header_size;
    if (fields->fault || settle_by_sum(summed->items, summed->count, &fields->sum_low,
                                       &fields->sum_high) != SUM_CONFIRMS)
        return;
    if (length > ADDRESS_SPACE || (long)(length % ADDRESS_SPACE) != stated_length(summed->items)) {
        fields->fault = "its length is not the one that it states";
        fields->first_misplaced = 0;
        fields->end_misplaced = SIZE_MAX;
    }
}

/* A record that breaks off still says what else it held. */
static void note_missing_tail(Record *record, const SoftByte *header, size_t held)
{
    for (int i = 0; i < 4; i++)
        if (!soft_byte_is_sure(&header[i]))
            return;
    size_t address = (soft_byte_value(&header[0]) | soft_byte_value(&header[1]) << 8) + held;
    size_t length = stated_length(header);
    if (length > held && address + length - held <= ADDRESS_SPACE)
        record_add_flaw(record, FLAW_MISSING, (Range){address, length - held}, record->end_time);
}

void read_sym_record(const Evidence *evidence, long start, Record *record)
{
    Frames frames = frames_find(evidence, start);
    RecordFields fields = {.fault = FAULT_NO_START};
    SoftByte header[4] = {0};
    if (start < 0) {
        for (size_t i = 0, end = find_trailer(&frames, evidence); i < end; i++)
            LIST_ADD(fields.summed, byte_at(&frames, evidence, i));
    } else {
        fields = lay_out(&frames, evidence);
        check_length(&fields);
        for (int i = 0; i < 4; i++)
            header[i] = fields.summed.items[i];
    }
    size_t held = fields.summed.count - fields.header_size;
    record_from_fields(record, &fields);
    note_missing_tail(record, header, held);
    free(frames.list.items);
}
