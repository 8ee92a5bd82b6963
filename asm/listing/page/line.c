/* A line's ink, and its glyphs' likeness to digits, put a price on each size that it may have. */
#include "asm/listing/page/line.h"

#include <math.h>

enum {
    COST_BLANK_DIGIT = 40,
    COST_SPOILT_DIGIT = 14,
    COST_SPARE_DIGIT = 25, /* of one that is good, and is taken for no part of a row */
    COST_FILLED_GAP = 20,
    COST_NO_ADDRESS = 10,
    COST_BARE_ADDRESS = -10, /* a line with no bytes may still print the counter */
};

/* The least tallness that is worth reading. */
static const float FAINTEST = 0.25F;

static int cell_of(const CellPlan *plan, int glyph)
{
    int digit = glyph - ADDRESS_DIGITS;
    return (glyph < 2 ? plan->page : digit < 0 ? plan->offset : plan->bytes[digit / 2]) + glyph % 2;
}

static bool is_inked(const ColumnLine *line, int cell)
{
    return line->print->tallness[cell] > TALL_ENOUGH;
}

bool line_has_filled_gap(const CellPlan *plan, const ColumnLine *line, int byte)
{
    int after = plan->bytes[byte] + 2;
    return byte + 1 < plan->count && plan->bytes[byte + 1] > after && is_inked(line, after);
}

bool line_has_byte_shape(const CellPlan *plan, const ColumnLine *line, int byte)
{
    return is_inked(line, plan->bytes[byte]) && is_inked(line, plan->bytes[byte] + 1) &&
           !line_has_filled_gap(plan, line, byte);
}

/* Its bytes may go on past one that is spoilt, but not past two. */
static void measure_line(const Ink *ink, const PictureColumn *column, ColumnLine *line)
{
    const CellPlan *plan = &column->plan;
    int cell = 0, *most = &line->count.most;
    for (int byte = 0; byte < plan->count && (byte < LONGEST_INSTRUCTION || byte < *most + 2);
         byte++) {
        for (; cell < plan->bytes[byte] + 3; cell++)
            line->print->tallness[cell] = grid_tallness(ink, &column->grid, line->start, cell);
        *most = line_has_byte_shape(plan, line, byte) ? byte + 1 : *most;
    }
    *most = *most < LONGEST_INSTRUCTION ? LONGEST_INSTRUCTION : *most + (*most < plan->count);
    const float *first = &line->print->tallness[plan->bytes[0]];
    line->has_byte_ink = first[0] + first[1] > TALL_ENOUGH;
    line->has_row_shape = line_has_byte_shape(plan, line, 0) &&
                          !is_inked(line, plan->bytes[0] - 1) && is_inked(line, plan->offset) &&
                          is_inked(line, plan->offset + 1);
}

ColumnLine line_cut(const Ink *ink, const PictureColumn *column, GridLine start,
                    const PlainShapes *shapes)
{
    ColumnLine line = {.start = start, .print = alloc_zeroed(1, sizeof(LinePrint))};
    measure_line(ink, column, &line);
    bool has_ended = false; /* what is left of a blank in the address is no part of it */
    for (int glyph = ADDRESS_DIGITS + 2 * line.count.most; glyph-- > 0;) {
        int cell = cell_of(&column->plan, glyph);
        bool is_blank = line.print->tallness[cell] < FAINTEST;
        has_ended |= is_blank && glyph < 2;
        if (!is_blank && !has_ended)
            shapes_read(shapes,
                        line.print->glyphs[glyph] = glyph_cut(ink, &column->grid, start, cell));
    }
    return line;
}

void line_free_print(ColumnLine *line)
{
    for (int i = 0; line->print && i < MOST_LINE_GLYPHS; i++)
        free(line->print->glyphs[i]);
    if (line->print)
        free(line->print->strip);
    free(line->print);
    line->print = NULL;
}

DigitOdds line_odds(const ColumnLine *line, int glyph)
{
    return line->print->glyphs[glyph] ? line->print->glyphs[glyph]->seen.odds : (DigitOdds){{0}};
}

float line_goodness(const ColumnLine *line, int index)
{
    const float good_enough = 1.8F;
    const Glyph *glyph = line->print->glyphs[index];
    return glyph
               ? fminf(1,
                       fmaxf(0, (MISFIT_WHOLE - glyph->seen.misfit) / (MISFIT_WHOLE - good_enough)))
               : 0;
}

static Cost presence_cost(const ColumnLine *line, int glyph)
{
    return line->print->glyphs[glyph] ? (Cost)(COST_SPOILT_DIGIT * (1 - line_goodness(line, glyph)))
                                      : COST_BLANK_DIGIT;
}

static Cost spare_cost(const CellPlan *plan, const ColumnLine *line, int glyph)
{
    float least = is_inked(line, cell_of(plan, glyph)) ? 0.4F : 0;
    return (Cost)(COST_SPARE_DIGIT * fmaxf(line_goodness(line, glyph), least));
}

