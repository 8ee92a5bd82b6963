/* The format is the VICE monitor's, "al 000200 .NAME", which other assemblers write too. */
#include "lib/simulator/debug/labels.h"

#include "lib/base/input.h"
#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "lib/base/word.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LAST_ADDRESS = 0xFFFF };

static bool parse_line(Labels *labels, const char *line)
{
    Word command = word_at(line), place = word_after(command), name = word_after(place);
    if (command.length == 0)
        return true;
    char *digits = alloc_substring(place.text, place.length);
    uint32_t value;
    bool has_value =
        number_parse_hex(digits + (strncasecmp(digits, "C:", 2) == 0 ? 2 : 0), UINT32_MAX, &value);
    free(digits);
    int dot = name.text[0] == '.';
    if (!word_is(command, "al") || !has_value || name.length <= dot || word_after(name).length)
        return false;
    /* A greater value is a constant, and names no address. */
    if (value <= LAST_ADDRESS)
        LIST_ADD(*labels, (AddressLabel){alloc_substring(name.text + dot, name.length - dot), value,
                                         labels->count});
    return true;
}

static int compare_symbols(const void *left, const void *right)
{
    const AddressLabel *one = left, *other = right;
    if (one->address != other->address)
        return one->address - other->address;
    return (one->order < other->order) - (one->order > other->order);
}

bool labels_parse(Labels *labels, const char *path, Buffer *content)
{
    bool sound = text_normalise(content, path);
    unsigned number = 1;
    for (const char *line = (char *)content->bytes; sound && line && *line;
         line = next_line(line), number++) {
        sound = parse_line(labels, line);
        if (!sound)
            report_at(SEVERITY_ERROR, path, number, 0,
                      "expected a label as ksa-ld --labels writes it, such as 'al 000200 .START'");
    }
    if (labels->count)
        qsort(labels->items, labels->count, sizeof(AddressLabel), compare_symbols);
    return sound;
}

bool labels_read(Labels *labels, const char *path)
{
    Buffer content = {0};
    bool sound = input_read(path, LABEL_FILE_LIMIT, &content) &&
                 labels_parse(labels, input_name(path), &content);
    buffer_free(&content);
    return sound;
}

void labels_free(Labels *labels)
{
    for (size_t i = 0; i < labels->count; i++)
        free(labels->items[i].name);
    free(labels->items);
}

/* Of several at one address, the sort puts the first that was read last. */
const AddressLabel *labels_nearest(const Labels *labels, uint16_t address)
{
    size_t low = 0, high = labels->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (labels->items[middle].address <= address)
            low = middle + 1;
        else
            high = middle;
    }
    const AddressLabel *symbol = low ? &labels->items[low - 1] : NULL;
    return symbol && address - symbol->address < LABEL_REACH ? symbol : NULL;
}

ShortText labels_describe(const Labels *labels, uint16_t address)
{
    const AddressLabel *symbol = labels_nearest(labels, address);
    ShortText label;
    if (!symbol)
        snprintf(label.text, sizeof label.text, "%04X", address);
    else if (symbol->address == address)
        snprintf(label.text, sizeof label.text, "%04X (%.40s)", address, symbol->name);
    else
        snprintf(label.text, sizeof label.text, "%04X (%.40s+%X)", address, symbol->name,
                 (unsigned)(address - symbol->address));
    return label;
}

bool labels_find(const Labels *labels, const char *option, const char *text, uint16_t *address)
{
    const AddressLabel *found = NULL;
    Suggestion suggestion = {.word = text};
    for (const AddressLabel *symbol = labels->items; symbol < LIST_END(*labels); symbol++) {
        suggestion_consider(&suggestion, symbol->name);
        if (strcasecmp(symbol->name, text) != 0)
            continue;
        if (found && found->address != symbol->address) {
            report_error("%s: %s is at both %04X and %04X; give the address", option, text,
                         found->address, symbol->address);
            return false;
        }
        found = symbol;
    }
    uint32_t value = found ? found->address : 0;
    if (found || number_parse_hex(text, LAST_ADDRESS, &value)) {
        *address = value;
        return true;
    }
    report_error("%s takes a hex address or a label, and '%s' is neither", option, text);
    if (suggestion.best)
        report_note("did you mean %s?", suggestion.best);
    else if (labels->count == 0)
        report_note("--labels reads the file that ksa-ld --labels writes");
    return false;
}
