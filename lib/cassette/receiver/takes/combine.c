/* Two versions of a program can share an ID, an address and nearly every byte. So records can be
 * copies only if their bits line up and none that both are sure of differs. A record that was
 * accepted is never changed by a copy. It makes a damaged one unnecessary only if that is proven to
 * be the same, and the readings that were merged into a record must prove it too. */
#include "lib/cassette/receiver/takes/combine.h"

#include "lib/cassette/receiver/records/reader.h"
#include "lib/cassette/receiver/takes/pairing.h"

#include <string.h>

/* Bits: that copies must agree on, that forgive one contradiction, and that a damaged copy may
 * have beyond a good one's end. Tuned. */
enum { LEAST_AGREEMENTS = 64, AGREEMENTS_PER_SLIP = 300, MOST_OVERHANG = 64 };

static bool are_same_bytes(const Buffer *a, const Buffer *b)
{
    return a->size == b->size && (a->size == 0 || memcmp(a->bytes, b->bytes, a->size) == 0);
}

static bool have_same_content(const Record *a, const Record *b)
{
    bool same = a->segments.count == b->segments.count && are_same_bytes(&a->text, &b->text);
    for (size_t i = 0; same && i < a->segments.count; i++)
        same = a->segments.items[i].address == b->segments.items[i].address &&
               are_same_bytes(&a->segments.items[i].data, &b->segments.items[i].data);
    return same;
}

static Alignment align_records(Record *first, Record *second)
{
    Evidence *both[] = {first->evidence, second->evidence};
    bool was_packed[2];
    for (int i = 0; i < 2; i++)
        if ((was_packed[i] = both[i]->packed != NULL))
            evidence_unpack(both[i]);
    Alignment alignment = align_evidence(both[0], both[1]);
    for (int i = 0; i < 2; i++)
        if (was_packed[i])
            evidence_pack(both[i]);
    return alignment;
}

/* `kept` takes the place of `first`, and both are spent. */
static void keep(Record *first, Record *second, Record *kept)
{
    Record result = *kept;
    result.copies = first->copies + second->copies;
    *kept = (Record){0};
    record_free(first);
    record_free(second);
    *first = result;
}

static void forget_flawed(const Record *record, Image *known)
{
    for (size_t i = 0; i < record->flaws.count; i++) {
        Range range = record->flaws.items[i].range;
        for (uint32_t at = range.start; at < range.start + range.size && at < ADDRESS_SPACE; at++)
            known->defined[at] = false;
    }
}

/* A text stands at its offsets. */
static Image *content_of(const Record *record)
{
    Image *image = image_new();
    record_to_image(record, image);
    image_store(image, 0, record->text.bytes,
                record->text.size < ADDRESS_SPACE ? record->text.size : ADDRESS_SPACE);
    return image;
}

/* What the first copy lacked is what was repaired. */
static void credit_repairs(Record *merged, const Record *first)
{
    Image *known = content_of(first), *content = content_of(merged);
    forget_flawed(first, known);
    forget_flawed(merged, known);
    merged->flaws.count = 0;
    Range extent = image_extent(content);
    for (uint32_t at = extent.start; at < extent.start + extent.size; at++) {
        double share = (double)(at - extent.start) / extent.size;
        if (content->defined[at] && (!known->defined[at] || known->bytes[at] != content->bytes[at]))
            record_add_flaw(merged, FLAW_REPAIRED, (Range){at, 1},
                            merged->data_time + share * (merged->end_time - merged->data_time));
    }
    merged->state = RECORD_REPAIRED;
    free(known);
    free(content);
}

static bool may_be_kin(const Record *first, const Record *second)
{
    bool differ = first->id != NO_ID && second->id != NO_ID && first->id != second->id;
    return first->format == second->format && !differ && first->evidence && second->evidence &&
           first->state != RECORD_LEADER && second->state != RECORD_LEADER;
}

static bool lines_up(const Alignment *alignment)
{
    return alignment->merged && alignment->agreements >= LEAST_AGREEMENTS &&
           alignment->contradictions <= alignment->agreements / AGREEMENTS_PER_SLIP;
}

static Kinship judge(Record *sound, Record *damaged)
{
    if (!may_be_kin(sound, damaged))
        return KIN_OTHER;
    Alignment alignment = align_records(sound, damaged);
    /* A later version may go on where a hole hides the earlier one's end. */
    bool is_alike = lines_up(&alignment) && alignment.contradictions == 0 &&
                    alignment.overhangs[1] <= MOST_OVERHANG;
    Kinship kinship = is_alike ? kinship_of(sound, alignment.projected) : KIN_OTHER;
    alignment_free(&alignment);
    return kinship;
}

