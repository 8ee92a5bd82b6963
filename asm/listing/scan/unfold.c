/* A scan keeps no margins, and a short column leaves no blank behind, so the columns are told apart
 * by their addresses: each row goes to the column that it continues. A cell is what may be a row,
 * anywhere on a line. */
#include "asm/listing/scan/passes.h"

#include "asm/listing/scan/columns.h"
#include "lib/formats/image.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_COLUMNS = 8 };

/* In lines: the height of a page, the longest stretch with no row, and how ragged its top is. */
enum { PAGE_REACH = 100, COLUMN_REACH = 12, TOP_REACH = 3 };

enum { MISFIT_SLIP = 30, MISFIT_ILLEGIBLE = 50, MISFIT_WHOLLY = 60 };

typedef struct {
    size_t line;
    int at, end;     /* among the line's words: its address, and what follows its bytes */
    int32_t address; /* or -1 */
    int size;
    bool is_first; /* no more than a number and a speck come before it */
    bool is_in_comment, starts_comment;
    bool is_named;              /* a mnemonic fits its bytes */
    bool has_before, has_after; /* a cell on another line adjoins it */
    bool is_repeat;             /* one starts at the same address */
    bool is_sure;               /* it is no comment */
} Cell;

typedef struct {
    const Cell *cells;
    int count, sure_count;
    bool shows_columns;
} LineCells;

typedef struct {
    int32_t start, next; /* addresses */
    int margin;          /* where its rows start on the line, or 0 unless they line up */
    LIST_OF(ScanLine) lines;
} PageColumn;

typedef struct {
    PageColumn columns[MOST_COLUMNS];
    int count;
    bool has_numbers;
} Page;

typedef LIST_OF(Cell) Cells;

static int32_t end_of(const Cell *cell)
{
    return (uint16_t)(cell->address + cell->size);
}

/* Its size is 0 if no row can start at this word. */
static Cell read_cell(const ScanReading *reading, Tokens line, int at)
{
    Cell cell = {.at = at, .end = at + 1};
    int length = word_core(line.items[at].word).length;
    if (cell.end == line.count || abs(length - ADDRESS_DIGITS) > 1)
        return cell;
    cell.address = token_address(&reading->channel, &line.items[at]);
    Sighting code = sight_instruction(reading, tokens_from(line, cell.end));
    if (code.cost <= COST_FAR) {
        cell.end += code.words;
        cell.size = code.size;
        cell.is_named = code.cost <= COST_NEAR && cell.address >= 0;
        return cell;
    }
    for (; cell.address >= 0 && cell.end < line.count; cell.end++) {
        Word word = word_core(line.items[cell.end].word);
        if (!looks_like_bytes(&reading->channel, word) ||
            (cell.size > 0 && (word.length > 2 || cell.size > cell.end - at - 1)))
            break;
        cell.size += word.length / 2;
    }
    return cell;
}

static void add_cells(const ScanReading *reading, Tokens line, size_t index, Cells *cells)
{
    int comment = 0;
    while (comment < line.count && *line.items[comment].word.text != ';')
        comment++;
    for (int at = 0; at + 1 < line.count; at++) {
        Cell cell = read_cell(reading, line, at);
        if (cell.size == 0 || (at > 0 && takes_operand(reading, &line.items[at - 1])))
            continue;
        /* A line number and an address look like an address and two bytes. */
        Cell next = read_cell(reading, line, at + 1);
        bool is_one_word = !cell.is_named && cell.end == at + 2 && cell.size == 2;
        bool has_pairs = next.size > 0 && next.end - next.at - 1 == next.size;
        if (next.is_named ||
            (is_one_word && (has_pairs || address_follows(cell.address, next.address))))
            continue;
        cell.line = index;
        cell.is_first = at < 2 || (at == 2 && word_core(line.items[0].word).length < 2);
        cell.is_in_comment = at > comment;
        cell.starts_comment = at == comment + 1;
        LIST_ADD(*cells, cell);
        at = cell.end - 1;
    }
}

