/* Tells what a file is to its owner, so that a slip on the command line does not destroy it. */
#ifndef LIB_BASE_FILE_TYPE_H
#define LIB_BASE_FILE_TYPE_H

#include "lib/base/buffer.h"

#define OBJECT_SIGNATURE "KSA65OBJ"
#define LIBRARY_SIGNATURE "KSA65LIB"
#define SHEET_SIGNATURE "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n<!-- ksa-as -->\n"

typedef enum {
    KIND_REPORT, /* a listing, map, trace, plot or the like, as these tools write them */
    KIND_RECORDING,
    KIND_SOURCE, /* BASIC and any other text too */
    KIND_OBJECT,
    KIND_LIBRARY,
    KIND_IMAGE,
    KIND_PICTURE,
    KIND_FOREIGN, /* none of these tools writes one */
} OutputKind;

typedef struct {
    OutputKind kind;
    const char *noun; /* "a recording" */
} FileType;

/* In bytes: more than any binary image has. */
enum { FILE_TYPE_SAMPLE = 0x11000 };

/* `start` is the whole file, or at least FILE_TYPE_SAMPLE bytes of it. */
FileType file_type_guess(const char *path, const Buffer *start);

/* Its noun is NULL if the file has no signature that is known. */
FileType file_type_by_signature(const Buffer *start);

/* Whether it is named as a source for the assembler, and holds no image in spite of that. */
bool file_is_source(const char *path, const Buffer *content);

const char *kind_noun(OutputKind kind);

#endif
