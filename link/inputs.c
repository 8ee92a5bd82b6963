/* Images and pictures become modules of absolute sections, so that the later stages treat every
 * input alike. */
#include "link/inputs.h"

#include "lib/base/input.h"
#include "lib/base/number.h"
#include "lib/hardware/advice.h"
#include "lib/objects/wire.h"
#include "lib/pictures/screen.h"
#include "lib/platform/files.h"
#include "lib/platform/paths.h"
#include "link/library.h"

#include <stdlib.h>
#include <string.h>

enum { INPUT_FILE_LIMIT = 64 << 20 };

typedef struct {
    Program *program;
    const LinkSettings *settings;
    size_t pictures; /* that have gone where they were not sent */
    bool address_used;
} Intake;

typedef struct {
    const char *name;
    const char *place; /* what followed an @, or NULL */
    Buffer content;
} Input;

static bool link_object(Intake *intake, const char *name, Object *object)
{
    Module *module = program_add_module(intake->program, alloc_string(name), object);
    if (module)
        program_link_module(intake->program, module);
    return module != NULL;
}

static bool link_image(Intake *intake, const char *name, const Image *image)
{
    Image *linked = intake->program->image;
    if (image->has_entry && !image_offer_entry(linked, image->entry))
        report_at(SEVERITY_WARNING, name, 0, 0,
                  "the entry address %04X is not used, since %04X came first", image->entry,
                  linked->entry);
    if (!linked->tape_id)
        linked->tape_id = image->tape_id;
    Object object = {0};
    LIST_ADD(object.files, alloc_string(name));
    for (Range run = {0}; image_next_run(image, &run);)
        LIST_ADD(object.sections,
                 (Section){.name = alloc_string(""),
                           .kind = SECTION_ABSOLUTE,
                           .address = (uint16_t)run.start,
                           .alignment = 1,
                           .size = run.size,
                           .bytes = alloc_copy(image->bytes + run.start, run.size)});
    return link_object(intake, name, &object);
}

static bool refuse(const Input *input, const char *cause)
{
    report_at(SEVERITY_ERROR, input->name, 0, 0, "%s", cause);
    return false;
}

static bool read_picture(Intake *intake, const Input *input, Image *image)
{
    const Hardware *hardware = intake->program->hardware;
    const Region *region = screen_choose(hardware, input->name, input->place, intake->pictures);
    intake->pictures += !input->place;
    Picture picture;
    if (!region || !png_file_parse(input->name, &input->content, &picture))
        return false;
    bool sound =
        screen_load(hardware, region, input->name, &picture, intake->settings->dot_style, image);
    free(picture.pixels);
    return sound;
}

/* FILE@ADDRESS, or FILE@REGION for the region's first address. */
static bool address_of_place(const Hardware *hardware, const Input *input, int32_t *address)
{
    uint32_t number;
    const Region *region = hardware_find_region(hardware, input->place);
    if (number_parse_hex(input->place, ADDRESS_SPACE - 1, &number)) {
        *address = (int32_t)number;
    } else if (region) {
        *address = (int32_t)region->range.start;
    } else {
        report_at(SEVERITY_ERROR, input->name, 0, 0,
                  "'%s' is neither an address nor a region of this system", input->place);
        advise_region(hardware, input->place);
        return false;
    }
    return true;
}

static bool read_image(Intake *intake, const Input *input, Image *image)
{
    ImageHints hints = intake->settings->hints;
    if (input->content.size > IMAGE_FILE_LIMIT)
        return refuse(input, "the file is past the limit of 16 MiB for an image");
    if (hints.format == IMAGE_UNKNOWN)
        hints.format = image_identify(input->name, &input->content);
    if (hints.format == IMAGE_UNKNOWN)
        return false;
    /* A dump may come with the address that is written in it, but records or a PRG file with one
     * suggest that the wrong file was named. */
    bool takes_address = hints.format == IMAGE_BINARY || hints.format > IMAGE_PRG;
    if (!takes_address && input->place)
        return refuse(input, "only a raw binary takes an @: this file has its own addresses");
    if (!image_format_needs_address(hints.format))
        hints.address = NO_ADDRESS;
    if ((input->place && !address_of_place(intake->program->hardware, input, &hints.address)) ||
        !image_parse(input->name, &input->content, hints, image))
        return false;
    intake->address_used |= takes_address && !input->place &&
                            (int32_t)image_extent(image).start == intake->settings->hints.address;
    return true;
}