/* Makes one record from two damaged ones, which it leaves as they are. */
static bool merge_damaged(Record *first, Record *second, Record *merged)
{
    if (!may_be_kin(first, second))
        return false;
    Alignment alignment = align_records(first, second);
    bool is_read = lines_up(&alignment) && read_record(alignment.merged, merged);
    /* A stray contradiction is forgiven if the sum settles it. Two versions leave it unsettled. */
    if (is_read && alignment.contradictions && !record_is_sound(merged)) {
        record_free(merged);
        is_read = false;
    }
    if (is_read) {
        merged->evidence = alignment.merged;
        alignment.merged = NULL;
        merged->take = first->take;
        merged->rae_file = first->rae_file;
        merged->channel = first->channel;
        merged->speed = first->speed;
        merged->wow = first->wow;
        merged->level = first->level;
        if (record_is_sound(merged))
            credit_repairs(merged, first);
    }
    alignment_free(&alignment);
    return is_read;
}

/* If one is sound and the other a damaged copy of it, the first becomes the sound one. */
static bool absorb(Record *first, Record *second, bool needs_proof)
{
    if (record_is_sound(first) == record_is_sound(second))
        return false;
    Record *sound = record_is_sound(first) ? first : second;
    Record *damaged = sound == first ? second : first;
    Kinship kinship = judge(sound, damaged);
    if (kinship == KIN_UNPROVEN && needs_proof) {
        damaged->may_be_copy = true;
        damaged->original_time = sound->start_time;
    } else if (kinship != KIN_OTHER) {
        keep(first, second, sound);
        return true;
    }
    return false;
}

static bool absorb_proven(Record *first, Record *second)
{
    return absorb(first, second, true);
}

/* A reading that helped to make a sound record may still be another version, and then it stays. */
static bool join_takes(Record *first, Record *second)
{
    Record merged;
    if (record_is_sound(first) || record_is_sound(second))
        return absorb_proven(first, second);
    if (!merge_damaged(first, second, &merged))
        return false;
    Record *doubted = NULL;
    for (Record *part = first; part && record_is_sound(&merged);
         part = part == first ? second : NULL)
        doubted = judge(&merged, part) == KIN_COPY ? doubted : part;
    if (!doubted) {
        keep(first, second, &merged);
        return true;
    }
    Record left = *doubted;
    *doubted = (Record){.copies = left.copies};
    keep(first, second, &merged);
    *second = left;
    second->may_be_copy = true;
    second->original_time = first->start_time;
    return false;
}

/* What two channels hear at one time needs no proof of being one record. */
static bool join_simultaneous(Record *first, Record *second)
{
    Record merged;
    if (record_is_sound(first) || record_is_sound(second))
        return absorb(first, second, false);
    bool is_merged = merge_damaged(first, second, &merged);
    if (is_merged)
        keep(first, second, &merged);
    return is_merged;
}

static bool lies_within(const Record *inner, const Record *outer)
{
    static const double slack = 0.2; /* seconds by which two channels may find it apart. Tuned */
    return inner->start_time > outer->start_time - slack &&
           inner->end_time < outer->end_time + slack;
}

/* Crosstalk, or the poorer channel's few scraps, with nothing in it to set against the other. */
static bool is_echo(const Record *echo, const Record *record)
{
    if (echo->state == RECORD_LEADER)
        return true;
    return echo->state == RECORD_DAMAGED && lies_within(echo, record) &&
           !evidence_has_content(echo->evidence, evidence_length(echo->evidence));
}

static bool join_channels(Record *first, Record *second)
{
    if (first->channel == second->channel || first->end_time < second->start_time ||
        second->end_time < first->start_time || first->format != second->format)
        return false;
    if (record_is_sound(first) && record_is_sound(second)) {
        if (!have_same_content(first, second))
            return false;
        keep(first, second, second->state < first->state ? second : first);
    } else if (!join_simultaneous(first, second)) {
        if (!is_echo(second, first) && !is_echo(first, second))
            return false;
        keep(first, second, is_echo(second, first) ? first : second);
    }
    first->copies = 1;
    return true;
}

/* Two copies that share nothing may both match a third, so each success starts the row again. */
static void join_all(RecordList *records, bool (*join)(Record *, Record *))
{
    Record *items = records->items;
    for (size_t i = 0; i < records->count; i++)
        for (size_t j = i + 1; j < records->count; j++)
            if (join(&items[i], &items[j])) {
                memmove(items + j, items + j + 1, (--records->count - j) * sizeof *items);
                j = i;
            }
}

void combine_channels(RecordList *records)
{
    join_all(records, join_channels);
}

void combine_takes(RecordList *records)
{
    /* Two damaged copies can be joined a bit out of step, and then match a good one no longer. */
    join_all(records, absorb_proven);
    join_all(records, join_takes);
    /* What was merged and is still damaged has yet to be held against the sound records. */
    join_all(records, absorb_proven);
}
