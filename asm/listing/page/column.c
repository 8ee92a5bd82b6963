/* Counting picks the sizes and the addresses of a column's lines. That labels glyphs for the next
 * reading, and shows whether it is a listing at all. */
#include "asm/listing/page/line.h"

/* The plain shapes are often wrong by the first, and never by the second. */
enum { PLAIN_SLIP = 10, PLAIN_LIMIT = 30 };

PictureColumn *column_cut(const Ink *ink, const CellGrid *grid, const CellPlan *plan,
                          const GridLines *lines, const PlainShapes *shapes,
                          const Repertoire *repertoire)
{
    PictureColumn *column = alloc_zeroed(1, sizeof *column);
    *column = (PictureColumn){*grid, *plan, .repertoire = repertoire};
    for (size_t i = 0; i < lines->count; i++)
        LIST_ADD(column->lines, line_cut(ink, column, lines->items[i], shapes));
    return column;
}

void column_free(PictureColumn *column)
{
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        line_free_print(line);
        free(line->pictured.digits);
    }
    free(column->lines.items);
    free(column);
}

void column_list_glyphs(const PictureColumn *column, Glyphs *glyphs)
{
    for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
        for (int i = 0; i < MOST_LINE_GLYPHS; i++)
            if (line->print->glyphs[i])
                LIST_ADD(*glyphs, line->print->glyphs[i]);
}

void column_forget_labels(const PictureColumn *column, bool keeps_counted)
{
    Glyphs glyphs = {0};
    column_list_glyphs(column, &glyphs);
    for (size_t i = 0; i < glyphs.count; i++)
        if (!keeps_counted || !glyphs.items[i]->is_counted)
            glyphs.items[i]->label = NO_LABEL;
    free(glyphs.items);
}

/* What one digit of its opcode must be, if no opcode of its length that has another comes near. */
static int opcode_digit(const PictureColumn *column, const ColumnLine *line, int index)
{
    Cost cost;
    int code = line_opcode(column, line, line->count.size, &cost);
    int digit = index == 0 ? code >> 4 : code & 0xF;
    DigitOdds plainly[] = {line_odds(line, ADDRESS_DIGITS), line_odds(line, ADDRESS_DIGITS + 1)};
    for (int i = 0; i < 2 && line->print->glyphs[ADDRESS_DIGITS + i]; i++)
        plainly[i] = line->print->glyphs[ADDRESS_DIGITS + i]->plainly.odds;
    Cost own = odds_byte_cost(plainly, code), rival;
    plainly[index].costs[digit] = UINT8_MAX;
    likeliest_opcode(column->repertoire, plainly, line->count.size, &rival);
    return rival >= own + PLAIN_LIMIT ? digit : NO_LABEL;
}

/* What a glyph must be, whatever it looks like: a digit of the address that has just changed, or
 * one that the row's length leaves no choice in. */
static int counted_digit(const PictureColumn *column, const ColumnLine *line, int index)
{
    const CountedLine *count = &line->count, *other = count->before ? count->before : count->after;
    if (index >= ADDRESS_DIGITS)
        return index < ADDRESS_DIGITS + 2 && line_is_amid_code(column, line)
                   ? opcode_digit(column, line, index - ADDRESS_DIGITS)
                   : NO_LABEL;
    int digit = address_digit(count->address, index);
    return other && digit != address_digit(other->address, index) ? digit : NO_LABEL;
}

/* Other bytes teach what they look like, once there is a face to tell that by. An address's steady
 * digits never do, or a column of them that is misread would bear itself out. */
