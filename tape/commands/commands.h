/* The commands of ksa-tape, one file each. Each returns whether all went well, and has then
 * committed its outputs. */
#ifndef TAPE_COMMANDS_COMMANDS_H
#define TAPE_COMMANDS_COMMANDS_H

#include "tape/commands/settings.h"

/* In the order of the tones in calibrate.c. */
#define TONE_CHOICES "pll|high|low"

bool command_encode(const TapeSettings *settings);
bool command_calibrate(const TapeSettings *settings);
bool command_list(const TapeSettings *settings);
bool command_decode(const TapeSettings *settings);
bool command_verify(const TapeSettings *settings);
bool command_analyze(const TapeSettings *settings);
bool command_send(const TapeSettings *settings);
bool command_receive(const TapeSettings *settings);

#endif
