/* The .flaws file has every doubt. The terminal gets the first of those where something is amiss,
 * since a bad scan has thousands. */
#include "asm/listing/best_guess.h"

#include "asm/listing/printed/check.h"
#include "asm/listing/printed/read.h"
#include "asm/listing/recovery/guess_source.h"
#include "asm/listing/scan/contents.h"
#include "asm/listing/scan/passes.h"
#include "asm/parse/detect.h"
#include "lib/base/escape.h"
#include "lib/base/input.h"
#include "lib/base/output.h"
#include "lib/base/report.h"
#include "lib/platform/paths.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SHOWN = 60 };

static const Source *load_scan(Sources *sources, const char *operand, LineRange *lines)
{
    const Source *file = excerpt_load(sources, operand, lines);
    if (!file || scan_is_within_limits(&file->content))
        return file;
    report_at(SEVERITY_ERROR, input_name(file->path), 0, 0,
              "a scan may have %d lines of text and %d MiB; pick some with --lines",
              MOST_SCANNED_LINES, MOST_SCANNED_SIZE >> 20);
    return NULL;
}

/* Returns false if the take cannot be one program. */
static bool check_take(const Take *take, const Take *first, bool is_picked)
{
    if (!takes_share_processor(take, first)) {
        report_at(SEVERITY_ERROR, take->name, 0, 0, "this is %s code, but %s is %s code",
                  take->reading.repertoire.title, first->name, first->reading.repertoire.title);
        return false;
    }
    ManualContents contents = is_picked ? (ManualContents){0} : contents_find(take);
    bool clashes = contents_clash(take, &contents);
    if (contents.count > 1)
        contents_report(take, &contents, clashes ? SEVERITY_ERROR : SEVERITY_NOTE);
    if (take->reading.repertoire.is_8080 && !clashes)
        report_at(SEVERITY_WARNING, take->name, 0, 0,
                  "this is a listing for the 8080, and will not run on a 6502");
    free(contents.items);
    return !clashes;
}

/* The assembler knows macros and each dialect's expressions, so it can confirm more of a listing
 * that is clean. It knows nothing of the slips that the columns of a worn one may share. */
static void check_by_assembling(Guess *guess, Take *take, const AsmSettings *settings,
                                Sources *sources, const Source *file)
{
    Printed *printed = printed_read(file, false);
    if (!printed || printed->is_source_ours) {
        printed_free(printed);
        return;
    }
    AsmSettings own = *settings;
    own.dialect = own.dialect ? own.dialect : printed->dialect;
    Assembly *assembly =
        assemble_any_dialect(&(Task){&own, sources, &printed->source, &listing_checker});
    Pairing each;
    for (size_t at = 0, table = 0; pairing_next(assembly, &at, &each);) {
        bool is_table = table < printed->tables.count &&
                        printed->tables.items[table] == each.line->location.line;
        uint32_t address = each.line->shown.number;
        table += is_table;
        for (uint32_t i = 0;
             !is_table && !each.has_failed && !assembly->context.is_stopped &&
             i < each.printed->count && i < each.size && address + i < ADDRESS_SPACE;
             i++)
            if (each.printed->bytes[i] == each.bytes[i])
                image_store(&guess->checked, address + i, each.bytes + i, 1);
    }
    take->is_assembled = !messages_have_errors(&assembly->context.messages);
    assembly_free(assembly);
    printed_free(printed);
}

static bool add_takes(Guess *guess, const GuessRequest *request, Sources *sources, char **operands,
                      int count)
{
    for (int i = 0; i < count; i++) {
        LineRange lines = request->lines;
        const Source *file = load_scan(sources, operands[i], &lines);
        if (!file)
            return false;
        Take *take = take_recover(input_name(file->path), &file->content, request->settings->cpu);
        LIST_ADD(guess->takes, take);
        if (!check_take(take, guess->takes.items[0], lines.first > 0))
            return false;
        if (!take->reading.channel.is_worn)
            check_by_assembling(guess, take, request->settings, sources, file);
    }
    return true;
}

static void show_findings(const Guess *guess, size_t most)
{
    size_t count = 0;
    for (const Finding *each = guess->findings.items; each < LIST_END(guess->findings); each++)
        if ((each->kind != FINDING_UNCONFIRMED || most == SIZE_MAX) && count++ < most)
            report_at(each->kind == FINDING_MENDED ? SEVERITY_NOTE : SEVERITY_WARNING,
                      each->take->name, each->line, 0, "%s: %s", finding_label(each).text,
                      each->text);
    if (count > most)
        report_note("and %zu more", count - most);
}

