/* The state of a simulated machine with its boards. It prints nothing and reads no clock: all that
 * passes between it and the world goes through its Host. */
#ifndef LIB_SIMULATOR_MACHINE_COMPUTER_H
#define LIB_SIMULATOR_MACHINE_COMPUTER_H

#include "lib/base/random.h"
#include "lib/hardware/hardware.h"
#include "lib/simulator/chips/cpu.h"
#include "lib/simulator/machine/devices/devices.h"

enum { CYCLES_PER_SECOND = 1000000 };

typedef enum {
    RUNNING,
    IN_MONITOR,
    RETURNED,
    LOOPING,
    HALTED,
    OUT_OF_INPUT,
    AT_BRK,
    AT_BREAKPOINT,
    AT_WATCHPOINT,
    /* From here on the program has crashed. */
    AT_UNDOCUMENTED,
    NOTHING_TO_RUN,
    NEEDS_ROM,
    NO_HANDLER,
    NO_CALLER,
    AT_MISTAKE,
} State;

typedef enum {
    STORE_TO_ROM,
    STORE_TO_NOTHING,
    STORE_TO_PROTECTED,
    READ_OF_NOTHING,
    READ_OF_UNWRITTEN,
    READ_OF_MISSING_ROM,
    USE_OF_UNKNOWN_CHIP,
    STACK_OVERFLOW,
    STACK_UNDERFLOW,
    UNDOCUMENTED_NOP,
    BRK_WITHOUT_VECTOR,
    CALL_IN_DECIMAL,
    CALL_WHILE_PROTECTED,
} MistakeKind;

typedef struct {
    MistakeKind kind;
    uint16_t instruction, address;
} Mistake;

enum { NO_KEY_YET = -1, NO_MORE_KEYS = -2 };

typedef struct {
    void *context;
    int (*take_key)(void *context);
    void (*print)(void *context, uint8_t character);
    void (*notice)(void *context, Mistake mistake);
} Host;

/* What answers at an address. */
typedef enum { FITTED_NOTHING, FITTED_RAM, FITTED_ROM, FITTED_IO, FITTED_COPY } Fitted;

/* What is known of an address. */
enum {
    MARK_FILLED = 0x01,  /* its byte means something */
    MARK_GIVEN = 0x02,   /* loaded from an image */
    MARK_WRITTEN = 0x04, /* by the program */
    MARK_BOARD = 0x08,
    MARK_MONITOR = 0x10, /* the machine's own ROM */
    MARK_EXIT = 0x20,    /* a way back into the monitor */
    MARK_BREAKPOINT = 0x40,
    MARK_WATCHPOINT = 0x80,
};

typedef struct {
    uint16_t address;
    uint8_t stuck_high, stuck_low;
    uint8_t leaking;        /* bits that flip when the byte is left alone for LEAK_CYCLES */
    uint16_t shorted_lines; /* address lines pulled low by each other; one alone is grounded */
    uint8_t shorted_data;   /* data lines pulled low by each other */
} Faults;

enum { LEAK_CYCLES = 4 * CYCLES_PER_SECOND };

/* How the machine is set up, beyond its descriptions. */
typedef struct {
    Cpu cpu;
    Faults faults;
    uint64_t seed; /* unless 0, all that the manuals leave open is random */
    bool strict;   /* a mistake ends the run */
    bool tv, without_terminal, timer_on_nmi;
} Setup;

typedef enum {
    PIN_TERMINAL_IN,
    PIN_TERMINAL_OUT,
    PIN_TERMINAL_SWITCH,
    PIN_PROTECT,
    PIN_COUNT
} PinId;

typedef struct MonitorModel MonitorModel;

/* A routine of the monitor that we can stand in for. */
typedef struct {
    const char *name; /* of its cells or symbol in the description */
    /* Does its work and takes its cycles; or returns false to be called again. */
    bool (*serve)(Computer *computer);
    unsigned traits;
} Service;

typedef struct {
    uint16_t address;
    const Service *service;
} Call;

struct Computer {
    Processor cpu;
    const Hardware *hardware;
    const Description *machine;
    const MonitorModel *monitor;
    Setup setup;
    Host host;
    Random random;
    State state;
    uint16_t where; /* the address that the state speaks of */

    uint8_t fitted[ADDRESS_SPACE], marks[ADDRESS_SPACE];
    uint16_t copy_offset; /* from an address that is FITTED_COPY to its original */
    Range protected_ram;
    uint64_t leak_touched;
    uint64_t stack_wraps; /* by pushes, and not yet undone */
    bool has_overflowed;

    LIST_OF(Chip) chips;
    Pin pins[PIN_COUNT];
    Device *devices[DEVICE_COUNT]; /* NULL for one that the system lacks */
    uint64_t last_poll;            /* for a key */
    unsigned polls;                /* in a tight loop, so far */
    bool nmi_low, asleep;

    bool has_rom;
    bool runs_program; /* and not the monitor alone */
    LIST_OF(Call) calls;
    unsigned call_progress; /* of a service that is called again */
};

static inline Keypad *keypad_of(const Computer *computer)
{
    return computer->devices[DEVICE_KEYPAD] ? &computer->devices[DEVICE_KEYPAD]->keypad : NULL;
}

static inline Video *video_of(const Computer *computer)
{
    return computer->devices[DEVICE_VIDEO] ? &computer->devices[DEVICE_VIDEO]->video : NULL;
}

static inline bool state_is_crash(State state)
{
    return state >= AT_UNDOCUMENTED;
}

/* The first reason given stands. */
void computer_stop(Computer *computer, State state, uint16_t where);

/* By the instruction under way. The monitor's own are ignored. */
void computer_mistake(Computer *computer, MistakeKind kind, uint16_t address);

/* Drops the parity bit, and the NUL and DEL that monitors send as padding. */
void computer_print(Computer *computer, uint8_t character);

Chip *computer_chip_at(const Computer *computer, uint32_t address);

/* Neither a serial pin nor a video board's keyboard has a buffer, so a key is typed only when the
 * program looks for one. It is taken to be waiting if it looks again and again in a tight loop. */
bool computer_polls_in_tight_loop(Computer *computer);
int computer_take_key(Computer *computer, bool waiting);

/* The address of the monitor's cells or symbol of that name, or 0. */
uint16_t computer_cell(const Computer *computer, const char *name);

#endif
