/* Five DL1416 modules of four characters, which hold their text. Port A has the place, the modules'
 * selects and the strobe, and port B the character. */
#include "lib/simulator/machine/computer.h"

#include <string.h>

enum { PLACES = 4, FIRST_SELECT = 0x04, STROBE = 0x80 };

/* Served calls need no chip. */
static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    (void)fitting;
    uint16_t address = computer_cell(computer, "display");
    device->display.chip = computer_chip_at(computer, address);
    memset(device->display.text, ' ', LINE_COLUMNS);
    return address;
}

void display_put(Display *display, unsigned column, uint8_t value)
{
    if (column >= LINE_COLUMNS)
        return;
    int code = value & ~IS_CHARACTER;
    if (value & IS_CHARACTER)
        display->text[column] = (char)(code >= ' ' && code <= '_' ? code : ' ');
    for (unsigned place = 0; place < PLACES && !(value & IS_CHARACTER); place++)
        display->cursors[column / PLACES * PLACES + PLACES - 1 - place] = value >> place & 1;
}

static void follow_ports(Device *device, Computer *computer, Access access)
{
    (void)computer;
    if (access.chip != device->display.chip)
        return;
    uint8_t controls = port_levels(&access.chip->ports[PORT_A]);
    for (unsigned module = 0; module < LINE_COLUMNS / PLACES; module++)
        if (!(controls & (STROBE | FIRST_SELECT << module)))
            display_put(&device->display, module * PLACES + PLACES - 1 - controls % PLACES,
                        port_levels(&access.chip->ports[PORT_B]));
}

const DeviceKind device_display = {fit, .after_write = follow_ports};
