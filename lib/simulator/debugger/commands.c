/* The debugger's commands. Each takes the rest of its line, which it may cut up. */
#include "lib/simulator/debugger/debugger.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/suggest.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { MOST_POINTS = 256, LONGEST_COMMAND = 4096, COUNT_DIGITS = 12 };

static bool is_end(const char *rest)
{
    return !*rest || report_error("'%.40s' follows a whole command", rest);
}

/* 1 if there is none. */
static bool parse_count(const char *text, uint64_t *count)
{
    size_t digits = strspn(text, "0123456789");
    *count = !*text ? 1 : digits <= COUNT_DIGITS && !text[digits] ? strtoull(text, NULL, 10) : 0;
    return *count > 0 || report_error("a count is a decimal number from 1 up, not '%.40s'", text);
}

/* ---- Running ---- */

static bool go(Simulation *simulation, Goal goal, const char *count, unsigned depth)
{
    Debugger *debugger = simulation->debugger;
    if (!parse_count(count, &debugger->steps))
        return false;
    debugger->goal = goal;
    debugger->depth = depth;
    simulation->computer->state = RUNNING;
    return true;
}

static bool run_on(Simulation *simulation, char *rest)
{
    return is_end(rest) && go(simulation, GOAL_POINT, "", 0);
}

static bool step_into(Simulation *simulation, char *rest)
{
    return go(simulation, GOAL_STEP, rest, 0);
}

static bool step_over(Simulation *simulation, char *rest)
{
    return go(simulation, GOAL_DEPTH, rest, simulation->debugger->history.trail.depth);
}

static bool step_out(Simulation *simulation, char *rest)
{
    unsigned depth = simulation->debugger->history.trail.depth;
    return is_end(rest) && (depth > 0 || report_error("no call has led here")) &&
           go(simulation, GOAL_DEPTH, "", depth - 1);
}

static bool step_back(Simulation *simulation, char *rest)
{
    uint64_t steps;
    if (!parse_count(rest, &steps))
        return false;
    debugger_step_back(simulation, steps);
    return true;
}

static bool run_back(Simulation *simulation, char *rest)
{
    if (!is_end(rest))
        return false;
    debugger_reverse(simulation);
    return true;
}

static bool find_write(Simulation *simulation, char *rest)
{
    Range range;
    if (!places_find_range(simulation, "last", rest, &range))
        return false;
    debugger_find_write(simulation, range);
    return true;
}

static bool quit(Simulation *simulation, char *rest)
{
    return simulation->debugger->has_quit = is_end(rest);
}

/* ---- Points ---- */

static void describe_point(Simulation *simulation, const char *verb, const Point *point)
{
    static const char *const kinds[] = {[POINT_READ] = " of reads",
                                        [POINT_WRITE] = " of writes",
                                        [POINT_ACCESS] = " of reads and writes",
                                        [POINT_BREAK] = ""};
    Range range = point->range;
    answer(simulation, "%s%s %u%s at %s%s%s%s%s%s", verb,
           point->kind == POINT_BREAK ? "breakpoint" : "watch", point->number, kinds[point->kind],
           labels_describe(&simulation->labels, range.start).text,
           range.size > 1 ? short_text(" to %04X", (unsigned)range_end(range) - 1).text : "",
           point->count > 1 ? short_text(" count %" PRIu64, point->count).text : "",
           point->criterion.count ? " if " : "", point->words.text,
           point->hits
               ? short_text(", met %" PRIu64 " time%s", point->hits, plural(point->hits)).text
               : "");
}

/* PLACE [count N] [if CONDITION] */
static bool add_point(Simulation *simulation, PointKind kind, char *rest)
{
    Debugger *debugger = simulation->debugger;
    Point point = {.kind = kind};
    if (!places_find_range(simulation, kind == POINT_BREAK ? "break" : "watch", split_word(&rest),
                           &point.range))
        return false;
    if (kind == POINT_BREAK && point.range.size > 1)
        return report_error("break takes one place, and not a range");
    const char *word = split_word(&rest);
    if (strcasecmp(word, "count") == 0) {
        if (!parse_count(*rest ? split_word(&rest) : "count", &point.count))
            return false;
        word = split_word(&rest);
    }
    if (strcasecmp(word, "if") == 0 ? !criterion_parse(&point.criterion, &simulation->labels, rest)
                                    : !is_end(word))
        return false;
    if (debugger->points.count == MOST_POINTS)
        return report_error("there may be %d breakpoints and watches", MOST_POINTS);
    point.words = short_text("%s", rest);
    debugger_add_point(simulation, point);
    describe_point(simulation, "set ", LIST_END(debugger->points) - 1);
    return true;
}

