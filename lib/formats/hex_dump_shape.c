/* Most dumps have no sums, so a slip shows only in their shape: a gap between two addresses, or
 * where no address follows, a row of another length than the rest. A gap is taken as meant if the
 * typist marked it, or if no slip could have made it. */
#include "lib/formats/hex_dump.h"

#include "lib/base/number.h"
#include "lib/base/report.h"
#include "lib/base/text.h"

#include <stdio.h>
#include <string.h>

/* Bytes. Narrower rows may each be an instruction. */
enum { NARROWEST_TABLE = 4, USUAL_STEP = 8 };

enum { PAGE_ZERO_END = 0x100, ROUND_ADDRESS = 0x80 };

/* In bytes: what a slip may take out of the middle of a row, and a printed page of whole rows. */
enum { LONGEST_TEAR = 0x80, LONGEST_PAGE = 0x400 };

static bool holds(const Image *image, uint32_t address)
{
    return address < ADDRESS_SPACE && image->defined[address];
}

/* In a dump with wide spacing, a lost row leaves one blank line more than usual. */
static bool follows_blank_line(const DumpShape *dump, const DumpRow *row)
{
    return row->line - row[-1].line >= 2 * dump->spacing;
}

/* Whether a row's address is `meant` with one digit changed, lost or added, or two swapped. */
static bool may_be_mistyped(const DumpRow *row, uint32_t meant, size_t meant_digits)
{
    char one[16], other[16];
    int length = snprintf(one, sizeof one, "%0*X", (int)row->address_digits, row->address);
    int other_length = snprintf(other, sizeof other, "%0*X", (int)meant_digits, meant);
    const char *typed = one, *right = other;
    while (*typed && *typed == *right)
        typed++, right++;
    if (length != other_length)
        return strcmp(typed + (length > other_length), right + (length < other_length)) == 0;
    return !*typed || strcmp(typed + 1, right + 1) == 0 ||
           (typed[0] == right[1] && typed[1] == right[0] && strcmp(typed + 2, right + 2) == 0);
}

/* As "1979 12 05" is. */
static bool may_be_title(const DumpRow *row)
{
    return row->head == ROW_ADDRESSED && !row->mark && row->size < FULL_ROW;
}

/* Page zero often just precedes a program. Elsewhere a block shows its end by a row that is not
 * like those around it. */
static bool may_be_slip(const DumpShape *dump, const DumpRow *row)
{
    const DumpRow *last = row - 1;
    uint32_t gap = row->address - row->due;
    if (row->due <= PAGE_ZERO_END && row->address > PAGE_ZERO_END &&
        row->address % ROUND_ADDRESS == 0 && row->address_digits >= last->address_digits)
        return gap <= LONGEST_TEAR / 2;
    bool is_full = last->size == row->size ||
                   (last > dump->rows && last->size >= last[-1].size && last->address == last->due);
    /* A blank within an address makes its second half a byte. */
    bool is_split = (row->address_digits == 2 && last->address_digits == 4 && !row->mark) ||
                    (row->address_digits == 4 && last->address_digits == 2 && !last->mark);
    return is_full || is_split || gap <= LONGEST_TEAR ||
           (gap <= LONGEST_PAGE && gap % last->size == 0) || may_be_title(row) ||
           (last == dump->rows && may_be_title(last)) ||
           may_be_mistyped(row, row->due, last->address_digits) ||
           (last->address_digits &&
            may_be_mistyped(last, row->address - last->size, row->address_digits));
}

static bool refuse(const DumpShape *dump, const DumpRow *row, const char *format, ...)
    PRINTF_LIKE(3, 4);

static bool refuse(const DumpShape *dump, const DumpRow *row, const char *format, ...)
{
    WITH_ARGUMENTS(report_vat(SEVERITY_ERROR, dump->path, row->line, 0, format, arguments));
    return false;
}

