/* The location counter, the sections, and the bytes.
 *
 * Bytes are kept in the order in which they were made, whatever their address. Fragments say where
 * each stretch belongs, so a fixup or a listing line needs only an offset. */
#ifndef ASM_CORE_SECTIONS_H
#define ASM_CORE_SECTIONS_H

#include "asm/core/symbols.h"
#include "lib/formats/image.h"
#include "lib/objects/object.h"

/* A relocatable section. */
typedef struct {
    Term term;
    Section section; /* its bytes come last; its name and region belong to the arena */
    Location location;
    bool has_bytes;
} Area;

typedef struct {
    const Area *area; /* NULL for absolute code */
    uint32_t address; /* or the offset in its area */
    uint32_t first, size;
    bool is_reservation, is_discarded;
    bool lacks_origin, overlaps;
    Location location;
} Fragment;

/* ca65's segments, in the order in which ld65 lays them out. The first is the default. */
typedef enum {
    SEGMENT_STARTUP = -1,
    SEGMENT_CODE,
    SEGMENT_RODATA,
    SEGMENT_DATA,
    SEGMENT_BSS,
    SEGMENT_ZEROPAGE,
    SEGMENT_OTHER,
} SourceSegment;

/* Where a segment was left. */
typedef struct {
    bool has_origin;
    uint32_t counter;
} SegmentEnd;

typedef struct {
    Context *context;
    Symbols *symbols;
    Buffer bytes;
    LIST_OF(Fragment) fragments;
    LIST_OF(Area *) areas;
    Area *area;
    uint32_t counter;
    uint16_t store_offset;               /* from the counter to where bytes go */
    SourceSegment segment, laid_segment; /* the current one, and the last that had absolute bytes */
    uint32_t laid_end;                   /* of those bytes, or 0 */
    SegmentEnd segment_ends[SEGMENT_OTHER - SEGMENT_STARTUP + 1];
    Location unplaced; /* names the current segment, if it needs an origin and has none yet */
    bool has_origin, is_discarding;
    bool is_open; /* the last fragment ends at the counter */
    bool written[ADDRESS_SPACE];
} Sections;

static inline Value sections_counter(const Sections *sections, Span span)
{
    return value_at((Value){.term = sections->area ? &sections->area->term : NULL,
                            .number = (uint16_t)sections->counter},
                    span);
}

/* For a label or an expression, which makes the default segment exist. */
Value sections_use_counter(Sections *sections, Span span);

/* Whether this is a place for variables, which holds no bytes. */
bool sections_only_reserve(const Sections *sections);

/* Appends bytes at the counter, and returns them for the caller to fill. */
uint8_t *sections_extend(Sections *sections, uint32_t count);
void sections_skip(Sections *sections, uint32_t count);

/* Moves the counter within its area. */
void sections_move(Sections *sections, uint32_t counter);
void sections_enter_area(Sections *sections, Area *area);
Area *sections_find_area(const Sections *sections, Word name);
Area *sections_add_area(Sections *sections, Word name, Span span, SectionKind kind);

void sections_free(Sections *sections);

/* An origin that adds to the counter is a reservation. */
void sections_set_origin(Sections *sections, Value origin);
void sections_store_at(Sections *sections, Value address);
void sections_reserve(Sections *sections, Value count);

/* The one that the directive itself names. */
void sections_enter_standard(Sections *sections);

/* `kind` may be empty for a section that is known. Attributes apply to the current section. */
void sections_enter(Sections *sections, Span name, Span kind);
void sections_set_flag(Sections *sections, Span attribute);
void sections_set_number(Sections *sections, Span attribute, Value value);
void sections_set_text(Sections *sections, Span attribute, Span string);

/* Checks a boundary, and makes the current section keep to it. */
bool sections_align(Sections *sections, Value boundary);

/* One word of .OPT. */
void sections_set_option(Sections *sections, Span option);

/* The rest are for ca65's segments, and in any other dialect the first three do nothing. This one
 * comes before the counter is used. */
void segments_settle_place(Sections *sections);

/* Before a stretch of bytes, and before an alignment. */
void segments_check_place(Sections *sections);
void segments_check_alignment(Sections *sections, Value boundary);

/* With no string, the directive names the segment. `size` may be empty too. */
void segments_enter(Sections *sections, Span string, Span size);

#endif
