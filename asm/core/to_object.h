/* Turns a finished assembly, which has no errors, into an object file or an image. */
#ifndef ASM_CORE_TO_OBJECT_H
#define ASM_CORE_TO_OBJECT_H

#include "asm/core/assembly.h"

void append_object_file(const Assembly *assembly, bool marks_lines, Buffer *content);

/* Adds its absolute bytes, as they are before linking. */
void assembly_to_image(const Assembly *assembly, Image *image);

/* Names do not count, and a gap is as good as a zero. */
bool assemblies_give_same_bytes(const Assembly *one, const Assembly *other);

#endif
