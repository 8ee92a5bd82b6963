/* On top, the level over time, with the records behind it and the dropouts marked. Below, a
 * histogram of intervals for each of a few records: first those in trouble, then one of each
 * format. Counts are drawn on a logarithmic scale, since it is the rare stray that stops a load. */
#include "tape/analysis/measure.h"

#include "lib/base/escape.h"
#include "lib/cassette/model/describe.h"

#include <math.h>
#include <string.h>

enum {
    PAGE_WIDTH = 940,
    LEFT = 70,
    PANEL_WIDTH = TRACE_POINTS,
    LEVEL_TOP = 80,
    LEVEL_HEIGHT = 220,
    HISTOGRAMS_TOP = 430,
    HISTOGRAM_HEIGHT = 140,
    HISTOGRAM_PITCH = 240,
    MOST_HISTOGRAMS = 4,
    LOWEST_LEVEL = -80,
    LETTER_WIDTH = 7,
};

#define INK "#1f4e79"
#define PALE_INK "#8fb4d9"
#define ALARM "#c0392b"
#define LOADS "#cdeccd"
#define NO_RECORD "#dcc8ee"

static const char *const STATE_COLOURS[] = {
    [RECORD_GOOD] = LOADS,
    [RECORD_REPAIRED] = "#fdeeb3",
    [RECORD_DAMAGED] = "#f8cfcb",
    [RECORD_LEADER] = "#e2e2e2",
};

typedef struct {
    FILE *svg;
    double top, height;
    double from, to; /* the values at the left and right edges */
} Panel;

static double x_of(const Panel *panel, double value)
{
    return LEFT + PANEL_WIDTH * fmax(0, fmin((value - panel->from) / (panel->to - panel->from), 1));
}

static double y_of(const Panel *panel, double fraction)
{
    return panel->top + panel->height * (1 - fmax(0, fmin(fraction, 1)));
}

PRINTF_LIKE(5, 6)
static void put_text(FILE *svg, double x, double y, const char *attributes, const char *format, ...)
{
    char *text;
    WITH_ARGUMENTS(text = alloc_vformat(format, arguments));
    fprintf(svg, "<text x='%.1f' y='%.1f' %s>", x, y, attributes);
    escape_for_xml(svg, text, strlen(text));
    fputs("</text>\n", svg);
    free(text);
}

static void put_box(FILE *svg, double x, double y, double width, double height, const char *colour)
{
    fprintf(svg, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>\n", x, y,
            fmax(width, 1), height, colour);
}

static void put_band(const Panel *panel, double from, double to, const char *colour)
{
    put_box(panel->svg, x_of(panel, from), panel->top, x_of(panel, to) - x_of(panel, from),
            panel->height, colour);
}

static void put_x_tick(const Panel *panel, double value, const char *text)
{
    put_box(panel->svg, x_of(panel, value) - 0.5, y_of(panel, 0), 1, 5, "black");
    put_text(panel->svg, x_of(panel, value), y_of(panel, 0) + 18, "text-anchor='middle'", "%s",
             text);
}

static void put_y_tick(const Panel *panel, double fraction, double value)
{
    fprintf(panel->svg, "<path d='M%d %.1fh%d' stroke='black' opacity='0.12'/>\n", LEFT,
            y_of(panel, fraction), PANEL_WIDTH);
    put_text(panel->svg, LEFT - 6, y_of(panel, fraction) + 4, "text-anchor='end'", "%.0f", value);
}

static void put_frame(const Panel *panel, const char *x_title, const char *y_title)
{
    fprintf(panel->svg, "<path d='M%d %.0fh%dv%.0fh-%dz' fill='none' stroke='black'/>\n", LEFT,
            panel->top, PANEL_WIDTH, panel->height, PANEL_WIDTH);
    put_text(panel->svg, LEFT + PANEL_WIDTH / 2.0, y_of(panel, 0) + 36, "text-anchor='middle'",
             "%s", x_title);
    put_text(panel->svg, -y_of(panel, 0.5), 18, "text-anchor='middle' transform='rotate(-90)'",
             "%s", y_title);
}

static void draw_trace(const Panel *panel, const Measurements *measured, bool least)
{
    fprintf(panel->svg, "<polyline fill='none' stroke='%s' points='", least ? PALE_INK : INK);
    for (int i = 0; i < TRACE_POINTS; i++) {
        if (measured->trace[i].slices == 0)
            continue;
        double power = least ? measured->trace[i].least
                             : measured->trace[i].sum / (double)measured->trace[i].slices;
        fprintf(panel->svg, "%d.5,%.1f ", LEFT + i,
                y_of(panel, 1 - decibels(power) / LOWEST_LEVEL));
    }
    fputs("'/>\n", panel->svg);
}

