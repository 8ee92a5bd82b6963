/* From evidence to a record: one reader for each machine's layout, and what they share. */
#ifndef LIB_CASSETTE_RECEIVER_RECORDS_READER_H
#define LIB_CASSETTE_RECEIVER_RECORDS_READER_H

#include "lib/cassette/receiver/records/soft_byte.h"

/* False if there is nothing worth reporting. The record does not take the evidence. */
bool read_record(const Evidence *evidence, Record *record);

/* Each is given a damaged, empty record, and the index after the first start mark, or -1. */
void read_kim_record(const Evidence *evidence, long start, Record *record);
void read_sym_record(const Evidence *evidence, long start, Record *record);
bool read_aim_file(const Evidence *evidence, Record *record);

/* Whether the record that began at `start` ends with the evidence's last bit. */
bool kim_record_ends(const Evidence *evidence);
bool sym_record_ends(const Evidence *evidence, long start, long erased);

/* Where a SYM record's header puts the end of its sum, or -1 if the header is not sure. */
long sym_promised_end(const Evidence *evidence, long start);

/* Adds a byte at an address, or an offset in a text file, and notes any flaw in it. With
 * `misplaced`, it is doubtful however well it was heard. */
void record_add_byte(Record *record, uint32_t address, const SoftByte *byte, bool misplaced);
void record_add_flaw(Record *record, FlawKind kind, Range range, double time);

/* What a KIM and a SYM record have in common once their bytes are laid out. */
typedef struct {
    SoftByte id;
    SoftBytes summed; /* the address comes first */
    size_t header_size;
    SoftByte sum_low, sum_high;
    size_t first_misplaced, end_misplaced; /* in `summed`: bytes whose addresses are in doubt */
    const char *fault;                     /* one that no sum can make good */
} RecordFields;

/* Judges the fields by its sum, fills in the record, and releases them. */
void record_from_fields(Record *record, RecordFields *fields);

const char *fault_of_verdict(SumVerdict verdict);

extern const char FAULT_NO_START[], FAULT_NO_END[], FAULT_HOLE[];

/* These two tell our formats from other machines' tapes, which the detector will turn into bits as
 * well. The first says whether the bits from `first` on have a leader or the build of their
 * format's characters. */
bool likeness_is_ours(const Evidence *evidence, long first);

/* Whether a leader is followed by bits that are neither more of it nor a steady tone. */
bool likeness_has_signal_after_leader(const Evidence *evidence);

/* A sound card that drops or repeats samples leaves a step in the bit clock. This marks the bits at
 * each step in a KIM record's clock, and limits their odds. */
void steps_mark(Evidence *evidence);

#endif
