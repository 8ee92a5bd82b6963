#include "lib/cassette/receiver/records/reader.h"

#include "lib/cassette/receiver/bits/line_code.h"
#include "lib/cassette/receiver/signal/dsp.h"

/* Odds of all other values past which a byte is not worth guessing: about three unknown bits. */
static const double missing_doubt = 5;

/* The same, under which an address is used: its best value is twice as likely as all the rest. */
static const double likely_doubt = 0.5;

/* Bits over which speed is measured: a character at KIM 1x, or else four of a SYM's. */
enum { SLOW_SPAN = 8, FAST_SPAN = 36 };

const char FAULT_NO_START[] = "its start is missing";
const char FAULT_NO_END[] = "its end is missing";
const char FAULT_HOLE[] = "part of it is lost";

const char *fault_of_verdict(SumVerdict verdict)
{
    return verdict == SUM_DISAGREES      ? "its checksum is wrong"
           : verdict == SUM_LEAVES_DOUBT ? "more than one reading fits its checksum"
                                         : NULL;
}

static bool is_missing(const SoftByte *byte)
{
    return soft_byte_doubt(byte) > missing_doubt;
}

void record_add_flaw(Record *record, FlawKind kind, Range range, double time)
{
    if (record->flaws.count > 0) {
        Flaw *last = &record->flaws.items[record->flaws.count - 1];
        if (last->kind == kind && last->range.start + last->range.size == range.start) {
            last->range.size += range.size;
            return;
        }
    }
    LIST_ADD(record->flaws, (Flaw){kind, range, time});
}

static Buffer *segment_at(Record *record, uint32_t address)
{
    const Segment *segments = record->segments.items;
    size_t count = record->segments.count;
    if (count == 0 || segments[count - 1].address + segments[count - 1].data.size != address)
        LIST_ADD(record->segments, (Segment){.address = address});
    return &record->segments.items[record->segments.count - 1].data;
}

void record_add_byte(Record *record, uint32_t address, const SoftByte *byte, bool misplaced)
{
    bool missing = is_missing(byte);
    if (missing || misplaced || !soft_byte_is_sure(byte))
        record_add_flaw(record, missing ? FLAW_MISSING : FLAW_DOUBTFUL, (Range){address, 1},
                        byte->time);
    else if (byte->repaired)
        record_add_flaw(record, FLAW_REPAIRED, (Range){address, 1}, byte->time);
    if (record->is_text)
        buffer_append_byte(&record->text, missing ? '?' : soft_byte_value(byte));
    else if (!missing)
        buffer_append_byte(segment_at(record, address), soft_byte_value(byte));
}

static const char *judge_fields(RecordFields *fields)
{
    SoftBytes *summed = &fields->summed;
    if (fields->fault)
        return fields->fault;
    SumVerdict verdict =
        settle_by_sum(summed->items, summed->count, &fields->sum_low, &fields->sum_high);
    for (size_t i = 0; verdict != SUM_CONFIRMS && i < summed->count; i++)
        if (is_missing(&summed->items[i]))
            return FAULT_HOLE;
    /* Some byte is wrong, and nothing says which. */
    if (verdict == SUM_DISAGREES) {
        fields->first_misplaced = 0;
        fields->end_misplaced = SIZE_MAX;
    }
    return fault_of_verdict(verdict);
}

