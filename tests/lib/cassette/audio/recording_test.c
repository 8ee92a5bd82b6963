/* A disk that fails in the midst of a recording, which no script can arrange. */
#include "lib/cassette/audio/recording.h"
#include "tests/unit.h"

#include <math.h>
#include <unistd.h>

enum { RATE = 8000, SECONDS = 20 };

static const char SOUND[] = "recording_test.wav";

static void drop_record(void *context, Record record)
{
    (void)context;
    record_free(&record);
}

/* With `fails`, the stream's descriptor becomes one that cannot be read, after the header. */
static bool scan_silence(bool fails, double *seconds)
{
    FILE *unreadable = fopen(SOUND, "wb");
    uint8_t header[WAV_HEADER_SIZE];
    wav_header_make(header, RATE, (uint64_t)RATE * SECONDS);
    fwrite(header, 1, sizeof header, unreadable);
    for (int i = 0; i < 2 * RATE * SECONDS; i++)
        fputc(0, unreadable);
    assert_int_equal(fflush(unreadable), 0);

    FILE *stream = fopen(SOUND, "rb");
    Recording *recording = recording_from_stream(stream, SOUND, (TimeSpan){0, INFINITY}, false);
    assert_non_null(recording);
    if (fails)
        assert_true(dup2(fileno(unreadable), fileno(stream)) >= 0);
    bool is_whole = recording_scan(recording, drop_record, NULL);
    *seconds = recording_time(recording);
    recording_close(recording);
    fclose(unreadable);
    remove(SOUND);
    return is_whole;
}

static void a_read_error_is_not_the_end_of_the_file(void **state)
{
    (void)state;
    double seconds;
    assert_true(scan_silence(false, &seconds));
    assert_true(seconds == SECONDS);
    assert_false(scan_silence(true, &seconds));
    assert_true(seconds < SECONDS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_read_error_is_not_the_end_of_the_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
