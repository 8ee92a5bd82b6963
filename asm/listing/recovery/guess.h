/* The program that some scans of one listing most likely print, and what is in doubt. */
#ifndef ASM_LISTING_RECOVERY_GUESS_H
#define ASM_LISTING_RECOVERY_GUESS_H

#include "asm/listing/recovery/glossary.h"
#include "lib/formats/image.h"

typedef enum {
    FINDING_MENDED,      /* no flaw: one reading alone fits all the evidence */
    FINDING_UNCONFIRMED, /* doubtful, for want of a second witness */
    FINDING_DISPUTED,    /* doubtful, because the witnesses differ */
    FINDING_MISSING,
    FINDING_UNREAD, /* a line that looks like a row, and has no place */
} FindingKind;

typedef struct {
    FindingKind kind;
    Range range;
    const char *name; /* of the file */
    uint32_t line;    /* or page */
    char *text;
    const ScanRow *row; /* may be NULL */
} Finding;

typedef struct {
    Takes takes;        /* any that is pictured comes first */
    const Image *patch; /* bytes that the owner vouches for; or NULL */
    Image checked; /* printed bytes that the assembler itself gives from the source beside them */
    Items items;
    Glossary glossary;
    Image image;
    bool is_doubtful[ADDRESS_SPACE];
    LIST_OF(Finding) findings; /* by address, then those that have none */
} Guess;

/* It takes the text. */
static inline void add_finding(Guess *guess, FindingKind kind, Range range, const ScanRow *row,
                               char *text)
{
    LIST_ADD(guess->findings,
             (Finding){kind, range, row->pictured ? row->pictured->name : row->take->name,
                       row_place(row), text, row});
}

/* Fills in the rest of a guess that has its takes: at most MOST_TAKES, for one processor. */
void guess_decide(Guess *guess);

/* "doubtful 0203-0204", "missing 0210" and so on. */
ShortText finding_label(const Finding *finding);

/* Of one from alloc_zeroed. */
void guess_free(Guess *guess);

/* A scan may move a program, by misreading the same digit in many of their addresses. Where a
 * part of the take may belong elsewhere, none of its rows stays firm, and they go to the likelier
 * place. */
void take_settle_shifts(Take *take);

/* Puts a text's rows where the picture has them, and takes the place from those that it belies. */
void take_follow_picture(Take *text, Take *picture);

/* The bytes that are decided for one item, and which of them independent evidence agrees on. */
typedef struct {
    bool is_confirmed[MOST_SCANNED_BYTES];
    int16_t said[MOST_SCANNED_BYTES]; /* by the source; UNKNOWN where it is silent */
} Verdict;

/* These two fill in the item's bytes, of which some may stay UNKNOWN. */
Verdict verdict_on_instruction(Item *item, const Items *items, const Glossary *glossary);

/* `said` has what the data statements give, from the item's address on. */
Verdict verdict_on_data(Item *item, const int16_t *said);

/* Overrules either, for an item whose first row is pictured. */
void verdict_by_odds(Item *item, const Items *items, Verdict *verdict);

/* Accounts for what a guess may lack. Adds the findings of missing bytes and unread lines.
 * `wanted_by` has, by address, any row whose statement is known to reach it; more are filled in. */
void gaps_find(Guess *guess, const ScanRow **wanted_by);

/* An instruction that goes to this name, if the row that should define it is lost; or NULL. */
const Item *gaps_lack_label(const Guess *guess, const Entry *entry);

/* A source, in the MOS dialect, that assembles to a guess; or false, reported, if it would not. */
bool guess_write_source(const Guess *guess, Cpu cpu, Buffer *text);

/* A sheet for proofreading, which shows each doubtful row of a picture as it is printed. */
void guess_write_sheet(const Guess *guess, const char *summary, FILE *stream);

#endif
