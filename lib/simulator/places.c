/* Addresses, ranges and bytes as the user writes them, on the command line or in the debugger. */
#include "lib/simulator/parts.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/simulator/machine/bus.h"

#include <string.h>
#include <strings.h>

/* The name of a source may have a dash in it too, so none counts before the first colon. */
bool places_find_range(const Simulation *simulation, const char *what, const char *text,
                       Range *range)
{
    char *first = alloc_string(text), *colon = strchr(first, ':');
    char *last = split_at(colon ? colon : first, '-');
    uint16_t start = 0, end = 0;
    bool sound = labels_find(&simulation->labels, what, first, &start) &&
                 labels_find(&simulation->labels, what, last ? last : first, &end);
    free(first);
    *range = (Range){start, end + 1U - start};
    return sound && (end >= start || report_error("%s %s ends before it starts", what, text));
}

bool places_find_showing(const Simulation *simulation, const char *what, const char *text,
                         Showing *showing)
{
    const Computer *computer = simulation->computer;
    *showing = (Showing){strcasecmp(text, "display") == 0   ? SHOW_DISPLAY
                         : strcasecmp(text, "printer") == 0 ? SHOW_PRINTER
                                                            : SHOW_BYTES,
                         {0}};
    if (showing->kind == SHOW_PRINTER)
        return printer_of(computer) || report_error("%s printer needs --machine aim65", what);
    if (showing->kind == SHOW_DISPLAY)
        return digits_of(computer) || display_of(computer) || video_of(computer) ||
               report_error("%s display needs a --machine or a Video Plus", what);
    return places_find_range(simulation, what, text, &showing->range);
}

bool places_patch(Simulation *simulation, const char *what, const char *text)
{
    Computer *computer = simulation->computer;
    char *place = alloc_string(text), *bytes = split_at(place, '=');
    Buffer values = {0};
    uint16_t address = 0;
    bool sound = (bytes || report_error("%s takes PLACE=BYTE, as in 17FA=00,1C", what)) &&
                 labels_find(&simulation->labels, what, place, &address);
    for (char *rest; sound && bytes; bytes = rest) {
        rest = split_at(bytes, ',');
        uint32_t value = 0;
        sound = (number_parse_hex(bytes, 0xFF, &value) ||
                 report_error("%s takes bytes from 00 to FF", what)) &&
                (computer->fitted[(uint16_t)(address + values.size)] == FITTED_RAM ||
                 report_error("%s names an address where there is no RAM", what));
        buffer_append_byte(&values, value);
    }
    for (size_t i = 0; sound && i < values.size; i++) {
        bus_give(computer, address + i, values.bytes[i]);
        bus_mark(computer, address + i, MARK_SET, 0);
    }
    buffer_free(&values);
    free(place);
    return sound;
}
