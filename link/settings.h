/* What the command line asks for. */
#ifndef LINK_SETTINGS_H
#define LINK_SETTINGS_H

#include "lib/formats/image_file.h"
#include "lib/pictures/dots.h"
#include "link/stages.h"

typedef enum {
    ACTION_LINK,
    ACTION_LIBRARY,
    ACTION_DUMP,
    ACTION_LIST_BOARDS,
    ACTION_DESCRIBE
} Action;

enum { NO_FILL = -1 };

typedef struct {
    Action action;
    const char *command; /* argv[0] */
    const char *described;

    const char *machine;
    LIST_OF(const char *) boards;
    LIST_OF(const char *) board_files;

    char *const *inputs;
    size_t input_count;
    LIST_OF(const char *) libraries;
    LIST_OF(const char *) library_folders;
    ImageHints hints;
    DotStyle dot_style;

    LIST_OF(Definition) definitions;
    LIST_OF(PlaceRule) rules;

    const char *output, *eprom, *map, *labels;
    ImageFormat output_format, eprom_format;
    bool output_is_png;
    int fill;
} LinkSettings;

/* Exits on wrong usage. */
void settings_parse(LinkSettings *settings, int argc, char **argv);
void settings_free(LinkSettings *settings);

#endif
