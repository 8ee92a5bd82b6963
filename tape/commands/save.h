/* Writes what was read from a tape to files. Failures are reported. */
#ifndef TAPE_COMMANDS_SAVE_H
#define TAPE_COMMANDS_SAVE_H

#include "lib/cassette/model/record.h"
#include "tape/tape.h"

/* `path` names the stream in messages. */
void save_image(FILE *stream, const char *path, const Image *image, ImageFormat format);
void save_text(FILE *stream, const Record *record);

/* Whether -o is to get the text of a BASIC program or an editor's source, in place of an image. */
bool save_wants_listing(const TapeSettings *settings, const RecordList *records);

/* Writes it, if the sound records hold just one. `is_short` is set if its record holds more. */
bool save_listing(FILE *stream, const char *path, const RecordList *records, bool *is_short);

/* Makes the folder if it is not there. */
bool save_prepare_folder(const char *folder);

/* Commits a file such as FOLDER/03-2A-0200.ptp, with any program's text beside it, and names them
 * on `log`. A damaged record's have ".guess" before the extension, and come with a list of its
 * flaws. No file that holds other bytes is replaced. */
bool save_record(const char *folder, const Record *record, int number, ImageFormat format,
                 FILE *log);

#endif
