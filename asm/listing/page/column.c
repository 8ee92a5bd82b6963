/* Ink and the glyphs' likeness to digits put a price on each size that a line may have. Counting
 * then picks the sizes and the addresses, and so labels glyphs for the next reading. */
#include "asm/listing/page/column.h"

#include "lib/pictures/png_file.h"
#include "lib/platform/files.h"

#include <math.h>

enum {
    COST_BLANK_DIGIT = 40,
    COST_SPOILT_DIGIT = 14,
    COST_SPARE_DIGIT = 25, /* of one that is good, and is taken for no part of a row */
    COST_FILLED_GAP = 20,
    COST_DATA = 25,
    COST_NO_ADDRESS = 10,
    COST_BARE_ADDRESS = -10, /* a line with no bytes may still print the counter */
    LEAD_TO_TEACH = 12,
    LEAD_PAST_LOOKS = 30, /* more than the plain shapes are ever wrong by */
};

/* A cutting's dots, and how many cells it shows. */
enum { STRIP_PITCH = 18, STRIP_TYPE = 20, STRIP_HEIGHT = 32, STRIP_CELLS = 44, STRIP_DEPTH = 4 };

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

static bool has_filled_gap(const CellPlan *plan, const ColumnLine *line, int byte)
{
    int after = plan->bytes[byte] + 2;
    return byte + 1 < plan->count && plan->bytes[byte + 1] > after && is_inked(line, after);
}

static bool is_byte_shaped(const CellPlan *plan, const ColumnLine *line, int byte)
{
    return is_inked(line, plan->bytes[byte]) && is_inked(line, plan->bytes[byte] + 1) &&
           !has_filled_gap(plan, line, byte);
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
        *most = is_byte_shaped(plan, line, byte) ? byte + 1 : *most;
    }
    *most = *most < LONGEST_INSTRUCTION ? LONGEST_INSTRUCTION : *most + (*most < plan->count);
    const float *first = &line->print->tallness[plan->bytes[0]];
    line->has_byte_ink = first[0] + first[1] > TALL_ENOUGH;
    line->has_row_shape = is_byte_shaped(plan, line, 0) && !is_inked(line, plan->bytes[0] - 1) &&
                          is_inked(line, plan->offset) && is_inked(line, plan->offset + 1);
}

PictureColumn *column_cut(const Ink *ink, const CellGrid *grid, const CellPlan *plan,
                          const GridLines *lines, const PlainShapes *shapes,
                          const Repertoire *repertoire)
{
    PictureColumn *column = alloc_zeroed(1, sizeof *column);
    *column = (PictureColumn){*grid, *plan, .repertoire = repertoire};
    for (size_t i = 0; i < lines->count; i++) {
        ColumnLine line = {.start = lines->items[i], .print = alloc_zeroed(1, sizeof(LinePrint))};
        measure_line(ink, column, &line);
        bool has_ended = false; /* what is left of a blank in the address is no part of it */
        for (int glyph = ADDRESS_DIGITS + 2 * line.count.most; glyph-- > 0;) {
            int cell = cell_of(plan, glyph);
            bool is_blank = line.print->tallness[cell] < FAINTEST;
            has_ended |= is_blank && glyph < 2;
            if (!is_blank && !has_ended)
                shapes_read(shapes,
                            line.print->glyphs[glyph] = glyph_cut(ink, grid, line.start, cell));
        }
        LIST_ADD(column->lines, line);
    }
    return column;
}

static void free_print(ColumnLine *line)
{
    for (int i = 0; line->print && i < MOST_LINE_GLYPHS; i++)
        free(line->print->glyphs[i]);
    if (line->print)
        free(line->print->strip);
    free(line->print);
    line->print = NULL;
}

void column_free(PictureColumn *column)
{
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        free_print(line);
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

static DigitOdds odds_of(const ColumnLine *line, int glyph)
{
    return line->print->glyphs[glyph] ? line->print->glyphs[glyph]->seen.odds : (DigitOdds){{0}};
}

/* From 1 for a glyph that is as like a digit as most, to 0 for a blank or what is like none. */
static float goodness_of(const ColumnLine *line, int index)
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
    return line->print->glyphs[glyph] ? (Cost)(COST_SPOILT_DIGIT * (1 - goodness_of(line, glyph)))
                                      : COST_BLANK_DIGIT;
}

static Cost spare_cost(const CellPlan *plan, const ColumnLine *line, int glyph)
{
    float least = is_inked(line, cell_of(plan, glyph)) ? 0.4F : 0;
    return (Cost)(COST_SPARE_DIGIT * fmaxf(goodness_of(line, glyph), least));
}

/* Of supposing that what stands where this byte would is something else. */
static Cost absence_cost(const CellPlan *plan, const ColumnLine *line, int byte)
{
    int first = ADDRESS_DIGITS + 2 * byte;
    return (spare_cost(plan, line, first) + spare_cost(plan, line, first + 1)) /
           (has_filled_gap(plan, line, byte) ? 4 : 1);
}

