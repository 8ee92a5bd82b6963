/* The writer's three steps, each against values worked out from ksa65-tape(5). */
#include "lib/cassette/writer/modulator.h"
#include "lib/cassette/writer/synthesiser.h"
#include "tests/unit.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

typedef LIST_OF(float) Samples;

static Buffer framed(TapeFormat format, size_t size)
{
    static uint8_t bytes[256] = {0xA9, 0xFF};
    Segment segment = {0x02F0, {bytes, size, sizeof bytes}};
    Record record = {.format = format, .id = 0x2A, .name = "AB", .segments = {&segment, 1, 1}};
    Buffer characters = {0};
    frame_record(&record, &characters);
    return characters;
}

static void kim_record_is_spelt_in_hex(void **state)
{
    (void)state;
    Buffer found = framed(FORMAT_KIM, 2);
    assert_string_equal(found.bytes, "*2AF002A9FF/9A02\4\4");
    buffer_free(&found);
}

static void sym_record_has_its_end_address_in_the_sum(void **state)
{
    (void)state;
    static const char wanted[] = "*\x2A\xF0\x02\xF2\x02\xA9\xFF/\x8E\x03\4\4";
    Buffer found = framed(FORMAT_SYM, 2);
    assert_int_equal(found.size, sizeof wanted - 1);
    assert_memory_equal(found.bytes, wanted, found.size);
    buffer_free(&found);
}

static void aim_object_is_lines_in_a_padded_block(void **state)
{
    (void)state;
    uint8_t wanted[AIM_FRAME_SIZE] = "#\0AB   \r;\2\2\xF0\xA9\xFF\2\x9C\r;\0\0\2\0\2\r";
    wanted[81] = 0xBE;
    wanted[82] = 0x04;
    Buffer found = framed(FORMAT_AIM, 2);
    assert_int_equal(found.size, sizeof wanted);
    assert_memory_equal(found.bytes, wanted, found.size);
    buffer_free(&found);
}

static void aim_object_leaves_the_loader_three_bytes_to_overrun(void **state)
{
    (void)state;
    /* With 107 data bytes the stream is 155 long, three short of two blocks. */
    for (size_t size = 107; size <= 111; size++) {
        Buffer found = framed(FORMAT_AIM, size);
        assert_int_equal(found.size, (size == 107 ? 2 : 3) * AIM_FRAME_SIZE);
        buffer_free(&found);
    }
}

static void aim_text_ends_with_an_empty_line(void **state)
{
    (void)state;
    Record record = {.format = FORMAT_AIM, .name = "SRC", .is_text = true};
    buffer_printf(&record.text, "NOP\r");
    Buffer found = {0};
    frame_record(&record, &found);
    assert_memory_equal(found.bytes, "#\0SRC  NOP\r\r\0", 13);
    buffer_free(&found);
    record_free(&record);
}

static void assert_syn_starts(TapeFormat format, const int32_t *wanted, size_t count, int length)
{
    Timing timing = timing_default(format);
    timing.leader = 1;
    HalfCycles found = {0};
    modulate_leader(format, timing, half_cycles_collector(&found));
    assert_memory_equal(found.items, wanted, count * sizeof *wanted);
    uint64_t total = 0;
    modulate_leader(format, timing, half_cycles_timer(&total));
    assert_int_equal(total, length);
    free(found.items);
}

static void syn_has_the_specified_half_cycles(void **state)
{
    (void)state;
    static const int32_t kim6[] = {138, 138, 138, 138, 138, 138, 207, 207,
                                   138, 138, 138, 207, 207, 207, 207, 138};
    static const int32_t sym[] = {775, 735, 266, 469, 266, 469, 735, 266, 469, 735, 735, 735};
    static const int32_t aim[] = {210, 418, 418, 418, 210, 210, 210, 210};
    assert_syn_starts(FORMAT_KIM6, kim6, COUNT_OF(kim6), 8 * 3 * 2484 / 6);
    assert_syn_starts(FORMAT_KIM, kim6, 6, 8 * 3 * 2484);
    assert_syn_starts(FORMAT_SYM, sym, COUNT_OF(sym), 9 * 735 + 40);
    assert_syn_starts(FORMAT_AIM, aim, COUNT_OF(aim), 3 * 840 + 5 * 1464);
}

