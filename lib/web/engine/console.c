/* ksa-run's console and debugger prompt, on the page. It takes the place of console.c and
 * run_commands.c; typed keys and the board's speed are still the work of console_keys.c.
 *
 * The machine's terminal is standard error, which leaves standard output to the debugger. */
#include "lib/web/engine/engine.h"

#include "lib/platform/stopwatch.h"
#include "lib/simulator/debugger/debugger.h"
#include "lib/simulator/view/displays.h"
#include "link/front/run.h"

#include <math.h>
#include <string.h>

enum { PAPER_LINES = 200, REQUEST_SIZE = 4096 };

static const double FRAME_SECONDS = 0.04;

static void print(void *context, uint8_t character)
{
    Console *console = context;
    terminal_filter_put(&console->filter, stderr, character);
}

static void hear(void *context, const float *samples, size_t count)
{
    static const float INAUDIBLE = 1e-4F;
    (void)context;
    size_t quiet = 0;
    while (quiet < count && fabsf(samples[quiet]) < INAUDIBLE)
        quiet++;
    if (quiet < count)
        page_tell("sound", samples, count * sizeof *samples);
}

void console_make_way(void *context, bool on_output)
{
    (void)context, (void)on_output;
}

Operator console_open(Console *console)
{
    *console = (Console){0};
    return (Operator){console, console_read_key, print, console_make_way, hear};
}

bool console_could_be_live(void)
{
    return true;
}

void console_go_live(Console *console, double speed)
{
    console->is_live = true;
    console->speed = speed;
    console->zero_time = -INFINITY;
}

/* ---- Showing the machine ---- */

static void lines_as_json(FILE *json, const char *name, Buffer *lines)
{
    json_string(json, name, (const char *)lines->bytes);
    buffer_free(lines);
}

static void tell_panel(const Computer *computer)
{
    Letter letter;
    FILE *json = letter_begin(&letter);
    uint8_t segments[DIGITS];
    digits_look(digits_of(computer), computer->cpu.cycles, segments);
    for (int i = 0; i < DIGITS; i++)
        fprintf(json, "%s%u", i ? ", " : "{\"segments\": [", segments[i]);
    fputc(']', json);
    ShortText digits;
    digits_label(computer, &digits);
    json_string(json, "digits", digits.text);
    Buffer lines = {0};
    list_display(computer, &lines);
    lines_as_json(json, "display", &lines);
    list_paper(computer, PAPER_LINES, &lines);
    lines_as_json(json, "paper", &lines);
    fputc('}', json);
    letter_send(&letter, "panel");
}

static void tell_screen(Console *console, const Computer *computer)
{
    Buffer picture = {0};
    if (has_picture(computer) && screen_picture(computer, &picture) &&
        (picture.size != console->panel.size ||
         memcmp(picture.bytes, console->panel.bytes, picture.size) != 0))
        page_tell("screen", picture.bytes, picture.size);
    buffer_free(&console->panel);
    console->panel = picture;
}

static void line_as_json(FILE *json, const Simulation *simulation, uint16_t address)
{
    const AddressLabel *place = labels_source_at(&simulation->labels, address);
    fprintf(json, "\"line\": %u", place ? place->line : 0);
    json_string(json, "file", place ? place->name : NULL);
}

static void tell_debugger(const Simulation *simulation)
{
    const Processor *cpu = &simulation->computer->cpu;
    const Debugger *debugger = simulation->debugger;
    Letter letter;
    FILE *json = letter_begin(&letter);
    fprintf(json, "{\"waits\": %s, \"seconds\": %.6f, \"registers\": \"%s PC=%04X\", ",
            debugger_waits(simulation) ? "true" : "false",
            (double)simulation_time(simulation) / CYCLES_PER_SECOND, registers_label(cpu).text,
            cpu->pc);
    line_as_json(json, simulation, cpu->pc);
    fputs(", \"breakpoints\": [", json);
    const char *comma = "";
    for (const Point *point = debugger->points.items; point < LIST_END(debugger->points); point++)
        if (point->kind == POINT_BREAK) {
            fprintf(json, "%s{\"number\": %u, ", comma, point->number);
            line_as_json(json, simulation, point->range.start);
            fputc('}', json);
            comma = ", ";
        }
    fputs("]}", json);
    letter_send(&letter, "debugger");
}

static void tell_machine(Console *console, const Simulation *simulation)
{
    console->drawn_time = stopwatch_seconds();
    tell_panel(simulation->computer);
    tell_screen(console, simulation->computer);
    tell_debugger(simulation);
}

void console_close(Console *console, const Computer *computer)
{
    terminal_filter_end(&console->filter, stderr);
    tell_panel(computer);
    tell_screen(console, computer);
    buffer_free(&console->typed);
    buffer_free(&console->panel);
}

/* ---- The page's requests ---- */

/* The key that a finger is on. Its stroke is made longer at each step, until the finger lifts. */
static int held_key = KEY_NONE;

static void strike(Simulation *simulation, bool is_held)
{
    const Keypad *keypad = keypad_of(simulation->computer);
    KeyScript *script = &simulation->keys;
    if (held_key != KEY_NONE && (!is_held || key_script_holds(script, keypad, held_key)))
        key_script_strike(script, keypad, simulation_latest_cycle(simulation), held_key, is_held);
}

/* Its first letter tells its kind; protocol.ts lists those. Returns whether there was one. */
static bool obey_page(Simulation *simulation, double seconds)
{
    char request[REQUEST_SIZE] = "";
    if (page_read("request", request, sizeof request - 1, seconds) <= 0)
        return false;
    const char *rest = request + 1;
    uint16_t address = 0;
    switch (*request) {
    case '>': debugger_obey(simulation, word_of(rest), NULL, 0); break;
    case 'B':
        if (labels_find(&simulation->labels, "a breakpoint", rest, &address))
            debugger_add_point(simulation, (Point){.kind = POINT_BREAK, .range = {address, 1}});
        break;
    case 'P': debugger_open(simulation); break;
    default:
        held_key = *request == 'K' ? (int)strtol(rest, NULL, 10) : KEY_NONE;
        strike(simulation, false);
    }
    return true;
}

/* With the debugger open, a program that ends or crashes stays there to be stepped back through. */
void console_keep_up(Console *console, Simulation *simulation)
{
    simulation->debugger->is_open = true;
    while (!debugger_waits(simulation) && obey_page(simulation, 0))
        continue;
    strike(simulation, true);
    if (stopwatch_seconds() - console->drawn_time >= FRAME_SECONDS)
        tell_machine(console, simulation);
    console_take_keys(console, simulation);
}

void commands_take(Commands *commands, Simulation *simulation, Console *console)
{
    (void)commands;
    tell_machine(console, simulation);
    obey_page(simulation, PAGE_WAIT_FOR_EVER);
}

bool commands_read(Commands *commands, const RunRequest *request, Console *console)
{
    (void)commands, (void)console;
    return (!request->batch && !request->command_file && request->simulator.is_live) ||
           report_misuse("the page runs a program live, so it takes no --batch, --commands or "
                         "--trace -");
}

void commands_free(Commands *commands)
{
    (void)commands;
}
