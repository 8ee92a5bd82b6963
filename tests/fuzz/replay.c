/* Stands in for libFuzzer in ordinary builds: runs a harness once on each file named. */
#include "lib/base/input.h"
#include "lib/base/report.h"
#include "tests/fuzz/harness.h"

#include <stdlib.h>

enum { LARGEST_INPUT = 16 << 20 };

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        Buffer content = {0};
        if (!input_read(argv[i], LARGEST_INPUT, &content))
            return EXIT_FAILURE;
        LLVMFuzzerTestOneInput(content.bytes, content.size);
        buffer_free(&content);
    }
    return EXIT_SUCCESS;
}
