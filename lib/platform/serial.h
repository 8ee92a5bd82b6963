/* Serial ports, raw, with 8 data bits, no parity, 2 stop bits and no flow control. */
#ifndef LIB_PLATFORM_SERIAL_H
#define LIB_PLATFORM_SERIAL_H

#include <stdbool.h>
#include <stdint.h>

/* The rates that every system can set. */
#define SERIAL_RATE_CHOICES "110|300|600|1200|2400|4800|9600|19200|38400"

typedef struct SerialPort SerialPort;

typedef enum {
    SERIAL_OPENED,
    SERIAL_ABSENT,
    SERIAL_FORBIDDEN,
    SERIAL_BUSY,
    SERIAL_NOT_A_PORT,
    SERIAL_RATE_REFUSED,
    SERIAL_FAILED, /* errno says why */
} SerialOutcome;

enum { SERIAL_NOTHING = -1, SERIAL_GONE = -2, SERIAL_CHARACTER_BITS = 11 };

/* The program that a lock file names. What is unknown is 0 or empty. */
typedef struct {
    long process;
    char program[32];
} SerialHolder;

/* The port's settings are put back by serial_close, or however else the program ends. `holder` is
 * set only for SERIAL_BUSY, and only where it is known. */
SerialOutcome serial_open(const char *name, int baud, SerialPort **opened, SerialHolder *holder);
void serial_close(SerialPort *port);

/* A byte, SERIAL_NOTHING if none came in that time (which may be 0), or SERIAL_GONE. */
int serial_read(SerialPort *port, double seconds);

/* False if the port has gone. The byte may still wait in a queue, which serial_cancel empties. */
bool serial_write(SerialPort *port, uint8_t byte);
void serial_cancel(SerialPort *port);

/* Names each port, and the adapter where that is known, or else "". It opens none. */
typedef void SerialVisitor(void *context, const char *name, const char *adapter);
void serial_list(SerialVisitor *visit, void *context);

#endif
