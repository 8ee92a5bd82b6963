/* A file of labels is read, and each label must then be found again by its address. */
#include "lib/objects/labels.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer content = {0};
    buffer_append(&content, data, size);
    Labels labels = {0};
    labels_parse(&labels, "fuzz.lbl", &content);
    for (const AddressLabel *symbol = labels.names.items; symbol < LIST_END(labels.names);
         symbol++) {
        if (labels_nearest(&labels, symbol->address)->address != symbol->address)
            abort();
        labels_describe(&labels, symbol->address + 1);
    }
    uint16_t address;
    labels_find(&labels, "--break", "START", &address);
    labels_free(&labels);
    buffer_free(&content);
    return 0;
}
