/* The chips on a bus, behind one face. None is stepped: each works out its state from the time,
 * in cycles, at which it is asked. */
#ifndef LIB_SIMULATOR_CHIPS_CHIP_H
#define LIB_SIMULATOR_CHIPS_CHIP_H

#include "lib/formats/image.h"

#define NEVER UINT64_MAX

static inline uint64_t later(uint64_t one, uint64_t other)
{
    return one > other ? one : other;
}

static inline uint64_t sooner(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

enum { NO_PORT = -1, PORT_A, PORT_B };

typedef struct {
    uint8_t output, direction;
    uint8_t outside; /* the levels of the pins that are inputs */
} Port;

/* The pins that it drives high. */
static inline uint8_t port_driven(const Port *port)
{
    return port->output & port->direction;
}

static inline uint8_t port_levels(const Port *port)
{
    return port_driven(port) | (port->outside & ~port->direction);
}

/* The timer of a 6530 or 6532. */
typedef struct {
    uint64_t due;   /* when it passes from 00 to FF */
    unsigned shift; /* it counts once in 1 << shift cycles */
    bool interrupts;
} Riot;

typedef struct {
    uint16_t latch;
    uint64_t due, passed; /* when it next reads FFFF, and when it last did */
    bool armed;
} ViaTimer;

typedef struct {
    ViaTimer timers[2];
    uint8_t shift, auxiliary, peripheral, flags, enabled;
    bool pb7, is_shifting;
    uint64_t shifted_at; /* when the eighth bit will have gone */
} Via;

/* The control lines, by their flags. */
enum { VIA_CA2 = 0x01, VIA_CA1 = 0x02, VIA_CB2 = 0x08, VIA_CB1 = 0x10 };
enum { VIA_FLAGS_REGISTER = 13 };

/* An edge on CA1 or CB1, which raises its flag if it is the edge that the program chose. */
void via_feed_edge(Via *via, unsigned line, bool is_rising);

/* Whether the program holds CA2 or CB2 at that level. */
bool via_drives(const Via *via, unsigned line, bool is_high);

/* In a control register of a 6520; without it the direction register answers. */
enum { PIA_SELECTS_DATA = 0x04 };

typedef struct {
    uint8_t controls[2];
} Pia;

enum {
    CRTC_LINE_TOTAL,
    CRTC_COLUMNS,
    CRTC_LINE_SYNC,
    CRTC_SYNC_WIDTH,
    CRTC_ROW_TOTAL,
    CRTC_SPARE_LINES,
    CRTC_ROWS,
    CRTC_FRAME_SYNC,
    CRTC_INTERLACE,
    CRTC_ROW_LINES,
    CRTC_CURSOR_START,
    CRTC_CURSOR_END,
    CRTC_DISPLAY,
    CRTC_CURSOR = 14,
    CRTC_REGISTERS = 16,
};

typedef struct {
    uint8_t selected, registers[CRTC_REGISTERS];
} Crtc;

/* The pair of registers at CRTC_DISPLAY or CRTC_CURSOR. */
static inline unsigned crtc_address(const Crtc *crtc, unsigned high_register)
{
    return crtc->registers[high_register] << 8 | crtc->registers[high_register + 1];
}

typedef struct Chip Chip;

/* Offsets count from the chip's first address. */
typedef struct {
    const char *name;
    uint8_t (*read)(Chip *chip, uint64_t now, unsigned offset);
    void (*write)(Chip *chip, uint64_t now, unsigned offset, uint8_t value);
    int (*port_at)(unsigned offset);
    /* When it pulls, or pulled, its interrupt line if left alone. */
    uint64_t (*interrupt_due)(const Chip *chip);
    /* Whether that store asks for a part of it that is not simulated. This may be NULL. */
    bool (*lacks)(unsigned offset, uint8_t value);
} ChipKind;

/* As after a reset when zeroed, given its kind. */
struct Chip {
    const ChipKind *kind;
    Range range;
    Port ports[2];
    union {
        Riot riot;
        Via via;
        Pia pia;
        Crtc crtc;
    };
};

extern const ChipKind chip_6530, chip_6532, chip_6522, chip_6520, chip_6845;

/* For a chip that never pulls the line. */
uint64_t chip_never_interrupts(const Chip *chip);

/* The pins of a port that are driven high, with PB7 of a 6522 as its timer has it. If that changed
 * a moment ago, `time` is put back to then. */
uint8_t chip_driven_levels(Chip *chip, int port, uint64_t *time);

/* When those of port B next change by themselves, or NEVER. */
uint64_t chip_next_change(const Chip *chip);

/* One line of a chip's port. */
typedef struct {
    Chip *chip; /* NULL if there is no such pin */
    int port;
    uint8_t mask;
    bool inverted;
} Pin;

/* Gives it a level from outside, or as the program would. */
void pin_feed(Pin pin, bool active);
void pin_drive(Pin pin, bool active);
bool pin_is_driven_to(Pin pin, bool active);

#endif
