/* The counter is followed once more, through all the pages, and their lines become the rows of a
 * take. A picture has no source column to say why an address jumps, so each jump is left as a gap
 * unless a line with no bytes prints the address on one side of it. */
#include "asm/listing/page/album.h"

#include "asm/listing/page/line.h"
#include "lib/formats/image.h"

#include <string.h>

enum { COST_FIRM = 30, WEIGHT_ROW = 100 };

typedef struct {
    ColumnLine *line; /* NULL for a page that is not read, or not all of it */
    const PictureColumn *column;
    const AlbumPage *page;
    uint32_t number;
    bool is_borne_out; /* the run that it is in is surely where it is placed */
} AlbumLine;

typedef LIST_OF(AlbumLine) AlbumLines;

static AlbumLines list_lines(const Album *album, LineRange range)
{
    AlbumLines lines = {0};
    uint32_t number = 0;
    for (const AlbumPage *page = album->pages.items; page < LIST_END(album->pages); page++) {
        for (size_t i = 0; i < page->columns.count; i++) {
            const PictureColumn *column = page->columns.items[i];
            for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
                LIST_ADD(lines, (AlbumLine){line, column, page, .number = ++number});
        }
        if (page->columns.count == 0 || page->damage)
            LIST_ADD(lines, (AlbumLine){.page = page, .number = ++number});
    }
    size_t kept = 0;
    for (const AlbumLine *each = lines.items; each < LIST_END(lines); each++)
        if (range.first == 0 || (each->number >= range.first && each->number <= range.last))
            lines.items[kept++] = *each;
    lines.count = kept;
    return lines;
}

static bool is_row(const AlbumLine *each)
{
    return each->line && each->line->count.size > 0;
}

/* A digit that all of a run's addresses share could be misread in all of them, so it is not enough
 * that the odds add up. Some rows must be sure of it, and hardly any sure of another. */
static bool is_address_sure(const CountedLine *first)
{
    for (int i = 0; i < ADDRESS_DIGITS; i++) {
        int sure = 0, against = 0;
        for (const CountedLine *row = first; row; row = row->after) {
            const DigitOdds *odds = &row->digits[i];
            bool is_sure = odds_lead(odds, odds_best(odds)) >= COST_SURE;
            *(odds_best(odds) == address_digit(row->address, i) ? &sure : &against) += is_sure;
        }
        if (sure <= 4 * against)
            return false;
    }
    return true;
}

/* A run that touches no proven column is no more than something like a row, and nor is a line that
 * stands alone and is not plainly one. */
static void judge_runs(AlbumLines *lines)
{
    for (AlbumLine *first = lines->items, *end; first < LIST_END(*lines); first = end) {
        end = first + 1;
        if (!is_row(first))
            continue;
        bool is_proven = first->column->is_proven;
        for (; end < LIST_END(*lines) && (!is_row(end) || end->line->count.before); end++)
            is_proven |= is_row(end) && end->column->is_proven;
        bool is_sure = is_address_sure(&first->line->count);
        is_proven &= first->line->count.after ||
                     (first->line->has_row_shape && first->line->count.lead >= COST_FIRM);
        for (AlbumLine *each = first; each < end; each++) {
            each->is_borne_out = is_sure;
            if (!is_proven && is_row(each)) {
                each->line->count.size = 0;
                each->line->has_row_shape = true;
            }
        }
    }
}

static int32_t address_read(const CountedLine *count)
{
    return odds_best_byte(count->digits) << 8 | odds_best_byte(count->digits + 2);
}

static bool prints_bare_address(const AlbumLine *each)
{
    return each->line && line_is_bare_address(each->line);
}

/* Such as an origin or a reservation. */
static bool is_jump_shown(const AlbumLine *last, const AlbumLine *next)
{
    const CountedLine *row = &last->line->count;
    for (const AlbumLine *each = last + 1; each < next && last->column == next->column; each++) {
        int32_t printed = prints_bare_address(each) ? address_read(&each->line->count) : UNPLACED;
        if (printed == row->address + row->size || printed == next->line->count.address)
            return true;
    }
    return false;
}

/* At the end of a run no address shows that a row is lost, so any ink may be one. */
static bool may_be_row(const AlbumLine *each, const AlbumLines *lines)
{
    bool may_be = each->line->has_row_shape;
    for (const AlbumLine *other = each - (each > lines->items);
         other <= each + 1 && other < LIST_END(*lines); other++)
        may_be |= each->line->has_byte_ink && is_row(other) && other->column == each->column &&
                  lines_are_near(each->column, each->line, other->line, 1);
    return may_be;
}

/* A line such as .END prints the counter, which shows if the last rows are lost. */
static bool shows_lost_tail(const AlbumLine *each, const AlbumLine *last)
{
    if (!last || each != last + 1 || each->column != last->column || !prints_bare_address(each))
        return false;
    const CountedLine *row = &last->line->count;
    int32_t ahead = address_read(&each->line->count) - row->address - row->size;
    return ahead > 0 && ahead <= LONGEST_TAIL;
}

