/* Whether a tape gave what was asked of it. Each check reports what is wrong. */
#ifndef TAPE_COMMANDS_SELECTION_H
#define TAPE_COMMANDS_SELECTION_H

#include "lib/cassette/audio/recording.h"
#include "tape/tape.h"

typedef struct {
    int records, damaged, leaders; /* a leader alone is not a record */
} Tally;

void tally_record(Tally *tally, const Record *record);

/* There is a record, and none is damaged. `name` is the recording's. */
bool tally_is_sound(Tally tally, const char *name);

/* Whether --id and --name let it through. With neither, every record is chosen. */
bool record_is_chosen(const TapeSettings *settings, const Record *record);

/* Drops the records that are not chosen, and checks that all that was asked for is there and
 * sound. Where something is not there, damaged records that lost their ID or name are kept too. */
bool selection_choose(const TapeSettings *settings, RecordList *records);

/* Reports what gave no record. False if a record was lost there, unless others were asked for by
 * ID or name, or another take has made up for it. */
bool selection_report_stretches(const TapeSettings *settings, const Recording *recording,
                                bool is_made_up_for);

/* Puts the sound records into one image, unless two differ at an address. */
bool selection_merge(const RecordList *records, Image *image);

/* Finds the text among the sound records, or NULL. False if it is not the only thing there. */
bool selection_find_text(const RecordList *records, const Record **text);

/* Prints the first places where what the tape or board holds is not the image, and counts the
 * bytes. */
size_t differences_print(const Image *tape, const char *place, const Image *image);

#endif
