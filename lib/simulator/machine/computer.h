/* The state of a simulated machine with its boards. It prints nothing and reads no clock: all that
 * passes between it and the world goes through its Host. All that changes is within the struct and
 * its list of chips, so a copy of those two can be put back. */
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
    OUT_OF_KEYS,
    AT_BRK,
    AT_BREAKPOINT,
    AT_WATCHPOINT,
    /* From here on the program has crashed. */
    AT_UNDOCUMENTED,
    NOTHING_TO_RUN,
    NEEDS_ROM,
    NO_HANDLER,
    NO_CALLER,
    NO_TAPE,
    NO_RECORDER,
    OUT_OF_TAPE,
    LOADER_SPOILT,
    LOAD_LOST,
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
    USE_OF_UNKNOWN_MODE,
    STACK_OVERFLOW,
    STACK_UNDERFLOW,
    UNDOCUMENTED_NOP,
    BRK_WITHOUT_VECTOR,
    CALL_IN_DECIMAL,
    CALL_WHILE_PROTECTED,
    DUMP_TO_NOWHERE,
    MISTAKE_KIND_COUNT
} MistakeKind;

typedef struct {
    MistakeKind kind;
    uint16_t instruction, address;
} Mistake;

enum { NO_KEY_YET = -1, NO_MORE_KEYS = -2 };

/* How a program looks for a key. Neither a serial pin nor a video board has a buffer, so this is
 * what a typist goes by. */
typedef enum {
    KEY_AWAITED,     /* it does nothing else */
    KEY_WANTED,      /* a latch will hold one for it */
    KEY_POLLED_FOR,  /* it has looked now and then for a while, and has never waited */
    KEY_WATCHED_FOR, /* the same in a program that waits for its other keys, so this is a break */
    KEY_CHECKED_FOR, /* the same by a monitor's call, whose commands may be single keys */
    KEY_GLANCED_AT,  /* it has only begun to look */
} Attention;

/* The last four are called only for what the Setup, the marks or a script of keys asks. */
typedef struct {
    void *context;
    int (*take_key)(void *context, Attention attention);
    void (*print)(void *context, uint8_t character);
    void (*notice)(void *context, Mistake mistake);
    void (*touch)(void *context, uint16_t address, bool is_write); /* of a marked address */
    void (*show)(void *context);
    void (*record)(void *context, int32_t half_cycle); /* a negative one is silence */
    void (*sound)(void *context, uint64_t time, double level);
} Host;

/* What answers at an address. */
typedef enum { FITTED_NOTHING, FITTED_RAM, FITTED_ROM, FITTED_IO, FITTED_COPY } Fitted;

/* What is known of an address. */
enum {
    MARK_FILLED = 0x01,  /* its byte means something */
    MARK_GIVEN = 0x02,   /* loaded from an image */
    MARK_WRITTEN = 0x04, /* by the program */
    MARK_BOARD = 0x08,
    MARK_MONITOR = 0x10, /* the machine's own ROM, or the RAM that it keeps */
    MARK_EXIT = 0x20,    /* a way back into the monitor */
    MARK_BREAKPOINT = 0x40,
    MARK_WATCHPOINT = 0x80,
    MARK_SET = 0x100,      /* by the user, after loading */
    MARK_LANDMARK = 0x200, /* a place in the ROM that tells what the monitor is about */
    MARK_RECORDED = 0x400, /* the host hears of each read that is meant */
};

typedef struct {
    uint16_t address;
    uint8_t stuck_high, stuck_low;
    uint8_t leaking;        /* bits that flip when the byte is left alone for LEAK_CYCLES */
    uint16_t shorted_lines; /* address lines pulled low by each other; one alone is grounded */
    uint8_t shorted_data;   /* data lines pulled low by each other */
} Faults;

enum { LEAK_CYCLES = 4 * CYCLES_PER_SECOND };

/* Pins as the user names them. The mask is 0 for the usual ones. */
typedef struct {
    uint16_t port;
    uint8_t mask;
} PortPins;

/* How the machine is set up, beyond its descriptions. */
typedef struct {
    Cpu cpu;
    Faults faults;
    uint64_t seed; /* unless 0, all that the manuals leave open is random */
    bool tv, without_terminal, timer_on_nmi;
    bool is_attended, has_limit; /* so a wait for a key or a tape need not end the run */
    const Cassette *cassette;    /* or NULL */
    bool records_tape, has_speaker;
    PortPins speaker, tape_in, tape_out;
} Setup;

typedef enum {
    PIN_TERMINAL_IN,
    PIN_TERMINAL_OUT,
    PIN_TERMINAL_SWITCH,
    PIN_PROTECT,
    PIN_TAPE_IN,
    PIN_TAPE_OUT,
    PIN_COUNT
} PinId;

