/* A raw binary goes where FILE@ADDRESS or --address says. A raw ROM with neither is the monitor,
 * or on a machine that has none ends at the top of memory. */
#include "lib/simulator/load.h"

#include "lib/base/input.h"
#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/simulator/machine/build.h"
#include "lib/simulator/machine/bus.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_ENTRY = 0x0200 };

typedef struct {
    char *path;
    const char *name;
    Buffer content;
    ImageHints hints; /* with the address that followed an @ */
    Image *image;
} File;

/* A file that really has an @ in its name is taken as it is. */
static bool open_file(File *file, const char *operand, ImageFormat format)
{
    const char *at = strrchr(operand, '@');
    uint32_t address = 0;
    bool placed = at && !file_exists(operand) && number_parse_hex(at + 1, UINT16_MAX, &address);
    *file =
        (File){.path = alloc_substring(operand, placed ? (size_t)(at - operand) : strlen(operand)),
               .hints = {format, placed ? (int32_t)address : NO_ADDRESS},
               .image = image_new()};
    file->name = input_name(file->path);
    if (!input_read(file->path, IMAGE_FILE_LIMIT, &file->content))
        return false;
    if (format == IMAGE_UNKNOWN)
        file->hints.format = image_identify(file->name, &file->content);
    return file->hints.format != IMAGE_UNKNOWN;
}

static bool lacks_address(const File *file)
{
    return image_format_needs_address(file->hints.format) && file->hints.address == NO_ADDRESS;
}

static bool parse_file(File *file)
{
    if (!image_parse(file->name, &file->content, file->hints, file->image))
        return false;
    if (image_extent(file->image).size == 0)
        report_at(SEVERITY_ERROR, file->name, 0, 0, "holds no bytes");
    return image_extent(file->image).size > 0;
}

static void close_file(File *file)
{
    free(file->path);
    free(file->image);
    buffer_free(&file->content);
}

static bool place_rom(const Computer *computer, File *file)
{
    Range socket = computer_rom_range(computer);
    size_t size = file->content.size;
    if (socket.size == ADDRESS_SPACE ? size > socket.size : size != socket.size) {
        report_at(SEVERITY_ERROR, file->name, 0, 0,
                  "has %lu bytes, but the %s's ROM at %s has %u; write FILE@ADDRESS for a part of "
                  "it, or for another ROM",
                  (unsigned long)size, computer->machine->model, range_label(socket).text,
                  socket.size);
        return false;
    }
    file->hints.address = (uint16_t)(range_end(socket) - size);
    return true;
}

bool load_roms(Computer *computer, const SimulatorSettings *settings)
{
    bool sound = true;
    for (size_t i = 0; sound && i < settings->roms.count; i++) {
        File file;
        sound = open_file(&file, settings->roms.items[i], IMAGE_UNKNOWN) &&
                (!lacks_address(&file) || place_rom(computer, &file)) && parse_file(&file) &&
                computer_fit_rom(computer, file.name, file.image);
        close_file(&file);
    }
    return sound;
}

static bool merge_file(Image *all, const File *file)
{
    uint32_t conflict;
    if (!image_merge(all, file->image, &conflict)) {
        report_at(SEVERITY_ERROR, file->name, 0, 0,
                  "puts %02X at %04X, where an earlier image has %02X",
                  file->image->bytes[conflict], (unsigned)conflict, all->bytes[conflict]);
        return false;
    }
    if (!all->has_entry) {
        all->has_entry = file->image->has_entry;
        all->entry = file->image->entry;
    }
    return true;
}

static bool find_entry(const Computer *computer, const Image *all, uint16_t *entry)
{
    uint16_t reset = bus_peek(computer, RESET_VECTOR) | bus_peek(computer, RESET_VECTOR + 1) << 8;
    bool has_reset =
        (computer->marks[RESET_VECTOR] & (MARK_FILLED | MARK_MONITOR)) == MARK_FILLED &&
        reset != 0 && reset < NMI_VECTOR &&
        (computer->marks[reset] & (MARK_FILLED | MARK_EXIT)) == MARK_FILLED;
    *entry = all->has_entry ? all->entry : has_reset ? reset : USUAL_ENTRY;
    if (all->has_entry || has_reset || all->defined[USUAL_ENTRY])
        return true;
    const bool *above = memchr(all->defined + USUAL_ENTRY, true, ADDRESS_SPACE - USUAL_ENTRY);
    Range extent = image_extent(all);
    if (extent.size == 0) {
        report_error("no ROM has the reset vector, so there is nowhere to start; give --entry");
        return false;
    }
    *entry = above ? (uint32_t)(above - all->defined) : extent.start;
    report_note("nothing is loaded at %04X, so the run starts at %04X; --entry chooses",
                USUAL_ENTRY, *entry);
    return true;
}

bool load_images(Computer *computer, const SimulatorSettings *settings, uint16_t *entry)
{
    Image *all = image_new();
    bool sound = true, used_address = false;
    for (size_t i = 0; sound && i < settings->images.count; i++) {
        File file;
        sound = open_file(&file, settings->images.items[i], settings->hints.format);
        if (sound && lacks_address(&file))
            file.hints.address = settings->hints.address;
        sound = sound && parse_file(&file) && merge_file(all, &file) &&
                computer_load(computer, file.name, file.image);
        used_address |= (int32_t)image_extent(file.image).start == settings->hints.address;
        close_file(&file);
    }
    if (sound && settings->hints.address != NO_ADDRESS && !used_address) {
        report_error("--address is for a raw binary, and no image is one; --entry says where to "
                     "start");
        sound = false;
    }
    sound = sound && (!entry || find_entry(computer, all, entry));
    free(all);
    return sound;
}