static bool add_breakpoint(Simulation *simulation, char *rest)
{
    return add_point(simulation, POINT_BREAK, rest);
}

/* The kind is a label if nothing follows it. */
static bool add_watch(Simulation *simulation, char *rest)
{
    static const char *const kinds[] = {
        [POINT_READ] = "read", [POINT_WRITE] = "write", [POINT_ACCESS] = "access"};
    Word first = {rest, (int)strcspn(rest, " \t")};
    const char *second = skip_blanks(word_end(first));
    for (PointKind kind = POINT_READ; kind <= POINT_ACCESS; kind++)
        if (word_is(first, kinds[kind]) && *second && strncasecmp(second, "if ", 3) != 0)
            return split_word(&rest) && add_point(simulation, kind, rest);
    return add_point(simulation, POINT_WRITE, rest);
}

static bool list_points(Simulation *simulation, char *rest)
{
    const Debugger *debugger = simulation->debugger;
    for (size_t i = 0; !*rest && i < debugger->points.count; i++)
        describe_point(simulation, "", &debugger->points.items[i]);
    return is_end(rest);
}

static bool delete_points(Simulation *simulation, char *rest)
{
    Debugger *debugger = simulation->debugger;
    uint64_t number;
    size_t kept = 0, count = debugger->points.count;
    if (!parse_count(rest, &number))
        return false;
    for (size_t i = 0; *rest && i < count; i++)
        if (debugger->points.items[i].number != number)
            debugger->points.items[kept++] = debugger->points.items[i];
    debugger->points.count = kept;
    return !*rest || kept < count || report_error("there is no breakpoint or watch %s", rest);
}

/* ---- Looking ---- */

static bool show_registers(Simulation *simulation, char *rest)
{
    if (!*rest)
        inspect_registers(simulation);
    return is_end(rest);
}

static bool show_calls(Simulation *simulation, char *rest)
{
    if (!*rest)
        inspect_calls(simulation);
    return is_end(rest);
}

static bool show_memory(Simulation *simulation, char *rest)
{
    Showing showing = {.kind = SHOW_BYTES};
    if (!places_find_range(simulation, "memory", rest, &showing.range))
        return false;
    simulation_show(simulation, showing);
    return true;
}

static bool show_panel(Simulation *simulation, char *rest)
{
    Showing showing;
    if (!places_find_showing(simulation, "show", *rest ? rest : "display", &showing))
        return false;
    simulation_show(simulation, showing);
    return true;
}

static bool show_code(Simulation *simulation, char *rest)
{
    uint16_t address = simulation->computer->cpu.pc;
    if (*rest && !labels_find(&simulation->labels, "list", rest, &address))
        return false;
    inspect_code(simulation, address);
    return true;
}

/* ---- Changing ---- */

static bool branch(Simulation *simulation)
{
    simulation->computer->state = RUNNING;
    history_branch(&simulation->debugger->history, simulation);
    return true;
}

/* Blanks may stand beside the = and the commas, or in their place. */
static bool set(Simulation *simulation, char *rest)
{
    Buffer text = {0};
    for (int count = 0; *(rest += strspn(rest, " \t=,")); count++) {
        int length = (int)strcspn(rest, " \t=,");
        buffer_printf(&text, "%s%.*s", count == 0 ? "" : count == 1 ? "=" : ",", length, rest);
        rest += length;
    }
    buffer_append(&text, "", 0);
    const char *name = (char *)text.bytes, *equals = strchr(name, '=');
    Quantity quantity;
    uint16_t value = 0;
    bool is_register = equals && quantity_named((Word){name, (int)(equals - name)}, &quantity);
    bool sound = !is_register
                     ? places_patch(simulation, "set", name)
                     : labels_find(&simulation->labels, "set", equals + 1, &value) &&
                           (value <= quantity_limit(quantity) ||
                            report_error("%.*s holds no more than %X", (int)(equals - name), name,
                                         quantity_limit(quantity)));
    if (sound && is_register)
        quantity_set(quantity, &simulation->computer->cpu, value);
    buffer_free(&text);
    return sound && branch(simulation);
}

/* They follow any that are still to come. */
static bool press_keys(Simulation *simulation, char *rest)
{
    const Keypad *keypad = keypad_of(simulation->computer);
    KeyScript *script = &simulation->keys, more = {0};
    Buffer text = {0};
    buffer_printf(&text, "%s", rest);
    bool sound = (keypad || report_error("keys needs a --machine")) &&
                 key_script_parse(&more, &keypad->matrix, NULL, &text);
    if (sound && !simulation->settings->is_live)
        key_script_cue(&more, &keypad->matrix, CUE_END);
    if (sound && more.events.count) {
        more.events.items->struck_at = simulation->computer->cpu.cycles + more.events.items->delay;
        if (keypad->next < script->events.count && LIST_END(script->events)[-1].key == CUE_END)
            script->events.count--;
        for (size_t i = 0; i < more.events.count; i++)
            LIST_ADD(script->events, more.events.items[i]);
    }
    free(more.events.items);
    buffer_free(&text);
    return sound && branch(simulation);
}

