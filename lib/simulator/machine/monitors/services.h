/* How each monitor behaves, and the routines that stand in for its calls when there is no ROM. The
 * addresses are the descriptions'. */
#ifndef LIB_SIMULATOR_MACHINE_MONITORS_SERVICES_H
#define LIB_SIMULATOR_MACHINE_MONITORS_SERVICES_H

#include "lib/simulator/machine/computer.h"

/* A Service's traits. A call that uses the terminal may also change the monitor's scratch cells
 * and SERVICE_STACK_BYTES below the stack pointer. */
enum {
    LOSES_A = 0x01,
    LOSES_X = 0x02,
    LOSES_Y = 0x04,
    LOSES_FLAGS = 0x08,
    USES_TERMINAL = 0x10,
};

enum { SERVICE_STACK_BYTES = 32 };

/* Cells that may hold the address of an interrupt's handler. */
typedef struct {
    const char *name;
    unsigned cycles; /* that the monitor takes to get there */
} Vector;

enum { MOST_VECTORS = 2 };

struct MonitorModel {
    const Service *services; /* up to one without a name */
    /* For each Interrupt; the first that the program has set is followed. */
    Vector vectors[INTERRUPT_BRK + 1][MOST_VECTORS];
    bool calls_program; /* so that an RTS returns to it */
    bool catches_brk;   /* without a vector set by its owner */
    uint8_t wake_key;   /* from which the ROM measures the terminal's rate */
    void (*prepare)(Computer *computer, uint16_t entry); /* as when it starts a program */
};

extern const MonitorModel kim_monitor, sym_monitor, aim_monitor;

/* The parts that the monitors share. Each takes the time of its characters. */
void service_print(Computer *computer, const char *text);
void service_put(Computer *computer, uint8_t character);
void service_put_hex(Computer *computer, unsigned value, int digits);

/* A key without its parity bit, or a negative number if there is none. */
int service_take_key(Computer *computer);

/* Services that change no register. */
bool serve_character(Computer *computer);
bool serve_hex_byte(Computer *computer);
bool serve_hex_digit(Computer *computer);
bool serve_new_line(Computer *computer);
bool serve_space(Computer *computer);
bool serve_two_spaces(Computer *computer);
bool serve_question_mark(Computer *computer);

#endif
