/* One line on standard error that shows how far a long job has got. */
#include "lib/front/front.h"

#include "lib/cassette/model/clock.h"
#include "lib/platform/stopwatch.h"
#include "lib/platform/terminal.h"

#include <math.h>

static const double REDRAW_SECONDS = 0.2;

static void show_progress(void *context, const char *activity, double time, double end)
{
    (void)context;
    static double due;
    static int width;
    /* A job that ends before the first drawing is due shows nothing. */
    if (activity && due == 0)
        due = stopwatch_seconds() + REDRAW_SECONDS;
    if (activity && stopwatch_seconds() < due)
        return;
    if (width > 0)
        fprintf(stderr, "\r%*s\r", width, "");
    width = 0;
    if (activity) {
        due = stopwatch_seconds() + REDRAW_SECONDS;
        width = fprintf(stderr, "%s %s", activity, clock_label(time, 0).text);
    }
    if (isfinite(end) && end > 0)
        width += fprintf(stderr, " of %s (%.0f%%)", clock_label(end, 0).text,
                         fmin(100 * time / end, 100));
    fflush(stderr);
}

void front_show_progress(void)
{
    run_current()->show_progress = stream_is_terminal(stderr) ? show_progress : NULL;
}