static bool type_line(Simulation *simulation, char *rest)
{
    branch(simulation);
    buffer_printf(&simulation->typist.keys, "%s\r", rest);
    return true;
}

/* ---- The table ---- */

static bool help(Simulation *simulation, char *rest);

static const struct {
    const char *name, *short_name, *operands, *words;
    bool (*obey)(Simulation *simulation, char *rest);
} commands[] = {
    {"step", "s", "[N]", "run one instruction, or N", step_into},
    {"next", "n", "[N]", "the same, over any call or interrupt", step_over},
    {"out", "finish", "", "run until this call returns", step_out},
    {"continue", "c", "", "run until something stops it", run_on},
    {"back", "", "[N]", "go back one instruction, or N", step_back},
    {"last", "", "FIRST[-LAST]", "go back to the last write there", find_write},
    {"reverse", "", "", "go back to the last breakpoint or watch", run_back},
    {"break", "b", "PLACE [count N] [if X == 05]", "stop before the instruction there",
     add_breakpoint},
    {"watch", "w", "[read|access] FIRST[-LAST] ...", "stop after a write there, or a read",
     add_watch},
    {"points", "", "", "list the breakpoints and watches", list_points},
    {"delete", "d", "[N]", "remove one of them, or all", delete_points},
    {"registers", "r", "", "show the registers", show_registers},
    {"memory", "m", "FIRST[-LAST]", "show bytes", show_memory},
    {"show", "", "[display|printer]", "show the digits, the display or the paper", show_panel},
    {"where", "bt", "", "show the calls that led here", show_calls},
    {"list", "l", "[PLACE]", "show the source, or else the instructions", show_code},
    {"set", "", "A=05 | C=1 | PLACE=BYTE,...", "change a register, a flag or memory", set},
    {"keys", "", "SCRIPT", "press the board's keys as it runs on", press_keys},
    {"type", "", "TEXT", "type a line at its terminal", type_line},
    {"help", "?", "", "show this", help},
    {"quit", "q", "", "end the run, and write its outputs", quit},
};

static bool help(Simulation *simulation, char *rest)
{
    (void)rest;
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        answer(simulation, "%-37s %s%s%s%s",
               short_text("%s %s", commands[i].name, commands[i].operands).text, commands[i].words,
               *commands[i].short_name ? " (" : "", commands[i].short_name,
               *commands[i].short_name ? ")" : "");
    return true;
}

static bool obey(Simulation *simulation, char *rest)
{
    const char *name = split_word(&rest);
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        suggestion_consider(&suggestion, commands[i].name);
        if (strcasecmp(name, commands[i].name) != 0 &&
            strcasecmp(name, commands[i].short_name) != 0)
            continue;
        const char *operands = commands[i].operands, *last = strrchr(operands, ']');
        bool needs_operand = *operands && (*operands != '[' || last[1]);
        return (*rest || !needs_operand ||
                report_error("%s takes %s", commands[i].name, operands)) &&
               commands[i].obey(simulation, rest);
    }
    return report_error(suggestion.best ? "'%.40s' is no command; did you mean %s?"
                                        : "'%.40s' is no command; %s lists them",
                        name, suggestion.best ? suggestion.best : "help");
}

/* A comment begins with # or ; where a word could, but not in what is to be typed. */
static Word without_comment(Word line)
{
    const char *end = word_end(line), *start = skip_blanks(line.text);
    bool is_text = word_is(word_at(start), "type") || word_is(word_at(start), "keys");
    for (const char *at = start; at < end && !is_text; at++)
        if ((*at == '#' || *at == ';') && (at == start || is_blank(at[-1])))
            end = at;
    return word_trimmed((Word){start, end > start ? (int)(end - start) : 0});
}

bool debugger_obey(Simulation *simulation, Word line, const char *path, unsigned number)
{
    simulation->user.make_way(simulation->user.context, false);
    char *whole = alloc_format("%.*s\n", WORD_TEXT(line));
    line = without_comment((Word){whole, (int)strcspn(whole, "\n")});
    char *text = alloc_substring(line.text, line.length);
    Run *run = run_current();
    run->path = path;
    run->line = number;
    bool sound = line.length == 0 ||
                 (line.length > LONGEST_COMMAND
                      ? report_error("a command has at most %d characters", LONGEST_COMMAND)
                      : obey(simulation, text));
    run->path = NULL;
    free(text);
    free(whole);
    return sound;
}
