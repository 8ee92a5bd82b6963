/* Divides a KIM or SYM record's bits into characters, finding their places again after a hole. */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_FRAMES_H
#define LIB_CASSETTE_RECEIVER_RECORDS_FRAMES_H

#include "lib/cassette/receiver/records/soft_byte.h"

/* Up to this length, a hole's time gives its count of characters: 1% of wow is half of one. */
enum { TRUSTED_HOLE_BITS = 400 };

typedef struct {
    int at;    /* the index of its first bit */
    bool lost; /* it lies where the count of bits was corrected */
} Frame;

typedef struct {
    LIST_OF(Frame) list;
    int correction; /* bits found too many, less those too few */
    /* The first and last places where whole characters may be missing or too many, or SIZE_MAX. */
    size_t first_gap, last_gap;
} Frames;

/* With `start` -1, where the start mark was lost, it begins after what is left of the leader. */
Frames frames_find(const Evidence *evidence, long start);

/* The index of a character's 8 bits, or NOWHERE if it is lost or past the end. */
long frames_bits(const Frames *frames, const Evidence *evidence, size_t index);

double frames_time(const Frames *frames, const Evidence *evidence, size_t index);

/* Adds characters to the longest hole before `before`, or takes them from it. False if there is no
 * hole whose length could be so far out. */
bool frames_resize_hole(Frames *frames, const Evidence *evidence, size_t before, long change);

#endif