/* They are for listings, and for the hint to export a name that another input wants. */
static bool needs_local_symbols(const LinkSettings *settings)
{
    return settings->action != ACTION_LINK || settings->map || settings->labels ||
           settings->input_count + settings->libraries.count > 1;
}

static bool load_object(Intake *intake, const Input *input)
{
    Object object = {0};
    const Buffer *content = &input->content;
    bool sound = needs_local_symbols(intake->settings)
                     ? object_parse(input->name, content->bytes, content->size, &object)
                     : object_parse_lean(input->name, content->bytes, content->size, &object);
    return sound && link_object(intake, input->name, &object);
}

static bool has_signature(const Input *input, const char *signature)
{
    return wire_has_signature(input->content.bytes, input->content.size, signature);
}

static bool load_content(Intake *intake, const Input *input)
{
    const Buffer *content = &input->content;
    bool is_library = has_signature(input, LIBRARY_SIGNATURE);
    if (is_library || has_signature(input, OBJECT_SIGNATURE)) {
        if (input->place)
            return refuse(input, "an object file or a library takes no @: --place moves sections");
        return is_library
                   ? library_parse(input->name, content->bytes, content->size, intake->program)
                   : load_object(intake, input);
    }
    if (intake->settings->action == ACTION_LIBRARY)
        return refuse(input, "not a ksa65 object file or library, so it cannot go into a library");
    Image *image = image_new();
    bool sound = (png_file_has_signature(content) ? read_picture(intake, input, image)
                                                  : read_image(intake, input, image)) &&
                 link_image(intake, input->name, image);
    free(image);
    return sound;
}

static bool load_file(Intake *intake, const char *path, const char *place)
{
    Input input = {.name = input_name(path), .place = place};
    bool sound = input_read(path, INPUT_FILE_LIMIT, &input.content) && load_content(intake, &input);
    buffer_free(&input.content);
    return sound;
}

/* A file that really has an @ in its name is taken as it is. */
static bool load_operand(Intake *intake, const char *operand)
{
    const char *at = strrchr(operand, '@');
    if (!at || at == operand || path_folder_length(at) > 0 || file_exists(operand))
        return load_file(intake, operand, NULL);
    char *path = alloc_substring(operand, (size_t)(at - operand));
    bool sound = load_file(intake, path, at + 1);
    free(path);
    return sound;
}

static bool load_library(Intake *intake, const char *name)
{
    const LinkSettings *settings = intake->settings;
    const Hardware *hardware = intake->program->hardware;
    LibrarySearch search = {settings->library_folders.items, settings->library_folders.count,
                            hardware->fittings.items[0].machine, hardware->catalogue,
                            settings->command};
    char *path = library_find(&search, name);
    bool sound = path && load_file(intake, path, NULL);
    free(path);
    return sound;
}

bool inputs_load(Program *program, const LinkSettings *settings)
{
    Intake intake = {.program = program, .settings = settings};
    bool sound = true;
    for (size_t i = 0; i < settings->input_count && !program_is_full(program); i++)
        sound &= load_operand(&intake, settings->inputs[i]);
    for (size_t i = 0; i < settings->libraries.count && !program_is_full(program); i++)
        sound &= load_library(&intake, settings->libraries.items[i]);
    if (sound && settings->hints.address != NO_ADDRESS && !intake.address_used) {
        report_error("--address is for a raw binary, and no input is one; --place moves "
                     "relocatable sections");
        return false;
    }
    return sound;
}
