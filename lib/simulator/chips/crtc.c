/* The 6845, as far as its data sheet promises: registers have their true widths, and all but the
 * cursor's read as zero. */
#include "lib/simulator/chips/chip.h"

static const uint8_t register_bits[CRTC_REGISTERS] = {
    0xFF, 0xFF, 0xFF, 0x0F, 0x7F, 0x1F, 0x7F, 0x7F, 0x03, 0x1F, 0x7F, 0x1F, 0x3F, 0xFF, 0x3F, 0xFF,
};

static uint8_t read_crtc(Chip *chip, uint64_t now, unsigned offset)
{
    (void)now;
    const Crtc *crtc = &chip->crtc;
    bool readable = crtc->selected >= CRTC_CURSOR && crtc->selected < CRTC_REGISTERS;
    return offset % 2 && readable ? crtc->registers[crtc->selected] : 0;
}

static void write_crtc(Chip *chip, uint64_t now, unsigned offset, uint8_t value)
{
    (void)now;
    Crtc *crtc = &chip->crtc;
    if (offset % 2 == 0)
        crtc->selected = value & 0x1F;
    else if (crtc->selected < CRTC_REGISTERS)
        crtc->registers[crtc->selected] = value & register_bits[crtc->selected];
}

static int port_at(unsigned offset)
{
    (void)offset;
    return NO_PORT;
}

const ChipKind chip_6845 = {"6845", read_crtc, write_crtc, port_at, chip_never_interrupts, NULL};
