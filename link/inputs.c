/* Images and pictures become modules of absolute sections, so that the later stages treat every
 * input alike. */
#include "link/program.h"

#include "lib/base/number.h"
#include "lib/hardware/advice.h"
#include "lib/objects/wire.h"
#include "lib/pictures/png_file.h"
#include "lib/pictures/screen.h"

#include <string.h>

static bool add_image(Program *program, const char *name, const Image *image, bool is_patch)
{
    Image *linked = program->image;
    if (!linked->tape_id)
        linked->tape_id = image->tape_id;
    Object object = {0};
    LIST_ADD(object.files, alloc_string(name));
    if (image->has_entry) {
        LIST_ADD(object.steps, (Step){STEP_NUMBER, image->entry});
        object.entry.count = 1;
    }
    for (Range run = {0}; image_next_run(image, &run);)
        LIST_ADD(object.sections,
                 (Section){.name = alloc_string(""),
                           .kind = SECTION_ABSOLUTE,
                           .address = (uint16_t)run.start,
                           .alignment = 1,
                           .size = run.size,
                           .bytes = alloc_copy(image->bytes + run.start, run.size)});
    Module *module = program_add_module(program, alloc_string(name), &object);
    if (!module)
        return false;
    module->is_image = true;
    module->is_patch = is_patch;
    if (!is_patch)
        program_link_module(program, module);
    return true;
}

static bool read_picture(Program *program, const InputFile *input, Image *image)
{
    const Hardware *hardware = program->hardware;
    const Region *region = screen_choose(hardware, input->name, input->place, program->pictures);
    program->pictures += !input->place;
    Picture picture;
    if (!region || !png_file_parse(input->name, &input->content, &picture))
        return false;
    bool sound =
        screen_load(hardware, region, input->name, &picture, program->settings->dot_style, image);
    free(picture.pixels);
    return sound;
}

/* FILE@ADDRESS, or FILE@REGION for the region's first address. */
static bool address_of_place(const Hardware *hardware, const InputFile *input, int32_t *address)
{
    uint32_t number;
    const Region *region = hardware_find_region(hardware, input->place);
    if (number_parse_hex(input->place, ADDRESS_SPACE - 1, &number)) {
        *address = (int32_t)number;
    } else if (region) {
        *address = (int32_t)region->range.start;
    } else {
        report_error_in(input->name, 0, "'%s' is neither an address nor a region of this system",
                        input->place);
        advise_region(hardware, input->place);
        return false;
    }
    return true;
}

/* Nothing in an image says which of its bytes are addresses, so none is changed. */
static bool move_image(const char *name, Image *image, uint32_t address)
{
    Range from = image_extent(image), to = {address, from.size};
    if (from.size == 0 || from.start == address)
        return true;
    if (range_end(to) > ADDRESS_SPACE)
        return report_error_in(name, 0, "moved to %04X, its bytes at %s would go %u past FFFF",
                               address, range_label(from).text, range_end(to) - ADDRESS_SPACE);
    Image *old = alloc_copy(image, sizeof *image);
    memset(image->bytes, 0, sizeof image->bytes);
    memset(image->defined, false, sizeof image->defined);
    for (Range run = {0}; image_next_run(old, &run);)
        image_store(image, run.start - from.start + address, old->bytes + run.start, run.size);
    free(old);
    if (range_common(from, (Range){image->entry, 1}).size)
        image->entry = (uint16_t)(image->entry - from.start + address);
    report_at(SEVERITY_NOTE, name, 0, 0,
              "its bytes move from %s to %s, but any addresses in them stay as they were; to make "
              "a program run there, turn it into source with ksa-dis and change its origin",
              range_label(from).text, range_label(to).text);
    return true;
}

static bool read_image(Program *program, const InputFile *input, Image *image)
{
    ImageHints hints = program->settings->hints;
    if (input->content.size > IMAGE_FILE_LIMIT)
        return report_error_in(input->name, 0, "the file is past the limit of 16 MiB for an image");
    if (hints.format == IMAGE_UNKNOWN)
        hints.format = image_identify(input->name, &input->content);
    if (hints.format == IMAGE_UNKNOWN)
        return false;
    bool needs_address = image_format_needs_address(hints.format);
    int32_t address = needs_address ? hints.address : NO_ADDRESS;
    if ((input->place && !address_of_place(program->hardware, input, &address)) ||
        !image_parse(input->name, &input->content,
                     (ImageHints){hints.format, needs_address ? address : NO_ADDRESS}, image))
        return false;
    /* A dump may come with the address that is written in it, but records or a PRG file with one
     * suggest that the wrong file was named. */
    program->has_used_address |= (needs_address || hints.format > IMAGE_PRG) && !input->place &&
                                 (int32_t)image_extent(image).start == hints.address;
    return !input->place || move_image(input->name, image, (uint32_t)address);
}

static bool load_image(Program *program, const InputFile *input, bool is_patch)
{
    Image *image = image_new();
    bool sound = (png_file_has_signature(&input->content) ? read_picture(program, input, image)
                                                          : read_image(program, input, image)) &&
                 add_image(program, input->name, image, is_patch);
    free(image);
    return sound;
}

static bool load_object(Program *program, const InputFile *input)
{
    Object object = {0};
    const Buffer *content = &input->content;
    bool sound = program->settings->needs_local_symbols
                     ? object_parse(input->name, content->bytes, content->size, &object)
                     : object_parse_lean(input->name, content->bytes, content->size, &object);
    Module *module = sound ? program_add_module(program, alloc_string(input->name), &object) : NULL;
    if (module)
        program_link_module(program, module);
    return module != NULL;
}

static bool has_signature(const InputFile *input, const char *signature)
{
    return wire_has_signature(input->content.bytes, input->content.size, signature);
}

bool link_add(Program *program, const InputFile *input)
{
    if (program_is_full(program))
        return false;
    const Buffer *content = &input->content;
    bool is_library = has_signature(input, LIBRARY_SIGNATURE);
    if (is_library || has_signature(input, OBJECT_SIGNATURE)) {
        if (input->place)
            return report_error_in(
                input->name, 0, "an object file or a library takes no @: --place moves sections");
        return is_library ? library_parse(input->name, content->bytes, content->size, program)
                          : load_object(program, input);
    }
    if (program->settings->takes_only_objects)
        return report_error_in(
            input->name, 0, "not a ksa65 object file or library, so it cannot go into a library");
    return load_image(program, input, false);
}

bool link_add_patch(Program *program, const InputFile *input)
{
    if (has_signature(input, LIBRARY_SIGNATURE) || has_signature(input, OBJECT_SIGNATURE))
        return report_error_in(input->name, 0,
                               "--patch takes an image; make one of this with ksa-ld -o fix.hex %s",
                               input->name);
    return !program_is_full(program) && load_image(program, input, true);
}

bool link_end_inputs(const Program *program)
{
    bool is_unused = program->settings->hints.address != NO_ADDRESS && !program->has_used_address;
    return !is_unused || report_error("--address is for a raw binary, and no input is one; "
                                      "FILE@ADDRESS moves the bytes of an image, and --place moves "
                                      "relocatable sections");
}