static int opcode_as_read(const AlbumLine *each)
{
    Cost cost;
    const ColumnLine *line = each->line;
    int code =
        likeliest_opcode(each->column->repertoire, line->pictured.digits, line->count.size, &cost);
    return cost < COST_SURE ? code : NOT_AN_OPCODE;
}

/* With no address after it, only its ink says how long a row is, or that it is one at all. */
static bool is_end_sure(const AlbumLine *each, const ScanRow *row, const ScanRow *before)
{
    const ColumnLine *line = each->line;
    const Opcode *seen = &each->column->repertoire->opcodes[odds_best_byte(line->pictured.digits)];
    bool is_cut_short = seen->size > row->size && (!before || before->opcode != NOT_AN_OPCODE);
    bool is_adrift =
        !line->count.has_address &&
        (each[-1].column != each->column || !lines_are_near(each->column, line, each[-1].line, 1));
    return !is_cut_short && !is_adrift && !each->column->plan.has_checksums;
}

static void spell_row(ScanRow *row)
{
    Buffer digits = {0};
    for (int i = 0; i < row->size; i++)
        buffer_append_hex(&digits, odds_best_byte(row->pictured->digits + 2 * i), 2);
    if (digits.bytes)
        memcpy(row->object.digits, digits.bytes, digits.size);
    buffer_free(&digits);
    snprintf(row->object.address, sizeof row->object.address, "%04X", (uint16_t)row->address);
}

/* `last` is the row before, if there is one. */
static void place_row(ScanRow *row, const AlbumLine *each, const AlbumLine *last,
                      const ScanRow *before)
{
    const CountedLine *count = &each->line->count;
    row->address = count->address;
    row->size = count->size;
    row->opcode = opcode_as_read(each);
    row->is_adjoining = count->before || count->after;
    row->origin = last && !count->before && is_jump_shown(last, each) ? row->address : NO_ORIGIN;
    row->is_firm = each->is_borne_out && count->lead >= COST_FIRM && !each->line->is_ragged &&
                   (count->after || is_end_sure(each, row, count->before ? before : NULL));
    spell_row(row);
}

/* Pages in a row that have no listing make one fault. */
static const char *word_fault(Take *take, const AlbumLine **each, const AlbumLine *end)
{
    const AlbumPage *first = (*each)->page;
    if (first->damage)
        return first->damage;
    while (*each + 1 < end && !(*each)[1].line && !(*each)[1].page->damage && first->number > 0 &&
           (*each)[1].page->number == (*each)->page->number + 1)
        ++*each;
    ShortText text =
        short_text("no listing in fixed-pitch type can be read on this page%s",
                   (*each)->page == first
                       ? ""
                       : short_text(", nor up to page %u", (unsigned)(*each)->page->number).text);
    return arena_string(&take->texts, text.text, strlen(text.text));
}

static ScanRow unplaced_row(Take *take, const AlbumLine *each, PicturedRow *pictured)
{
    pictured->name = each->page->name;
    pictured->page = each->page->number;
    return (ScanRow){take,
                     .line = each->number,
                     .weight = WEIGHT_ROW,
                     .origin = NO_ORIGIN,
                     .address = UNPLACED,
                     .opcode = NOT_AN_OPCODE,
                     .pictured = pictured};
}

static void add_rows(Take *take, const AlbumLines *lines)
{
    const AlbumLine *last = NULL, *final = NULL, *end = LIST_END(*lines);
    size_t last_row = 0;
    bool *is_printed = alloc_zeroed(ADDRESS_SPACE, sizeof *is_printed);
    for (const AlbumLine *each = lines->items; each < end; each++)
        final = is_row(each) ? each : final;
    for (const AlbumLine *each = lines->items; each < end; each++) {
        PicturedRow *pictured =
            each->line ? &each->line->pictured : arena_take(&take->texts, sizeof *pictured);
        ScanRow row = unplaced_row(take, each, pictured);
        if (!each->line) {
            pictured->fault = word_fault(take, &each, end);
        } else if (is_row(each)) {
            place_row(&row, each, last, last ? &take->rows.items[last_row] : NULL);
            /* To go back over rows that are there already loses none. */
            if (!each->line->count.before && is_printed[row.address])
                row.origin = row.address;
            memset(is_printed + row.address, true, row.size);
            last = each;
            last_row = take->rows.count;
        } else if (!may_be_row(each, lines) && !shows_lost_tail(each, final)) {
            continue;
        }
        LIST_ADD(take->rows, row);
    }
    free(is_printed);
}

Take *album_take(Album *album, LineRange range)
{
    pools_close(album);
    AlbumLines lines = list_lines(album, range);
    CountedLines counted = {0};
    for (const AlbumLine *each = lines.items; each < LIST_END(lines); each++)
        if (each->line)
            LIST_ADD(counted, &each->line->count);
    lines_count(&counted);
    free(counted.items);
    judge_runs(&lines);
    Take *take = take_read(album->pages.items->name, &(Buffer){.bytes = (uint8_t *)""}, album->cpu);
    take->is_pictured = true;
    add_rows(take, &lines);
    free(lines.items);
    return take;
}
