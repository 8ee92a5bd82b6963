/* ksa-dis: the command line, and the files that it asks for. */
#include "asm/dis/dis.h"

#include "lib/base/escape.h"
#include "lib/base/number.h"
#include "lib/base/output.h"
#include "lib/front/options.h"

#include <string.h>

enum {
    OPTION_ENTRY = OPTION_LONG_ONLY,
    OPTION_LABELS,
    OPTION_RECORD,
    OPTION_LIKELY,
    OPTION_DIALECT,
    OPTION_CPU
};

static const Option options[] = {
    OPTION_HEADING("Disassembling"),
    {'o', "output", "FILE", "write the source here; - is standard output"},
    {OPTION_ENTRY, "entry", "ADDRESS", "where the program starts; give more for other routines"},
    {OPTION_DIALECT, "dialect", DIS_DIALECT_CHOICES, "write this dialect (default: mos)"},
    {OPTION_CPU, "cpu", CPU_CHOICES, "the processor (default: 6502)"},
    OPTION_HEADING("Telling code from data"),
    {OPTION_LABELS, "labels", "FILE", "read your names, comments, and ranges of code and data"},
    {OPTION_RECORD, "record", "FILE", "read what ksa-run --record saw the program do"},
    {OPTION_LIKELY, "likely-code", NULL,
     "treat what looks like code as code, though nothing leads to it"},
};

static const CommandLine command_line = {
    "Usage: ksa-dis [OPTION]... -o SOURCE IMAGE\n"
    "Turns a program's bytes into a source that gives the same bytes, and that can be\n"
    "read, changed and moved. With --machine, it lists what a port must change.",
    "  ksa-dis --entry 200 -o lunar.asm lunar.ptp\n"
    "  ksa-dis --entry 200 --labels lunar.notes -o lunar.asm lunar.ptp\n"
    "  ksa-dis --machine sym1 --entry 200 -o - lunar.ptp\n"
    "  ksa-dis --dialect ca65 -o rom.s rom.bin@C000",
};

typedef struct {
    DisRequest request;
    SystemChoice system;
    ImageHints hints;
    Words note_paths;
    const char *output;
} DisCommand;

static void take_option(void *context, int key, const char *value)
{
    DisCommand *command = context;
    DisRequest *request = &command->request;
    switch (key) {
    case 'o': option_once(&command->output, "-o", value); break;
    case OPTION_ENTRY:
        LIST_ADD(request->entries, option_hex("--entry", value, 0, ADDRESS_SPACE - 1));
        break;
    case OPTION_DIALECT:
        request->dialect = option_choice("--dialect", value, DIS_DIALECT_CHOICES);
        break;
    case OPTION_LIKELY: request->follows_likely_code = true; break;
    case OPTION_CPU: request->cpu = option_choice("--cpu", value, CPU_CHOICES); break;
    default: LIST_ADD(command->note_paths, value);
    }
}

static bool read_image(const char *operand, ImageHints hints, InputFile *file, Image *image)
{
    if (!input_file_read(file, operand, '@', number_is_address, IMAGE_FILE_LIMIT))
        return false;
    if (file->place && hints.address != NO_ADDRESS)
        return report_misuse("give the address after the @ or with --address, not both");
    if (file->place)
        hints.address = (int32_t)option_hex("@", file->place, 0, ADDRESS_SPACE - 1);
    return image_parse(file->name, &file->content, hints, image);
}

/* Any source may hold somebody's work, unless it is just as this program wrote it. */
static bool spares_work(const char *path)
{
    FileStatus status;
    if (strcmp(path, "-") == 0 || !file_status(path, &status) || status.kind != FILE_IS_REGULAR ||
        status.size == 0)
        return true;
    Buffer old = {0};
    bool is_untouched = status.size <= MOST_SOURCE_BYTES &&
                        output_read_old(path, status.size, &old) && dis_is_untouched(&old);
    buffer_free(&old);
    return is_untouched || report_error("cannot write %s: it holds work that ksa-dis did not "
                                        "write; name another output, or delete that file first",
                                        path);
}

static bool disassemble(DisCommand *command, const char *operand)
{
    DisRequest *request = &command->request;
    System system = {0};
    InputFile file = {0};
    Buffer source = {0};
    Image *image = image_new();
    bool is_done = system_build(&system, &command->system) &&
                   read_image(operand, command->hints, &file, image);
    for (size_t i = 0; is_done && i < command->note_paths.count; i++)
        is_done =
            input_files_add(&request->notes, command->note_paths.items[i], 0, NULL, NOTES_LIMIT);
    request->name = file.name;
    request->image = image;
    request->hardware = &system.hardware;
    Output *output = is_done ? output_open(command->output, KIND_SOURCE) : NULL;
    is_done = output && spares_work(command->output) && dis_source(request, &source);
    if (is_done)
        escape_if_on_terminal(output_stream(output), &source);
    input_files_free(&request->notes);
    input_file_free(&file);
    buffer_free(&source);
    system_free(&system);
    free(image);
    return is_done;
}

int main(int argc, char **argv)
{
    /* Static, so that what it holds is still reachable when wrong usage exits. */
    static DisCommand command = {.hints = {IMAGE_UNKNOWN, NO_ADDRESS}};
    front_begin("ksa-dis");
    const OptionGroup own = {options, COUNT_OF(options), take_option};
    OptionUse uses[] = {{&own, &command},
                        {&system_options, &command.system},
                        {&image_options, &command.hints},
                        {0}};
    int count = options_parse(&command_line, uses, argc, argv);
    if (count != 1)
        report_usage("%s", count == 0 ? "no image is named"
                                      : "only one image can be named; ksa-ld joins several");
    if (!command.output)
        report_usage("no output is named: give -o FILE, or -o - to see the source");
    bool is_done = disassemble(&command, argv[1]);
    system_options_free(&command.system);
    free(command.request.entries.items);
    free(command.note_paths.items);
    return front_end(is_done);
}
