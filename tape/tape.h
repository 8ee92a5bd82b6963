/* ksa-tape as a library: images to sound, sound to records, and the monitors' serial dialogues.
 * Programs come in buffers. Recordings are too long for that, and are read and written by name.
 * Accounts go to the current run's results, and whatever fails has been reported to it. */
#ifndef TAPE_TAPE_H
#define TAPE_TAPE_H

#include "lib/base/input.h"
#include "lib/basic/listing_file.h"
#include "lib/cassette/model/stretch.h"
#include "lib/cassette/writer/synthesiser.h"
#include "lib/formats/image_file.h"
#include "lib/hardware/monitor.h"
#include "lib/platform/serial.h"

/* In the order of the tones in calibrate.c. */
#define TONE_CHOICES "pll|high|low"

enum { NOT_GIVEN = -1, OWN_START = -2 };

typedef LIST_OF(int) AddressList;

typedef struct {
    const char *port; /* for messages */
    int baud;
    double gap;     /* seconds between characters, or 0 for what the monitor needs */
    double timeout; /* seconds */
} Connection;

/* For a front that shows a decoding in its own way. */
typedef struct {
    /* Each record as it is heard; and then, `is_final`, each that copies have mended and each that
     * stays damaged. Any files of the record are committed next. */
    void (*see_record)(const Record *record, int number, bool is_final);
    void (*see_stretches)(const StretchList *stretches, int take);
} Spectator;

typedef struct {
    InputFiles programs; /* whose content is used up */
    Words recordings;

    const char *output, *folder, *guess_folder, *plot;
    LIST_OF(int) ids;
    AddressList addresses, entries;
    Words names;
    ImageFormat input_format, output_format;
    int fill;
    bool text, json;
    const Description *board;   /* of --machine, or NULL */
    const Spectator *spectator; /* or NULL */

    /* Each of these may be NOT_GIVEN. */
    int format, sound_format, tone;
    int tapet1, tapet2, tapdel, leader, hsbdry;

    Voice voice;
    double silence, duration; /* seconds; the duration may be infinite */
    TimeSpan excerpt;

    Connection connection;
    LIST_OF(Range) ranges;
    int run; /* an address, OWN_START or NOT_GIVEN */
    bool terminal, no_verify, skip_reserved;
} TapeSettings;

TapeSettings tape_defaults(void);

/* The machine that a tape would be written for. */
const Description *tape_machine(const TapeSettings *settings);

/* Whether the file must be assembled first. A cassette carries an editor's source as its text. */
bool tape_needs_assembly(const TapeSettings *settings, const InputFile *file, bool is_for_cassette);

/* Each returns whether all went well. Outputs may still wait for the caller's commit. */
bool tape_encode(const TapeSettings *settings);
bool tape_calibrate(const TapeSettings *settings);
bool tape_list(const TapeSettings *settings);
bool tape_decode(const TapeSettings *settings);
bool tape_verify(const TapeSettings *settings);
bool tape_analyze(const TapeSettings *settings);

/* A machine at the other end of a serial line, and the work that is under way with it. The caller
 * holds the port and the clock, and does what each step asks. */
typedef struct Board Board;

typedef struct {
    enum {
        PORT_DONE,
        PORT_WRITE,
        PORT_READ, /* one byte, waiting no longer than `seconds` */
        PORT_WAIT,
        PORT_CANCEL, /* drop what has not left yet */
    } action;
    uint8_t byte;
    double seconds;
} PortWish;

/* A monitor's character without its parity, or NUL for padding: NUL, XOFF and rubout. */
static inline int serial_character(int byte)
{
    return (byte & 0x7F) == 0x13 || (byte & 0x7F) == 0x7F ? 0 : byte & 0x7F;
}

/* These give NULL for what cannot be done. The settings must outlive the board. */
Board *tape_send(const TapeSettings *settings);
Board *tape_receive(const TapeSettings *settings);

/* `input` is the byte that a read got, SERIAL_GONE if the port failed, and else SERIAL_NOTHING. */
PortWish board_step(Board *board, double now, int input);

/* Once it is done: what was read of its memory, or NULL if the work failed. */
const Image *board_result(const Board *board);
void board_free(Board *board);

#endif
