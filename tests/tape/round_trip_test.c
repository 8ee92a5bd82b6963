/* A seeded property: any record survives each format, at any rate, wave, polarity and timing.
 * Give a count and a seed to run more trials than `make check` does. */
#include "lib/base/random.h"
#include "lib/cassette/receiver/receiver.h"
#include "lib/cassette/writer/synthesiser.h"
#include "tests/unit.h"

#include <stdlib.h>

static unsigned long trials = 8, first_seed = 1;

/* Besides noise: runs of one byte, and the bytes that the formats use as marks. */
static void add_random_bytes(Random *random, Buffer *bytes, size_t count)
{
    static const uint8_t marks[] = {0x00, 0xFF, 0x16, '*', '/', '#', ';', '\r', 0x04};
    uint32_t kind = random_below(random, 3);
    uint8_t repeated = marks[random_below(random, sizeof marks)];
    while (count--) {
        uint8_t mark = marks[random_below(random, sizeof marks)], any = random_below(random, 256);
        buffer_append_byte(bytes, kind == 0 ? any : kind == 1 ? mark : repeated);
    }
}

static void add_random_lines(Random *random, Buffer *text)
{
    for (uint32_t lines = 1 + random_below(random, 8); lines > 0; lines--) {
        for (uint32_t length = 1 + random_below(random, 60); length > 0; length--)
            buffer_append_byte(text, ' ' + random_below(random, 95));
        buffer_append_byte(text, '\r');
    }
}

static Record random_record(Random *random, TapeFormat format)
{
    Record record = {.format = format, .id = NO_ID};
    if (format == FORMAT_AIM) {
        for (uint32_t i = 0, length = 1 + random_below(random, AIM_NAME_LENGTH); i < length; i++)
            record.name[i] = (char)('!' + random_below(random, 62));
        record.is_text = random_below(random, 3) == 0;
    } else {
        record.id = (int)random_below(random, 256);
    }
    if (record.is_text) {
        add_random_lines(random, &record.text);
        return record;
    }
    uint32_t count = format == FORMAT_AIM ? 1 + random_below(random, 4) : 1;
    uint32_t room = ADDRESS_SPACE / count, longest = format == FORMAT_KIM ? 40 : 200;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t size = 1 + random_below(random, random_below(random, 4) ? longest : 2);
        uint32_t highest = room - size - (i + 1 < count);
        Segment segment = {.address = i * room + random_below(random, highest)};
        if (random_below(random, 4) == 0)
            segment.address = i * room + random_below(random, 2) * highest;
        add_random_bytes(random, &segment.data, size);
        LIST_ADD(record.segments, segment);
    }
    return record;
}

static Timing random_timing(Random *random, TapeFormat format)
{
    Timing timing = timing_default(format);
    timing.leader = 32 + random_below(random, 32);
    if (random_below(random, 2)) {
        timing.tapet1 = 0x20 + (int)random_below(random, 0x50);
        timing.tapet2 = 0x20 + (int)random_below(random, 0x50);
    }
    return timing;
}

static void feed_receiver(void *receiver, const float *samples, size_t count)
{
    receiver_feed(receiver, samples, count);
}

static void keep_record(void *records, Record record)
{
    LIST_ADD(*(RecordList *)records, record);
}

static bool survives(TapeFormat format, unsigned long seed)
{
    static const int rates[] = {22050, 32000, 44100, 48000, 96000};
    Random random = {seed * FORMAT_COUNT + format};
    Record record = random_record(&random, format);
    Timing timing = random_timing(&random, format);
    Voice voice = {.rate = rates[random_below(&random, COUNT_OF(rates))]};
    voice.wave = random_below(&random, 2);
    voice.peak = random_below(&random, 2) ? 0.7 : -0.1;
    int32_t silence = -(int32_t)random_below(&random, 2) * 200000;

    RecordList heard = {0};
    Receiver *receiver = receiver_new(voice.rate, 1, 0, keep_record, &heard);
    Synthesiser *synthesiser = synthesiser_new(voice, feed_receiver, receiver);
    HalfCycleSink sink = synthesiser_sink(synthesiser);
    sink.take(sink.context, &silence, 1);
    modulate_record(&record, timing, sink);
    sink.take(sink.context, &silence, 1);
    synthesiser_finish(synthesiser);
    receiver_finish(receiver);

    bool same = heard.count == 1 && heard.items[0].state == RECORD_GOOD &&
                heard.items[0].format == format &&
                record_digest(&heard.items[0]) == record_digest(&record);
    if (!same)
        print_message("# %s, seed %lu: %zu bytes, TAPET %02X %02X, %d Hz, wave %d: %zu heard, %s\n",
                      format_name(format), seed, record_size(&record), (unsigned)timing.tapet1,
                      (unsigned)timing.tapet2, voice.rate, (int)voice.wave, heard.count,
                      heard.count && heard.items[0].fault ? heard.items[0].fault : "no fault");
    record_list_free(&heard);
    record_free(&record);
    return same;
}

static void any_record_survives_each_format(void **state)
{
    (void)state;
    int failures = 0;
    for (TapeFormat format = 0; format < FORMAT_COUNT; format++)
        for (unsigned long trial = 0; trial < trials; trial++)
            failures += !survives(format, first_seed + trial);
    assert_int_equal(failures, 0);
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        trials = strtoul(argv[1], NULL, 10);
        first_seed = strtoul(argv[2], NULL, 10);
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_record_survives_each_format)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
