/* A mistake is a warning, because programs of the period make some on purpose: they store to ROM
 * to pass time, and read unwritten RAM for a random number. Whoever runs one from its bytes alone
 * cannot mend those two, and hears of them only once, at the end. */
#include "lib/simulator/parts.h"

#include "lib/base/report.h"
#include "lib/simulator/machine/bus.h"

#include <inttypes.h>

enum { MOST_MISTAKES_SHOWN = 20 };

/* The words on either side of the address. Without the second there is no address. */
static const struct {
    const char *before, *after;
} mistakes[] = {
    [STORE_TO_ROM] = {"store to ROM at ", ""},
    [STORE_TO_NOTHING] = {"store to absent memory at ", ""},
    [STORE_TO_PROTECTED] = {"store to protected system RAM at ", "; call MON_ACCESS first"},
    [READ_OF_NOTHING] = {"read of absent memory at ", ""},
    [READ_OF_UNWRITTEN] = {"read of ", ", which was never written"},
    [READ_OF_MISSING_ROM] = {"read of ROM at ", ", whose bytes only --rom can supply"},
    [USE_OF_UNKNOWN_CHIP] = {"use of I/O at ", ", where no chip is simulated"},
    [USE_OF_UNKNOWN_MODE] = {"store to ", " asks for what is not simulated: a chip's handshake, "
                                          "edge detector or outside clock"},
    [STACK_OVERFLOW] = {"stack overflow: a push at 0100 wraps the pointer round", NULL},
    [STACK_UNDERFLOW] = {"stack underflow: a pull from an empty stack", NULL},
    [UNDOCUMENTED_NOP] = {"undocumented opcode, which a 65C02 skips", NULL},
    [BRK_WITHOUT_VECTOR] = {"BRK, but the vector at ", " was never set"},
    [CALL_IN_DECIMAL] = {"monitor call to ", " in decimal mode, which can garble its work"},
    [CALL_WHILE_PROTECTED] = {"monitor call to ", " with the system RAM protected"},
    [DUMP_TO_NOWHERE] = {"a tape is written, but no --tape-out records it", NULL},
};

static const struct {
    const char *words, *advice;
    bool names_origin; /* the instruction that led there */
} endings[] = {
    [IN_MONITOR] = {"back in the monitor", NULL, true},
    [RETURNED] = {"returned by RTS", NULL, false},
    [LOOPING] = {"a jump to itself", NULL, false},
    [HALTED] = {"halted", NULL, false},
    [OUT_OF_INPUT] = {"waiting for a key, with the input at its end,", NULL, false},
    [OUT_OF_KEYS] = {"the end of the keys", NULL, false},
    [AT_BRK] = {"back in the monitor by BRK", NULL, false},
    [AT_BREAKPOINT] = {"breakpoint", NULL, false},
    [AT_WATCHPOINT] = {"watched store", NULL, true},
    [AT_UNDOCUMENTED] = {"undocumented opcode", "--cpu 65c02 has more instructions", false},
    [NOTHING_TO_RUN] = {"nothing to run", "no program was loaded or written there", true},
    [NEEDS_ROM] =
        {"no ROM to run",
         "without --rom only the monitor's documented calls work, so give your monitor's ROM",
         true},
    [NO_HANDLER] = {"BRK or interrupt without a handler", "its vector was never set", false},
    [NO_CALLER] = {"RTS with an empty stack",
                   "a program for this machine ends with JMP MON_EXIT, so --entry may be wrong",
                   false},
    [NO_TAPE] = {"listening for a tape", "give --tape-in", false},
    [NO_RECORDER] = {"about to write a tape", "give --tape-out", false},
    [OUT_OF_TAPE] = {"still listening at the end of the tape",
                     "it has no record that this loader takes; ksa-tape list shows what it has",
                     false},
    [LOAD_LOST] = {"a byte from the tape has no RAM to go to",
                   "ksa-ld --list-boards shows how to fit more", false},
    [LOADER_SPOILT] = {"the record would load over the loader's own memory", NULL, false},
    [AT_MISTAKE] = {"stopped by a mistake", NULL, false},
};

