/* What is wired to the chips' pins, behind one face as the chips are. Times are cycles.
 *
 * A device acts only at an access, or between instructions at a time that it names. So a run is the
 * same however it is cut into steps, which is what lets the debugger repeat it. */
#ifndef LIB_SIMULATOR_MACHINE_DEVICES_DEVICES_H
#define LIB_SIMULATOR_MACHINE_DEVICES_DEVICES_H

#include "lib/base/word.h"
#include "lib/cassette/model/record.h"
#include "lib/hardware/fitting.h"
#include "lib/hardware/monitor.h"
#include "lib/simulator/chips/chip.h"

typedef struct Computer Computer;

/* ---- The board's own keys, and the hand that presses them ---- */

/* A key is its place in the matrix, with any that are held with it. The three after KEY_NONE are
 * wired to the processor instead, and the last two are cues in a script. */
enum { NO_SUCH_KEY = -1, MOST_KEYS = 128 };
enum { KEY_NONE = MOST_KEYS, KEY_ST, KEY_RS, KEY_STEP, CUE_SHOW, CUE_END };
enum { KEY_MASK = 0xFF, WITH_SHIFT = 0x100, WITH_CTRL = 0x200 };

static inline bool key_is_switch(int key)
{
    return key > KEY_NONE && key <= KEY_MASK;
}

typedef struct {
    Word name, shifted_name;
    uint8_t row, mask;
} MatrixKey;

typedef struct {
    Monitor monitor;
    MatrixKey keys[MOST_KEYS];
    int count, shift, ctrl;
} KeyMatrix;

void key_matrix_read(KeyMatrix *matrix, const Description *machine);
int key_named(const KeyMatrix *matrix, Word name);

/* Between the AIM 65's keys and the codes that its monitor gives for them. */
uint8_t key_character(const KeyMatrix *matrix, int key);
int key_for_character(const KeyMatrix *matrix, int character);

typedef struct {
    int key;            /* KEY_NONE lets go */
    uint64_t delay;     /* from the event before */
    bool is_patient;    /* the delay starts when the machine has seen the keys as they stand */
    uint64_t struck_at; /* by a live hand, or 0 */
} KeyEvent;

/* Empty when zeroed. Release it with free(script.events.items). */
typedef struct {
    LIST_OF(KeyEvent) events;
    uint64_t rest; /* before another key could follow */
    bool rests_on_purpose;
} KeyScript;

typedef struct {
    Chip *chip;
    KeyMatrix matrix;
    int key;        /* that is held down */
    uint64_t scans; /* how often the keys have been read */
    const KeyScript *script;
    size_t next;
    uint64_t event_at, changed_at; /* the last of the script; the last that was a key's */
    uint64_t scanned_at, steady_since, seen_at;
} Keypad;

/* Whether a read of that port gets a row of keys. It takes NULL for no keypad. */
bool keypad_is_read_at(const Keypad *keypad, const Chip *chip, int port);

/* The script is to outlive it, and may grow. */
void keypad_follow(Keypad *keypad, const KeyScript *script, uint64_t now);

/* Holds a key down, or with KEY_NONE lets go. */
void keypad_press(Computer *computer, int key);

/* The machine waits for a key, which ends the run if nobody will press one. */
void keypad_await(Computer *computer);

/* ---- Six digits of seven segments ---- */

enum { DIGITS = 6, SEGMENT_POINT = 0x80 };

/* For 0 to F. The top segment is bit 0, the next go clockwise, and the middle one is bit 6. */
extern const uint8_t hex_segments[16];

typedef struct {
    uint8_t segments;
    uint64_t fades_at;
} Digit;

typedef struct {
    Chip *chip;
    Digit digits[DIGITS];
    unsigned place; /* what the ports have been driving, and since when */
    uint8_t segments;
    uint64_t since;
} Digits;

/* The output of the decoder on port B, which picks a digit, a row of keys, the beeper or the tape.
 */
unsigned decoder_output(const Chip *chip, Monitor monitor);

/* The segments that the eye would see. Returns whether there are any. It takes NULL for none. */
bool digits_look(const Digits *digits, uint64_t now, uint8_t segments[DIGITS]);

/* ---- The AIM 65's display and printer ---- */

enum { LINE_COLUMNS = 20, CELL_DOTS = 5, LINE_DOTS = LINE_COLUMNS * CELL_DOTS, DOT_ROWS = 10 };

typedef struct {
    Chip *chip;
    char text[LINE_COLUMNS];
    bool cursors[LINE_COLUMNS];
} Display;

enum { IS_CHARACTER = 0x80 };

/* As the ports would: a character if that bit is set, or else the cursors of the column's module.
 */
void display_put(Display *display, unsigned column, uint8_t value);

enum { STROBE_CYCLES = 4000, STROBES_IN_LINE = 90 };

typedef struct {
    Chip *chip;
    bool is_running;
    unsigned strobes; /* with the line's start signal */
    uint64_t strobe_at, fed_at;
    uint16_t dots[LINE_DOTS]; /* of each column, with the top one in bit 0 */
    size_t paper_size;
} Printer;

/* Puts a line of the monitor's 64 characters on the paper. */
void printer_put_line(Computer *computer, const uint8_t codes[LINE_COLUMNS]);