/* Text marks a gap as meant, unless it stands where a row could have been. */
static bool check_gap(const DumpShape *dump, const DumpRow *row)
{
    const DumpRow *last = row - 1, *next = row + 1;
    bool is_parted = follows_blank_line(dump, row);
    bool is_marked = is_parted || row->follows_text || row->is_command;
    if (row->address == row->due || (is_marked && row->has_sum))
        return true;
    if (!is_marked && next < dump->end && next->address == row->due + row->size)
        return refuse(dump, row, "the address is %04X, but the rows before and after say %04X",
                      row->address, row->due);
    /* Rows that are only out of order leave no gap. */
    if (holds(dump->image, row->due))
        return true;
    uint32_t gap = row->address - row->due;
    if ((gap <= row->size || gap <= last->size) && (!is_parted || row->follows_text))
        return refuse(dump, row,
                      "no row gives %s, so a byte or a line may be lost; if the gap is meant, put "
                      "a blank line before this row%s",
                      range_label((Range){row->due, gap}).text,
                      row->follows_text ? ", and no text but comments" : "");
    return is_marked || holds(dump->image, row->address - 1) || !may_be_slip(dump, row) ||
           refuse(dump, row,
                  "%04X follows %04X, so rows may be lost or an address mistyped; if the gap is "
                  "meant, put a blank line before this row",
                  row->address, row->due - 1);
}

/* The address has run into the first byte. */
static bool check_address_length(const DumpShape *dump, const DumpRow *row, size_t fewest_digits)
{
    return row->address_digits <= ADDRESS_DIGITS || row->address_digits == fewest_digits ||
           refuse(dump, row, "this address is longer than the others; a blank may be lost");
}

/* The size of most rows, or 0 if they make no table. The last may well be shorter. */
static uint32_t table_width(const DumpShape *dump)
{
    enum { WIDEST = 256 };
    size_t counts[WIDEST + 1] = {0}, total = (size_t)(dump->end - dump->rows);
    for (const DumpRow *row = dump->rows; row < dump->end; row++)
        if (row->size <= WIDEST)
            counts[row->size]++;
    uint32_t width = 0;
    for (uint32_t size = NARROWEST_TABLE; size <= WIDEST; size++)
        if (counts[size] > counts[width] &&
            (counts[size] * 2 > total || (size % USUAL_STEP == 0 && counts[size] * 2 + 1 >= total)))
            width = size;
    return width;
}

/* Where the next row has no address, a byte more or less would move all the rest. */
static bool check_width(const DumpShape *dump, const DumpRow *row, uint32_t width)
{
    const DumpRow *next = row + 1 < dump->end ? row + 1 : NULL;
    bool is_bare = dump->rows->head == ROW_BARE;
    bool is_round = row->size > width && row->size % USUAL_STEP == 0;
    if (width == 0 || row->size % width == 0 || is_round || row->is_vouched_for ||
        !(is_bare || (next && next->head == ROW_CONTINUED)))
        return true;
    bool may_be_short = !next ||
                        ((row > dump->rows || !is_bare) && follows_blank_line(dump, next)) ||
                        (row->head == ROW_ADDRESSED && row_end(*row) % width == 0);
    /* Two rows are too few to make a rule of, unless they differ by just one byte. */
    bool is_free = dump->end - dump->rows == 2 && row->size + 1 != width;
    if (row->size < width && (may_be_short || is_free))
        return true;
    return refuse(dump, row,
                  "most rows have %u bytes, but this has %u, which would move all the rest; %s",
                  width, row->size,
                  row == dump->rows && is_bare
                      ? "if it is a title, begin it with #; if it is right, end it with '# data'"
                      : "if it is right, end it with '# data'");
}

/* Bytes may count up too, but then they seldom stop at the end of a row. */
static bool check_heading(const DumpShape *dump)
{
    const DumpRow *first = dump->rows;
    return !first->is_ruler || first->is_vouched_for || first + 1 == dump->end ||
           first[1].first_byte == first->size || text_has_extension(dump->path, ".pairs") ||
           refuse(dump, first,
                  "this row may be a heading over the columns; if so begin it with #, and if not "
                  "end it with '# data'");
}

bool dump_check_shape(const DumpShape *dump)
{
    size_t fewest_digits = SIZE_MAX;
    for (const DumpRow *row = dump->rows; row < dump->end; row++)
        if (row->address_digits && row->address_digits < fewest_digits)
            fewest_digits = row->address_digits;
    uint32_t width = table_width(dump);
    bool sound = check_heading(dump);
    for (const DumpRow *row = dump->rows; sound && row < dump->end; row++) {
        if (row->hides_next && !holds(dump->image, row_end(*row)))
            return refuse(dump, row,
                          "the comment holds the row for %04X; give it a line of its own",
                          row_end(*row));
        sound = check_address_length(dump, row, fewest_digits) && check_width(dump, row, width) &&
                (row == dump->rows || check_gap(dump, row));
    }
    return sound;
}