/* Of supposing that what stands where this byte would is something else. */
static Cost absence_cost(const CellPlan *plan, const ColumnLine *line, int byte)
{
    int first = ADDRESS_DIGITS + 2 * byte;
    return (spare_cost(plan, line, first) + spare_cost(plan, line, first + 1)) /
           (line_has_filled_gap(plan, line, byte) ? 4 : 1);
}

/* Of ending a row at this size. A byte may be lost before the last of an instruction's. */
static Cost leftover_cost(const CellPlan *plan, const ColumnLine *line, int size)
{
    Cost cost = 0;
    for (int byte = size; byte < line->count.most && byte < size + LONGEST_INSTRUCTION; byte++) {
        cost += absence_cost(plan, line, byte);
        if (!line_has_byte_shape(plan, line, byte) && byte + 1 >= LONGEST_INSTRUCTION)
            break;
    }
    return cost;
}

int likeliest_opcode(const Repertoire *repertoire, const DigitOdds pair[2], int size, Cost *cost)
{
    int best = NOT_AN_OPCODE;
    *cost = COST_NEVER;
    for (int code = 0; code < OPCODE_COUNT; code++)
        if (repertoire->opcodes[code].size == size && odds_byte_cost(pair, code) < *cost)
            *cost = odds_byte_cost(pair, best = code);
    return best;
}

int line_opcode(const PictureColumn *column, const ColumnLine *line, int size, Cost *cost)
{
    DigitOdds pair[] = {line_odds(line, ADDRESS_DIGITS), line_odds(line, ADDRESS_DIGITS + 1)};
    return likeliest_opcode(column->repertoire, pair, size, cost);
}

static bool is_instruction(const PictureColumn *column, const CountedLine *count)
{
    Cost cost = COST_NEVER;
    if (count && count->size > 0)
        line_opcode(column, (const ColumnLine *)count, count->size, &cost);
    return cost < COST_SLIGHT;
}

bool line_is_amid_code(const PictureColumn *column, const ColumnLine *line)
{
    return line->count.size <= LONGEST_INSTRUCTION && is_instruction(column, line->count.before) &&
           is_instruction(column, line->count.after);
}

/* A dump may number its columns. */
static bool is_heading(const CellPlan *plan, const ColumnLine *line)
{
    int in_order = 0;
    for (int byte = 0; byte < plan->usual && byte < HEX_DIGITS; byte++) {
        const Glyph *glyph = line->print->glyphs[ADDRESS_DIGITS + 2 * byte + 1];
        in_order += glyph && glyph->plainly.odds.costs[byte] < COST_SLIGHT;
    }
    return plan->usual >= HEX_DIGITS / 2 && 4 * in_order > 3 * cheaper(plan->usual, HEX_DIGITS);
}

void line_price(const PictureColumn *column, ColumnLine *line)
{
    const CellPlan *plan = &column->plan;
    CountedLine *count = &line->count;
    count->has_address = line->print->glyphs[2] && line->print->glyphs[3];
    Cost present = count->has_address ? 0 : COST_NO_ADDRESS, spare = 0;
    for (int i = 0; i < ADDRESS_DIGITS; i++) {
        count->digits[i] = line_odds(line, i);
        present += line->print->glyphs[i] ? presence_cost(line, i) / 2 : 0;
        spare += spare_cost(plan, line, i);
    }
    present += is_inked(line, plan->bytes[0] - 1) ? COST_FILLED_GAP : 0;
    count->other_cost = leftover_cost(plan, line, 0) + (line->has_row_shape ? spare : 0);
    /* With no address of its own, it must not push a row that has one out of its place. */
    if (!count->has_address && is_heading(plan, line)) {
        count->other_cost = 0;
        line->has_byte_ink = false;
    } else if (!count->has_address) {
        count->other_cost = cheaper(count->other_cost, COST_SURE);
    }
    count->size_costs[0] =
        count->has_address && !line->has_byte_ink ? present + COST_BARE_ADDRESS : COST_NEVER;
    for (int size = 1; size <= count->most; size++) {
        int first = ADDRESS_DIGITS + 2 * (size - 1);
        present += presence_cost(line, first) + presence_cost(line, first + 1) +
                   (line_has_filled_gap(plan, line, size - 1) ? COST_FILLED_GAP : 0);
        Cost code;
        line_opcode(column, line, size, &code);
        count->size_costs[size] =
            present + leftover_cost(plan, line, size) + cheaper(code, COST_DATA);
    }
}

bool lines_are_near(const PictureColumn *column, const ColumnLine *one, const ColumnLine *other,
                    int lines)
{
    const float widest_spacing = 2.1F;
    return fabsf(one->start.y - other->start.y) <
           widest_spacing * (float)lines * column->grid.height;
}
