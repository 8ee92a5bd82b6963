/* ksa-tape send and receive. No monitor notices a lost line, and the KIM-1 does not even check that
 * there is memory, so only reading back shows that a program has arrived. */
#include "lib/base/report.h"
#include "tape/commands/compose.h"
#include "tape/commands/load_instructions.h"
#include "tape/commands/program_file.h"
#include "tape/commands/selection.h"
#include "tape/serial/board.h"

#include <string.h>

static bool add_image(const TapeSettings *settings, ProgramFile *input, size_t *addresses_used,
                      Image *whole)
{
    Record program = {0};
    Image *image = image_new();
    uint32_t conflict = 0;
    bool added = program_file_parse(settings, input, addresses_used, &program);
    if (added)
        record_to_image(&program, image);
    added = added && (image_merge(whole, image, &conflict) ||
                      report_error("%s and an earlier image differ at %04X", input->name,
                                   (unsigned)conflict));
    record_free(&program);
    free(image);
    return added;
}

/* Images that name different starts have none. */
static bool read_operands(Board *board)
{
    const TapeSettings *settings = board->settings;
    BasicProgram *basic = &board->basic.program;
    Image *image = &board->wanted;
    size_t addresses_used = 0;
    bool sound = true, agree = true;
    for (size_t i = 0; sound && i < settings->programs.count; i++) {
        ProgramFile input = program_file_take(settings, i, addresses_used);
        sound =
            input.extension && strcmp(input.extension, ".bas") == 0
                ? basic_program_read(basic, monitor_of(board->machine), input.name, &input.content)
                : add_image(settings, &input, &addresses_used, image);
        agree &= input.entry == NO_ADDRESS || image_offer_entry(image, input.entry);
        buffer_free(&input.content);
    }
    image->has_entry &= agree;
    if (!sound || !compose_check_addresses(settings, addresses_used))
        return false;
    if (basic->interpreter)
        return settings->run < 0 ||
               report_misuse("%s is BASIC, and has no address; --run start runs it", basic->name);
    return settings->run != OWN_START || image->has_entry ||
           report_error(agree ? "no input says where the program starts; give --run the address, "
                                "or end the source with .END START"
                              : "the inputs name different starts; give --run the address");
}

/* Leaves in `found` only what differs. */
static bool compare(const Board *board, const Image *sent, Image *found)
{
    progress_clear();
    if (differences_print(found, "board", sent) == 0)
        return true;
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++)
        found->defined[address] &= found->bytes[address] != sent->bytes[address];
    report_error("the %s's memory differs from the image in %u of %u bytes, within %s",
                 board->machine->model, image_count(found), image_count(sent),
                 range_label(image_extent(found)).text);
    report_note("is there RAM at those addresses, and may it be written?");
    return false;
}

static void run_basic(Board *board)
{
    const BasicProgram *program = &board->basic.program;
    size_t lines = program->listing.lines.count;
    print_result("BASIC has the program's %zu line%s, and %u byte%s free.\n", lines, plural(lines),
                 program->bytes_free, plural(program->bytes_free));
    fflush(results());
    board->activity = short_text("starting the program");
    if (board->settings->run == OWN_START)
        line_ask(&board->line, "\n", "RUN\r");
}

static void start_program(Board *board)
{
    const TapeSettings *settings = board->settings;
    const Image *program = &board->wanted;
    if (board->omitted > 0 && !settings->skip_reserved) {
        report_error("the board lacks the image's %u byte%s among the monitor's own variables",
                     board->omitted, plural(board->omitted));
        if (settings->run != NOT_GIVEN)
            report_note("to start the program all the same, repeat the command without the image");
        board_give_up(board);
    } else if (board->basic.program.interpreter) {
        board_then(board, run_basic);
        board_enter_basic(board);
    } else if (settings->run != NOT_GIVEN) {
        board->activity = short_text("starting the program");
        board->dialogue->run(&board->line,
                             settings->run == OWN_START ? program->entry : settings->run, program);
    } else if (program->has_entry) {
        ShortText address = short_text("%04X", program->entry);
        print_result("It starts at %s: give --run start, or type %s\n", address.text,
                     terminal_run_keys(board->machine, address.text).text);
    }
}

static void confirm(Board *board)
{
    bool has_read = !board->settings->no_verify;
    if ((has_read && !compare(board, &board->wanted, &board->memory)) || board->has_failed) {
        board_give_up(board);
        return;
    }
    unsigned count = image_count(&board->wanted);
    progress_clear();
    print_result("Sent %u byte%s, %s, %s.\n", count, plural(count),
                 range_label(image_extent(&board->wanted)).text,
                 has_read ? "and read back the same" : "without reading back");
    fflush(results());
}

/* After a complaint it is still read back, which shows where the fault lies. */
static void read_back(Board *board)
{
    board->has_failed = board->load.is_flawed;
    board_then(board, confirm);
    if (!board->settings->no_verify)
        board_dump(board);
}

static void send_wanted(Board *board)
{
    if (image_count(&board->wanted) == 0)
        return;
    board_then(board, read_back);
    board_load(board, &board->wanted, !board->settings->no_verify);
}

static void send_basic(Board *board)
{
    board->wanted = board->basic.later;
    if (basic_program_place(&board->basic.program, board->memory.bytes, &board->wanted))
        send_wanted(board);
    else
        board_give_up(board);
}

static void deliver(Board *board)
{
    board_then(board, start_program);
    if (board->basic.program.interpreter) {
        board_then(board, send_basic);
        board_then(board, board_start_basic);
    }
    send_wanted(board);
}

/* The board may be in BASIC still, since the last program was sent. */
static void prepare_basic(Board *board)
{
    const Interpreter *interpreter = board->basic.program.interpreter;
    board->rescue = interpreter->ok_printer ? board_leave_basic : NULL;
    board->basic.is_fresh =
        interpreter_state(interpreter, board->wanted.bytes) == INTERPRETER_FRESH;
    interpreter_divide(interpreter, &board->wanted, &board->basic.later);
}

static bool leave_out_reserved(Board *board)
{
    const TapeSettings *settings = board->settings;
    unsigned given = image_count(&board->wanted);
    reserved_remove(settings->board, &board->wanted, !settings->no_verify);
    board->omitted = given - image_count(&board->wanted);
    if (given > 0 && board->omitted == given)
        return report_error("none of the image's bytes can be sent");
    if (board->omitted > 0 && !settings->skip_reserved)
        report_note("a dump of whole pages seldom needs those bytes: if this one does not, give "
                    "--skip-reserved");
    return true;
}

Board *tape_send(const TapeSettings *settings)
{
    Board *board = board_new(settings, deliver);
    if (!read_operands(board) || !leave_out_reserved(board)) {
        board_free(board);
        return NULL;
    }
    if (board->basic.program.interpreter)
        prepare_basic(board);
    return board;
}

static void fetch(Board *board)
{
    reserved_note_reading(board->machine, &board->wanted);
    board_dump(board);
}

Board *tape_receive(const TapeSettings *settings)
{
    Board *board = board_new(settings, fetch);
    for (const Range *range = settings->ranges.items; range < LIST_END(settings->ranges); range++)
        memset(board->wanted.defined + range->start, true, range->size);
    return board;
}
