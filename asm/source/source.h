/* The files of a run. Each is read once, whole, and stays in memory, so that tokens, symbols and
 * messages can point into it, however many readings are tried. */
#ifndef ASM_SOURCE_SOURCE_H
#define ASM_SOURCE_SOURCE_H

#include "asm/asm.h"

/* What a listing printed beside one line of its source column. */
typedef struct {
    const char *text; /* as it was printed */
    int shift;        /* from an offset in the cut-out line to one in `text` */
    Word address_text, bytes_text;
    Word smudge;
    uint32_t smudge_line;
    int32_t address;
    const int16_t *bytes; /* with those of the lines that continue it */
    uint32_t count;
    uint32_t next_code; /* the next line with an address and bytes of its own, or 0 */
    bool is_packed;
    bool is_kept;    /* not a heading, a continuation or a table */
    bool starts_run; /* its address stands for an origin that the source lacks */
} PrintedLine;

typedef struct {
    char *path;
    Buffer content; /* of a text file: plain text, each line ended by a line feed */
    bool is_text, is_readable;
    const PrintedLine *printed; /* one for each line, if the text was cut from a listing */
} Source;

typedef struct {
    LIST_OF(Source *) files;
    Words folders; /* borrowed from the settings */
    size_t size;
} Sources;

/* These report why a file cannot be used, once, and return NULL. */
const Source *sources_load(Sources *sources, const char *path, bool is_text);
const Source *sources_adopt(Sources *sources, InputFile *file, LineRange lines);

typedef enum { SEARCH_FOUND, SEARCH_MISSING, SEARCH_AMBIGUOUS } SearchResult;

/* Looks for an included file, in another case if need be. The caller frees `path`. */
SearchResult sources_search(const Sources *sources, const Source *includer, const char *name,
                            char **path);

void depends_write(const Sources *sources, const char *target, FILE *stream);

void sources_free(Sources *sources);

#endif
