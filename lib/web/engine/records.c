/* A tape's records for the page to draw, from files or from the line input. */
#include "lib/web/engine/engine.h"

#include "lib/cassette/audio/recording.h"
#include "tape/content/content.h"
#include "tape/front/front.h"

/* Paper tape, in which a record is saved, has no place for the ID that two other formats want. */
static void tell_cassette(const Record *record)
{
    Image *image = image_new();
    Buffer content = {0};
    record_to_image(record, image);
    image_serialise(image, IMAGE_SIMULATOR_TAPE, &content);
    page_tell("cassette", content.bytes, content.size);
    buffer_free(&content);
    free(image);
}

static void see_record(const Record *record, int number, bool is_final)
{
    Letter letter;
    FILE *json = letter_begin(&letter);
    fprintf(json, "{\"number\": %d, \"take\": %d, \"copies\": %d, \"isFinal\": %s, ", number,
            record->take, record->copies, is_final ? "true" : "false");
    describe_as_json(json, record);
    json_string(json, "label", record_id_label(record).text);
    json_string(json, "range", record_range_label(record).text);
    Listing listing = content_find(record);
    json_string(json, "language", listing.lines.count ? language_of(listing.kind)->title : NULL);
    listing_free(&listing);
    fputs(", \"flawLabels\": [", json);
    for (size_t i = 0; i < record->flaws.count; i++)
        fprintf(json, "%s\"%s\"", i ? ", " : "", flaw_label(record, &record->flaws.items[i]).text);
    fputs("]}", json);
    letter_send(&letter, "record");
    if (record_is_sound(record) && record->segments.count == 1 && record->id != NO_ID)
        tell_cassette(record);
}

static void see_stretches(const StretchList *stretches, int take)
{
    Letter letter;
    FILE *json = letter_begin(&letter);
    fprintf(json, "{\"take\": %d", take);
    stretches_as_json(json, stretches);
    fputc('}', json);
    letter_send(&letter, "stretches");
}

int decode_main(int argc, char **argv)
{
    static const Spectator page = {see_record, see_stretches};
    static TapeRequest request;
    front_begin(argv[0]);
    front_show_progress();
    int count = tape_request_parse(&request, COMMAND_DECODE, &(CommandLine){"", NULL}, argc, argv);
    tape_check_usage(&request.tape, COMMAND_DECODE, argv + 1, count);
    for (int i = 1; i <= count; i++)
        LIST_ADD(request.tape.recordings, argv[i]);
    request.tape.spectator = &page;
    bool is_done = tape_decode(&request.tape);
    tape_request_free(&request);
    return front_end(is_done);
}

static void see_live_record(void *context, Record record)
{
    int *count = context;
    see_record(&record, record.state == RECORD_LEADER ? 0 : ++*count, false);
    record_free(&record);
}

/* This only shows how a recording is going. Once it has ended, it is decoded as any other. */
int listen_main(int argc, char **argv)
{
    static float frames[RECORDING_PIECE * RECEIVER_MOST_CHANNELS];
    (void)argc;
    front_begin(argv[0]);
    int rate =
        (int)option_decimal("the rate", argv[1], RECEIVER_LOWEST_RATE, RECEIVER_HIGHEST_RATE);
    int channels = (int)option_decimal("the channels", argv[2], 1, RECEIVER_MOST_CHANNELS);
    int count = 0;
    size_t frame_size = channels * sizeof *frames;
    Receiver *receiver = receiver_new(rate, channels, 0, see_live_record, &count);
    for (int size; (size = page_read("sound", frames, RECORDING_PIECE * frame_size,
                                     PAGE_WAIT_FOR_EVER)) != PAGE_CLOSED;)
        receiver_feed(receiver, frames, size / frame_size);
    free(receiver_finish(receiver).items);
    return front_end(true);
}