static bool is_within_page(const Cell *cell, const Cell *other)
{
    return other && other->line != cell->line &&
           (size_t)labs((long)other->line - (long)cell->line) <= PAGE_REACH;
}

/* The foot of one column leads to the head of the next, which is on an earlier line. */
static void link_upwards(Cells cells, const Cell **starting, const Cell **ending)
{
    for (Cell *cell = LIST_END(cells); cell-- > cells.items;) {
        if (cell->address < 0)
            continue;
        cell->has_after = is_within_page(cell, starting[end_of(cell)]);
        cell->is_repeat = is_within_page(cell, starting[cell->address]);
        cell->is_sure = is_within_page(cell, ending[cell->address]);
        starting[cell->address] = ending[end_of(cell)] = cell;
    }
}

/* A comment may speak of addresses and bytes too, so bytes alone must fit in with other rows. */
static void link_downwards(Cells cells, const Cell **starting, const Cell **ending)
{
    for (Cell *cell = cells.items; cell < LIST_END(cells); cell++) {
        if (cell->address < 0)
            continue;
        cell->has_before = is_within_page(cell, ending[cell->address]);
        cell->is_repeat |= is_within_page(cell, starting[cell->address]);
        bool fits_in = (cell->is_sure || (cell->has_before && cell->has_after)) && !cell->is_repeat;
        bool follows_bytes = cell > cells.items && cell[-1].line == cell->line &&
                             !cell[-1].is_named && cell->at - cell[-1].end < 2;
        bool is_code =
            cell->is_named && (!cell->is_in_comment || cell->has_before || cell->has_after);
        cell->is_sure =
            !cell->starts_comment && (cell->is_first || is_code || fits_in || follows_bytes);
        starting[cell->address] = ending[end_of(cell)] = cell;
    }
}

static void link_cells(Cells cells)
{
    size_t size = sizeof(const Cell *) * 2 * ADDRESS_SPACE;
    const Cell **by_address = alloc_zeroed(1, size);
    link_upwards(cells, by_address, by_address + ADDRESS_SPACE);
    memset(by_address, 0, size);
    link_downwards(cells, by_address, by_address + ADDRESS_SPACE);
    free(by_address);
}

/* Rows that a scan has run into one line go on across it, and then to the next. */
static bool shows_columns(const Cell *cell, const Cell *first, const Cell *end)
{
    const Cell *left = cell > first ? cell - 1 : NULL, *below = cell;
    while (below < end && below->line == cell->line)
        below++;
    if (!cell->is_sure || (!left && cell->is_first))
        return false;
    if (!left)
        return cell->is_named && below < end && !below->is_first && below->is_named;
    bool goes_across =
        cell->address == end_of(left) ||
        (below < end &&
         (below->address == end_of(cell) || below->address == end_of(left) + cell->size) &&
         below->address != end_of(left) && below->is_first);
    return !goes_across &&
           (cell->is_named || (left->has_after && (cell->has_after || cell->has_before)));
}

static LineCells *survey_lines(const Take *take, Cells *cells)
{
    size_t count = take->transcript.lines.count;
    LineCells *lines = alloc_zeroed(count + 1, sizeof *lines);
    for (size_t i = 0; i < count; i++)
        add_cells(&take->reading, take->transcript.lines.items[i], i, cells);
    if (cells->count > 0)
        link_cells(*cells);
    static const Cell none;
    for (size_t i = 0; i <= count; i++)
        lines[i].cells = &none;
    for (const Cell *cell = cells->items; cell < LIST_END(*cells); cell++) {
        LineCells *line = &lines[cell->line];
        line->cells = line->count++ > 0 ? line->cells : cell;
        line->sure_count += cell->is_sure;
        line->shows_columns |= shows_columns(cell, line->cells, LIST_END(*cells));
    }
    return lines;
}

static int misfit(const PageColumn *column, const Cell *cell)
{
    if (cell->address < 0 || column->next < 0)
        return MISFIT_ILLEGIBLE;
    int distance = abs(cell->address - column->next);
    if (distance < MISFIT_SLIP)
        return distance;
    return differing_digit(cell->address, column->next) >= 0 ? MISFIT_SLIP : MISFIT_WHOLLY;
}

