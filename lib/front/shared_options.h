/* The options that several commands take. */
#ifndef LIB_FRONT_SHARED_OPTIONS_H
#define LIB_FRONT_SHARED_OPTIONS_H

#include "lib/formats/image_file.h"
#include "lib/front/options.h"
#include "lib/hardware/hardware.h"

/* They fill in a SystemChoice, and ImageHints. */
extern const OptionGroup system_options, image_options;

void system_options_free(SystemChoice *choice);

#endif
