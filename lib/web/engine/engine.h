/* The commands that only the page has. They tell it, as JSON, what the others print for people. */
#ifndef LIB_WEB_ENGINE_ENGINE_H
#define LIB_WEB_ENGINE_ENGINE_H

#include "lib/cassette/model/describe.h"
#include "lib/front/front.h"
#include "lib/hardware/description.h"
#include "lib/platform/web/page.h"

typedef int ToolMain(int argc, char **argv);

/* The machines, boards and formats that there are to choose from. */
ToolMain catalogue_main;

/* identify FILE: what it is. */
ToolMain identify_main;

/* As `ksa-tape decode`, telling of each record. */
ToolMain decode_main;

/* listen RATE CHANNELS: tells of each record in the samples that the page sends. */
ToolMain listen_main;

/* A machine's keys, as they lie on the board. */
void panel_as_json(FILE *json, const Description *machine);

#endif
