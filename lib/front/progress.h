/* One line on standard error that shows how far a long job has got, if that is a terminal. */
#ifndef LIB_FRONT_PROGRESS_H
#define LIB_FRONT_PROGRESS_H

/* Times are seconds of tape; `end` may be infinite. It is cheap to call often. */
void progress_show(const char *activity, double time, double end);

/* Wipes the line, as is needed before anything else is printed. */
void progress_clear(void);

#endif