static void draw_records(const Panel *panel, const Measurements *measured)
{
    double free_from = 0;
    for (size_t i = 0; i < measured->count; i++) {
        const Record *record = measured->findings[i].record;
        double x = x_of(panel, record->start_time);
        put_band(panel, record->start_time, record->end_time, STATE_COLOURS[record->state]);
        put_box(panel->svg, x, panel->top, 1, panel->height, "#999999");
        if (x < free_from)
            continue;
        ShortText id = record_id_label(record);
        put_text(panel->svg, x, panel->top - 5, "", "%s %s", id.text, format_name(record->format));
        free_from = x + LETTER_WIDTH * (double)(strlen(id.text) + sizeof " kim6");
    }
}

static void draw_stretches(const Panel *panel, const StretchList *stretches)
{
    for (const Stretch *stretch = stretches->items; stretch < LIST_END(*stretches); stretch++)
        put_band(panel, stretch->span.start, stretch->span.end, NO_RECORD);
}

static void put_dropout_mark(FILE *svg, double x, double y)
{
    fprintf(svg, "<path d='M%.1f %.1fl-4 -9h8z' fill='" ALARM "'/>\n", x, y);
}

static void draw_legend(FILE *svg, double y)
{
    double x = LEFT;
    for (RecordState state = 0; state < COUNT_OF(STATE_COLOURS); state++, x += 100) {
        put_box(svg, x, y - 11, 18, 13, STATE_COLOURS[state]);
        put_text(svg, x + 24, y, "", "%s", record_state_name(&(Record){.state = state}));
    }
    put_box(svg, x, y - 11, 18, 13, NO_RECORD);
    put_text(svg, x + 24, y, "", "no record");
    x += 100;
    put_dropout_mark(svg, x + 12, y);
    put_text(svg, x + 24, y, "", "dropout");
    put_box(svg, x + 100, y - 5, 18, 2, INK);
    put_text(svg, x + 124, y, "", "mean level");
    put_box(svg, x + 220, y - 5, 18, 2, PALE_INK);
    put_text(svg, x + 244, y, "", "lowest level");
}

static void draw_levels(FILE *svg, const Measurements *measured)
{
    static const double STEPS[] = {0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600};
    Panel panel = {svg, LEVEL_TOP, LEVEL_HEIGHT, measured->span.start, measured->span.end};
    put_text(svg, LEFT, LEVEL_TOP - 24, "font-weight='bold'", "Level over time");
    draw_stretches(&panel, measured->stretches);
    draw_records(&panel, measured);
    for (int level = 0; level >= LOWEST_LEVEL; level -= 20)
        put_y_tick(&panel, 1 - (double)level / LOWEST_LEVEL, level);
    double widest_tick = (panel.to - panel.from) / 12, step = 3600 * ceil(widest_tick / 3600);
    for (size_t i = COUNT_OF(STEPS); i-- > 0 && STEPS[i] >= widest_tick;)
        step = STEPS[i];
    for (long tick = lround(ceil(panel.from / step)); (double)tick * step <= panel.to; tick++)
        put_x_tick(&panel, (double)tick * step, clock_label((double)tick * step, step < 1).text);

    draw_trace(&panel, measured, true);
    draw_trace(&panel, measured, false);
    for (const Examination *finding = measured->findings;
         finding < measured->findings + measured->count; finding++)
        for (size_t i = 0; i < finding->levels.dropouts.count; i++) {
            const Dropout *dropout = &finding->levels.dropouts.items[i];
            put_dropout_mark(svg, x_of(&panel, dropout->time + dropout->length / 2),
                             panel.top + 11);
        }
    put_frame(&panel, "time (minutes:seconds)", "level (dB of full scale)");
    draw_legend(svg, LEVEL_TOP + LEVEL_HEIGHT + 62);
}

static void draw_boundary(const Panel *panel, const Examination *finding)
{
    TapeFormat format = finding->record->format;
    double x = x_of(panel, intervals_boundary(format));
    fprintf(panel->svg, "<path d='M%.1f %.0fv%.0f' stroke='" ALARM "' stroke-dasharray='5 3'/>\n",
            x, panel->top - 4, panel->height + 4);
    const char *style = "text-anchor='middle' fill='" ALARM "'";
    if (format == FORMAT_SYM)
        put_text(panel->svg, x, panel->top - 7, style, "boundary at the usual HSBDRY, %02X",
                 SYM_DEFAULT_HSBDRY);
    else
        put_text(panel->svg, x, panel->top - 7, style, "boundary between the tones");
}

