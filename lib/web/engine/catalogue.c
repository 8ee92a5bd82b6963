/* The page's menus are filled from here, so that it knows of no machine or format itself. */
#include "lib/web/engine/engine.h"

#include "lib/formats/format.h"
#include "lib/simulator/audio.h"
#include "tape/commands/machine.h"
#include "tape/tape.h"

#include <string.h>

static void options_as_json(FILE *json, const Description *description)
{
    fputs(", \"options\": [", json);
    for (size_t i = 0; i < description->options.count; i++) {
        const BoardOption *option = &description->options.items[i];
        fprintf(json, "%s{\"takesAny\": %s, \"name\": \"%s\", \"values\": [", i ? ", " : "",
                option->takes_any_number ? "true" : "false", option->name);
        for (size_t value = 0; value < option->values.count; value++)
            fprintf(json, "%s\"%s\"", value ? ", " : "", option->values.items[value]);
        fputs("]}", json);
    }
    fputc(']', json);
}

static void board_as_json(FILE *json, const Description *board)
{
    const char *comma = "";
    fprintf(json, ", \"usualBase\": \"%04X\", \"bases\": [", (unsigned)board->usual_base);
    for (uint32_t base = 0; base < ADDRESS_SPACE; base++)
        if (description_allows_base(board, base)) {
            fprintf(json, "%s\"%04X\"", comma, (unsigned)base);
            comma = ", ";
        }
    fputc(']', json);
}

static void machine_as_json(FILE *json, const Description *machine)
{
    json_string(json, "model", machine->model);
    fprintf(json, ", \"tapes\": [\"%s\"", format_name(machine_own_format(machine)));
    for (TapeFormat format = 0; format < FORMAT_COUNT; format++)
        if (machine_loads(machine, format) && format != machine_own_format(machine))
            fprintf(json, ", \"%s\"", format_name(format));
    fputc(']', json);
    panel_as_json(json, machine);
}

/* The page is for owners, so the machine that is only RAM is left out. */
static void descriptions_as_json(FILE *json, const Catalogue *catalogue, bool are_machines)
{
    const char *comma = "";
    for (const Description *each = catalogue->descriptions.items;
         each < LIST_END(catalogue->descriptions); each++) {
        if (each->is_machine != are_machines || (are_machines && monitor_of(each) == MONITOR_NONE))
            continue;
        fprintf(json, "%s{\"name\": \"%s\"", comma, each->name);
        json_string(json, "title", each->title);
        options_as_json(json, each);
        (are_machines ? machine_as_json : board_as_json)(json, each);
        fputc('}', json);
        comma = ", ";
    }
}

static void formats_as_json(FILE *json)
{
    const char *choice = IMAGE_FORMAT_CHOICES;
    for (ImageFormat format = 0; format < IMAGE_FORMAT_COUNT; format++) {
        int length = (int)strcspn(choice, "|");
        fprintf(json, "%s{\"name\": \"%.*s\"", format ? ", " : "", length, choice);
        json_string(json, "title", file_format(format)->name);
        json_string(json, "extension", image_format_extension(format));
        fputc('}', json);
        choice += length + 1;
    }
}

int catalogue_main(int argc, char **argv)
{
    (void)argc;
    front_begin(argv[0]);
    Catalogue catalogue = {0};
    bool is_done = catalogue_add_built_ins(&catalogue);
    Letter letter;
    FILE *json = letter_begin(&letter);
    fputs("{\"machines\": [", json);
    descriptions_as_json(json, &catalogue, true);
    fputs("], \"boards\": [", json);
    descriptions_as_json(json, &catalogue, false);
    fputs("], \"formats\": [", json);
    formats_as_json(json);
    fprintf(json,
            "], \"bauds\": \"" SERIAL_RATE_CHOICES "\", \"usualBaud\": %d, \"tapet1\": \"%02X\", "
            "\"tapet2\": \"%02X\", \"liveRate\": %d, \"version\": \"" PACKAGE_VERSION "\"}",
            tape_defaults().connection.baud, SYM_DEFAULT_TAPET1, SYM_DEFAULT_TAPET2, LIVE_RATE);
    letter_send(&letter, "catalogue");
    catalogue_free(&catalogue);
    return front_end(is_done);
}
