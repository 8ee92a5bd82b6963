/* A listing is rows whose addresses go on from one another. Where they do not, it ends if prose
 * comes between, or if the rows that follow claim addresses that it has used. */
#include "asm/listing/scan/contents.h"

enum { FEWEST_ROWS = 3, LONGEST_GAP_BYTES = 0x40, LONGEST_GAP_LINES = 400, MARGIN_LINES = 8 };

static bool is_prose(Tokens line)
{
    enum { FEWEST_WORDS = 14 };
    int words = 0;
    for (int i = 0; i < line.count; i++) {
        Word word = line.items[i].word;
        words += line.items[i].cell == 0 && is_letter(*word.text) && !is_clean_hex_word(word);
    }
    return words >= FEWEST_WORDS && is_letter(*line.items[0].word.text);
}

/* By line: how many lines of prose there are up to it, and whether it has part of a listing. */
typedef struct {
    uint32_t prose_count;
    bool is_listed;
} LineFacts;

static LineFacts *classify_lines(const Take *take, uint32_t last_line)
{
    LineFacts *kinds = alloc_zeroed(last_line + 1, sizeof *kinds);
    const Transcript *transcript = &take->transcript;
    for (const Tokens *line = transcript->lines.items; line < LIST_END(transcript->lines); line++)
        kinds[line->items[0].line].prose_count = is_prose(*line);
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        kinds[row->line].is_listed |= *row->object.address && *row->object.digits;
        kinds[row->line].prose_count |= row->pictured && row->pictured->fault;
    }
    for (const ScanStatement *each = take->statements.items; each < LIST_END(take->statements);
         each++)
        kinds[each->line].is_listed |= each->saying != SAYS_INSTRUCTION;
    for (uint32_t line = 1; line <= last_line; line++) {
        kinds[line].is_listed &= kinds[line].prose_count == 0;
        kinds[line].prose_count += kinds[line - 1].prose_count;
    }
    return kinds;
}

static void absorb(FoundListing *listing, const FoundListing *more)
{
    uint32_t end = range_end(listing->extent), other_end = range_end(more->extent);
    if (more->extent.start < listing->extent.start)
        listing->extent.start = more->extent.start;
    listing->extent.size = (end > other_end ? end : other_end) - listing->extent.start;
    listing->first_line =
        more->first_line < listing->first_line ? more->first_line : listing->first_line;
    listing->last_line =
        more->last_line > listing->last_line ? more->last_line : listing->last_line;
    listing->row_count += more->row_count;
    listing->instruction_count += more->instruction_count;
}

/* Some bytes in common may come of a misread page. */
static bool is_overlap(uint32_t common, uint32_t size)
{
    return 2 * common > size;
}

static ManualContents find_runs(const Take *take)
{
    ManualContents runs = {0};
    for (const ScanRow *row = take->rows.items; row < LIST_END(take->rows); row++) {
        if (row->pictured
                ? !row->is_adjoining
                : !row->is_firm || (*row->object.address && !is_clean_hex_word(row_address(row)) &&
                                    !(row->statement && row->statement->named)))
            continue;
        FoundListing own = {row->line,
                            row->line,
                            {row->address, row->size},
                            1,
                            row->pictured ? row->opcode != NOT_AN_OPCODE
                                          : row->statement && row->statement->named};
        FoundListing *last = runs.count > 0 ? LIST_END(runs) - 1 : NULL;
        if (last && own.extent.start - range_end(last->extent) <= LONGEST_GAP_BYTES &&
            row->line <= last->last_line + LONGEST_GAP_LINES)
            absorb(last, &own);
        else
            LIST_ADD(runs, own);
    }
    return runs;
}

/* Takes in the equates before the rows and the .END after them. `step` is 1 or -1. */
static uint32_t widen(const LineFacts *kinds, uint32_t edge, uint32_t limit, int step)
{
    for (uint32_t line = edge, passed = 0; line != limit && passed < MARGIN_LINES; passed++) {
        line += step;
        if (kinds[line].prose_count != kinds[line - 1].prose_count)
            break;
        if (kinds[line].is_listed) {
            edge = line;
            passed = 0;
        }
    }
    return edge;
}

