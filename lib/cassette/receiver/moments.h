/* One channel's time, in twentieths of a second: how loud each was, and what came of it. Moments
 * are kept until every record that might hold them is finished. */
#ifndef LIB_CASSETTE_RECEIVER_MOMENTS_H
#define LIB_CASSETTE_RECEIVER_MOMENTS_H

#include "lib/cassette/model/record.h"
#include "lib/cassette/receiver/signal/texture.h"

#define MOMENT_TIME TEXTURE_TIME

enum { NO_FORMAT = FORMAT_COUNT };

typedef struct {
    float power;
    uint8_t texture;
    uint8_t sighted;                   /* the format that the search thought it saw, or NO_FORMAT */
    uint8_t owner;                     /* that of the record that accounts for it, or NO_FORMAT */
    bool is_heard : 1, is_settled : 1; /* it gave bits; and they were in a leader or record */
    bool ends_lone_leader : 1;
} Moment;

typedef struct {
    TapeBand band;
    double origin;   /* the time at which the first in the list starts */
    size_t textured; /* how many have their texture */
    LIST_OF(Moment) list;
} Moments;

void moments_init(Moments *moments, const Sound *sound, double start_time);

/* Adds those that the sound has reached. */
void moments_extend(Moments *moments, const Sound *sound);

/* Finds the texture of those before a time, but for the settled ones. Their sound must be held. */
void moments_study(Moments *moments, const Sound *sound, double until);

void moments_note_heard(Moments *moments, TimeSpan span, bool is_settled);
void moments_note_sighting(Moments *moments, double time, TapeFormat format);

/* The power that lasts through the few moments from `time` on. */
double moments_lasting_power(const Moments *moments, double time);

/* In dB: the most that lasts, among the moments of the span that gave bits. */
double moments_level(const Moments *moments, TimeSpan span);

/* The record accounts for its time, but for any moments whose level is over `loudest`. */
void moments_claim(Moments *moments, const Record *record, double loudest);

void moments_forget(Moments *moments, size_t count);

double decibels_of(double power);

#endif
