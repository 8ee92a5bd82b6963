#include "tests/lib/cassette/receiver/trial.h"

#include "lib/cassette/receiver/receiver.h"
#include "lib/cassette/receiver/takes/combine.h"
#include "lib/cassette/writer/modulator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const Subject subjects[SUBJECT_COUNT] = {
    {"kim", FORMAT_KIM, 0, 0, -6},   {"kim2", FORMAT_KIM2, 0, 0, -3},
    {"kim3", FORMAT_KIM3, 0, 0, -1}, {"kim6", FORMAT_KIM6, 0, 0, -2},
    {"sym", FORMAT_SYM, 0, 0, -2},   {"sym-22-46", FORMAT_SYM, 0x22, 0x46, -0.5},
    {"aim", FORMAT_AIM, 0, 0, -2},
};

Trial trial_of_bytes(const Subject *subject, const uint8_t *bytes, size_t size)
{
    Trial trial = {.written = {.format = subject->format, .id = 0x2A, .name = "TRIAL"}};
    Segment segment = {.address = TRIAL_ADDRESS};
    buffer_append(&segment.data, bytes, size);
    LIST_ADD(trial.written.segments, segment);

    Timing timing = timing_default(subject->format);
    if (subject->tapet1) {
        timing.tapet1 = subject->tapet1;
        timing.tapet2 = subject->tapet2;
    }
    /* Shorter than the monitors' own, to save time. */
    timing.leader = subject->format == FORMAT_SYM ? 128 : 32;
    uint64_t leader = 0, whole = 0;
    modulate_leader(subject->format, timing, half_cycles_timer(&leader));
    modulate_record(&trial.written, timing, half_cycles_timer(&whole));
    modulate_record(&trial.written, timing, half_cycles_collector(&trial.halves));
    trial.leader_time = 1e-6 * leader;
    trial.syn_time = trial.leader_time / timing.leader;
    trial.data_time = 1e-6 * (whole - leader);
    return trial;
}

Trial trial_of_random_bytes(const Subject *subject, size_t size, Random *random)
{
    Buffer bytes = {0};
    while (bytes.size < size)
        buffer_append_byte(&bytes, (uint8_t)random_next(random));
    Trial trial = trial_of_bytes(subject, bytes.bytes, size);
    buffer_free(&bytes);
    return trial;
}

Trial trial_of_version(Trial *trial, const Subject *subject, size_t changed, uint8_t flips)
{
    const Buffer *bytes = &trial->written.segments.items[0].data;
    buffer_append(&trial->other_version, bytes->bytes, bytes->size);
    trial->other_version.bytes[changed] ^= flips;
    return trial_of_bytes(subject, trial->other_version.bytes, bytes->size);
}

void trial_free(Trial *trial)
{
    record_free(&trial->written);
    buffer_free(&trial->other_version);
    free(trial->halves.items);
    for (size_t i = 0; i < trial->heard.count; i++)
        record_free(&trial->heard.items[i]);
    free(trial->heard.items);
    free(trial->stretches.items);
}

static void keep_record(void *context, Record record)
{
    RecordList *heard = context;
    LIST_ADD(*heard, record);
}

void trial_receive(Trial *trial, const Samples *samples, int channels)
{
    Receiver *receiver = receiver_new(CASSETTE_RATE, channels, 0, keep_record, &trial->heard);
    receiver_feed(receiver, samples->items, samples->count / channels);
    free(trial->stretches.items);
    trial->stretches = receiver_finish(receiver);
}

void trial_play(Trial *trial, const Wear *wear, Random *random)
{
    Samples samples = cassette_play(&trial->halves, wear, trial->data_time, random);
    trial_receive(trial, &samples, 1);
    free(samples.items);
}

double trial_time_in_data(const Trial *trial, double share)
{
    /* Each of an AIM's blocks has a leader of its own. */
    Buffer characters = {0};
    frame_record(&trial->written, &characters);
    double blocks =
        trial->written.format == FORMAT_AIM ? (double)characters.size / AIM_FRAME_SIZE : 1;
    buffer_free(&characters);
    double period = (trial->leader_time + trial->data_time) / blocks;
    double block = fmax(fmin(floor(share * blocks), blocks - 1), 0);
    return CASSETTE_BLANK_TIME + block * period + trial->leader_time +
           (share * blocks - block) * (period - trial->leader_time);
}

bool trial_matches(const Trial *trial, const Record *record)
{
    Image *written = image_new(), *heard = image_new();
    record_to_image(&trial->written, written);
    record_to_image(record, heard);
    bool same = memcmp(written->bytes, heard->bytes, sizeof written->bytes) == 0 &&
                memcmp(written->defined, heard->defined, sizeof written->defined) == 0;
    free(written);
    free(heard);
    return same;
}

static bool is_other_version(const Trial *trial, const Record *record)
{
    const Buffer *other = &trial->other_version;
    const Segment *segment = record->segments.items;
    return other->size > 0 && record->segments.count == 1 && segment->address == TRIAL_ADDRESS &&
           segment->data.size == other->size &&
           !memcmp(segment->data.bytes, other->bytes, other->size);
}

Outcome trial_outcome(Trial *trial)
{
    size_t readings = 0, left = 0;
    for (size_t i = 0; i < trial->heard.count; i++)
        readings += trial->heard.items[i].state != RECORD_LEADER;
    combine_takes(&trial->heard);
    Outcome outcome = trial->stretches.count ? OUTCOME_REFUSED : OUTCOME_UNHEARD;
    bool has_damage = false;
    for (size_t i = 0; i < trial->stretches.count; i++)
        has_damage |= trial->stretches.items[i].kind == STRETCH_UNREAD;
    for (const Record *record = trial->heard.items; record < LIST_END(trial->heard); record++) {
        left += record->state != RECORD_LEADER;
        /* A copy in doubt is only warned of. */
        has_damage |=
            record->state == RECORD_DAMAGED && (!record->may_be_copy || trial->other_version.size);
        if (!record_is_sound(record))
            continue;
        if (!trial_matches(trial, record) && !is_other_version(trial, record))
            return OUTCOME_WRONG;
        outcome = record->state == RECORD_GOOD ? OUTCOME_READ : OUTCOME_REPAIRED;
    }
    if (has_damage)
        return OUTCOME_REFUSED;
    bool lacks_version = trial->other_version.size > 0 && left < 2;
    return !lacks_version ? outcome : readings > left ? OUTCOME_WRONG : OUTCOME_UNHEARD;
}

size_t trial_unflagged(const Trial *trial, const Record *record, size_t *wrong)
{
    Image *written = image_new(), *heard = image_new();
    record_to_image(&trial->written, written);
    record_to_image(record, heard);
    for (size_t i = 0; i < record->flaws.count; i++) {
        Flaw flaw = record->flaws.items[i];
        for (uint32_t at = 0; flaw.kind != FLAW_REPAIRED && at < flaw.range.size; at++)
            heard->defined[(flaw.range.start + at) % ADDRESS_SPACE] = false;
    }
    size_t count = 0;
    *wrong = 0;
    for (uint32_t at = 0; at < ADDRESS_SPACE; at++) {
        count += heard->defined[at];
        *wrong +=
            heard->defined[at] && (!written->defined[at] || written->bytes[at] != heard->bytes[at]);
    }
    free(written);
    free(heard);
    return count;
}
