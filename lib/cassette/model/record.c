#include "lib/cassette/model/record.h"

#include <string.h>

void record_free(Record *record)
{
    for (size_t i = 0; i < record->segments.count; i++)
        buffer_free(&record->segments.items[i].data);
    free(record->segments.items);
    free(record->flaws.items);
    buffer_free(&record->text);
    buffer_free(&record->unplaced);
    free(record->blocks.items);
    record_drop_evidence(record);
    *record = (Record){0};
}

size_t record_evidence_size(const Record *record)
{
    size_t summed = record->summed.count * sizeof(SummedByte);
    return record->evidence ? evidence_size(record->evidence) + summed : 0;
}

void record_drop_evidence(Record *record)
{
    evidence_free(record->evidence);
    record->evidence = NULL;
    free(record->summed.items);
    memset(&record->summed, 0, sizeof record->summed);
}

Range record_extent(const Record *record)
{
    uint32_t start = ADDRESS_SPACE, end = 0;
    for (size_t i = 0; i < record->segments.count; i++) {
        const Segment *segment = &record->segments.items[i];
        if (segment->address < start)
            start = segment->address;
        if (segment->address + segment->data.size > end)
            end = segment->address + (uint32_t)segment->data.size;
    }
    return end > start ? (Range){start, end - start} : (Range){0};
}

void record_to_image(const Record *record, Image *image)
{
    if (record->id != NO_ID && image->tape_id == 0)
        image->tape_id = (uint8_t)record->id;
    for (size_t i = 0; i < record->segments.count; i++) {
        const Segment *segment = &record->segments.items[i];
        image_store(image, segment->address, segment->data.bytes, segment->data.size);
    }
}

size_t record_size(const Record *record)
{
    size_t size = record->text.size + record->unplaced.size;
    for (size_t i = 0; i < record->segments.count; i++)
        size += record->segments.items[i].data.size;
    return size;
}

bool record_is_sound(const Record *record)
{
    return record->state == RECORD_GOOD || record->state == RECORD_REPAIRED;
}

/* 64-bit FNV-1a. */
static uint64_t mix(uint64_t digest, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const uint8_t *)bytes)[i]) * 0x100000001B3U;
    return digest;
}

uint64_t record_digest(const Record *record)
{
    uint64_t digest = mix(0xCBF29CE484222325U, &record->id, sizeof record->id);
    digest = mix(digest, record->name, strlen(record->name) + 1);
    digest = mix(digest, record->text.bytes, record->text.size);
    for (size_t i = 0; i < record->segments.count; i++) {
        const Segment *segment = &record->segments.items[i];
        digest = mix(digest, &segment->address, sizeof segment->address);
        digest = mix(digest, &segment->data.size, sizeof segment->data.size);
        digest = mix(digest, segment->data.bytes, segment->data.size);
    }
    return digest;
}

void record_list_free(RecordList *records)
{
    for (size_t i = 0; i < records->count; i++)
        record_free(&records->items[i]);
    free(records->items);
    *records = (RecordList){0};
}
