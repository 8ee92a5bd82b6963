/* What encode and calibrate are to write, worked out from their options. */
#ifndef TAPE_COMMANDS_TARGET_H
#define TAPE_COMMANDS_TARGET_H

#include "lib/cassette/audio/sound_output.h"
#include "tape/commands/machine.h"
#include "tape/tape.h"

typedef struct {
    const Description *machine;
    TapeFormat format;
    Timing timing;
} Target;

bool target_choose(const TapeSettings *settings, Target *chosen);

/* Refuses a SYM tape whose timing no HSBDRY loads. */
bool target_check_timing(const Target *target);

/* For a SYM tape of unusual timing, says which HSBDRY loads it and returns the best. Otherwise
 * returns the default. */
int target_advise_hsbdry(const Target *target, FILE *stream);

#endif
