/* All that a browser does otherwise than POSIX. Files are emscripten's, through posix/. */
#include "lib/platform/web/page.h"

#include "lib/platform/keyboard.h"
#include "lib/platform/process.h"
#include "lib/platform/serial.h"
#include "lib/platform/stopwatch.h"
#include "lib/platform/terminal.h"

#include <emscripten.h>
#include <errno.h>
#include <stdlib.h>
#include <wasi/api.h>

/* clang-format off */
EM_JS(void, tell_worker, (const char *topic, const void *bytes, size_t size), {
    Module.tell(UTF8ToString(topic), HEAPU8.slice(bytes, bytes + size));
})

EM_ASYNC_JS(int, ask_worker, (const char *channel, void *bytes, size_t size, double seconds), {
    return Module.read(UTF8ToString(channel), HEAPU8.subarray(bytes, bytes + size), seconds);
})
/* clang-format on */

void page_tell(const char *topic, const void *bytes, size_t size)
{
    fflush(stdout);
    tell_worker(topic, bytes, size);
}

int page_read(const char *channel, void *bytes, size_t size, double seconds)
{
    fflush(stdout);
    return ask_worker(channel, bytes, size, seconds);
}

FILE *letter_begin(Letter *letter)
{
    letter->stream = open_memstream(&letter->text, &letter->size);
    if (!letter->stream)
        abort();
    return letter->stream;
}

void letter_send(Letter *letter, const char *topic)
{
    fclose(letter->stream);
    page_tell(topic, letter->text, letter->size);
    free(letter->text);
}

static int read_byte(const char *channel, double seconds, int nothing, int closed)
{
    uint8_t byte = 0;
    int size = page_read(channel, &byte, 1, seconds);
    return size > 0 ? byte : size == 0 ? nothing : closed;
}

/* ---- Files ---- */

typedef __wasi_errno_t FileReader(__wasi_fd_t file, const __wasi_iovec_t *pieces, size_t count,
                                  __wasi_size_t *size);

/* The linker sends the C library's reads to the second, and gives these names. */
FileReader __real___wasi_fd_read, __wrap___wasi_fd_read; /* NOLINT(bugprone-reserved-identifier) */

/* A block that the page has yet to send is waited for. One piece is filled at a time, since a read
 * that has to wait must have taken nothing. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
__wasi_errno_t __wrap___wasi_fd_read(__wasi_fd_t file, const __wasi_iovec_t *pieces, size_t count,
                                     __wasi_size_t *size)
{
    const __wasi_iovec_t *piece = pieces + (count > 1 && pieces->buf_len == 0);
    __wasi_errno_t fault;
    while ((fault = __real___wasi_fd_read(file, piece, 1, size)) == __WASI_ERRNO_AGAIN)
        if (page_read("block", &(char){0}, 1, PAGE_WAIT_FOR_EVER) == PAGE_CLOSED)
            return __WASI_ERRNO_IO;
    return fault;
}

/* ---- Time ---- */

double stopwatch_seconds(void)
{
    return emscripten_get_now() / 1000;
}

void sleep_seconds(double seconds)
{
    for (double end = stopwatch_seconds() + seconds; (seconds = end - stopwatch_seconds()) > 0;)
        page_read("sleep", NULL, 0, seconds);
}

/* ---- The terminal, which the page draws ---- */

bool stream_is_terminal(FILE *stream)
{
    return stream == stdin || stream == stdout || stream == stderr;
}

void stream_show_lines_at_once(FILE *stream)
{
    (void)stream;
}

void keyboard_open(ControlC control_c)
{
    (void)control_c;
    page_tell("keyboard", NULL, 0);
}

void keyboard_close(void)
{
}

int keyboard_read(double seconds)
{
    return read_byte("keyboard", seconds, KEYBOARD_NO_KEY, KEYBOARD_ENDED);
}

/* ---- The serial port, which the page has chosen and opened ---- */

SerialOutcome serial_open(const char *name, int baud, SerialPort **opened, SerialHolder *holder)
{
    (void)name, (void)baud, (void)holder;
    *opened = NULL;
    return SERIAL_OPENED;
}

void serial_close(SerialPort *port)
{
    (void)port;
}

int serial_read(SerialPort *port, double seconds)
{
    (void)port;
    return read_byte("serial", seconds, SERIAL_NOTHING, SERIAL_GONE);
}

/* The next read learns of a port that has gone. */
bool serial_write(SerialPort *port, uint8_t byte)
{
    (void)port;
    page_tell("serial", &byte, 1);
    return true;
}

void serial_cancel(SerialPort *port)
{
    (void)port;
    page_tell("cancel", NULL, 0);
}

void serial_list(SerialVisitor *visit, void *context)
{
    (void)visit, (void)context;
}

/* ---- Other programs ---- */

/* There are none. The page hears that one was wanted, and converts the file itself. */
int process_run(const char *const words[], FILE *input, FILE *output, FILE *errors)
{
    (void)words, (void)input, (void)output, (void)errors;
    page_tell("converter", NULL, 0);
    errno = ENOSYS;
    return -1;
}