/* Only doubtful and missing bytes are flaws to a script. The rest are comments. */
static bool stage_flaws(const Guess *guess, const char *path, const char *summary)
{
    Buffer text = {0};
    buffer_printf(&text, "# %s\n", summary);
    for (const Finding *each = guess->findings.items; each < LIST_END(guess->findings); each++)
        buffer_printf(&text, "%s%s at %s:%u: %s\n",
                      each->kind == FINDING_MENDED || each->kind == FINDING_UNREAD ? "# " : "",
                      finding_label(each).text, each->take->name, (unsigned)each->line, each->text);
    bool is_staged = output_stage(path, KIND_REPORT, text.bytes, text.size);
    buffer_free(&text);
    return is_staged;
}

static bool stage_source(const Guess *guess, const char *path)
{
    Buffer text = {0};
    guess_write_source(guess, &text);
    bool is_staged = output_stage(path, KIND_SOURCE, text.bytes, text.size);
    buffer_free(&text);
    return is_staged;
}

/* NULL if the image goes to no file. */
static char *flaws_path_for(const char *image_path)
{
    if (strcmp(image_path, "-") == 0 || path_names_device(image_path))
        return NULL;
    const char *dot = strrchr(path_file_name(image_path), '.');
    return alloc_format("%.*s.flaws", (int)(dot ? (size_t)(dot - image_path) : strlen(image_path)),
                        image_path);
}

typedef struct {
    unsigned bytes, doubtful, missing, unread;
} GuessTally;

static GuessTally tally_of(const Guess *guess)
{
    GuessTally tally = {0};
    for (uint32_t address = 0; address < ADDRESS_SPACE; address++) {
        tally.bytes += guess->image.defined[address];
        tally.doubtful += guess->image.defined[address] && guess->is_doubtful[address];
    }
    for (const Finding *each = guess->findings.items; each < LIST_END(guess->findings); each++) {
        tally.missing += each->kind == FINDING_MISSING ? each->range.size : 0;
        tally.unread += each->kind == FINDING_UNREAD;
    }
    return tally;
}

static bool write_guess(const Guess *guess, const GuessRequest *request)
{
    GuessTally tally = tally_of(guess);
    if (tally.bytes == 0) {
        report_at(SEVERITY_ERROR, guess->takes.items[0]->name, 0, 0,
                  "no rows with addresses and bytes were found");
        return false;
    }
    bool is_confirmed = tally.doubtful + tally.missing + tally.unread == 0;
    char *summary =
        is_confirmed ? alloc_format("%u bytes, all confirmed", tally.bytes)
                     : alloc_format("%u bytes, of which %u doubtful; %u missing; %u places unread",
                                    tally.bytes, tally.doubtful, tally.missing, tally.unread);
    char *flaws_path = flaws_path_for(request->image_path);
    show_findings(guess, flaws_path ? MOST_SHOWN : SIZE_MAX);
    bool is_written = image_write(request->image_path, &guess->image, request->format, NULL) &&
                      (!flaws_path || stage_flaws(guess, flaws_path, summary)) &&
                      (!request->source_path || stage_source(guess, request->source_path));
    /* The old files may come of a better scan, or have been mended by hand. */
    const char *paths[] = {request->image_path, flaws_path, request->source_path};
    for (size_t i = 0; is_written && !is_confirmed && i < COUNT_OF(paths); i++)
        if (paths[i])
            output_keep_old_file(paths[i]);
    is_written = is_written && output_commit_all();
    output_discard_all();
    if (is_written && is_confirmed)
        report_note("%s", summary);
    else if (is_written)
        report_error("this is only a best guess: %s%s", summary,
                     flaws_path ? "; see its .flaws file" : "");
    free(summary);
    free(flaws_path);
    return is_written && is_confirmed;
}

bool best_guess_run(const GuessRequest *request, Sources *sources, char **operands, int count)
{
    if (count > MOST_TAKES)
        report_usage("--best-guess takes at most %d scans", MOST_TAKES);
    Guess *guess = alloc_zeroed(1, sizeof *guess);
    bool is_done = add_takes(guess, request, sources, operands, count);
    if (is_done) {
        guess_decide(guess);
        is_done = write_guess(guess, request);
    }
    guess_free(guess);
    return is_done;
}

static bool print_contents(const Source *file, Cpu cpu)
{
    Take *take = take_recover(input_name(file->path), &file->content, cpu);
    ManualContents contents = contents_find(take);
    for (const FoundListing *each = contents.items; each < LIST_END(contents); each++) {
        char *text = contents_describe(take, each);
        escape_for_terminal(stdout, take->name, strlen(take->name));
        printf(": %s\n", text);
        free(text);
    }
    if (contents.count == 0)
        report_at(SEVERITY_ERROR, take->name, 0, 0, "no listing was found");
    free(contents.items);
    take_free(take);
    return contents.count > 0;
}

bool listings_find(const GuessRequest *request, Sources *sources, char **operands, int count)
{
    bool is_done = true;
    for (int i = 0; i < count; i++) {
        LineRange lines = request->lines;
        const Source *file = load_scan(sources, operands[i], &lines);
        is_done &= file && print_contents(file, request->settings->cpu);
    }
    return output_commit_all() && is_done;
}
