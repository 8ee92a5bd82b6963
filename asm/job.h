/* One run, from a file that may be a source or a listing to an assembly that can be written out. */
#ifndef ASM_JOB_H
#define ASM_JOB_H

#include "asm/core/assembly.h"
#include "asm/listing/printed/read.h"

typedef struct {
    Printed *printed;     /* NULL unless the file is a listing */
    AsmSettings settings; /* with what its layout and its bytes add */
    Buffer source_column;
    Source unchecked; /* the same, for a reading without the printed bytes */
    Assembly *assembly;
} Job;

/* Prints its messages. Fills an empty job, and returns whether its assembly is fit to write. */
bool job_run(Job *job, const AsmSettings *settings, Sources *sources, const Source *file);
void job_free(Job *job);

#endif
