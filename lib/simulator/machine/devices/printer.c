/* Ten heaters swing to and fro, each over two characters, while the motor runs. A line is read back
 * as text by the font in the monitor's ROM, and any other is drawn dot by dot. */
#include "lib/simulator/machine/computer.h"

#include <string.h>

enum { HEATERS = 10, STROBES_IN_ROW = LINE_DOTS / HEATERS, GLYPHS = 64, START_CYCLES = 20000 };

static bool fit(Device *device, Computer *computer, const Fitting *fitting)
{
    (void)fitting;
    uint16_t address = computer_cell(computer, "printer");
    Chip *chip = address ? computer_chip_at(computer, address) : NULL;
    device->printer.chip = chip;
    return chip && chip->kind == &chip_6522;
}

/* The paper is not part of the machine's state, so a run that is repeated finds its lines there. */
static void feed(Computer *computer, const char *line, int length)
{
    size_t *size = &printer_of(computer)->paper_size;
    while (length > 0 && line[length - 1] == ' ')
        length--;
    if (*size == computer->paper->size)
        buffer_printf(computer->paper, "%.*s\n", length, line);
    *size += length + 1;
    printer_of(computer)->fed_at = computer->cpu.cycles;
}

void printer_put_line(Computer *computer, const uint8_t codes[LINE_COLUMNS])
{
    char line[LINE_COLUMNS];
    for (int i = 0; i < LINE_COLUMNS; i++)
        line[i] = (char)((codes[i] - ' ' + GLYPHS) % GLYPHS + ' ');
    feed(computer, line, LINE_COLUMNS);
}

/* The font has a table for each column. Returns GLYPHS for a shape that it lacks. */
static uint8_t recognise(const Computer *computer, const uint16_t *dots)
{
    uint16_t font = computer_cell(computer, "font");
    for (unsigned code = 0; code < GLYPHS; code++) {
        int column = 0;
        while (column < CELL_DOTS &&
               dots[column] == computer->cpu.memory[(uint16_t)(font + column * GLYPHS + code)])
            column++;
        if (column == CELL_DOTS && computer->marks[font] & MARK_FILLED)
            return code;
    }
    return GLYPHS;
}

static void end_line(Printer *printer, Computer *computer)
{
    uint8_t codes[LINE_COLUMNS];
    for (size_t cell = 0; cell < LINE_COLUMNS; cell++)
        codes[cell] = recognise(computer, printer->dots + cell * CELL_DOTS);
    bool is_text = !memchr(codes, GLYPHS, sizeof codes);
    if (is_text && printer->strobes > 1)
        printer_put_line(computer, codes);
    for (unsigned row = 0; !is_text && row * STROBES_IN_ROW + 1 < printer->strobes; row++) {
        char line[LINE_DOTS];
        for (int x = 0; x < LINE_DOTS; x++)
            line[x] = printer->dots[x] >> row & 1 ? '#' : ' ';
        feed(computer, line, LINE_DOTS);
    }
    memset(printer->dots, 0, sizeof printer->dots);
    printer->strobes = 0;
}

/* The first row runs from right to left, and the rightmost heater is PA0. */
static void burn(Printer *printer)
{
    const Port *ports = printer->chip->ports;
    unsigned heat = port_driven(&ports[PORT_B]) << 8 | port_driven(&ports[PORT_A]);
    unsigned row = (printer->strobes - 2) / STROBES_IN_ROW;
    unsigned step = (printer->strobes - 2) % STROBES_IN_ROW;
    unsigned x = row % 2 ? step : STROBES_IN_ROW - 1 - step;
    for (unsigned heater = 0; heater < HEATERS; heater++)
        printer->dots[(HEATERS - 1 - heater) * STROBES_IN_ROW + x] |= (heat >> heater & 1) << row;
}

static void follow_chip(Device *device, Computer *computer, Access access)
{
    Printer *printer = &device->printer;
    if (access.chip != printer->chip)
        return;
    bool runs = via_drives(&printer->chip->via, VIA_CB2, false);
    if (runs && printer->strobes > 1)
        burn(printer);
    if (runs == printer->is_running)
        return;
    end_line(printer, computer);
    printer->is_running = runs;
    printer->strobe_at = computer->cpu.cycles + START_CYCLES;
    computer->cpu.until = 0;
}

static uint64_t strobe_due(const Device *device, const Computer *computer)
{
    (void)computer;
    return device->printer.is_running ? device->printer.strobe_at : NEVER;
}

/* CB1 falls at the start of a line, and then CA1 changes for each dot. */
static void strobe(Device *device, Computer *computer)
{
    Printer *printer = &device->printer;
    if (printer->strobes > DOT_ROWS * STROBES_IN_ROW)
        end_line(printer, computer);
    via_feed_edge(&printer->chip->via, printer->strobes ? VIA_CA1 : VIA_CB1, printer->strobes % 2);
    printer->strobes++;
    printer->strobe_at += STROBE_CYCLES;
}

const DeviceKind device_printer = {fit, .after_write = follow_chip, strobe_due, strobe};
