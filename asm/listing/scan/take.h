/* One scan of a listing, as two columns that are not yet tied to each other. */
#ifndef ASM_LISTING_SCAN_TAKE_H
#define ASM_LISTING_SCAN_TAKE_H

#include "asm/listing/scan/odds.h"
#include "asm/listing/scan/split.h"

/* An address at most this far past the last row tells of lost rows, not of a new part. */
enum { LONGEST_TAIL = 0x40 };

enum { UNPLACED = -1, NO_ORIGIN = -1, NOT_AN_OPCODE = -1 };

typedef struct Take Take;

typedef struct {
    const Take *take;
    ObjectText object;
    uint32_t line;
    int32_t number; /* as a statement's */
    Cost weight;    /* of supposing that it is no row */
    bool is_aside;  /* it is in a column to the right of other text */
    bool is_hidden; /* its line reads better as a comment or a directive */

    /* From pairing. */
    const ScanStatement *statement; /* may be NULL */

    /* What the statements since the row before do to the counter. */
    int32_t origin, skip;
    bool may_jump; /* they move it, but illegibly */

    /* From placing. */
    bool follows_data, needs_no_address, is_next_in_number;
    Cost blur; /* of its address, at best */
    int32_t address;
    int size, opcode;
    bool is_adjoining; /* its run has other rows */
    bool is_firm;      /* printed addresses bear its place out */

    int32_t rival_shift; /* to where it may belong instead, with the rows round it; or 0 */

    const PicturedRow *pictured; /* NULL in a text. Its object is then the likeliest reading. */
} ScanRow;

/* A line of the transcript, or one column's part of it. */
typedef struct {
    Tokens tokens;
    bool is_aside;
} ScanLine;

struct Take {
    const char *name; /* of its file */
    Transcript transcript;
    ScanReading reading;
    LIST_OF(ScanLine) lines; /* in the order of reading */
    int *forms;              /* by line of the file */
    bool is_assembled;       /* its source gives its addresses and bytes, with no error */
    bool is_pictured;        /* it has only rows, and its lines are those of the pages' columns */
    Arena texts;
    LIST_OF(ScanRow) rows;
    LIST_OF(ScanStatement) statements;
};

Take *take_read(const char *name, const Buffer *text, Cpu cpu);

/* Finds its rows and statements afresh. */
void take_cut(Take *take);
void take_free(Take *take);

/* The placed row that its label stands for, or NULL. The take must have been placed. */
ScanRow *statement_labelled_row(const Take *take, const ScanStatement *statement);

static inline bool takes_share_processor(const Take *one, const Take *other)
{
    return one->reading.repertoire.is_8080 == other->reading.repertoire.is_8080;
}

/* Where its owner will find it: on a line of a text, or a page of pictures. */
static inline uint32_t row_place(const ScanRow *row)
{
    return !row->pictured ? row->line : row->pictured->page ? row->pictured->page : 1;
}

static inline const char *row_place_noun(const ScanRow *row)
{
    return row && row->pictured ? "page" : "line";
}

static inline Word row_address(const ScanRow *row)
{
    return word_of(row->object.address);
}

static inline Word row_digits(const ScanRow *row)
{
    return word_of(row->object.digits);
}

#endif
