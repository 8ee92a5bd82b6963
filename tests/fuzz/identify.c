/* Whatever is dropped on the web page is named once. The first byte picks the file's name. */
#include "lib/base/output.h"
#include "lib/web/engine/engine.h"
#include "tests/fuzz/harness.h"

#include <string.h>
#include <unistd.h>

static int identities;

void page_tell(const char *topic, const void *bytes, size_t size)
{
    if (strcmp(topic, "text") == 0 && size && memchr(bytes, '\0', size))
        abort();
}

FILE *letter_begin(Letter *letter)
{
    return letter->stream = open_memstream(&letter->text, &letter->size);
}

void letter_send(Letter *letter, const char *topic)
{
    fclose(letter->stream);
    identities += strcmp(topic, "identity") == 0 && strncmp(letter->text, "{\"kind\": ", 9) == 0;
    free(letter->text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const extensions[] = {"",     ".asm", ".bas", ".rae",
                                             ".ade", ".ptp", ".bin", ".wav"};
    char folder[] = "/tmp/ksa-fuzz-XXXXXX";
    if (size == 0 || !mkdtemp(folder))
        return 0;
    char *path = alloc_format("%s/file%s", folder, extensions[*data % COUNT_OF(extensions)]);
    FILE *file = file_open_to_write(path);
    fwrite(data + 1, 1, size - 1, file);
    fclose(file);
    identities = 0;
    /* The command has a run of its own. */
    run_end();
    identify_main(2, (char *[]){"identify", path, NULL});
    begin_test_run();
    if (identities != 1)
        abort();
    remove(path);
    rmdir(folder);
    free(path);
    return 0;
}
