/* Machines and boards as their text files describe them: see ksa65-board(5). A description is a
 * pattern; fitting.h applies it to one base and one choice of options. */
#ifndef LIB_HARDWARE_DESCRIPTION_H
#define LIB_HARDWARE_DESCRIPTION_H

#include "lib/base/buffer.h"

enum { MOST_OPTIONS = 16, MOST_CONDITIONS = 4, NO_OPTION = -1 };

typedef enum {
    REGION_RAM,
    REGION_SPARE,
    REGION_PICTURE,
    REGION_GLYPHS,
    REGION_STACK,
    REGION_MONITOR,
    REGION_EPROM,
    REGION_ROM,
    REGION_IO,
    REGION_VECTORS,
    REGION_KIND_COUNT
} RegionKind;

typedef struct {
    const char *keyword;
    const char *phrase; /* "in the stack page" is "in " and this */
    char letter;        /* in the map's picture of memory */
    bool loadable;      /* bytes may be put there */
    bool guarded;       /* relocatable sections stay out unless sent there */
    bool warns;         /* absolute bytes there get a warning */
} RegionTraits;

extern const RegionTraits region_traits[REGION_KIND_COUNT];

/* A number, plus the base if `adds_base`, plus an option's value unless NO_OPTION. */
typedef struct {
    uint32_t number;
    bool adds_base;
    int option;
} Amount;

typedef struct {
    enum { TEST_OPTION, TEST_BASE, TEST_MACHINE } subject;
    int option;
    uint32_t mask, bits; /* of the base */
    const char *value;
} Condition;

typedef enum {
    FACT_REGION,
    FACT_SYMBOL,
    FACT_SETTING,
    FACT_CELLS,
    FACT_HAZARD,
    FACT_CHIP,
    FACT_PIN,
    FACT_KEYS /* the names of one row, whose number is the offset */
} FactKind;

/* A statement that may depend on the base and the options. */
typedef struct {
    FactKind kind;
    Condition conditions[MOST_CONDITIONS];
    int condition_count;
    const char *text; /* a name, or the words of a setting or a hazard */
    RegionKind region_kind;
    uint32_t offset;
    Amount amount;      /* a range's size, a symbol's value or a count of keys */
    const char *medium; /* of a hazard: "tape", "serial" or one tape format */
    bool breaks_load;   /* the hazard does, or else only its bytes change */
    uint8_t pin_mask;
    bool inverted; /* the pin is active when low */
    unsigned line;
} Fact;

typedef struct {
    const char *name;
    LIST_OF(const char *) values; /* the first is the default */
    bool takes_any_number;
} BoardOption;

typedef struct {
    uint32_t first, last, step;
} BaseRange;

typedef struct {
    uint32_t offset, width, height; /* the width is 0 where there is none */
} Bitmap;

typedef struct {
    const char *name, *title;
    const char *model;    /* what messages call a machine */
    const char *monitor;  /* the machine whose monitor it runs, which may be itself */
    const char *cassette; /* what to say of it before writing a tape, or NULL */
    const char *tapes;    /* the formats that its monitor loads, its own first; or NULL */
    const char *path, *file_text;
    unsigned line;
    bool is_machine;
    bool yields; /* boards may take the place of its memory */
    Amount size;
    LIST_OF(BaseRange) bases;
    uint32_t usual_base;
    uint32_t most; /* in one system, or 0 for any number */
    Bitmap bitmap;
    LIST_OF(BoardOption) options;
    LIST_OF(Fact) facts;
} Description;

/* Empty when zeroed. */
typedef struct {
    LIST_OF(Description) descriptions;
    LIST_OF(char *) texts; /* which the descriptions point into */
} Catalogue;

/* Made from lib/hardware by embed.awk. NULL ends it. */
extern const char *const built_in_files[];

/* Adds a file's descriptions, each replacing any of its name; or reports the fault and adds only
 * those before it. Lines end in LF. The path must outlive the catalogue. */
bool catalogue_parse(Catalogue *catalogue, const char *path, const char *text);

bool catalogue_read(Catalogue *catalogue, const char *path);
bool catalogue_add_built_ins(Catalogue *catalogue);

/* The built-in descriptions, and then those of the files. */
bool catalogue_load(Catalogue *catalogue, const char *const *paths, size_t count);

/* Names match in either case. NULL if there is none. */
const Description *catalogue_find(const Catalogue *catalogue, const char *name);

/* Takes over what the description owns. */
void catalogue_add(Catalogue *catalogue, const Description *description);

void catalogue_free(Catalogue *catalogue);

void description_free(Description *description);
int description_find_option(const Description *description, const char *name);

/* The option by which a board can have any size, or NULL. */
const BoardOption *description_sizing_option(const Description *description);

bool description_allows_base(const Description *description, uint32_t base);

/* "2000, 4000, 6000", or "0000 to E000 in steps of 0400". The caller frees it. */
char *description_list_bases(const Description *description);

/* "1k|2k". The caller frees it. */
char *option_list_values(const BoardOption *option);

/* As words in either case, or as sizes. */
bool option_values_agree(const char *one, const char *other);

/* The option's own spelling of a value, the value itself if any number will do, or NULL. */
const char *option_match(const BoardOption *option, const char *value);

/* Hex, or decimal kilobytes as in "4k"; at most 64K. */
bool parse_size(const char *text, uint32_t *size);

#endif
