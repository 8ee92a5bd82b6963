/* A raw binary goes where FILE@ADDRESS or --address says. A raw ROM with neither is the monitor,
 * or on a machine that has none ends at the top of memory. */
#include "lib/simulator/parts.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"

#include <string.h>

enum { USUAL_ENTRY = 0x0200 };

/* With the address that followed an @. */
static ImageHints hints_for(const InputFile *file, ImageFormat format)
{
    uint32_t address = 0;
    bool is_placed = file->place && number_parse_hex(file->place, UINT16_MAX, &address);
    return (ImageHints){format == IMAGE_UNKNOWN ? image_identify(file->name, &file->content)
                                                : format,
                        is_placed ? (int32_t)address : NO_ADDRESS};
}

static bool lacks_address(ImageHints hints)
{
    return hints.format != IMAGE_UNKNOWN && image_format_needs_address(hints.format) &&
           hints.address == NO_ADDRESS;
}

static bool parse_file(const InputFile *file, ImageHints hints, Image *image)
{
    if (hints.format == IMAGE_UNKNOWN || !image_parse(file->name, &file->content, hints, image))
        return false;
    return image_extent(image).size > 0 || report_error_in(file->name, 0, "holds no bytes");
}

static bool place_rom(const Computer *computer, const InputFile *file, ImageHints *hints)
{
    Range socket = computer_rom_range(computer);
    size_t size = file->content.size;
    if (socket.size == ADDRESS_SPACE ? size > socket.size : size != socket.size)
        return report_error_in(
            file->name, 0,
            "has %lu bytes, but the %s's ROM at %s has %u; write FILE@ADDRESS for a part of "
            "it, or for another ROM",
            (unsigned long)size, computer->machine->model, range_label(socket).text, socket.size);
    hints->address = (uint16_t)(range_end(socket) - size);
    return true;
}

/* A ROM may be laid over part of another. */
static bool load_roms(Computer *computer, const SimulatorSettings *settings, Image *all)
{
    bool sound = true;
    for (size_t i = 0; sound && i < settings->roms.count; i++) {
        const InputFile *file = &settings->roms.items[i];
        ImageHints hints = hints_for(file, IMAGE_UNKNOWN);
        Image *image = image_new();
        sound = (!lacks_address(hints) || place_rom(computer, file, &hints)) &&
                parse_file(file, hints, image) && computer_fit_rom(computer, file->name, image);
        for (Range run = {0}; image_next_run(image, &run);)
            image_store(all, run.start, image->bytes + run.start, run.size);
        free(image);
    }
    return sound;
}

static bool add_image(Computer *computer, Image *all, const char *name, const Image *image,
                      bool is_entry_wanted)
{
    uint32_t conflict;
    if (!image_merge(all, image, &conflict))
        return report_error_in(name, 0, "puts %02X at %04X, where an earlier image has %02X",
                               image->bytes[conflict], (unsigned)conflict, all->bytes[conflict]);
    if (is_entry_wanted && image->has_entry && image->entry != all->entry)
        report_at(SEVERITY_WARNING, name, 0, 0,
                  "the entry address %04X is not used, since %04X came first; --entry chooses",
                  image->entry, all->entry);
    return computer_load(computer, name, image);
}

static bool find_entry(const Computer *computer, const Image *all, uint16_t *entry)
{
    uint16_t reset = bus_peek(computer, RESET_VECTOR) | bus_peek(computer, RESET_VECTOR + 1) << 8;
    bool has_reset =
        (computer->marks[RESET_VECTOR] & (MARK_FILLED | MARK_MONITOR)) == MARK_FILLED &&
        reset != 0 && reset < NMI_VECTOR &&
        (computer->marks[reset] & (MARK_FILLED | MARK_EXIT)) == MARK_FILLED;
    *entry = all->has_entry ? all->entry : reset;
    if (all->has_entry || has_reset)
        return true;
    const bool *above = memchr(all->defined + USUAL_ENTRY, true, ADDRESS_SPACE - USUAL_ENTRY);
    Range extent = image_extent(all);
    if (extent.size == 0)
        return report_error(
            "no ROM has the reset vector, so there is nowhere to start; give --entry");
    *entry = above ? (uint32_t)(above - all->defined) : extent.start;
    if (extent.start != USUAL_ENTRY)
        report_note("the program does not say where it starts, so %04X is a guess; if that is "
                    "wrong, give --entry, or end its source with .END START",
                    *entry);
    return true;
}

static bool load_images(Computer *computer, const SimulatorSettings *settings, Image *all)
{
    bool sound = true, used_address = false;
    for (size_t i = 0; sound && i < settings->images.count; i++) {
        const InputFile *file = &settings->images.items[i];
        ImageHints hints = hints_for(file, settings->hints.format);
        Image *image = image_new();
        if (lacks_address(hints))
            hints.address = settings->hints.address;
        sound = parse_file(file, hints, image) &&
                add_image(computer, all, file->name, image,
                          !settings->entry && !settings->starts_in_monitor &&
                              !settings->basic.interpreter);
        used_address |= (int32_t)image_extent(image).start == settings->hints.address;
        free(image);
    }
    if (sound && settings->hints.address != NO_ADDRESS && !used_address) {
        report_error("--address is for a raw binary, and no image is one; --entry says where to "
                     "start");
        sound = false;
    }
    return sound;
}

/* Any ROM but the maker's monitor, if it has the machine to itself, is itself the program. */
static bool boot(Computer *computer, const SimulatorSettings *settings, bool *has_program)
{
    if (settings->basic.interpreter)
        return computer_boot(computer, false);
    if (settings->starts_in_monitor && !computer->has_rom)
        return report_misuse("--monitor needs the monitor's --rom");
    *has_program = !settings->starts_in_monitor &&
                   (settings->images.count || settings->entry || !computer->has_rom);
    if (!computer->has_rom || computer->has_own_monitor || *has_program)
        return computer_boot(computer, !*has_program);
    computer_reset(computer);
    return true;
}

/* The monitor starts first, since it would spoil a program's part of the zero page. */
bool simulation_load(Simulation *simulation, uint16_t *entry, bool *has_program)
{
    const SimulatorSettings *settings = simulation->settings;
    Computer *computer = simulation->computer;
    Image *roms = image_new(), *images = image_new();
    bool sound = load_roms(computer, settings, roms) && boot(computer, settings, has_program) &&
                 load_images(computer, settings, images) &&
                 (!*has_program || settings->entry || find_entry(computer, images, entry)) &&
                 (!settings->basic.interpreter || simulation_start_basic(simulation, images));
    if (sound && settings->wants_footprint)
        simulation->observer.footprint =
            footprint_new(computer, settings->images.count ? images : roms);
    free(roms);
    free(images);
    return sound;
}
