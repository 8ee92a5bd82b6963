/* The options of every command that takes a source. */
#ifndef ASM_FRONT_SOURCE_OPTIONS_H
#define ASM_FRONT_SOURCE_OPTIONS_H

#include "asm/asm.h"
#include "lib/front/options.h"

extern const OptionGroup source_options;

void source_options_free(AsmSettings *settings);

#endif
