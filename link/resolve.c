/* Binds imports to definitions, and brings in the library members that this needs.
 *
 * A name comes from -D or a linked module, failing that from the hardware, and failing that from
 * the first library member to export it. The order of libraries and objects matters no further:
 * members join the end of the list of modules, and have their own imports bound in turn. */
#include "link/ld65.h"

#include "lib/base/suggest.h"
#include "lib/hardware/advice.h"

#include <strings.h>

static void define_hardware_symbols(Program *program, const Fitting *fitting)
{
    for (const Fact *fact = NULL; fitting_next_fact(fitting, FACT_SYMBOL, &fact);) {
        Global *global = program_global(program, fitting_name(fitting, fact));
        uint16_t value = (uint16_t)fitting_amount(fitting, fact->amount);
        if (global->origin && global->value != value) {
            report_error_in(fitting->description->path, fact->line,
                            "%s defines %s as %04X, but %s has made it %04X",
                            fitting->description->name, global->name, value, global->origin,
                            global->value);
            program->errors++;
        }
        *global = (Global){.name = global->name,
                           .origin = fitting->description->name,
                           .state = VALUE_KNOWN,
                           .value = value,
                           .from_hardware = true};
    }
}

static void define_export(Program *program, Module *module, const ObjectSymbol *symbol)
{
    Global *global = program_global(program, alloc_string(symbol->name));
    if (global->origin && !global->from_hardware && !global->is_weak) {
        if (program_report(program, SEVERITY_ERROR, module, symbol->source,
                           "%s is defined twice: by %s and by %s", symbol->name, global->origin,
                           module->name) &&
            global->module)
            program_report(program, SEVERITY_NOTE, global->module, global->symbol->source,
                           "the first definition is here");
        return;
    }
    if (global->from_hardware)
        program_report(program, SEVERITY_WARNING, module, symbol->source,
                       "this %s takes the place of the one that %s defines", symbol->name,
                       global->origin);
    *global = (Global){.name = global->name,
                       .origin = module->name,
                       .module = module,
                       .symbol = symbol,
                       .imported = global->imported};
}

static void define_exports(Program *program, Module *module)
{
    for (size_t i = 0; i < module->object.symbols.count; i++)
        if (module->object.symbols.items[i].exported)
            define_export(program, module, &module->object.symbols.items[i]);
}

static NameTable index_members(const Program *program)
{
    NameTable offers = {0};
    for (size_t i = 0; i < program->owned.count; i++) {
        Module *module = program->owned.items[i];
        for (size_t s = 0; !module->linked && s < module->object.symbols.count; s++)
            if (module->object.symbols.items[s].exported)
                names_add(&offers, module->object.symbols.items[s].name, module);
    }
    return offers;
}

static void advise_spelling(const Program *program, const char *name)
{
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < program->globals.count; i++)
        suggestion_consider(&suggestion, program->globals.items[i]->name);
    for (size_t i = 0; i < program->owned.count; i++) {
        const Module *module = program->owned.items[i];
        for (size_t s = 0; s < module->object.symbols.count; s++) {
            const ObjectSymbol *symbol = &module->object.symbols.items[s];
            if (symbol->exported) {
                suggestion_consider(&suggestion, symbol->name);
            } else if (module->linked && strcasecmp(symbol->name, name) == 0) {
                report_note("%s defines %s, but does not export it", module->name, symbol->name);
                return;
            }
        }
    }
    if (suggestion.best)
        report_note("did you mean %s?", suggestion.best);
}

/* Each machine has its own console library, so with no machine there is none. */
static bool advise_console(const Program *program, const char *name)
{
    bool applies = machine_of(program->hardware)->yields && strncasecmp(name, "CON_", 4) == 0;
    if (applies)
        report_note("%s would come from the console library, which needs a --machine", name);
    return applies;
}

static void bind_import(Program *program, const NameTable *offers, Module *module, uint32_t index,
                        SourceLine use)
{
    const char *name = module->object.imports.items[index].name;
    Global *global = names_find(&program->globals_by_name, name);
    Module *member = global ? NULL : names_find(offers, name);
    if (member) {
        program_link_module(program, member);
        define_exports(program, member);
        global = names_find(&program->globals_by_name, name);
    }
    module->imports[index] = global;
    if (global)
        global->imported = true;
    else if (program_report(program, SEVERITY_ERROR, module, use,
                            "%s is undefined: %s imports it, and nothing exports it", name,
                            module->name) &&
             !advise_symbol(program->hardware, name) && !advise_console(program, name))
        advise_spelling(program, name);
}

typedef struct {
    bool found;
    SourceLine source;
} FirstUse;

static void note_uses(const Object *object, StepRange range, SourceLine source, FirstUse *uses)
{
    for (uint32_t i = 0; i < range.count; i++) {
        Step step = object->steps.items[range.first + i];
        if (step.kind == STEP_IMPORT && !uses[step.operand].found)
            uses[step.operand] = (FirstUse){true, source};
    }
}

/* An import that is declared and never used costs nothing, so one file can declare a whole
 * library's names. */
static void bind_imports(Program *program, const NameTable *offers, Module *module)
{
    const Object *object = &module->object;
    if (object->imports.count == 0)
        return;
    FirstUse *uses = alloc_zeroed(object->imports.count, sizeof *uses);
    for (size_t i = 0; i < object->fixups.count; i++)
        note_uses(object, object->fixups.items[i].value, object->fixups.items[i].source, uses);
    for (size_t i = 0; i < object->symbols.count; i++)
        note_uses(object, object->symbols.items[i].value, object->symbols.items[i].source, uses);
    for (size_t i = 0; i < object->assertions.count; i++)
        note_uses(object, object->assertions.items[i].condition, object->assertions.items[i].source,
                  uses);
    if (!module->member)
        note_uses(object, object->entry, object->entry_source, uses);
    module->imports = alloc_zeroed(object->imports.count, sizeof(Global *));
    for (uint32_t i = 0; i < object->imports.count; i++)
        if (uses[i].found)
            bind_import(program, offers, module, i, uses[i].source);
    free(uses);
}

bool program_resolve(Program *program, const Definition *definitions, size_t count)
{
    for (size_t i = 0; i < program->hardware->fittings.count; i++)
        define_hardware_symbols(program, &program->hardware->fittings.items[i]);
    if (program->ld65)
        ld65_declare(program);
    for (size_t i = 0; i < count; i++) {
        Global *global = program_global(program, alloc_string(definitions[i].name));
        *global = (Global){.name = global->name,
                           .origin = "-D",
                           .state = VALUE_KNOWN,
                           .value = definitions[i].value};
    }
    for (size_t i = 0; i < program->modules.count; i++)
        define_exports(program, program->modules.items[i]);
    NameTable offers = index_members(program);
    for (size_t i = 0; i < program->modules.count; i++)
        bind_imports(program, &offers, program->modules.items[i]);
    names_free(&offers);
    return program->errors == 0;
}
