/* A strip of a page that may be a listing: its lines, their glyphs, and what those add up to. */
#ifndef ASM_LISTING_PAGE_COLUMN_H
#define ASM_LISTING_PAGE_COLUMN_H

#include "asm/listing/page/count.h"
#include "asm/listing/page/plan.h"
#include "asm/listing/page/shapes.h"
#include "asm/listing/page/typeface.h"

enum { MOST_LINE_GLYPHS = ADDRESS_DIGITS + 2 * MOST_SCANNED_BYTES };

/* What a line needs until its column is settled. */
typedef struct {
    Glyph *glyphs[MOST_LINE_GLYPHS]; /* of the address and then the bytes; NULL where blank */
    float tallness[GRID_CELLS];
    uint8_t *strip; /* the whole line, for its cutting */
} LinePrint;

typedef struct {
    CountedLine count; /* first, so that its neighbours are lines too */
    GridLine start;
    LinePrint *print;
    PicturedRow pictured;
    bool has_byte_ink;  /* there is ink where its first byte would be */
    bool has_row_shape; /* and its ink and blanks lie as a row's do */
    bool is_ragged;     /* it has a glyph between two bytes, so its digits may be out of step */
} ColumnLine;

typedef struct {
    CellGrid grid;
    CellPlan plan;
    LIST_OF(ColumnLine) lines; /* from the top */
    const Repertoire *repertoire;
    int strip_width;
    bool is_proven;
} PictureColumn;

/* Its glyphs are read by their plain shapes. */
PictureColumn *column_cut(const Ink *ink, const CellGrid *grid, const CellPlan *plan,
                          const GridLines *lines, const PlainShapes *shapes,
                          const Repertoire *repertoire);
void column_free(PictureColumn *column);

void column_list_glyphs(const PictureColumn *column, Glyphs *glyphs);
void column_forget_labels(const PictureColumn *column, bool keeps_counted);

/* Reads its glyphs in this face, or else plainly; counts its lines; and labels the glyphs anew. */
void column_read(PictureColumn *column, const Typeface *face);

/* What the last reading has to show for itself. */
typedef struct {
    int rows;    /* lines that are placed, or look as if they should be */
    int agreed;  /* rows whose address is seen to count on from the last */
    int letters; /* of those, the ones that show it by a digit over 9 */
    int coded;   /* of those again, the ones that are one instruction */
    int dumped;  /* that are too long to be */
    int even;    /* that are as long as the last */
    float misfit;
} ColumnProof;

ColumnProof column_proof(const PictureColumn *column);

/* Drops the lines that have nothing to do with it, and keeps a picture of the rest. */
void column_keep(PictureColumn *column, const Ink *ink);

/* Turns its glyphs into odds, adds its lines' pictures to a scratch file, and lets go of both. */
void column_settle(PictureColumn *column, FILE *cuttings);

#endif
