/* The assembler as a library: text in; an object or an image, a listing and messages out. Whatever
 * fails has been reported to the current run. Included files are read by their names. */
#ifndef ASM_ASM_H
#define ASM_ASM_H

#include "lib/base/input.h"
#include "lib/cpu/opcodes.h"
#include "lib/formats/image.h"
#include "lib/pictures/document.h"

enum { MOST_SOURCE_BYTES = 32 << 20 /* of all files together */ };

typedef enum {
    WARNING_AFTER_END,
    WARNING_ENTRY,
    WARNING_FORWARD_ZERO_PAGE,
    WARNING_IGNORED_TEXT,
    WARNING_JMP_INDIRECT,
    WARNING_LONE_LABEL,
    WARNING_MISSING_END,
    WARNING_MISSPELT_OPCODE,
    WARNING_MISSING_ORIGIN,
    WARNING_OUTPUT_OFF,
    WARNING_OVERWRITE,
    WARNING_PLACEMENT,
    WARNING_POINTER_WRAP,
    WARNING_ROR,
    WARNING_TRUNCATED,
    WARNING_UNCERTAIN,
    WARNING_UNMARKED_COMMENT,
    WARNING_USER,
    WARNING_COUNT,
} Warning;

/* The defaults, when zeroed. */
typedef struct {
    enum { CHOICE_DEFAULT, CHOICE_OFF, CHOICE_ON } shown[WARNING_COUNT], fatal[WARNING_COUNT];
    bool all_fatal, is_waived[WARNING_COUNT];
} WarningChoices;

/* Takes what follows -W. */
bool warnings_choose(WarningChoices *choices, const char *choice);

/* Each list of choices is in the order of its array, or of its enum less the first. */
#define DIALECT_CHOICES "mos|mtu|ade|rae|ca65|tass|tasm"
#define ADE_DATA_CHOICES "high|low"
#define TRUST_CHOICES "source|bytes"
#define READ_AS_CHOICES "source|listing"

typedef struct Dialect Dialect;
extern const Dialect *const dialects[];

/* From -D. */
typedef struct {
    Word word;
    uint16_t number;
} Predefinition;

/* The defaults, when zeroed. */
typedef struct {
    const Dialect *dialect; /* NULL: tell it from the content */
    Cpu cpu;
    enum { ADE_DATA_UNSTATED, ADE_DATA_HIGH, ADE_DATA_LOW } ade_data;
    enum { TRUST_NEITHER, TRUST_SOURCE, TRUST_BYTES } trust;
    enum { READ_AS_FOUND, READ_AS_SOURCE, READ_AS_LISTING } read_as;
    LIST_OF(Predefinition) predefinitions;
    Words folders; /* searched after the including file's own */
    WarningChoices warnings;
    bool wants_no_addresses;      /* the output is bare bytes */
    bool wants_lines, wants_uses; /* for a listing and its cross reference */
} AsmSettings;

/* Some of a file's lines; all of them, when zeroed. */
typedef struct {
    uint32_t first, last;
} LineRange;

typedef struct AsmJob AsmJob;

/* Takes over the content, which is a source or a printed listing. NULL if it cannot be read at all.
 * The settings must outlive the job. */
AsmJob *asm_assemble(const AsmSettings *settings, InputFile *file, LineRange lines);
void asm_free(AsmJob *job);

/* The source as plain text; of a listing, its source column. */
const Buffer *asm_source(const AsmJob *job);

/* The rest are only for a job that is fit. */
bool asm_is_fit(const AsmJob *job);
bool asm_needs_linker(const AsmJob *job);

/* With `marks_lines`, which needs wants_lines, each line that gives bytes has a LINE_MARK, and its
 * text is kept. */
void asm_object(const AsmJob *job, bool marks_lines, Buffer *content);

/* Refuses a program that needs the linker, with the commands that would make `output`. */
bool asm_image(const AsmJob *job, const char *output, Image *image);

typedef struct {
    bool has_cycles, has_symbols, has_cross_reference;
} ListingOptions;

void asm_write_listing(const AsmJob *job, ListingOptions options, FILE *stream);

/* A rule for make: the target depends on every file that was read. */
void asm_write_depends(const AsmJob *job, const char *target, FILE *stream);

/* The text of a scanned listing. The calls below take over its content. */
typedef struct {
    InputFile file;
    LineRange lines;
} ScannedText;

/* Pictures of a listing's pages, in their order. Each is read as it is added, and is not kept. */
typedef struct Album Album;

Album *asm_album_new(const AsmSettings *settings);
bool asm_album_add(Album *album, const DocumentPage *page);
void asm_album_free(Album *album);

/* Takes of one listing: the album, unless that is NULL, and each text. They are used up. */
typedef struct {
    Album *album;
    LineRange album_lines;
    ScannedText *texts;
    size_t text_count;
    const Image *patch; /* bytes that the owner has checked or corrected; or NULL */
    bool tells_all;     /* or else only the first of the flaws are reported */
    FILE *sheet;        /* gets a sheet for proofreading, in HTML; or NULL */
} Scans;

/* Empty when zeroed. The caller frees the buffers. */
typedef struct {
    Image image;
    Buffer source, flaws;
    ShortText summary;
    bool is_confirmed; /* and the whole of the listing */
} Recovery;

/* The best guess. False if there is none at all. */
bool asm_recover(const AsmSettings *settings, const Scans *scans, Recovery *recovery);

/* Writes a line for each listing in each of the takes. False if one of them holds none. */
bool asm_find_listings(const AsmSettings *settings, const Scans *scans, FILE *stream);

#endif
