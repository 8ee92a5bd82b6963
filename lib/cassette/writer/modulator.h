/* From records to half-cycles: the times between changes of level, in whole microseconds. A
 * negative length is that much silence. */
#ifndef LIB_CASSETTE_WRITER_MODULATOR_H
#define LIB_CASSETTE_WRITER_MODULATOR_H

#include "lib/cassette/model/record.h"

typedef struct {
    void (*take)(void *context, const int32_t *lengths, size_t count);
    void *context;
} HalfCycleSink;

typedef LIST_OF(int32_t) HalfCycles;

/* A sink that appends to a list. */
HalfCycleSink half_cycles_collector(HalfCycles *list);

/* A sink that adds the time to a total, in microseconds. */
HalfCycleSink half_cycles_timer(uint64_t *total);

typedef struct {
    int tapet1, tapet2; /* used by the SYM format alone */
    uint32_t leader;    /* SYN characters before a record, or before each AIM block */
} Timing;

/* What the machine's own monitor uses. */
Timing timing_default(TapeFormat format);

int32_t sym_first_half(Timing timing);
int32_t sym_second_half(Timing timing);

void modulate_leader(TapeFormat format, Timing timing, HalfCycleSink sink);

/* The leader, then those characters. */
void modulate_frame(TapeFormat format, Timing timing, const uint8_t *characters, size_t count,
                    HalfCycleSink sink);

/* The leader, then the record as frame_record lays it out. */
void modulate_record(const Record *record, Timing timing, HalfCycleSink sink);

/* An AIM frame is the block mark, the block,
 * its sum and a spare byte. */
enum { AIM_FRAME_SIZE = 1 + AIM_BLOCK_SIZE + 2 + 1 };

void frame_aim_block(const uint8_t block[AIM_BLOCK_SIZE], Buffer *characters);

/* Appends the characters that follow a record's leader on the tape. An AIM file gives whole frames,
 * each of which needs its own leader. Reads the format, the ID or name, and the text or segments:
 * just one for KIM and SYM. */
void frame_record(const Record *record, Buffer *characters);

#endif
