/* Help for a user who has named no port. */
#ifndef TAPE_FRONT_PORTS_H
#define TAPE_FRONT_PORTS_H

/* Lists the computer's serial ports on standard output, and exits as for wrong usage. */
_Noreturn void ports_offer(void);

#endif
