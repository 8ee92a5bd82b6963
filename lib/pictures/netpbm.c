/* P1 to P3 spell their samples in decimal, and P4 to P6 hold the same as bytes. */
#include "lib/pictures/netpbm.h"

#include "lib/base/report.h"

enum { LARGEST_NUMBER = 99999999 };

typedef struct {
    const uint8_t *at, *end;
    bool is_spelt, is_bitmap, has_failed;
    uint32_t white;
} NetpbmInput;

static bool is_space(int byte)
{
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static void skip_spaces(NetpbmInput *input)
{
    for (bool is_comment = false; input->at < input->end; input->at++) {
        is_comment = *input->at == '#' || (is_comment && *input->at != '\n' && *input->at != '\r');
        if (!is_comment && !is_space(*input->at))
            return;
    }
}

static uint32_t take_number(NetpbmInput *input, uint32_t digits)
{
    uint32_t number = 0;
    skip_spaces(input);
    input->has_failed |= input->at == input->end || !is_digit(*input->at);
    for (; digits > 0 && input->at < input->end && is_digit(*input->at); input->at++, digits--)
        number = number > LARGEST_NUMBER ? number : 10 * number + (*input->at - '0');
    return number;
}

/* From 0 for black to 255. A bitmap has 1 for black. */
static uint32_t take_sample(NetpbmInput *input, uint32_t x, uint32_t width)
{
    uint32_t sample;
    if (input->is_spelt) {
        sample = take_number(input, input->is_bitmap ? 1 : UINT32_MAX);
    } else if (input->is_bitmap) {
        sample = *input->at >> (7 - x % 8) & 1;
        input->at += x % 8 == 7 || x == width - 1;
    } else {
        sample = *input->at++;
        sample = input->white > UINT8_MAX ? sample << 8 | *input->at++ : sample;
    }
    input->has_failed |= sample > input->white;
    return input->is_bitmap            ? !sample * UINT8_MAX
           : input->white == UINT8_MAX ? sample
                                       : sample * UINT8_MAX / input->white;
}

bool netpbm_has_signature(const Buffer *content)
{
    const uint8_t *bytes = content->bytes;
    if (content->size < 4 || bytes[0] != 'P' || bytes[1] < '1' || bytes[1] > '6' ||
        !is_space(bytes[2]))
        return false;
    /* A listing may start with a label such as P1. */
    NetpbmInput input = {.at = bytes + 2, .end = bytes + content->size};
    take_number(&input, UINT32_MAX);
    take_number(&input, UINT32_MAX);
    return !input.has_failed;
}

bool netpbm_parse(const char *path, const Buffer *content, size_t *position, Picture *picture)
{
    Buffer rest = {.bytes = content->bytes + *position, .size = content->size - *position};
    if (!netpbm_has_signature(&rest))
        return report_error_in(path, 0, "there is no PGM picture at byte %zu", *position);
    int kind = rest.bytes[1] - '1', channels = kind % 3 == 2 ? 3 : 1;
    NetpbmInput input = {rest.bytes + 2, rest.bytes + rest.size, kind < 3,
                         .is_bitmap = !(kind % 3)};
    picture->width = take_number(&input, UINT32_MAX);
    picture->height = take_number(&input, UINT32_MAX);
    input.white = input.is_bitmap ? 1 : take_number(&input, UINT32_MAX);
    if (!picture_is_within_limits(picture))
        return report_error_in(path, 0, "%s", picture_excess(picture).text);
    size_t count = (size_t)picture->width * picture->height;
    if (input.has_failed || count == 0 || input.white == 0 || input.white > UINT16_MAX)
        return report_error_in(path, 0, "the picture's heading is damaged");
    size_t least = input.is_spelt    ? count * channels
                   : input.is_bitmap ? (picture->width + 7) / 8 * picture->height
                                     : count * channels * (input.white > UINT8_MAX ? 2 : 1);
    if ((size_t)(input.end - input.at) <= least)
        return report_error_in(path, 0, "the picture is cut short");
    input.at++;
    Pixel *pixel = picture->pixels = alloc_resize(NULL, count, sizeof *pixel);
    for (uint32_t y = 0; y < picture->height; y++)
        for (uint32_t x = 0; x < picture->width; x++) {
            uint32_t grey = take_sample(&input, x, picture->width);
            for (int i = 1; i < channels; i++)
                grey += take_sample(&input, x, picture->width);
            *pixel++ = (Pixel){(uint8_t)(channels > 1 ? grey / 3 : grey), UINT8_MAX};
        }
    skip_spaces(&input);
    *position = (size_t)(input.at - content->bytes);
    if (input.has_failed)
        free(picture->pixels);
    return !input.has_failed || report_error_in(path, 0, "the picture is damaged or cut short");
}
