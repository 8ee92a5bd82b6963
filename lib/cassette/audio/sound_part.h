/* Finds the parts of a sound file. libsndfile reads one stream and says nothing of what follows it,
 * but a file may be several joined end to end, or an MP3 with a hole in it. */
#ifndef LIB_CASSETTE_AUDIO_SOUND_PART_H
#define LIB_CASSETTE_AUDIO_SOUND_PART_H

#include "lib/cassette/audio/ogg_page.h"
#include "lib/cassette/audio/wav_header.h"

typedef enum {
    PART_NONE,
    PART_SAMPLES, /* of an uncompressed WAV file, without its header */
    PART_MPEG,    /* an unbroken run of frames */
    PART_OTHER,   /* a whole file, which may end before the part does */
} PartKind;

typedef struct {
    PartKind kind;
    int64_t start, end; /* in bytes, as is the next */
    int64_t skipped;    /* before the start: neither sound, nor tags, nor a file's last padding */
    int64_t missing;    /* that its header promises, where libsndfile would not show the lack */
    OggEnding ogg_ending;
    WavLayout wav;
    double samples_a_byte; /* of MPEG frames, as is the next */
    bool has_length_tag;
} SoundPart;

typedef struct {
    FILE *stream;
    int64_t size;
} SoundBytes;

/* These leave the stream anywhere. The first takes an unknown start for PART_OTHER. */
SoundPart sound_part_first(SoundBytes file);
SoundPart sound_part_next(SoundBytes file, int64_t from);

/* The samples that follow this header in a pipe: as many whole frames as it states, or no end. */
SoundPart sound_part_live(WavLayout wav);

/* Whether bytes that follow a WAV file's samples open a tag or another file, and are not more. */
bool sound_part_follows(const uint8_t *bytes, size_t size);

/* MPEG frames soon after a start that is cut off, or PART_NONE. */
SoundPart sound_part_resynchronise(SoundBytes file, int64_t from);

#endif
