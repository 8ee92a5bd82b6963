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
    const Take *take;
    uint32_t line;
    char *text;
} Finding;

typedef struct {
    Takes takes;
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
    LIST_ADD(guess->findings, (Finding){kind, range, row->take, row->line, text});
}

/* Fills in the rest of a guess that has its takes: at most MOST_TAKES, for one processor. */
void guess_decide(Guess *guess);

/* "doubtful 0203-0204", "missing 0210" and so on. */
ShortText finding_label(const Finding *finding);

/* Of one from alloc_zeroed. */
void guess_free(Guess *guess);

#endif