static void report_mistake(const Labels *labels, Severity severity, Mistake mistake,
                           const char *ending)
{
    const char *after = mistakes[mistake.kind].after;
    report_at(severity, NULL, 0, 0, "%s: %s%s%s%s",
              labels_describe(labels, mistake.instruction).text, mistakes[mistake.kind].before,
              after ? labels_describe(labels, mistake.address).text : "", after ? after : "",
              ending);
}

void simulation_notice(void *context, Mistake mistake)
{
    Simulation *simulation = context;
    const Labels *labels = &simulation->labels;
    uint16_t *kinds = &simulation->mistakes_at[mistake.instruction];
    bool is_new = !simulation->settings->quiet && !(*kinds >> mistake.kind & 1);
    bool stops = simulation->settings->strict || debugger_is_open(simulation);
    *kinds |= 1 << mistake.kind;
    if (!is_new)
        return;
    bool has_source = labels->names.count + labels->lines.count > 0;
    bool is_often_meant = mistake.kind == STORE_TO_ROM || mistake.kind == READ_OF_UNWRITTEN;
    if (is_often_meant && !has_source && !stops) {
        if (simulation->held[mistake.kind].count++ == 0)
            simulation->held[mistake.kind].first = mistake;
        return;
    }
    if (++simulation->mistake_count > MOST_MISTAKES_SHOWN && !stops)
        return;
    if (stops)
        computer_stop(simulation->computer, AT_MISTAKE, mistake.instruction);
    simulation->user.make_way(simulation->user.context, false);
    report_mistake(labels, simulation->settings->strict ? SEVERITY_ERROR : SEVERITY_WARNING,
                   mistake, "");
}

void simulation_report_unshown(const Simulation *simulation)
{
    if (simulation->mistake_count > MOST_MISTAKES_SHOWN && !debugger_is_open(simulation))
        report_note("%u more mistakes are not shown",
                    simulation->mistake_count - MOST_MISTAKES_SHOWN);
    for (size_t kind = 0; kind < COUNT_OF(simulation->held); kind++) {
        unsigned count = simulation->held[kind].count;
        if (count == 0)
            continue;
        Buffer ending = {0};
        if (count > 1)
            buffer_printf(&ending, ", and %u more like it", count - 1);
        buffer_printf(&ending, "; old programs often do that on purpose, and --debug stops there");
        report_mistake(&simulation->labels, SEVERITY_NOTE, simulation->held[kind].first,
                       (char *)ending.bytes);
        buffer_free(&ending);
    }
}

static const char *advice_for(const Computer *computer)
{
    if (computer->state == AT_UNDOCUMENTED &&
        !instruction_decode(bus_peek(computer, computer->where), CPU_65C02).mnemonic)
        return NULL;
    if (computer->state == NOTHING_TO_RUN && machine_of(computer->hardware)->yields)
        return "no program was loaded or written there; a monitor's calls need --machine";
    return endings[computer->state].advice;
}

void simulation_describe_end(const Simulation *simulation, const char *reason, Buffer *text)
{
    const Computer *computer = simulation->computer;
    const Labels *labels = &simulation->labels;
    const Processor *cpu = &computer->cpu;
    uint64_t cycles = simulation_time(simulation);
    State state = computer->state;
    uint16_t where = computer_place(computer, state == RUNNING ? cpu->pc : computer->where);
    buffer_printf(text, "%s",
                  state == RUNNING                                      ? reason
                  : state == AT_MISTAKE && simulation->settings->strict ? "stopped by --strict"
                                                                        : endings[state].words);
    if (state == AT_UNDOCUMENTED)
        buffer_printf(text, " %02X", bus_peek(computer, where));
    buffer_printf(text, " at %s", labels_describe(labels, where).text);
    if (endings[state].names_origin && cpu->instruction != where)
        buffer_printf(text, ", from %s,", labels_describe(labels, cpu->instruction).text);
    buffer_printf(text, " after %" PRIu64 " cycle%s", cycles, plural(cycles));
    if (advice_for(computer))
        buffer_printf(text, "; %s", advice_for(computer));
}
