#include "lib/cassette/model/format.h"

static const struct {
    const char *name;
    int kim_speed;
} formats[FORMAT_COUNT] = {
    [FORMAT_KIM] = {"kim", 1},   [FORMAT_KIM2] = {"kim2", 2}, [FORMAT_KIM3] = {"kim3", 3},
    [FORMAT_KIM6] = {"kim6", 6}, [FORMAT_SYM] = {"sym", 0},   [FORMAT_AIM] = {"aim", 0},
};

const char *format_name(TapeFormat format)
{
    return formats[format].name;
}

int format_kim_speed(TapeFormat format)
{
    return formats[format].kim_speed;
}
