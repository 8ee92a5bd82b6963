/* What the debugger shows. An instruction is always given as it stands in memory, since a program
 * may have changed itself, or its source may have been edited. */
#include "lib/simulator/debugger/debugger.h"

#include "lib/base/escape.h"
#include "lib/base/report.h"
#include "lib/base/text.h"
#include "lib/platform/files.h"
#include "lib/simulator/machine/bus.h"

#include <inttypes.h>
#include <string.h>

enum { LINES_BEFORE = 4, LINES_LISTED = 10, SOURCE_LIMIT = 16 << 20, LONGEST_SHOWN = 200 };

void answer(Simulation *simulation, const char *format, ...)
{
    char *text = NULL;
    WITH_ARGUMENTS(text = alloc_vformat(format, arguments));
    simulation->user.make_way(simulation->user.context, true);
    print_line(results(), "%s", text);
    free(text);
}

void inspect_registers(Simulation *simulation)
{
    const Processor *cpu = &simulation->computer->cpu;
    answer(simulation, "%s PC=%04X cycle %" PRIu64, registers_label(cpu).text, cpu->pc,
           simulation_time(simulation));
}

/* Each is read once. One that is not there has no content. */
static const Buffer *source_named(Debugger *debugger, const char *path)
{
    InputFiles *sources = &debugger->sources;
    for (const InputFile *file = sources->items; file < LIST_END(*sources); file++)
        if (strcmp(file->path, path) == 0)
            return &file->content;
    InputFile file = {.path = alloc_string(path)};
    FileStatus status;
    if (file_status(path, &status) && status.kind == FILE_IS_REGULAR &&
        !(input_read(path, SOURCE_LIMIT, &file.content) && text_normalise(&file.content, path)))
        buffer_free(&file.content);
    LIST_ADD(*sources, file);
    return &LIST_END(*sources)[-1].content;
}

/* NULL past the end. */
static const char *source_line(Simulation *simulation, const char *path, unsigned number)
{
    const char *line = (char *)source_named(simulation->debugger, path)->bytes;
    while (line && *line && --number > 0)
        line = next_line(line);
    return line && *line ? line : NULL;
}

static Word shown_part(const char *line)
{
    Word word = word_to_line_end(line);
    return (Word){word.text, word.length < LONGEST_SHOWN ? word.length : LONGEST_SHOWN};
}

/* Returns its size, or 0 if no code follows. */
static unsigned show_instruction(Simulation *simulation, uint16_t address, const char *mark)
{
    const Computer *computer = simulation->computer;
    const Labels *labels = &simulation->labels;
    const char *call = computer_call_at(computer, address);
    const AddressLabel *line = labels_source_at(labels, address);
    const char *source = line ? source_line(simulation, line->name, line->line) : NULL;
    Buffer text = {0};
    unsigned size = 0;
    if (call)
        buffer_printf(&text, "(%s, simulated without the ROM)", call);
    else if (!(computer->marks[address] & MARK_FILLED))
        buffer_printf(&text, "(no program is here)");
    else
        size = disassemble(&text, computer, labels, address);
    if (source)
        buffer_printf(&text, "%*s| %.*s", text.size < 28 ? 28 - (int)text.size : 1, "",
                      WORD_TEXT(shown_part(skip_blanks(source))));
    answer(simulation, "%s%s  %s", mark, labels_describe(labels, address).text, (char *)text.bytes);
    buffer_free(&text);
    return size;
}

/* At a terminal the registers save a command after each step. */
void inspect_place(Simulation *simulation)
{
    if (simulation->settings->is_live)
        inspect_registers(simulation);
    show_instruction(simulation, computer_place(simulation->computer, simulation->computer->cpu.pc),
                     "");
}

/* A call whose address has left the stack will not return. */
void inspect_calls(Simulation *simulation)
{
    const Trail *trail = &simulation->debugger->history.trail;
    const Processor *cpu = &simulation->computer->cpu;
    answer(
        simulation, "at %s",
        labels_describe(&simulation->labels, computer_place(simulation->computer, cpu->pc)).text);
    for (unsigned i = trail->depth; i-- > 0;) {
        const Caller *caller = &trail->callers[i];
        answer(simulation, "%s %s%s", caller->is_interrupt ? "interrupting" : "called from",
               labels_describe(&simulation->labels, caller->site).text,
               cpu->s > caller->s ? ", whose return address has been pulled" : "");
    }
}

void inspect_code(Simulation *simulation, uint16_t address)
{
    uint16_t pc = simulation->computer->cpu.pc;
    address = computer_place(simulation->computer, address);
    const AddressLabel *place = labels_source_at(&simulation->labels, address);
    const AddressLabel *here = labels_source_at(&simulation->labels, pc);
    if (!place || !source_line(simulation, place->name, place->line)) {
        for (unsigned i = 0, size = 1; i < LINES_LISTED && size; i++, address += size)
            size = show_instruction(simulation, address, address == pc ? "> " : "  ");
        return;
    }
    unsigned first = place->line > LINES_BEFORE ? place->line - LINES_BEFORE : 1;
    const char *line = source_line(simulation, place->name, first);
    for (unsigned number = first; *line && number < first + LINES_LISTED; number++) {
        bool is_here = here && here->line == number && strcmp(here->name, place->name) == 0;
        answer(simulation, "%c%5u  %.*s", is_here ? '>' : ' ', number, WORD_TEXT(shown_part(line)));
        line = next_line(line);
    }
}
