/* One function for each machine's way of sounding a character, least significant bit first.
 * Half-cycles leave a character at a time, so that no tape is ever held whole. */
#include "lib/cassette/writer/modulator.h"

enum {
    KIM_HIGH_PER_THIRD = KIM_THIRD / KIM_HIGH_HALF,
    KIM_LOW_PER_THIRD = KIM_THIRD / KIM_LOW_HALF,
    MOST_PER_CHARACTER = 8 * (2 * KIM_HIGH_PER_THIRD + KIM_LOW_PER_THIRD),

    /* The monitor's work between bytes lengthens the start bit. Its loader can use the time. */
    SYM_LEADER_EXTRA = 40,
    SYM_RECORD_EXTRA = 89,
};

typedef struct {
    int32_t lengths[MOST_PER_CHARACTER];
    size_t count;
} Character;

static void repeat(Character *character, int32_t length, int times)
{
    for (int i = 0; i < times; i++)
        character->lengths[character->count + i] = length;
    character->count += times;
}

static void sound_kim(Character *character, uint8_t code, int speed)
{
    int high = KIM_HIGH_PER_THIRD / speed, low = KIM_LOW_PER_THIRD / speed;
    for (int bit = 0; bit < 8; bit++) {
        bool one = code >> bit & 1;
        repeat(character, KIM_HIGH_HALF, one ? high : 2 * high);
        repeat(character, KIM_LOW_HALF, one ? 2 * low : low);
    }
}

int32_t sym_first_half(Timing timing)
{
    return SYM_LOOP * timing.tapet1 + SYM_FIRST_OVERHEAD;
}

int32_t sym_second_half(Timing timing)
{
    return SYM_LOOP * timing.tapet2 + SYM_SECOND_OVERHEAD;
}

static void sound_sym(Character *character, uint8_t code, Timing timing, bool in_leader)
{
    int32_t first = sym_first_half(timing), second = sym_second_half(timing);
    repeat(character, first + second + (in_leader ? SYM_LEADER_EXTRA : SYM_RECORD_EXTRA), 1);
    for (int bit = 0; bit < 8; bit++) {
        if (code >> bit & 1) {
            repeat(character, first, 1);
            repeat(character, second, 1);
        } else {
            repeat(character, first + second, 1);
        }
    }
}

static void sound_aim(Character *character, uint8_t code)
{
    for (int bit = 0; bit < 8; bit++) {
        repeat(character, AIM_SHORT_HALF, 1);
        repeat(character, code >> bit & 1 ? AIM_SHORT_HALF : AIM_LONG_HALF, 3);
    }
}

static void sound(TapeFormat format, Timing timing, uint8_t code, bool in_leader,
                  HalfCycleSink sink)
{
    Character character;
    character.count = 0;
    if (format == FORMAT_SYM)
        sound_sym(&character, code, timing, in_leader);
    else if (format == FORMAT_AIM)
        sound_aim(&character, code);
    else
        sound_kim(&character, code, format_kim_speed(format));
    sink.take(sink.context, character.lengths, character.count);
}

void modulate_leader(TapeFormat format, Timing timing, HalfCycleSink sink)
{
    for (uint32_t i = 0; i < timing.leader; i++)
        sound(format, timing, MARK_SYN, true, sink);
}

void modulate_frame(TapeFormat format, Timing timing, const uint8_t *characters, size_t count,
                    HalfCycleSink sink)
{
    modulate_leader(format, timing, sink);
    for (size_t i = 0; i < count; i++)
        sound(format, timing, characters[i], false, sink);
}

void modulate_record(const Record *record, Timing timing, HalfCycleSink sink)
{
    Buffer characters = {0};
    frame_record(record, &characters);
    size_t frame_size = record->format == FORMAT_AIM ? AIM_FRAME_SIZE : characters.size;
    for (size_t frame = 0; frame < characters.size; frame += frame_size) {
        if (frame > 0)
            sink.take(sink.context, (int32_t[]){-AIM_PAUSE}, 1);
        modulate_frame(record->format, timing, characters.bytes + frame, frame_size, sink);
    }
    buffer_free(&characters);
}

Timing timing_default(TapeFormat format)
{
    uint32_t leader = format == FORMAT_SYM ? 896 : format == FORMAT_AIM ? 32 : 100;
    return (Timing){SYM_DEFAULT_TAPET1, SYM_DEFAULT_TAPET2, leader};
}

static void collect(void *context, const int32_t *lengths, size_t count)
{
    HalfCycles *list = context;
    for (size_t i = 0; i < count; i++)
        LIST_ADD(*list, lengths[i]);
}

HalfCycleSink half_cycles_collector(HalfCycles *list)
{
    return (HalfCycleSink){collect, list};
}

static void add_time(void *context, const int32_t *lengths, size_t count)
{
    uint64_t *total = context;
    for (size_t i = 0; i < count; i++)
        *total += lengths[i] < 0 ? -lengths[i] : lengths[i];
}

HalfCycleSink half_cycles_timer(uint64_t *total)
{
    return (HalfCycleSink){add_time, total};
}