static void draw_histogram_title(const Panel *panel, const Examination *finding)
{
    double y = panel->top - 26;
    const Record *record = finding->record;
    HsbdryRange range = finding->hsbdry;
    put_text(panel->svg, LEFT, y, "font-weight='bold'", "Intervals in %s",
             record ? record_label(record).text : "the whole recording");
    if (range.exists) {
        put_band(panel, range.minimum * SYM_HSBDRY_UNIT, range.maximum * SYM_HSBDRY_UNIT, LOADS);
        put_box(panel->svg, x_of(panel, range.best * SYM_HSBDRY_UNIT), panel->top, 1, panel->height,
                "green");
        put_text(panel->svg, LEFT + PANEL_WIDTH, y, "text-anchor='end' fill='green'",
                 "HSBDRY %02X to %02X loads it (shaded); best is %02X (line)",
                 (unsigned)range.minimum, (unsigned)range.maximum, (unsigned)range.best);
    } else if (finding->was_tried) {
        put_text(panel->svg, LEFT + PANEL_WIDTH, y, "text-anchor='end' fill='" ALARM "'",
                 "no HSBDRY loads it");
    }
}

static void draw_histogram(FILE *svg, double top, const Examination *finding)
{
    const uint32_t *counts = finding->intervals.histogram;
    double longest = HISTOGRAM_BINS * HISTOGRAM_STEP, most = 1;
    if (finding->record)
        longest = fmin(longest, fmax(2.2 * intervals_boundary(finding->record->format),
                                     1.5 * finding->intervals.bit));
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
        most = fmax(most, counts[bin]);
    /* A count of 1 stands half a decade above the axis. */
    double decades = log10(most) + 0.7;
    Panel panel = {svg, top, HISTOGRAM_HEIGHT, 0, longest};

    draw_histogram_title(&panel, finding);
    for (int power = 0; power <= log10(most); power++)
        put_y_tick(&panel, (power + 0.5) / decades, pow(10, power));
    for (int tick = 0; tick <= longest; tick += longest > 1300 ? 200 : longest > 500 ? 100 : 50) {
        put_x_tick(&panel, tick, short_text("%d", tick).text);
    }
    for (int bin = 0; (bin + 1) * HISTOGRAM_STEP <= longest; bin++) {
        double x = x_of(&panel, bin * HISTOGRAM_STEP),
               y = y_of(&panel, (log10(counts[bin]) + 0.5) / decades);
        if (counts[bin])
            put_box(svg, x, y, x_of(&panel, (bin + 1) * HISTOGRAM_STEP) - x - 0.6,
                    y_of(&panel, 0) - y, INK);
    }
    if (finding->record)
        draw_boundary(&panel, finding);
    put_frame(&panel, "time between changes of level (microseconds)", "count");
}

static size_t choose_histograms(const Measurements *measured,
                                const Examination *chosen[MOST_HISTOGRAMS])
{
    size_t count = 0;
    bool has_format[FORMAT_COUNT] = {false};
    for (int troubled_only = 1; troubled_only >= 0; troubled_only--) {
        for (size_t i = 0; i < measured->count && count < MOST_HISTOGRAMS; i++) {
            const Examination *finding = &measured->findings[i];
            bool troubled = finding->record->state == RECORD_DAMAGED ||
                            (finding->was_tried && finding->load != LOAD_DONE);
            if (troubled_only ? troubled : !has_format[finding->record->format]) {
                chosen[count++] = finding;
                has_format[finding->record->format] = true;
            }
        }
    }
    if (count == 0)
        chosen[count++] = &measured->whole;
    return count;
}

void plot_measurements(FILE *svg, const char *name, const Measurements *measured)
{
    const Examination *chosen[MOST_HISTOGRAMS];
    size_t count = choose_histograms(measured, chosen);
    int height = HISTOGRAMS_TOP + (int)count * HISTOGRAM_PITCH - 45;
    fprintf(svg,
            "<?xml version='1.0' encoding='UTF-8'?>\n"
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %d %d' "
            "font-family='sans-serif' font-size='12'>\n",
            PAGE_WIDTH, height, PAGE_WIDTH, height);
    put_box(svg, 0, 0, PAGE_WIDTH, height, "white");
    put_text(svg, LEFT, 28, "font-size='17'", "%s", name);
    draw_levels(svg, measured);
    for (size_t i = 0; i < count; i++)
        draw_histogram(svg, HISTOGRAMS_TOP + (double)i * HISTOGRAM_PITCH, chosen[i]);
    fputs("</svg>\n", svg);
}
