/* The whole receiver, from samples. Random samples would never get past the search, so the input
 * is a short script of things to put on a tape: two bytes of settings, then pairs of bytes. */
#include "lib/cassette/receiver/receiver.h"
#include "lib/cassette/receiver/bits/line_code.h"
#include "lib/cassette/receiver/takes/combine.h"
#include "tests/fuzz/harness.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_SAMPLES = 60000 };

static const double longest_tape = 1.6;

typedef struct {
    LIST_OF(float) samples;
    double rate, time, speed;
    float level;
    LineCode code;
} Tape;

static void hold(Tape *tape, double seconds, float level)
{
    tape->time = fmin(tape->time + seconds, longest_tape);
    while (tape->samples.count < tape->time * tape->rate && tape->samples.count < MOST_SAMPLES)
        LIST_ADD(tape->samples, level);
}

static void write_character(Tape *tape, unsigned character)
{
    const LineCode *code = &tape->code;
    for (int bit = 0, state = 0; bit < frame_length(code->format); bit += state == 0) {
        const Arc *arc = line_code_arc(code, state, frame_of(code->format, character) >> bit & 1);
        const Stroke *stroke = &code->strokes[arc->stroke];
        for (int i = 0; i < stroke->halves; i++) {
            tape->level = -tape->level;
            hold(tape, (stroke->edges[i + 1] - stroke->edges[i]) * code->node_time / tape->speed,
                 tape->level);
        }
        state = arc->to;
    }
}

static void obey(Tape *tape, unsigned action, unsigned value)
{
    static const float odd_values[] = {NAN, INFINITY, 1e30F, 1e-30F, 9e5F, -1, 1e-8F, 0};
    switch (action % 8) {
    case 0: tape->code = line_code_nominal(value % FORMAT_COUNT); break;
    case 1: tape->speed = pow(2, (value - 128.0) / 56); break;
    case 2: tape->level = powf(0.93F, (float)value); break;
    case 3: hold(tape, value * 2e-3, odd_values[action / 8 % COUNT_OF(odd_values)]); break;
    case 4: hold(tape, 2e-5 * (1 + action), (value - 128.0F) / 128); break;
    default:
        for (unsigned repeat = 0; repeat <= action / 8; repeat++)
            write_character(tape, value);
    }
}

static void keep_record(void *context, Record record)
{
    RecordList *records = context;
    LIST_ADD(*records, record);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const int rates[] = {RECEIVER_LOWEST_RATE, 11025, 19999, 20000, 22050, 39999, 44100,
                                RECEIVER_HIGHEST_RATE};
    if (size < 2)
        return 0;
    int rate = rates[data[0] % COUNT_OF(rates)], channels = 1 + data[1] % 2;
    Tape tape = {
        .rate = rate * channels, .speed = 1, .level = 0.5F, .code = line_code_nominal(FORMAT_SYM)};
    for (size_t at = 2; at + 1 < size && tape.time < longest_tape; at += 2)
        obey(&tape, data[at], data[at + 1]);

    RecordList records = {0};
    Receiver *receiver = receiver_new(rate, channels, 0, keep_record, &records);
    receiver_feed(receiver, tape.samples.items, tape.samples.count / channels);
    free(receiver_finish(receiver).items);
    combine_takes(&records);
    for (size_t i = 0; i < records.count; i++)
        record_free(&records.items[i]);
    free(records.items);
    free(tape.samples.items);
    return 0;
}
