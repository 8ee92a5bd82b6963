/* The recordings that go into a simulated machine, and those that come out of it. */
#ifndef LIB_SIMULATOR_AUDIO_H
#define LIB_SIMULATOR_AUDIO_H

#include "lib/cassette/audio/sound_output.h"
#include "lib/simulator/machine/computer.h"

enum { LONGEST_RECORDING_MINUTES = 90 };

/* Fills an empty cassette, or reports why not. Either way it must be freed. */
bool cassette_read(Cassette *cassette, const char *path);
void cassette_free(Cassette *cassette);

/* Samples a second. It is high so that the synthesiser's blocks are short enough to wait for. */
enum { LIVE_RATE = 96000 };

/* Sound on its way to a file or a listener. It is closed when zeroed, and then takes nothing. */
typedef struct {
    SoundOutput *output; /* NULL for a listener */
    Synthesiser *synthesiser;
    uint64_t length;      /* in microseconds */
    uint64_t half_cycles; /* of the tone under way */
    bool has_sound;
    uint64_t time; /* in the machine, of the speaker's last move */
    double level;
} Recorder;

bool recorder_open(Recorder *recorder, const char *path, uint64_t time);
void recorder_open_live(Recorder *recorder, SampleHandler *hear, void *context, uint64_t time);
bool recorder_is_full(const Recorder *recorder);

/* These take what a Host's `record` and `sound` do. */
void recorder_put_half_cycle(Recorder *recorder, int32_t length);
void recorder_put_level(Recorder *recorder, uint64_t time, double level);

/* Returns false if the file could not be encoded, which is reported. */
bool recorder_close(Recorder *recorder);

#endif
