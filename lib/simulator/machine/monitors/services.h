/* How each monitor behaves, and the routines that stand in for its calls when there is no ROM. They
 * leave the registers, flags and cells as the ROM's do. The addresses are the descriptions'. */
#ifndef LIB_SIMULATOR_MACHINE_MONITORS_SERVICES_H
#define LIB_SIMULATOR_MACHINE_MONITORS_SERVICES_H

#include "lib/simulator/machine/computer.h"

/* A Service's traits. */
enum {
    USES_TEXT = 0x01,   /* so it minds decimal mode, and may spoil the free stack */
    IS_LANDMARK = 0x02, /* it is no call: it only looks on as the real ROM passes there */
};

/* Cells that may hold the address of an interrupt's handler. */
typedef struct {
    const char *name;
    unsigned cycles; /* that the monitor takes to get there */
} Vector;

enum { MOST_VECTORS = 2, MOST_SERVICE_TABLES = 3 };

struct MonitorModel {
    const Service *services[MOST_SERVICE_TABLES]; /* each up to one without a name */
    /* For each Interrupt; the first that the program has set is followed. */
    Vector vectors[INTERRUPT_BRK + 1][MOST_VECTORS];
    bool calls_program; /* so that an RTS returns to it */
    bool catches_brk;   /* without a vector set by its owner */
    uint8_t wake_key;   /* from which the ROM measures the terminal's rate */
    unsigned keypad_boot_cycles, stack_bytes;
    void (*set_up)(Computer *computer); /* what a reset leaves, for want of a ROM */
    void (*prepare)(Computer *computer, uint16_t entry); /* as when it starts a program */
    bool (*is_spared_step)(uint16_t address);            /* by its switch for single steps */
};

extern const MonitorModel kim_monitor, sym_monitor, aim_monitor;
extern const Service sym_panel_services[], aim_panel_services[];
extern const Service kim_tape_services[], sym_tape_services[], aim_tape_services[];

/* SUPERMON's digits as a reset leaves them, with its table of segments; and with six characters. */
void sym_set_up_digits(Computer *computer);
void sym_show_text(Computer *computer, const char *text);

/* The call that starts at that address, or goes on there; or NULL. */
const Call *service_at(const Computer *computer, uint16_t address);

/* Takes one step of the call at the program counter. Returns false if there is none. */
bool service_serve(Computer *computer);
void service_pass_landmark(Computer *computer);

/* ---- For the calls themselves ----
 *
 * Monitors reach their devices through vectors in RAM, which may lead to the program's own code. So
 * a call works in steps, which `frame.step` counts from 0, and keeps its frame on the stack between
 * them. Each of the first four ends a step, and returns false. */

bool service_call(Computer *computer, uint16_t routine);
bool service_jump(Computer *computer, uint16_t routine);

/* Lets interrupts and keys in. The next step is `step`. */
bool service_pause(Computer *computer, unsigned cycles, uint8_t step);

/* Ends the run, since only the ROM could go on. */
bool service_lacks(Computer *computer);

/* The same as the first two, by name. */
bool call_named(Computer *computer, const char *name);
bool jump_named(Computer *computer, const char *name);

/* Calls a routine with the next character of the text in A, as the steps from `first` on. Returns
 * true when all have gone. */
bool service_has_said(Computer *computer, const char *routine, const char *text, unsigned first);

/* Gives back the registers that the call found, and returns true. The second leaves A and P. */
bool service_restore(Computer *computer);
bool service_restore_index(Computer *computer);

/* The monitor's cells by name, as the processor would use them. */
uint8_t cell_load(Computer *computer, const char *name);
uint16_t cell_load_word(Computer *computer, const char *name);
void cell_store(Computer *computer, const char *name, uint8_t value);
void cell_store_word(Computer *computer, const char *name, uint16_t value);

/* Adds 1 to two cells, as INC does. Returns whether that carried into the second. */
bool cell_step(Computer *computer, const char *name);

/* Adds A to a sum of two bytes, as ADC does. */
void cells_add(Computer *computer, uint16_t low, uint16_t high);

/* What a reset leaves in the bytes from `offset` on. */
void cells_fill(Computer *computer, const char *name, unsigned offset, const uint8_t *bytes,
                size_t count);

/* The same with the addresses of those routines, up to NULL. */
void cells_fill_vectors(Computer *computer, const char *name, const char *const *routines);

/* A register of the chip that has the keys. */
enum { DATA_A, DIRECTION_A, DATA_B, DIRECTION_B };
uint8_t panel_load(Computer *computer, unsigned offset);
void panel_store(Computer *computer, unsigned offset, uint8_t value);

/* Prints a character, in about the time that it takes at 9600 baud. */
void service_put(Computer *computer, uint8_t character);

/* Calls that stand in any monitor's table. */
bool service_note_glance(Computer *computer);
bool service_note_wait(Computer *computer);

static inline void set_flags(Processor *cpu, uint8_t flags, uint8_t values)
{
    cpu->p = (cpu->p & ~flags) | values;
}

static inline void set_carry(Processor *cpu, bool carry)
{
    set_flags(cpu, FLAG_CARRY, carry);
}

/* As LDA. Returns true, since many calls end so. */
static inline bool load_a(Processor *cpu, uint8_t value)
{
    cpu->a = cpu_with_flags(cpu, value);
    return true;
}

#endif
