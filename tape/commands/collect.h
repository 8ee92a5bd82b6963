/* Reads whole recordings, and keeps their records so that copies can be combined. */
#ifndef TAPE_COMMANDS_COLLECT_H
#define TAPE_COMMANDS_COLLECT_H

#include "lib/cassette/audio/recording.h"
#include "tape/tape.h"

/* As recording_scan does; but a leader that follows a record, and in which the recording stops, is
 * added to its stretches as a record that is lost. */
bool collect_scan(Recording *recording, RecordHandler *handler, void *context);

/* Sees each record, and each leader that has none, as soon as it is known. */
typedef void RecordWatcher(void *context, const Record *record);

/* Appends the records of one recording, less the lone leaders, marked as from `take`. With
 * --hsbdry, the SYM records that the monitor would not load are made damaged, and the recording
 * must have been opened to be read twice. False if some of it could not be read. */
bool collect_records(const TapeSettings *settings, Recording *recording, int take,
                     RecordList *records, RecordWatcher *watcher, void *context);

/* A RecordHandler that appends to a RecordList, with no evidence. */
void collect_without_evidence(void *records, Record record);

#endif
