/* An AIM file is a name, then lines of text or paper tape records. Text has only the blocks' sums.
 * A record has its own address and sum too, so it can be trusted inside a spoilt block, and the
 * reader finds its feet again at the first whole record after a hole. */
#include "lib/cassette/receiver/records/aim_blocks.h"
#include "lib/cassette/receiver/records/reader.h"

/* Odds of all other values under which a byte counts as a mark: it is then twice as likely as they.
 */
static const double likely_doubt = 0.5;

enum { RECORD_HEADER = 4, RECORD_OVERHEAD = 7, LAST_RECORD_SIZE = 7 };

static const SoftByte *byte_at(const AimStream *stream, size_t at)
{
    return at < stream->bytes.count ? &stream->bytes.items[at] : &stream->past_end;
}

static unsigned value_at(const AimStream *stream, size_t at)
{
    return soft_byte_value(byte_at(stream, at));
}

static unsigned word_at(const AimStream *stream, size_t at)
{
    return value_at(stream, at) << 8 | value_at(stream, at + 1);
}

static bool is_sure(const AimStream *stream, size_t at, size_t count)
{
    for (size_t i = at; i < at + count; i++)
        if (!soft_byte_is_sure(byte_at(stream, i)))
            return false;
    return true;
}

static bool holds(const AimStream *stream, size_t at, unsigned value)
{
    return value_at(stream, at) == value && soft_byte_doubt(byte_at(stream, at)) < likely_doubt;
}

static bool is_confirmed(const AimStream *stream, size_t end)
{
    for (size_t block = 0; block * AIM_PAYLOAD < end; block++)
        if (block >= stream->confirmed.count || !stream->confirmed.items[block])
            return false;
    return true;
}

static bool is_last_record(const AimStream *stream, size_t at)
{
    return holds(stream, at, ';') && holds(stream, at + 1, 0) &&
           holds(stream, at + LAST_RECORD_SIZE - 1, CARRIAGE_RETURN);
}

static bool is_whole_record(AimStream *stream, size_t at)
{
    size_t count = value_at(stream, at + 1), sum_at = at + RECORD_HEADER + count;
    if (!holds(stream, at, ';') || count == 0 || !holds(stream, sum_at + 2, CARRIAGE_RETURN))
        return false;
    SoftByte *bytes = stream->bytes.items;
    return settle_by_sum(bytes + at + 1, RECORD_HEADER - 1 + count, &bytes[sum_at + 1],
                         &bytes[sum_at]) == SUM_CONFIRMS &&
           value_at(stream, at + 1) == count;
}

typedef struct {
    size_t at;
    unsigned records;
    long next_address; /* after the last byte placed, or -1 */
    bool is_whole, lost_its_place;
} Progress;

static void take_record(const AimStream *stream, bool is_whole, Progress *progress, Record *record)
{
    size_t at = progress->at, count = value_at(stream, at + 1);
    long address = word_at(stream, at + 2), skipped = address - progress->next_address;
    if (progress->lost_its_place && progress->next_address >= 0 && skipped > 0)
        record_add_flaw(record, FLAW_MISSING, (Range){progress->next_address, skipped},
                        byte_at(stream, at - 1)->time);
    bool blames_a_byte = !is_sure(stream, at, count + RECORD_OVERHEAD);
    for (size_t i = 0; i < count; i++)
        record_add_byte(record, (address + i) % ADDRESS_SPACE,
                        byte_at(stream, at + RECORD_HEADER + i), !is_whole && !blames_a_byte);
    progress->next_address = address + (long)count;
    progress->at += count + RECORD_OVERHEAD;
    progress->records++;
    progress->is_whole &= is_whole;
    progress->lost_its_place = false;
}

/* A spoilt record is believed where a record is due, or where it carries on from the last. */
static bool is_spoilt_record(const AimStream *stream, const Progress *progress)
{
    size_t at = progress->at;
    return holds(stream, at, ';') && is_sure(stream, at + 1, RECORD_HEADER - 1) &&
           value_at(stream, at + 1) > 0 &&
           (!progress->lost_its_place || (long)word_at(stream, at + 2) == progress->next_address);
}

static const char *fault_of_stream(const AimStream *stream)
{
    return stream->worst_verdict == SUM_DISAGREES ? fault_of_verdict(SUM_DISAGREES) : FAULT_HOLE;
}

