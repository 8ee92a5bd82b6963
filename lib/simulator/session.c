/* The machine runs in slices of its own time, which are the same whether or not anyone watches. */
#include "lib/simulator/session.h"

#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/formats/paper_tape.h"
#include "lib/simulator/machine/bus.h"
#include "lib/simulator/machine/run.h"
#include "lib/simulator/machine/wiring.h"
#include "lib/simulator/view/displays.h"

#include <stdlib.h>

enum { SLICE_CYCLES = CYCLES_PER_SECOND / 100, BYTES_IN_ROW = 16 };

static int take_key(void *context)
{
    return console_take_key(&((Session *)context)->console);
}

static void print(void *context, uint8_t character)
{
    console_print(&((Session *)context)->console, character);
}

static void notice(void *context, Mistake mistake)
{
    Session *session = context;
    if (session->settings->quiet || !findings_add(&session->findings, mistake))
        return;
    console_make_way(&session->console, false);
    report_mistake(session->computer, &session->labels, mistake);
}

Host session_host(Session *session)
{
    return (Host){session, take_key, print, notice};
}

static uint64_t time_of(const Session *session)
{
    return session->computer->cpu.cycles - session->observer.start;
}

static void show_display(Session *session)
{
    const Computer *computer = session->computer;
    Buffer lines = {0};
    uint8_t segments[DIGITS];
    if (keypad_look(&computer->keypad, computer->cpu.cycles, segments) || !computer->video.crtc)
        buffer_printf(&lines, "[%s]\n", digits_label(segments).text);
    if (computer->video.crtc)
        list_text(computer, &lines);
    console_make_way(&session->console, true);
    if (lines.size)
        fputs((char *)lines.bytes, stdout);
    buffer_free(&lines);
}

static void show_bytes(Session *session, Range range)
{
    console_make_way(&session->console, true);
    for (uint32_t i = 0; i < range.size; i++) {
        if (i % BYTES_IN_ROW == 0)
            printf("%s%04X:", i ? "\n" : "", (unsigned)(range.start + i));
        printf(" %02X", bus_peek(session->computer, range.start + i));
    }
    putchar('\n');
}

/* Returns when the next is due. */
static uint64_t press_keys(Session *session)
{
    KeyScript *keys = &session->keys;
    for (; keys->next < keys->events.count; keys->next++) {
        KeyEvent event = keys->events.items[keys->next];
        if (event.time > time_of(session))
            return event.time;
        if (event.key == SHOW_DISPLAY)
            show_display(session);
        else
            computer_press(session->computer, event.key);
    }
    return NEVER;
}

/* Returns why it stopped, if the computer did not. */
static const char *run(Session *session)
{
    const SimulatorSettings *settings = session->settings;
    Computer *computer = session->computer;
    Observer *observer = &session->observer;
    bool ends_with_keys =
        settings->cycles == NEVER && session->keys.end && !session->console.is_live;
    uint64_t end = ends_with_keys ? session->keys.end : settings->cycles;
    for (;;) {
        uint64_t time = time_of(session), until = press_keys(session);
        if (computer->state != RUNNING || time >= end)
            return ends_with_keys ? "the end of the keys" : "the limit of cycles";
        if (session->console.has_quit)
            return "quit";
        if (observer->trace && ferror(observer->trace))
            return "the trace could not be written";
        until = sooner(sooner(until, end), time - time % SLICE_CYCLES + SLICE_CYCLES);
        if (observer->trace || observer->usage)
            observer_run(observer, computer, observer->start + until);
        else
            computer_run(computer, observer->start + until);
        wiring_catch_up(computer);
        console_keep_up(&session->console, computer, time_of(session), &session->keys);
    }
}

static void save_ram(const Session *session)
{
    Image *image = ram_image(session->computer, session->saved);
    ImageFormat format = image_format_of_output(session->settings->save);
    Buffer content = {0};
    if (format == IMAGE_PAPER_TAPE)
        paper_tape_serialise(image, session->computer->machine->monitor, &content);
    else
        image_serialise(image, format, &content);
    fwrite(content.bytes, 1, content.size, session->save);
    buffer_free(&content);
    free(image);
}

static bool save_screen(const Session *session)
{
    Buffer content = {0};
    bool sound = screen_picture(session->computer, &content);
    if (sound)
        fwrite(content.bytes, 1, content.size, session->screen);
    buffer_free(&content);
    return sound;
}

static bool write_results(Session *session)
{
    const Computer *computer = session->computer;
    for (const Range *range = session->shown.items; range < LIST_END(session->shown); range++)
        if (range->size)
            show_bytes(session, *range);
        else
            show_display(session);
    if (session->profile) {
        console_make_way(&session->console, session->profile == stdout);
        observer_print_profile(&session->observer, computer, session->profile);
    }
    if (session->save)
        save_ram(session);
    const char *const keepsakes[] = {session->settings->save, session->settings->screen};
    for (size_t i = 0; state_is_crash(computer->state) && i < COUNT_OF(keepsakes); i++)
        if (keepsakes[i])
            output_keep_old_file(keepsakes[i]);
    return !session->screen || save_screen(session);
}

int session_run(Session *session)
{
    Computer *computer = session->computer;
    if (!session->settings->batch && session->observer.trace != stdout)
        console_go_live(&session->console, session->settings->speed);
    const char *reason = run(session);
    console_close(&session->console, computer);
    console_make_way(&session->console, false);
    bool written = write_results(session) && output_commit_all();
    report_ending(computer, &session->labels, &session->findings, reason, time_of(session));
    return written && !state_is_crash(computer->state) ? STATUS_DONE : STATUS_FAILED;
}
