/* What a column hands on: odds that can be believed, and a picture of each line. */
#include "asm/listing/page/line.h"

#include "lib/pictures/png_file.h"
#include "lib/platform/files.h"

#include <math.h>

/* A cutting's dots, and how many cells it shows. */
enum { STRIP_PITCH = 18, STRIP_TYPE = 20, STRIP_HEIGHT = 32, STRIP_CELLS = 44, STRIP_DEPTH = 4 };

/* With no proof behind it, only a line that is plainly a row belongs. */
static bool belongs(const PictureColumn *column, const ColumnLine *line)
{
    enum { REACH = 3 };
    float goodness = 0;
    for (int i = 0; i < ADDRESS_DIGITS + 2; i++)
        goodness += line_goodness(line, i);
    bool is_plain = line->has_row_shape && goodness > ADDRESS_DIGITS;
    if (!column->is_proven)
        return is_plain;
    bool is_near = is_plain || line_is_bare_address(line);
    for (const ColumnLine *row = column->lines.items; row < LIST_END(column->lines); row++)
        is_near |= row->count.size > 0 && lines_are_near(column, line, row, REACH);
    return is_near;
}

void column_keep(PictureColumn *column, const Ink *ink)
{
    const CellGrid *grid = &column->grid;
    int cells = STRIP_CELLS;
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        int needed = column->plan.bytes[line->count.most - 1] + 4 - column->plan.page;
        cells = line->count.size > 0 && needed > cells ? needed : cells;
        if (!belongs(column, line))
            line_free_print(line);
    }
    column->strip_width = cells * STRIP_PITCH;
    LinePiece piece = {grid->middles[column->plan.page] + grid->pitch * ((float)cells / 2 - 1),
                       column->strip_width, STRIP_HEIGHT, grid->pitch / STRIP_PITCH,
                       grid->height / STRIP_TYPE};
    size_t kept = 0;
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        if (!line->print)
            continue;
        line->print->strip = alloc_resize(NULL, column->strip_width, STRIP_HEIGHT);
        grid_cut(ink, grid, line->start, piece, line->print->strip);
        column->lines.items[kept++] = *line;
    }
    column->lines.count = kept;
}

static void store_cutting(const PictureColumn *column, ColumnLine *line, FILE *cuttings)
{
    uint8_t *dots = line->print->strip;
    Buffer png = {0};
    for (int i = 0; i < column->strip_width * STRIP_HEIGHT / 2; i++)
        dots[i] = (uint8_t) ~((dots[2 * i] & 0xF0) | dots[2 * i + 1] >> STRIP_DEPTH);
    png_file_serialise(dots, column->strip_width, STRIP_HEIGHT, STRIP_DEPTH, &png);
    line->pictured.cutting = (Cutting){cuttings, stream_tell(cuttings), png.size};
    buffer_write(&png, cuttings);
    buffer_free(&png);
}

/* Addresses of three digits may be short for 0, or have lost their first in the binding. The jumps
 * within the column say which. */
static void supply_first_digit(PictureColumn *column)
{
    enum { SHORT_SPACE = 0x1000, JSR = 0x20, JMP = 0x4C };
    bool is_own[SHORT_SPACE] = {false};
    int votes[HEX_DIGITS] = {0}, total = 0, best = 0;
    ColumnLine *end = LIST_END(column->lines);
    for (const ColumnLine *line = column->lines.items; line < end; line++)
        for (int i = 0; i < line->count.size && line->print->glyphs[1] && !line->print->glyphs[0];
             i++)
            is_own[(line->count.address + i) % SHORT_SPACE] = true;
    for (const ColumnLine *line = column->lines.items; line < end; line++)
        for (int i = 0; i + LONGEST_INSTRUCTION <= line->count.size; i++) {
            const DigitOdds *digits = &line->pictured.digits[2 * i];
            int code = odds_best_byte(digits);
            int target = odds_best_byte(digits + 4) << 8 | odds_best_byte(digits + 2);
            if ((code != JSR && code != JMP) || !is_own[target % SHORT_SPACE])
                continue;
            total++;
            best = ++votes[target / SHORT_SPACE] > votes[best] ? target / SHORT_SPACE : best;
        }
    for (ColumnLine *line = column->lines.items; line < end && 4 * votes[best] > 3 * total + 1;
         line++)
        for (int digit = 0; digit < HEX_DIGITS && !line->print->glyphs[0]; digit++)
            line->count.digits[0].costs[digit] = digit == best ? 0 : COST_SURE;
}

/* The addresses and the opcodes show how far wrong the odds can be on this page. They are scaled
 * until hardly any of those mistakes would have come near being sure. A few may be misprints. */
static void temper_odds(PictureColumn *column)
{
    const float worst_allowed = 0.4F * COST_SURE, least_scale = 0.25F;
    LIST_OF(float) mistakes = {0};
    for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        const CountedLine *count = &line->count;
        Cost cost = 0;
        if (line_is_amid_code(column, line))
            line_opcode(column, line, count->size, &cost);
        for (int i = 0; count->before && count->after && i < ADDRESS_DIGITS; i++) {
            Cost own = count->digits[i].costs[address_digit(count->address, i)];
            cost = own > cost ? own : cost;
        }
        LIST_ADD(mistakes, (float)cost);
    }
    size_t rank = 2 + mistakes.count / 64;
    median_of(mistakes.items, mistakes.count);
    float worst = mistakes.count >= rank ? mistakes.items[mistakes.count - rank] : 0;
    float scale = fmaxf(least_scale, worst_allowed / fmaxf(worst, worst_allowed));
    free(mistakes.items);
    Glyphs glyphs = {0};
    column_list_glyphs(column, &glyphs);
    for (size_t i = 0; i < glyphs.count; i++)
        for (uint8_t *cost = glyphs.items[i]->seen.odds.costs, *end = cost + HEX_DIGITS; cost < end;
             cost++)
            *cost = (uint8_t)(scale * (float)*cost);
    free(glyphs.items);
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
        line_price(column, line);
}

void column_settle(PictureColumn *column, FILE *cuttings)
{
    temper_odds(column);
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        line->pictured.digits = alloc_zeroed(2 * (size_t)line->count.most, sizeof(DigitOdds));
        for (int i = 0; i < 2 * line->count.most; i++)
            line->pictured.digits[i] = line_odds(line, ADDRESS_DIGITS + i);
        for (int byte = 0; byte + 1 < line->count.size; byte++)
            line->is_ragged |= line_has_filled_gap(&column->plan, line, byte);
        store_cutting(column, line, cuttings);
    }
    supply_first_digit(column);
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
        line_free_print(line);
}