/* ---- A terminal's end of a serial line that a program drives one bit at a time ---- */

/* 1200 baud, the fastest rate that all three monitors measure well. */
enum { BIT_CYCLES = 833 };

typedef struct {
    uint8_t key;
    unsigned bit_cycles;
    uint64_t key_start, key_end, echo_at;
    uint8_t wake_key; /* that is owed to the monitor after a reset, or 0 */
    bool has_waited;  /* the program, for a key */
    uint64_t first_glance, last_glance;
    bool space; /* the level that the machine is sending */
    unsigned bits_due;
    uint8_t received;
    uint64_t next_sample;
} Teletype;

/* For a monitor's routine that tests for a key in passing: one may be struck now. */
void teletype_glance(Computer *computer);

/* Reads a key off the line as a monitor does, and takes its time. Negative if none has come. */
int teletype_receive(Computer *computer);

/* ---- A cassette recorder ---- */

/* A half-cycle of this length goes on in the next. */
enum { LONGEST_SPAN = UINT16_MAX };

/* A recording as the board's comparator squares it, and the records that the receiver finds. */
typedef struct {
    LIST_OF(uint16_t) spans; /* in microseconds */
    RecordList records;
} Cassette;

enum { EDGES_IN_TONE = 8, RUN_ON_CYCLES = 500000 };

typedef struct {
    Pin in, out;
    Monitor wiring;    /* MONITOR_NONE for an interface of the owner's, which has only those pins */
    uint64_t position; /* of the tape */
    uint64_t read_at, runs_until;
    bool may_rewind;
    size_t span; /* that passes the head */
    uint64_t span_start;
    bool level;
    double pitch;         /* in Hz, as the KIM-1's loop had it when that span began */
    const Record *record; /* that a served call is reading, and its block on an AIM 65 */
    unsigned block;

    bool out_level;
    unsigned edges; /* in a row, up to EDGES_IN_TONE */
    uint64_t edge_times[EDGES_IN_TONE], recorded_at;
} Deck;

/* Whether the machine has set its port to hear the tape. */
bool deck_is_heard(const Computer *computer);

/* Until when it plays or records, if the machine leaves it alone from now on. */
uint64_t deck_busy_until(const Computer *computer);

/* Plays to the end of the next record. Returns NULL when the tape has no more. `is_first` is for a
 * call that has just begun to listen. */
const Record *deck_next_record(Computer *computer, bool is_first);

/* Stops a machine that listens to a tape which has ended, or is not there, unless it is attended.
 */
void deck_give_up(Computer *computer);

/* ---- A speaker, on a pin or behind a converter ---- */

typedef struct {
    Chip *chip;
    uint8_t masks[2];   /* of the pins that may be heard, in each port */
    uint8_t changed[2]; /* those of them that the program has moved */
    uint8_t levels[2];
    Monitor own_output; /* of which machine is heard too, or MONITOR_NONE */
    double level;
} Speaker;

/* ---- A board that shows text and takes a keyboard, such as the Video Plus ---- */

typedef struct {
    Chip *crtc, *via;
    Range display, glyphs;
    uint16_t jumper_address;
    uint8_t jumper_mask;
    uint64_t offered_at; /* when a key was last looked for */
} Video;

/* Its pin is on no chip. */
#define TV_JUMPER "tv_jumper"

void video_press(Video *video, uint8_t key);

/* For a program that can only wait. Returns whether a key would interrupt it. */
bool video_await_key(Computer *computer);

/* ---- Their one face ---- */

typedef struct Device Device;

/* An access to an address of I/O, at which there may be no chip. */
typedef struct {
    uint16_t address;
    Chip *chip;
    int port; /* or NO_PORT */
} Access;

static inline bool access_reaches(Access access, Pin pin)
{
    return access.chip == pin.chip && access.port == pin.port;
}

enum { NO_ANSWER = -1 };

/* All but the first may be NULL. */
typedef struct {
    /* Returns whether that machine or board has one. */
    bool (*fit)(Device *device, Computer *computer, const Fitting *fitting);
    /* Sets the levels of its pins. It returns a byte only where it takes the place of a chip. */
    int (*before_read)(Device *device, Computer *computer, Access access);
    void (*after_read)(Device *device, Computer *computer, Access access);
    void (*after_write)(Device *device, Computer *computer, Access access);
    /* When it next has something to do, or NEVER; and the doing of it. */
    uint64_t (*due)(const Device *device, const Computer *computer);
    void (*act)(Device *device, Computer *computer);
} DeviceKind;

struct Device {
    const DeviceKind *kind; /* NULL if the system has none */
    union {
        Keypad keypad;
        Digits digits;
        Display display;
        Printer printer;
        Deck deck;
        Teletype teletype;
        Speaker speaker;
        Video video;
    };
};

/* In the order in which they see an access. A system has at most one of each. */
typedef enum {
    DEVICE_KEYPAD,
    DEVICE_DIGITS,
    DEVICE_DISPLAY,
    DEVICE_PRINTER,
    DEVICE_DECK,
    DEVICE_TELETYPE,
    DEVICE_SPEAKER,
    DEVICE_VIDEO,
    DEVICE_COUNT
} DeviceId;

extern const DeviceKind device_keypad, device_digits, device_display, device_printer, device_deck,
    device_teletype, device_speaker, device_video;

#endif