/* The word at which its text starts. */
static int start_of(const Page *page, Tokens tokens, const Cell *cell)
{
    return cell->at -
           (page->has_numbers && cell->at > 0 && is_digit(*tokens.items[cell->at - 1].word.text));
}

static bool follows_wide_gap(Tokens tokens, int at)
{
    const Token *token = &tokens.items[at];
    return at == 0 || token->column > token[-1].column + token[-1].word.length + 1;
}

/* The fullest of the first lines shows how many columns there are, and their addresses. */
static Page open_page(const Take *take, const LineCells *lines, size_t first)
{
    size_t best = first;
    for (size_t i = first; i < take->transcript.lines.count && i <= first + TOP_REACH; i++)
        best = lines[i].shows_columns && lines[i].sure_count > lines[best].sure_count ? i : best;
    Tokens tokens = take->transcript.lines.items[best];
    const Cell *cell = lines[best].cells, *end = cell + lines[best].count;
    Page page = {.columns = {{.start = -1, .next = -1}},
                 .count = !cell->is_first || !cell->is_sure,
                 .has_numbers = cell->is_first && cell->at > 0 &&
                                is_digit(*tokens.items[cell->at - 1].word.text)};
    for (; cell < end && page.count < MOST_COLUMNS; cell++) {
        int start = start_of(&page, tokens, cell);
        if (cell->is_sure)
            page.columns[page.count++] = (PageColumn){
                -1, cell->address,
                .margin = follows_wide_gap(tokens, start) ? tokens.items[start].column : 0};
    }
    return page;
}

/* Among those from `first` to `last`. */
static int choose_column(const Page *page, Tokens tokens, const Cell *cell, int first, int last)
{
    int best = first, least = INT32_MAX;
    int position = tokens.items[start_of(page, tokens, cell)].column;
    for (int i = first; i <= last; i++) {
        const PageColumn *column = &page->columns[i];
        int cost = misfit(column, cell) + (i == 0 && !cell->is_first) -
                   (column->margin > 0 && column->margin == position ? MISFIT_SLIP : 0);
        best = cost < least ? i : best;
        least = cheaper(least, cost);
    }
    return best;
}

/* Sets the word at which each column starts on the line, or -1. Returns whether a row fitted. */
static bool place_cells(Page *page, Tokens tokens, LineCells line, int *starts)
{
    bool fits = false;
    int next = 0, waiting = line.sure_count;
    for (const Cell *cell = line.cells; cell < line.cells + line.count && next < page->count;
         cell++) {
        waiting -= cell->is_sure;
        int last = page->count - 1 - waiting;
        int index = choose_column(page, tokens, cell, next, last);
        PageColumn *column = &page->columns[index];
        int cost = misfit(column, cell);
        bool is_joined = cell > line.cells && cell->address == end_of(cell - 1) && cost > 0;
        if (is_joined || (!cell->is_sure && (cost == MISFIT_WHOLLY || last < next)))
            continue;
        starts[index] = index == 0 ? 0 : start_of(page, tokens, cell);
        if (column->margin != tokens.items[starts[index]].column)
            column->margin = 0;
        bool is_believed = cost < MISFIT_SLIP || cell->has_after || cell->has_before;
        column->next = is_believed ? end_of(cell) : column->next + cell->size;
        column->start = column->start < 0 ? cell->address : column->start;
        fits |= cost <= MISFIT_SLIP;
        next = index + 1;
    }
    return fits;
}

/* Where the columns line up, what is no row can be given to its own too. */
static void cut_at_margins(const Page *page, Tokens tokens, int *starts)
{
    for (int i = 1, at = 0; i < page->count; i++) {
        int margin = page->columns[i].margin, limit = tokens.count;
        for (int right = page->count - 1; right > i; right--)
            limit = starts[right] >= 0 ? starts[right] : limit;
        at = starts[i - 1] >= 0 ? starts[i - 1] + 1 : at;
        while (at < limit && tokens.items[at].column < margin)
            at++;
        if (starts[i] < 0 && margin > 0 && at < limit && follows_wide_gap(tokens, at))
            starts[i] = at;
    }
}