static void label_line(const PictureColumn *column, const ColumnLine *line, bool has_face)
{
    const CountedLine *count = &line->count;
    bool is_sound = (count->before || count->after) && count->lead >= COST_SLIGHT;
    for (int i = 0; i < MOST_LINE_GLYPHS; i++) {
        Glyph *glyph = line->print->glyphs[i];
        if (!glyph)
            continue;
        const DigitOdds *odds = &glyph->seen.odds;
        bool is_taught = is_sound && i < ADDRESS_DIGITS + 2 * count->size;
        int counted = is_taught ? counted_digit(column, line, i) : NO_LABEL, best = odds_best(odds);
        glyph->is_counted = counted != NO_LABEL &&
                            odds->costs[counted] < (i < ADDRESS_DIGITS ? 2 * COST_SURE : COST_DATA);
        is_taught &= has_face && counted == NO_LABEL && odds_lead(odds, best) >= COST_SLIGHT &&
                     glyph->seen.misfit < MISFIT_WHOLE && i >= ADDRESS_DIGITS &&
                     glyph->plainly.odds.costs[best] <= PLAIN_SLIP;
        glyph->label = glyph->is_counted ? counted : is_taught ? best : NO_LABEL;
    }
}

void column_read(PictureColumn *column, const Typeface *face)
{
    CountedLines counted = {0};
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        for (int i = 0; i < MOST_LINE_GLYPHS; i++) {
            Glyph *glyph = line->print->glyphs[i];
            if (glyph)
                glyph->seen = glyph->plainly;
            if (glyph && face)
                typeface_read(face, glyph);
        }
        line_price(column, line);
        LIST_ADD(counted, &line->count);
    }
    lines_count(&counted);
    for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
        label_line(column, line, face);
    free(counted.items);
}

/* The last digit of its address that differs from that of the row before; or -1. */
static int counting_digit(const CountedLine *count)
{
    for (int i = ADDRESS_DIGITS; count->before && i-- > 0;)
        if (address_digit(count->address, i) != address_digit(count->before->address, i))
            return i;
    return -1;
}

/* Some path can be found through any words, but their other letters will not agree with it. One
 * digit may be spoilt, if it is not the one that counts. */
static bool shows_its_address(const CountedLine *count, int counting)
{
    int misses = 0;
    for (int i = 0; i < ADDRESS_DIGITS; i++)
        misses += count->digits[i].costs[address_digit(count->address, i)] > COST_SLIGHT;
    return misses <= 1 && (!count->has_address ||
                           count->digits[counting].costs[address_digit(count->address, counting)] <
                               COST_SLIGHT / 2);
}

/* By the plain shapes, since a face can be taught to see opcodes anywhere. */
static bool shows_its_opcode(const PictureColumn *column, const ColumnLine *line)
{
    Glyph *const *glyphs = &line->print->glyphs[ADDRESS_DIGITS];
    Cost cost = COST_NEVER;
    if (glyphs[0] && glyphs[1] && line->has_row_shape)
        likeliest_opcode(column->repertoire,
                         (DigitOdds[]){glyphs[0]->plainly.odds, glyphs[1]->plainly.odds},
                         line->count.size, &cost);
    return cost < COST_SLIGHT / 2;
}

/* Line numbers count too, if enough of what follows them is left out. */
static bool fills_its_ink(const PictureColumn *column, const ColumnLine *line)
{
    int size = line->count.size;
    return line_has_byte_shape(&column->plan, line, size - 1) &&
           (size == line->count.most || !line_has_byte_shape(&column->plan, line, size));
}

ColumnProof column_proof(const PictureColumn *column)
{
    ColumnProof proof = {0};
    float *misfits = alloc_zeroed(column->lines.count + 1, sizeof *misfits);
    size_t placed = 0;
    for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        const CountedLine *count = &line->count;
        int index = counting_digit(count);
        const Glyph *last = line->print->glyphs[ADDRESS_DIGITS - 1];
        if (last && line->has_row_shape)
            misfits[placed++] = last->seen.misfit;
        proof.rows += last && (count->size > 0 || line->has_row_shape);
        const Glyph *counting = index < 0 ? NULL : line->print->glyphs[index];
        if (!counting || !count->has_address || !shows_its_address(count, index) ||
            !shows_its_address(count->before, index) || !fills_its_ink(column, line))
            continue;
        int digit = address_digit(count->address, index);
        proof.agreed++;
        proof.letters += digit > 9 && odds_best(&counting->plainly.odds) > 9;
        proof.coded += shows_its_opcode(column, line);
        proof.even += count->size == count->before->size;
        proof.dumped += count->size > LONGEST_INSTRUCTION;
    }
    proof.misfit = median_of(misfits, placed);
    free(misfits);
    return proof;
}
