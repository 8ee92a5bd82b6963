/* A script of keys is read, and its events must come in the order of their times. */
#include "lib/simulator/debug/key_script.h"
#include "lib/hardware/monitor.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer content = {0};
    buffer_append(&content, data, size);
    KeyScript script = {0};
    KeyMatrix matrix;
    key_matrix_read(&matrix, monitor_machine(MONITOR_KIM));
    key_script_parse(&script, &matrix, "fuzz.keys", &content);
    uint64_t time = 0;
    for (const KeyEvent *event = script.events.items; event < LIST_END(script.events); event++) {
        if (event->time < time || event->time > script.end || event->key < 0 ||
            event->key > SHOW_DISPLAY)
            abort();
        time = event->time;
    }
    free(script.events.items);
    buffer_free(&content);
    return 0;
}