/* Text before the first start goes to the column `home`, or else to the first. */
static int deal_line(Page *page, Tokens tokens, const int *starts, int home)
{
    int leftmost = page->count;
    for (int i = page->count; i-- > 0;)
        if (starts[i] >= 0 && starts[i] < tokens.count) {
            LIST_ADD(page->columns[i].lines,
                     (ScanLine){tokens_from(tokens, starts[i]), starts[i] > 0});
            tokens.count = starts[i];
            leftmost = i;
        }
    if (tokens.count == 0)
        return leftmost;
    home = home < leftmost ? home : 0;
    LIST_ADD(page->columns[home].lines, (ScanLine){tokens, false});
    return home;
}

static bool starts_other_page(const Page *page, LineCells line)
{
    if (!line.shows_columns)
        return false;
    bool is_all_new = true;
    for (const Cell *cell = line.cells; cell < line.cells + line.count; cell++)
        for (int i = 0; i < page->count && cell->is_sure; i++)
            is_all_new &= cell->has_after && misfit(&page->columns[i], cell) >= MISFIT_SLIP;
    return is_all_new || (line.sure_count > page->count && page->count < MOST_COLUMNS) ||
           (line.cells->is_first && line.sure_count > 1 &&
            misfit(&page->columns[page->count - 1], line.cells) <
                cheaper(misfit(page->columns, line.cells), MISFIT_SLIP));
}

static bool has_columns_ahead(const Take *take, const LineCells *lines, size_t line)
{
    for (size_t i = line; i < take->transcript.lines.count && i <= line + COLUMN_REACH; i++)
        if (lines[i].shows_columns)
            return true;
    return false;
}

/* The page ends with the last line that fits it. Returns the line after that. */
static size_t unfold_page(Take *take, const LineCells *lines, size_t first, size_t witness)
{
    Page page = open_page(take, lines, witness);
    size_t end = witness + 1;
    int home = 0;
    for (size_t i = first; i < take->transcript.lines.count && i < end + COLUMN_REACH; i++) {
        if (i > witness && starts_other_page(&page, lines[i]))
            break;
        Tokens tokens = take->transcript.lines.items[i];
        int starts[MOST_COLUMNS] = {-1, -1, -1, -1, -1, -1, -1, -1};
        bool is_wide = has_columns_ahead(take, lines, i);
        bool is_full =
            home + 1 == page.count || page.columns[home].next == page.columns[home + 1].start;
        bool fits = place_cells(&page, tokens, lines[i], starts);
        if (!fits && !is_wide && is_full && lines[i].sure_count > 0)
            break;
        cut_at_margins(&page, tokens, starts);
        home = deal_line(&page, tokens, starts, is_wide ? 0 : home);
        end = i >= end && (fits || lines[i].shows_columns) ? i + 1 : end;
    }
    uint32_t last_line = take->transcript.lines.items[end - 1].items->line;
    for (PageColumn *column = page.columns; column < page.columns + page.count; column++) {
        for (const ScanLine *line = column->lines.items; line < LIST_END(column->lines); line++)
            if (line->tokens.items->line <= last_line)
                LIST_ADD(take->lines, *line);
        free(column->lines.items);
    }
    return end;
}

void take_unfold(Take *take)
{
    Cells cells = {0};
    LineCells *lines = survey_lines(take, &cells);
    size_t count = take->transcript.lines.count;
    take->lines.count = 0;
    for (size_t i = 0; i < count;) {
        size_t witness = i;
        while (witness < count && witness < i + TOP_REACH && !lines[witness].shows_columns)
            witness++;
        if (lines[witness].shows_columns)
            i = unfold_page(take, lines, i, witness);
        else
            LIST_ADD(take->lines, (ScanLine){take->transcript.lines.items[i++], false});
    }
    free(lines);
    free(cells.items);
}
