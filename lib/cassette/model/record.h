/* What was read from a tape: a KIM or SYM record, or a whole AIM file. */
#ifndef LIB_CASSETTE_MODEL_RECORD_H
#define LIB_CASSETTE_MODEL_RECORD_H

#include "lib/base/buffer.h"
#include "lib/cassette/model/evidence.h"
#include "lib/cassette/model/format.h"
#include "lib/formats/image.h"

typedef enum {
    RECORD_GOOD,
    RECORD_REPAIRED, /* as sure as a good one, but the sum or another copy settled some bytes */
    RECORD_DAMAGED,  /* its content is a best guess */
    RECORD_LEADER,   /* SYN alone, with no content */
} RecordState;

typedef enum { FLAW_REPAIRED, FLAW_DOUBTFUL, FLAW_MISSING } FlawKind;

typedef struct {
    FlawKind kind;
    Range range; /* addresses, or offsets in a text file */
    double time; /* seconds into the recording */
} Flaw;

/* Bytes that load at consecutive addresses. */
typedef struct {
    uint32_t address;
    Buffer data;
} Segment;

typedef struct {
    double start, end;
} TimeSpan;

/* A byte that a sum covers, or one of the two of that sum, which follow them, low byte first. */
typedef struct {
    int32_t at; /* the index of its first bit in the evidence */
    uint8_t value;
    bool is_sum;
} SummedByte;

enum { NO_ID = -1 };

/* Seconds within which a record ends with its recording, given a compressed file's padding. */
#define RECORD_ENDING_TIME 0.12

typedef struct {
    TapeFormat format;
    RecordState state;
    const char *fault;              /* why it is damaged, in plain words */
    int id;                         /* NO_ID for an AIM file, or where it was lost */
    char name[AIM_NAME_LENGTH + 1]; /* of an AIM file, as on the tape, less its closing blanks */

    bool is_text;
    Buffer text;               /* an AIM text file's lines, each ended by CR */
    LIST_OF(Segment) segments; /* otherwise these; missing bytes are left out */
    Buffer unplaced;           /* the best guess at a damaged record whose address was lost */
    LIST_OF(Flaw) flaws;
    LIST_OF(TimeSpan) blocks; /* of an AIM file, each from its mark to its sum */

    int take;                               /* which recording it came from; set by the caller */
    int rae_file;                           /* from RAE's header, or 00; set by the caller */
    int copies;                             /* how many readings were combined */
    int channel;                            /* the first that carried it, from 0 */
    double start_time, data_time, end_time; /* of the leader, the start mark and the end */
    double speed; /* 1 is nominal. A SYM record's is against the default TAPET1 and TAPET2 */
    double wow;   /* peak departure from that speed, as a fraction */
    double level; /* dB from full scale, in the tapes' band */

    bool may_be_copy;     /* damaged, and like a sound record, but not proven to be the same */
    double original_time; /* the start of that record */

    Evidence *evidence;         /* kept so that copies can be combined; may be NULL */
    LIST_OF(SummedByte) summed; /* kept with it */
} Record;

typedef LIST_OF(Record) RecordList;

void record_free(Record *record);

/* The bytes that its evidence takes: about 8 a bit if it is damaged, and 1 if not. */
size_t record_evidence_size(const Record *record);

/* After this it can no longer be combined with a copy. */
void record_drop_evidence(Record *record);

/* From the lowest address to the highest. Its size is 0 where there are no segments. */
Range record_extent(const Record *record);

/* Stores the segments in an image. */
void record_to_image(const Record *record, Image *image);

/* Bytes of data or text. */
size_t record_size(const Record *record);

/* Good or repaired. */
bool record_is_sound(const Record *record);

/* Equal for records with the same ID or name, addresses and bytes. */
uint64_t record_digest(const Record *record);

void record_list_free(RecordList *records);

#endif
