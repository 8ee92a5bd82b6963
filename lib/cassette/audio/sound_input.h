/* The frames of a sound file or a pipe, from its first part to its last. Each byte of it is read,
 * is known to be no sound, or is counted among its losses. */
#ifndef LIB_CASSETTE_AUDIO_SOUND_INPUT_H
#define LIB_CASSETTE_AUDIO_SOUND_INPUT_H

#include "lib/cassette/audio/sound_window.h"

typedef enum {
    LOSS_LONGER,   /* than its header says, and all read */
    LOSS_SHORTER,  /* than its header says, by so many frames */
    LOSS_UNCLOSED, /* it promised no length, and stops as if its recorder had been killed */
    LOSS_ENDING,   /* cut off or damaged, and there is no telling how much is gone */
    LOSS_DAMAGE,   /* frames that could not be decoded, for which silence is given */
    LOSS_HOLES,    /* frames that the decoder left out, somewhere before */
    LOSS_UNKNOWN,  /* bytes that are no sound that can be read */
    LOSS_UNLIKE,   /* bytes, to the end, from a part of another rate or number of channels */
} LossKind;

typedef struct {
    LossKind kind;
    int64_t frame, amount; /* where it is met; and in frames or bytes, by its kind */
} SoundLoss;

typedef struct {
    const char *name; /* for messages */
    int rate, channels;
    int64_t next_frame;
    LIST_OF(SoundLoss) losses; /* since the start, in order */
    Buffer complaint;          /* ffmpeg's, if it has left out some of the sound */

    SoundWindow window;
    SoundPart first_part;
    int64_t size;       /* of the file, in bytes */
    int64_t part_frame; /* the first of the part being read */
    int64_t silence;    /* frames still to be given for damage */
    bool is_broken;     /* the decoder has met damage */
} SoundInput;

/* Takes over `stream`. With `twice`, a pipe is first saved to a temporary file. Reports the cause
 * of a failure. The input must stay at its address, and be closed either way. */
bool sound_input_open(SoundInput *input, FILE *stream, const char *name, bool twice);

/* Replaces a pipe with a file of `head` and all that follows it. Reports a failure. */
bool sound_input_spool(SoundInput *input, const Buffer *head);

/* Up to `count` frames, and 0 only at the end. */
size_t sound_input_read(SoundInput *input, float *frames, size_t count);

/* Goes from the start to this frame if that is quick and safe, and otherwise stays. */
void sound_input_try_seek(SoundInput *input, int64_t frame);

/* Goes back to the first frame of an input that is not live. */
bool sound_input_restart(SoundInput *input);

void sound_input_close(SoundInput *input);

#endif
