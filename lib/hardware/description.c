/* The catalogue of descriptions, and the questions that one can answer without being fitted. */
#include "lib/hardware/description.h"

#include "lib/base/input.h"
#include "lib/base/number.h"
#include "lib/base/text.h"
#include "lib/formats/image.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DESCRIPTION_FILE_LIMIT = 256 << 10, MOST_BASES_LISTED = 8 };

const RegionTraits region_traits[] = {
    [REGION_RAM] = {"ram", "RAM", '.', .loadable = true},
    [REGION_SPARE] = {"spare", "spare RAM", ',', .loadable = true},
    [REGION_PICTURE] = {"picture", "a visible picture", 'p', .loadable = true, .guarded = true},
    [REGION_GLYPHS] = {"glyphs", "character RAM", 'g', .loadable = true},
    [REGION_STACK] = {"stack", "the stack page", 's', .loadable = true, .guarded = true,
                      .warns = true},
    [REGION_MONITOR] = {"monitor", "the monitor's variables", 'm', .loadable = true,
                        .guarded = true, .warns = true},
    [REGION_EPROM] = {"eprom", "EPROM", 'e', .loadable = true},
    [REGION_ROM] = {"rom", "ROM", 'R', .loadable = false},
    [REGION_IO] = {"io", "I/O", 'I', .loadable = false},
    [REGION_VECTORS] = {"vectors", "the mirror of the monitor's vectors", 'V', .loadable = false},
};

bool catalogue_read(Catalogue *catalogue, const char *path)
{
    Buffer content = {0};
    bool sound = input_read(path, DESCRIPTION_FILE_LIMIT, &content) &&
                 text_normalise(&content, input_name(path)) &&
                 catalogue_parse(catalogue, input_name(path), (const char *)content.bytes);
    buffer_free(&content);
    return sound;
}

bool catalogue_add_built_ins(Catalogue *catalogue)
{
    for (const char *const *text = built_in_files; *text; text++)
        if (!catalogue_parse(catalogue, "(built in)", *text))
            return false;
    return true;
}

bool catalogue_load(Catalogue *catalogue, const char *const *paths, size_t count)
{
    bool sound = catalogue_add_built_ins(catalogue);
    for (size_t i = 0; sound && i < count; i++)
        sound = catalogue_read(catalogue, paths[i]);
    return sound;
}

const Description *catalogue_find(const Catalogue *catalogue, const char *name)
{
    for (size_t i = 0; i < catalogue->descriptions.count; i++)
        if (strcasecmp(catalogue->descriptions.items[i].name, name) == 0)
            return &catalogue->descriptions.items[i];
    return NULL;
}

void catalogue_add(Catalogue *catalogue, const Description *description)
{
    const Description *found = catalogue_find(catalogue, description->name);
    if (!found) {
        LIST_ADD(catalogue->descriptions, *description);
        return;
    }
    Description *old = &catalogue->descriptions.items[found - catalogue->descriptions.items];
    description_free(old);
    *old = *description;
}

void catalogue_free(Catalogue *catalogue)
{
    for (size_t i = 0; i < catalogue->descriptions.count; i++)
        description_free(&catalogue->descriptions.items[i]);
    for (size_t i = 0; i < catalogue->texts.count; i++)
        free(catalogue->texts.items[i]);
    free(catalogue->descriptions.items);
    free(catalogue->texts.items);
}

void description_free(Description *description)
{
    for (size_t i = 0; i < description->options.count; i++)
        free(description->options.items[i].values.items);
    free(description->options.items);
    free(description->bases.items);
    free(description->facts.items);
}

int description_find_option(const Description *description, const char *name)
{
    for (size_t i = 0; i < description->options.count; i++)
        if (strcasecmp(description->options.items[i].name, name) == 0)
            return (int)i;
    return NO_OPTION;
}

const BoardOption *description_sizing_option(const Description *description)
{
    int index = description->size.option;
    if (index == NO_OPTION || !description->options.items[index].takes_any_number)
        return NULL;
    return &description->options.items[index];
}

bool description_allows_base(const Description *description, uint32_t base)
{
    for (size_t i = 0; i < description->bases.count; i++) {
        BaseRange range = description->bases.items[i];
        if (base >= range.first && base <= range.last && (base - range.first) % range.step == 0)
            return true;
    }
    return false;
}

char *description_list_bases(const Description *description)
{
    Buffer list = {0};
    buffer_append(&list, "", 0);
    for (size_t i = 0; i < description->bases.count; i++) {
        BaseRange range = description->bases.items[i];
        if ((range.last - range.first) / range.step >= MOST_BASES_LISTED)
            buffer_printf(&list, "%s%04X to %04X in steps of %04X", list.size ? ", " : "",
                          range.first, range.last, range.step);
        else
            for (uint32_t base = range.first; base <= range.last; base += range.step)
                buffer_printf(&list, "%s%04X", list.size ? ", " : "", base);
    }
    return (char *)list.bytes;
}

char *option_list_values(const BoardOption *option)
{
    Buffer list = {0};
    for (size_t i = 0; i < option->values.count; i++)
        buffer_printf(&list, "%s%s", i ? "|" : "", option->values.items[i]);
    buffer_printf(&list, "%s", option->takes_any_number ? "|SIZE" : "");
    return (char *)list.bytes;
}

bool option_values_agree(const char *one, const char *other)
{
    uint32_t one_size, other_size;
    return strcasecmp(one, other) == 0 ||
           (parse_size(one, &one_size) && parse_size(other, &other_size) && one_size == other_size);
}

const char *option_match(const BoardOption *option, const char *value)
{
    for (size_t i = 0; i < option->values.count; i++)
        if (option_values_agree(option->values.items[i], value))
            return option->values.items[i];
    uint32_t size;
    return option->takes_any_number && parse_size(value, &size) ? value : NULL;
}

bool parse_size(const char *text, uint32_t *size)
{
    size_t digits = strspn(text, "0123456789");
    if (digits == 0 || digits > 2 || strcasecmp(text + digits, "k") != 0)
        return number_parse_hex(text, ADDRESS_SPACE, size);
    *size = (uint32_t)strtoul(text, NULL, 10) * 1024;
    return *size <= ADDRESS_SPACE;
}
