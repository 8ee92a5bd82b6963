/* The header's bits, from the top: 11 ones, version (2), layer (2), no CRC (1), bit rate (4),
 * sample rate (2), padding (1), one unused, mode (2). */
#include "lib/cassette/audio/mpeg_frame.h"

#include <string.h>

enum { MPEG_2_5, NO_VERSION, MPEG_2, MPEG_1 };
enum { NO_LAYER, LAYER_3, LAYER_2, LAYER_1 };
enum { FREE_BIT_RATE = 0, NO_BIT_RATE = 15, NO_SAMPLE_RATE = 3, MONO = 3, HEADER_SIZE = 4 };

/* In units of 8 kbit/s: for the later versions and then MPEG-1, from layer 3 to layer 1. */
static const uint8_t BIT_RATES[2][3][NO_BIT_RATE] = {
    {{0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20},
     {0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20},
     {0, 4, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32}},
    {{0, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40},
     {0, 4, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 32, 40, 48},
     {0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56}},
};

/* The tag stands after the side information, and has its flags and then the count. */
static void parse_tag(const uint8_t *head, bool is_mpeg_1, bool is_mono, MpegFrame *frame)
{
    static const int side_sizes[2][2] = {{17, 9}, {32, 17}};
    const uint8_t *tag = head + HEADER_SIZE + side_sizes[is_mpeg_1][is_mono];
    frame->is_tag = memcmp(tag, "Xing", 4) == 0 || memcmp(tag, "Info", 4) == 0;
    for (int i = 0; frame->is_tag && tag[7] & 1 && i < 4; i++)
        frame->frame_count = frame->frame_count << 8 | tag[8 + i];
}

bool mpeg_frame_parse(const uint8_t head[MPEG_HEAD_SIZE], MpegFrame *frame)
{
    static const int sample_rates[] = {44100, 48000, 32000};
    int version = head[1] >> 3 & 3, layer = head[1] >> 1 & 3;
    int bit_rate = head[2] >> 4, sample_rate = head[2] >> 2 & 3, padding = head[2] >> 1 & 1;
    if (head[0] != 0xFF || head[1] < 0xE0 || version == NO_VERSION || layer == NO_LAYER ||
        bit_rate == FREE_BIT_RATE || bit_rate == NO_BIT_RATE || sample_rate == NO_SAMPLE_RATE)
        return false;
    bool is_mpeg_1 = version == MPEG_1, is_mono = head[3] >> 6 == MONO;
    int hertz = sample_rates[sample_rate] / (is_mpeg_1 ? 1 : version == MPEG_2 ? 2 : 4);
    int samples = layer == LAYER_1 ? 384 : layer == LAYER_3 && !is_mpeg_1 ? 576 : 1152;
    int slot = layer == LAYER_1 ? 4 : 1;
    int bytes_a_second = BIT_RATES[is_mpeg_1][layer - LAYER_3][bit_rate] * 1000;
    *frame =
        (MpegFrame){.size = (samples / slot * bytes_a_second / hertz + padding) * slot,
                    .samples = samples,
                    .layout = (unsigned)(version << 5 | layer << 3 | sample_rate << 1 | is_mono)};
    if (layer == LAYER_3)
        parse_tag(head, is_mpeg_1, is_mono, frame);
    return true;
}
