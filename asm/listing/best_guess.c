/* The .flaws file has every doubt. The terminal gets the first of those where something is amiss,
 * since a bad scan has thousands. */
#include "asm/asm.h"

#include "asm/listing/page/album.h"
#include "asm/listing/printed/check.h"
#include "asm/listing/printed/read.h"
#include "asm/listing/recovery/guess.h"
#include "asm/listing/scan/contents.h"
#include "asm/listing/scan/passes.h"
#include "asm/parse/assemble.h"
#include "lib/base/escape.h"
#include "lib/base/report.h"

enum { MOST_SHOWN = 60 };

static const Source *load_scan(Sources *sources, ScannedText *scan)
{
    const Source *file = sources_adopt(sources, &scan->file, scan->lines);
    if (!file || scan_is_within_limits(&file->content))
        return file;
    report_error_in(input_name(file->path), 0,
                    "a scan may have %d lines of text and %d MiB; pick some with --lines",
                    MOST_SCANNED_LINES, MOST_SCANNED_SIZE >> 20);
    return NULL;
}

/* Returns false if the take cannot be one program. */
static bool check_take(const Take *take, const Take *first, bool is_picked)
{
    if (!takes_share_processor(take, first))
        return report_error_in(take->name, 0, "this is %s code, but %s is %s code",
                               take->reading.repertoire.title, first->name,
                               first->reading.repertoire.title);
    ManualContents contents = is_picked ? (ManualContents){0} : contents_find(take);
    bool clashes = contents_clash(take, &contents);
    if (contents.count > 1 && (clashes || !take->is_pictured))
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

static bool add_take(Guess *guess, const AsmSettings *settings, Sources *sources, ScannedText *scan)
{
    const Source *file = load_scan(sources, scan);
    if (!file)
        return false;
    Take *take = take_recover(input_name(file->path), &file->content, settings->cpu);
    LIST_ADD(guess->takes, take);
    if (!check_take(take, guess->takes.items[0], scan->lines.first > 0))
        return false;
    if (!take->reading.channel.is_worn)
        check_by_assembling(guess, take, settings, sources, file);
    return true;
}

/* Pages may hold more than one listing, so only lines pick one. */
static bool add_album(Guess *guess, const Scans *scans)
{
    Take *take = album_take(scans->album, scans->album_lines);
    LIST_ADD(guess->takes, take);
    return check_take(take, take, scans->album_lines.first > 0);
}

static void show_findings(const Guess *guess, size_t most)
{
    size_t count = 0;
    for (const Finding *each = guess->findings.items; each < LIST_END(guess->findings); each++)
        if ((each->kind != FINDING_UNCONFIRMED || most == SIZE_MAX) && count++ < most)
            report_at(each->kind == FINDING_MENDED ? SEVERITY_NOTE : SEVERITY_WARNING, each->name,
                      each->line, 0, "%s: %s", finding_label(each).text, each->text);
    if (count > most)
        report_note("and %zu more", count - most);
}

/* Only doubtful and missing bytes are flaws to a script. The rest are comments. */
static void write_flaws(const Guess *guess, const char *summary, Buffer *text)
{
    buffer_printf(text, "# %s\n", summary);
    for (const Finding *each = guess->findings.items; each < LIST_END(guess->findings); each++)
        buffer_printf(text, "%s%s at %s:%u: %s\n",
                      each->kind == FINDING_MENDED || each->kind == FINDING_UNREAD ? "# " : "",
                      finding_label(each).text, each->name, (unsigned)each->line, each->text);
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

static bool report_nothing(const Take *take, const char *text)
{
    report_error_in(take->name, 0, "%s", text);
    if (take->is_pictured)
        report_note("a picture needs six rows or more, in fixed-pitch type such as a printer's or "
                    "a typewriter's; proportional type cannot be read");
    return false;
}

static bool write_guess(Guess *guess, const Scans *scans, Recovery *recovery)
{
    guess_decide(guess);
    GuessTally tally = tally_of(guess);
    if (guess->items.list.count == 0 || tally.bytes == 0)
        return report_nothing(guess->takes.items[0], "no rows with addresses and bytes were found");
    recovery->is_confirmed = tally.doubtful + tally.missing + tally.unread == 0;
    recovery->summary =
        recovery->is_confirmed
            ? short_text("%u bytes, all confirmed", tally.bytes)
            : short_text("%u bytes, of which %u doubtful; %u missing; %u places unread",
                         tally.bytes, tally.doubtful, tally.missing, tally.unread);
    show_findings(guess, scans->tells_all ? SIZE_MAX : MOST_SHOWN);
    recovery->image = guess->image;
    write_flaws(guess, recovery->summary.text, &recovery->flaws);
    if (scans->sheet)
        guess_write_sheet(guess, recovery->summary.text, scans->sheet);
    return true;
}

bool asm_recover(const AsmSettings *settings, const Scans *scans, Recovery *recovery)
{
    Sources sources = {.folders = settings->folders};
    Guess *guess = alloc_zeroed(1, sizeof *guess);
    guess->patch = scans->patch;
    bool is_done = scans->text_count + (scans->album != NULL) <= MOST_TAKES ||
                   report_misuse("--best-guess takes at most %d scans", MOST_TAKES);
    is_done = is_done && (!scans->album || add_album(guess, scans));
    for (size_t i = 0; i < scans->text_count && is_done; i++)
        is_done = add_take(guess, settings, &sources, &scans->texts[i]);
    is_done = is_done && write_guess(guess, scans, recovery) &&
              guess_write_source(guess, settings->cpu, &recovery->source);
    guess_free(guess);
    sources_free(&sources);
    return is_done;
}

/* Frees the take. */
static bool print_contents(Take *take, FILE *stream)
{
    ManualContents contents = contents_find(take);
    for (const FoundListing *each = contents.items; each < LIST_END(contents); each++)
        print_line(stream, "%s: %s", take->name, contents_describe(take, each).text);
    if (contents.count == 0)
        report_nothing(take, "no listing was found");
    free(contents.items);
    take_free(take);
    return contents.count > 0;
}

bool asm_find_listings(const AsmSettings *settings, const Scans *scans, FILE *stream)
{
    Sources sources = {0};
    bool is_done =
        !scans->album || print_contents(album_take(scans->album, scans->album_lines), stream);
    for (size_t i = 0; i < scans->text_count; i++) {
        const Source *file = load_scan(&sources, &scans->texts[i]);
        is_done &= file &&
                   print_contents(
                       take_recover(input_name(file->path), &file->content, settings->cpu), stream);
    }
    sources_free(&sources);
    return is_done;
}
