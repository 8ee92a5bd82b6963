#include "tape/front/ports.h"

#include "lib/base/escape.h"
#include "lib/base/report.h"
#include "lib/platform/serial.h"

#include <string.h>

static void print_port(void *context, const char *name, const char *adapter)
{
    int *count = context;
    ++*count;
    escape_for_terminal(stdout, name, strlen(name));
    fputs(*adapter ? "  " : "", stdout);
    escape_for_terminal(stdout, adapter, strlen(adapter));
    putchar('\n');
}

_Noreturn void ports_offer(void)
{
    int count = 0;
    serial_list(print_port, &count);
    fflush(stdout);
    if (count == 0)
        report_usage("name a serial port with --port; none was found, so plug in the adapter");
    report_usage("name one of the serial ports listed with --port");
}
