/* A script of keys is read for each machine, and every key that it presses is let go again. */
#include "lib/simulator/debug/key_script.h"
#include "lib/hardware/monitor.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    for (Monitor monitor = 0; monitor < MONITOR_NONE; monitor++) {
        Buffer content = {0};
        buffer_append(&content, data, size);
        KeyScript script = {0};
        KeyMatrix matrix;
        key_matrix_read(&matrix, monitor_machine(monitor));
        key_script_parse(&script, &matrix, "fuzz.keys", &content);
        bool is_down = false;
        for (const KeyEvent *event = script.events.items; event < LIST_END(script.events);
             event++) {
            int key = event->key & KEY_MASK;
            if (is_down != (key == KEY_NONE) || key > CUE_SHOW ||
                (key < KEY_NONE && key >= matrix.count))
                abort();
            is_down = key != KEY_NONE && key != CUE_SHOW;
        }
        free(script.events.items);
        buffer_free(&content);
    }
    return 0;
}
