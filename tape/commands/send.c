/* ksa-tape send. No monitor notices a lost line, and the KIM-1 does not even check that there is
 * memory, so only reading back shows that a program has arrived. */
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "tape/commands/commands.h"
#include "tape/commands/compose.h"
#include "tape/front/ports.h"
#include "tape/front/terminal.h"
#include "tape/serial/dump.h"
#include "tape/serial/load.h"
#include "tape/serial/reserved.h"

#include <stdlib.h>

enum { DIFFERENCES_SHOWN = 16 };

static bool add_operand(const TapeSettings *settings, const char *path, size_t *addresses_used,
                        Image *whole)
{
    Record program;
    Image *image = image_new();
    uint32_t conflict = 0;
    bool added = compose_program(settings, path, addresses_used, &program);
    if (added)
        record_to_image(&program, image);
    if (added && !image_merge(whole, image, &conflict)) {
        report_error("%s and an earlier image differ at %04X", path, (unsigned)conflict);
        added = false;
    }
    record_free(&program);
    free(image);
    return added;
}

static bool read_operands(const TapeSettings *settings, Image *image)
{
    size_t addresses_used = 0;
    for (int i = 0; i < settings->operand_count; i++)
        if (!add_operand(settings, settings->operands[i], &addresses_used, image))
            return false;
    compose_check_addresses(settings, addresses_used);
    return true;
}

static unsigned count_bytes(const Image *image)
{
    unsigned count = 0;
    for (Range run = {0}; image_next_run(image, &run);)
        count += run.size;
    return count;
}

/* Leaves in `found` only what differs. */
static bool compare(const Board *board, const Image *sent, Image *found)
{
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++)
        found->defined[address] &= found->bytes[address] != sent->bytes[address];
    unsigned runs = 0;
    for (Range run = {0}; image_next_run(found, &run);)
        if (runs++ < DIFFERENCES_SHOWN)
            printf("%-9s  %s %02X on the board, %02X in the image\n", range_label(run).text,
                   run.size > 1 ? "starts with" : "is", found->bytes[run.start],
                   sent->bytes[run.start]);
    if (runs == 0)
        return true;
    if (runs > DIFFERENCES_SHOWN)
        printf("and %u more places\n", runs - DIFFERENCES_SHOWN);
    fflush(stdout);
    report_error("the %s's memory differs from the image in %u of %u bytes, within %s",
                 board->machine->model, count_bytes(found), count_bytes(sent),
                 range_label(image_extent(found)).text);
    report_note("is there RAM at those addresses, and may it be written?");
    return false;
}

static bool read_back(Board *board, const Image *sent)
{
    Image *found = image_new();
    bool same = dump_memory(board, sent, found) && compare(board, sent, found);
    free(found);
    return same;
}

static bool deliver(const TapeSettings *settings, Board *board, const Image *image)
{
    LoadOutcome outcome = load_image(board, image, !settings->no_verify);
    if (outcome == LOAD_STOPPED || (!settings->no_verify && !read_back(board, image)) ||
        outcome == LOAD_FLAWED)
        return false;
    unsigned count = count_bytes(image);
    printf("Sent %u byte%s, %s, %s.\n", count, count == 1 ? "" : "s",
           range_label(image_extent(image)).text,
           settings->no_verify ? "without reading back" : "and read back the same");
    fflush(stdout);
    return true;
}

static bool accept_omission(const TapeSettings *settings, unsigned count)
{
    if (count == 0 || settings->skip_reserved)
        return true;
    report_error("the board lacks the image's %u byte%s in the monitor's own cells", count,
                 count == 1 ? "" : "s");
    if (settings->run != NOT_GIVEN)
        report_note("to start the program all the same, repeat the command without the image");
    return false;
}

static bool send_image(const TapeSettings *settings, Image *image)
{
    unsigned given = count_bytes(image);
    reserved_remove(settings->board, image, !settings->no_verify);
    unsigned left = count_bytes(image);
    if (given > 0 && left == 0) {
        report_error("none of the image's bytes can be sent");
        return false;
    }
    if (left < given && !settings->skip_reserved)
        report_note("a dump of whole pages seldom needs such cells: if this one does not, give "
                    "--skip-reserved");
    Board board;
    if (!board_connect(&board, settings->board, settings->connection))
        return false;
    bool done = (left == 0 || deliver(settings, &board, image)) &&
                accept_omission(settings, given - left) &&
                (settings->run == NOT_GIVEN || board_run(&board, settings->run, image)) &&
                (!settings->terminal || terminal_attend(&board));
    board_close(&board);
    return done;
}

bool command_send(const TapeSettings *settings)
{
    if (!settings->connection.port)
        ports_offer();
    if (!settings->board)
        report_usage("send needs --machine " MACHINE_NAMES);
    if (settings->operand_count == 0 && settings->run == NOT_GIVEN && !settings->terminal)
        report_usage("send takes one or more images");
    Image *image = image_new();
    bool done = read_operands(settings, image) && send_image(settings, image);
    free(image);
    return output_commit_all() && done;
}
