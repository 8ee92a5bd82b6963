#include "lib/front/options.h"

enum { KEY_MACHINE = OPTION_LONG_ONLY, KEY_BOARD, KEY_BOARD_FILE, KEY_ADDRESS, KEY_INPUT_FORMAT };

static const Option of_system[] = {
    OPTION_HEADING(MACHINE_HEADING),
    {KEY_MACHINE, "machine", "NAME",
     "kim1, sym1, aim65, pal1 or pal2, with what is fitted, as in sym1,ram=4k"},
    {KEY_BOARD, "board", "NAME@ADDRESS",
     "add a k1008, videoplus, 8kra or ram, as in ram@2000,size=16k"},
    {KEY_BOARD_FILE, "board-file", "FILE", "read descriptions of further machines and boards"},
};

static void take_system_option(void *settings, int key, const char *value)
{
    SystemChoice *choice = settings;
    if (key == KEY_MACHINE)
        option_once(&choice->machine, "--machine", value);
    else
        LIST_ADD(*(key == KEY_BOARD ? &choice->boards : &choice->board_files), value);
}

const OptionGroup system_options = {of_system, COUNT_OF(of_system), take_system_option};

void system_options_free(SystemChoice *choice)
{
    free(choice->boards.items);
    free(choice->board_files.items);
}

static const Option of_images[] = {
    OPTION_HEADING(RAW_INPUT_HEADING),
    {KEY_ADDRESS, "address", "ADDRESS", "where a binary or bare hex loads; or write FILE@ADDRESS"},
    {KEY_INPUT_FORMAT, "input-format", IMAGE_FORMAT_CHOICES,
     "their format (default: told from the content)"},
};

static void take_image_option(void *settings, int key, const char *value)
{
    ImageHints *hints = settings;
    if (key == KEY_INPUT_FORMAT)
        hints->format = option_choice("--input-format", value, IMAGE_FORMAT_CHOICES);
    else if (hints->address != NO_ADDRESS)
        report_usage("--address is given twice; write FILE@ADDRESS for each raw binary");
    else
        hints->address = (int32_t)option_hex("--address", value, 0, ADDRESS_SPACE - 1);
}

const OptionGroup image_options = {of_images, COUNT_OF(of_images), take_image_option};