static const char *read_object(AimStream *stream, size_t start, Record *record)
{
    Progress progress = {start, 0, -1, true, !stream->has_first_block};
    while (!is_last_record(stream, progress.at) ||
           (progress.lost_its_place && !holds(stream, progress.at - 1, CARRIAGE_RETURN))) {
        if (progress.at >= stream->bytes.count)
            return FAULT_NO_END;
        bool is_whole = is_whole_record(stream, progress.at);
        if (is_whole || is_spoilt_record(stream, &progress)) {
            take_record(stream, is_whole, &progress, record);
        } else if (stream->confirmed.items[progress.at / AIM_PAYLOAD] && !progress.lost_its_place &&
                   !holds(stream, progress.at, ';')) {
            /* The monitor passes over anything between records. */
            progress.at++;
        } else {
            progress.at++;
            progress.is_whole = false;
            progress.lost_its_place = true;
        }
    }
    /* Where a block is in doubt, the count shows that no record went missing with it. */
    size_t at = progress.at;
    bool is_counted = word_at(stream, at + 2) == progress.records + 1 &&
                      word_at(stream, at + 4) == progress.records + 1;
    if (is_confirmed(stream, at + LAST_RECORD_SIZE))
        return progress.is_whole ? NULL : fault_of_verdict(SUM_DISAGREES);
    /* A block that ends early may have been cut, and a record that runs on into the next block has
     * no mark of its own to show that. */
    bool is_sound = progress.is_whole && is_counted && is_sure(stream, 0, AIM_NAME_LENGTH) &&
                    stream->worst_verdict != SUM_DISAGREES && at < stream->first_break;
    return is_sound ? NULL : fault_of_stream(stream);
}

static bool is_padding(const AimStream *stream, size_t at)
{
    for (; at % AIM_PAYLOAD; at++)
        if (value_at(stream, at) != 0)
            return false;
    return true;
}

/* What a spoilt block has lost reads as padding too, so it can end a file only as its last. */
static bool ends_text(const AimStream *stream, size_t at)
{
    size_t block = at / AIM_PAYLOAD;
    return is_padding(stream, at + 1) &&
           (stream->confirmed.items[block] || block + 1 == stream->confirmed.count);
}

static const char *read_text(const AimStream *stream, size_t start, Record *record)
{
    record->is_text = true;
    buffer_append(&record->text, "", 0);
    for (size_t at = start; at < stream->bytes.count; at++) {
        bool is_line_empty = holds(stream, at, CARRIAGE_RETURN) &&
                             (at == start || holds(stream, at - 1, CARRIAGE_RETURN));
        /* Programs other than the editor close a file with no empty line. */
        bool is_closed = at % AIM_PAYLOAD && holds(stream, at, 0);
        if ((is_line_empty || is_closed) && ends_text(stream, at))
            return is_confirmed(stream, at + 1) ? NULL : fault_of_stream(stream);
        bool is_blamed = !stream->confirmed.items[at / AIM_PAYLOAD] &&
                         is_sure(stream, at - at % AIM_PAYLOAD, AIM_PAYLOAD);
        record_add_byte(record, at - start, byte_at(stream, at), is_blamed);
        if (holds(stream, at, AIM_BASIC_END) && ends_text(stream, at))
            return is_confirmed(stream, at + 1) ? NULL : fault_of_stream(stream);
    }
    return FAULT_NO_END;
}

static bool is_object(AimStream *stream)
{
    if (stream->has_first_block && is_sure(stream, AIM_NAME_LENGTH, 2))
        return holds(stream, AIM_NAME_LENGTH, CARRIAGE_RETURN) &&
               holds(stream, AIM_NAME_LENGTH + 1, ';');
    for (size_t at = 0; at < stream->bytes.count; at++)
        if (is_last_record(stream, at) || is_whole_record(stream, at))
            return true;
    return false;
}

static void read_name(const AimStream *stream, Record *record)
{
    for (int i = 0; i < AIM_NAME_LENGTH; i++)
        record->name[i] = (char)(is_sure(stream, i, 1) ? value_at(stream, i) : '?');
    for (int i = AIM_NAME_LENGTH; i-- > 0 && record->name[i] == ' ';)
        record->name[i] = '\0';
}

/* The monitor's loader reads a little past an object's end, so a writer may add such a block. */
static bool is_spare_block(const AimStream *stream)
{
    return stream->confirmed.count == 1 && !stream->has_first_block && value_at(stream, 0) == 0 &&
           is_padding(stream, 1) && is_sure(stream, 0, AIM_PAYLOAD / 2);
}

bool read_aim_file(const Evidence *evidence, Record *record)
{
    AimStream stream = aim_stream_read(evidence, record);
    size_t start = stream.has_first_block ? AIM_NAME_LENGTH : 0;
    if (stream.has_first_block)
        read_name(&stream, record);
    if (stream.bytes.count > 0)
        record->fault = is_object(&stream) ? read_object(&stream, start + (start > 0), record)
                                           : read_text(&stream, start, record);
    if (!stream.has_first_block)
        record->fault = FAULT_NO_START;
    if (!record->fault)
        record->state = RECORD_GOOD;
    bool is_worth_reporting = !is_spare_block(&stream);
    aim_stream_free(&stream);
    return is_worth_reporting;
}