typedef struct MonitorModel MonitorModel;

/* A routine of the monitor that we can stand in for. */
typedef struct {
    const char *name; /* of its cells or symbol in the description */
    /* Does its work and takes its cycles; or returns false if it has not ended yet. */
    bool (*serve)(Computer *computer);
    unsigned traits;
} Service;

typedef struct {
    uint16_t address;
    const Service *service;
} Call;

/* What a served call keeps on the stack while it calls another routine. */
typedef struct {
    uint8_t a, x, y, p; /* as it found them */
    uint8_t call, step;
} CallFrame;

struct Computer {
    Processor cpu;
    const Hardware *hardware;
    const Description *machine;
    Monitor monitor_kind;
    const MonitorModel *monitor;
    Setup setup;
    Host host;
    Random random;
    State state;
    uint16_t where; /* the address that the state speaks of */

    uint8_t fitted[ADDRESS_SPACE];
    uint16_t marks[ADDRESS_SPACE];
    uint16_t copy_offset; /* from an address that is FITTED_COPY to its original */
    Range protected_ram;
    uint64_t leak_touched;
    uint64_t stack_wraps; /* by pushes, and not yet undone */
    bool has_overflowed;

    LIST_OF(Chip) chips;
    Pin pins[PIN_COUNT];
    Device devices[DEVICE_COUNT];
    Buffer *paper;      /* the printer's */
    uint64_t last_poll; /* for a key */
    unsigned polls;     /* in a tight loop, so far */
    bool nmi_low, asleep;
    bool steps;                /* the switch for single steps is on */
    bool owes_nmi, owes_reset; /* to a key or that switch */
    unsigned refusals;         /* of a tape, by the monitor */

    bool has_rom, has_own_monitor; /* the second if that ROM starts where the maker's does */
    bool ends_in_monitor;          /* going back to it ends the run */
    LIST_OF(Call) calls;
    uint16_t resume_address; /* to which a routine returns that a served call has called */
    bool is_serving;
    CallFrame frame;
};

/* Each is NULL if the system lacks it. Every one has a teletype and a deck. */
#define DEVICE_OF(Type, member, id)                                                                \
    static inline Type *member##_of(const Computer *computer) /* NOLINT(*-macro-parentheses) */    \
    {                                                                                              \
        return computer->devices[id].kind ? (Type *)&computer->devices[id].member : NULL;          \
    }

DEVICE_OF(Keypad, keypad, DEVICE_KEYPAD)
DEVICE_OF(Digits, digits, DEVICE_DIGITS)
DEVICE_OF(Display, display, DEVICE_DISPLAY)
DEVICE_OF(Printer, printer, DEVICE_PRINTER)
DEVICE_OF(Speaker, speaker, DEVICE_SPEAKER)
DEVICE_OF(Video, video, DEVICE_VIDEO)

static inline Teletype *teletype_of(const Computer *computer)
{
    return (Teletype *)&computer->devices[DEVICE_TELETYPE].teletype;
}

static inline Deck *deck_of(const Computer *computer)
{
    return (Deck *)&computer->devices[DEVICE_DECK].deck;
}

/* Whether the monitor makes the access under way, by its ROM or by a served call. */
static inline bool computer_is_in_monitor(const Computer *computer)
{
    return computer->is_serving || computer->marks[computer->cpu.instruction] & MARK_MONITOR;
}

static inline bool state_is_crash(State state)
{
    return state >= AT_UNDOCUMENTED;
}

/* The first reason given stands. */
void computer_stop(Computer *computer, State state, uint16_t where);

/* At the instruction or the served call that waits in vain. */
void computer_stop_waiting(Computer *computer, State state);

/* By the instruction under way. The monitor's own are ignored. */
void computer_mistake(Computer *computer, MistakeKind kind, uint16_t address);

/* Drops the parity bit, and the NUL and DEL that monitors send as padding. */
void computer_print(Computer *computer, uint8_t character);

Chip *computer_chip_at(const Computer *computer, uint32_t address);
Access computer_access_to(const Computer *computer, uint16_t address);

/* Its chip is NULL if no port is there. */
Pin computer_pin_at(const Computer *computer, PortPins pins);

/* A program is taken to wait for a key if it looks again and again in a tight loop. */
bool computer_polls_in_tight_loop(Computer *computer);
int computer_take_key(Computer *computer, Attention attention);

/* The address of the monitor's cells or symbol of that name, or 0. A description that lacks them
 * has those of its monitor's own machine. */
uint16_t computer_cell(const Computer *computer, const char *name);

#endif