static void keep_samples(void *context, const float *samples, size_t count)
{
    Samples *kept = context;
    for (size_t i = 0; i < count; i++)
        LIST_ADD(*kept, samples[i]);
}

static Samples play_tone(Voice voice, int32_t half, int count)
{
    Samples samples = {0};
    Synthesiser *synthesiser = synthesiser_new(voice, keep_samples, &samples);
    HalfCycleSink sink = synthesiser_sink(synthesiser);
    for (int i = 0; i < count; i++)
        sink.take(sink.context, &half, 1);
    synthesiser_finish(synthesiser);
    assert_int_equal(samples.count, synthesiser_sample_count(voice.rate, (uint64_t)half * count));
    return samples;
}

/* The amplitude and phase of one frequency, near the end of the sound. */
static double complex component(const Samples *samples, int rate, double hertz)
{
    enum { SPAN = 8192 };
    double complex sum = 0;
    size_t first = samples->count - SPAN - 100;
    for (size_t i = 0; i < SPAN; i++)
        sum += samples->items[first + i] * (1 - cos(2 * M_PI * (double)i / SPAN)) *
               cexp(-2 * M_PI * I * hertz * (double)(first + i) / rate);
    return 2 * I * sum / SPAN;
}

static void edges_are_on_time_after_a_minute(void **state)
{
    (void)state;
    for (Wave wave = WAVE_SQUARE; wave <= WAVE_SINE; wave++) {
        Samples samples = play_tone((Voice){22050, wave, 0.5}, 138, 435000);
        double late = carg(component(&samples, 22050, 1e6 / 276)) / (2 * M_PI) * 276;
        assert_true(fabs(late) < 0.1); /* microseconds; a sample is 45 */
        free(samples.items);
    }
}

static void harmonics_do_not_alias(void **state)
{
    (void)state;
    Samples samples = play_tone((Voice){22050, WAVE_SQUARE, 1}, 138, 5000);
    double tone = 1e6 / 276, wanted = cabs(component(&samples, 22050, tone));
    assert_true(fabs(wanted - 1) < 0.05);
    for (int harmonic = 5; harmonic <= 11; harmonic += 2)
        assert_true(cabs(component(&samples, 22050, harmonic * tone)) < wanted / 1000);
    free(samples.items);
}

static void no_tone_passes_the_peak(void **state)
{
    (void)state;
    for (Wave wave = WAVE_SQUARE; wave <= WAVE_SINE; wave++) {
        for (int32_t half = 100; half < 1300; half += 7) {
            Samples samples = play_tone((Voice){22050, wave, 1}, half, 100);
            /* A sine rings a little where it starts and stops. */
            for (size_t i = 0; i < samples.count; i++)
                assert_true(fabsf(samples.items[i]) <= (wave == WAVE_SINE ? 1.02 : 1));
            free(samples.items);
        }
    }
}

static void negative_peak_inverts(void **state)
{
    (void)state;
    Samples plain = play_tone((Voice){48000, WAVE_SQUARE, 0.5}, 207, 20);
    Samples inverted = play_tone((Voice){48000, WAVE_SQUARE, -0.5}, 207, 20);
    assert_true(plain.items[5] > 0.3);
    for (size_t i = 0; i < plain.count; i++)
        assert_true(plain.items[i] == -inverted.items[i]);
    free(plain.items);
    free(inverted.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kim_record_is_spelt_in_hex),
        cmocka_unit_test(sym_record_has_its_end_address_in_the_sum),
        cmocka_unit_test(aim_object_is_lines_in_a_padded_block),
        cmocka_unit_test(aim_object_leaves_the_loader_three_bytes_to_overrun),
        cmocka_unit_test(aim_text_ends_with_an_empty_line),
        cmocka_unit_test(syn_has_the_specified_half_cycles),
        cmocka_unit_test(edges_are_on_time_after_a_minute),
        cmocka_unit_test(harmonics_do_not_alias),
        cmocka_unit_test(no_tone_passes_the_peak),
        cmocka_unit_test(negative_peak_inverts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