static void widen_all(ManualContents *contents, const LineFacts *kinds, uint32_t last_line)
{
    for (size_t i = contents->count; i-- > 0;) {
        FoundListing *each = &contents->items[i];
        uint32_t floor = i > 0 ? each[-1].last_line + 1 : 1;
        uint32_t ceiling = i + 1 < contents->count ? each[1].first_line - 1 : last_line;
        if (floor < each->first_line)
            each->first_line = widen(kinds, each->first_line, floor, -1);
        if (ceiling > each->last_line)
            each->last_line = widen(kinds, each->last_line, ceiling, 1);
    }
}

ManualContents contents_find(const Take *take)
{
    ManualContents runs = find_runs(take), contents = {0};
    if (runs.count == 0)
        return contents;
    uint32_t last_line = take->is_pictured ? LIST_END(take->rows)[-1].line
                                           : LIST_END(take->transcript.tokens)[-1].line;
    LineFacts *kinds = classify_lines(take, last_line);
    for (const FoundListing *run = runs.items; run < LIST_END(runs); run++) {
        FoundListing *last = contents.count > 0 ? LIST_END(contents) - 1 : NULL;
        if (last && kinds[run->first_line].prose_count == kinds[last->last_line].prose_count &&
            run->first_line <= last->last_line + LONGEST_GAP_LINES &&
            (!is_overlap(range_common(last->extent, run->extent).size, run->extent.size) ||
             run->row_count < FEWEST_ROWS))
            absorb(last, run);
        else if (run->row_count >= FEWEST_ROWS + (run->instruction_count == 0))
            LIST_ADD(contents, *run);
    }
    widen_all(&contents, kinds, last_line);
    free(kinds);
    free(runs.items);
    return contents;
}

bool contents_clash(const Take *take, const ManualContents *contents)
{
    const FoundListing **owners = alloc_zeroed(ADDRESS_SPACE, sizeof(const FoundListing *));
    uint8_t *printed = alloc_zeroed(ADDRESS_SPACE, 1);
    const ScanRow *row = take->rows.items;
    bool clashes = false;
    for (const FoundListing *each = contents->items; each < LIST_END(*contents); each++) {
        uint32_t common = 0, smallest = each->extent.size;
        for (; row < LIST_END(take->rows) && row->line <= each->last_line; row++)
            for (int i = 0; row->is_firm && row->line >= each->first_line && i < row->size; i++) {
                const FoundListing *owner = owners[row->address + i];
                owners[row->address + i] = each;
                /* A picture's hex dump may repeat its listing. */
                uint8_t *byte = &printed[row->address + i], before = *byte;
                if (row->pictured)
                    *byte = (uint8_t)odds_best_byte(row->pictured->digits + 2 * i);
                common += owner && owner != each && (!row->pictured || *byte != before);
                smallest = owner && owner->extent.size < smallest ? owner->extent.size : smallest;
            }
        clashes |= is_overlap(common, smallest);
    }
    free(owners);
    free(printed);
    return clashes;
}

static ShortText describe_pages(const Take *take, const FoundListing *listing)
{
    const ScanRow *first = take->rows.items, *last = LIST_END(take->rows) - 1;
    while (first < last && first->line < listing->first_line)
        first++;
    while (last > first && last->line > listing->last_line)
        last--;
    return short_text("pages %u-%u, ", (unsigned)row_place(first), (unsigned)row_place(last));
}

ShortText contents_describe(const Take *take, const FoundListing *listing)
{
    /* In a table of bytes, some look like opcodes. */
    bool is_code = listing->instruction_count > (take->is_pictured ? listing->row_count / 2 : 0);
    bool has_pages = take->is_pictured && take->rows.items->pictured->page > 0;
    return short_text("%slines %u-%u: %s%s for %s, %d rows",
                      has_pages ? describe_pages(take, listing).text : "",
                      (unsigned)listing->first_line, (unsigned)listing->last_line,
                      is_code ? take->reading.repertoire.title : "", is_code ? " code" : "bytes",
                      range_label(listing->extent).text, listing->row_count);
}

void contents_report(const Take *take, const ManualContents *contents, Severity severity)
{
    report_at(severity, take->name, 0, 0,
              "this holds %zu listing%s; pick one %swith --lines FIRST-LAST", contents->count,
              contents->count > 1 ? "s" : " among other text",
              take->is_pictured ? "by its pages, or " : "");
    for (const FoundListing *each = contents->items; each < LIST_END(*contents); each++)
        report_at(SEVERITY_NOTE, take->name, 0, 0, "%s", contents_describe(take, each).text);
}
