/* A library has no index: it is small enough to read whole, and so cannot disagree with one. */
#include "link/program.h"

#include "lib/objects/wire.h"
#include "lib/platform/files.h"
#include "lib/platform/paths.h"

#include <string.h>

static const WireFormat library_format = {LIBRARY_SIGNATURE, "library", 1};

static bool parse_member(WireReader *reader, Program *program)
{
    char *member = wire_get_string(reader);
    uint32_t size = wire_get_count(reader, "the size of a member");
    const uint8_t *bytes = wire_get_bytes(reader, size);
    char *name = alloc_format("%s(%s)", reader->path, member);
    Object object = {0};
    if (!bytes || !object_parse(name, bytes, size, &object)) {
        free(name);
        free(member);
        return false;
    }
    Module *module = program_add_module(program, name, &object);
    if (module)
        module->member = member;
    else
        free(member);
    return module != NULL;
}

bool library_parse(const char *path, const uint8_t *bytes, size_t size, Program *program)
{
    WireReader reader = wire_open(path, bytes, size, &library_format);
    uint32_t count = wire_get_count(&reader, "the number of members");
    for (uint32_t i = 0; i < count; i++)
        if (!parse_member(&reader, program))
            return false;
    return wire_close(&reader);
}

static void check_exports(Program *program, Module *module, NameTable *exporters)
{
    bool has_exports = false;
    for (size_t i = 0; i < module->object.symbols.count; i++) {
        const ObjectSymbol *symbol = &module->object.symbols.items[i];
        const Module *other = symbol->exported ? names_add(exporters, symbol->name, module) : NULL;
        has_exports |= symbol->exported;
        if (other)
            program_report(program, SEVERITY_ERROR, module, symbol->source,
                           "%s is defined twice: by %s and by %s", symbol->name, other->name,
                           module->name);
    }
    if (!has_exports)
        report_warning("%s exports nothing, so no link will take it from the library",
                       module->name);
}

bool link_make_library(Program *program, Buffer *content)
{
    NameTable exporters = {0};
    size_t start = wire_begin(content, &library_format);
    wire_put_number(content, program->owned.count);
    for (size_t i = 0; i < program->owned.count; i++) {
        Module *module = program->owned.items[i];
        check_exports(program, module, &exporters);

        wire_put_string(content, module->member ? module->member : path_file_name(module->name));
        Buffer object = {0};
        object_serialise(&module->object, &object);
        wire_put_number(content, object.size);
        buffer_append(content, object.bytes, object.size);
        buffer_free(&object);
    }
    wire_end(content, start);
    names_free(&exporters);
    return program->errors == 0;
}

/* Takes over the path, and returns it if there is such a file. */
static char *if_present(char *path)
{
    if (file_exists(path))
        return path;
    free(path);
    return NULL;
}

/* A replica uses the libraries of the machine whose monitor it runs. */
static char *find_in(const char *folder, const Description *machine, const char *name)
{
    char *path = if_present(alloc_format("%s/%s/%s.lib", folder, machine->name, name));
    if (!path)
        path = if_present(alloc_format("%s/%s/%s.lib", folder, machine->monitor, name));
    return path ? path : if_present(alloc_format("%s/%s.lib", folder, name));
}

static void report_missing(const Catalogue *catalogue, const char *const *folders, size_t count,
                           const char *name)
{
    Buffer searched = {0}, machines = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&searched, "%s%s", i ? ", " : "", folders[i]);
    report_error("cannot find -l%s: there is no %s.lib in %s", name, name, (char *)searched.bytes);
    for (size_t d = 0; d < catalogue->descriptions.count; d++) {
        const Description *machine = &catalogue->descriptions.items[d];
        char *path = NULL;
        for (size_t i = 0; machine->is_machine && !path && i < count; i++)
            path = find_in(folders[i], machine, name);
        if (path)
            buffer_printf(&machines, "%s--machine %s", machines.size ? " or " : "", machine->name);
        free(path);
    }
    if (machines.size)
        report_note("it would come with %s", (char *)machines.bytes);
    buffer_free(&searched);
    buffer_free(&machines);
}

static bool add_library(Program *program, const char *name, bool is_needed)
{
    const LinkSettings *settings = program->settings;
    const Hardware *hardware = program->hardware;
    Words folders = {0};
    for (size_t i = 0; i < settings->library_folders.count; i++)
        LIST_ADD(folders, settings->library_folders.items[i]);
    char *self = path_of_program(settings->command), *beside = NULL;
    if (self)
        beside = if_present(alloc_format("%.*slib/6502", path_folder_length(self), self));
    if (beside)
        LIST_ADD(folders, beside);
    LIST_ADD(folders, LIBRARY_FOLDER);

    const Description *machine =
        catalogue_find(hardware->catalogue, hardware->fittings.items[0].machine);
    InputFile file = {0};
    for (size_t i = 0; !file.path && i < folders.count; i++)
        file.name = file.path = find_in(folders.items[i], machine, name);
    if (!file.path && is_needed)
        report_missing(hardware->catalogue, folders.items, folders.count, name);
    bool sound = file.path ? input_read(file.path, LINK_INPUT_LIMIT, &file.content) &&
                                 link_add(program, &file)
                           : !is_needed;
    input_file_free(&file);
    free(folders.items);
    free(beside);
    free(self);
    return sound;
}

bool link_add_library(Program *program, const char *name)
{
    return add_library(program, name, true);
}

bool library_offer(Program *program, const char *name)
{
    return add_library(program, name, false);
}
