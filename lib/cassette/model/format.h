/* The cassette formats and the constants that writer and receiver share. Times are the lengths
 * of half-cycles in microseconds. ksa65-tape(5) is the specification. */
#ifndef LIB_CASSETTE_MODEL_FORMAT_H
#define LIB_CASSETTE_MODEL_FORMAT_H

/* In the order of TapeFormat, for option_choice. */
#define TAPE_FORMAT_CHOICES "kim|kim2|kim3|kim6|sym|aim"

typedef enum {
    FORMAT_KIM,
    FORMAT_KIM2,
    FORMAT_KIM3,
    FORMAT_KIM6,
    FORMAT_SYM,
    FORMAT_AIM,
    FORMAT_COUNT
} TapeFormat;

enum { MARK_SYN = 0x16, MARK_EOT = 0x04, MARK_START = '*', MARK_END = '/', MARK_BLOCK = '#' };

enum {
    KIM_HIGH_HALF = 138,
    KIM_LOW_HALF = 207,
    KIM_THIRD = 2484, /* of a bit at 1x */

    SYM_DEFAULT_TAPET1 = 0x33,
    SYM_DEFAULT_TAPET2 = 0x5A,
    SYM_DEFAULT_HSBDRY = 0x46,

    AIM_SHORT_HALF = 210,
    AIM_LONG_HALF = 418,
    AIM_PAUSE = 46000, /* between blocks */
    AIM_BLOCK_SIZE = 80,
    AIM_NAME_LENGTH = 5,
    AIM_BASIC_END = 0x1A, /* ends a file for BASIC, which takes no notice of an empty line */
};

/* The two halves of a SYM 1 bit last SYM_LOOP * TAPET plus these. */
enum { SYM_LOOP = 5, SYM_FIRST_OVERHEAD = 11, SYM_SECOND_OVERHEAD = 19 };

const char *format_name(TapeFormat format);

/* 1, 2, 3 or 6 for the KIM formats; 0 for the others. */
int format_kim_speed(TapeFormat format);

enum { LONGEST_FRAME = 9 };

/* The bits of a character: 8, after a start bit in the SYM's format. */
static inline int frame_length(TapeFormat format)
{
    return format == FORMAT_SYM ? 9 : 8;
}

/* A character's bits, the first one lowest. */
static inline unsigned frame_of(TapeFormat format, unsigned character)
{
    return character << (frame_length(format) - 8);
}

#endif
