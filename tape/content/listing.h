/* A BASIC program or an editor's source as numbered lines, between a record and a text file. */
#ifndef TAPE_CONTENT_LISTING_H
#define TAPE_CONTENT_LISTING_H

#include "lib/cassette/model/record.h"

typedef enum {
    LISTING_NONE,
    LISTING_KIM_BASIC,
    LISTING_SYM_BASIC,
    LISTING_AIM_BASIC,
    LISTING_RAE,
    LISTING_MICRO_ADE,
    LISTING_KIM5,
    LISTING_KIND_COUNT
} ListingKind;

typedef struct {
    unsigned number;
    Buffer bytes;  /* as the machine keeps them, with no link, number or end mark */
    Range place;   /* in a record: addresses, or offsets in a text */
    unsigned from; /* the line of the file that gave it */
} ListingLine;

typedef struct {
    ListingKind kind;
    LIST_OF(ListingLine) lines;
    uint32_t origin; /* the address for which a BASIC's links were made */
    size_t strays;   /* bytes of the record that mean something and are in no line */
} Listing;

/* Takes over the line's bytes. */
void listing_add(Listing *listing, ListingLine line);

/* Counts as strays all bytes but zeros. */
void listing_add_strays(Listing *listing, const uint8_t *bytes, size_t size);

/* The bytes of the record that its lines take. */
size_t listing_size(const Listing *listing);

/* How many lines have a lower number than the one before. */
size_t listing_falls(const Listing *listing);

/* In number and bytes. */
bool listing_lines_match(const ListingLine *one, const ListingLine *other);

/* How many lines, from the first, match. */
size_t listing_common_lines(const Listing *one, const Listing *other);

void listing_free(Listing *listing);

/* A record's bytes in unbroken runs, wherever it keeps them. False after the last. */
bool record_run(const Record *record, size_t index, Segment *run);

/* Adds the lines of one run, and returns whether it met the mark that ends them. */
typedef bool LineFinder(const Record *record, const Segment *run, bool is_first, Listing *listing);

/* Takes the record's runs in turn. Those after the mark are strays. Returns whether it was met. */
bool listing_find_to_mark(const Record *record, LineFinder *find, Listing *listing);

#endif