/* Of ending a row at this size. A byte may be lost before the last of an instruction's. */
static Cost leftover_cost(const CellPlan *plan, const ColumnLine *line, int size)
{
    Cost cost = 0;
    for (int byte = size; byte < line->count.most && byte < size + LONGEST_INSTRUCTION; byte++) {
        cost += absence_cost(plan, line, byte);
        if (!is_byte_shaped(plan, line, byte) && byte + 1 >= LONGEST_INSTRUCTION)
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

static int opcode_of(const PictureColumn *column, const ColumnLine *line, int size, Cost *cost)
{
    DigitOdds pair[] = {odds_of(line, ADDRESS_DIGITS), odds_of(line, ADDRESS_DIGITS + 1)};
    return likeliest_opcode(column->repertoire, pair, size, cost);
}

/* A dump may number its columns. */
static bool is_heading(const CellPlan *plan, const ColumnLine *line)
{
    int in_order = 0;
    for (int byte = 0; byte < plan->usual && byte < HEX_DIGITS; byte++) {
        const Glyph *glyph = line->print->glyphs[ADDRESS_DIGITS + 2 * byte + 1];
        in_order += glyph && glyph->plainly.odds.costs[byte] < LEAD_TO_TEACH;
    }
    return plan->usual >= HEX_DIGITS / 2 && 4 * in_order > 3 * cheaper(plan->usual, HEX_DIGITS);
}

static void price_line(const PictureColumn *column, ColumnLine *line)
{
    const CellPlan *plan = &column->plan;
    CountedLine *count = &line->count;
    count->has_address = line->print->glyphs[2] && line->print->glyphs[3];
    Cost present = count->has_address ? 0 : COST_NO_ADDRESS, spare = 0;
    for (int i = 0; i < ADDRESS_DIGITS; i++) {
        count->digits[i] = odds_of(line, i);
        present += line->print->glyphs[i] ? presence_cost(line, i) / 2 : 0;
        spare += spare_cost(plan, line, i);
    }
    present += is_inked(line, plan->bytes[0] - 1) ? COST_FILLED_GAP : 0;
    count->other_cost = leftover_cost(plan, line, 0) + (line->has_row_shape ? spare : 0);
    /* With no address of its own, it must not push a row that has one out of its place. */
    if (!count->has_address)
        count->other_cost = is_heading(plan, line) ? 0 : cheaper(count->other_cost, COST_SURE);
    line->has_byte_ink &= count->has_address || !is_heading(plan, line);
    count->size_costs[0] =
        count->has_address && !line->has_byte_ink ? present + COST_BARE_ADDRESS : COST_NEVER;
    for (int size = 1; size <= count->most; size++) {
        int first = ADDRESS_DIGITS + 2 * (size - 1);
        present += presence_cost(line, first) + presence_cost(line, first + 1) +
                   (has_filled_gap(plan, line, size - 1) ? COST_FILLED_GAP : 0);
        Cost code;
        opcode_of(column, line, size, &code);
        count->size_costs[size] =
            present + leftover_cost(plan, line, size) + cheaper(code, COST_DATA);
    }
}

/* The last digit of its address that differs from that of the row before; or -1. */
static int counting_digit(const CountedLine *count)
{
    for (int i = ADDRESS_DIGITS; count->before && i-- > 0;)
        if (address_digit(count->address, i) != address_digit(count->before->address, i))
            return i;
    return -1;
}

static bool is_instruction(const PictureColumn *column, const CountedLine *count)
{
    Cost cost = COST_NEVER;
    if (count && count->size > 0)
        opcode_of(column, (const ColumnLine *)count, count->size, &cost);
    return cost < LEAD_TO_TEACH;
}

static bool is_amid_code(const PictureColumn *column, const ColumnLine *line)
{
    return line->count.size <= LONGEST_INSTRUCTION && is_instruction(column, line->count.before) &&
           is_instruction(column, line->count.after);
}

/* What one digit of its opcode must be, if no opcode of its length that has another comes near. */
static int opcode_digit(const PictureColumn *column, const ColumnLine *line, int index)
{
    DigitOdds pair[] = {odds_of(line, ADDRESS_DIGITS), odds_of(line, ADDRESS_DIGITS + 1)};
    Cost cost;
    int code = likeliest_opcode(column->repertoire, pair, line->count.size, &cost);
    int digit = index == 0 ? code >> 4 : code & 0xF;
    DigitOdds plainly[] = {pair[0], pair[1]};
    for (int i = 0; i < 2 && line->print->glyphs[ADDRESS_DIGITS + i]; i++)
        plainly[i] = line->print->glyphs[ADDRESS_DIGITS + i]->plainly.odds;
    Cost own = odds_byte_cost(plainly, code), rival;
    plainly[index].costs[digit] = UINT8_MAX;
    likeliest_opcode(column->repertoire, plainly, line->count.size, &rival);
    return rival >= own + LEAD_PAST_LOOKS ? digit : NO_LABEL;
}

/* What a glyph must be, whatever it looks like: a digit of the address that has just changed, or
 * one that the row's length leaves no choice in. */
static int counted_digit(const PictureColumn *column, const ColumnLine *line, int index)
{
    const CountedLine *count = &line->count, *other = count->before ? count->before : count->after;
    if (index >= ADDRESS_DIGITS)
        return index < ADDRESS_DIGITS + 2 && is_amid_code(column, line)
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
    bool is_sound = (count->before || count->after) && count->lead >= LEAD_TO_TEACH;
    for (int i = 0; i < MOST_LINE_GLYPHS; i++) {
        Glyph *glyph = line->print->glyphs[i];
        if (!glyph)
            continue;
        const DigitOdds *odds = &glyph->seen.odds;
        bool is_taught = is_sound && i < ADDRESS_DIGITS + 2 * count->size;
        int counted = is_taught ? counted_digit(column, line, i) : NO_LABEL, best = odds_best(odds);
        glyph->is_counted = counted != NO_LABEL &&
                            odds->costs[counted] < (i < ADDRESS_DIGITS ? 2 * COST_SURE : COST_DATA);
        is_taught &= has_face && counted == NO_LABEL && odds_lead(odds, best) >= LEAD_TO_TEACH &&
                     glyph->seen.misfit < MISFIT_WHOLE && i >= ADDRESS_DIGITS &&
                     glyph->plainly.odds.costs[best] <= 10;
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
        price_line(column, line);
        LIST_ADD(counted, &line->count);
    }
    lines_count(&counted);
    for (const ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
        label_line(column, line, face);
    free(counted.items);
}

/* Some path can be found through any words, but their other letters will not agree with it. One
 * digit may be spoilt, if it is not the one that counts. */
static bool shows_its_address(const CountedLine *count, int counting)
{
    int misses = 0;
    for (int i = 0; i < ADDRESS_DIGITS; i++)
        misses += count->digits[i].costs[address_digit(count->address, i)] > LEAD_TO_TEACH;
    return misses <= 1 && (!count->has_address ||
                           count->digits[counting].costs[address_digit(count->address, counting)] <
                               LEAD_TO_TEACH / 2);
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
    return cost < LEAD_TO_TEACH / 2;
}

/* Line numbers count too, if enough of what follows them is left out. */
static bool fills_its_ink(const PictureColumn *column, const ColumnLine *line)
{
    int size = line->count.size;
    return is_byte_shaped(&column->plan, line, size - 1) &&
           (size == line->count.most || !is_byte_shaped(&column->plan, line, size));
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
        if (index < 0 || !count->has_address || !shows_its_address(count, index) ||
            !shows_its_address(count->before, index) || !fills_its_ink(column, line))
            continue;
        int digit = address_digit(count->address, index);
        proof.agreed++;
        proof.letters += digit > 9 && odds_best(&line->print->glyphs[index]->plainly.odds) > 9;
        proof.coded += shows_its_opcode(column, line);
        proof.even += count->size == count->before->size;
        proof.dumped += count->size > LONGEST_INSTRUCTION;
    }
    proof.misfit = median_of(misfits, placed);
    free(misfits);
    return proof;
}

bool lines_are_near(const PictureColumn *column, const ColumnLine *one, const ColumnLine *other,
                    int lines)
{
    const float widest_spacing = 2.1F;
    return fabsf(one->start.y - other->start.y) <
           widest_spacing * (float)lines * column->grid.height;
}

/* With no proof behind it, only a line that is plainly a row belongs. */
static bool belongs(const PictureColumn *column, const ColumnLine *line)
{
    enum { REACH = 3 };
    float goodness = 0;
    for (int i = 0; i < ADDRESS_DIGITS + 2; i++)
        goodness += goodness_of(line, i);
    bool is_plain = line->has_row_shape && goodness > ADDRESS_DIGITS;
    if (!column->is_proven)
        return is_plain;
    bool is_near = is_plain || line->count.size_costs[0] < 0;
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
            free_print(line);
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
        if (is_amid_code(column, line))
            opcode_of(column, line, count->size, &cost);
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
        price_line(column, line);
}

void column_settle(PictureColumn *column, FILE *cuttings)
{
    temper_odds(column);
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++) {
        line->pictured.digits = alloc_zeroed(2 * (size_t)line->count.most, sizeof(DigitOdds));
        for (int i = 0; i < 2 * line->count.most; i++)
            line->pictured.digits[i] = odds_of(line, ADDRESS_DIGITS + i);
        for (int byte = 0; byte + 1 < line->count.size; byte++)
            line->is_ragged |= has_filled_gap(&column->plan, line, byte);
        store_cutting(column, line, cuttings);
    }
    supply_first_digit(column);
    for (ColumnLine *line = column->lines.items; line < LIST_END(column->lines); line++)
        free_print(line);
}
