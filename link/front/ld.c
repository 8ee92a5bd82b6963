/* ksa-ld: descriptions make the hardware, inputs make the modules, and the stages of program.h
 * bring the two together. Nothing is written unless all of it succeeds. */
#include "lib/base/output.h"
#include "link/dump.h"
#include "link/inputs.h"
#include "link/library.h"
#include "link/outputs.h"
#include "link/print.h"

#include <string.h>

static bool link_program(Program *program, const LinkSettings *settings)
{
    return link_resolve(program, settings->definitions.items, settings->definitions.count) &&
           link_place(program, settings->rules.items, settings->rules.count) &&
           link_relocate(program) && outputs_stage(program, settings);
}

static bool make_library(Program *program, const LinkSettings *settings)
{
    Buffer content = {0};
    bool sound = library_serialise(program, &content) &&
                 output_stage(settings->output, KIND_LIBRARY, content.bytes, content.size);
    buffer_free(&content);
    return sound;
}

static bool work_on_inputs(Program *program, const LinkSettings *settings)
{
    if (!inputs_load(program, settings))
        return false;
    if (settings->action == ACTION_LINK)
        return link_program(program, settings);
    if (settings->action == ACTION_LIBRARY)
        return make_library(program, settings);
    for (size_t i = 0; i < program->owned.count; i++)
        dump_module(program->owned.items[i], stdout);
    return true;
}

static int describe(const Catalogue *catalogue, const char *name)
{
    const Description *description = catalogue_find(catalogue, name);
    if (!description) {
        report_error("there is no machine or board '%s'; --list-boards names them", name);
        return STATUS_USAGE;
    }
    for (const char *line = description->file_text; *line; line = strchr(line, '\n') + 1)
        print_line(stdout, "%.*s", (int)strcspn(line, "\n"), line);
    return STATUS_DONE;
}

static int run(const LinkSettings *settings, Catalogue *catalogue)
{
    if (!catalogue_load(catalogue, settings->board_files.items, settings->board_files.count))
        return STATUS_FAILED;
    if (settings->action == ACTION_DESCRIBE)
        return describe(catalogue, settings->described);
    if (settings->action == ACTION_LIST_BOARDS) {
        dump_catalogue(catalogue, stdout);
        return STATUS_DONE;
    }

    int status = STATUS_USAGE;
    Hardware hardware = {0};
    if (hardware_build(&hardware, catalogue, settings->machine, settings->boards.items,
                       settings->boards.count)) {
        Program program = program_new(&hardware);
        status = work_on_inputs(&program, settings) ? STATUS_DONE : STATUS_FAILED;
        program_free(&program);
    }
    hardware_free(&hardware);
    return status;
}

int main(int argc, char **argv)
{
    report_set_program("ksa-ld");
    /* Static, so that what it holds is still reachable when wrong usage exits. */
    static LinkSettings settings;
    settings_parse(&settings, argc, argv);
    Catalogue catalogue = {0};
    int status = run(&settings, &catalogue);
    if (status != STATUS_DONE)
        output_discard_all();
    else if (!output_commit_all())
        status = STATUS_FAILED;
    catalogue_free(&catalogue);
    settings_free(&settings);
    return status;
}
