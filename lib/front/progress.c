#include "lib/front/progress.h"

#include "lib/cassette/model/clock.h"
#include "lib/platform/stopwatch.h"
#include "lib/platform/terminal.h"

#include <math.h>
#include <stdio.h>

static const double REDRAW_SECONDS = 0.2;

static int shown_width;

void progress_show(const char *activity, double time, double end)
{
    /* A job that ends before the first drawing is due shows nothing. */
    static double due;
    if (due == 0)
        due = stream_is_terminal(stderr) ? stopwatch_seconds() + REDRAW_SECONDS : INFINITY;
    if (isinf(due) || stopwatch_seconds() < due)
        return;
    due = stopwatch_seconds() + REDRAW_SECONDS;
    progress_clear();
    shown_width = fprintf(stderr, "%s %s", activity, clock_label(time, 0).text);
    if (isfinite(end) && end > 0)
        shown_width += fprintf(stderr, " of %s (%.0f%%)", clock_label(end, 0).text,
                               fmin(100 * time / end, 100));
    fflush(stderr);
}

void progress_clear(void)
{
    if (shown_width > 0)
        fprintf(stderr, "\r%*s\r", shown_width, "");
    shown_width = 0;
    fflush(stderr);
}
