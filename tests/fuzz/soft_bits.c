/* The receiver from soft bits on: splitting, framing, the readers and the combining of copies. The
 * first byte is the format. Each pair after it is a character and how well it was heard. */
#include "lib/cassette/receiver/bits/line_code.h"
#include "lib/cassette/receiver/receiver.h"
#include "lib/cassette/receiver/records/splitter.h"
#include "lib/cassette/receiver/takes/combine.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>

enum { MOST_BITS = 5000 };

static void check_and_free(RecordList *records)
{
    Image *image = image_new();
    for (size_t i = 0; i < records->count; i++) {
        const Record *record = &records->items[i];
        if ((record->state == RECORD_DAMAGED) != (record->fault != NULL))
            abort();
        record_to_image(record, image);
        record_free(&records->items[i]);
    }
    free(image);
    free(records->items);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const float odds[] = {30, 30, 12, 7, 3, 1, 0.1F, 30};
    if (size < 1)
        return 0;
    RecordList records = {0};
    Splitter splitter = {.format = data[0] % FORMAT_COUNT, .finished = &records};
    double bit_time = nominal_bit_time(splitter.format, 1), bits = 0;
    for (size_t at = 1; at + 1 < size && bits < MOST_BITS; at += 2) {
        unsigned manner = data[at], frame = frame_of(splitter.format, data[at + 1]);
        if (manner == 0xFF)
            splitter_close(&splitter);
        else if (manner % 8 == 7)
            bits += data[at + 1] << manner / 8 % 3;
        for (unsigned repeat = 0; manner % 8 < 7 && repeat <= manner / 8; repeat++)
            for (int bit = 0; bit < frame_length(splitter.format); bit++)
                splitter_add(&splitter, ++bits * bit_time,
                             odds[manner % 8] * (frame >> bit & 1 ? 1.0F : -1.0F));
    }
    splitter_close(&splitter);
    combine_takes(&records);
    check_and_free(&records);
    return 0;
}
