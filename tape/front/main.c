/* ksa-tape: finds the command, reads its options and counts its operands. */
#include "lib/base/report.h"
#include "lib/base/suggest.h"
#include "lib/front/options.h"
#include "tape/commands/commands.h"

#include <limits.h>
#include <string.h>

typedef struct {
    const char *name;
    CommandSet member;
    bool (*run)(const TapeSettings *settings);
    int fewest_operands, most_operands;
    const char *operands, *synopsis, *examples;
} Command;

static const Command COMMANDS[] = {
    {"encode", COMMAND_ENCODE, command_encode, 1, INT_MAX, "one or more images",
     "Usage: ksa-tape encode [OPTION]... -o OUT.wav IMAGE...\n"
     "Writes programs as cassette audio, and says which keys load them. An input may\n"
     "also be BASIC (.bas), or source for RAE (.rae) or Micro-ADE (.ade).\n"
     "Addresses, IDs and monitor variables are hex.",
     "  ksa-tape encode --machine sym1 -o game.wav game.ptp\n"
     "  ksa-tape encode --format kim6 --address 200 -o - game.bin | aplay\n"
     "  ksa-tape encode --machine aim65 -o game.wav game.bas\n"
     "  ksa-tape encode --text --name SRC -o source.wav source.asm"},
    {"calibrate", COMMAND_CALIBRATE, command_calibrate, 0, 0, "no operands",
     "Usage: ksa-tape calibrate [OPTION]... -o OUT.wav\n"
     "Writes SYN characters or a steady tone, for setting volume and trimming a board.",
     "  ksa-tape calibrate --machine sym1 --duration endless -o - | aplay\n"
     "  ksa-tape calibrate --tone pll -o pll.wav"},
    {"list", COMMAND_LIST, command_list, 1, 1, "one recording",
     "Usage: ksa-tape list [OPTION]... RECORDING\n"
     "Shows each record on a tape as it ends.",
     "  ksa-tape list side-a.wav\n"
     "  arecord -f cd | ksa-tape list -"},
    {"decode", COMMAND_DECODE, command_decode, 1, INT_MAX, "one or more recordings",
     "Usage: ksa-tape decode [OPTION]... (-o IMAGE | -d FOLDER) RECORDING...\n"
     "Reads the records on a tape. Several takes of one tape mend each other.",
     "  ksa-tape decode -d programs side-a.wav\n"
     "  ksa-tape decode --id 2A -o game.hex take1.wav take2.wav\n"
     "  ksa-tape decode -o game.bas game.wav\n"
     "  ksa-tape decode --hsbdry 3C -o game.ptp game.wav"},
    {"verify", COMMAND_VERIFY, command_verify, 2, 2, "a recording and an image",
     "Usage: ksa-tape verify [OPTION]... RECORDING IMAGE\n"
     "Checks that a tape holds exactly the bytes of an image.",
     "  ksa-tape verify game.wav game.ptp\n"
     "  ksa-tape verify --id 03 --address 200 side-a.wav game.bin"},
    {"analyze", COMMAND_ANALYZE, command_analyze, 1, 1, "one recording",
     "Usage: ksa-tape analyze [OPTION]... RECORDING\n"
     "Measures a recording, and says why a machine may fail to load it.",
     "  ksa-tape analyze --plot side-a.svg side-a.wav"},
    {"send", COMMAND_SEND, command_send, 0, INT_MAX, "one or more images",
     "Usage: ksa-tape send --machine M --port DEVICE [OPTION]... IMAGE...\n"
     "Loads programs through the monitor's serial line, and reads them back to compare.",
     "  ksa-tape send --machine pal1 --port /dev/ttyUSB0 game.ptp\n"
     "  ksa-tape send --machine sym1 --port COM3 --baud 4800 --run 200 --terminal game.hex"},
    {"receive", COMMAND_RECEIVE, command_receive, 0, 0, "no operands",
     "Usage: ksa-tape receive --machine M --port DEVICE --range FIRST-LAST -o IMAGE\n"
     "Reads a board's memory through the monitor's serial line.",
     "  ksa-tape receive --machine kim1 --port /dev/ttyUSB0 --range 200-3FF -o game.ptp"},
};

static const CommandLine OVERVIEW = {
    .synopsis = "Usage: ksa-tape COMMAND [OPTION]... FILE...\n"
                "Carries programs to and from the KIM-1, SYM-1 and AIM 65, by cassette or cable.\n"
                "\n"
                "Commands (each has its own --help):\n"
                "  encode      write programs as cassette audio\n"
                "  calibrate   write SYN characters or a steady tone\n"
                "  list        show the records on a tape\n"
                "  decode      read the records into files\n"
                "  verify      compare a tape with an image\n"
                "  analyze     say why a tape may fail to load\n"
                "  send        load programs by serial line\n"
                "  receive     read memory by serial line",
    .examples = "  ksa-tape encode --machine kim1 -o game.wav game.ptp\n"
                "  ksa-tape decode -d programs side-a.wav\n"
                "  ksa-tape analyze --plot side-a.svg side-a.wav",
};

static const Command *find_command(int argc, char **argv)
{
    Suggestion suggestion = {.word = argc > 1 ? argv[1] : ""};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(suggestion.word, COMMANDS[i].name) == 0)
            return &COMMANDS[i];
        suggestion_consider(&suggestion, COMMANDS[i].name);
    }
    if (strcmp(suggestion.word, "-h") == 0 || strcmp(suggestion.word, "--help") == 0 ||
        strcmp(suggestion.word, "--version") == 0)
        options_parse(&OVERVIEW, argc, argv, NULL, NULL);
    if (*suggestion.word == '-' || !*suggestion.word)
        report_usage("a command comes first: encode, calibrate, list, decode, verify, analyze, "
                     "send or receive");
    if (suggestion.best)
        report_usage("unknown command '%s'; did you mean %s?", suggestion.word, suggestion.best);
    report_usage("unknown command '%s'", suggestion.word);
}

int main(int argc, char **argv)
{
    report_set_program("ksa-tape");
    const Command *command = find_command(argc, argv);
    /* Static, so that an exit for wrong usage leaks nothing. */
    static TapeSettings settings;
    settings_parse(&settings, command->member, command->synopsis, command->examples, argc - 1,
                   argv + 1);
    if (settings.operand_count < command->fewest_operands ||
        settings.operand_count > command->most_operands)
        report_usage("%s takes %s", command->name, command->operands);
    bool done = command->run(&settings);
    settings_free(&settings);
    return done ? STATUS_DONE : STATUS_FAILED;
}
