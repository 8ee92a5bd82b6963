/* What is wired to the chips' pins, behind one face as the chips are. Times are cycles. */
#ifndef LIB_SIMULATOR_MACHINE_DEVICES_DEVICES_H
#define LIB_SIMULATOR_MACHINE_DEVICES_DEVICES_H

#include "lib/base/word.h"
#include "lib/hardware/fitting.h"
#include "lib/simulator/chips/chip.h"

typedef struct Computer Computer;

/* ---- The KIM-1's six digits and its keys ---- */

enum { DIGITS = 6 };

/* A key is its place in the matrix. ST and RS are wired to the processor instead. */
enum { NO_SUCH_KEY = -1, MOST_KEYS = 128, KEY_NONE = MOST_KEYS, KEY_ST, KEY_RS };

typedef struct {
    Word name;
    uint8_t row, mask;
} MatrixKey;

typedef struct {
    MatrixKey keys[MOST_KEYS];
    int count;
} KeyMatrix;

void key_matrix_read(KeyMatrix *matrix, const Description *machine);
int key_named(const KeyMatrix *matrix, Word name);

/* For 0 to F. The top segment is bit 0, the next go clockwise, and the middle one is bit 6. */
extern const uint8_t hex_segments[16];

typedef struct {
    uint8_t segments;
    uint64_t fades_at;
} Digit;

/* Port B selects a digit or a row of keys, and port A carries the segments out or the keys in. */
typedef struct {
    Chip *chip;
    KeyMatrix matrix;
    int key;        /* that is held down */
    uint64_t scans; /* how often the keys have been read */
    Digit digits[DIGITS];
    unsigned selected; /* what the ports have been driving, and since when */
    uint8_t segments;
    uint64_t since;
} Keypad;

/* Whether a read of that port gets a row of keys. These two take NULL for no keypad. */
bool keypad_is_read_at(const Keypad *keypad, const Chip *chip, int port);

/* The segments that the eye would see. Returns whether there are any. */
bool keypad_look(const Keypad *keypad, uint64_t now, uint8_t segments[DIGITS]);

/* ---- A terminal's end of a serial line that a program drives one bit at a time ---- */

typedef struct {
    uint8_t key;
    uint64_t key_start, key_end;
    bool space; /* the level that the machine is sending */
    unsigned bits_due;
    uint8_t received;
    uint64_t next_sample;
} Teletype;

/* ---- A board that shows text and takes a keyboard, such as the Video Plus ---- */

typedef struct {
    Chip *crtc, *via;
    Range display, glyphs;
    uint16_t jumper_address;
    uint8_t jumper_mask;
} Video;

/* Its pin is on no chip. */
#define TV_JUMPER "tv_jumper"

void video_press(Video *video, uint8_t key);

/* ---- Their one face ---- */

typedef struct Device Device;

/* An access to an address of I/O, at which there may be no chip. */
typedef struct {
    uint16_t address;
    Chip *chip;
    int port; /* or NO_PORT */
} Access;

enum { NO_ANSWER = -1 };

/* All but the first may be NULL. */
typedef struct {
    /* Returns whether that machine or board has one. */
    bool (*fit)(Device *device, Computer *computer, const Fitting *fitting);
    /* Sets the levels of its pins. It returns a byte only where it takes the place of a chip. */
    int (*before_read)(Device *device, Computer *computer, Access access);
    void (*after_read)(Device *device, Computer *computer, Access access);
    void (*after_write)(Device *device, Computer *computer, Access access);
    /* Does what has fallen due. Returns whether a key would interrupt the program. */
    bool (*catch_up)(Device *device, Computer *computer, bool is_waiting);
} DeviceKind;

struct Device {
    const DeviceKind *kind;
    union {
        Keypad keypad;
        Teletype teletype;
        Video video;
    };
};

/* In the order in which they see an access. A system has at most one of each. */
typedef enum { DEVICE_KEYPAD, DEVICE_TELETYPE, DEVICE_VIDEO, DEVICE_COUNT } DeviceId;

extern const DeviceKind device_keypad, device_teletype, device_video;

#endif