void record_from_fields(Record *record, RecordFields *fields)
{
    record->fault = judge_fields(fields);
    if (!record->fault) {
        record->state = RECORD_GOOD;
        record_note_sum(record, fields->summed.items, fields->summed.count, &fields->sum_low,
                        &fields->sum_high);
    }
    if (soft_byte_is_sure(&fields->id))
        record->id = soft_byte_value(&fields->id);

    const SoftByte *bytes = fields->summed.items;
    size_t count = fields->summed.count, header_size = fields->header_size;
    bool has_address = header_size > 0 && count >= 2 && soft_byte_doubt(&bytes[0]) < likely_doubt &&
                       soft_byte_doubt(&bytes[1]) < likely_doubt;
    for (size_t i = header_size; i < count && i - header_size < ADDRESS_SPACE; i++) {
        if (!has_address) {
            buffer_append_byte(&record->unplaced, soft_byte_value(&bytes[i]));
            continue;
        }
        uint32_t start = soft_byte_value(&bytes[0]) | soft_byte_value(&bytes[1]) << 8;
        SoftByte byte = bytes[i];
        byte.repaired |= bytes[0].repaired || bytes[1].repaired;
        record_add_byte(
            record, (start + i - header_size) % ADDRESS_SPACE, &byte,
            (record->fault && i >= fields->first_misplaced && i < fields->end_misplaced) ||
                !soft_byte_is_sure(&bytes[0]) || !soft_byte_is_sure(&bytes[1]));
    }
    free(fields->summed.items);
}

/* Speed is measured over runs of heard bits. A SYM's runs are whole characters long. */
static void measure_speed(const Evidence *evidence, long start, Record *record)
{
    TapeFormat format = evidence->format;
    long span = format == FORMAT_KIM ? SLOW_SPAN : FAST_SPAN, heard = 0;
    double sum = 0, squares = 0, runs = 0;
    for (long at = start; at < evidence_length(evidence); at++) {
        heard = evidence_at(evidence, at) != 0 ? heard + 1 : 0;
        if (heard <= span)
            continue;
        double nominal = 0,
               taken = evidence_time(evidence, at) - evidence_time(evidence, at - span);
        for (long i = at - span; i < at; i++)
            nominal += (nominal_bit_time(format, evidence_at(evidence, i) > 0) +
                        nominal_bit_time(format, evidence_at(evidence, i + 1) > 0)) /
                       2;
        double slowness = taken / nominal;
        sum += slowness;
        squares += slowness * slowness;
        runs++;
        heard = 1;
    }
    record->speed = sum > 0 ? runs / sum : 1;
    if (sum > 0)
        record->wow = sqrt(2 * fmax(squares * runs / (sum * sum) - 1, 0));
}

static bool has_repairs(const Record *record)
{
    for (size_t i = 0; i < record->flaws.count; i++)
        if (record->flaws.items[i].kind == FLAW_REPAIRED)
            return true;
    return false;
}

static bool read_by_format(const Evidence *evidence, long start, Record *record)
{
    if (start < 0 && !evidence_has_content(evidence, evidence_length(evidence)) &&
        !likeness_has_signal_after_leader(evidence)) {
        record->state = RECORD_LEADER;
        return true;
    }
    if (start < 0 && !likeness_is_ours(evidence, 0))
        return false;
    if (evidence->format == FORMAT_AIM)
        return read_aim_file(evidence, record);
    if (evidence->format == FORMAT_SYM)
        read_sym_record(evidence, start, record);
    else
        read_kim_record(evidence, start, record);
    return true;
}

bool read_record(const Evidence *evidence, Record *record)
{
    long start = evidence_find_start(evidence, 0);
    *record = (Record){
        .format = evidence->format,
        .state = RECORD_DAMAGED,
        .id = NO_ID,
        .copies = 1,
        .start_time = fmax(evidence->origin + evidence->leader_time, 0),
        .data_time = fmax(evidence_time(evidence, start - frame_length(evidence->format)), 0),
        .end_time = fmax(evidence_time(evidence, evidence_length(evidence)), 0),
    };
    measure_speed(evidence, start < 0 ? 0 : start, record);
    if (!read_by_format(evidence, start, record)) {
        record_free(record);
        return false;
    }
    if (record->state == RECORD_GOOD && has_repairs(record))
        record->state = RECORD_REPAIRED;
    if (record->state == RECORD_LEADER)
        record->data_time = record->end_time;
    return true;
}
