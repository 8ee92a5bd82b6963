/* Records in words and in JSON, the same way in every command. Names are escaped. */
#ifndef LIB_CASSETTE_MODEL_DESCRIBE_H
#define LIB_CASSETTE_MODEL_DESCRIBE_H

#include "lib/cassette/model/clock.h"
#include "lib/cassette/model/record.h"

/* The ID or the name; "?" where it was lost. */
ShortText record_id_label(const Record *record);

/* The addresses, or "text". */
ShortText record_range_label(const Record *record);

/* "record 2A at 0:12.3" or "file DEMO at 0:12.3". */
ShortText record_label(const Record *record);

const char *record_state_name(const Record *record);

/* How much too fast, to one decimal. */
double record_speed_percent(const Record *record);

/* For lines that belong to the row above. */
#define ROW_INDENT "                "

/* A table: a row for each record, numbered unless `number` is 0, with its first flaws below. */
void describe_heading(FILE *stream);
void describe_row(FILE *stream, const Record *record, int number);

/* "missing 0210-0213 at 0:12.34" */
ShortText flaw_label(const Record *record, const Flaw *flaw);

/* A line for each flaw, up to `limit` of them. */
void describe_flaws(FILE *stream, const Record *record, const char *indent, size_t limit);

/* The members of a record's JSON object, without the braces. */
void describe_as_json(FILE *stream, const Record *record);

/* `, "name": value`, or null where the value is not finite. */
void json_number(FILE *stream, const char *name, double value, int decimals);

/* The same for a text, which may be NULL. */
void json_string(FILE *stream, const char *name, const char *text);

#endif
