/* What a board answers. The first byte picks the monitor and the rate. Each three after it are an
 * edit of the model's replies: how many characters to pass, what to do, and with which byte. Edits
 * can make any text at all, yet most runs stay sound enough to reach the later dialogues. */
#include "tests/fuzz/harness.h"
#include "tests/tape/serial/wire.h"

#include <stdlib.h>
#include <string.h>

enum { REPLACE, INSERT, DELETE, TRUNCATE, EDIT_KINDS, EDIT_SIZE = 3 };

static const uint8_t *edit, *edits_end;
static size_t passed;

static void tamper(Model *model)
{
    size_t at = 0;
    for (; edits_end - edit >= EDIT_SIZE; edit += EDIT_SIZE) {
        size_t left = model->reply_size - at, wanted = edit[0] - passed;
        if (wanted >= left) {
            passed += left;
            return;
        }
        at += wanted;
        left -= wanted;
        passed = 0;
        uint8_t *place = model->reply + at;
        int kind = edit[1] % EDIT_KINDS;
        if (kind == INSERT && model->reply_size < sizeof model->reply) {
            memmove(place + 1, place, left);
            model->reply_size++;
        }
        if (kind == DELETE) {
            memmove(place, place + 1, left - 1);
            model->reply_size--;
        } else if (kind == TRUNCATE) {
            model->reply_size = at;
        } else {
            model->reply[at++] = edit[2];
        }
    }
}

static void start(Board *board)
{
    board->dialogue->run(&board->line, 0x0200, &board->wanted);
}

static void load_and_start(Board *board)
{
    board_then(board, start);
    wire_load_and_dump(board);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Image program, found;
    if (size == 0)
        return 0;
    edit = data + 1;
    edits_end = data + size;
    passed = 0;
    wire_reset((ModelKind)(data[0] % 3));
    wire.model.memory[0x17F2] = 0x0B;
    wire.tamper = tamper;

    static const uint8_t bytes[30] = {0xA9, 0x07, 0x60};
    image_store(&program, 0x0200, bytes, sizeof bytes);
    image_store(&program, 0xFFFF, bytes + 3, 1);
    /* Exactly what was asked for has come. */
    if (wire_work(data[0] / 3 % 2 ? 4800 : 1200, load_and_start, &program, &found) &&
        memcmp(found.defined, program.defined, sizeof found.defined) != 0)
        abort();
    return 0;
}
