/* ksa-tape: finds the command, reads its options and its programs, and builds any sources. */
#include "lib/base/suggest.h"
#include "link/link.h"
#include "tape/front/front.h"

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
    {"encode", COMMAND_ENCODE, tape_encode, 1, INT_MAX, "one or more images",
     "Usage: ksa-tape encode [OPTION]... -o OUT.wav IMAGE|SOURCE...\n"
     "Writes programs as cassette audio, and says which keys load them. A source is\n"
     "assembled first. BASIC (.bas), and text for the editor of RAE (.rae) or of\n"
     "Micro-ADE (.ade), go on the tape as they are.\n"
     "Addresses, IDs and monitor variables are hex.",
     "  ksa-tape encode --machine sym1 -o game.wav game.ptp\n"
     "  ksa-tape encode --machine kim1 --board k1008@2000 -o vmtst.wav vmtst.asm\n"
     "  ksa-tape encode --format kim6 --address 200 -o - game.bin | aplay\n"
     "  ksa-tape encode --machine aim65 -o game.wav game.bas\n"
     "  ksa-tape encode --text --name SRC -o source.wav source.asm"},
    {"calibrate", COMMAND_CALIBRATE, tape_calibrate, 0, 0, "no operands",
     "Usage: ksa-tape calibrate [OPTION]... -o OUT.wav\n"
     "Writes a test signal, for setting the volume or trimming a board.",
     "  ksa-tape calibrate --machine sym1 --duration endless -o - | aplay\n"
     "  ksa-tape calibrate --tone pll -o pll.wav"},
    {"list", COMMAND_LIST, tape_list, 1, 1, "one recording",
     "Usage: ksa-tape list [OPTION]... RECORDING\n"
     "Shows what is on a recording, and whether it is damaged.",
     "  ksa-tape list side-a.wav\n"
     "  arecord -f cd | ksa-tape list -"},
    {"decode", COMMAND_DECODE, tape_decode, 1, INT_MAX, "one or more recordings",
     "Usage: ksa-tape decode [OPTION]... (-o IMAGE | -d FOLDER) RECORDING...\n"
     "Saves the programs on a recording. If a tape is damaged, record it two or three\n"
     "times and name all the files: what one recording lost, another may have.",
     "  ksa-tape decode -d programs side-a.wav\n"
     "  ksa-tape decode --id 2A -o game.hex take1.wav take2.wav\n"
     "  ksa-tape decode -o game.bas game.wav\n"
     "  ksa-tape decode --hsbdry 3C -o game.ptp game.wav"},
    {"verify", COMMAND_VERIFY, tape_verify, 2, 2, "a recording and an image",
     "Usage: ksa-tape verify [OPTION]... RECORDING IMAGE|SOURCE\n"
     "Checks that a tape holds exactly the bytes of an image.",
     "  ksa-tape verify game.wav game.ptp\n"
     "  ksa-tape verify --id 03 --address 200 side-a.wav game.bin"},
    {"analyze", COMMAND_ANALYZE, tape_analyze, 1, 1, "one recording",
     "Usage: ksa-tape analyze [OPTION]... RECORDING\n"
     "Measures a recording, and says why a machine may fail to load it.",
     "  ksa-tape analyze --plot side-a.svg side-a.wav"},
    {"send", COMMAND_SEND, serial_send, 0, INT_MAX, "one or more images",
     "Usage: ksa-tape send --machine M --port DEVICE [OPTION]... IMAGE|SOURCE...\n"
     "Loads programs by the serial line, and reads them back to compare. A BASIC\n"
     "program (.bas) goes into the board's BASIC, which is started if need be.",
     "  ksa-tape send --machine pal1 --port /dev/ttyUSB0 game.ptp\n"
     "  ksa-tape send --machine sym1 --port COM3 --baud 4800 --run 200 --terminal game.hex\n"
     "  ksa-tape send --machine aim65 --port COM3 --run start --terminal game.bas"},
    {"receive", COMMAND_RECEIVE, serial_receive, 0, 0, "no operands",
     "Usage: ksa-tape receive --machine M --port DEVICE --range FIRST-LAST -o IMAGE\n"
     "Reads a board's memory through the monitor's serial line.",
     "  ksa-tape receive --machine kim1 --port /dev/ttyUSB0 --range 200-3FF -o game.ptp"},
};

static const CommandLine OVERVIEW = {
    .synopsis = "Usage: ksa-tape COMMAND [OPTION]... FILE...\n"
                "Carries programs to and from the KIM-1, SYM-1 and AIM 65, by cassette or cable.\n"
                "\n"
                "Loading a board (each command has its own --help):\n"
                "  encode      write programs as cassette audio\n"
                "  send        load programs by serial line\n"
                "\n"
                "Saving programs:\n"
                "  list        show what is on a recording\n"
                "  decode      save the programs on it\n"
                "  receive     save a board's memory by serial line\n"
                "\n"
                "When a tape will not load:\n"
                "  analyze     say what is wrong with a recording\n"
                "  verify      compare a recording with the program\n"
                "  calibrate   write a test signal, to set the volume by",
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
        options_parse(&OVERVIEW, &(OptionUse){0}, argc, argv);
    if (*suggestion.word == '-' || !*suggestion.word)
        report_usage("a command comes first: encode, calibrate, list, decode, verify, analyze, "
                     "send or receive");
    if (suggestion.best)
        report_usage("unknown command '%s'; did you mean %s?", suggestion.word, suggestion.best);
    report_usage("unknown command '%s'", suggestion.word);
}

/* Each source is a program of its own, as each image is. */
static bool build_sources(TapeRequest *request, CommandSet command, const char *self)
{
    if (!(command & IMAGE_READERS))
        return true;
    const TapeSettings *settings = &request->tape;
    if (!request->system.machine)
        request->system.machine = tape_machine(settings)->name;
    System system = {0};
    bool sound = system_build(&system, &request->system);
    for (InputFile *file = settings->programs.items; sound && file < LIST_END(settings->programs);
         file++)
        if (tape_needs_assembly(settings, file, command != COMMAND_SEND))
            sound = link_sources(&system.hardware, &request->assembly, self, file, 1, NULL);
    system_free(&system);
    return sound;
}

static bool take_operands(TapeRequest *request, CommandSet command, char **operands, int count)
{
    TapeSettings *settings = &request->tape;
    for (int i = 0; i < count; i++) {
        if (command & (COMMAND_ENCODE | COMMAND_SEND) || (command == COMMAND_VERIFY && i == 1)) {
            if (!input_files_add(&settings->programs, operands[i], 0, NULL,
                                 settings->text ? TEXT_FILE_LIMIT : IMAGE_FILE_LIMIT))
                return false;
        } else {
            LIST_ADD(settings->recordings, operands[i]);
        }
    }
    return true;
}

int main(int argc, char **argv)
{
    /* Static, so that an exit for wrong usage leaks nothing. */
    static TapeRequest request;
    front_begin("ksa-tape");
    front_show_progress();
    const Command *command = find_command(argc, argv);
    CommandLine line = {command->synopsis, command->examples};
    int count = tape_request_parse(&request, command->member, &line, argc - 1, argv + 1);
    if (count < command->fewest_operands || count > command->most_operands)
        report_usage("%s takes %s", command->name, command->operands);
    tape_check_usage(&request.tape, command->member, argv + 2, count);
    bool done = take_operands(&request, command->member, argv + 2, count) &&
                build_sources(&request, command->member, argv[0]) && command->run(&request.tape);
    tape_request_free(&request);
    return front_end(done);
}
